/* Reads, checks and writes drive descriptions. */
#include "drive.h"

#include <string.h>

/* Keeps every product below in 32 bits: 2^22 clocks of 16 bits for 352 rows is under 2^32 bytes. */
#define MAX_CLOCKS (UINT32_C(1) << 22)

#define WIDE_FIELD_BITS 12

/* What docs/format.md asks of each driver's frames. Timing is for a board to judge. */
static const DMD_FLASH struct {
    uint16_t chip_clocks; /* a row is a whole number of these */
    uint8_t max_addresses;
    bool scanned; /* by the board, plane by plane, at a refresh rate that the user may choose */
} RULES[] = {
    [DMD_DRIVER_SHIFT_REGISTER] = {1, DMD_MAX_ADDRESSES, true},
    [DMD_DRIVER_MBI5153] = {16 * 16, 32, false}, /* 16 channels of 16 bits */
    [DMD_DRIVER_MAX7219] = {16, 8, false},       /* 8 digits */
#if !DMD_SMALL
    [DMD_DRIVER_SPWM] = {DMD_SPWM_CHANNELS, DMD_MAX_ADDRESSES, false},
#endif
};

/* dmd_drive has its members in the section's order and at its offsets, so on a little-endian
 * machine the two are the same bytes. */
#define AT(member, offset) (offsetof(dmd_drive, member) == (offset))
_Static_assert(AT(driver, 0) && AT(lanes, 1) && AT(field_bits, 2) && AT(planes, 3) &&
                   AT(addresses, 4) && AT(address_scheme, 5) && AT(flags, 6) &&
                   AT(setup_count, 7) && AT(clocks, 8) && AT(row_bytes, 12) &&
                   AT(frame_bytes, 16) && AT(max_clock_khz, 20) && AT(refresh_hz, 22) &&
                   AT(min_refresh_hz, 24) && AT(max_refresh_hz, 26) && AT(dead_time_ns, 28) &&
                   AT(gclk_khz, 30) && AT(gclk_pulses, 32) && AT(gclk_high_ns, 34) &&
                   AT(setup, DMD_DRIVE_BYTES) && AT(setup[0].lane_mask, 38) &&
                   AT(setup[0].latch_clocks, 40) && AT(setup[0].joined, 41),
               "layout");
#if !DMD_SMALL
_Static_assert(AT(spwm, 84) && AT(spwm.first_pulses, 94) && AT(spwm.color_lanes, 100) &&
                   AT(spwm.commands, 110) && AT(spwm.commands[1], 118),
               "layout");
#endif
#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The player core needs a little-endian machine"
#endif

uint8_t dmd_drive_field_bits(uint8_t lanes) {
    if (lanes > 8) {
        return lanes > WIDE_FIELD_BITS ? DMD_MAX_LANES : WIDE_FIELD_BITS;
    }
    uint8_t bits = 1;
    while (bits < lanes) {
        bits = (uint8_t)(bits * 2);
    }
    return bits;
}

static bool in_range(uint8_t value, uint8_t max) {
    return value >= 1 && value <= max;
}

static bool sizes_agree(const dmd_drive *drive) {
    if (drive->clocks <= dmd_drive_latch_clocks(drive) || drive->clocks > MAX_CLOCKS) {
        return false;
    }
    uint32_t row_bits = drive->clocks * drive->field_bits;
    while (row_bits % 8 != 0) {
        row_bits += drive->field_bits;
    }
    uint16_t rows = (uint16_t)(drive->addresses * drive->planes);
    return drive->row_bytes == row_bits / 8 && drive->frame_bytes == drive->row_bytes * rows;
}

static bool suits_driver(const dmd_drive *drive) {
    if (drive->clocks % RULES[drive->driver].chip_clocks != 0 ||
        !in_range(drive->addresses, RULES[drive->driver].max_addresses)) {
        return false;
    }
    if (!RULES[drive->driver].scanned) {
        return true;
    }
    return drive->min_refresh_hz != 0 && drive->min_refresh_hz <= drive->refresh_hz &&
           drive->refresh_hz <= drive->max_refresh_hz;
}

#if !DMD_SMALL
static bool pulses_suit(const dmd_spwm *spwm, uint16_t pulses) {
    return spwm->flags & DMD_SPWM_ROW_PULSE ? pulses >= 1 && pulses <= DMD_SPWM_MAX_CLOCKS
                                            : pulses >= DMD_SPWM_MIN_TRAIN_PULSES;
}

