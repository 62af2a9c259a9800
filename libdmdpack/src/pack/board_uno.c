/* Whether the Uno can play a pack. Which drives it takes comes from the firmware's own header; the
 * costs of playing are figures that tests/emulation/uno confirms. */
#include "pack/board.h"

#include "boards/uno/capacity.h"

#include <stdio.h>

/* Processor cycles, with a margin over what the emulator shows. */
enum {
    RAW_BYTE_CYCLES = 105,     /* to clock it in from the card and check it */
    CHECKED_BYTE_CYCLES = 145, /* the same, through the core's small window */
    PACKED_BYTE_CYCLES = 190,  /* and to expand it */
    PATCH_BYTE_CYCLES = 190,
    COPIED_BYTE_CYCLES = 8,
    MAX7219_BYTE_CYCLES = 36, /* to send it, beside the SPI's own */
    FRAME_CYCLES = 15000,     /* turns of the player's loop */
    SEEK_CYCLES = 22000,      /* with a card that takes 1 ms to start a read */
};

static const char *why_unsupported(const dmd_drive *drive) {
    if (drive->driver == DMD_DRIVER_MBI5153) {
        return "it cannot drive MBI5153 chips";
    }
    if (drive->lanes > 1) {
        return "it has one data line, and this panel needs more";
    }
    if (dmd_uno_has_pins_for(drive)) {
        return "it shows at most 4 bits of grey";
    }
    return "it takes only panels with up to 16 binary row addresses, no set-up words, a clock of "
           "250 kHz or more and a dead time of 10 us or less";
}

/* The most panels of this kind that fit the memory and can be scanned fast enough. */
static uint32_t most_panels(const dmd_demand *demand, uint32_t frame_bytes) {
    dmd_drive drive = *demand->drive;
    uint32_t panel_clocks = drive.clocks / demand->panels;
    for (uint32_t panels = 1; panels <= demand->panels; panels++) {
        drive.row_bytes = (panels * panel_clocks + 7) / 8;
        drive.frame_bytes = drive.row_bytes * drive.addresses * drive.planes;
        if (drive.frame_bytes > frame_bytes || dmd_uno_check_drive(&drive) != DMD_STATUS_OK) {
            return panels - 1;
        }
    }
    return demand->panels;
}

static void explain_size(const dmd_demand *demand, char *remark) {
    int length = snprintf(remark, DMD_VERDICT_BYTES, "it cannot scan so long a chain at %u Hz",
                          (unsigned)demand->drive->min_refresh_hz);
    if (demand->drive->frame_bytes > DMD_UNO_FRAME_MEMORY_BYTES) {
        length =
            snprintf(remark, DMD_VERDICT_BYTES, "a frame takes %u bytes, and it has RAM for %d",
                     (unsigned)demand->drive->frame_bytes, DMD_UNO_FRAME_MEMORY_BYTES);
    }
    unsigned single = most_panels(demand, DMD_UNO_FRAME_MEMORY_BYTES);
    unsigned twice = most_panels(demand, DMD_UNO_FRAME_MEMORY_BYTES / 2);
    size_t room = DMD_VERDICT_BYTES - (size_t)length;
    if (single == 0) {
        snprintf(remark + length, room, "; even one panel is too much");
    } else if (twice == 0 || twice == single) {
        snprintf(remark + length, room, "; the largest wall that fits is %u %s", single,
                 single == 1 ? "panel" : "panels");
    } else {
        snprintf(remark + length, room,
                 "; the largest wall that fits is %u panels, or %u with double buffering", single,
                 twice);
    }
}

static uint32_t refresh_hz(const dmd_drive *drive) {
    uint32_t most_hz =
        DMD_UNO_CPU_HZ / dmd_uno_units_per_refresh(drive) / dmd_uno_least_unit_cycles(drive);
    return most_hz < drive->refresh_hz ? most_hz : drive->refresh_hz;
}

/* For a mean frame of the busiest second. A single buffer has everything read twice: once to check
 * it, and once to show it. */
static uint64_t frame_cycles(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    uint64_t frames = demand->peak_frames_per_s;
    uint64_t passes = dmd_uno_is_single_buffered(drive) ? 2 : 1;
    uint64_t bytes = demand->peak_bytes_per_s / frames;
    uint64_t cycles = passes * bytes * PACKED_BYTE_CYCLES + drive->frame_bytes * COPIED_BYTE_CYCLES;
    if (bytes >= drive->frame_bytes + DMD_RECORD_BYTES) {
        cycles = bytes * (RAW_BYTE_CYCLES + (passes - 1) * CHECKED_BYTE_CYCLES);
    }
    if (demand->peak_patches_per_s > 0) {
        /* One more seek comes back to the frames. */
        cycles += passes *
                  ((demand->peak_patches_per_s + frames) * SEEK_CYCLES +
                   (uint64_t)demand->peak_patch_bytes_per_s * PATCH_BYTE_CYCLES) /
                  frames;
    }
    if (drive->driver == DMD_DRIVER_MAX7219) {
        cycles += drive->frame_bytes * ((8U << dmd_uno_spi_shift(drive)) + MAX7219_BYTE_CYCLES);
    }
    return cycles + FRAME_CYCLES;
}

