/* A program and its table for each way of advancing rows: a train of pulses that the machine times
 * itself, or one pulse that it counts in data clocks. Were the table late, OE would wait low. */
#include "spwm_scan.h"

#include "address.h"

#include "hardware/sync.h"

enum {
    LITERAL_VALUES = 32,
    LITERAL_BITS = 5,
    TRAIN_BITS = 31,
    LOW_CLOCKS_BITS = 32 - 2 * LITERAL_BITS,
    /* Instructions of the train's program: from the address to the first pulse, besides the delay
     * loop; and from the last pulse to the address. */
    LEAD_TICKS = 3,
    TRAIL_TICKS = 3,
};

typedef struct {
    uint32_t levels;
    uint32_t counts;
} step;

static const void *volatile first_step; /* for the DMA */

/* The steps that clock a row shift register. */
static step *put_selects(step *next, const dmd_display *display, uint32_t address,
                         uint32_t counts) {
    for (uint32_t i = 0; i < dmd_pico_address_steps(&display->drive); i++) {
        uint32_t lines = dmd_address_lines(&display->drive, address, i);
        *next++ = (step){dmd_address_levels(display, lines), counts};
    }
    return next;
}

static uint32_t row_levels(const dmd_display *display, uint32_t address) {
    const dmd_drive *drive = &display->drive;
    return dmd_address_levels(display,
                              dmd_address_lines(drive, address, dmd_pico_address_steps(drive)));
}

static uint32_t row_pulses(const dmd_drive *drive, uint32_t address) {
    bool first = address == 0 && (drive->spwm.flags & DMD_SPWM_FIRST_RECURS);
    return first ? drive->spwm.first_pulses : drive->gclk_pulses;
}

/* ---- A train. A step has its pulses less two, or 0 for none; and whether it ends the sweep ----
 */

static step *fill_train(step *next, const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    bool alone = dmd_pico_syncs_alone(drive);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        next = put_selects(next, display, address, 0);
        uint32_t levels = row_levels(display, address);
        if (address == 0 && !alone) {
            *next++ = (step){levels, 1U << TRAIN_BITS};
        }
        uint32_t last = alone && address + 1 == drive->addresses;
        *next++ = (step){levels, (row_pulses(drive, address) - 2) | last << TRAIN_BITS};
    }
    return next;
}

static uint32_t emit_train(dmd_assembler *assembler, const dmd_display *display,
                           dmd_spwm_scan *scan) {
    const dmd_drive *drive = &display->drive;
    uint32_t high = pio_encode_sideset(1, 1);
    uint32_t high_ticks = dmd_pico_gclk_ticks(drive, drive->gclk_high_ns);
    uint32_t dead_ticks = dmd_pico_dead_ticks(drive, &display->route);
    uint32_t wait_ticks = MAX(dead_ticks, LEAD_TICKS + 1U) - LEAD_TICKS;
    uint32_t loop_ticks = DMD_DIVIDE_UP(wait_ticks, LITERAL_VALUES);
    uint32_t loops = DMD_DIVIDE_UP(wait_ticks, loop_ticks);
    bool has_bare_steps = dmd_pico_spwm_steps(drive) > drive->addresses;

    dmd_emit_address(assembler, display, 32);
    uint32_t trail = dmd_duration(TRAIL_TICKS - assembler->at);
    dmd_emit(assembler, pio_encode_set(pio_x, loops - 1));
    dmd_emit(assembler, pio_encode_jmp_x_dec(assembler->at) | dmd_duration(loop_ticks));
    dmd_emit(assembler, pio_encode_out(pio_x, TRAIN_BITS));
    if (has_bare_steps) {
        dmd_emit(assembler, pio_encode_out(pio_y, 1));
        dmd_emit(assembler, pio_encode_jmp_not_x(assembler->at + 4));
    }
    scan->pulse_slot = dmd_emit(assembler, pio_encode_nop() | high);
    dmd_emit(assembler, pio_encode_jmp_x_dec(scan->pulse_slot));
    dmd_emit(assembler, pio_encode_nop() | high | dmd_duration(high_ticks));
    if (!has_bare_steps) {
        dmd_emit(assembler, pio_encode_out(pio_y, 1) | trail);
    }
    uint32_t last = dmd_emit(assembler, pio_encode_jmp_not_y(0) | (has_bare_steps ? trail : 0));

    scan->tick_cycles = dmd_pico_gclk_tick_cycles(drive);
    uint32_t step_ticks = LEAD_TICKS + loops * loop_ticks + TRAIL_TICKS + has_bare_steps;
    scan->line_cycles = scan->tick_cycles * ((1 + dmd_pico_address_steps(drive)) * step_ticks +
                                             2 * (drive->gclk_pulses - 1U) + high_ticks);
    return last;
}

/* ---- A row pulse. A step is low for some clocks, and then goes to a slot ---- */

static uint32_t clock_counts(uint32_t low_clocks, uint32_t slot, uint32_t high_clocks) {
    return (high_clocks - 1) | (low_clocks - 1) << LITERAL_BITS |
           slot << (LITERAL_BITS + LOW_CLOCKS_BITS);
}

