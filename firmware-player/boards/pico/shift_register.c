/* Shift-register panels, scanned with no help from the CPU. One DMA loop feeds the frame to the
 * data machine, and another feeds a table of steps to the scan machine. Only a counted PIO loop
 * enables the panel, so whatever else stops, it ends up blank. */
#include "address.h"
#include "core/drive.h"
#include "port.h"
#include "spread.h"

#include "hardware/dma.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

/* PIO flags, by which the two machines agree on the latch. */
enum {
    FLAG_BLANK = 4,
    FLAG_LATCHED = 5,
};

enum {
    LITERAL_BITS = 5,
    LITERAL_MASK = (1 << LITERAL_BITS) - 1,
    COUNT_INSTRUCTIONS = 7,
    LATCH_STAGE_TICKS = 4,
    STALL_NOTICE_CYCLES = 16,
    LINES_SHIFT = 1,
    DARK_SHIFT = LINES_SHIFT + DMD_WIRING_ADDRESSES,
};

/* Latch the next row if asked to, set A to E, stay dark for a time, then be lit for a time. */
typedef struct {
    bool latch;
    uint32_t levels;
    uint32_t dark_cycles;
    uint32_t lit_cycles;
} step;

static struct {
    /* Each DMA loop reads its start from here at every refresh, so a change never tears. */
    const void *volatile next_frame;
    const void *volatile next_steps;
    uint8_t *copies[2]; /* where the lanes are spread */
    uint32_t *tables[DMD_PICO_STEP_TABLES];
    uint32_t table_bytes;
    uint32_t data_slot;
    uint32_t set_up_us;
    uint32_t unit_cycles;
    uint16_t refresh_hz;
    uint8_t brightness;
} scan;

/* Sets X to the loops in a row before its latch, less one. Unpacking leaves no register free to
 * keep that in. The first instruction holds the row's last clock high, and the second ends it. */
static void encode_count(const dmd_display *display, uint32_t instructions[COUNT_INSTRUCTIONS]) {
    const dmd_drive *drive = &display->drive;
    uint32_t count = dmd_pico_row_loops(drive, &display->route) - dmd_drive_latch_clocks(drive) - 1;
    instructions[0] = pio_encode_set(pio_x, count >> 2 * LITERAL_BITS) |
                      dmd_duration(dmd_pico_data_clock(drive).half_ticks - 1);
    instructions[1] = pio_encode_mov(pio_isr, pio_x) | dmd_data_side(DMD_SIDE_LOW);
    instructions[2] = pio_encode_set(pio_x, count >> LITERAL_BITS & LITERAL_MASK);
    instructions[3] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[4] = pio_encode_set(pio_x, count & LITERAL_MASK);
    instructions[5] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[6] = pio_encode_mov(pio_x, pio_isr);
}

/* Sends X + 1 fields or pairs, and leaves the clock high. */
static void emit_loop(dmd_assembler *assembler, const dmd_display *display) {
    uint32_t first = assembler->at;
    dmd_emit_fields(assembler, display);
    dmd_emit(assembler, pio_encode_jmp_x_dec(first) | dmd_data_side(DMD_SIDE_CLOCK));
}

static void emit_latch_rise(dmd_assembler *assembler) {
    uint32_t stage = dmd_duration(LATCH_STAGE_TICKS);
    dmd_emit(assembler,
             pio_encode_wait_irq(true, false, FLAG_BLANK) | dmd_data_side(DMD_SIDE_LOW) | stage);
    dmd_emit(assembler, dmd_set_latch(true) | stage);
}

/* Clocks that need the latch high wait for the dark, as the latch itself does. */
static void load_data_program(const dmd_display *display) {
    dmd_assembler assembler = {scan.data_slot};
    uint32_t count[COUNT_INSTRUCTIONS];
    encode_count(display, count);
    uint32_t latch_clocks = dmd_drive_latch_clocks(&display->drive);
    uint32_t first = assembler.at;
    emit_loop(&assembler, display);
    if (latch_clocks > 0) {
        uint32_t half_ticks = dmd_pico_data_clock(&display->drive).half_ticks;
        dmd_emit(&assembler,
                 pio_encode_set(pio_x, latch_clocks - 1) | dmd_duration(half_ticks - 1));
        emit_latch_rise(&assembler);
        emit_loop(&assembler, display);
    }
    for (uint32_t i = 0; i < COUNT_INSTRUCTIONS; i++) {
        dmd_emit(&assembler, count[i]);
    }
    if (latch_clocks == 0) {
        emit_latch_rise(&assembler);
    }
    dmd_emit(&assembler, dmd_set_latch(false) | dmd_duration(LATCH_STAGE_TICKS));
    uint32_t last = dmd_emit(&assembler, pio_encode_irq_set(false, FLAG_LATCHED));

    dmd_data_prepare(display, first, last, DMD_DMA_DATA_REWIND);
    for (uint32_t i = 0; i < COUNT_INSTRUCTIONS; i++) {
        pio_sm_exec(pio0, DMD_SM_DATA, count[i]);
    }
}

