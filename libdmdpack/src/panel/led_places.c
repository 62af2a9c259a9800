/* Asks the packer, and so needs to know no driver family or map: it numbers the LEDs, packs one
 * picture for each binary digit of those numbers, and reads them back from the frames. */
#include "panel/led_places.h"

#include "panel/packer.h"

#include <string.h>

enum {
    TOP_BIT = 0x80
};

#define EVERY_LED UINT32_MAX

typedef struct {
    dmd_wall wall; /* with no white balance */
    const dmd_packer *packer;
    void *scratch;
    dmd_canvas canvas, area;
    uint8_t *frame, *dark;
} survey;

/* Packs a picture in which the LEDs whose numbers have any of `digits` are at `level`. */
static void pack(const survey *all, uint32_t digits, uint32_t level, uint8_t *frame) {
    const dmd_profile *profile = all->wall.profile;
    const uint16_t light = (uint16_t)(level * DMD_FULL_LIGHT / ((1U << all->wall.bits) - 1));
    uint32_t number = 0;
    for (int32_t y = 0; y < all->area.height; y++) {
        for (uint32_t led = 0; led < profile->color_count; led++) {
            uint16_t *row = dmd_canvas_row(&all->area, profile->colors[led], y);
            for (int32_t x = 0; x < all->area.width; x++, number++) {
                row[x] = digits == EVERY_LED || (number & digits) ? light : 0;
            }
        }
    }
    dmd_packer_pack(all->packer, &all->canvas, all->scratch, frame);
}

static bool is_lit(const survey *all, uint32_t bit) {
    return (all->frame[bit / 8] ^ all->dark[bit / 8]) << bit % 8 & TOP_BIT;
}

/* Returns how many it listed. */
static size_t list_lit_bits(const survey *all, uint32_t *bits, size_t max_count) {
    size_t count = 0;
    for (uint32_t bit = 0; bit / 8 < all->wall.drive.frame_bytes && count < max_count; bit++) {
        if (is_lit(all, bit)) {
            bits[count++] = bit;
        }
    }
    return count;
}

bool dmd_led_places_find(dmd_arena *arena, const dmd_wall *wall, size_t tile, dmd_box area,
                         dmd_led_places *out) {
    const size_t leds = (size_t)area.width * (size_t)area.height * wall->profile->color_count;
    survey all = {*wall, .frame = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1),
                  .dark = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1)};
    all.wall.balance = (dmd_light){{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}};
    all.packer = dmd_packer_new(arena, &all.wall, tile);
    uint32_t *bits = dmd_arena_alloc(arena, leds, sizeof *bits);
    uint32_t *numbers = dmd_arena_alloc(arena, leds, sizeof *numbers);
    *out = (dmd_led_places){.lowest_bits = dmd_arena_alloc(arena, leds, sizeof(uint32_t))};
    all.scratch =
        all.packer ? dmd_arena_alloc(arena, dmd_packer_scratch_bytes(all.packer), 1) : NULL;
    if (!dmd_canvas_new(arena, wall->width, wall->height, false, &all.canvas) ||
        dmd_arena_exhausted(arena)) {
        return false;
    }
    all.area = dmd_canvas_view(&all.canvas, area);
    pack(&all, EVERY_LED, 0, all.dark);
    pack(&all, EVERY_LED, 1, all.frame);
    size_t count = list_lit_bits(&all, bits, leds);
    for (uint32_t digit = 1; digit < leds; digit *= 2) {
        pack(&all, digit, 1, all.frame);
        for (size_t i = 0; i < count; i++) {
            numbers[i] |= is_lit(&all, bits[i]) ? digit : 0;
        }
    }
    memset(out->lowest_bits, UINT8_MAX, leds * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        out->lowest_bits[numbers[i]] = bits[i];
    }
    if (wall->bits > 1 && count > 0) {
        uint32_t second = 0;
        pack(&all, EVERY_LED, 2, all.frame);
        list_lit_bits(&all, &second, 1);
        out->bit_step = (int32_t)second - (int32_t)bits[0];
    }
    return true;
}
