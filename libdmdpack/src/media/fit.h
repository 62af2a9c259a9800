/* Fitting a picture to a box: area-averaged going down, whole pixels going up. */
#ifndef DMD_MEDIA_FIT_H
#define DMD_MEDIA_FIT_H

#include "base/canvas.h"

typedef enum {
    DMD_FIT_CONTAIN,
    DMD_FIT_COVER,
    DMD_FIT_STRETCH,
    DMD_FIT_NONE,
} dmd_fit;

/* One axis of the box. */
typedef struct {
    int32_t size;
    int32_t halves; /* of the spare room that come before the picture: 0, 1 or 2 */
    bool endless;   /* the picture scrolls along it, so it may be any length */
} dmd_fit_axis;

typedef struct {
    dmd_fit mode;
    dmd_fit_axis x, y;
} dmd_fit_box;

/* How one axis is scaled, and what is kept of the result. */
typedef struct {
    int64_t source, scaled;
    int64_t skipped, kept;
    int32_t position; /* of the kept part in the box */
} dmd_fit_span;

typedef struct {
    dmd_fit_span x, y;
} dmd_fit_plan;

dmd_fit_plan dmd_fit_plan_for(const dmd_fit_box *fit, int32_t width, int32_t height);

/* `target` has the kept size; it gets alpha if it has a plane for it. False when memory runs out.
 */
bool dmd_fit_apply(const dmd_fit_plan *plan, const dmd_canvas *source, const dmd_canvas *target);

#endif
