/* Ordered (Bayer) dithering and Floyd-Steinberg error diffusion, in linear light. */
#include "media/dither.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

#define BAYER_BITS 3
#define FULL ((int32_t)DMD_FULL_LIGHT)

uint16_t dmd_ordered_threshold(int32_t x, int32_t y) {
    uint32_t rank = 0;
    for (int bit = 0; bit < BAYER_BITS; bit++) {
        rank = rank << 2 | ((uint32_t)(x ^ y) >> bit & 1) << 1 | ((uint32_t)y >> bit & 1);
    }
    return (uint16_t)((2 * rank + 1) << (15 - 2 * BAYER_BITS));
}

/* The level below `light`, or the one above if it is within `reach` (of a step) of that. */
static uint16_t snap(uint32_t light, uint32_t top_level, uint32_t reach) {
    uint32_t level = (light * top_level + reach) / DMD_FULL_LIGHT;
    return (uint16_t)((level * DMD_FULL_LIGHT + top_level / 2) / top_level);
}

static void order_plane(const dmd_canvas *canvas, int plane, uint32_t top_level) {
    for (int32_t y = 0; y < canvas->height; y++) {
        uint16_t *row = dmd_canvas_row(canvas, plane, y);
        for (int32_t x = 0; x < canvas->width; x++) {
            if (snap(row[x], top_level, DMD_FULL_LIGHT / 2) != row[x]) {
                row[x] = snap(row[x], top_level, dmd_ordered_threshold(x, y));
            }
        }
    }
}

/* `errors` holds two rows in sixteenths, each with a spare entry at both ends. Rows run in turn
 * left and right, against streaks. Black and white take no error: one stray LED there stands out.
 */
static void diffuse_plane(const dmd_canvas *canvas, int plane, uint32_t top_level,
                          int32_t *errors) {
    size_t length = (size_t)canvas->width + 2;
    memset(errors, 0, 2 * length * sizeof *errors);
    for (int32_t y = 0; y < canvas->height; y++) {
        uint16_t *row = dmd_canvas_row(canvas, plane, y);
        int32_t *here = errors + (y % 2 ? length : 0) + 1;
        int32_t *below = errors + (y % 2 ? 0 : length) + 1;
        int32_t step = y % 2 ? -1 : 1;
        memset(below - 1, 0, length * sizeof *errors);
        for (int32_t x = y % 2 ? canvas->width - 1 : 0; x >= 0 && x < canvas->width; x += step) {
            int32_t wanted = row[x] + (row[x] == 0 || row[x] == FULL ? 0 : here[x] / 16);
            row[x] = snap((uint32_t)dmd_clamp(wanted, 0, FULL), top_level, DMD_FULL_LIGHT / 2);
            int32_t error = wanted - row[x];
            here[x + step] += 7 * error;
            below[x - step] += 3 * error;
            below[x] += 5 * error;
            below[x + step] += error;
        }
    }
}

/* Raises each sample of the planes `first` to `last` to the pixel's brightest colour. */
static void raise_to_brightest(const dmd_canvas *canvas, int first, int last) {
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int plane = first; plane <= last; plane++) {
            uint16_t *row = dmd_canvas_row(canvas, plane, y);
            for (int color = 0; color < DMD_COLOR_CHANNELS; color++) {
                const uint16_t *other = dmd_canvas_row(canvas, color, y);
                for (int32_t x = 0; x < canvas->width; x++) {
                    row[x] = other[x] > row[x] ? other[x] : row[x];
                }
            }
        }
    }
}

bool dmd_dither_apply(const dmd_canvas *canvas, const dmd_tone *tone, dmd_dither method) {
    if (method == DMD_DITHER_NONE) {
        return true;
    }
    int32_t *errors = calloc((size_t)canvas->width + 2, 2 * sizeof *errors);
    if (!errors) {
        return false;
    }
    if (tone->one_color) {
        raise_to_brightest(canvas, DMD_RED, DMD_BLUE);
    }
    uint32_t top_level = (1U << tone->bits) - 1;
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        if (method == DMD_DITHER_ORDERED) {
            order_plane(canvas, plane, top_level);
        } else {
            diffuse_plane(canvas, plane, top_level, errors);
        }
    }
    free(errors);
    if (canvas->planes[DMD_ALPHA]) {
        /* A premultiplied colour may not be more than its alpha. */
        raise_to_brightest(canvas, DMD_ALPHA, DMD_ALPHA);
    }
    return true;
}
