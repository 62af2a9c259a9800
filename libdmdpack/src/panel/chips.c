/* The rules of shift registers, the MBI5153 and the MAX7219, from their datasheets. */
#include "panel/chips.h"

#include "base/numbers.h"

#include <string.h>

/* The connectors have the address lines A to E. */
#define ADDRESS_LINES 5U

enum {
    CFG1_SCAN_SHIFT = 8, /* scan lines minus 1 */
    CFG1_SCAN_MASK = 0x1F,
    CFG1_13_BIT_MODE = 1 << 7,
    CFG1_GCLK_MULTIPLIER = 1 << 6,
    CFG2_DOUBLE_REFRESH = 1 << 10,
    MBI5153_LINE_PULSES = 512, /* halved by the multiplier, and again by double refresh */
};

enum {
    MAX7219_NO_DECODE = 0x0900,
    MAX7219_SCAN_LIMIT = 0x0B00, /* plus the last digit that is scanned */
    MAX7219_RUN = 0x0C01,
    MAX7219_NO_TEST = 0x0F00,
};

/* A command is the number of clocks for which LE is high. */
static const uint8_t mbi5153_write_commands[DMD_MBI5153_REGISTERS] = {4, 8};

/* The bits that set a scan line's timing or the word's format, which all chips must share. */
static const uint16_t mbi5153_shared_bits[DMD_MBI5153_REGISTERS] = {
    CFG1_SCAN_MASK << CFG1_SCAN_SHIFT | CFG1_13_BIT_MODE | CFG1_GCLK_MULTIPLIER,
    CFG2_DOUBLE_REFRESH,
};

static bool complete_shift_register(dmd_profile *profile, dmd_diag *diag) {
    const dmd_drive *drive = &profile->drive;
    if (drive->address_scheme == DMD_ADDRESS_DIRECT && drive->addresses > ADDRESS_LINES) {
        return dmd_error(diag, profile->address.place,
                         "direct addressing has one of the lines A to E for each address, but "
                         "the map has %u addresses",
                         drive->addresses);
    }
    if (drive->setup_count > 0 && drive->setup[drive->setup_count - 1].joined) {
        return dmd_error(diag, profile->place,
                         "the last set-up word has no next one to be joined to");
    }
    for (size_t i = 0; i < drive->setup_count; i++) {
        if (drive->setup[i].latch_clocks > profile->slots) {
            return dmd_error(diag, profile->place,
                             "a set-up word holds the latch for %u clocks, but a row has only %u",
                             drive->setup[i].latch_clocks, profile->slots);
        }
    }
    return true;
}

static bool check_whole_chips(const dmd_profile *profile, uint32_t chip_slots, dmd_diag *diag) {
    const char *chip = dmd_chip_of(profile)->name;
    if (profile->slots % chip_slots != 0) {
        return dmd_error(diag, profile->slot.place,
                         "'clock' counts to %u, but each %s takes %u, so it must be a multiple",
                         profile->slots, chip, chip_slots);
    }
    if ((profile->drive.flags & DMD_DRIVE_LIT_HIGH) == 0) {
        return dmd_error(diag, profile->place, "'lit' must be 1 for the %s", chip);
    }
    return true;
}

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
            drive->setup[drive->setup_count++] = (dmd_setup_word){
                .word = word, .latch_clocks = mbi5153_write_commands[index], .joined = 1};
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
    for (size_t i = 0; i < DMD_MBI5153_REGISTERS; i++) {
        const uint16_t *values = profile->registers[i];
        unsigned differing = (unsigned)(values[DMD_RED] ^ values[DMD_GREEN]) |
                             (unsigned)(values[DMD_RED] ^ values[DMD_BLUE]);
        if ((differing & mbi5153_shared_bits[i]) != 0) {
            return dmd_error(diag, profile->registers_place,
                             "bits 0x%04X of cfg%zu set the timing, so all colours must share them",
                             differing & mbi5153_shared_bits[i], i + 1);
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

static bool complete_mbi5153(dmd_profile *profile, dmd_diag *diag) {
    uint16_t *cfg1 = profile->registers[0];
    for (size_t i = 0; profile->fit_scan_lines && i < DMD_COLOR_CHANNELS; i++) {
        cfg1[i] = with_scan_lines(cfg1[i], profile->drive.addresses);
    }
    if (!check_whole_chips(profile, DMD_CHIP_CHANNELS, diag) || !check_registers(profile, diag)) {
        return false;
    }
    uint8_t lane_channels[DMD_MAX_LANES];
    find_lane_channels(profile, lane_channels);
    profile->drive.setup_count = 0;
    for (size_t i = 0; i < DMD_MBI5153_REGISTERS; i++) {
        add_register_write(profile, i, lane_channels);
    }
    int halvings = ((profile->registers[0][DMD_RED] & CFG1_GCLK_MULTIPLIER) != 0) +
                   ((profile->registers[1][DMD_RED] & CFG2_DOUBLE_REFRESH) != 0);
    /* The one pulse more is the dead time. */
    profile->drive.gclk_pulses = (uint16_t)((MBI5153_LINE_PULSES >> halvings) + 1);
    return true;
}

static bool complete_max7219(dmd_profile *profile, dmd_diag *diag) {
    dmd_drive *drive = &profile->drive;
    if (drive->lanes != 1) {
        return dmd_error(diag, profile->place, "a MAX7219 chain has one data line, not %u",
                         drive->lanes);
    }
    if (drive->addresses > DMD_MAX7219_SIDE) {
        return dmd_error(diag, profile->address.place,
                         "'addr' counts to %u, but a MAX7219 has %u digit registers",
                         drive->addresses, DMD_MAX7219_SIDE);
    }
    const uint16_t words[] = {MAX7219_NO_TEST, MAX7219_NO_DECODE,
                              (uint16_t)(MAX7219_SCAN_LIMIT + drive->addresses - 1), MAX7219_RUN};
    for (size_t i = 0; i < DMD_COUNT(words); i++) {
        drive->setup[i] = (dmd_setup_word){.word = words[i], .lane_mask = 1};
    }
    drive->setup_count = DMD_COUNT(words);
    return check_whole_chips(profile, DMD_MAX7219_SIDE, diag);
}

static const dmd_chip chips[] = {
    [DMD_DRIVER_SHIFT_REGISTER] = {"shift register", true, false, 1, complete_shift_register},
    [DMD_DRIVER_MBI5153] = {"MBI5153", false, true, DMD_WORD_BITS, complete_mbi5153},
    [DMD_DRIVER_MAX7219] = {"MAX7219", true, false, 2, complete_max7219},
};

const dmd_chip *dmd_chip_of(const dmd_profile *profile) {
    return &chips[profile->drive.driver];
}

uint32_t dmd_chip_most_bits(const dmd_profile *profile) {
    if (profile->drive.driver == DMD_DRIVER_MBI5153) {
        return DMD_MBI5153_BITS - ((profile->registers[0][DMD_RED] & CFG1_13_BIT_MODE) != 0);
    }
    return profile->drive.driver == DMD_DRIVER_MAX7219 ? 1 : DMD_MAX_PLANES;
}

bool dmd_chip_check_bits(const dmd_profile *profile, uint32_t bits, dmd_place place,
                         dmd_diag *diag) {
    uint32_t most = dmd_chip_most_bits(profile);
    if (bits >= 1 && bits <= most) {
        return true;
    }
    dmd_error(diag, place, "'bits' is %u, but this %s panel shows at most %u", bits,
              dmd_chip_of(profile)->name, most);
    dmd_hint(diag, "lower 'bits'; 'dither' makes up for levels that a panel lacks");
    return false;
}
