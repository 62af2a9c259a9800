/* Stored samples to premultiplied light, through a table. */
#include "media/samples.h"

#include "base/limits.h"

bool dmd_sample_format_new(dmd_arena *arena, dmd_curve curve, bool wide, bool alpha,
                           dmd_sample_format *out) {
    uint32_t top = wide ? UINT16_MAX : UINT8_MAX;
    uint16_t *light = dmd_arena_alloc(arena, top + 1, sizeof *light);
    for (uint32_t value = 0; light && value <= top; value++) {
        light[value] = dmd_curve_to_light(curve, (double)value / top);
    }
    *out = (dmd_sample_format){light, wide, alpha};
    return light != NULL;
}

size_t dmd_sample_pixel_bytes(const dmd_sample_format *format) {
    size_t channels = format->alpha ? DMD_COLOR_CHANNELS + 1 : DMD_COLOR_CHANNELS;
    return format->wide ? 2 * channels : channels;
}

static inline uint16_t sample_at(const uint8_t *pixel, bool wide, size_t channel) {
    return (uint16_t)(wide ? pixel[2 * channel] << 8 | pixel[2 * channel + 1] : pixel[channel]);
}

/* Returns the bits that all the row's alphas have in common. */
static uint16_t premultiply_row(const dmd_sample_format *format, const uint8_t *pixel,
                                const dmd_canvas *canvas, int32_t y) {
    const uint16_t widen = format->wide ? 1 : DMD_FULL_LIGHT / UINT8_MAX;
    size_t step = dmd_sample_pixel_bytes(format);
    uint16_t *alphas = dmd_canvas_row(canvas, DMD_ALPHA, y);
    uint16_t common = DMD_FULL_LIGHT;
    for (int32_t x = 0; x < canvas->width; x++, pixel += step) {
        alphas[x] = (uint16_t)(sample_at(pixel, format->wide, DMD_ALPHA) * widen);
        common &= alphas[x];
    }
    for (int plane = 0; common != DMD_FULL_LIGHT && plane < DMD_COLOR_CHANNELS; plane++) {
        uint16_t *row = dmd_canvas_row(canvas, plane, y);
        for (int32_t x = 0; x < canvas->width; x++) {
            row[x] = dmd_light_scale(row[x], alphas[x]);
        }
    }
    return common;
}

bool dmd_samples_to_canvas(const dmd_sample_format *format, const uint8_t *samples,
                           const dmd_canvas *canvas) {
    const uint16_t *light = format->light;
    const bool wide = format->wide;
    size_t step = dmd_sample_pixel_bytes(format);
    uint16_t common = DMD_FULL_LIGHT;
    for (int32_t y = 0; y < canvas->height; y++, samples += step * (size_t)canvas->width) {
        uint16_t *red = dmd_canvas_row(canvas, DMD_RED, y);
        uint16_t *green = dmd_canvas_row(canvas, DMD_GREEN, y);
        uint16_t *blue = dmd_canvas_row(canvas, DMD_BLUE, y);
        const uint8_t *pixel = samples;
        for (int32_t x = 0; x < canvas->width; x++, pixel += step) {
            red[x] = light[sample_at(pixel, wide, DMD_RED)];
            green[x] = light[sample_at(pixel, wide, DMD_GREEN)];
            blue[x] = light[sample_at(pixel, wide, DMD_BLUE)];
        }
        if (format->alpha) {
            common &= premultiply_row(format, samples, canvas, y);
        }
    }
    return common == DMD_FULL_LIGHT;
}

bool dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width, uint64_t height) {
    const uint64_t limit = DMD_MAX_IMAGE_PIXELS;
    if (width == 0 || height == 0) {
        return dmd_error(diag, place, "the image has no pixels");
    }
    if (width <= limit && height <= limit && width * height <= limit) {
        return true;
    }
    dmd_error(diag, place, "an image of %llux%llu is past the limit of %u pixels",
              (unsigned long long)width, (unsigned long long)height, DMD_MAX_IMAGE_PIXELS);
    dmd_hint(diag, "scale it down first");
    return false;
}
