/* Builds every frame of a plan on all its threads, and writes them in order. */
#ifndef DMD_BUILD_FRAMES_H
#define DMD_BUILD_FRAMES_H

#include "build/plan.h"
#include "pack/writer.h"

/* Told how many of the sign's ticks are done, from any thread but from one at a time. False stops
 * the build. */
typedef struct {
    bool (*report)(void *state, uint32_t done_ticks, uint32_t ticks);
    void *state;
} dmd_progress;

/* False, with an error, if the caller stops the build. */
bool dmd_progress_tell(dmd_progress progress, dmd_diag *diag, uint32_t done, uint32_t total);

/* `writers` has one for each tile. `progress.report` may be NULL. */
bool dmd_frames_write(const dmd_plan *plan, dmd_writer *const *writers, dmd_progress progress);

/* Samples the sign, so that one that is plainly too large for a pack is refused at once and not
 * after 4 GiB have been written. */
bool dmd_frames_may_fit(const dmd_plan *plan);

#endif
