/* Dithering: moving light onto the few levels that a display has, keeping its local mean. */
#ifndef DMD_MEDIA_DITHER_H
#define DMD_MEDIA_DITHER_H

#include "media/tone.h"

typedef enum {
    DMD_DITHER_NONE,
    DMD_DITHER_ORDERED,
    DMD_DITHER_DIFFUSION,
} dmd_dither;

/* False when memory runs out. */
bool dmd_dither_apply(const dmd_canvas *canvas, const dmd_tone *tone, dmd_dither method);

/* The 8x8 Bayer matrix as fractions of DMD_FULL_LIGHT, none of them 0 or full. */
uint16_t dmd_ordered_threshold(int32_t x, int32_t y);

#endif
