/* Which drives the Uno takes, and how fast it scans them. It is plain C, since the firmware and
 * the compiler's verdict on a sign both use it and must agree. */
#ifndef DMD_UNO_CAPACITY_H
#define DMD_UNO_CAPACITY_H

#include "core/board.h"

#define DMD_UNO_CPU_HZ UINT32_C(16000000)

enum {
    DMD_UNO_TRIGGERS = 4,              /* they share one analogue pin */
    DMD_UNO_FRAME_MEMORY_BYTES = 1024, /* for two frames where they fit, or else for one */
    DMD_UNO_MAX_ADDRESSES = 16,
    DMD_UNO_MAX_PLANES = 4,
    DMD_UNO_SLOWEST_SPI_SHIFT = 6,
    DMD_UNO_MAX_DEAD_TIME_NS = 10000,
    /* Cycles that the scan interrupt takes, beside the SPI's own, for each row and each byte. */
    DMD_UNO_ROW_CYCLES = 300,
    DMD_UNO_BYTE_CYCLES = 8,
};

/* The SPI clock is the CPU's divided by 2 to this power. */
static inline uint8_t dmd_uno_spi_shift(const dmd_drive *drive) {
    uint8_t shift = 1;
    for (uint16_t khz = DMD_UNO_CPU_HZ / 2000; khz > drive->max_clock_khz; khz /= 2) {
        shift++;
    }
    return shift;
}

#ifdef __AVR__
#include "uno.h"
#define DMD_UNO_DRIVER(name) &name##_driver
#else
#define DMD_UNO_DRIVER(name) 0
#endif

/* The driver families. The compiler has each row without its driver. */
static const DMD_FLASH struct {
    bool driven;
    bool scanned; /* by the board; or else the chips keep the frame */
    const DMD_FLASH struct dmd_uno_driver *driver;
} DMD_UNO_FAMILIES[] = {
    [DMD_DRIVER_SHIFT_REGISTER] = {true, true, DMD_UNO_DRIVER(scan)},
    [DMD_DRIVER_MAX7219] = {true, false, DMD_UNO_DRIVER(max7219)},
};

static inline bool dmd_uno_has_pins_for(const dmd_drive *drive) {
    if (drive->driver >= sizeof DMD_UNO_FAMILIES / sizeof *DMD_UNO_FAMILIES ||
        !DMD_UNO_FAMILIES[drive->driver].driven || drive->lanes != 1 ||
        dmd_uno_spi_shift(drive) > DMD_UNO_SLOWEST_SPI_SHIFT) {
        return false;
    }
    return !DMD_UNO_FAMILIES[drive->driver].scanned ||
           (drive->setup_count == 0 && drive->address_scheme == DMD_ADDRESS_BINARY &&
            drive->addresses <= DMD_UNO_MAX_ADDRESSES &&
            drive->dead_time_ns <= DMD_UNO_MAX_DEAD_TIME_NS);
}

/* Rounded up, as a cycle is 62.5 ns. For up to 15 us. */
static inline uint8_t dmd_uno_cycles(uint16_t ns) {
    return (uint8_t)(ns / 62 + 1);
}

/* The time to latch one row and shift the next, for a frame that fits. */
static inline uint32_t dmd_uno_row_cycles(const dmd_drive *drive) {
    uint16_t byte_cycles = (uint16_t)((8U << dmd_uno_spi_shift(drive)) + DMD_UNO_BYTE_CYCLES);
    uint16_t other_cycles = DMD_UNO_ROW_CYCLES + dmd_uno_cycles(drive->dead_time_ns);
    return (uint32_t)(uint16_t)drive->row_bytes * byte_cycles + other_cycles;
}

static inline bool dmd_uno_is_single_buffered(const dmd_drive *drive) {
    return (uint16_t)drive->frame_bytes > DMD_UNO_FRAME_MEMORY_BYTES / 2;
}

/* A unit is the turn of the least significant plane. The shortest one holds a row's shifting, and
 * leaves half of the processor to the player; or two thirds with a single buffer, for which each
 * frame is read twice. */
static inline uint32_t dmd_uno_min_unit_cycles(const dmd_drive *drive) {
    uint8_t halves = drive->planes == 1 ? 4 : 3;
    if (dmd_uno_is_single_buffered(drive)) {
        halves = drive->planes == 1 ? 6 : 4;
    }
    return dmd_uno_row_cycles(drive) * halves / 2;
}

/* The last plane's turn must fit the 16-bit timer. */
static inline uint16_t dmd_uno_max_unit_cycles(uint8_t planes) {
    return (uint16_t)(UINT16_C(0xFF00) >> (planes - 1));
}

static inline uint8_t dmd_uno_units_per_refresh(const dmd_drive *drive) {
    return (uint8_t)((drive->addresses << drive->planes) - drive->addresses);
}

static inline uint32_t dmd_uno_unit_cycles(uint8_t units_per_refresh, uint16_t refresh_hz) {
    return DMD_UNO_CPU_HZ / units_per_refresh / refresh_hz;
}

static inline dmd_status dmd_uno_check_drive(const dmd_drive *drive) {
    if (!dmd_uno_has_pins_for(drive) || drive->planes > DMD_UNO_MAX_PLANES) {
        return DMD_STATUS_UNSUPPORTED_PANEL;
    }
    if (drive->frame_bytes > DMD_UNO_FRAME_MEMORY_BYTES) {
        return DMD_STATUS_TOO_BIG;
    }
    if (!DMD_UNO_FAMILIES[drive->driver].scanned) {
        return DMD_STATUS_OK;
    }
    uint32_t least = dmd_uno_min_unit_cycles(drive);
    bool too_slow =
        least > dmd_uno_max_unit_cycles(drive->planes) ||
        least > dmd_uno_unit_cycles(dmd_uno_units_per_refresh(drive), drive->min_refresh_hz);
    return too_slow ? DMD_STATUS_TOO_BIG : DMD_STATUS_OK;
}

#endif
