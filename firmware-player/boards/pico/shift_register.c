/* Shift-register panels, scanned with no help from the CPU. One DMA loop feeds the frame to the
 * data machine, and another feeds a table of steps to the scan machine. Only a counted PIO loop
 * enables the panel, so whatever else stops, it ends up blank. */
#include "driver.h"
#include "machine.h"
#include "port.h"

#include "hardware/dma.h"
#include "hardware/sync.h"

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
    ALL_LINES = (1 << DMD_PICO_ADDRESS_PINS) - 1,
};

enum {
    LITERAL_BITS = 5,
    LITERAL_MASK = (1 << LITERAL_BITS) - 1,
    COUNT_INSTRUCTIONS = 7,
    LATCH_STAGE_TICKS = 4,
    DARK_BITS = 32 - 1 - DMD_PICO_ADDRESS_PINS,
};

/* Latch the next row if asked to, set A to E, stay dark for a time, then be lit for a time. */
typedef struct {
    uint32_t latch : 1;
    uint32_t lines : DMD_PICO_ADDRESS_PINS;
    uint32_t dark_cycles : DARK_BITS;
    uint32_t lit_cycles;
} step;

_Static_assert(sizeof(step) == DMD_PICO_STEP_BYTES, "plan.h makes room for the tables");

static struct {
    /* Each DMA loop reads its start from here at every refresh, so a change never tears. */
    const void *volatile next_frame;
    const void *volatile next_steps;
    step *tables[DMD_PICO_STEP_TABLES];
    uint32_t table_bytes;
    uint32_t unit_cycles;
    uint16_t refresh_hz;
    uint8_t brightness;
} scan;

/* Sets X to the loops in a row, less one. Unpacking leaves no register free to keep that in. The
 * first instruction holds the row's last clock high, and the second ends it. */
static void encode_count(const dmd_drive *drive, uint32_t instructions[COUNT_INSTRUCTIONS]) {
    uint32_t count = dmd_pico_row_loops(drive) - 1;
    instructions[0] = pio_encode_set(pio_x, count >> 2 * LITERAL_BITS) |
                      dmd_lasting(dmd_pico_data_clock(drive).half_ticks - 1);
    instructions[1] = pio_encode_mov(pio_isr, pio_x) | dmd_data_side(DMD_SIDE_LOW);
    instructions[2] = pio_encode_set(pio_x, count >> LITERAL_BITS & LITERAL_MASK);
    instructions[3] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[4] = pio_encode_set(pio_x, count & LITERAL_MASK);
    instructions[5] = pio_encode_in(pio_x, LITERAL_BITS);
    instructions[6] = pio_encode_mov(pio_x, pio_isr);
}

static void load_data_program(dmd_assembler *assembler, const dmd_drive *drive) {
    uint32_t count[COUNT_INSTRUCTIONS];
    encode_count(drive, count);
    uint32_t stage = dmd_lasting(LATCH_STAGE_TICKS);
    uint32_t first = assembler->at;
    dmd_emit_fields(assembler, drive);
    dmd_emit(assembler, pio_encode_jmp_x_dec(first) | dmd_data_side(DMD_SIDE_CLOCK));
    for (uint32_t i = 0; i < COUNT_INSTRUCTIONS; i++) {
        dmd_emit(assembler, count[i]);
    }
    dmd_emit(assembler, pio_encode_wait_irq(true, false, FLAG_BLANK) | stage);
    dmd_emit(assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_LATCH) | stage);
    dmd_emit(assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_LOW) | stage);
    uint32_t last = dmd_emit(assembler, pio_encode_irq_set(false, FLAG_LATCHED));

    dmd_data_prepare(drive, first, last, DMD_DMA_DATA_REWIND);
    for (uint32_t i = 0; i < COUNT_INSTRUCTIONS; i++) {
        pio_sm_exec(pio0, DMD_SM_DATA, count[i]);
    }
}

/* Every instruction but the last has a side-set of 0, which is dark. */
static void load_scan_program(dmd_assembler *assembler) {
    uint32_t lit = pio_encode_sideset(1, 1);
    uint32_t first = dmd_emit(assembler, pio_encode_out(pio_y, 1));
    dmd_emit(assembler, pio_encode_jmp_not_y(assembler->at + 3));
    dmd_emit(assembler, pio_encode_irq_set(false, FLAG_BLANK));
    dmd_emit(assembler, pio_encode_wait_irq(true, false, FLAG_LATCHED));
    dmd_emit(assembler, pio_encode_out(pio_pins, DMD_PICO_ADDRESS_PINS));
    dmd_emit(assembler, pio_encode_out(pio_x, DARK_BITS));
    dmd_emit(assembler, pio_encode_jmp_x_dec(assembler->at));
    dmd_emit(assembler, pio_encode_out(pio_x, 32));
    dmd_emit(assembler, pio_encode_jmp_x_dec(assembler->at + 2));
    dmd_emit(assembler, pio_encode_jmp(first));
    uint32_t last = dmd_emit(assembler, pio_encode_jmp_x_dec(assembler->at) | lit);

    pio_sm_config machine = dmd_scan_config(first, last);
    sm_config_set_out_shift(&machine, true, true, 32);
    sm_config_set_fifo_join(&machine, PIO_FIFO_JOIN_TX);
    pio_sm_init(pio0, DMD_SM_SCAN, first, &machine);
}

/* The levels of A to E at `index` of an address's steps; the index after the last gives those
 * that stay while the row is lit. A is the clock of every row shift register. */