/* Every instruction but the last has a side-set of 0, which is dark. */
static void load_scan_program(const dmd_display *display) {
    dmd_assembler assembler = {0};
    uint32_t lit = pio_encode_sideset(1, 1);
    uint32_t first = dmd_emit(&assembler, pio_encode_out(pio_y, 1));
    dmd_emit(&assembler, pio_encode_jmp_not_y(assembler.at + 3));
    dmd_emit(&assembler, pio_encode_irq_set(false, FLAG_BLANK));
    dmd_emit(&assembler, pio_encode_wait_irq(true, false, FLAG_LATCHED));
    bool relayed = display->route.relayed;
    dmd_emit_address(&assembler, display, (relayed ? 32 : DARK_SHIFT) - LINES_SHIFT);
    dmd_emit(&assembler, pio_encode_out(pio_x, relayed ? 32 : 32 - DARK_SHIFT));
    dmd_emit(&assembler, pio_encode_jmp_x_dec(assembler.at));
    dmd_emit(&assembler, pio_encode_out(pio_x, 32));
    dmd_emit(&assembler, pio_encode_jmp_x_dec(assembler.at + 2));
    dmd_emit(&assembler, pio_encode_jmp(first));
    uint32_t last = dmd_emit(&assembler, pio_encode_jmp_x_dec(assembler.at) | lit);
    scan.data_slot = assembler.at;
    dmd_scan_prepare(display, first, last, 1, scan.table_bytes);
}

/* As the scan program reads it: relayed levels need a word of their own. */
static uint32_t *put_step(uint32_t *table, const dmd_display *display, step next) {
    uint32_t first = next.latch | next.levels << LINES_SHIFT;
    if (display->route.relayed) {
        *table++ = first;
        *table++ = next.dark_cycles;
    } else {
        *table++ = first | next.dark_cycles << DARK_SHIFT;
    }
    *table++ = next.lit_cycles;
    return table;
}

/* Chips do not follow a pulse that is too short, so a plane that would get one is lit for the least
 * width or not at all, whichever is nearer. No grey then falls below a darker one. */
static uint32_t dimmed_cycles(const dmd_drive *drive, uint32_t plane) {
    uint64_t scaled = (uint64_t)(scan.unit_cycles << plane) * scan.brightness;
    uint32_t min_cycles = dmd_pico_cycles(dmd_drive_min_enable_ns(drive));
    if (2 * scaled < min_cycles * DMD_FULL_BRIGHTNESS && plane + 1 < drive->planes) {
        return 0;
    }
    return MAX((uint32_t)((scaled + DMD_FULL_BRIGHTNESS / 2) / DMD_FULL_BRIGHTNESS), min_cycles);
}

/* What dimming takes from a plane's light is added to its dark, so the refresh rate holds. */
static void fill_table(uint32_t *table, const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    if (scan.refresh_hz != display->refresh_hz || scan.unit_cycles == 0) {
        scan.unit_cycles = dmd_pico_unit_cycles(drive, &display->route, display->refresh_hz);
    }
    scan.refresh_hz = display->refresh_hz;
    scan.brightness = display->brightness;
    uint32_t dark_cycles[DMD_MAX_PLANES];
    uint32_t lit_cycles[DMD_MAX_PLANES];
    for (uint32_t plane = 0; plane < drive->planes; plane++) {
        lit_cycles[plane] = dimmed_cycles(drive, plane);
        uint32_t full_cycles = MAX(scan.unit_cycles << plane, lit_cycles[plane]);
        dark_cycles[plane] =
            dmd_pico_dark_cycles(drive, &display->route, plane) + full_cycles - lit_cycles[plane];
    }
    uint32_t selects = dmd_pico_address_steps(drive);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t i = 0; i < selects; i++) {
            uint32_t levels = dmd_address_levels(display, dmd_address_lines(drive, address, i));
            table =
                put_step(table, display, (step){i == 0, levels, DMD_PICO_ADDRESS_STEP_CYCLES, 0});
        }
        uint32_t levels = dmd_address_levels(display, dmd_address_lines(drive, address, selects));
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            bool latch = plane > 0 || selects == 0;
            table = put_step(table, display,
                             (step){latch, levels, dark_cycles[plane], lit_cycles[plane]});
        }
    }
}

static bool is_reading(uint32_t channel, const void *start, uint32_t size) {
    return dma_hw->ch[channel].read_addr - (uintptr_t)start <= size;
}

