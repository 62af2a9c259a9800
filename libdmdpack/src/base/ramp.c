/* Moves a ramp in whole pixels, and fills a canvas with it. */
#include "base/ramp.h"

#include <math.h>
#include <string.h>

int32_t dmd_ramp_shift(const dmd_ramp *ramp, uint32_t tick, uint32_t ticks) {
    if (ramp->pixels_per_tick == 0 || ticks == 0) {
        return 0;
    }
    double speed = fabs(ramp->pixels_per_tick);
    /* A day at the highest speed is 2^31 pixels, and has under 2^25 ticks. */
    uint64_t rounds = (uint64_t)(speed * ticks / ramp->period + 0.5);
    uint64_t pixels =
        rounds > 0 ? rounds * (uint64_t)ramp->period * tick / ticks : (uint64_t)(speed * tick);
    int32_t shift = (int32_t)(pixels % (uint64_t)ramp->period);
    return ramp->pixels_per_tick < 0 ? -shift : shift;
}

void dmd_ramp_fill(const dmd_ramp *ramp, int32_t shift, const dmd_canvas *canvas) {
    dmd_canvas_fill(canvas, (dmd_light){{0}});
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
            uint16_t *row = dmd_canvas_row(canvas, plane, y);
            if (y > 0 && ramp->step_y == 0) {
                memcpy(row, dmd_canvas_row(canvas, plane, 0), (size_t)canvas->width * sizeof *row);
                continue;
            }
            for (int32_t x = 0; x < canvas->width; x++) {
                row[x] = dmd_ramp_light(ramp, shift, x, y).channels[plane];
            }
        }
    }
}
