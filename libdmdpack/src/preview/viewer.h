/* What a simulated sign looks like to someone standing in front of it. */
#ifndef DMD_PREVIEW_VIEWER_H
#define DMD_PREVIEW_VIEWER_H

#include "base/buffer.h"
#include "simulate/simulator.h"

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

/* Fills and returns `pixels`: a square of the script's own colour for each position. */
const uint8_t *dmd_viewer_plain(const dmd_viewer *viewer);

/* A sign's picture as terminal text. */
typedef struct {
    int32_t columns, rows; /* of characters; at least 1 */
    bool color;            /* true colour, or else no escape sequences at all */
} dmd_text_screen;

/* Appends sRGB `colors` as terminal text, in the largest form that fits: a dot for each LED; or
 * half a character for each, cut into bands if need be; or that scaled down. A last line says if it
 * was cut or scaled.
 */
void dmd_text_art(dmd_buffer *out, const uint8_t *colors, int32_t width, int32_t height,
                  const dmd_text_screen *screen);

#endif
