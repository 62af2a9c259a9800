/* Carries the light of each chip output to its LED's place in the picture. */
#include "simulate/picture.h"

#include "simulate/clocking.h"

#include <math.h>

dmd_led_picture *dmd_led_picture_new(dmd_arena *arena, const dmd_layout *layout) {
    dmd_led_picture *picture = dmd_arena_alloc(arena, 1, sizeof *picture);
    if (picture == NULL) {
        return NULL;
    }
    bool chips_make_grey = dmd_model_of(&layout->drive)->gives_words;
    uint32_t full = (1U << (chips_make_grey ? layout->bits : layout->drive.planes)) - 1;
    size_t count = (size_t)layout->width * layout->height;
    *picture = (dmd_led_picture){
        .pixel_count = count,
        .light = dmd_arena_alloc(arena, count, sizeof(dmd_light)),
        .plain = dmd_arena_alloc(arena, count, DMD_COLOR_CHANNELS),
        .fitted = dmd_arena_alloc(arena, count, 1),
        .spare_bits = chips_make_grey ? (uint32_t)DMD_CHIP_WORD_BITS - layout->bits : 0,
        .full_level = full,
        .light_of_level = dmd_arena_alloc(arena, full + 1, sizeof(uint16_t)),
        .sample_of_level = dmd_arena_alloc(arena, full + 1, 1),
    };
    if (dmd_arena_exhausted(arena)) {
        return NULL;
    }
    for (uint32_t level = 1; level <= full; level++) {
        double light = (double)level / full;
        picture->light_of_level[level] = (uint16_t)lround(light * DMD_FULL_LIGHT);
        picture->sample_of_level[level] =
            (uint8_t)lround(dmd_curve_to_sample(layout->curve, light) * UINT8_MAX);
    }
    return picture;
}

void dmd_led_picture_fit(dmd_led_picture *picture, const dmd_layout *layout) {
    for (size_t i = 0; i < layout->led_count; i++) {
        picture->fitted[layout->leds[i].pixel] |= (uint8_t)(1U << layout->leds[i].channel);
    }
}

void dmd_led_picture_draw(dmd_led_picture *picture, const dmd_layout *layout, dmd_chips *chips,
                          const uint8_t *frame) {
    dmd_chips_clear_light(chips);
    if (frame != NULL) {
        dmd_clock_frame(chips, frame);
    }
    for (size_t i = 0; i < layout->led_count; i++) {
        dmd_led led = layout->leds[i];
        uint32_t level = dmd_chips_light(chips, led.address, led.stage)[led.lane];
        level >>= picture->spare_bits;
        level = level < picture->full_level ? level : picture->full_level;
        picture->light[led.pixel].channels[led.channel] = picture->light_of_level[level];
        picture->plain[(size_t)led.pixel * DMD_COLOR_CHANNELS + led.channel] =
            picture->sample_of_level[level];
    }
}
