/* A plan: all that is settled about a sign before its frames are built. */
#ifndef DMD_BUILD_PLAN_H
#define DMD_BUILD_PLAN_H

#include "live/live.h"
#include "pack/meter.h"

#define DMD_MAX_BATCH_FRAMES 64U

/* The frames that one thread works on at a time, and all the memory that it needs for them. */
typedef struct {
    dmd_frame_info infos[DMD_MAX_BATCH_FRAMES];
    size_t count;
    dmd_canvas canvas;
    uint16_t *draw_scratch;
    void *pack_scratch, *encode_scratch;
    dmd_record *records; /* for each frame, one for each tile */
    uint8_t *frames;     /* what those point into */
    bool failed;         /* a frame could not be drawn */
} dmd_batch;

typedef struct {
    dmd_context *context;
    const dmd_sign *sign;
    const dmd_wall *wall;
    const dmd_schedule *schedule;
    dmd_scene *scene;
    const dmd_packer **packers; /* for each tile */
    size_t jobs;                /* threads to use; at least 1 */
    dmd_batch *batches;         /* for each of them */
    size_t batch_frames;

    dmd_live live;
    uint8_t *page_dims; /* for each of the scene's pages: what its records' `dim` is */
    uint32_t *field_ma; /* for each live field: a guess at its LEDs' current */
} dmd_plan;

/* Lays the sign out and settles its power. It reports every error in the script that it can, and
 * fails if the context has any. `jobs` may be 0 for one thread on each core. */
bool dmd_plan_make(dmd_context *context, const dmd_sign *sign, size_t jobs, dmd_plan *out);

/* One pass over the plan's ticks. The state that a caller shares between threads starts with it. */
typedef struct {
    const dmd_plan *plan;
    uint32_t next_tick;
} dmd_pass;

/* Calls `work` for batches on all threads at once, and then `hand_in` for each in the order of
 * their ticks. Both get the pass and a dmd_batch. False after an error. */
bool dmd_pass_run(dmd_pass *pass, void (*work)(void *pass, void *batch),
                  bool (*hand_in)(void *pass, void *batch));

/* Draws on the batch's canvas; `alone` is as dmd_scene_draw has it. */
void dmd_batch_draw(const dmd_plan *plan, dmd_batch *batch, const dmd_frame_info *info, bool alone);

/* False after an error if the batch has failed. */
bool dmd_batch_check(const dmd_plan *plan, const dmd_batch *batch);

/* Keeps the current under `power_limit`: fills in `field_ma` and `page_dims`, and lowers the gains
 * of the scene's pages. */
bool dmd_power_plan(dmd_plan *plan);

/* What the whole wall draws at the script's brightness while it shows a frame's canvas. */
uint32_t dmd_power_ma(const dmd_plan *plan, const dmd_frame_info *info, const dmd_canvas *canvas);

#endif
