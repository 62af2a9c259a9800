/* A slot is one place in a live field. It tells the player which patch to show there for each value
 * of a source (core/live.h). A branch slot shows nothing itself, and leads to a block of others. */
#ifndef DMD_LIVE_SLOTS_H
#define DMD_LIVE_SLOTS_H

#include "live/live.h"
#include "live/patches.h"

/* A slot, before it is known which tile it is for. */
typedef struct {
    dmd_slot slot;
    const dmd_patch_set *set; /* of a branch: where each tile has the block that it leads to */
} dmd_pending_slot;

typedef DMD_ARRAY(dmd_pending_slot) dmd_pending_slots;

typedef struct {
    dmd_pending_slots slots;
    uint32_t max_patches; /* at once, while digits move */
    dmd_field_cost cost;
    dmd_box ink;
} dmd_field_slots;

/* `arrangement` is as dmd_arrange wants it, and `out` is zeroed. The slots live in the painter's
 * arena, and errors go to its diagnostics. */
void dmd_slots_make(dmd_patch_painter *painter, const dmd_reading *reading, dmd_field_style style,
                    dmd_arrangement *arrangement, dmd_field_slots *out);

/* figures.c: the same for a reading that has figures. */
void dmd_slots_draw(dmd_patch_painter *painter, const dmd_reading *reading, dmd_field_style style,
                    dmd_place place, dmd_field_slots *out);

/* Stores the slots that a branch leads to. A tile on which they have no ink gets no such branch.
 * NULL when memory runs out. */
const dmd_patch_set *dmd_branch_store(const dmd_patch_painter *painter, dmd_pending_slots slots);

/* Appends the block of those that have ink on a tile, and returns its offset. */
uint32_t dmd_slots_store(dmd_pending_slots slots, size_t tile, dmd_buffer *section);

#endif
