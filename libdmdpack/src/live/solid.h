/* Makes a field solid, as DMD_RECORD_SOLID_FIELDS has it: whatever it says, it writes each of the
 * same pixels exactly once. */
#ifndef DMD_LIVE_SOLID_H
#define DMD_LIVE_SOLID_H

#include "live/patches.h"

/* A mark with its patches. */
typedef struct {
    dmd_mark mark;
    const dmd_patch_set *set;
} dmd_pressed_mark;

/* `marks`, of dmd_pressed_mark, come from an opaque surface, and have ink only inside `ink`. This
 * adds a mark for each case that wipes what the others may have left. False if the field cannot be
 * solid: it has several sources, or marks that share a pixel. */
bool dmd_solid_complete(dmd_press *press, dmd_arena *arena, const dmd_surface *surface, dmd_box ink,
                        dmd_buffer *marks);

#endif
