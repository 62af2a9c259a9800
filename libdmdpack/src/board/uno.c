/* Whether the Uno can play a pack. Which drives it takes comes from the firmware's own header; the
 * costs of playing are figures that tests/emulation/uno confirms. */
#include "board/limits.h"

#include "base/numbers.h"
#include "boards/uno/capacity.h"

/* Processor cycles, with a margin over what the emulator shows. */
enum {
    RAW_BYTE_CYCLES = 105,     /* to clock it in from the card and check it */
    CHECKED_BYTE_CYCLES = 145, /* the same, through the core's small window */
    PACKED_BYTE_CYCLES = 190,  /* and to expand it */
    PATCH_BYTE_CYCLES = 190,
    COPIED_BYTE_CYCLES = 8,
    SENT_BYTE_CYCLES = 36, /* to send it to chips that scan, beside the SPI's own */
    FRAME_CYCLES = 15000,  /* turns of the player's loop */
    SEEK_CYCLES = 22000,   /* with a card that takes 1 ms to start a read */
};

static bool is_scanned(const dmd_drive *drive) {
    return dmd_family_of(drive)->scan == DMD_SCAN_BY_BOARD;
}

static bool explain_unsupported(const dmd_drive *drive, dmd_verdict *verdict) {
    if (dmd_family_of(drive)->makes_grey) {
        return dmd_verdict_say(verdict, "it cannot drive %s chips", dmd_family_of(drive)->title);
    }
    if (drive->lanes > 1) {
        return dmd_verdict_say(verdict, "it has one data line, and this panel needs more");
    }
    if (dmd_uno_has_pins_for(drive)) {
        return dmd_verdict_say(verdict, "it shows at most 4 bits of grey");
    }
    return dmd_verdict_say(
        verdict,
        "it takes only panels with up to 16 binary row addresses, no set-up words, a clock of "
        "250 kHz or more and a dead time of 10 us or less");
}

static bool fits(const dmd_board_profile *board, const dmd_drive *drive) {
    (void)board;
    return dmd_uno_check_drive(drive) == DMD_STATUS_OK;
}

static bool fits_twice(const dmd_board_profile *board, const dmd_drive *drive) {
    return fits(board, drive) && !dmd_uno_is_single_buffered(drive);
}

static bool explain_size(const dmd_board_profile *board, const dmd_demand *demand,
                         dmd_verdict *verdict) {
    uint32_t single = dmd_max_panels(board, demand, fits);
    uint32_t twice = dmd_max_panels(board, demand, fits_twice);
    dmd_verdict_too_big(verdict, demand->drive, DMD_UNO_FRAME_MEMORY_BYTES);
    dmd_verdict_largest_wall(verdict, single);
    if (twice > 0 && twice < single) {
        dmd_verdict_say(verdict, ", or %u with double buffering", twice);
    }
    return false;
}

static uint32_t refresh_hz(const dmd_drive *drive) {
    uint32_t max_hz =
        DMD_UNO_CPU_HZ / dmd_uno_units_per_refresh(drive) / dmd_uno_min_unit_cycles(drive);
    return max_hz < drive->refresh_hz ? max_hz : drive->refresh_hz;
}

/* For a mean frame of the busiest second. A single buffer has everything read twice: once to check
 * it, and once to show it. */
static uint64_t frame_cycles(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    uint64_t frames = demand->figures.peak_frames_per_s;
    uint64_t passes = dmd_uno_is_single_buffered(drive) ? 2 : 1;
    uint64_t bytes = demand->figures.peak_bytes_per_s / frames;
    uint64_t cycles = passes * bytes * PACKED_BYTE_CYCLES + drive->frame_bytes * COPIED_BYTE_CYCLES;
    if (bytes >= drive->frame_bytes + DMD_RECORD_BYTES) {
        cycles = bytes * (RAW_BYTE_CYCLES + (passes - 1) * CHECKED_BYTE_CYCLES);
    }
    if (demand->figures.peak_patches_per_s > 0) {
        /* One more seek comes back to the frames. */
        cycles += passes *
                  ((demand->figures.peak_patches_per_s + frames) * SEEK_CYCLES +
                   (uint64_t)demand->figures.peak_patch_bytes_per_s * PATCH_BYTE_CYCLES) /
                  frames;
    }
    if (!is_scanned(drive)) {
        cycles += drive->frame_bytes * ((8U << dmd_uno_spi_shift(drive)) + SENT_BYTE_CYCLES);
    }
    return cycles + FRAME_CYCLES;
}