static uint32_t address_lines(const dmd_drive *drive, uint32_t address, uint32_t index) {
    bool selecting = index < dmd_pico_address_steps(drive);
    uint32_t clock = selecting && index % 2 ? LINE_A : 0;
    switch (drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        return ALL_LINES & ~(1U << address);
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

static step make_step(bool latch, uint32_t lines, uint32_t dark_cycles, uint32_t lit_cycles) {
    return (step){latch, lines & ALL_LINES, dark_cycles & ((1U << DARK_BITS) - 1), lit_cycles};
}

/* What dimming takes from a plane's light is added to its dark, so the refresh rate holds. */
static void fill_table(step *table, const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    if (scan.refresh_hz != display->refresh_hz || scan.unit_cycles == 0) {
        scan.unit_cycles = dmd_pico_unit_cycles(drive, display->refresh_hz);
    }
    scan.refresh_hz = display->refresh_hz;
    scan.brightness = display->brightness;
    uint32_t dark_cycles[DMD_MAX_PLANES];
    uint32_t lit_cycles[DMD_MAX_PLANES];
    for (uint32_t plane = 0; plane < drive->planes; plane++) {
        uint32_t full_cycles = scan.unit_cycles << plane;
        uint64_t scaled = (uint64_t)full_cycles * scan.brightness + DMD_FULL_BRIGHTNESS / 2;
        lit_cycles[plane] = (uint32_t)(scaled / DMD_FULL_BRIGHTNESS);
        dark_cycles[plane] = dmd_pico_dark_cycles(drive, plane) + full_cycles - lit_cycles[plane];
    }
    uint32_t selects = dmd_pico_address_steps(drive);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t i = 0; i < selects; i++) {
            *table++ = make_step(i == 0, address_lines(drive, address, i),
                                 DMD_PICO_ADDRESS_STEP_CYCLES, 0);
        }
        uint32_t lines = address_lines(drive, address, selects);
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            *table++ =
                make_step(plane > 0 || selects == 0, lines, dark_cycles[plane], lit_cycles[plane]);
        }
    }
}

/* A row shift register holds anything at power-up. One pass in the dark clears it, and leaves it
 * as every later refresh does. */
static void clear_row_register(const dmd_drive *drive) {
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t i = 0; i <= dmd_pico_address_steps(drive); i++) {
            uint32_t lines = address_lines(drive, address, i);
            pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, lines << DMD_PIN_ADDRESS,
                                      (uint32_t)ALL_LINES << DMD_PIN_ADDRESS);
            busy_wait_at_least_cycles(DMD_PICO_ADDRESS_STEP_CYCLES);
        }
    }
}

static void prepare_steps_channel(void) {
    dma_channel_config config = dma_channel_get_default_config(DMD_DMA_STEPS);
    channel_config_set_dreq(&config, pio_get_dreq(pio0, DMD_SM_SCAN, true));
    channel_config_set_chain_to(&config, DMD_DMA_STEPS_REWIND);
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(DMD_DMA_STEPS, &config, &pio0->txf[DMD_SM_SCAN], NULL,
                          scan.table_bytes / sizeof(uint32_t), false);
}

static void start_loop(uint32_t channel, uint32_t rewind_channel, const void *volatile *start) {
    dma_channel_config config = dma_channel_get_default_config(rewind_channel);
    channel_config_set_read_increment(&config, false);
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(rewind_channel, &config, &dma_hw->ch[channel].al3_read_addr_trig, start,
                          1, true);
}

static bool is_reading(uint32_t channel, const void *start, uint32_t size) {
    return dma_hw->ch[channel].read_addr - (uintptr_t)start <= size;
}

static void start(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    for (uint32_t i = 0; i < drive->setup_count;) {
        i += dmd_port_setup(&drive->setup[i], drive->setup_count - i, drive->clocks);
        dmd_port_finish(false);
    }
    if (dmd_pico_address_steps(drive) > 0) {
        clear_row_register(drive);
    }
    dmd_assembler assembler = {0};
    load_scan_program(&assembler);
    load_data_program(&assembler, drive);
    scan.next_frame = NULL;
    scan.unit_cycles = 0;
    scan.table_bytes = dmd_pico_step_table_bytes(drive);
    for (uint32_t i = 0; i < DMD_PICO_STEP_TABLES; i++) {
        scan.tables[i] = (step *)(display->spare + i * dmd_pico_stride(scan.table_bytes));
    }
    prepare_steps_channel();
}

static void tend(const dmd_display *display) {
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

static void show(const dmd_display *display) {
    bool scanning = scan.next_frame != NULL;
    if (scanning) {
        /* A frame that the power limit dims must not come before its dimming. */
        tend(display);
    }
    __dmb();
    scan.next_frame = display->frame;
    if (!scanning) {
        fill_table(scan.tables[0], display);
        scan.next_steps = scan.tables[0];
        __dmb();
        start_loop(DMD_DMA_DATA, DMD_DMA_DATA_REWIND, &scan.next_frame);
        start_loop(DMD_DMA_STEPS, DMD_DMA_STEPS_REWIND, &scan.next_steps);
        pio_set_sm_mask_enabled(pio0, 1U << DMD_SM_DATA | 1U << DMD_SM_SCAN, true);
    }
}

static bool in_use(const dmd_display *display, const uint8_t *frame) {
    (void)frame;
    return !is_reading(DMD_DMA_DATA, display->frame, display->drive.frame_bytes);
}

const dmd_pico_driver dmd_shift_register_driver = {start, show, in_use, tend, NULL};
