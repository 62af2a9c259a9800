/* Measures what playing a pack takes, record by record: the card's peak rate, and current. */
#ifndef DMD_PACK_METER_H
#define DMD_PACK_METER_H

#include "base/limits.h"
#include "core/format.h"

#include <stdbool.h>
#include <stddef.h>

/* One frame as it is stored. */
typedef struct {
    uint32_t start_tick, hold_ticks;
    uint32_t program;
    uint8_t encoding, flags, dim;
    uint16_t first_field, field_mask;
    uint32_t stored_bytes, crc;
    const uint8_t *stored;
    uint32_t current_ma;
    uint32_t patches, patch_bytes; /* of its live fields */
    bool redrawn;                  /* for each tick of its hold, under a message that may scroll */
    bool in_menu;                  /* it does not count in the figures */
} dmd_record;

/* The `info` section, which has these same bytes. */
typedef struct {
    uint32_t peak_bytes_per_s;  /* read from the card, with the records' headers */
    uint32_t peak_frames_per_s; /* new frames; a held one costs nothing */
    uint32_t peak_ma, mean_ma;
    uint32_t peak_patches_per_s, peak_patch_bytes_per_s; /* read again for each new frame */
    uint32_t max_patches;                                /* over one frame */
    uint32_t value_count;
    uint32_t highest_input;      /* that a program waits for; 0 for none */
    uint32_t burst_frames_per_s; /* the rate within an effect, however short */
} dmd_figures;

_Static_assert(sizeof(dmd_figures) == 40, "layout");

/* Start from {0} with `fps` set. */
typedef struct {
    uint32_t fps;
    dmd_figures figures;

    /* The records that started in the last second, as a ring. */
    struct dmd_meter_entry {
        uint32_t tick, bytes, patches, patch_bytes;
    } recent[DMD_MAX_FPS];
    uint32_t oldest, count;
    struct dmd_meter_sums {
        uint64_t bytes, patches, patch_bytes;
    } sums;

    uint64_t ticks, milliamp_ticks;
} dmd_meter;

void dmd_raise_peak(uint32_t *peak, uint64_t value);

/* A stored record, with its whole hold. */
void dmd_meter_add(dmd_meter *meter, const dmd_record *record);

void dmd_meter_end_program(dmd_meter *meter, uint32_t ticks);

#endif
