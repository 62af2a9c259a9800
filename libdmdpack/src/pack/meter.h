/* Measures what playing a pack takes, record by record: the card's peak rate, and current. */
#ifndef DMD_PACK_METER_H
#define DMD_PACK_METER_H

#include "base/limits.h"
#include "pack/writer.h"

/* Start from {0} with `fps` set. */
typedef struct {
    uint32_t fps;
    dmd_figures figures;

    /* The records that started in the last second, as a ring. */
    struct {
        uint32_t tick, bytes, patches, patch_bytes;
    } recent[DMD_MAX_FPS];
    uint32_t oldest, count;
    uint64_t recent_bytes, recent_patches, recent_patch_bytes;

    uint64_t ticks, milliamp_ticks;
} dmd_meter;

/* A stored record, with its whole hold. */
void dmd_meter_add(dmd_meter *meter, const dmd_record *record);

void dmd_meter_end_program(dmd_meter *meter, uint32_t ticks);

#endif
