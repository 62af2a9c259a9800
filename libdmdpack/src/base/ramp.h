/* A ramp is a gradient that has been laid over a box: the light at each step along its direction.
 */
#ifndef DMD_BASE_RAMP_H
#define DMD_BASE_RAMP_H

#include "base/canvas.h"

typedef struct {
    const dmd_light *lights;
    int32_t period;         /* how many there are, after which they repeat; 0 for no ramp */
    int32_t step_x, step_y; /* the direction: each is -1, 0 or 1 */
    int32_t start;          /* of the first light, along the direction */
    double pixels_per_tick; /* that it moves along the direction */
} dmd_ramp;

/* How far a ramp has moved at `tick`, of the `ticks` for which it shows. Its speed is rounded so
 * that it ends where it began, unless it would not get half way round. */
int32_t dmd_ramp_shift(const dmd_ramp *ramp, uint32_t tick, uint32_t ticks);

static inline dmd_light dmd_ramp_light(const dmd_ramp *ramp, int32_t shift, int32_t x, int32_t y) {
    int32_t index = (ramp->step_x * x + ramp->step_y * y - ramp->start - shift) % ramp->period;
    return ramp->lights[index < 0 ? index + ramp->period : index];
}

/* As dmd_canvas_fill. */
void dmd_ramp_fill(const dmd_ramp *ramp, int32_t shift, const dmd_canvas *canvas);

#endif
