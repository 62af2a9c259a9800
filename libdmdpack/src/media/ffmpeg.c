/* Video, and the picture formats that we have no library for, through the ffmpeg program. It is
 * started with an argument list, may open only local files of the listed formats (so no playlist
 * can send it elsewhere), and writes frames to a pipe as PAM pictures. */
#include "base/limits.h"
#include "base/temporary.h"
#include "media/decoder.h"
#include "media/samples.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

#define MAX_ARGUMENTS 48
#define PAM_LINE_BYTES 64

static const char video_formats[] =
    "mov,matroska,avi,mpeg,mpegts,flv,ogg,asf,mxf,nut,ivf,dv,yuv4mpegpipe,h264,hevc,m4v,mpegvideo";

bool dmd_ffmpeg_present(void) {
    const char *folders = getenv("PATH");
    while (folders) {
        char path[PATH_MAX];
        int length = (int)strcspn(folders, ":");
        snprintf(path, sizeof path, "%.*s%sffmpeg", length, folders, length > 0 ? "/" : "");
        if (access(path, X_OK) == 0) {
            return true;
        }
        folders = folders[length] ? folders + length + 1 : NULL;
    }
    return false;
}

/* ffmpeg averages stored samples, not light, so it does only the coarse part of scaling down. It
 * also makes pixels square. The frames from before `start` go to the fps filter, since the last of
 * them is the one that shows at `start`. */
static const char *filters(dmd_arena *arena, const dmd_ffmpeg_job *job) {
    const char *scale = job->width == 0 ? "1"
                                        : dmd_arena_printf(arena, "min(1,max(%d/(iw*sar),%d/ih))",
                                                           job->width, job->height);
    const char *rate = job->fps == 0 ? ""
                                     : dmd_arena_printf(arena, "fps=%u%s,", job->fps,
                                                        job->start_ms > 0 ? ":start_time=0" : "");
    return scale && rate
               ? dmd_arena_printf(arena,
                                  "%sscale=w='max(1,round(iw*sar*%s))':h='max(1,round(ih*%s))':"
                                  "flags=area+accurate_rnd+full_chroma_int+bitexact,format=%s",
                                  rate, scale, scale, job->alpha ? "rgba" : "rgb24|rgba")
               : NULL;
}

typedef struct {
    const char *items[MAX_ARGUMENTS];
    size_t count;
} argument_list;

static void add(argument_list *list, const char *option, const char *value) {
    list->items[list->count++] = option;
    list->items[list->count++] = value;
}

static argument_list arguments_for(const dmd_decoding *decoding, const dmd_ffmpeg_job *job) {
    dmd_arena *arena = decoding->arena;
    argument_list list = {{"ffmpeg", "-nostdin", "-xerror"}, 3};
    add(&list, "-loglevel", "error");
    add(&list, "-protocol_whitelist", "file");
    add(&list, job->demuxer ? "-f" : "-format_whitelist",
        job->demuxer ? job->demuxer : video_formats);
    add(&list, "-max_pixels", dmd_arena_printf(arena, "%u", DMD_MAX_IMAGE_PIXELS));
    add(&list, "-flags", "+bitexact");
    if (job->start_ms > 0) {
        list.items[list.count++] = "-noaccurate_seek";
        add(&list, "-ss", dmd_arena_printf(arena, "%ums", job->start_ms));
    }
    add(&list, "-i", dmd_arena_printf(arena, "file:%s", decoding->path));
    add(&list, "-map", "0:V:0");
    if (job->fps == 0 || job->duration_ms > 0) {
        uint64_t frames = ((uint64_t)job->duration_ms * job->fps + 999) / 1000;
        add(&list, "-frames:v",
            dmd_arena_printf(arena, "%llu", (unsigned long long)(frames > 0 ? frames : 1)));
    }
    add(&list, "-vf", filters(arena, job));
    add(&list, "-c:v", "pam");
    add(&list, "-f", "image2pipe");
    list.items[list.count++] = "pipe:1";
    return list;
}

