/* What the Pico can drive, and how fast: pure arithmetic on a drive description. The firmware times
 * its scan by it and the compiler judges a sign by it, so the two cannot disagree. */
#ifndef DMD_PICO_PLAN_H
#define DMD_PICO_PLAN_H

#include "core/format.h"
#include "pins.h"

/* Within the chip's 133 MHz, and it divides into an even GCLK that is just fast enough for 1,920
 * sweeps a second. */
#define DMD_PICO_KHZ 128000U
#define DMD_PICO_HZ (DMD_PICO_KHZ * 1000U)

enum {
    DMD_PICO_WORD_BYTES = 4,
    DMD_PICO_FRAMES_BYTES = 160 * 1024,                      /* for all frame buffers together */
    DMD_PICO_POOL_BYTES = DMD_PICO_FRAMES_BYTES + 32 * 1024, /* with steps, staging and patches */
    DMD_PICO_LEAST_STAGING_BYTES = 4 * 1024,
    DMD_PICO_STEP_BYTES = 8,
    DMD_PICO_STEP_TABLES = 3, /* one being read, one that is next and one to fill */
};

enum {
    DMD_PICO_MAX_ROW_LOOPS = 1 << 15,   /* three 5-bit PIO literals */
    DMD_PICO_MAX_MBI_CHIPS = 32,        /* one such literal */
    DMD_PICO_MAX_DELAY_TICKS = 32 * 16, /* a loop over one literal, at the longest PIO delay */
    DMD_PICO_MAX_HIGH_TICKS = 16,
    DMD_PICO_PAIRED_FIELD_BITS = 12,   /* sent two to a loop, since one is not whole bytes */
    DMD_PICO_MIN_HALF_TICKS = 3,       /* unpacking such a field takes six instructions */
    DMD_PICO_MIN_GCLK_TICK_CYCLES = 4, /* 16 MHz, under the 16.6 that the multiplier allows */
    DMD_PICO_SM5266_ROWS = 8,
    DMD_MBI_WORD_BITS = 16,
    DMD_MBI_CHANNELS = 16,
};

/* Upper bounds on the instructions of shift_register.c that neither shift nor wait. */
enum {
    DMD_PICO_STEP_CYCLES = 12,
    DMD_PICO_LATCH_TICKS = 15,
    DMD_PICO_RECOUNT_TICKS = 10,
    DMD_PICO_ADDRESS_STEP_CYCLES = 32, /* 250 ns for each level sent to a row shift register */
};

static inline uint32_t dmd_pico_divide_up(uint32_t value, uint32_t divisor) {
    return (value + divisor - 1) / divisor;
}

static inline uint32_t dmd_pico_cycles(uint16_t ns) {
    return dmd_pico_divide_up(ns * (DMD_PICO_KHZ / 1000), 1000);
}

/* The data clock is `half_ticks` low and as many high. Dividers are whole, so it has no jitter. */
typedef struct {
    uint32_t tick_cycles;
    uint32_t half_ticks;
} dmd_pico_clock;

static inline dmd_pico_clock dmd_pico_data_clock(const dmd_drive *drive) {
    uint32_t half_cycles = dmd_pico_divide_up(DMD_PICO_KHZ / 2, drive->max_clock_khz);
    uint32_t by_three = dmd_pico_divide_up(half_cycles, DMD_PICO_MIN_HALF_TICKS);
    uint32_t by_four = dmd_pico_divide_up(half_cycles, DMD_PICO_MIN_HALF_TICKS + 1);
    if (by_three * DMD_PICO_MIN_HALF_TICKS <= by_four * (DMD_PICO_MIN_HALF_TICKS + 1)) {
        return (dmd_pico_clock){by_three, DMD_PICO_MIN_HALF_TICKS};
    }
    return (dmd_pico_clock){by_four, DMD_PICO_MIN_HALF_TICKS + 1};
}

static inline uint32_t dmd_pico_clock_cycles(const dmd_drive *drive) {
    dmd_pico_clock clock = dmd_pico_data_clock(drive);
    return 2 * clock.half_ticks * clock.tick_cycles;
}

/* The clocks sent for a row, with the padding in front. */
static inline uint32_t dmd_pico_row_clocks(const dmd_drive *drive) {
    return drive->row_bytes * 8 / drive->field_bits;
}

static inline uint32_t dmd_pico_row_loops(const dmd_drive *drive) {
    return dmd_pico_row_clocks(drive) / (drive->field_bits == DMD_PICO_PAIRED_FIELD_BITS ? 2 : 1);
}

/* Two buffers; and for the MBI5153 a third, for frames that are dimmed below its least gain. */
static inline uint32_t dmd_pico_buffer_count(const dmd_drive *drive) {
    return drive->driver == DMD_DRIVER_MBI5153 ? 3 : 2;
}

static inline uint32_t dmd_pico_max_frame_bytes(const dmd_drive *drive) {
    return DMD_PICO_FRAMES_BYTES / dmd_pico_buffer_count(drive);
}

/* ---- Shift registers ---- */

