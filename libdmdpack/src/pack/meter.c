/* A window of one second that slides over the records. */
#include "pack/meter.h"

/* A board reads one frame ahead, so a shorter run hardly shows. */
#define BURST_RECORDS 4U

void dmd_raise_peak(uint32_t *peak, uint64_t value) {
    if (value > *peak) {
        *peak = value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
    }
}

/* The recent records are read once in this many ticks. */
static void raise_rates(dmd_meter *meter, uint32_t ticks) {
    dmd_figures *figures = &meter->figures;
    dmd_raise_peak(&figures->peak_bytes_per_s, meter->sums.bytes * meter->fps / ticks);
    dmd_raise_peak(&figures->peak_frames_per_s, meter->count * meter->fps / ticks);
    dmd_raise_peak(&figures->peak_patches_per_s, meter->sums.patches * meter->fps / ticks);
    dmd_raise_peak(&figures->peak_patch_bytes_per_s, meter->sums.patch_bytes * meter->fps / ticks);
}

static void count_reading(dmd_meter *meter, const dmd_record *record, uint32_t tick) {
    while (meter->count > 0 && tick - meter->recent[meter->oldest].tick >= meter->fps) {
        const struct dmd_meter_entry *oldest = &meter->recent[meter->oldest];
        meter->sums.bytes -= oldest->bytes;
        meter->sums.patches -= oldest->patches;
        meter->sums.patch_bytes -= oldest->patch_bytes;
        meter->oldest = (meter->oldest + 1) % DMD_MAX_FPS;
        meter->count--;
    }
    uint32_t newest = (meter->oldest + meter->count++) % DMD_MAX_FPS;
    meter->recent[newest] = (struct dmd_meter_entry){tick, DMD_RECORD_BYTES + record->stored_bytes,
                                                     record->patches, record->patch_bytes};
    meter->sums.bytes += meter->recent[newest].bytes;
    meter->sums.patches += record->patches;
    meter->sums.patch_bytes += record->patch_bytes;
    raise_rates(meter, meter->fps);
    if (meter->count > BURST_RECORDS) {
        uint32_t first = (newest + DMD_MAX_FPS - BURST_RECORDS) % DMD_MAX_FPS;
        uint32_t ticks = tick - meter->recent[first].tick;
        dmd_raise_peak(&meter->figures.burst_frames_per_s, BURST_RECORDS * meter->fps / ticks);
    }
}

void dmd_meter_add(dmd_meter *meter, const dmd_record *record) {
    uint32_t readings = record->redrawn ? record->hold_ticks : 1;
    for (uint32_t i = 0; i < readings && i < meter->fps; i++) {
        count_reading(meter, record, record->start_tick + i);
    }
    dmd_raise_peak(&meter->figures.peak_ma, record->current_ma);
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
    meter->sums = (struct dmd_meter_sums){0};
}
