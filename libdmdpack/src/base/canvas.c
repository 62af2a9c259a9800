/* Making, filling and compositing canvases. */
#include "base/canvas.h"

#include "base/numbers.h"

#include <string.h>

static int plane_count(const dmd_canvas *canvas) {
    return canvas->planes[DMD_ALPHA] ? DMD_COLOR_CHANNELS + 1 : DMD_COLOR_CHANNELS;
}

bool dmd_canvas_new(dmd_arena *arena, int32_t width, int32_t height, bool alpha, dmd_canvas *out) {
    size_t pixels = (size_t)width * (size_t)height;
    size_t planes = alpha ? DMD_COLOR_CHANNELS + 1 : DMD_COLOR_CHANNELS;
    uint16_t *samples = dmd_arena_alloc(arena, pixels, planes * sizeof *samples);
    if (!samples) {
        return false;
    }
    *out = (dmd_canvas){.width = width, .height = height, .stride = width};
    for (size_t plane = 0; plane < planes; plane++) {
        out->planes[plane] = samples + plane * pixels;
    }
    return true;
}

dmd_canvas dmd_canvas_view(const dmd_canvas *canvas, dmd_box box) {
    dmd_canvas view = {.width = box.width, .height = box.height, .stride = canvas->stride};
    for (int plane = 0; plane < plane_count(canvas); plane++) {
        view.planes[plane] = dmd_canvas_row(canvas, plane, box.y) + box.x;
    }
    return view;
}

static void fill_plane(const dmd_canvas *canvas, int plane, uint16_t value) {
    bool whole = canvas->stride == canvas->width;
    int32_t rows = whole ? 1 : canvas->height;
    size_t count = (size_t)canvas->width * (size_t)(whole ? canvas->height : 1);
    for (int32_t y = 0; y < rows; y++) {
        uint16_t *row = dmd_canvas_row(canvas, plane, y);
        if (value == 0) {
            memset(row, 0, count * sizeof *row);
            continue;
        }
        for (size_t x = 0; x < count; x++) {
            row[x] = value;
        }
    }
}

void dmd_canvas_fill(const dmd_canvas *canvas, dmd_light light) {
    for (int plane = 0; plane < plane_count(canvas); plane++) {
        fill_plane(canvas, plane, plane == DMD_ALPHA ? DMD_FULL_LIGHT : light.channels[plane]);
    }
}

void dmd_canvas_clear(const dmd_canvas *canvas) {
    for (int plane = 0; plane < plane_count(canvas); plane++) {
        fill_plane(canvas, plane, 0);
    }
}

dmd_box dmd_box_intersect(dmd_box a, dmd_box b) {
    dmd_box common = {dmd_max(a.x, b.x), dmd_max(a.y, b.y), 0, 0};
    int32_t width = dmd_min(a.x + a.width, b.x + b.width) - common.x;
    int32_t height = dmd_min(a.y + a.height, b.y + b.height) - common.y;
    if (width > 0 && height > 0) {
        common.width = width;
        common.height = height;
    }
    return common;
}

static void blend_row(uint16_t *restrict target, const uint16_t *restrict source,
                      const uint16_t *restrict alpha, int32_t width) {
    for (int32_t x = 0; x < width; x++) {
        target[x] = (uint16_t)(source[x] + dmd_light_scale(target[x], (uint16_t)~alpha[x]));
    }
}

void dmd_canvas_draw(const dmd_canvas *target, const dmd_canvas *source, int32_t x, int32_t y) {
    dmd_box box = dmd_box_intersect((dmd_box){0, 0, target->width, target->height},
                                    (dmd_box){x, y, source->width, source->height});
    if (box.width == 0) {
        return;
    }
    dmd_canvas to = dmd_canvas_view(target, box);
    dmd_canvas from =
        dmd_canvas_view(source, (dmd_box){box.x - x, box.y - y, box.width, box.height});
    for (int plane = 0; plane < plane_count(&to); plane++) {
        if (!from.planes[plane]) {
            fill_plane(&to, plane, DMD_FULL_LIGHT);
            continue;
        }
        for (int32_t row = 0; row < box.height; row++) {
            uint16_t *out = dmd_canvas_row(&to, plane, row);
            const uint16_t *in = dmd_canvas_row(&from, plane, row);
            if (from.planes[DMD_ALPHA]) {
                blend_row(out, in, dmd_canvas_row(&from, DMD_ALPHA, row), box.width);
            } else {
                memcpy(out, in, (size_t)box.width * sizeof *out);
            }
        }
    }
}

dmd_box dmd_box_union(dmd_box a, dmd_box b) {
    if (a.width == 0 || b.width == 0) {
        return a.width == 0 ? b : a;
    }
    dmd_box both = {dmd_min(a.x, b.x), dmd_min(a.y, b.y), 0, 0};
    both.width = dmd_max(a.x + a.width, b.x + b.width) - both.x;
    both.height = dmd_max(a.y + a.height, b.y + b.height) - both.y;
    return both;
}
