/* For lanes that are not on a run of pins in order: moves each lane's bit to its pin's place. */
#ifndef DMD_PICO_SPREAD_H
#define DMD_PICO_SPREAD_H

#include "driver.h"

/* Bit n of `field` is for lane n. Gives the levels of the route's run of pins. */
uint32_t dmd_spread_field(const dmd_display *display, uint32_t field);

/* Copies `display->frame` as little-endian fields of the route's size. `copy` starts on a word. */
void dmd_spread_frame(const dmd_display *display, uint8_t *copy);

#endif
