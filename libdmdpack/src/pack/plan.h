/* A plan: all that is settled about a sign before its frames are built. */
#ifndef DMD_PACK_PLAN_H
#define DMD_PACK_PLAN_H

#include "live/live.h"

typedef struct {
    dmd_context *context;
    const dmd_sign *sign;
    const dmd_wall *wall;
    dmd_scene *scene;
    const dmd_packer **packers; /* for each tile */
    size_t jobs;                /* threads to use; at least 1 */

    dmd_live live;
    uint8_t *page_dims; /* for each of the scene's pages: what its records' `dim` is */
    uint32_t *field_ma; /* for each live field: a guess at its LEDs' current */
} dmd_plan;

/* Lays the sign out and settles its power. It reports every error in the script that it can, and
 * fails if the context has any. `jobs` may be 0 for one thread on each core. */
bool dmd_plan_make(dmd_context *context, const dmd_sign *sign, size_t jobs, dmd_plan *out);

/* What one thread needs to draw and pack the plan's frames. */
typedef struct {
    dmd_canvas canvas;
    uint16_t *draw_scratch;
    void *pack_scratch;
} dmd_easel;

bool dmd_easel_new(const dmd_plan *plan, dmd_easel *out);

/* The error for a frame that dmd_scene_draw could not draw. Returns false. */
bool dmd_plan_draw_failed(const dmd_plan *plan);

#endif