/* Returns the stream of its frames, or NULL with errno set. */
static FILE *start(const argument_list *list, int log, pid_t *child) {
    int ends[2];
    if (pipe(ends) != 0) {
        return NULL;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    FILE *frames = fdopen(ends[0], "rb");
    posix_spawn_file_actions_t actions;
    int fault = frames ? posix_spawn_file_actions_init(&actions) : ENOMEM;
    if (fault == 0) {
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
        fault = posix_spawnp(child, "ffmpeg", &actions, NULL, (char *const *)list->items, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    if (fault == 0) {
        return frames;
    }
    if (frames) {
        fclose(frames);
    } else {
        close(ends[0]);
    }
    errno = fault;
    return NULL;
}

typedef struct {
    uint64_t width, height;
    bool alpha;
} pam_header;

static bool read_pam_header(FILE *frames, pam_header *out) {
    char line[PAM_LINE_BYTES];
    while (fgets(line, sizeof line, frames)) {
        if (strncmp(line, "WIDTH ", strlen("WIDTH ")) == 0) {
            out->width = strtoull(line + strlen("WIDTH "), NULL, 10);
        } else if (strncmp(line, "HEIGHT ", strlen("HEIGHT ")) == 0) {
            out->height = strtoull(line + strlen("HEIGHT "), NULL, 10);
        } else if (strcmp(line, "TUPLTYPE RGB_ALPHA\n") == 0) {
            out->alpha = true;
        } else if (strcmp(line, "ENDHDR\n") == 0) {
            return true;
        }
    }
    return false;
}

/* Reads until the frames end, which ffmpeg's exit status then explains. False after an error of
 * our own. ffmpeg scales every frame to the size of the first. */
static bool read_frames(dmd_decoding *decoding, FILE *frames, size_t *count) {
    pam_header pam = {0};
    if (!read_pam_header(frames, &pam)) {
        return true;
    }
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, pam.width, pam.height)) {
        return false;
    }
    dmd_sample_format format;
    dmd_canvas canvas;
    if (!dmd_sample_format_new(decoding->arena, decoding->curve, false, pam.alpha, &format) ||
        !dmd_canvas_new(decoding->arena, (int32_t)pam.width, (int32_t)pam.height, pam.alpha,
                        &canvas)) {
        return dmd_out_of_memory(decoding->diag);
    }
    size_t size = (size_t)(pam.width * pam.height) * dmd_sample_pixel_bytes(&format);
    uint8_t *samples = dmd_arena_alloc(decoding->arena, 1, size);
    if (!samples) {
        return dmd_out_of_memory(decoding->diag);
    }
    while (fread(samples, size, 1, frames) == 1) {
        dmd_samples_to_canvas(&format, samples, &canvas);
        if (!decoding->sink(decoding, &canvas, 1)) {
            return false;
        }
        ++*count;
        read_pam_header(frames, &pam);
    }
    return true;
}

/* Quotes the first line of ffmpeg's log, less each "[part @ address]" in front of it. */
static bool report_failure(const dmd_decoding *decoding, const dmd_ffmpeg_job *job, int log) {
    char text[256] = "";
    if (pread(log, text, sizeof text - 1, 0) <= 0) {
        strcpy(text, "it found no whole picture");
    }
    text[strcspn(text, "\n")] = '\0';
    const char *cause = text;
    while (cause[0] == '[' && strstr(cause, "] ")) {
        cause = strstr(cause, "] ") + 2;
    }
    /* What av_image_check_size2 says, both of -max_pixels and of a size that it could not hold. */
    if (strncmp(cause, "Picture size ", strlen("Picture size ")) == 0) {
        char *end = NULL;
        uint64_t width = strtoull(cause + strlen("Picture size "), &end, 10);
        if (*end == 'x' && !dmd_picture_size_allowed(decoding->diag, decoding->place, width,
                                                     strtoull(end + 1, NULL, 10))) {
            return false;
        }
    }
    dmd_error(decoding->diag, decoding->place, "ffmpeg cannot read '%s' as %s: %s", decoding->path,
              job->what, cause);
    dmd_hint(decoding->diag, "check that the file is whole, or convert it to PNG, GIF or MP4");
    return false;
}

bool dmd_starts_too_late(const dmd_decoding *decoding, uint32_t start_ms) {
    dmd_error(decoding->diag, decoding->place, "'%s' has no frames after %g s", decoding->path,
              start_ms / 1000.0);
    dmd_hint(decoding->diag, "give an earlier 'start'");
    return false;
}

static bool run(dmd_decoding *decoding, const dmd_ffmpeg_job *job, int log) {
    argument_list list = arguments_for(decoding, job);
    if (dmd_arena_exhausted(decoding->arena)) {
        return dmd_out_of_memory(decoding->diag);
    }
    pid_t child = 0;
    FILE *frames = start(&list, log, &child);
    if (!frames) {
        return dmd_error(decoding->diag, decoding->place, "cannot start ffmpeg: %s",
                         strerror(errno));
    }
    size_t count = 0;
    bool read = read_frames(decoding, frames, &count);
    if (!read) {
        kill(child, SIGKILL);
    }
    fclose(frames);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (!read || (status == 0 && count > 0)) {
        return read;
    }
    if (status == 0 && job->start_ms > 0) {
        return dmd_starts_too_late(decoding, job->start_ms);
    }
    return report_failure(decoding, job, log);
}

bool dmd_ffmpeg_decode(dmd_decoding *decoding, const dmd_ffmpeg_job *job) {
    if (!dmd_ffmpeg_present()) {
        dmd_error(decoding->diag, decoding->place,
                  "reading '%s' as %s needs the ffmpeg program, which is not on the PATH",
                  decoding->path, job->what);
        dmd_hint(decoding->diag, "install it (apt-get install ffmpeg), or use a PNG or a GIF");
        return false;
    }
    int log = dmd_temporary_file(decoding->diag);
    if (log < 0) {
        return false;
    }
    decoding->units_per_s = job->fps;
    decoding->has_skipped = true;
    bool decoded = run(decoding, job, log);
    close(log);
    return decoded;
}
