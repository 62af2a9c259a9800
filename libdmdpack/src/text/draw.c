/* Drawing a block's glyphs over a canvas. Nothing here changes the block or the font library. */
#include "base/numbers.h"
#include "text/layout_state.h"

dmd_box dmd_outlined_box(dmd_box box, bool outlined) {
    if (!outlined || box.width == 0) {
        return box;
    }
    return (dmd_box){box.x - 1, box.y - 1, box.width + 2, box.height + 2};
}

/* Of a pixel inside the glyph's box. */
static int32_t offset_of(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    return (y - placed->box.y) / placed->scale * placed->glyph->ink.width +
           (x - placed->box.x) / placed->scale;
}

static dmd_light color_at(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    return placed->glyph->colors ? placed->glyph->colors[offset_of(placed, x, y)] : placed->color;
}

static int32_t alpha_at(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    dmd_box box = placed->box;
    bool inside = x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
    return inside ? placed->glyph->alpha[offset_of(placed, x, y)] : 0;
}

static int32_t alpha_around(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    int32_t strongest = 0;
    for (int32_t row = y - 1; row <= y + 1; row++) {
        for (int32_t column = x - 1; column <= x + 1; column++) {
            strongest = dmd_max(strongest, alpha_at(placed, column, row));
        }
    }
    return strongest;
}

static void blend(const dmd_canvas *target, int32_t x, int32_t y, dmd_light color,
                  int32_t opacity) {
    uint16_t alpha = (uint16_t)((uint32_t)opacity * (DMD_FULL_LIGHT / DMD_OPAQUE));
    for (int plane = 0; plane <= DMD_ALPHA && target->planes[plane]; plane++) {
        uint16_t light = plane == DMD_ALPHA ? DMD_FULL_LIGHT : color.channels[plane];
        uint16_t *sample = dmd_canvas_row(target, plane, y) + x;
        *sample =
            (uint16_t)(dmd_light_scale(light, alpha) + dmd_light_scale(*sample, (uint16_t)~alpha));
    }
}

/* `window` is the part of the style's box to draw; `outline` is NULL for the glyph itself. */
static void draw_glyph(const dmd_placed_glyph *placed, const dmd_light *outline, dmd_box window,
                       const dmd_canvas *target, int32_t left, int32_t top) {
    dmd_box box = dmd_box_intersect(dmd_outlined_box(placed->box, outline != NULL), window);
    for (int32_t y = box.y; y < box.y + box.height; y++) {
        for (int32_t x = box.x; x < box.x + box.width; x++) {
            int32_t opacity = outline ? alpha_around(placed, x, y) : alpha_at(placed, x, y);
            if (opacity > 0) {
                blend(target, left + x, top + y, outline ? *outline : color_at(placed, x, y),
                      opacity);
            }
        }
    }
}

static void draw_painted_glyph(const dmd_placed_glyph *placed, const dmd_text_paint *paint,
                               const dmd_painted_run *run, dmd_box window, const dmd_canvas *target,
                               int32_t left, int32_t top) {
    dmd_box box = dmd_box_intersect(placed->box, window);
    int32_t shift = box.width > 0 ? dmd_ramp_shift(run->ramp, paint->tick, paint->ticks) : 0;
    int32_t ramp_x = run->fixed ? paint->x + left : 0;
    int32_t ramp_y = run->fixed ? paint->y + top : 0;
    for (int32_t y = box.y; y < box.y + box.height; y++) {
        for (int32_t x = box.x; x < box.x + box.width; x++) {
            int32_t opacity = alpha_at(placed, x, y);
            if (opacity > 0) {
                blend(target, left + x, top + y,
                      dmd_ramp_light(run->ramp, shift, ramp_x + x, ramp_y + y), opacity);
            }
        }
    }
}

void dmd_text_draw(const dmd_text_block *block, size_t cluster_count, const dmd_canvas *target,
                   int32_t x, int32_t y) {
    dmd_box window =
        dmd_box_intersect(block->box, (dmd_box){-x, -y, target->width, target->height});
    uint32_t end = cluster_count < block->cluster_count ? block->clusters[cluster_count].character
                                                        : UINT32_MAX;
    size_t count = 0;
    while (count < block->glyph_count && block->glyphs[count].character < end) {
        count++;
    }
    /* All outlines go first, or each would bite into the letter before it. */
    for (size_t i = 0; block->outlined && i < count; i++) {
        draw_glyph(&block->glyphs[i], &block->outline, window, target, x, y);
    }
    const dmd_text_paint *paint = &block->paint;
    for (size_t i = 0, run = 0; i < count; i++) {
        const dmd_placed_glyph *placed = &block->glyphs[i];
        while (run < paint->run_count && paint->runs[run].end <= placed->character) {
            run++;
        }
        if (run < paint->run_count && paint->runs[run].first <= placed->character &&
            !placed->glyph->colors) {
            draw_painted_glyph(placed, paint, &paint->runs[run], window, target, x, y);
        } else {
            draw_glyph(placed, NULL, window, target, x, y);
        }
    }
}

static uint16_t frame_alpha_around(const dmd_canvas *frame, int32_t x, int32_t y) {
    dmd_box around = dmd_box_intersect((dmd_box){x - 1, y - 1, 3, 3},
                                       (dmd_box){0, 0, frame->width, frame->height});
    int32_t strongest = frame->planes[DMD_ALPHA] ? 0 : DMD_FULL_LIGHT;
    for (int32_t i = 0; frame->planes[DMD_ALPHA] && i < around.width * around.height; i++) {
        const uint16_t *row = dmd_canvas_row(frame, DMD_ALPHA, around.y + i / around.width);
        strongest = dmd_max(strongest, row[around.x + i % around.width]);
    }
    return (uint16_t)strongest;
}

void dmd_text_draw_frame(const dmd_text_block *block, const dmd_canvas *frame,
                         const dmd_canvas *target, int32_t x, int32_t y) {
    dmd_box box = dmd_box_intersect((dmd_box){-1, -1, frame->width + 2, frame->height + 2},
                                    (dmd_box){-x, -y, target->width, target->height});
    for (int32_t row = box.y; block->outlined && row < box.y + box.height; row++) {
        for (int32_t column = box.x; column < box.x + box.width; column++) {
            blend(target, x + column, y + row, block->outline,
                  dmd_light_scale(DMD_OPAQUE, frame_alpha_around(frame, column, row)));
        }
    }
    dmd_canvas_draw(target, frame, x, y);
}

bool dmd_text_canvas(const dmd_text_block *block, dmd_arena *arena, dmd_canvas *out) {
    if (!dmd_canvas_new(arena, block->box.width, block->box.height, true, out)) {
        return false;
    }
    dmd_text_draw(block, SIZE_MAX, out, -block->box.x, -block->box.y);
    return true;
}
