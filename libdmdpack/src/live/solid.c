/* Makes a field solid. Each slot already writes every pixel that any of its glyphs has ink on: its
 * coverage. */
#include "live/patches.h"

#include <string.h>

enum {
    UNTOUCHED,
    LEFT_OVER, /* some case covers it */
    WRITTEN,   /* the case in hand does */
};

/* False if a pixel was WRITTEN already. */
static bool stamp(uint8_t *pixels, dmd_box ink, const dmd_patch_set *set, uint8_t state) {
    bool alone = true;
    for (int32_t y = 0; y < set->ink.height; y++) {
        uint8_t *row =
            pixels + (ptrdiff_t)(set->ink.y - ink.y + y) * ink.width + set->ink.x - ink.x;
        for (int32_t x = 0; x < set->ink.width; x++) {
            if (set->coverage[(ptrdiff_t)y * set->ink.width + x]) {
                alone &= row[x] != WRITTEN;
                row[x] = state;
            }
        }
    }
    return alone;
}

/* Whether the cases, of one source, leave no number out from "unknown" up to their last. */
static bool leaves_no_gap(const dmd_slot_plan *plans, size_t count) {
    int64_t covered = 0;
    int64_t highest = DMD_UNKNOWN;
    for (size_t i = 0; i < count; i++) {
        const dmd_part *part = &plans[i].part;
        if (part->source != plans->part.source) {
            return false;
        }
        if (i == 0 || part->low != plans[i - 1].part.low) {
            covered += (int64_t)part->high - part->low + 1;
        }
        highest = part->high > highest ? part->high : highest;
    }
    return covered == highest - DMD_UNKNOWN + 1;
}

bool dmd_paint_solid(const dmd_patch_painter *painter, const dmd_field_style *style, dmd_box ink,
                     dmd_arrangement *arrangement) {
    const dmd_slot_plan *plans = arrangement->plans.items;
    const size_t count = arrangement->plans.count;
    const size_t area = (size_t)ink.width * (size_t)ink.height;
    uint8_t *all = dmd_arena_alloc(painter->field_arena, area, 1);
    uint8_t *pixels = dmd_arena_alloc(painter->field_arena, area, 1);
    if (!all || !pixels || !leaves_no_gap(plans, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        stamp(all, ink, plans[i].patches, LEFT_OVER);
    }
    const dmd_drawn_glyphs clear = {
        .cell = {ink.x - style->box.x, ink.y - style->box.y, ink.width, ink.height},
        .count = 1,
        .coverage = pixels,
        .place = painter->scene->sign->place};
    for (size_t i = 0; i < count;) {
        const dmd_part *first = &plans[i].part;
        dmd_slot_plan wiper = {
            .part = {DMD_PART_TEXT, first->source, first->low, first->high, 1, 1, NULL}};
        memcpy(pixels, all, area);
        for (; i < count && plans[i].part.low == first->low; i++) {
            if (!stamp(pixels, ink, plans[i].patches, WRITTEN)) {
                return false;
            }
        }
        for (size_t at = 0; at < area; at++) {
            pixels[at] = pixels[at] == LEFT_OVER;
        }
        wiper.patches = dmd_paint_drawn(painter, style, &clear);
        if (!wiper.patches) {
            return false;
        }
        DMD_ARRAY_ADD_IN(&arrangement->plans, painter->field_arena, wiper);
    }
    return true;
}
