/* The table of picture formats, by their first bytes. */
#include "base/limits.h"
#include "base/numbers.h"
#include "media/byte_reader.h"
#include "media/container.h"
#include "media/ffmpeg.h"

static bool decode_bmp(dmd_decoding *decoding, dmd_bytes file) {
    dmd_ffmpeg_job job = {.demuxer = "bmp_pipe", .input = file, .filters = DMD_FFMPEG_TO_RGBA};
    return dmd_ffmpeg_decode_still(decoding, job);
}

typedef struct {
    size_t offset;
    const char *signature;
    const char *name;
    bool (*decode)(dmd_decoding *decoding, dmd_bytes file); /* NULL if it can only be named */
} picture_format;

static const picture_format formats[] = {
    {0, "\x89PNG", "PNG", dmd_png_decode},
    {0, "GIF8", "GIF", dmd_gif_decode},
    {0, "\xFF\xD8\xFF", "JPEG", dmd_jpeg_decode},
    {8, "WEBP", "WebP", dmd_webp_decode},
    {0, "BM", "BMP", decode_bmp},
    {0, "II*", "TIFF", dmd_tiff_decode},
    {0, "II+", "TIFF", dmd_tiff_decode},
    {0, "MM", "TIFF", dmd_tiff_decode},
    {4, "ftypavi", "AVIF", dmd_heif_decode},
    {4, "ftyphei", "HEIC", dmd_heif_decode},
    {4, "ftypmif", "HEIF", dmd_heif_decode},
    {0, "\x1F\x8B", "SVG", dmd_svg_decode},
    {0, "\xFF\xFE<", "SVG", dmd_svg_decode},
    {0, "\xFE\xFF", "SVG", dmd_svg_decode},
    {0, "%PDF", "PDF or Illustrator", NULL},
    {0, "%!PS", "PostScript", NULL},
    {0, "\xC5\xD0\xD3\xC6", "PostScript", NULL},
    {0, "8BPS", "Photoshop", NULL},
    {0, "gimp xcf", "GIMP", NULL},
    {0, "\xFF\x0A", "JPEG XL", NULL},
    {4, "JXL ", "JPEG XL", NULL},
    {4, "jP  ", "JPEG 2000", NULL},
};

static const picture_format svg = {0, "<", "SVG", dmd_svg_decode};

/* `head` ends in a zero. NULL for no picture. */
static const picture_format *format_of(dmd_bytes head) {
    for (size_t i = 0; i < DMD_COUNT(formats); i++) {
        if (dmd_bytes_have_at(head, formats[i].offset, formats[i].signature)) {
            return &formats[i];
        }
    }
    /* Past any byte-order mark and space. */
    size_t text_start = strspn((const char *)head.bytes, "\xEF\xBB\xBF \t\r\n");
    return dmd_bytes_have_at(head, text_start, svg.signature) ? &svg : NULL;
}

static bool refuse(const dmd_decoding *decoding, dmd_bytes head, const picture_format *format) {
    if (dmd_bytes_have_at(head, 0, "version https://")) {
        dmd_error(decoding->diag, decoding->place, "'%s' is a Git LFS pointer, not the picture",
                  decoding->path);
        dmd_hint(decoding->diag, "run 'git lfs pull', or check out with 'lfs: true' in CI");
        return false;
    }
    if (format) {
        dmd_error(decoding->diag, decoding->place, "'%s' is a %s file, which cannot be read",
                  decoding->path, format->name);
    } else {
        dmd_error(decoding->diag, decoding->place,
                  "'%s' is not a PNG, GIF, JPEG, WebP or BMP image, nor an SVG, TIFF, AVIF or HEIC",
                  decoding->path);
    }
    dmd_hint(decoding->diag, "export it as a PNG");
    return false;
}

bool dmd_decode(dmd_decoding *decoding, bool is_video) {
    uint8_t bytes[DMD_HEAD_BYTES + 1] = {0};
    dmd_bytes head = {bytes, DMD_HEAD_BYTES};
    int fault = dmd_file_peek(decoding->context, decoding->path, 0, bytes, &head.size);
    if (fault != 0 || head.size == 0) {
        return dmd_error(decoding->diag, decoding->place, "cannot read '%s': %s", decoding->path,
                         fault == 0 ? "the file is empty" : strerror(fault));
    }
    const picture_format *format = format_of(head);
    if (format && format->decode) {
        decoding->format = format->name;
        dmd_bytes file;
        return dmd_file_read(decoding->context, decoding->arena, decoding->place, decoding->path,
                             (size_t)DMD_MAX_ASSET_BYTES, &file) &&
               format->decode(decoding, file);
    }
    if (format || dmd_bytes_have_at(head, 0, "version https://") ||
        !(is_video || dmd_container_of(decoding, head).is_known)) {
        return refuse(decoding, head, format);
    }
    decoding->format = "video";
    return dmd_video_decode(decoding, head);
}