/* Sends the set-up words, and starts a refresh. The data machine and its DMA must be stopped. */
static void start_scanning(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    for (uint32_t i = 0; i < drive->setup_count;) {
        i += dmd_port_setup(&drive->setup[i], drive->setup_count - i, drive->clocks);
        dmd_port_finish(false);
    }
    scan.set_up_us = time_us_32();
    load_data_program(display);
    __dmb();
    dmd_start_loop(DMD_DMA_DATA, DMD_DMA_DATA_REWIND, &scan.next_frame);
    dmd_start_loop(DMD_DMA_STEPS, DMD_DMA_STEPS_REWIND, &scan.next_steps);
    pio_set_sm_mask_enabled(pio0, 1U << DMD_SM_DATA | 1U << DMD_SM_SCAN, true);
}

/* Waits for the refresh to end, so that every row has had its light. A null address ends the loop
 * of steps, and the scan machine then stalls in the dark. */
static void pause_scanning(void) {
    const uint32_t stalled = 1U << (PIO_FDEBUG_TXSTALL_LSB + DMD_SM_SCAN);
    const void *steps = scan.next_steps;
    scan.next_steps = NULL;
    do {
        pio0->fdebug = stalled;
        busy_wait_at_least_cycles(STALL_NOTICE_CYCLES);
    } while (dma_hw->ch[DMD_DMA_STEPS].read_addr != 0 || !(pio0->fdebug & stalled) ||
             !pio_sm_is_tx_fifo_empty(pio0, DMD_SM_SCAN));
    scan.next_steps = steps;
    pio_sm_set_enabled(pio0, DMD_SM_DATA, false);
    dmd_stop_dma(DMD_DMA_DATA, DMD_DMA_DATA_REWIND);
}

static void start(const dmd_display *display) {
    scan.next_frame = NULL;
    scan.unit_cycles = 0;
    scan.table_bytes = dmd_pico_step_table_bytes(&display->drive, &display->route);
    uint8_t *spare = display->spare;
    for (uint32_t i = 0; i < DMD_PICO_STEP_TABLES; i++) {
        scan.tables[i] = (uint32_t *)spare;
        spare += dmd_pico_stride(scan.table_bytes);
    }
    for (uint32_t i = 0; i < dmd_pico_copies(&display->drive, &display->route); i++) {
        scan.copies[i] = spare;
        spare += dmd_pico_stride(display->route.frame_bytes);
    }
    load_scan_program(display);
}

static void update_table(const dmd_display *display) {
    if (scan.brightness == display->brightness && scan.refresh_hz == display->refresh_hz) {
        return;
    }
    uint32_t spare = 0;
    while (scan.tables[spare] == scan.next_steps ||
           is_reading(DMD_DMA_STEPS, scan.tables[spare], scan.table_bytes)) {
        spare++;
    }
    fill_table(scan.tables[spare], display);
    __dmb();
    scan.next_steps = scan.tables[spare];
}

static void update(const dmd_display *display) {
    update_table(display);
    if (display->drive.setup_count > 0 && time_us_32() - scan.set_up_us >= DMD_REWRITE_PERIOD_US) {
        pause_scanning();
        start_scanning(display);
    }
}

/* A latch pin that lies between two lanes is written with each field, so the last ones of each row
 * must hold it high. */
static void hold_latch(const dmd_display *display, uint8_t *copy) {
    const dmd_pico_route *route = &display->route;
    uint32_t place = dmd_place_in_run(dmd_pico_wiring()->latch, route->first_pin);
    uint32_t clocks = place < route->pin_count ? dmd_drive_latch_clocks(&display->drive) : 0;
    uint32_t field_bytes = route->field_bits / 8;
    uint32_t row_bytes = dmd_pico_row_clocks(&display->drive) * field_bytes;
    for (uint32_t end = row_bytes; clocks > 0 && end <= route->frame_bytes; end += row_bytes) {
        for (uint32_t left = clocks; left > 0; left--) {
            copy[end - left * field_bytes + place / 8] |= (uint8_t)(1U << place % 8);
        }
    }
}

/* The player has waited for `in_use`, so the copy that is not the next to show is free. */
static const uint8_t *spread_copy(const dmd_display *display) {
    uint8_t *copy = scan.copies[scan.next_frame == scan.copies[0] ? 1 : 0];
    dmd_spread_frame(display, copy);
    hold_latch(display, copy);
    return copy;
}

static void show(const dmd_display *display) {
    bool scanning = scan.next_frame != NULL;
    const uint8_t *frame = display->route.spread ? spread_copy(display) : display->frame;
    if (scanning) {
        /* A frame that the power limit dims must not come before its dimming. */
        update_table(display);
    }
    __dmb();
    scan.next_frame = frame;
    if (!scanning) {
        fill_table(scan.tables[0], display);
        scan.next_steps = scan.tables[0];
        if (dmd_pico_address_steps(&display->drive) > 0) {
            dmd_address_clear_rows(display);
        }
        start_scanning(display);
    }
}

static bool in_use(const dmd_display *display, const uint8_t *frame __unused) {
    return !is_reading(DMD_DMA_DATA, scan.next_frame, display->route.frame_bytes);
}

const dmd_pico_driver dmd_shift_register_driver = {start, show, in_use, update, NULL};