/* The levels that go out on A to E before those that stay for the row. */
static inline uint32_t dmd_pico_address_steps(const dmd_drive *drive) {
    if (drive->address_scheme == DMD_ADDRESS_SM5266) {
        return 2 * DMD_PICO_SM5266_ROWS + 1;
    }
    return drive->address_scheme >= DMD_ADDRESS_SHIFT_AB ? 3 : 0;
}

/* The least time from a plane's latch to its light. */
static inline uint32_t dmd_pico_dark_cycles(const dmd_drive *drive, uint32_t plane) {
    uint32_t dead_cycles = plane == 0 ? dmd_pico_cycles(drive->dead_time_ns) : 0;
    uint32_t clock_cycles = dmd_pico_clock_cycles(drive);
    return dead_cycles > clock_cycles ? dead_cycles : clock_cycles;
}

/* One address, with plane 0 lit for `unit_cycles`. A plane lasts until both its light has ended
 * and the next row has been shifted. */
static inline uint64_t dmd_pico_address_cycles(const dmd_drive *drive, uint32_t unit_cycles) {
    dmd_pico_clock clock = dmd_pico_data_clock(drive);
    uint64_t shift_cycles =
        (uint64_t)(dmd_pico_row_clocks(drive) * 2 * clock.half_ticks + DMD_PICO_RECOUNT_TICKS) *
        clock.tick_cycles;
    uint32_t select_cycles =
        dmd_pico_address_steps(drive) * (DMD_PICO_STEP_CYCLES + DMD_PICO_ADDRESS_STEP_CYCLES);
    uint64_t total = 0;
    for (uint32_t plane = 0; plane < drive->planes; plane++) {
        uint64_t show_cycles = ((uint64_t)unit_cycles << plane) + DMD_PICO_STEP_CYCLES +
                               dmd_pico_dark_cycles(drive, plane) + (plane ? 0 : select_cycles);
        total += show_cycles > shift_cycles ? show_cycles : shift_cycles;
        total += DMD_PICO_LATCH_TICKS * clock.tick_cycles;
    }
    return total;
}

/* The longest unit that reaches `refresh_hz`. Where shifting alone takes longer than that, the
 * longest that costs no more time. */
static inline uint32_t dmd_pico_unit_cycles(const dmd_drive *drive, uint32_t refresh_hz) {
    enum {
        UNIT_BITS = 24,
        SLOWEST_HZ = 8
    };
    uint32_t hz = refresh_hz > SLOWEST_HZ ? refresh_hz : SLOWEST_HZ;
    uint64_t budget = DMD_PICO_HZ / (hz * drive->addresses);
    uint64_t least = dmd_pico_address_cycles(drive, 1);
    budget = budget > least ? budget : least;
    uint32_t unit = 0;
    for (uint32_t bit = 1U << (UNIT_BITS - 1); bit != 0; bit >>= 1) {
        if (dmd_pico_address_cycles(drive, unit | bit) <= budget) {
            unit |= bit;
        }
    }
    return unit;
}

static inline uint32_t dmd_pico_scan_hz(const dmd_drive *drive, uint32_t refresh_hz) {
    uint64_t cycles = dmd_pico_address_cycles(drive, dmd_pico_unit_cycles(drive, refresh_hz));
    cycles *= drive->addresses;
    return cycles > 0 ? (uint32_t)(DMD_PICO_HZ / cycles) : 0;
}

/* ---- MBI5153 ---- */

/* A tick is half a GCLK. */
static inline uint32_t dmd_pico_gclk_tick_cycles(const dmd_drive *drive) {
    uint32_t cycles = (DMD_PICO_KHZ + drive->gclk_khz) / (2U * drive->gclk_khz);
    return cycles > DMD_PICO_MIN_GCLK_TICK_CYCLES ? cycles : DMD_PICO_MIN_GCLK_TICK_CYCLES;
}

static inline uint32_t dmd_pico_gclk_ticks(const dmd_drive *drive, uint16_t ns) {
    uint32_t ticks = dmd_pico_divide_up(dmd_pico_cycles(ns), dmd_pico_gclk_tick_cycles(drive));
    return ticks > 0 ? ticks : 1;
}

static inline uint32_t dmd_pico_mbi_chips(const dmd_drive *drive) {
    return drive->clocks / (DMD_MBI_CHANNELS * DMD_MBI_WORD_BITS);
}

/* ---- The pool: two frames, the driver's own part, staging and the cache of patches ---- */

/* Buffers start on a word, and never touch: a DMA address then tells which one is in use. */
static inline uint32_t dmd_pico_stride(uint32_t bytes) {
    return (bytes / DMD_PICO_WORD_BYTES + 1) * DMD_PICO_WORD_BYTES;
}

static inline uint32_t dmd_pico_step_table_bytes(const dmd_drive *drive) {
    return drive->addresses * (dmd_pico_address_steps(drive) + drive->planes) * DMD_PICO_STEP_BYTES;
}

