/* ffmpeg is started with an argument list, may open only local files of the listed formats (so no
 * playlist can send it elsewhere), and writes frames to a pipe as PAM pictures. */
#include "media/ffmpeg.h"

#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

#define MIN_MAJOR 4UL
#define MIN_MINOR 2UL
#define MAX_ARGUMENTS 48
#define PAM_LINE_BYTES 64
#define MAX_CAUSE_LENGTH 200U

static const char video_formats[] =
    "mov,matroska,avi,mpeg,mpegts,flv,ogg,asf,mxf,nut,ivf,dv,yuv4mpegpipe,h264,hevc,m4v,mpegvideo";

typedef struct {
    const char *items[MAX_ARGUMENTS];
    size_t count;
} argument_list;

/* `value` is NULL for an option that takes none. */
static void add(argument_list *list, const char *option, const char *value) {
    list->items[list->count++] = option;
    if (value) {
        list->items[list->count++] = value;
    }
}

static void add_input(argument_list *list, const dmd_decoding *decoding,
                      const dmd_ffmpeg_job *job) {
    dmd_arena *arena = decoding->arena;
    add(list, "-max_pixels", dmd_arena_printf(arena, "%u", DMD_MAX_IMAGE_PIXELS));
    add(list, "-flags", "+bitexact");
    if (job->decoder) {
        add(list, "-c:v", job->decoder);
    }
    if (job->seek_ms > 0) {
        add(list, "-noaccurate_seek", NULL);
        add(list, "-ss", dmd_arena_printf(arena, "%ums", job->seek_ms));
    }
    if (!job->demuxer) {
        bool is_part = job->max_bytes > 0;
        add(list, "-protocol_whitelist", is_part ? "subfile,file" : "file");
        add(list, "-format_whitelist", video_formats);
        add(list, "-i",
            is_part ? dmd_arena_printf(arena, "subfile,,start,0,end,%llu,,:file:%s",
                                       (unsigned long long)job->max_bytes, decoding->path)
                    : dmd_arena_printf(arena, "file:%s", decoding->path));
        return;
    }
    if (strstr(job->demuxer, "_pipe")) {
        add(list, "-frame_size", dmd_arena_printf(arena, "%zu", job->input.size));
    }
    add(list, "-noautorotate", NULL);
    add(list, "-protocol_whitelist", "pipe");
    add(list, "-f", job->demuxer);
    add(list, "-i", "pipe:0");
}

static argument_list arguments_for(const dmd_decoding *decoding, const dmd_ffmpeg_job *job) {
    argument_list list = {{"ffmpeg", "-nostdin", "-nostats", "-xerror"}, 4};
    add(&list, "-loglevel", "level+info");
    add_input(&list, decoding, job);
    if (job->alpha_stream > 0) {
        add(&list, "-filter_complex",
            dmd_arena_printf(decoding->arena, "[0:V:%u][0:V:%u]alphamerge,%s",
                             job->alpha_stream - 1, job->alpha_stream,
                             job->filters ? job->filters : ""));
    } else {
        add(&list, "-map", "0:V:0");
        add(&list, "-vf", job->filters);
    }
    if (job->max_frames > 0) {
        add(&list, "-frames:v",
            dmd_arena_printf(decoding->arena, "%llu", (unsigned long long)job->max_frames));
    }
    add(&list, "-c:v", "pam");
    add(&list, "-f", "image2pipe");
    add(&list, "pipe:1", NULL);
    return list;
}

bool dmd_ffmpeg_start(dmd_decoding *decoding, const dmd_ffmpeg_job *job, dmd_ffmpeg *out) {
    *out = (dmd_ffmpeg){
        .decoding = decoding,
        .frame = {.orientation = job->orientation, .is_premultiplied = job->is_premultiplied}};
    if (!dmd_os_has_program("ffmpeg")) {
        dmd_error(decoding->diag, decoding->place,
                  "the %s '%s' needs the ffmpeg program, which is not on the PATH",
                  decoding->format, decoding->path);
        dmd_hint(decoding->diag,
                 "install it (" DMD_FFMPEG_INSTALL "), or use a PNG, JPEG, WebP or GIF");
        return false;
    }
    argument_list list = arguments_for(decoding, job);
    if (dmd_arena_exhausted(decoding->arena)) {
        return dmd_out_of_memory(decoding->diag);
    }
    int fault = dmd_os_process_start(list.items, job->input.bytes, job->input.size, &out->process);
    return fault == 0 ||
           dmd_error(decoding->diag, decoding->place, "cannot start ffmpeg: %s", strerror(fault));
}

/* What follows the first `prefix` in `text`, or NULL. */
static const char *after(const char *text, const char *prefix) {
    const char *found = strstr(text, prefix);
    return found ? found + strlen(prefix) : NULL;
}

const char *dmd_ffmpeg_log(const dmd_ffmpeg *ffmpeg) {
    char *log = dmd_os_process_log(&ffmpeg->process);
    return log && dmd_arena_defer(ffmpeg->decoding->arena, free, log) ? log : "";
}

