/* Drawing a block's glyphs over a canvas. Nothing here changes the block or the font library. */
#include "base/numbers.h"
#include "text/setter.h"

dmd_box dmd_outlined_box(dmd_box box, bool outlined) {
    if (!outlined || box.width == 0) {
        return box;
    }
    return (dmd_box){box.x - 1, box.y - 1, box.width + 2, box.height + 2};
}

static int32_t coverage_at(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    x -= placed->box.x;
    y -= placed->box.y;
    if (x < 0 || y < 0 || x >= placed->box.width || y >= placed->box.height) {
        return 0;
    }
    return placed->glyph
        ->coverage[y / placed->scale * placed->glyph->ink.width + x / placed->scale];
}

static int32_t coverage_around(const dmd_placed_glyph *placed, int32_t x, int32_t y) {
    int32_t most = 0;
    for (int32_t row = y - 1; row <= y + 1; row++) {
        for (int32_t column = x - 1; column <= x + 1; column++) {
            most = dmd_max(most, coverage_at(placed, column, row));
        }
    }
    return most;
}

static void blend(const dmd_canvas *target, int32_t x, int32_t y, dmd_light color,
                  int32_t coverage) {
    uint16_t alpha = (uint16_t)((uint32_t)coverage * (DMD_FULL_LIGHT / DMD_FULL_COVERAGE));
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
            int32_t coverage = outline ? coverage_around(placed, x, y) : coverage_at(placed, x, y);
            if (coverage > 0) {
                blend(target, left + x, top + y, outline ? *outline : placed->color, coverage);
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
    for (size_t i = 0; block->outline && i < count; i++) {
        draw_glyph(&block->glyphs[i], block->outline, window, target, x, y);
    }
    for (size_t i = 0; i < count; i++) {
        draw_glyph(&block->glyphs[i], NULL, window, target, x, y);
    }
}

bool dmd_text_canvas(const dmd_text_block *block, dmd_arena *arena, dmd_canvas *out) {
    if (!dmd_canvas_new(arena, block->box.width, block->box.height, true, out)) {
        return false;
    }
    dmd_text_draw(block, SIZE_MAX, out, -block->box.x, -block->box.y);
    return true;
}
