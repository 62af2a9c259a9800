/* What a display can show of a colour. */
#ifndef DMD_MEDIA_TONE_H
#define DMD_MEDIA_TONE_H

#include "base/canvas.h"

/* With this many bits or fewer, the steps between levels are plain to see. */
#define DMD_COARSE_BITS 2U

typedef struct {
    dmd_curve curve;
    uint32_t bits;  /* for each colour, 1 to 16 */
    bool one_color; /* a pixel's level is then its brightest channel */
    bool lacks_led[DMD_COLOR_CHANNELS];
    uint16_t threshold; /* the least light that lights an LED when `bits` is 1; above 0 */
} dmd_tone;

/* The one LED of a one-colour panel counts as red. */
static inline bool dmd_tone_has_led(const dmd_tone *tone, int channel) {
    return tone->one_color ? channel == DMD_RED : !tone->lacks_led[channel];
}

/* Whether colours that are far apart can look the same on it. */
bool dmd_tone_is_limited(const dmd_tone *tone);

/* The part of `light` that goes to one LED. */
uint16_t dmd_tone_led_light(const dmd_tone *tone, dmd_light light, int channel);

/* What each LED gives out for `light`, at its nearest level. */
dmd_light dmd_tone_shown(const dmd_tone *tone, dmd_light light);

bool dmd_tone_alike(const dmd_tone *tone, dmd_light a, dmd_light b);

/* The light of one pixel of `canvas` when it is drawn over `behind`. */
static inline dmd_light dmd_light_over(const dmd_canvas *canvas, int32_t x, int32_t y,
                                       dmd_light behind) {
    uint16_t clear = 0;
    if (canvas->planes[DMD_ALPHA]) {
        clear = (uint16_t)(DMD_FULL_LIGHT - dmd_canvas_row(canvas, DMD_ALPHA, y)[x]);
    }
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        behind.channels[channel] = (uint16_t)(dmd_canvas_row(canvas, channel, y)[x] +
                                              dmd_light_scale(behind.channels[channel], clear));
    }
    return behind;
}

#endif
