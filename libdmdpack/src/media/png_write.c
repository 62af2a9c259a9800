/* PNG output through libpng. No colour chunk is written, so samples are read back as stored. */
#include "media/png_write.h"

#include "base/buffer.h"
#include "base/output.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>

static void append(png_structp png, png_bytep bytes, size_t size) {
    dmd_buffer_append(png_get_io_ptr(png), bytes, size);
}

static void flush(png_structp png) {
    (void)png;
}

static void stop(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static bool encode(png_structp png, png_infop info, const uint8_t *rgb, int32_t width,
                   int32_t height) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    for (int32_t y = 0; y < height; y++) {
        png_write_row(png, rgb + (size_t)y * (size_t)width * DMD_COLOR_CHANNELS);
    }
    png_write_end(png, info);
    return true;
}

bool dmd_png_save_rgb(const char *path, const uint8_t *rgb, int32_t width, int32_t height,
                      dmd_diag *diag) {
    dmd_buffer file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, stop, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, append, flush);
    bool encoded = info && encode(png, info, rgb, width, height) && !file.failed;
    png_destroy_write_struct(&png, &info);
    bool saved = encoded ? dmd_output_save(path, file.bytes, file.size, diag)
                         : dmd_file_error(diag, path, "cannot make a PNG of %dx%d", width, height);
    dmd_buffer_free(&file);
    return saved;
}

bool dmd_png_save_canvas(const char *path, const dmd_canvas *canvas, dmd_diag *diag) {
    uint8_t *rgb = calloc((size_t)canvas->width * (size_t)canvas->height, DMD_COLOR_CHANNELS);
    if (!rgb) {
        return dmd_out_of_memory(diag);
    }
    const dmd_curve srgb = {DMD_CURVE_SRGB, 0};
    uint8_t *out = rgb;
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int32_t x = 0; x < canvas->width; x++) {
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                double light = dmd_canvas_row(canvas, plane, y)[x] / (double)DMD_FULL_LIGHT;
                *out++ = (uint8_t)lround(dmd_curve_to_sample(srgb, light) * UINT8_MAX);
            }
        }
    }
    bool saved = dmd_png_save_rgb(path, rgb, canvas->width, canvas->height, diag);
    free(rgb);
    return saved;
}