static step *fill_row_pulses(step *next, const dmd_display *display, const dmd_spwm_scan *scan) {
    const dmd_drive *drive = &display->drive;
    dmd_pico_row_timing row = dmd_pico_time_row(drive, &display->route);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        next = put_selects(next, display, address, clock_counts(row.select_clocks, 0, 1));
        uint32_t levels = row_levels(display, address);
        uint32_t lead_clocks = row.lead_clocks;
        if (address == 0) {
            *next++ = (step){levels, clock_counts(1, scan->hold_slot, 1)};
            lead_clocks--;
        }
        *next++ =
            (step){levels, clock_counts(lead_clocks, scan->pulse_slot, row_pulses(drive, address))};
        *next++ = (step){levels, clock_counts(row.trail_clocks, 0, 1)};
    }
    return next;
}

/* The sweep ends before row 0's pulse, with a clock of the last row's trail. */
static step *fill_early_pulses(step *next, const dmd_display *display, const dmd_spwm_scan *scan) {
    const dmd_drive *drive = &display->drive;
    dmd_pico_row_timing row = dmd_pico_time_row(drive, &display->route);
    uint32_t levels = row_levels(display, drive->addresses - 1U);
    *next++ = (step){levels, clock_counts(1, scan->hold_slot, 1)};
    for (uint32_t address = 0; address < drive->addresses; address++) {
        *next++ = (step){levels, clock_counts(1, scan->pulse_slot, row_pulses(drive, address))};
        step *first_select = next;
        next = put_selects(next, display, address, clock_counts(row.select_clocks, 0, 1));
        first_select->counts = clock_counts(display->route.relayed ? row.select_clocks : 1, 0, 1);
        levels = row_levels(display, address);
        uint32_t trail_clocks = row.trail_clocks - (address + 1 == drive->addresses);
        *next++ = (step){levels, clock_counts(trail_clocks, 0, 1)};
    }
    return next;
}

/* OE moves three or four cycles after the clock rises, and a clock lasts six or more. */
static uint32_t emit_row_pulse(dmd_assembler *assembler, const dmd_display *display,
                               dmd_spwm_scan *scan) {
    uint32_t high = pio_encode_sideset(1, 1);
    uint32_t await_clock = pio_encode_wait_irq(true, false, DMD_FLAG_CLOCKED);
    dmd_emit_address(assembler, display, 32);
    dmd_emit(assembler, pio_encode_out(pio_y, LITERAL_BITS));
    dmd_emit(assembler, pio_encode_out(pio_x, LOW_CLOCKS_BITS));
    uint32_t low = dmd_emit(assembler, await_clock);
    dmd_emit(assembler, pio_encode_jmp_x_dec(low));
    dmd_emit(assembler, pio_encode_out(pio_pc, LITERAL_BITS));
    scan->pulse_slot = dmd_emit(assembler, await_clock | high);
    scan->tick_cycles = 1;
    scan->line_cycles = dmd_pico_time_row(&display->drive, &display->route).cycles;
    return dmd_emit(assembler, pio_encode_jmp_y_dec(scan->pulse_slot) | high);
}

dmd_spwm_scan dmd_spwm_scan_prepare(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    bool row_pulse = drive->spwm.flags & DMD_SPWM_ROW_PULSE;
    dmd_spwm_scan scan = {0};
    dmd_assembler assembler = {0};
    uint32_t last = (row_pulse ? emit_row_pulse : emit_train)(&assembler, display, &scan);
    if (dmd_pico_syncs_alone(drive)) {
        dmd_emit(&assembler, pio_encode_irq_set(false, DMD_FLAG_SWEEP_ENDED));
        dmd_emit(&assembler, pio_encode_wait_irq(false, false, DMD_FLAG_HOLD_SCAN));
        last = dmd_emit(&assembler,
                        pio_encode_irq_clear(false, DMD_FLAG_SWEEP_ENDED) | dmd_duration(2));
    } else {
        scan.hold_slot = dmd_emit(&assembler, pio_encode_jmp(0));
        uint32_t parked = dmd_emit(&assembler, pio_encode_jmp(assembler.at));
        last = row_pulse ? last : parked;
    }
    scan.data_slot = assembler.at;

    step *table = (step *)(void *)(display->spare + dmd_pico_stride(display->route.frame_bytes));
    step *end = dmd_spwm_address_follows(&drive->spwm) ? fill_early_pulses(table, display, &scan)
                : row_pulse                            ? fill_row_pulses(table, display, &scan)
                                                       : fill_train(table, display);
    if (dmd_pico_address_steps(drive) > 0) {
        dmd_address_clear_rows(display);
    }
    dmd_scan_prepare(display, 0, last, scan.tick_cycles, (uint32_t)(end - table) * sizeof *table);
    first_step = table;
    __dmb();
    dmd_start_loop(DMD_DMA_STEPS, DMD_DMA_STEPS_REWIND, &first_step);
    return scan;
}