static uint32_t most_fps(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    uint64_t cycles = frame_cycles(demand);
    if (drive->driver == DMD_DRIVER_MAX7219) {
        return (uint32_t)(DMD_UNO_CPU_HZ / cycles);
    }
    uint32_t hz = refresh_hz(drive);
    uint32_t scan_cycles = drive->addresses * drive->planes * dmd_uno_row_cycles(drive);
    uint32_t spare_cycles = DMD_UNO_CPU_HZ / hz - scan_cycles;
    if (dmd_uno_is_single_buffered(drive)) {
        return (uint32_t)((uint64_t)hz * spare_cycles / cycles);
    }
    /* Buffers change places only between refreshes, so a frame takes a whole number of them. */
    return (uint32_t)(hz / ((cycles + spare_cycles - 1) / spare_cycles));
}

static bool keeps_pace(const dmd_demand *demand) {
    return demand->peak_frames_per_s == 0 || most_fps(demand) >= demand->peak_frames_per_s;
}

/* The peaks count fields at rest. A digit that rolls or fades takes two patches. */
static bool keeps_pace_while_digits_change(const dmd_demand *demand) {
    dmd_demand busiest = *demand;
    if (demand->peak_patches_per_s > 0) {
        busiest.peak_patches_per_s = demand->most_patches * demand->peak_frames_per_s;
        busiest.peak_patch_bytes_per_s = demand->peak_patch_bytes_per_s /
                                         demand->peak_patches_per_s * busiest.peak_patches_per_s;
    }
    /* Where the fields are on still pages, the animation elsewhere does not pay for them. */
    return demand->peak_patches_per_s < demand->peak_frames_per_s || keeps_pace(&busiest);
}

static void note_losses(const dmd_demand *demand, dmd_verdict *verdict) {
    const dmd_drive *drive = demand->drive;
    bool scanned = drive->driver != DMD_DRIVER_MAX7219;
    if (scanned && dmd_uno_is_single_buffered(drive)) {
        dmd_verdict_add_loss(verdict, "with a single buffer, so motion can tear");
    }
    if (scanned && refresh_hz(drive) < drive->refresh_hz) {
        char loss[DMD_VERDICT_BYTES / 4];
        snprintf(loss, sizeof loss, "at %u Hz in place of %u", (unsigned)refresh_hz(drive),
                 (unsigned)drive->refresh_hz);
        dmd_verdict_add_loss(verdict, loss);
    }
    if (demand->highest_input > DMD_UNO_TRIGGERS) {
        char loss[DMD_VERDICT_BYTES / 4];
        snprintf(loss, sizeof loss, "without input %u, since it has %d",
                 (unsigned)demand->highest_input, DMD_UNO_TRIGGERS);
        dmd_verdict_add_loss(verdict, loss);
    }
    if (!keeps_pace_while_digits_change(demand)) {
        dmd_verdict_add_loss(verdict, "with frames dropped while digits roll or fade");
    }
}

dmd_verdict dmd_uno_verdict(const dmd_demand *demand) {
    dmd_verdict verdict = {0};
    dmd_status status = dmd_uno_check_drive(demand->drive);
    if (status == DMD_STATUS_UNSUPPORTED_PANEL) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES, "%s", why_unsupported(demand->drive));
    } else if (status != DMD_STATUS_OK) {
        explain_size(demand, verdict.remark);
    } else if (demand->tile_count > 1) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES, "it cannot keep in step with other boards");
    } else if (demand->most_patches > DMD_SMALL_MAX_PATCHES) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES,
                 "a page's live fields take %u patches, and it has RAM for %d",
                 (unsigned)demand->most_patches, DMD_SMALL_MAX_PATCHES);
    } else if (demand->value_count > DMD_SMALL_MAX_VALUES) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES, "the sign has %u values, and it has RAM for %d",
                 (unsigned)demand->value_count, DMD_SMALL_MAX_VALUES);
    } else if (!keeps_pace(demand)) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES,
                 "it can show about %u of these frames a second, and the sign needs %u",
                 (unsigned)most_fps(demand), (unsigned)demand->peak_frames_per_s);
    } else {
        verdict.plays = true;
        note_losses(demand, &verdict);
    }
    return verdict;
}
