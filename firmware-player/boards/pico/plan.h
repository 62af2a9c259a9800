/* What the Pico can drive, and how fast: pure arithmetic on a drive and its route. The firmware
 * times its scan by it and the compiler judges a sign by it, so the two cannot disagree. */
#ifndef DMD_PICO_PLAN_H
#define DMD_PICO_PLAN_H

#include "driver.h"
#include "pins.h"

/* Within the RP2040's 133 MHz, and it divides into an even GCLK that is just fast enough for 1,920
 * sweeps a second. */
#define DMD_PICO_KHZ 128000U
#define DMD_PICO_HZ (DMD_PICO_KHZ * 1000U)
#define DMD_PICO_LONGEST_WAIT_CYCLES (DMD_PICO_HZ / 10) /* well within the watchdog's time */

enum {
    DMD_PICO_WORD_BYTES = 4,
    DMD_RP2040_FRAMES_BYTES = 160 * 1024, /* for all frame buffers together */
    DMD_RP2350_FRAMES_BYTES = DMD_RP2040_FRAMES_BYTES + 256 * 1024,
    DMD_PICO_SPARE_BYTES = 32 * 1024,   /* the least for steps, staging and patches */
    DMD_PICO_BUS_RING_BYTES = 8 * 1024, /* that a parallel bus takes from the frames */
    DMD_PICO_MIN_STAGING_BYTES = 4 * 1024,
    DMD_PICO_STEP_WORDS = 2,  /* and one more for relayed address lines */
    DMD_PICO_STEP_TABLES = 3, /* one being read, one that is next and one to fill */
};

enum {
    DMD_PICO_MAX_ROW_LOOPS = 1 << 15,   /* three 5-bit PIO literals */
    DMD_PICO_MAX_SPWM_CHIPS = 32,       /* one such literal */
    DMD_PICO_MAX_DELAY_TICKS = 32 * 16, /* a loop over one literal, at the longest PIO delay */
    DMD_PICO_MAX_HIGH_TICKS = 16,
    DMD_PICO_MIN_HALF_TICKS = 3,       /* unpacking a paired field takes six instructions */
    DMD_PICO_MIN_GCLK_TICK_CYCLES = 4, /* 16 MHz, under the 16.6 that the multiplier allows */
    DMD_PICO_SM5266_ROWS = 8,
    DMD_PICO_MAX_PIO_VSYNC = 3,  /* clocks, which take two slots each */
    DMD_PICO_SELECT_CYCLES = 64, /* 500 ns, the least clock pulse of a DP32020A */
    DMD_PICO_BARE_TICKS = 4,     /* of a step with no pulses, besides its dead time */
    DMD_PICO_STOP_SWEEPS = 4,    /* that the CPU may wait for as it sends a last, black frame */
};

/* Upper bounds on the instructions of shift_register.c that neither shift nor wait. */
enum {
    DMD_PICO_STEP_CYCLES = 12,
    DMD_PICO_LATCH_TICKS = 15,
    DMD_PICO_RECOUNT_TICKS = 10,
    DMD_PICO_ADDRESS_STEP_CYCLES = 32, /* 250 ns for each level sent to a row shift register */
    DMD_PICO_RELAY_CYCLES = 64, /* for address lines to follow by DMA: three times what it needs */
};

static inline uint32_t dmd_pico_frames_bytes(const dmd_wiring_block *wiring, bool rp2350) {
    uint32_t bytes = rp2350 ? DMD_RP2350_FRAMES_BYTES : DMD_RP2040_FRAMES_BYTES;
    return wiring->bus_select == DMD_NO_PIN ? bytes : bytes - DMD_PICO_BUS_RING_BYTES;
}

static inline uint32_t dmd_pico_cycles(uint16_t ns) {
    return DMD_DIVIDE_UP(ns * (DMD_PICO_KHZ / 1000), 1000);
}

/* The data clock is `half_ticks` low and as many high. Dividers are whole, so it has no jitter. */
typedef struct {
    uint32_t tick_cycles;
    uint32_t half_ticks;
} dmd_pico_clock;

