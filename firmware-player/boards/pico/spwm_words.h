/* Makes the words that S-PWM chips take from the bit planes of a frame, and dims them on the way.
 */
#ifndef DMD_PICO_SPWM_WORDS_H
#define DMD_PICO_SPWM_WORDS_H

#include "driver.h"

/* `multiplier` / 2^`shift`, which is at most 1. The multiplier has five bits or fewer. */
typedef struct {
    uint32_t multiplier, shift;
} dmd_spwm_scale;

/* The nearest to `brightness`, which is not 0. It is within about 3%. */
dmd_spwm_scale dmd_spwm_scale_for(uint8_t brightness);

/* Fills `copy` with `display->frame` as it is sent. Each word is scaled, and rounded down. The DMA
 * may be sending the copy: this stays a scan line behind it. */
void dmd_spwm_make_words(const dmd_display *display, dmd_spwm_scale scale, uint8_t *copy);

#endif
