/* A picture in 16-bit linear light, with a plane for each channel so that rows suit SIMD. */
#ifndef DMD_BASE_CANVAS_H
#define DMD_BASE_CANVAS_H

#include "base/arena.h"
#include "base/curve.h"

enum {
    DMD_RED,
    DMD_GREEN,
    DMD_BLUE,
    DMD_ALPHA,
};

#define DMD_COLOR_CHANNELS 3

typedef struct {
    int32_t x, y, width, height;
} dmd_box;

/* A canvas does not own its planes, so it is copied freely. */
typedef struct {
    int32_t width, height;
    int32_t stride;      /* samples from one row to the next */
    uint16_t *planes[4]; /* colours are premultiplied; planes[DMD_ALPHA] is NULL when opaque */
} dmd_canvas;

/* Black, or clear with `alpha`. The planes are one allocation with `stride` equal to `width`. */
bool dmd_canvas_new(dmd_arena *arena, int32_t width, int32_t height, bool alpha, dmd_canvas *out);

static inline uint16_t *dmd_canvas_row(const dmd_canvas *canvas, int plane, int32_t y) {
    return canvas->planes[plane] + (ptrdiff_t)y * canvas->stride;
}

/* The part of `canvas` in `box`, which must lie inside it. The pixels are shared. */
dmd_canvas dmd_canvas_view(const dmd_canvas *canvas, dmd_box box);

/* Makes every pixel `light`, and opaque. */
void dmd_canvas_fill(const dmd_canvas *canvas, dmd_light light);

/* Makes every pixel black, and clear if the canvas has alpha. */
void dmd_canvas_clear(const dmd_canvas *canvas);

/* Draws `source` over `target` with its top left corner at x, y; what falls outside is cut. */
void dmd_canvas_draw(const dmd_canvas *target, const dmd_canvas *source, int32_t x, int32_t y);

/* The common part of two boxes; its width and height are 0 when they have none. */
dmd_box dmd_box_intersect(dmd_box a, dmd_box b);

/* The least box round both; one of width 0 does not count. */
dmd_box dmd_box_union(dmd_box a, dmd_box b);

/* `value` times `fraction` / DMD_FULL_LIGHT, to the nearest. */
static inline uint16_t dmd_light_scale(uint16_t value, uint16_t fraction) {
    uint32_t product = (uint32_t)value * fraction + 0x8000U;
    return (uint16_t)((product + (product >> 16)) >> 16);
}

#endif
