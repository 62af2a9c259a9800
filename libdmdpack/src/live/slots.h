/* The slots of one live field. */
#ifndef DMD_LIVE_SLOTS_H
#define DMD_LIVE_SLOTS_H

#include "live/live.h"
#include "live/patches.h"

/* A slot, before it is known which tile it is for. */
typedef struct {
    dmd_slot slot;
    const dmd_patch_set *set; /* of a branch: where each tile has the block that it leads to */
} dmd_open_slot;

typedef struct {
    const dmd_open_slot *slots;
    size_t slot_count;
    uint32_t most_patches;
    dmd_field_cost cost;
    dmd_box ink;
} dmd_field_slots;

/* `arrangement` is as dmd_arrange wants it, and `out` is zeroed. The slots live as long as the
 * press is open. Errors go to the press's diagnostics. */
void dmd_slots_make(dmd_press *press, const dmd_reading *reading, dmd_surface surface,
                    dmd_arrangement *arrangement, dmd_field_slots *out);

/* Appends the block of those that have ink on a tile, and returns its offset. `field` may be NULL.
 */
uint32_t dmd_slots_store(const dmd_field_slots *field, size_t tile, dmd_buffer *section);

#endif
