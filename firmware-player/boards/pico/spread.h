/* For lanes that are not on a run of pins in order: moves each lane's bit to its pin's place. */
#ifndef DMD_PICO_SPREAD_H
#define DMD_PICO_SPREAD_H

#include "driver.h"

#include "pico.h"

/* Bit n of `field` is for lane n. Gives the levels of the route's run of pins. */
uint32_t dmd_spread_field(const dmd_display *display, uint32_t field);

/* Copies `display->frame` as little-endian fields of the route's size. `copy` starts on a word. */
void dmd_spread_frame(const dmd_display *display, uint8_t *copy);

/* A table of that, for the `count` values of the lanes from `lane` up. */
void dmd_spread_fill(const dmd_display *display, uint32_t *entries, uint32_t count, uint32_t lane);

/* Stores one field of a copy, and gives the place of the next. */
static __force_inline uint8_t *dmd_spread_put(uint8_t *out, uint32_t bytes, uint32_t levels) {
    if (bytes == 1) {
        *out = (uint8_t)levels;
    } else if (bytes == 2) {
        *(uint16_t *)out = (uint16_t)levels;
    } else {
        *(uint32_t *)out = levels;
    }
    return out + bytes;
}

#endif
