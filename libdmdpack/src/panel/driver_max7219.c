/* The MAX7219, from its datasheet: each word is a register's number and then 8 LEDs. */
#include "panel/drivers.h"

#include "base/numbers.h"

enum {
    DIGITS = 8, /* registers, numbered from 1 */
    SEGMENTS = 8,
    TYPICAL_SCAN_HZ = 800,
    NO_DECODE = 0x0900,
    SCAN_LIMIT = 0x0B00, /* plus the last digit that is scanned */
    RUN = 0x0C01,
    NO_TEST = 0x0F00,
};

static bool complete(dmd_profile *profile, dmd_diag *diag) {
    dmd_drive *drive = &profile->drive;
    if (drive->lanes != 1) {
        return dmd_error(diag, profile->place, "a MAX7219 chain has one data line, not %u",
                         drive->lanes);
    }
    if (drive->addresses > DIGITS) {
        return dmd_error(diag, profile->address.place,
                         "'addr' counts to %u, but a MAX7219 has %u digit registers",
                         drive->addresses, DIGITS);
    }
    const uint16_t words[] = {NO_TEST, NO_DECODE, (uint16_t)(SCAN_LIMIT + drive->addresses - 1),
                              RUN};
    for (size_t i = 0; i < DMD_COUNT(words); i++) {
        drive->setup[i] = (dmd_setup_word){.word = words[i], .lane_mask = 1};
    }
    drive->setup_count = DMD_COUNT(words);
    drive->refresh_hz = TYPICAL_SCAN_HZ;
    return dmd_check_whole_chips(profile, diag);
}

static void add_digit_numbers(const dmd_drive *drive, uint32_t address, uint8_t *row) {
    for (size_t at = 0; at < drive->row_bytes; at += sizeof(uint16_t)) {
        row[at] = (uint8_t)(address + 1);
    }
}

const dmd_family dmd_max7219_family = {
    .title = "MAX7219",
    .keys = (const char *const[]){NULL},
    .scan = DMD_SCAN_BY_CHIPS,
    .chip_stages = SEGMENTS,
    .header_clocks = DMD_WORD_BITS - SEGMENTS,
    .clocks_per_stage = DMD_WORD_BITS / SEGMENTS,
    .max_bits = 1,
    .complete = complete,
    .add_headers = add_digit_numbers,
};