static inline uint32_t dmd_pico_bytes_left(const dmd_drive *drive) {
    uint32_t used = dmd_pico_buffer_count(drive) * dmd_pico_stride(drive->frame_bytes);
    if (drive->driver == DMD_DRIVER_SHIFT_REGISTER) {
        used += DMD_PICO_STEP_TABLES * dmd_pico_stride(dmd_pico_step_table_bytes(drive));
    }
    return DMD_PICO_POOL_BYTES - used;
}

/* A whole frame if that leaves the cache its half, since a read in pieces has a last CRC to wait
 * for after each. */
static inline uint32_t dmd_pico_staging_bytes(const dmd_drive *drive) {
    uint32_t stride = dmd_pico_stride(drive->frame_bytes);
    uint32_t wanted = stride > DMD_PICO_LEAST_STAGING_BYTES ? stride : DMD_PICO_LEAST_STAGING_BYTES;
    uint32_t half = dmd_pico_bytes_left(drive) / 2;
    return wanted < half ? wanted : half;
}

static inline uint32_t dmd_pico_cache_bytes(const dmd_drive *drive) {
    return dmd_pico_bytes_left(drive) - dmd_pico_staging_bytes(drive);
}

/* ---- The verdict on a drive description ---- */

typedef enum {
    DMD_PICO_DRIVES_IT,
    DMD_PICO_TOO_MANY_LANES,
    DMD_PICO_TOO_MANY_ADDRESSES,
    DMD_PICO_FRAME_TOO_BIG,
    DMD_PICO_CHAIN_TOO_LONG,
    DMD_PICO_TIMING_OUT_OF_RANGE,
} dmd_pico_obstacle;

/* What the CPU ever waits for must end well within the watchdog's time. */
#define DMD_PICO_LONGEST_WAIT_CYCLES (DMD_PICO_HZ / 10)

/* Set-up words; and the frame too, where the chips keep it. */
static inline uint64_t dmd_pico_awaited_cycles(const dmd_drive *drive) {
    uint32_t rows = drive->setup_count;
    rows += drive->driver == DMD_DRIVER_SHIFT_REGISTER ? 0 : drive->addresses;
    return (uint64_t)rows * drive->clocks * dmd_pico_clock_cycles(drive);
}

static inline uint64_t dmd_pico_sweep_cycles(const dmd_drive *drive) {
    uint32_t ticks = 2U * drive->gclk_pulses + dmd_pico_gclk_ticks(drive, drive->gclk_high_ns) +
                     dmd_pico_gclk_ticks(drive, drive->dead_time_ns);
    return (uint64_t)ticks * dmd_pico_gclk_tick_cycles(drive) * drive->addresses;
}

static inline dmd_pico_obstacle dmd_pico_mbi_obstacle(const dmd_drive *drive) {
    uint32_t chips = dmd_pico_mbi_chips(drive);
    if (chips == 0 || chips > DMD_PICO_MAX_MBI_CHIPS ||
        dmd_pico_row_clocks(drive) != chips * DMD_MBI_CHANNELS * DMD_MBI_WORD_BITS) {
        return DMD_PICO_CHAIN_TOO_LONG;
    }
    if (drive->gclk_khz == 0 || drive->gclk_pulses < 2 ||
        dmd_pico_sweep_cycles(drive) > DMD_PICO_LONGEST_WAIT_CYCLES ||
        dmd_pico_gclk_ticks(drive, drive->dead_time_ns) > DMD_PICO_MAX_DELAY_TICKS ||
        dmd_pico_gclk_ticks(drive, drive->gclk_high_ns) > DMD_PICO_MAX_HIGH_TICKS) {
        return DMD_PICO_TIMING_OUT_OF_RANGE;
    }
    return DMD_PICO_DRIVES_IT;
}

/* The other functions here may be used only on a drive that has no obstacle. */
static inline dmd_pico_obstacle dmd_pico_find_obstacle(const dmd_drive *drive) {
    if (drive->lanes > DMD_PICO_LANES || drive->field_bits > DMD_PICO_PAIRED_FIELD_BITS) {
        return DMD_PICO_TOO_MANY_LANES;
    }
    if (drive->frame_bytes > dmd_pico_max_frame_bytes(drive)) {
        return DMD_PICO_FRAME_TOO_BIG;
    }
    if (drive->max_clock_khz == 0) {
        return DMD_PICO_TIMING_OUT_OF_RANGE;
    }
    if (dmd_pico_awaited_cycles(drive) > DMD_PICO_LONGEST_WAIT_CYCLES) {
        return DMD_PICO_CHAIN_TOO_LONG;
    }
    if (drive->driver == DMD_DRIVER_MBI5153) {
        return dmd_pico_mbi_obstacle(drive);
    }
    if (drive->address_scheme == DMD_ADDRESS_DIRECT && drive->addresses > DMD_PICO_ADDRESS_PINS) {
        return DMD_PICO_TOO_MANY_ADDRESSES;
    }
    return dmd_pico_row_loops(drive) > DMD_PICO_MAX_ROW_LOOPS ? DMD_PICO_CHAIN_TOO_LONG
                                                              : DMD_PICO_DRIVES_IT;
}

#endif
