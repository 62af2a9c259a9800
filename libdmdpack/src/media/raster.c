/* Stored samples to premultiplied light, through a table. */
#include "media/raster.h"

bool dmd_raster_allocate(const dmd_decoding *decoding, dmd_raster *raster) {
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, raster->width, raster->height)) {
        return false;
    }
    size_t channels = raster->has_alpha ? DMD_COLOR_CHANNELS + 1 : DMD_COLOR_CHANNELS;
    raster->pixel_bytes = raster->is_16_bit ? 2 * channels : channels;
    raster->row_bytes = raster->pixel_bytes * raster->width;
    raster->size = raster->row_bytes * raster->height;
    raster->samples = dmd_arena_alloc(decoding->arena, 1, raster->size);
    uint32_t max_sample = raster->is_16_bit ? UINT16_MAX : UINT8_MAX;
    uint16_t *light = dmd_arena_alloc(decoding->arena, max_sample + 1, sizeof *light);
    uint32_t width = raster->orientation.transpose ? raster->height : raster->width;
    uint32_t height = raster->orientation.transpose ? raster->width : raster->height;
    if (!raster->samples || !light ||
        !dmd_canvas_new(decoding->arena, (int32_t)width, (int32_t)height, raster->has_alpha,
                        &raster->canvas)) {
        return dmd_out_of_memory(decoding->diag);
    }
    for (uint32_t value = 0; value <= max_sample; value++) {
        light[value] = dmd_curve_to_light(decoding->curve, (double)value / max_sample);
    }
    raster->light = light;
    return true;
}

static inline uint16_t sample_at(const uint8_t *pixel, bool is_16_bit, size_t channel) {
    return (uint16_t)(is_16_bit ? pixel[2 * channel] << 8 | pixel[2 * channel + 1]
                                : pixel[channel]);
}

/* Where the samples of an upright pixel are: `origin`, plus x times `right`, plus y times `down`.
 */
typedef struct {
    const uint8_t *origin;
    ptrdiff_t right, down;
} raster_walk;

static raster_walk walk_of(const dmd_raster *raster) {
    raster_walk walk = {raster->samples, (ptrdiff_t)raster->pixel_bytes,
                        (ptrdiff_t)raster->row_bytes};
    if (raster->orientation.mirror_x) {
        walk.origin += raster->row_bytes - raster->pixel_bytes;
        walk.right = -walk.right;
    }
    if (raster->orientation.mirror_y) {
        walk.origin += raster->size - raster->row_bytes;
        walk.down = -walk.down;
    }
    return raster->orientation.transpose ? (raster_walk){walk.origin, walk.down, walk.right} : walk;
}

/* Returns whether the row is opaque. */
static bool premultiply_row(const dmd_raster *raster, raster_walk walk, int32_t y) {
    const dmd_canvas *canvas = &raster->canvas;
    const uint16_t alpha_scale = raster->is_16_bit ? 1 : DMD_FULL_LIGHT / UINT8_MAX;
    uint16_t *alphas = dmd_canvas_row(canvas, DMD_ALPHA, y);
    bool is_opaque = true;
    for (int32_t x = 0; x < canvas->width; x++) {
        const uint8_t *pixel = walk.origin + y * walk.down + x * walk.right;
        alphas[x] = (uint16_t)(sample_at(pixel, raster->is_16_bit, DMD_ALPHA) * alpha_scale);
        is_opaque &= alphas[x] == DMD_FULL_LIGHT;
    }
    for (int plane = 0; !is_opaque && plane < DMD_COLOR_CHANNELS; plane++) {
        uint16_t *row = dmd_canvas_row(canvas, plane, y);
        for (int32_t x = 0; x < canvas->width; x++) {
            row[x] = dmd_light_scale(row[x], alphas[x]);
        }
    }
    return is_opaque;
}

bool dmd_raster_to_canvas(const dmd_raster *raster) {
    const dmd_canvas *canvas = &raster->canvas;
    const uint16_t *light = raster->light;
    const bool is_16_bit = raster->is_16_bit;
    const raster_walk walk = walk_of(raster);
    bool is_opaque = true;
    for (int32_t y = 0; y < canvas->height; y++) {
        uint16_t *red = dmd_canvas_row(canvas, DMD_RED, y);
        uint16_t *green = dmd_canvas_row(canvas, DMD_GREEN, y);
        uint16_t *blue = dmd_canvas_row(canvas, DMD_BLUE, y);
        for (int32_t x = 0; x < canvas->width; x++) {
            const uint8_t *pixel = walk.origin + y * walk.down + x * walk.right;
            red[x] = light[sample_at(pixel, is_16_bit, DMD_RED)];
            green[x] = light[sample_at(pixel, is_16_bit, DMD_GREEN)];
            blue[x] = light[sample_at(pixel, is_16_bit, DMD_BLUE)];
        }
        if (raster->has_alpha && !premultiply_row(raster, walk, y)) {
            is_opaque = false;
        }
    }
    return is_opaque;
}

/* A file multiplies stored samples by alpha, where a canvas multiplies light. */
static void unpremultiply(const dmd_raster *raster) {
    const uint32_t max_sample = raster->is_16_bit ? UINT16_MAX : UINT8_MAX;
    for (size_t at = 0; at < raster->size; at += raster->pixel_bytes) {
        uint8_t *pixel = raster->samples + at;
        uint32_t alpha = sample_at(pixel, raster->is_16_bit, DMD_ALPHA);
        for (size_t channel = 0; alpha > 0 && channel < DMD_COLOR_CHANNELS; channel++) {
            uint32_t stored = sample_at(pixel, raster->is_16_bit, channel);
            uint32_t sample =
                stored < alpha ? (stored * max_sample + alpha / 2) / alpha : max_sample;
            if (raster->is_16_bit) {
                pixel[2 * channel] = (uint8_t)(sample >> 8);
                pixel[2 * channel + 1] = (uint8_t)sample;
            } else {
                pixel[channel] = (uint8_t)sample;
            }
        }
    }
}

bool dmd_raster_send_still(dmd_decoding *decoding, const dmd_raster *raster) {
    if (raster->has_alpha && raster->is_premultiplied) {
        unpremultiply(raster);
    }
    dmd_canvas canvas = raster->canvas;
    if (dmd_raster_to_canvas(raster)) {
        canvas.planes[DMD_ALPHA] = NULL;
    }
    return decoding->sink(decoding, &canvas, 1);
}

bool dmd_raster_send_frame(dmd_decoding *decoding, const dmd_raster *raster, uint32_t units) {
    dmd_raster_to_canvas(raster);
    return decoding->sink(decoding, &raster->canvas, units);
}
