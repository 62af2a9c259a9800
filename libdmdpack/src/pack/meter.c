/* A window of one second that slides over the records. */
#include "pack/meter.h"

/* A board reads one frame ahead, so a shorter run hardly shows. */
#define BURST_RECORDS 4U

static void raise_peak(uint32_t *peak, uint64_t value) {
    if (value > *peak) {
        *peak = value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
    }
}

/* The recent records are read once in this many ticks. */
static void raise_rates(dmd_meter *meter, uint32_t ticks) {
    dmd_figures *figures = &meter->figures;
    raise_peak(&figures->peak_bytes_per_s, meter->recent_bytes * meter->fps / ticks);
    raise_peak(&figures->peak_frames_per_s, meter->count * meter->fps / ticks);
    raise_peak(&figures->peak_patches_per_s, meter->recent_patches * meter->fps / ticks);
    raise_peak(&figures->peak_patch_bytes_per_s, meter->recent_patch_bytes * meter->fps / ticks);
}

void dmd_meter_add(dmd_meter *meter, const dmd_record *record) {
    while (meter->count > 0 &&
           record->start_tick - meter->recent[meter->oldest].tick >= meter->fps) {
        meter->recent_bytes -= meter->recent[meter->oldest].bytes;
        meter->recent_patches -= meter->recent[meter->oldest].patches;
        meter->recent_patch_bytes -= meter->recent[meter->oldest].patch_bytes;
        meter->oldest = (meter->oldest + 1) % DMD_MAX_FPS;
        meter->count--;
    }
    uint32_t newest = (meter->oldest + meter->count++) % DMD_MAX_FPS;
    meter->recent[newest].tick = record->start_tick;
    meter->recent[newest].bytes = DMD_RECORD_BYTES + record->stored_bytes;
    meter->recent_bytes += meter->recent[newest].bytes;
    meter->recent_patches += meter->recent[newest].patches = record->patches;
    meter->recent_patch_bytes += meter->recent[newest].patch_bytes = record->patch_bytes;
    raise_rates(meter, meter->fps);
    if (meter->count > BURST_RECORDS) {
        uint32_t first = (newest + DMD_MAX_FPS - BURST_RECORDS) % DMD_MAX_FPS;
        uint32_t ticks = record->start_tick - meter->recent[first].tick;
        raise_peak(&meter->figures.burst_frames_per_s, BURST_RECORDS * meter->fps / ticks);
    }

    raise_peak(&meter->figures.peak_ma, record->current_ma);
    meter->ticks += record->hold_ticks;
    meter->milliamp_ticks += (uint64_t)record->current_ma * record->hold_ticks;
    meter->figures.mean_ma = (uint32_t)(meter->milliamp_ticks / meter->ticks);
}

void dmd_meter_end_program(dmd_meter *meter, uint32_t ticks) {
    /* An animation shorter than a second is read several times in one. */
    if (ticks < meter->fps && meter->count > 1) {
        raise_rates(meter, ticks);
    }
    meter->count = 0;
    meter->recent_bytes = 0;
    meter->recent_patches = 0;
    meter->recent_patch_bytes = 0;
}