static inline dmd_pico_clock dmd_pico_data_clock(const dmd_drive *drive) {
    uint32_t half_cycles = DMD_DIVIDE_UP(DMD_PICO_KHZ / 2, drive->max_clock_khz);
    uint32_t by_three = DMD_DIVIDE_UP(half_cycles, DMD_PICO_MIN_HALF_TICKS);
    uint32_t by_four = DMD_DIVIDE_UP(half_cycles, DMD_PICO_MIN_HALF_TICKS + 1);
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

static inline uint32_t dmd_pico_row_loops(const dmd_drive *drive, const dmd_pico_route *route) {
    return dmd_pico_row_clocks(drive) / (route->field_bits == DMD_PICO_PAIRED_FIELD_BITS ? 2 : 1);
}

/* Buffers start on a word, and never touch: a DMA address then tells which one is in use. */
static inline uint32_t dmd_pico_stride(uint32_t bytes) {
    return (bytes / DMD_PICO_WORD_BYTES + 1) * DMD_PICO_WORD_BYTES;
}

typedef enum {
    DMD_PICO_DRIVES_IT,
    DMD_PICO_TOO_MANY_LANES,
    DMD_PICO_TOO_MANY_ADDRESSES,
    DMD_PICO_FRAME_TOO_BIG,
    DMD_PICO_CHAIN_TOO_LONG,
    DMD_PICO_TIMING_OUT_OF_RANGE,
} dmd_pico_obstacle;

/* ---- Shift registers ---- */

/* The levels that go out on A to E before those that stay for the row. */
static inline uint32_t dmd_pico_address_steps(const dmd_drive *drive) {
    if (drive->address_scheme == DMD_ADDRESS_SM5266) {
        return 2 * DMD_PICO_SM5266_ROWS + 1;
    }
    return drive->address_scheme >= DMD_ADDRESS_SHIFT_AB ? 3 : 0;
}

/* The least time from a plane's latch to its light. */
static inline uint32_t dmd_pico_dark_cycles(const dmd_drive *drive, const dmd_pico_route *route,
                                            uint32_t plane) {
    uint32_t relay_cycles = route->relayed ? DMD_PICO_RELAY_CYCLES : 0;
    uint32_t dead_cycles = plane == 0 ? dmd_pico_cycles(drive->dead_time_ns) + relay_cycles : 0;
    uint32_t clock_cycles = dmd_pico_clock_cycles(drive);
    return dead_cycles > clock_cycles ? dead_cycles : clock_cycles;
}

/* One address, with plane 0 lit for `unit_cycles`. A plane lasts until both its light has ended
 * and the next row has been shifted. */
static inline uint64_t dmd_pico_address_cycles(const dmd_drive *drive, const dmd_pico_route *route,
                                               uint32_t unit_cycles) {
    dmd_pico_clock clock = dmd_pico_data_clock(drive);
    uint32_t shift_ticks =
        dmd_pico_row_clocks(drive) * 2 * clock.half_ticks + DMD_PICO_RECOUNT_TICKS;
    /* Clocks with the latch high, and the recount after them, come in the dark. */
    uint32_t late_ticks = dmd_drive_latch_clocks(drive) * 2 * clock.half_ticks;
    uint32_t latch_ticks = DMD_PICO_LATCH_TICKS;
    if (late_ticks > 0) {
        shift_ticks -= late_ticks + DMD_PICO_RECOUNT_TICKS - clock.half_ticks;
        latch_ticks += late_ticks + DMD_PICO_RECOUNT_TICKS;
    }
    uint64_t shift_cycles = (uint64_t)shift_ticks * clock.tick_cycles;
    uint32_t step_cycles = DMD_PICO_STEP_CYCLES + (route->relayed ? 1U : 0U);
    uint32_t select_cycles =
        dmd_pico_address_steps(drive) * (step_cycles + DMD_PICO_ADDRESS_STEP_CYCLES);
    uint64_t total = 0;
    for (uint32_t plane = 0; plane < drive->planes; plane++) {
        uint64_t show_cycles = ((uint64_t)unit_cycles << plane) + step_cycles +
                               dmd_pico_dark_cycles(drive, route, plane) +
                               (plane ? 0 : select_cycles);
        total += show_cycles > shift_cycles ? show_cycles : shift_cycles;
        total += (uint64_t)latch_ticks * clock.tick_cycles;
    }
    return total;
}

/* The longest unit that reaches `refresh_hz`. Where shifting alone takes longer than that, the
 * longest that costs no more time. */
static inline uint32_t dmd_pico_unit_cycles(const dmd_drive *drive, const dmd_pico_route *route,
                                            uint32_t refresh_hz) {
    enum {
        UNIT_BITS = 24,
        SLOWEST_HZ = 8
    };
    uint32_t hz = refresh_hz > SLOWEST_HZ ? refresh_hz : SLOWEST_HZ;
    uint64_t budget = DMD_PICO_HZ / (hz * drive->addresses);
    uint64_t least = dmd_pico_address_cycles(drive, route, 1);
    budget = budget > least ? budget : least;
    uint32_t unit = 0;
    for (uint32_t bit = 1U << (UNIT_BITS - 1); bit != 0; bit >>= 1) {
        if (dmd_pico_address_cycles(drive, route, unit | bit) <= budget) {
            unit |= bit;
        }
    }
    return unit;
}

static inline uint32_t dmd_pico_scan_hz(const dmd_drive *drive, const dmd_pico_route *route,
                                        uint32_t refresh_hz) {
    uint64_t cycles =
        dmd_pico_address_cycles(drive, route, dmd_pico_unit_cycles(drive, route, refresh_hz));
    cycles *= drive->addresses;
    return cycles > 0 ? (uint32_t)(DMD_PICO_HZ / cycles) : 0;
}

static inline uint32_t dmd_pico_step_table_bytes(const dmd_drive *drive,
                                                 const dmd_pico_route *route) {
    uint32_t steps = drive->addresses * (dmd_pico_address_steps(drive) + drive->planes);
    return steps * (DMD_PICO_STEP_WORDS + (route->relayed ? 1U : 0U)) * DMD_PICO_WORD_BYTES;
}

static inline dmd_pico_obstacle dmd_pico_row_obstacle(const dmd_drive *drive,
                                                      const dmd_pico_route *route) {
    return dmd_pico_row_loops(drive, route) > DMD_PICO_MAX_ROW_LOOPS ? DMD_PICO_CHAIN_TOO_LONG
                                                                     : DMD_PICO_DRIVES_IT;
}

/* ---- S-PWM chips ---- */

/* A tick is half a GCLK. */
static inline uint32_t dmd_pico_gclk_tick_cycles(const dmd_drive *drive) {
    uint32_t cycles = (DMD_PICO_KHZ + drive->gclk_khz) / (2U * drive->gclk_khz);
    return cycles > DMD_PICO_MIN_GCLK_TICK_CYCLES ? cycles : DMD_PICO_MIN_GCLK_TICK_CYCLES;
}

static inline uint32_t dmd_pico_gclk_ticks(const dmd_drive *drive, uint16_t ns) {
    uint32_t ticks = DMD_DIVIDE_UP(dmd_pico_cycles(ns), dmd_pico_gclk_tick_cycles(drive));
    return ticks > 0 ? ticks : 1;
}

/* From sending an address to the line's first pulse. */
static inline uint32_t dmd_pico_dead_ticks(const dmd_drive *drive, const dmd_pico_route *route) {
    uint32_t relay_cycles = route->relayed ? DMD_PICO_RELAY_CYCLES : 0;
    return dmd_pico_gclk_ticks(drive, drive->dead_time_ns) +
           DMD_DIVIDE_UP(relay_cycles, dmd_pico_gclk_tick_cycles(drive));
}

static inline uint32_t dmd_pico_spwm_chips(const dmd_drive *drive) {
    return dmd_sent_clocks(drive) / (DMD_SPWM_CHANNELS * DMD_SPWM_WORD_BITS);
}

/* Whether a short VSYNC is all that comes between two frames, so that PIO can send it. */
static inline bool dmd_pico_syncs_alone(const dmd_drive *drive) {
    const dmd_spwm *spwm = &drive->spwm;
    return !(spwm->flags & (DMD_SPWM_ROW_PULSE | DMD_SPWM_IDLE_CLOCK)) && spwm->latch_idle == 0 &&
           spwm->command_count == 1 && spwm->turns == 0 && spwm->commands[0].idle_clocks == 0 &&
           spwm->commands[0].latch == spwm->vsync && spwm->vsync <= DMD_PICO_MAX_PIO_VSYNC &&
           spwm->first_pulses == drive->gclk_pulses;
}

/* In the scan machine's table. */
static inline uint32_t dmd_pico_spwm_steps(const dmd_drive *drive) {
    uint32_t own = drive->spwm.flags & DMD_SPWM_ROW_PULSE ? 2 : 1;
    return drive->addresses * (dmd_pico_address_steps(drive) + own) + !dmd_pico_syncs_alone(drive);
}

/* A row with one pulse: each step of its address, the lead, the pulse and the trail. Where the
 * address follows the pulse, the lead is one clock, and so is the first step unless it is relayed.
 */
typedef struct {
    uint32_t select_clocks, lead_clocks, trail_clocks;
    uint32_t cycles; /* of all that, at the idle clock's rate */
} dmd_pico_row_timing;

static inline dmd_pico_row_timing dmd_pico_time_row(const dmd_drive *drive,
                                                    const dmd_pico_route *route) {
    uint32_t clock_cycles = dmd_pico_clock_cycles(drive);
    uint32_t relay_cycles = route->relayed ? DMD_PICO_RELAY_CYCLES : 0;
    uint32_t dead_clocks =
        DMD_DIVIDE_UP(dmd_pico_cycles(drive->dead_time_ns) + relay_cycles, clock_cycles);
    dmd_pico_row_timing row = {DMD_DIVIDE_UP(DMD_PICO_SELECT_CYCLES, clock_cycles),
                               drive->spwm.lead_clocks, 1, 0};
    row.lead_clocks = dead_clocks > row.lead_clocks ? dead_clocks : row.lead_clocks;
    uint32_t steps = dmd_pico_address_steps(drive);
    uint32_t clocks = steps * row.select_clocks + drive->gclk_pulses;
    if (dmd_spwm_address_follows(&drive->spwm)) {
        row.lead_clocks = 1;
        clocks -= steps > 0 && !route->relayed ? row.select_clocks - 1 : 0;
    }
    clocks += row.lead_clocks;
    row.trail_clocks = drive->spwm.row_clocks > clocks + 2 ? drive->spwm.row_clocks - clocks : 2;
    uint64_t cycles = (uint64_t)(clocks + row.trail_clocks) * clock_cycles;
    row.cycles = cycles < UINT32_MAX ? (uint32_t)cycles : UINT32_MAX;
    return row;
}

static inline uint64_t dmd_pico_sweep_cycles(const dmd_drive *drive, const dmd_pico_route *route) {
    if (drive->spwm.flags & DMD_SPWM_ROW_PULSE) {
        return (uint64_t)dmd_pico_time_row(drive, route).cycles * drive->addresses;
    }
    uint32_t dead_ticks = dmd_pico_dead_ticks(drive, route);
    uint32_t ticks = 2U * drive->gclk_pulses + dmd_pico_gclk_ticks(drive, drive->gclk_high_ns) +
                     dead_ticks +
                     dmd_pico_address_steps(drive) * (dead_ticks + DMD_PICO_BARE_TICKS);
    return (uint64_t)ticks * dmd_pico_gclk_tick_cycles(drive) * drive->addresses;
}

/* That the CPU sends after each frame. */
static inline uint32_t dmd_pico_command_clocks(const dmd_drive *drive) {
    uint32_t clocks = 0;
    for (uint32_t i = 0; i < drive->spwm.command_count; i++) {
        const dmd_spwm_command *command = &drive->spwm.commands[i];
        uint32_t own = command->latch & DMD_SPWM_HAS_WORD
                           ? dmd_pico_spwm_chips(drive) * DMD_SPWM_WORD_BITS
                           : command->latch;
        clocks += dmd_spwm_is_due(&drive->spwm, i, 0) ? own + command->idle_clocks : 0;
    }
    return clocks;
}

static inline dmd_pico_obstacle dmd_pico_spwm_obstacle(const dmd_drive *drive,
                                                       const dmd_pico_route *route) {
    uint64_t clocks = (uint64_t)dmd_sent_clocks(drive) * drive->addresses;
    if (dmd_pico_spwm_chips(drive) > DMD_PICO_MAX_SPWM_CHIPS ||
        (route->from_planes &&
         (clocks + dmd_pico_command_clocks(drive)) * dmd_pico_clock_cycles(drive) >
             DMD_PICO_LONGEST_WAIT_CYCLES)) {
        return DMD_PICO_CHAIN_TOO_LONG;
    }
    bool train_fails = !(drive->spwm.flags & DMD_SPWM_ROW_PULSE) &&
                       (drive->gclk_khz == 0 || drive->gclk_pulses < 2 ||
                        dmd_pico_dead_ticks(drive, route) > DMD_PICO_MAX_DELAY_TICKS ||
                        dmd_pico_gclk_ticks(drive, drive->gclk_high_ns) > DMD_PICO_MAX_HIGH_TICKS);
    uint32_t sweeps = dmd_pico_syncs_alone(drive) ? 1 : DMD_PICO_STOP_SWEEPS;
    return train_fails ||
                   sweeps * dmd_pico_sweep_cycles(drive, route) > DMD_PICO_LONGEST_WAIT_CYCLES
               ? DMD_PICO_TIMING_OUT_OF_RANGE
               : DMD_PICO_DRIVES_IT;
}

/* ---- The driver families. The compiler has each row without its driver ---- */

#ifdef PICO_BUILD
#define DMD_PICO_DRIVER(name) &dmd_##name##_driver
#else
#define DMD_PICO_DRIVER(name) 0
#endif

static const struct {
    bool scanned; /* by the board, with OE and tables of steps; or else the chips keep the frame */
    bool addressed; /* by A to E */
    /* Of a frame as it is sent, besides the player's two. S-PWM chips have one in any case, for
     * frames that are dimmed or held as planes. */
    uint32_t plain_copies, spread_copies;
    dmd_pico_obstacle (*find_obstacle)(const dmd_drive *drive, const dmd_pico_route *route);
    const dmd_pico_driver *driver;
} DMD_PICO_FAMILIES[] = {
    [DMD_DRIVER_SHIFT_REGISTER] = {true, true, 0, 2, dmd_pico_row_obstacle,
                                   DMD_PICO_DRIVER(shift_register)},
    [DMD_DRIVER_MBI5153] = {false, true, 1, 1, dmd_pico_spwm_obstacle, DMD_PICO_DRIVER(spwm)},
    [DMD_DRIVER_SPWM] = {false, true, 1, 1, dmd_pico_spwm_obstacle, DMD_PICO_DRIVER(spwm)},
    [DMD_DRIVER_MAX7219] = {false, false, 0, 0, dmd_pico_row_obstacle, DMD_PICO_DRIVER(max7219)},
};

/* From A up to the last that the panel needs. */
static inline uint32_t dmd_pico_address_lines(const dmd_drive *drive) {
    if (!DMD_PICO_FAMILIES[drive->driver].addressed) {
        return 0;
    }
    uint32_t bits = 0;
    while (1U << bits < drive->addresses) {
        bits++;
    }
    switch (drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        return drive->addresses;
    case DMD_ADDRESS_SHIFT_AB:
        return 2;
    case DMD_ADDRESS_SHIFT_AC:
    case DMD_ADDRESS_SHIFT_ABC:
        return 3;
    case DMD_ADDRESS_SM5266: /* D and E choose among chips of eight rows */
        return bits > 3 ? bits : 3;
    default:
        return bits;
    }
}

/* The CPU's time to make the words of a frame that has no black, at the slowest brightness. */
static inline uint64_t dmd_pico_words_cycles(const dmd_drive *drive, const dmd_pico_route *route) {
    enum {
        SLICE_CYCLES = 420, /* for each three bytes of a row */
        PLANE_CYCLES = 22,
        DIMMED_PLANE_CYCLES = 52,
        SPREAD_FIELD_CYCLES = 20,
    };
    uint32_t plane_cycles =
        PLANE_CYCLES + (drive->spwm.flags & DMD_SPWM_MBI_GAIN ? 0U : DIMMED_PLANE_CYCLES);
    uint64_t slices = (uint64_t)drive->addresses * drive->row_bytes / 3;
    bool by_table = route->spread || drive->field_bits > DMD_SPWM_NARROW_FIELD_BITS;
    uint64_t fields = by_table ? (uint64_t)drive->addresses * dmd_sent_clocks(drive) : 0;
    return slices * (SLICE_CYCLES + drive->planes * plane_cycles) + fields * SPREAD_FIELD_CYCLES;
}

/* The CPU's time to spread a frame, with a small margin over what the emulator shows. With no
 * copy, it moves each lane's bit as it sends it. */
static inline uint64_t dmd_pico_spread_cycles(const dmd_drive *drive, const dmd_pico_route *route) {
    enum {
        BYTE_CYCLES = 13,
        OTHER_FIELD_CYCLES = 25,
        LANE_CYCLES = 18,
    };
    if (route->from_planes) {
        return dmd_pico_words_cycles(drive, route);
    }
    uint32_t cycles = drive->field_bits == 8 ? BYTE_CYCLES : OTHER_FIELD_CYCLES;
    if (DMD_PICO_FAMILIES[drive->driver].spread_copies == 0) {
        cycles = LANE_CYCLES * drive->lanes;
    }
    return route->spread ? (uint64_t)drive->frame_bytes * 8 / drive->field_bits * cycles : 0;
}

/* ---- The pool: two frames, the driver's copies and steps, staging and the cache of patches ----
 */

static inline uint32_t dmd_pico_copies(const dmd_drive *drive, const dmd_pico_route *route) {
    return route->spread ? DMD_PICO_FAMILIES[drive->driver].spread_copies
                         : DMD_PICO_FAMILIES[drive->driver].plain_copies;
}

static inline uint32_t dmd_pico_all_steps_bytes(const dmd_drive *drive,
                                                const dmd_pico_route *route) {
    if (DMD_PICO_FAMILIES[drive->driver].scanned) {
        return DMD_PICO_STEP_TABLES * dmd_pico_stride(dmd_pico_step_table_bytes(drive, route));
    }
    uint32_t steps = DMD_PICO_FAMILIES[drive->driver].addressed ? dmd_pico_spwm_steps(drive) : 0;
    return steps * DMD_PICO_STEP_WORDS * DMD_PICO_WORD_BYTES;
}

/* In all that follows, `frames_bytes` is one of the two above: all that tells the chips apart. */

/* Frames that are spread may also take what the steps and the least staging and cache leave. */
static inline uint32_t dmd_pico_max_frame_bytes(const dmd_drive *drive, const dmd_pico_route *route,
                                                uint32_t frames_bytes) {
    uint32_t room = frames_bytes + DMD_PICO_SPARE_BYTES - dmd_pico_all_steps_bytes(drive, route) -
                    2 * DMD_PICO_MIN_STAGING_BYTES;
    room = route->spread || room < frames_bytes ? room : frames_bytes;
    uint32_t stored_bits = dmd_stored_bits(drive, route);
    return room * stored_bits /
           (2U * stored_bits + dmd_pico_copies(drive, route) * dmd_sent_bits(route));
}

static inline uint32_t dmd_pico_bytes_left(const dmd_drive *drive, const dmd_pico_route *route,
                                           uint32_t frames_bytes) {
    uint32_t used = 2 * dmd_pico_stride(drive->frame_bytes) +
                    dmd_pico_copies(drive, route) * dmd_pico_stride(route->frame_bytes) +
                    dmd_pico_all_steps_bytes(drive, route);
    return frames_bytes + DMD_PICO_SPARE_BYTES - used;
}

/* A whole frame if that leaves the cache its half, since a read in pieces has a last CRC to wait
 * for after each. */
static inline uint32_t dmd_pico_staging_bytes(const dmd_drive *drive, uint32_t bytes_left) {
    uint32_t stride = dmd_pico_stride(drive->frame_bytes);
    uint32_t wanted = stride > DMD_PICO_MIN_STAGING_BYTES ? stride : DMD_PICO_MIN_STAGING_BYTES;
    return wanted < bytes_left / 2 ? wanted : bytes_left / 2;
}

static inline uint32_t dmd_pico_cache_bytes(const dmd_drive *drive, uint32_t bytes_left) {
    return bytes_left - dmd_pico_staging_bytes(drive, bytes_left);
}

/* The other functions here may be used only on a valid drive that has no obstacle. */
static inline dmd_pico_obstacle dmd_pico_find_obstacle(const dmd_wiring_block *wiring,
                                                       const dmd_drive *drive,
                                                       uint32_t frames_bytes) {
    if (dmd_wired_lanes(wiring, drive) < drive->lanes) {
        return DMD_PICO_TOO_MANY_LANES;
    }
    uint32_t lines = dmd_pico_address_lines(drive);
    if (lines > DMD_WIRING_ADDRESSES || (lines > 0 && wiring->addresses[lines - 1] == DMD_NO_PIN)) {
        return DMD_PICO_TOO_MANY_ADDRESSES;
    }
    dmd_pico_route route = dmd_pico_find_route(wiring, drive);
    if (drive->frame_bytes > dmd_pico_max_frame_bytes(drive, &route, frames_bytes)) {
        return DMD_PICO_FRAME_TOO_BIG;
    }
    /* The CPU waits for set-up words; and for the frame too, where the chips keep it. */
    uint64_t rows = drive->setup_count;
    rows += DMD_PICO_FAMILIES[drive->driver].scanned ? 0 : drive->addresses;
    if (rows * drive->clocks * dmd_pico_clock_cycles(drive) > DMD_PICO_LONGEST_WAIT_CYCLES) {
        return DMD_PICO_CHAIN_TOO_LONG;
    }
    return DMD_PICO_FAMILIES[drive->driver].find_obstacle(drive, &route);
}

#endif