static uint32_t max_fps(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    uint64_t cycles = frame_cycles(demand);
    if (!is_scanned(drive)) {
        return (uint32_t)(DMD_UNO_CPU_HZ / cycles);
    }
    uint32_t hz = refresh_hz(drive);
    uint32_t scan_cycles = drive->addresses * drive->planes * dmd_uno_row_cycles(drive);
    uint32_t spare_cycles = DMD_UNO_CPU_HZ / hz - scan_cycles;
    if (dmd_uno_is_single_buffered(drive)) {
        return (uint32_t)((uint64_t)hz * spare_cycles / cycles);
    }
    /* Buffers change places only between refreshes, so a frame takes a whole number of them. */
    return (uint32_t)(hz / DMD_DIVIDE_UP(cycles, spare_cycles));
}

static bool keeps_pace(const dmd_demand *demand) {
    return demand->figures.peak_frames_per_s == 0 ||
           max_fps(demand) >= demand->figures.peak_frames_per_s;
}

/* The peaks count fields at rest. A digit that rolls or fades takes two patches. */
static bool keeps_pace_while_digits_change(dmd_demand demand) {
    dmd_figures *figures = &demand.figures;
    /* Where the fields are on still pages, the animation elsewhere does not pay for them. */
    if (figures->peak_patches_per_s == 0 ||
        figures->peak_patches_per_s < figures->peak_frames_per_s) {
        return true;
    }
    uint32_t patch_bytes = figures->peak_patch_bytes_per_s / figures->peak_patches_per_s;
    figures->peak_patches_per_s = figures->max_patches * figures->peak_frames_per_s;
    figures->peak_patch_bytes_per_s = patch_bytes * figures->peak_patches_per_s;
    return keeps_pace(&demand);
}

static void note_losses(const dmd_board_profile *board, const dmd_demand *demand,
                        dmd_verdict *verdict) {
    const dmd_drive *drive = demand->drive;
    if (is_scanned(drive)) {
        if (dmd_uno_is_single_buffered(drive)) {
            dmd_verdict_add_loss(verdict, "with a single buffer, so motion can tear");
        }
        dmd_verdict_add_refresh(verdict, drive, refresh_hz(drive));
    }
    dmd_verdict_add_missing_pins(verdict, board, demand);
    if (!keeps_pace_while_digits_change(*demand)) {
        dmd_verdict_add_loss(verdict, "with frames dropped while digits roll or fade");
    }
}

static bool explain_features(const dmd_demand *demand, dmd_verdict *verdict) {
    dmd_buffer names = {0};
    dmd_features_describe(&names, dmd_features_beyond_small(demand->features));
    dmd_verdict_say(verdict, "its firmware has no room for %s", dmd_buffer_text(&names));
    dmd_buffer_free(&names);
    if (demand->features & dmd_features_of_section(DMD_SECTION_COMMANDS)) {
        dmd_verdict_say(verdict,
                        "; without 'commands', 'dmdpack send --stdin' takes the same lines");
    }
    return false;
}

static bool judge(const dmd_board_profile *board, const dmd_demand *demand, dmd_verdict *verdict) {
    const dmd_figures *figures = &demand->figures;
    if (dmd_uno_check_drive(demand->drive) == DMD_STATUS_UNSUPPORTED_PANEL) {
        return explain_unsupported(demand->drive, verdict);
    }
    if (!fits(board, demand->drive)) {
        return explain_size(board, demand, verdict);
    }
    if (demand->tile_count > 1) {
        return dmd_verdict_say(verdict, "it cannot keep in step with other boards");
    }
    if (dmd_features_beyond_small(demand->features) != 0) {
        return explain_features(demand, verdict);
    }
    if (figures->max_patches > DMD_SMALL_MAX_PATCHES) {
        return dmd_verdict_say(verdict,
                               "a page's live fields take %u patches, and it has RAM for %d",
                               figures->max_patches, DMD_SMALL_MAX_PATCHES);
    }
    if (figures->value_count > DMD_SMALL_MAX_VALUES) {
        return dmd_verdict_say(verdict, "the sign has %u values, and it has RAM for %d",
                               figures->value_count, DMD_SMALL_MAX_VALUES);
    }
    if (demand->timer_count > DMD_SMALL_MAX_TIMERS) {
        return dmd_verdict_say(verdict, "the sign has %u timers, and it has RAM for %d",
                               demand->timer_count, DMD_SMALL_MAX_TIMERS);
    }
    if (!keeps_pace(demand)) {
        return dmd_verdict_too_slow(verdict, demand, max_fps(demand));
    }
    note_losses(board, demand, verdict);
    return true;
}

static dmd_patch_needs patch_needs(const dmd_drive *drive) {
    return (dmd_patch_needs){fits(NULL, drive), fits(NULL, drive) && !fits_twice(NULL, drive)};
}

static const dmd_pin_bank pins[] = {{"D", 14}, {"A", 6}, {0}};

const dmd_board_limits dmd_uno_limits = {judge, patch_needs, pins};
