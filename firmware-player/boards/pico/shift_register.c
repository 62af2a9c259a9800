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
    LINE_A = 1,
    LINE_B = 2,
    LINE_C = 4,
    SM5266_GROUP_SHIFT = 3, /* D and E */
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

/* Sets X to the loops in a row, less one. Unpacking leaves no register free to keep that in. The
 * first instruction holds the row's last clock high, and the second ends it. */
static void encode_count(const dmd_display *display, uint32_t instructions[COUNT_INSTRUCTIONS]) {
    const dmd_drive *drive = &display->drive;
    uint32_t count = dmd_pico_row_loops(drive, &display->route) - 1;
    instructions[0] = pio_encode_set(pio_x, count >> 2 * LITERAL_BITS) |
                      dmd_duration(dmd_pico_data_clock(drive).half_ticks - 1);
    instructions[1] = pio_encode_mov(pio_isr, pio_x) | dmd_data_side(DMD_SIDE_LOW);
    instructions[2] = pio_encode_set(pio_x, count >> LITERAL_BITS & LITERAL_MASK);
    instructions[3] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[4] = pio_encode_set(pio_x, count & LITERAL_MASK);
    instructions[5] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[6] = pio_encode_mov(pio_x, pio_isr);
}

static void load_data_program(const dmd_display *display) {
    dmd_assembler assembler = {scan.data_slot};
    uint32_t count[COUNT_INSTRUCTIONS];
    encode_count(display, count);
    uint32_t stage = dmd_duration(LATCH_STAGE_TICKS);
    uint32_t first = assembler.at;
    dmd_emit_fields(&assembler, display);
    dmd_emit(&assembler, pio_encode_jmp_x_dec(first) | dmd_data_side(DMD_SIDE_CLOCK));
    for (uint32_t i = 0; i < COUNT_INSTRUCTIONS; i++) {
        dmd_emit(&assembler, count[i]);
    }
    dmd_emit(&assembler, pio_encode_wait_irq(true, false, FLAG_BLANK) | stage);
    dmd_emit(&assembler, dmd_set_latch(true) | stage);
    dmd_emit(&assembler, dmd_set_latch(false) | stage);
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

/* The levels of A to E at `index` of an address's steps; the index after the last gives those
 * that stay while the row is lit. A is the clock of every row shift register. A line that the
 * panel lacks stays low, since its connector may have that pin on ground. */
static uint32_t address_lines(const dmd_drive *drive, uint32_t address, uint32_t index) {
    bool selecting = index < dmd_pico_address_steps(drive);
    uint32_t clock = selecting && index % 2 ? LINE_A : 0;
    switch (drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        return ((1U << drive->addresses) - 1) & ~(1U << address);
    case DMD_ADDRESS_SHIFT_AB:
        /* Its outputs are one clock behind, so the bit for row 0 goes in one address early. */
        return clock | (address + 1 == drive->addresses ? 0 : LINE_B);
    case DMD_ADDRESS_SHIFT_AC:
        return clock | (address == 0 ? LINE_C : 0);
    case DMD_ADDRESS_SHIFT_ABC:
        return clock | (selecting ? LINE_B : 0) | (address == 0 ? LINE_C : 0);
    case DMD_ADDRESS_SM5266: {
        bool selected = index / 2 + address % DMD_PICO_SM5266_ROWS == DMD_PICO_SM5266_ROWS - 1;
        return clock | (selected ? LINE_B : 0) | (selecting ? LINE_C : 0) |
               address / DMD_PICO_SM5266_ROWS << SM5266_GROUP_SHIFT;
    }
    default:
        return address;
    }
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
            uint32_t levels = dmd_address_levels(display, address_lines(drive, address, i));
            table =
                put_step(table, display, (step){i == 0, levels, DMD_PICO_ADDRESS_STEP_CYCLES, 0});
        }
        uint32_t levels = dmd_address_levels(display, address_lines(drive, address, selects));
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            bool latch = plane > 0 || selects == 0;
            table = put_step(table, display,
                             (step){latch, levels, dark_cycles[plane], lit_cycles[plane]});
        }
    }
}

/* A row shift register holds anything at power-up. One pass in the dark clears it, and leaves it
 * as every later refresh does. */
static void clear_row_register(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t i = 0; i <= dmd_pico_address_steps(drive); i++) {
            dmd_address_set(display, address_lines(drive, address, i));
            busy_wait_at_least_cycles(DMD_PICO_ADDRESS_STEP_CYCLES);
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

/* The player has waited for `in_use`, so the copy that is not the next to show is free. */
static const uint8_t *spread_copy(const dmd_display *display) {
    uint8_t *copy = scan.copies[scan.next_frame == scan.copies[0] ? 1 : 0];
    dmd_spread_frame(display, copy);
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
            clear_row_register(display);
        }
        start_scanning(display);
    }
}

static bool in_use(const dmd_display *display, const uint8_t *frame __unused) {
    return !is_reading(DMD_DMA_DATA, scan.next_frame, display->route.frame_bytes);
}

const dmd_pico_driver dmd_shift_register_driver = {start, show, in_use, update, NULL};
