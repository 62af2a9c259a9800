/* PNG input through libpng: every colour type and depth becomes RGBA at 8 or 16 bits. */
#include "media/decoder.h"
#include "media/samples.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

#define SIGNATURE_BYTES 8U
/* A chunk's length and type before its data, and its CRC after. */
#define CHUNK_HEAD_BYTES 8U
#define CHUNK_OVERHEAD_BYTES 12U

typedef struct {
    dmd_bytes file;
    size_t position;
    char fault[160];
} png_source;

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    png_source *source = png_get_io_ptr(png);
    if (size > source->file.size - source->position) {
        png_error(png, "the file is cut short");
    }
    memcpy(bytes, source->file.bytes + source->position, size);
    source->position += size;
}

static void on_error(png_structp png, png_const_charp message) {
    png_source *source = png_get_error_ptr(png);
    snprintf(source->fault, sizeof source->fault, "%s", message);
    png_longjmp(png, 1);
}

/* libpng warns of such things as a doubtful colour profile, which do not change the pixels. */
static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

/* The data of a chunk that comes before the pixels, or NULL. libpng would answer for gAMA from an
 * sRGB chunk too, drops a profile that it dislikes, and knows nothing of animation. */
static const uint8_t *find_chunk(dmd_bytes file, const char *type, size_t least_size) {
    for (size_t at = SIGNATURE_BYTES; at + CHUNK_OVERHEAD_BYTES <= file.size;) {
        size_t size = png_get_uint_32(file.bytes + at);
        const uint8_t *name = file.bytes + at + 4;
        if (size > file.size - at - CHUNK_OVERHEAD_BYTES || memcmp(name, "IDAT", 4) == 0) {
            break;
        }
        if (memcmp(name, type, 4) == 0 && size >= least_size) {
            return file.bytes + at + CHUNK_HEAD_BYTES;
        }
        at += CHUNK_OVERHEAD_BYTES + size;
    }
    return NULL;
}

bool dmd_png_is_animated(dmd_bytes file) {
    const uint8_t *control = find_chunk(file, "acTL", 4);
    return control && png_get_uint_32(control) > 1;
}

static dmd_curve curve_of(dmd_bytes file, dmd_curve wanted) {
    const uint8_t *gamma = find_chunk(file, "gAMA", 4);
    if (wanted.kind != DMD_CURVE_SRGB || !gamma || png_get_uint_32(gamma) == 0 ||
        find_chunk(file, "sRGB", 0) || find_chunk(file, "iCCP", 0)) {
        return wanted;
    }
    return (dmd_curve){DMD_CURVE_POWER, (double)PNG_FP_1 / png_get_uint_32(gamma)};
}

static bool read_picture(dmd_decoding *decoding, png_structp png, png_infop info, dmd_curve curve,
                         dmd_canvas *canvas) {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    uint32_t width = png_get_image_width(png, info);
    uint32_t height = png_get_image_height(png, info);
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, width, height)) {
        return false;
    }
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    bool alpha = png_get_channels(png, info) > DMD_COLOR_CHANNELS;
    size_t row_bytes = png_get_rowbytes(png, info);
    uint8_t *samples = dmd_arena_alloc(decoding->arena, height, row_bytes);
    dmd_sample_format format;
    if (!samples ||
        !dmd_sample_format_new(decoding->arena, curve, png_get_bit_depth(png, info) > 8, alpha,
                               &format) ||
        !dmd_canvas_new(decoding->arena, (int32_t)width, (int32_t)height, alpha, canvas)) {
        return dmd_out_of_memory(decoding->diag);
    }
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < height; y++) {
            png_read_row(png, samples + y * row_bytes, NULL);
        }
    }
    if (dmd_samples_to_canvas(&format, samples, canvas)) {
        canvas->planes[DMD_ALPHA] = NULL;
    }
    return true;
}

static bool read_guarded(dmd_decoding *decoding, png_structp png, png_infop info,
                         png_source *source, dmd_canvas *canvas) {
    if (setjmp(png_jmpbuf(png))) {
        dmd_error(decoding->diag, decoding->place, "the PNG '%s' is damaged: %s", decoding->path,
                  source->fault);
        dmd_hint(decoding->diag, "save or copy it again");
        return false;
    }
    png_set_read_fn(png, source, read_bytes);
    return read_picture(decoding, png, info, curve_of(source->file, decoding->curve), canvas);
}

bool dmd_png_decode(dmd_decoding *decoding, dmd_bytes file) {
    png_source source = {.file = file};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    dmd_canvas canvas;
    bool read = info ? read_guarded(decoding, png, info, &source, &canvas)
                     : dmd_out_of_memory(decoding->diag);
    png_destroy_read_struct(&png, &info, NULL);
    return read && decoding->sink(decoding, &canvas, 1);
}
