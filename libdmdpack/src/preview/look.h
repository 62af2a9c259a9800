/* What a simulated sign looks like to someone standing in front of it. */
#ifndef DMD_PREVIEW_LOOK_H
#define DMD_PREVIEW_LOOK_H

#include "simulate/simulator.h"

#define DMD_MAX_LED_SCALE 64

typedef struct {
    dmd_simulator *simulator;
    int32_t width, height; /* in LEDs */
    int32_t scale;         /* pixels from one LED to the next */
    uint8_t *colors;       /* sRGB for each LED position */
    uint8_t *pixels;       /* sRGB, `scale` times as wide and as high */
    const uint8_t *srgb;   /* for each light */
    const uint8_t *shades; /* for each pixel of an LED's square */
} dmd_viewer;

/* `scale` may be 0 for one that suits the sign's size. The viewer lives in the context's arena. */
bool dmd_viewer_new(dmd_context *context, dmd_simulator *simulator, int32_t scale, dmd_viewer *out);

/* Fills and returns `colors`: the LEDs' own colours at the brightness in force. */
const uint8_t *dmd_viewer_colors(const dmd_viewer *viewer);

/* Fills and returns `pixels`: round LEDs on a dark board. */
const uint8_t *dmd_viewer_leds(const dmd_viewer *viewer);

#endif
