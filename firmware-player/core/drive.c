/* Reads, checks and writes drive descriptions. */
#include "drive.h"

#include <string.h>

/* Keeps every product below in 32 bits: 2^22 clocks of 16 bits for 352 rows is under 2^32 bytes. */
#define MAX_CLOCKS (UINT32_C(1) << 22)

enum {
    MBI5153_CHIP_CLOCKS = 256, /* 16 channels of 16 bits */
    MAX7219_CHIP_CLOCKS = 16,
    MAX7219_DIGITS = 8,
    WIDE_FIELD_BITS = 12,
};

/* dmd_drive has its members in the section's order and at its offsets, so on a little-endian
 * machine the two are the same bytes. */
_Static_assert(offsetof(dmd_drive, clocks) == DMD_DRIVE_AT_CLOCKS, "layout");
_Static_assert(offsetof(dmd_drive, setup) == DMD_DRIVE_BYTES, "layout");
_Static_assert(sizeof(dmd_drive) == DMD_DRIVE_MAX_BYTES, "layout");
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

static bool in_range(uint8_t value, uint8_t most) {
    return (uint8_t)(value - 1) < most;
}

static bool sizes_agree(const dmd_drive *drive) {
    if (drive->clocks - 1 >= MAX_CLOCKS) {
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
    if (drive->driver == DMD_DRIVER_MBI5153) {
        return drive->planes == 1 && drive->clocks % MBI5153_CHIP_CLOCKS == 0 &&
               drive->gclk_khz != 0 && drive->gclk_pulses > 1;
    }
    if (drive->driver == DMD_DRIVER_MAX7219) {
        return drive->planes == 1 && drive->clocks % MAX7219_CHIP_CLOCKS == 0 &&
               drive->addresses <= MAX7219_DIGITS;
    }
    return drive->min_refresh_hz != 0 && drive->min_refresh_hz <= drive->refresh_hz &&
           drive->refresh_hz <= drive->max_refresh_hz;
}

dmd_status dmd_drive_check(const dmd_drive *drive) {
    if (!in_range(drive->driver, DMD_DRIVER_MAX7219) ||
        drive->address_scheme > DMD_ADDRESS_SM5266) {
        return DMD_STATUS_UNSUPPORTED_PANEL;
    }
    bool valid = in_range(drive->lanes, DMD_MAX_LANES) && in_range(drive->planes, DMD_MAX_PLANES) &&
                 in_range(drive->addresses, DMD_MAX_ADDRESSES) &&
                 drive->field_bits == dmd_drive_field_bits(drive->lanes) &&
                 drive->setup_count <= DMD_MAX_SETUP_WORDS && drive->max_clock_khz != 0 &&
                 sizes_agree(drive) && suits_driver(drive);
    /* The last set-up word has nothing to be joined to. */
    if (!valid || (drive->setup_count > 0 && drive->setup[drive->setup_count - 1].joined)) {
        return DMD_STATUS_DAMAGED;
    }
    return DMD_STATUS_OK;
}

static size_t encoded_bytes(const dmd_drive *drive) {
    return DMD_DRIVE_BYTES + (size_t)drive->setup_count * DMD_SETUP_BYTES;
}

dmd_status dmd_drive_check_stored(const dmd_drive *drive, size_t count) {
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