static bool protocol_is_valid(const dmd_drive *drive) {
    const dmd_spwm *spwm = &drive->spwm;
    bool valid = in_range(spwm->command_count, DMD_SPWM_MAX_COMMANDS) &&
                 spwm->first_turn + spwm->turns <= spwm->command_count &&
                 spwm->latch_idle <= DMD_SPWM_MAX_CLOCKS && pulses_suit(spwm, drive->gclk_pulses) &&
                 pulses_suit(spwm, spwm->first_pulses) &&
                 spwm->scan_shift + spwm->scan_bits <= DMD_SPWM_WORD_BITS;
    for (uint8_t i = 0; valid && i < spwm->command_count; i++) {
        valid = in_range(dmd_spwm_latch(&spwm->commands[i]), DMD_SPWM_MAX_LATCH);
    }
    return valid && (!(spwm->flags & DMD_SPWM_ROW_PULSE) ||
                     ((spwm->flags & DMD_SPWM_IDLE_CLOCK) && spwm->lead_clocks != 1));
}

static bool spwm_is_valid(const dmd_drive *drive) {
    return in_range(drive->lanes, DMD_SPWM_MAX_LANES) &&
           drive->field_bits == dmd_spwm_field_bits(drive->lanes) &&
           in_range(drive->planes, DMD_SPWM_MAX_PLANES) &&
           drive->spwm.top_bit < DMD_SPWM_WORD_BITS && drive->planes <= drive->spwm.top_bit + 1 &&
           (uint64_t)drive->row_bytes * drive->addresses * drive->planes <= UINT32_MAX &&
           protocol_is_valid(drive);
}

/* From the datasheet. Double refresh, bit 10 of the second register, takes twice the sweeps. */
void dmd_drive_describe_mbi5153(dmd_drive *drive) {
    enum {
        SECOND_REGISTER = 8,
        DOUBLE_REFRESH = 1 << 10,
    };
    drive->spwm = (dmd_spwm){
        .flags = DMD_SPWM_MBI_GAIN,
        .top_bit = 15,
        .reset = 10,
        .unlock = 14,
        .vsync = 2,
        .grey_sweeps = 32,
        .command_count = 1,
        .first_pulses = drive->gclk_pulses,
        .scan_latch = 4,
        .scan_shift = 8,
        .scan_bits = 5,
    };
    drive->spwm.commands[0].latch = drive->spwm.vsync;
    for (uint8_t i = 0; i < drive->setup_count && i < DMD_MAX_SETUP_WORDS; i++) {
        const dmd_setup_word *setup = &drive->setup[i];
        if (setup->latch_clocks == SECOND_REGISTER && (setup->word & DOUBLE_REFRESH)) {
            drive->spwm.grey_sweeps = 64;
        }
    }
}
#endif

static bool fields_are_valid(const dmd_drive *drive) {
#if !DMD_SMALL
    if (dmd_sends_planes_as_words(drive)) {
        return spwm_is_valid(drive);
    }
#endif
    return in_range(drive->lanes, DMD_MAX_LANES) &&
           in_range(drive->planes, RULES[drive->driver].scanned ? DMD_MAX_PLANES : 1) &&
           drive->field_bits == dmd_drive_field_bits(drive->lanes);
}

dmd_status dmd_drive_check(const dmd_drive *drive) {
    if (!in_range(drive->driver, sizeof RULES / sizeof *RULES - 1) ||
        drive->address_scheme > DMD_ADDRESS_SM5266) {
        return DMD_STATUS_UNSUPPORTED_PANEL;
    }
    bool valid = fields_are_valid(drive) && drive->setup_count <= DMD_MAX_SETUP_WORDS &&
                 drive->max_clock_khz != 0 && suits_driver(drive) && sizes_agree(drive);
    /* The last set-up word has nothing to be joined to. */
    if (!valid || (drive->setup_count > 0 && drive->setup[drive->setup_count - 1].joined)) {
        return DMD_STATUS_DAMAGED;
    }
    return DMD_STATUS_OK;
}

static size_t encoded_bytes(const dmd_drive *drive) {
#if !DMD_SMALL
    if (dmd_sends_planes_as_words(drive)) {
        return offsetof(dmd_drive, spwm.commands) +
               drive->spwm.command_count * sizeof(dmd_spwm_command);
    }
#endif
    return DMD_DRIVE_BYTES + (size_t)drive->setup_count * DMD_SETUP_BYTES;
}

dmd_status dmd_drive_check_stored(dmd_drive *drive, size_t count) {
#if !DMD_SMALL
    if (dmd_protocol_source_of(drive) == DMD_PROTOCOL_FIXED) {
        dmd_drive_describe_mbi5153(drive);
    }
#endif
    return count < encoded_bytes(drive) ? DMD_STATUS_DAMAGED : dmd_drive_check(drive);
}

dmd_status dmd_drive_decode(dmd_drive *drive, const uint8_t *bytes, size_t count) {
    memset(drive, 0, sizeof *drive);
    memcpy(drive, bytes, count < sizeof *drive ? count : sizeof *drive);
    return dmd_drive_check_stored(drive, count);
}

size_t dmd_drive_encode(const dmd_drive *drive, uint8_t bytes[DMD_DRIVE_MAX_BYTES]) {
    size_t count = encoded_bytes(drive);
    count = count < sizeof *drive ? count : sizeof *drive;
    memcpy(bytes, drive, count);
    return count;
}