/* A build from between releases has no number, and is taken on trust. */
static bool check_version(const dmd_decoding *decoding, const char *log) {
    const char *version = after(log, "ffmpeg version ");
    if (!version) {
        return true;
    }
    char *end = NULL;
    unsigned long major = strtoul(version + strspn(version, "n"), &end, 10);
    if (*end != '.') {
        return true;
    }
    unsigned long minor = strtoul(end + 1, NULL, 10);
    if (major > MIN_MAJOR || (major == MIN_MAJOR && minor >= MIN_MINOR)) {
        return true;
    }
    dmd_error(decoding->diag, decoding->place,
              "the %s '%s' needs ffmpeg %lu.%lu or later, and the one on the PATH is %lu.%lu",
              decoding->format, decoding->path, MIN_MAJOR, MIN_MINOR, major, minor);
    dmd_hint(decoding->diag, "install a newer ffmpeg");
    return false;
}

static bool read_pam_header(FILE *stream, dmd_raster *out) {
    char line[PAM_LINE_BYTES];
    while (fgets(line, sizeof line, stream)) {
        if (after(line, "WIDTH ")) {
            out->width = (uint32_t)strtoul(after(line, "WIDTH "), NULL, 10);
        } else if (after(line, "HEIGHT ")) {
            out->height = (uint32_t)strtoul(after(line, "HEIGHT "), NULL, 10);
        } else if (strcmp(line, "MAXVAL 65535\n") == 0) {
            out->is_16_bit = true;
        } else if (strcmp(line, "TUPLTYPE RGB_ALPHA\n") == 0) {
            out->has_alpha = true;
        } else if (strcmp(line, "ENDHDR\n") == 0) {
            return true;
        }
    }
    return false;
}

bool dmd_ffmpeg_next(dmd_ffmpeg *ffmpeg) {
    dmd_raster header = ffmpeg->frame;
    if (!read_pam_header(ffmpeg->process.output, &header)) {
        return false;
    }
    if (ffmpeg->frame_count == 0) {
        ffmpeg->frame = header;
        if (!check_version(ffmpeg->decoding, dmd_ffmpeg_log(ffmpeg)) ||
            !dmd_raster_allocate(ffmpeg->decoding, &ffmpeg->frame)) {
            ffmpeg->failed = true;
            return false;
        }
    }
    if (fread(ffmpeg->frame.samples, ffmpeg->frame.size, 1, ffmpeg->process.output) != 1) {
        return false;
    }
    ffmpeg->frame_count++;
    return true;
}

void dmd_ffmpeg_stop(dmd_ffmpeg *ffmpeg) {
    dmd_os_process_close(&ffmpeg->process);
}

bool dmd_ffmpeg_report(const dmd_decoding *decoding, const char *cause) {
    /* What av_image_check_size2 says, both of -max_pixels and of a size that it could not hold. */
    if (strncmp(cause, "Picture size ", strlen("Picture size ")) == 0) {
        char *end = NULL;
        uint64_t width = strtoull(cause + strlen("Picture size "), &end, 10);
        if (*end == 'x' && !dmd_picture_size_allowed(decoding->diag, decoding->place, width,
                                                     strtoull(end + 1, NULL, 10))) {
            return false;
        }
    }
    size_t length = strcspn(cause, "\r\n");
    dmd_error(decoding->diag, decoding->place, "ffmpeg cannot read '%s' as %s %s: %.*s",
              decoding->path, strchr("Aa", decoding->format[0]) ? "an" : "a", decoding->format,
              (int)(length < MAX_CAUSE_LENGTH ? length : MAX_CAUSE_LENGTH), cause);
    dmd_hint(decoding->diag, "check that the file is whole, or convert it to PNG, GIF or MP4");
    return false;
}

static const char *first_error(const char *log) {
    const char *error = after(log, "[error] ");
    const char *fatal = after(log, "[fatal] ");
    if (error && (!fatal || error < fatal)) {
        return error;
    }
    return fatal ? fatal : "it stopped before the end";
}

/* For a host that ignores SIGCHLD, and so never learns an exit status. */
static bool log_shows_success(const char *log) {
    return strstr(log, "muxing overhead") && !strstr(log, "[fatal] ") &&
           !strstr(log, "Conversion failed!");
}

const char *dmd_ffmpeg_finish(dmd_ffmpeg *ffmpeg) {
    if (ffmpeg->failed) {
        dmd_ffmpeg_stop(ffmpeg);
        return NULL;
    }
    dmd_os_exit outcome = dmd_os_process_wait(&ffmpeg->process);
    const char *log = dmd_ffmpeg_log(ffmpeg);
    dmd_ffmpeg_stop(ffmpeg);
    if (outcome == DMD_EXIT_SUCCESS || (outcome == DMD_EXIT_UNKNOWN && log_shows_success(log))) {
        return log;
    }
    if (check_version(ffmpeg->decoding, log)) {
        dmd_ffmpeg_report(ffmpeg->decoding, first_error(log));
    }
    return NULL;
}

bool dmd_ffmpeg_decode_still(dmd_decoding *decoding, dmd_ffmpeg_job job) {
    job.max_frames = 1;
    dmd_ffmpeg ffmpeg;
    if (!dmd_ffmpeg_start(decoding, &job, &ffmpeg)) {
        return false;
    }
    dmd_ffmpeg_next(&ffmpeg);
    if (!dmd_ffmpeg_finish(&ffmpeg)) {
        return false;
    }
    return ffmpeg.frame_count > 0 ? dmd_raster_send_still(decoding, &ffmpeg.frame)
                                  : dmd_ffmpeg_report(decoding, "it found no whole picture");
}
