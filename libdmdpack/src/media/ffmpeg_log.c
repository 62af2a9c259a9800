/* The log is read in place of ffprobe's report, which would cost a second program and its start. */
#include "media/ffmpeg_log.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

/* Players take a picture for HD when it is this wide, or taller than PAL. */
#define HD_WIDTH 1280U
#define PAL_HEIGHT 576U
#define DIGITS "0123456789"
/* On each side of a time's point. */
#define MAX_DIGITS 6U
#define US_PER_S 1e6

/* The lines on the input's first video stream, the first of which is such as "Stream #0:0: Video:
 * hevc (Main 10), yuv420p10le(tv, bt2020nc/bt2020/arib-std-b67), 64x32". Empty if there is none. */
static const char *stream_description(dmd_arena *arena, const char *log, const char **first_line) {
    static const char start[] = "  Stream #0:";
    for (const char *at = strstr(log, start); at; at = strstr(at + 1, start)) {
        const char *line = dmd_arena_text(arena, at, strcspn(at, "\n"));
        if (line && strstr(line, ": Video: ") && !strstr(line, "(attached pic)")) {
            const char *next = strstr(at + 1, start);
            const char *lines = next ? dmd_arena_text(arena, at, (size_t)(next - at)) : at;
            *first_line = line;
            return lines ? lines : "";
        }
    }
    *first_line = "";
    return "";
}

static bool is_hd(const char *line) {
    for (const char *at = strstr(line, ", "); at; at = strstr(at + 1, ", ")) {
        char *end = NULL;
        unsigned long width = strtoul(at + 1, &end, 10);
        if (width > 0 && *end == 'x') {
            unsigned long height = strtoul(end + 1, NULL, 10);
            return width >= HD_WIDTH || height >= HD_WIDTH ||
                   (width > PAL_HEIGHT && height > PAL_HEIGHT);
        }
    }
    return false;
}

/* The matrix comes first of three tags with slashes between, or alone if all three agree. */
static bool states_matrix(const char *line) {
    static const char *const names[] = {"bt709",  "bt470bg", "smpte170m", "smpte240m",
                                        "bt2020", "fcc",     "ycgco",     "gbr"};
    for (size_t i = 0; i < DMD_COUNT(names); i++) {
        const char *found = strstr(line, names[i]);
        if (found && found[-1] != '/') {
            return true;
        }
    }
    return false;
}

/* An animated AVIF keeps its alpha in a last stream of its own, which is grey. */
static uint32_t find_alpha_stream(const char *log) {
    const char *end = strstr(log, "Stream mapping:");
    if (!end || !strstr(log, "major_brand     : avis")) {
        return 0;
    }
    uint32_t count = 0;
    const char *grey = NULL;
    for (const char *at = strstr(log, ": Video: "); at && at < end;
         at = strstr(at + 1, ": Video: ")) {
        grey = strstr(at, ", gray");
        count++;
    }
    return grey && grey < end ? count - 1 : 0;
}

/* It has a line to itself, such as "[info] 0.080000". strtod would follow the host's locale. */
static double find_first_frame_s(const char *log) {
    static const char level[] = "[info] ";
    for (const char *at = strstr(log, level); at; at = strstr(at + 1, level)) {
        const char *seconds = at + strlen(level);
        size_t digits = strspn(seconds, DIGITS);
        const char *point = seconds + digits;
        if (digits > 0 && digits <= MAX_DIGITS && *point == '.' &&
            strspn(point + 1, DIGITS) == MAX_DIGITS) {
            return (double)strtoul(seconds, NULL, 10) +
                   (double)strtoul(point + 1, NULL, 10) / US_PER_S;
        }
    }
    return 0;
}

dmd_video_settings dmd_video_settings_from_log(dmd_arena *arena, const char *log) {
    const char *line = NULL;
    const char *description = stream_description(arena, log, &line);
    dmd_video_settings settings = {.is_bt2020 = strstr(line, "/bt2020/") != NULL,
                                   .first_frame_s = find_first_frame_s(log),
                                   .alpha_stream = find_alpha_stream(log)};
    settings.is_dolby_vision_5 =
        strstr(description, "DOVI configuration record") && strstr(description, "profile: 5,");
    if (strstr(line, "/arib-std-b67")) {
        settings.transfer = DMD_TRANSFER_HLG;
    } else if (strstr(line, "/smpte2084")) {
        settings.transfer = DMD_TRANSFER_PQ;
    }
    if (settings.transfer != DMD_TRANSFER_SDR && strstr(line, "/unknown/")) {
        settings.is_bt2020 = true;
    }
    if (!states_matrix(line) && (settings.is_bt2020 || is_hd(line))) {
        settings.matrix = settings.is_bt2020 ? "bt2020" : "bt709";
    }
    /* ffmpeg's own VP8 and VP9 decoders drop WebM's alpha. */
    if (strstr(description, "alpha_mode      : 1") || strstr(description, "ALPHA_MODE      : 1")) {
        if (strstr(line, "Video: vp9")) {
            settings.decoder = "libvpx-vp9";
        } else if (strstr(line, "Video: vp8")) {
            settings.decoder = "libvpx";
        }
    }
    settings.has_alpha = settings.decoder || settings.alpha_stream > 0;
    return settings;
}

static bool has_any(const char *log, const char *const *phrases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strstr(log, phrases[i])) {
            return true;
        }
    }
    return false;
}

bool dmd_ffmpeg_log_shows_cut(const char *log) {
    static const char *const phrases[] = {"] File ended prematurely", ": partial file",
                                          "] Packet corrupt"};
    return has_any(log, phrases, DMD_COUNT(phrases));
}

bool dmd_ffmpeg_log_shows_damage(const char *log) {
    static const char *const phrases[] = {"] concealing ",
                                          "invalid as first byte of an EBML number",
                                          "exceeds containing master element",
                                          "] Invalid track number",
                                          "] CRC mismatch",
                                          "] Packet mismatch",
                                          "] ff asf skip"};
    return has_any(log, phrases, DMD_COUNT(phrases));
}
