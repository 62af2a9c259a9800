/* Reducing a picture to a display with few levels, so that its shapes show whatever its colours.
 * All frames are first watched as they are. If they lose nothing, they are kept; else one decision
 * serves to redraw them all. */
#ifndef DMD_MEDIA_REDUCE_H
#define DMD_MEDIA_REDUCE_H

#include "media/inks.h"

typedef struct {
    bool given;    /* else it is `auto` */
    int32_t level; /* the least stored value that lights an LED, 0 to 255 */
} dmd_threshold;

typedef struct dmd_reducer dmd_reducer;

/* For frames of the plan's source size. NULL when memory runs out. */
dmd_reducer *dmd_reducer_new(dmd_arena *arena, const dmd_tone *tone, const dmd_fit_plan *plan,
                             dmd_behind behind);

/* `fitted` is what dmd_fit_apply made of `frame`. These three give false when memory runs out. */
bool dmd_reducer_watch(dmd_reducer *reducer, const dmd_canvas *frame, const dmd_canvas *fitted);

/* Sets `*redraw` if the frames that were watched should go through dmd_reducer_redraw. */
bool dmd_reducer_decide(dmd_reducer *reducer, bool *redraw);

/* Makes `fitted`, in place of dmd_fit_apply. */
bool dmd_reducer_redraw(dmd_reducer *reducer, const dmd_fit_plan *plan, const dmd_canvas *frame,
                        const dmd_canvas *fitted);

/* Turns each LED of `fitted` fully on or off, at a level that the script gave. */
void dmd_threshold_apply(const dmd_canvas *fitted, const dmd_tone *tone, dmd_light behind,
                         int32_t level);

#endif
