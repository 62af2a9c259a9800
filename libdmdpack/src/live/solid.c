/* Each mark already writes every pixel that any of its glyphs has ink on: its reach. */
#include "live/solid.h"

#include <string.h>

enum {
    UNTOUCHED,
    LEFT_OVER, /* some case reaches it */
    WRITTEN,   /* the case in hand does */
};

/* False if a pixel was WRITTEN already. */
static bool stamp(uint8_t *pixels, dmd_box ink, const dmd_patch_set *set, uint8_t state) {
    bool alone = true;
    for (int32_t y = 0; y < set->ink.height; y++) {
        uint8_t *row =
            pixels + (ptrdiff_t)(set->ink.y - ink.y + y) * ink.width + set->ink.x - ink.x;
        for (int32_t x = 0; x < set->ink.width; x++) {
            if (set->reach[(ptrdiff_t)y * set->ink.width + x]) {
                alone &= row[x] != WRITTEN;
                row[x] = state;
            }
        }
    }
    return alone;
}

/* Whether the cases, of one source, leave no number out from "unknown" up to their last. */
static bool leaves_no_gap(const dmd_pressed_mark *marks, size_t count) {
    int64_t covered = 0;
    int64_t highest = DMD_UNKNOWN;
    for (size_t i = 0; i < count; i++) {
        const dmd_mark *mark = &marks[i].mark;
        if (mark->source != marks->mark.source) {
            return false;
        }
        if (i == 0 || mark->low != marks[i - 1].mark.low) {
            covered += (int64_t)mark->high - mark->low + 1;
        }
        highest = mark->high > highest ? mark->high : highest;
    }
    return covered == highest - DMD_UNKNOWN + 1;
}

bool dmd_solid_complete(dmd_press *press, dmd_arena *arena, const dmd_surface *surface, dmd_box ink,
                        dmd_buffer *marks) {
    const size_t count = marks->size / sizeof(dmd_pressed_mark);
    const size_t area = (size_t)ink.width * (size_t)ink.height;
    dmd_pressed_mark *own = dmd_arena_alloc(arena, count, sizeof *own);
    uint8_t *all = dmd_arena_alloc(arena, area, 1);
    uint8_t *pixels = dmd_arena_alloc(arena, area, 1);
    if (!own || !all || !pixels || count == 0 ||
        !leaves_no_gap(memcpy(own, marks->bytes, marks->size), count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        stamp(all, ink, own[i].set, LEFT_OVER);
    }
    for (size_t i = 0; i < count;) {
        dmd_pressed_mark wiper = {{DMD_PART_TEXT, own[i].mark.source, own[i].mark.low,
                                   own[i].mark.high, 1, 1, NULL, 0, 0},
                                  NULL};
        memcpy(pixels, all, area);
        for (; i < count && own[i].mark.low == wiper.mark.low; i++) {
            if (!stamp(pixels, ink, own[i].set, WRITTEN)) {
                return false;
            }
        }
        for (size_t at = 0; at < area; at++) {
            pixels[at] = pixels[at] == LEFT_OVER;
        }
        wiper.set = dmd_press_ground(press, arena, surface, ink, pixels);
        if (!wiper.set) {
            return false;
        }
        dmd_buffer_append(marks, &wiper, sizeof wiper);
    }
    return true;
}
