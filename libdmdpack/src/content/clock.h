/* What the two faces of `clock` share: its keys are read in clock.c. */
#ifndef DMD_CONTENT_CLOCK_H
#define DMD_CONTENT_CLOCK_H

#include "live/format.h"

typedef struct {
    dmd_format format; /* first, so that the settings serve as one */
    int face;
    bool second_hand;
    dmd_color second_color;
    dmd_place second_hand_place, second_color_place; /* {0} leaves each to the display */
} dmd_clock_settings;

extern const dmd_content dmd_analog_clock_content;

#endif
