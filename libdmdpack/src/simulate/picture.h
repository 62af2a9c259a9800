/* The picture that the light of one or more modelled panels makes. */
#ifndef DMD_SIMULATE_PICTURE_H
#define DMD_SIMULATE_PICTURE_H

#include "pack/layout.h"
#include "simulate/chips.h"

typedef struct {
    size_t pixel_count;
    dmd_light *light;
    uint8_t *plain;      /* red, green and blue with the curve undone */
    uint8_t *fitted;     /* bit c: the pixel has an LED of channel c */
    uint32_t spare_bits; /* at the bottom of a chip's figure, below the grey depth */
    uint32_t full_level;
    uint16_t *light_of_level;
    uint8_t *sample_of_level;
} dmd_led_picture;

/* A dark picture of the whole sign that `layout` is part of. NULL when memory runs out. */
dmd_led_picture *dmd_led_picture_new(dmd_arena *arena, const dmd_layout *layout);

/* Marks where the LEDs of `layout` are. */
void dmd_led_picture_fit(dmd_led_picture *picture, const dmd_layout *layout);

/* Shows `frame` on `chips` for one refresh and draws their LEDs; dark ones if `frame` is NULL. */
void dmd_led_picture_draw(dmd_led_picture *picture, const dmd_layout *layout, dmd_chips *chips,
                          const uint8_t *frame);

#endif
