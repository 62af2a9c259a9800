/* Whether the Uno can play a pack. Which drives it takes comes from the firmware's own header; the
 * costs of playing are figures that tests/emulation/uno confirms. */
#include "pack/board.h"

#include "boards/uno/capacity.h"

#include <stdio.h>

enum {
    /* Processor cycles, with a margin over what the emulator shows. */
    STORED_BYTE_CYCLES = 150, /* to clock it in from the card and check it */
    FRAME_BYTE_CYCLES = 40,   /* to expand or copy it */
    FRAME_CYCLES = 40000,     /* the record's header, a seek and a turn of the player's loop */
    MAX7219_BYTE_CYCLES = 20, /* to send it, beside the SPI's own */
};

static bool is_single_buffered(const dmd_drive *drive) {
    return drive->frame_bytes > DMD_UNO_FRAME_MEMORY_BYTES / 2;
}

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

/* In the busiest second of play. */
static uint64_t player_cycles(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    uint64_t byte_cycles = FRAME_BYTE_CYCLES;
    if (drive->driver == DMD_DRIVER_MAX7219) {
        byte_cycles += (8U << dmd_uno_spi_shift(drive)) + MAX7219_BYTE_CYCLES;
    }
    return (uint64_t)demand->peak_bytes_per_s * STORED_BYTE_CYCLES +
           demand->peak_frames_per_s * (FRAME_CYCLES + byte_cycles * drive->frame_bytes);
}

static uint64_t spare_cycles(const dmd_drive *drive) {
    if (drive->driver == DMD_DRIVER_MAX7219) {
        return DMD_UNO_CPU_HZ;
    }
    uint32_t rows_per_s = refresh_hz(drive) * drive->addresses * drive->planes;
    return DMD_UNO_CPU_HZ - rows_per_s * dmd_uno_row_cycles(drive);
}

static void note_losses(const dmd_drive *drive, char *remark) {
    if (drive->driver == DMD_DRIVER_MAX7219) {
        return;
    }
    int length = 0;
    if (is_single_buffered(drive)) {
        length = snprintf(remark, DMD_VERDICT_BYTES, "with a single buffer, so motion can tear");
    }
    if (refresh_hz(drive) < drive->refresh_hz) {
        snprintf(remark + length, DMD_VERDICT_BYTES - (size_t)length, "%sat %u Hz in place of %u",
                 length > 0 ? ", and " : "", (unsigned)refresh_hz(drive),
                 (unsigned)drive->refresh_hz);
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
    } else if (player_cycles(demand) > spare_cycles(demand->drive)) {
        uint64_t fps =
            demand->peak_frames_per_s * spare_cycles(demand->drive) / player_cycles(demand);
        snprintf(verdict.remark, DMD_VERDICT_BYTES,
                 "it can read about %u of these frames a second, and the sign needs %u",
                 (unsigned)fps, (unsigned)demand->peak_frames_per_s);
    } else {
        verdict.plays = true;
        note_losses(demand->drive, verdict.remark);
    }
    return verdict;
}
