/* The table of file signatures. */
#include "media/sniff.h"

#include "base/limits.h"
#include "base/numbers.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define SIGNATURE_BYTES 24
/* An extended WebP has a byte of flags here. */
#define WEBP_FLAGS_AT 20
#define WEBP_ANIMATED 0x02

typedef enum {
    KIND_PNG,
    KIND_GIF,
    KIND_STILL,
    KIND_VIDEO,
} file_kind;

typedef struct {
    size_t offset;
    const char *signature;
    file_kind kind;
    const char *what;
    const char *demuxer;
} file_format;

static const file_format formats[] = {
    {0, "\x89PNG", KIND_PNG, "an animated PNG", "apng"},
    {0, "GIF8", KIND_GIF, "a GIF", NULL},
    {0, "\xFF\xD8\xFF", KIND_STILL, "a JPEG", "jpeg_pipe"},
    {8, "WEBP", KIND_STILL, "a still WebP", "webp_pipe"},
    {0, "BM", KIND_STILL, "a BMP", "bmp_pipe"},
    {0, "II*", KIND_STILL, "a TIFF", "tiff_pipe"},
    {4, "ftyp", KIND_VIDEO, "a video", NULL},
    {8, "AVI ", KIND_VIDEO, "a video", NULL},
    {0, "\x1A\x45\xDF\xA3", KIND_VIDEO, "a video", NULL},
};

static const file_format any_video = {0, "", KIND_VIDEO, "a video", NULL};

static const file_format *recognise(const dmd_decoding *decoding, bool is_video) {
    char start[SIGNATURE_BYTES] = {0};
    int descriptor = open(decoding->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t count = descriptor < 0 ? -1 : pread(descriptor, start, sizeof start, 0);
    int fault = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (count <= 0) {
        dmd_error(decoding->diag, decoding->place, "cannot read '%s': %s", decoding->path,
                  count == 0 ? "the file is empty" : strerror(fault));
        return NULL;
    }
    if (memcmp(start + 8, "WEBPVP8X", 8) == 0 && start[WEBP_FLAGS_AT] & WEBP_ANIMATED) {
        dmd_error(decoding->diag, decoding->place, "'%s' is an animated WebP, which cannot be read",
                  decoding->path);
        dmd_hint(decoding->diag, "export it as a GIF, an animated PNG or a video");
        return NULL;
    }
    for (const file_format *format = formats; format < formats + DMD_COUNT(formats); format++) {
        if (memcmp(start + format->offset, format->signature, strlen(format->signature)) == 0) {
            return format;
        }
    }
    if (memcmp(start, "version https://", strlen("version https://")) == 0) {
        dmd_error(decoding->diag, decoding->place, "'%s' is a Git LFS pointer, not the picture",
                  decoding->path);
        dmd_hint(decoding->diag, "run 'git lfs pull', or check out with 'lfs: true' in CI");
        return NULL;
    }
    if (!is_video) {
        dmd_error(decoding->diag, decoding->place,
                  "'%s' is not a PNG, GIF, JPEG, WebP or BMP image", decoding->path);
        dmd_hint(decoding->diag, "export it as a PNG");
    }
    return is_video ? &any_video : NULL;
}

bool dmd_decode_any(dmd_context *context, dmd_decoding *decoding, dmd_ffmpeg_job job,
                    bool is_video) {
    dmd_file_note(context, decoding->path);
    const file_format *format = recognise(decoding, is_video);
    if (!format) {
        return false;
    }
    dmd_bytes file = {0};
    if ((format->kind == KIND_PNG || format->kind == KIND_GIF) &&
        !dmd_file_read(context, decoding->arena, decoding->place, decoding->path,
                       (size_t)DMD_MAX_ASSET_BYTES, &file)) {
        return false;
    }
    if (format->kind == KIND_GIF) {
        return dmd_gif_decode(decoding, file);
    }
    if (format->kind == KIND_PNG && !dmd_png_is_animated(file)) {
        return dmd_png_decode(decoding, file);
    }
    if (format->kind == KIND_PNG && !dmd_ffmpeg_present()) {
        dmd_warning(decoding->diag, decoding->place,
                    "the animated PNG '%s' will not move without the ffmpeg program",
                    decoding->path);
        dmd_hint(decoding->diag, "install it (apt-get install ffmpeg), or use a GIF");
        return dmd_png_decode(decoding, file);
    }
    if (format->kind == KIND_STILL) {
        job = (dmd_ffmpeg_job){0};
    }
    if (format->kind != KIND_VIDEO) {
        job.alpha = true;
        job.width = 0;
    }
    job.what = format->what;
    job.demuxer = format->demuxer;
    return dmd_ffmpeg_decode(decoding, &job);
}
