/* The MBI5153, from its datasheet: it takes a word for each LED, and makes the grey itself. */
#include "panel/drivers.h"

#include "base/numbers.h"
#include "panel/kernels.h"

#include <string.h>

enum {
    CHANNELS = 16,
    CFG1_SCAN_SHIFT = 8, /* scan lines minus 1 */
    CFG1_SCAN_MASK = 0x1F,
    CFG1_13_BIT_MODE = 1 << 7,
    CFG1_GCLK_MULTIPLIER = 1 << 6,
    CFG2_DOUBLE_REFRESH = 1 << 10,
    LINE_PULSES = 512, /* halved by the multiplier, and again by double refresh */
};

_Static_assert(CHANNELS % DMD_WORD_BLOCK == 0, "whole chips must be whole blocks");

/* A command is the number of clocks for which LE is high. */
static const uint8_t write_commands[DMD_REGISTERS] = {4, 8};

/* The bits that set a scan line's timing or the word's format, which all chips must share. */
static const uint16_t shared_bits[DMD_REGISTERS] = {
    CFG1_SCAN_MASK << CFG1_SCAN_SHIFT | CFG1_13_BIT_MODE | CFG1_GCLK_MULTIPLIER,
    CFG2_DOUBLE_REFRESH,
};

/* Ghost elimination, the GCLK multiplier and a low gain; then the application note's cfg2 without
 * double refresh. */
static const uint16_t usual_registers[DMD_REGISTERS][DMD_COLOR_CHANNELS] = {
    {0xC04F, 0xC04F, 0xC04F},
    {0x4201, 0x6200, 0x6200},
};

/* The channel of each lane's LEDs; red for a lane that has none. */
static void find_lane_channels(const dmd_profile *profile, uint8_t channels[DMD_MAX_LANES]) {
    size_t count = (size_t)profile->grid_width * (size_t)profile->grid_height;
    memset(channels, DMD_RED, DMD_MAX_LANES);
    for (size_t i = 0; i < count * profile->color_count; i++) {
        if (profile->cells[i].lane != DMD_NO_LANE) {
            channels[profile->cells[i].lane] = profile->colors[i % profile->color_count];
        }
    }
}

/* One write of a register: an entry for each value that some lane takes. */
static void add_register_write(dmd_profile *profile, size_t index, const uint8_t *lane_channels) {
    dmd_drive *drive = &profile->drive;
    size_t first = drive->setup_count;
    for (uint32_t lane = 0; lane < drive->lanes; lane++) {
        uint16_t word = profile->registers[index][lane_channels[lane]];
        size_t at = first;
        while (at < drive->setup_count && drive->setup[at].word != word) {
            at++;
        }
        if (at == drive->setup_count) {
            drive->setup[drive->setup_count++] =
                (dmd_setup_word){.word = word, .latch_clocks = write_commands[index], .joined = 1};
        }
        drive->setup[at].lane_mask |= (uint16_t)(1U << lane);
    }
    drive->setup[drive->setup_count - 1].joined = 0;
}

static uint16_t with_scan_lines(uint16_t cfg1, uint32_t lines) {
    uint32_t others = cfg1 & ~((uint32_t)CFG1_SCAN_MASK << CFG1_SCAN_SHIFT);
    return (uint16_t)(others | (lines - 1) << CFG1_SCAN_SHIFT);
}

static bool check_registers(const dmd_profile *profile, dmd_diag *diag) {
    for (size_t i = 0; i < DMD_REGISTERS; i++) {
        const uint16_t *values = profile->registers[i];
        unsigned differing = (unsigned)(values[DMD_RED] ^ values[DMD_GREEN]) |
                             (unsigned)(values[DMD_RED] ^ values[DMD_BLUE]);
        if ((differing & shared_bits[i]) != 0) {
            return dmd_error(diag, profile->registers_place,
                             "bits 0x%04X of cfg%zu set the timing, so all colours must share them",
                             differing & shared_bits[i], i + 1);
        }
    }
    uint16_t cfg1 = profile->registers[0][DMD_RED];
    unsigned scan_lines = (cfg1 >> CFG1_SCAN_SHIFT & CFG1_SCAN_MASK) + 1U;
    if (scan_lines != profile->drive.addresses) {
        dmd_error(diag, profile->registers_place, "cfg1 sets %u scan lines, but the map has %u",
                  scan_lines, profile->drive.addresses);
        dmd_hint(diag, "bits 12 to 8 of cfg1 hold the scan lines minus 1: try cfg1: 0x%04X",
                 with_scan_lines(cfg1, profile->drive.addresses));
        return false;
    }
    return true;
}

/* One sweep of the scan lines. */
static uint16_t sweep_hz(const dmd_drive *drive) {
    double line_s = (drive->gclk_pulses - 1.0) / drive->gclk_khz / 1e3 +
                    (drive->gclk_high_ns + drive->dead_time_ns) / 1e9;
    double hz = 1 / (line_s * drive->addresses);
    return (uint16_t)(hz < UINT16_MAX ? dmd_max((int32_t)hz, 1) : UINT16_MAX);
}

static bool complete(dmd_profile *profile, dmd_diag *diag) {
    for (size_t i = 0; i < DMD_REGISTERS; i++) {
        for (size_t c = 0; !profile->register_given[i] && c < DMD_COLOR_CHANNELS; c++) {
            uint16_t usual = usual_registers[i][c];
            profile->registers[i][c] =
                i == 0 ? with_scan_lines(usual, profile->drive.addresses) : usual;
        }
    }
    if (!dmd_check_whole_chips(profile, diag) || !check_registers(profile, diag)) {
        return false;
    }
    uint8_t lane_channels[DMD_MAX_LANES];
    find_lane_channels(profile, lane_channels);
    profile->drive.setup_count = 0;
    for (size_t i = 0; i < DMD_REGISTERS; i++) {
        add_register_write(profile, i, lane_channels);
    }
    int halvings = ((profile->registers[0][DMD_RED] & CFG1_GCLK_MULTIPLIER) != 0) +
                   ((profile->registers[1][DMD_RED] & CFG2_DOUBLE_REFRESH) != 0);
    /* The one pulse more is the dead time. */
    profile->drive.gclk_pulses = (uint16_t)((LINE_PULSES >> halvings) + 1);
    profile->drive.refresh_hz = sweep_hz(&profile->drive);
    return true;
}

const dmd_family dmd_mbi5153_family = {
    .title = "MBI5153",
    .keys = (const char *const[]){"registers", "gclk", "gclk_high", NULL},
    .scan = DMD_SCAN_BY_GCLK,
    .makes_grey = true,
    .chip_stages = CHANNELS,
    .clocks_per_stage = DMD_WORD_BITS,
    .max_bits = 14,
    .one_bit_less = CFG1_13_BIT_MODE,
    .complete = complete,
};
