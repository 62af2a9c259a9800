/* MBI5153 tiles. The scan machine makes GCLK and the addresses for ever, from a table of lines.
 * Interrupts take each frame through three phases: DMA loads it into the chips' back buffer, it
 * waits its turn, and the data machine sends VSYNC at the end of a sweep. That machine's slots
 * hold the program for the phase in hand, since there is no room for both. */
#include "address.h"
#include "mbi5153_dim.h"
#include "port.h"
#include "spread.h"

#include "hardware/dma.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

/* Commands: the rising DCLK edges while LE is high. */
enum {
    VSYNC_CLOCKS = 2,
    FIRST_REGISTER_CLOCKS = 4,
    SOFT_RESET_CLOCKS = 10,
    PRE_ACTIVE_CLOCKS = 14,
};

enum {
    FLAG_VSYNC_SENT = 0, /* interrupts the CPU */
    FLAG_SWEEP_ENDED = 4,
    FLAG_HOLD_SCAN = 5,
};

enum {
    FULL_GREY_SWEEPS = 32,
    /* Enough to even out the player's milliseconds. A frame that is earlier than this is making up
     * for a late one, and to hold it would keep the tile behind the others of its wall. */
    MAX_HOLD_US = 2500,
    GCLKS_BEFORE_VSYNC = 50,
    LOW_BEFORE_VSYNC_NS = 300,
    QUEUED_BITS = 9 * 32, /* still in the FIFO and the OSR when the DMA ends */
    CYCLES_PER_US = DMD_PICO_KHZ / 1000,
    LITERAL_VALUES = 32,
    LONGEST_TICKS = 4, /* of an instruction of the VSYNC program */
    PULSES_BITS = 31,
    /* Instructions of the scan program: from the address to the first pulse, besides the delay
     * loop; and from the last pulse to the address. */
    LEAD_TICKS = 3,
    TRAIL_TICKS = 3,
};

typedef enum {
    PHASE_IDLE,
    PHASE_LOADING,
    PHASE_SYNCING,
} phase;

/* As the scan program reads it. */
typedef struct {
    uint32_t levels;
    uint32_t plain_pulses : PULSES_BITS; /* less one */
    uint32_t last : 1;
} scan_line;

static struct {
    const dmd_display *display;
    scan_line lines[DMD_MAX_ADDRESSES];
    const void *volatile first_line; /* for the DMA */
    uint32_t data_slot;
    uint32_t sweep_cycles;
    uint32_t line_cycles;
    /* The main loop asks, and the interrupts take it up. */
    const uint8_t *volatile waiting;
    volatile bool waiting_is_new;
    volatile uint8_t waiting_brightness;
    const uint8_t *volatile loading;
    volatile phase phase;
    bool loading_is_new;
    uint8_t loading_brightness;
    uint8_t written_brightness;
    uint32_t written_us;
    uint32_t shown_us; /* the VSYNC of the last new frame */
    uint32_t asked_us;
    bool scanning;
} tile;

static uint32_t full_gain(const dmd_drive *drive) {
    uint32_t least = DMD_MBI_GAIN_MASK;
    for (uint32_t i = 0; i < drive->setup_count; i++) {
        if (drive->setup[i].latch_clocks == FIRST_REGISTER_CLOCKS) {
            least = MIN(least, drive->setup[i].word & DMD_MBI_GAIN_MASK);
        }
    }
    return least;
}

static void send_command(uint32_t clocks) {
    for (uint32_t i = 0; i < clocks; i++) {
        dmd_port_clock(0, true);
    }
    dmd_port_finish(false);
}

static void write_registers(const dmd_drive *drive, uint8_t brightness) {
    uint32_t halvings = dmd_mbi_halvings(full_gain(drive), brightness);
    dmd_setup_word words[DMD_MAX_SETUP_WORDS];
    for (uint32_t i = 0; i < drive->setup_count; i++) {
        words[i] = drive->setup[i];
        if (words[i].latch_clocks == FIRST_REGISTER_CLOCKS) {
            uint32_t full = words[i].word & DMD_MBI_GAIN_MASK;
            words[i].word ^= (uint16_t)(full ^ dmd_mbi_gain_code(full, brightness, halvings));
        }
    }
    for (uint32_t i = 0; i < drive->setup_count;) {
        send_command(PRE_ACTIVE_CLOCKS);
        i += dmd_port_setup(&words[i], drive->setup_count - i,
                            dmd_pico_mbi_chips(drive) * DMD_MBI_WORD_BITS);
        dmd_port_finish(false);
    }
    tile.written_brightness = brightness;
    tile.written_us = time_us_32();
}

static void feed_lines(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        tile.lines[address] = (scan_line){
            .levels = dmd_address_levels(display, address),
            .plain_pulses = (uint16_t)(drive->gclk_pulses - 2),
            .last = address + 1 == drive->addresses,
        };
    }
    tile.first_line = tile.lines;
    __dmb();
    dmd_start_loop(DMD_DMA_STEPS, DMD_DMA_STEPS_REWIND, &tile.first_line);
}

/* Were the table late, it would wait with GCLK low. */
static void load_scan_program(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    uint32_t high = pio_encode_sideset(1, 1);
    uint32_t high_ticks = dmd_pico_gclk_ticks(drive, drive->gclk_high_ns);
    uint32_t dead_ticks = dmd_pico_dead_ticks(drive, &display->route);
    uint32_t wait_ticks = MAX(dead_ticks, LEAD_TICKS + 1U) - LEAD_TICKS;
    uint32_t loop_ticks = DMD_DIVIDE_UP(wait_ticks, LITERAL_VALUES);
    uint32_t loops = DMD_DIVIDE_UP(wait_ticks, loop_ticks);

    dmd_assembler assembler = {0};
    uint32_t line = dmd_emit_address(&assembler, display, 32);
    uint32_t address_ticks = assembler.at - line;
    dmd_emit(&assembler, pio_encode_set(pio_x, loops - 1));
    dmd_emit(&assembler, pio_encode_jmp_x_dec(assembler.at) | dmd_duration(loop_ticks));
    dmd_emit(&assembler, pio_encode_out(pio_x, PULSES_BITS));
    uint32_t pulse = dmd_emit(&assembler, pio_encode_nop() | high);
    dmd_emit(&assembler, pio_encode_jmp_x_dec(pulse));
    dmd_emit(&assembler, pio_encode_nop() | high | dmd_duration(high_ticks));
    dmd_emit(&assembler, pio_encode_out(pio_y, 1) | dmd_duration(TRAIL_TICKS - address_ticks));
    dmd_emit(&assembler, pio_encode_jmp_not_y(line));
    dmd_emit(&assembler, pio_encode_irq_set(false, FLAG_SWEEP_ENDED));
    dmd_emit(&assembler, pio_encode_wait_irq(false, false, FLAG_HOLD_SCAN));
    uint32_t last =
        dmd_emit(&assembler, pio_encode_irq_clear(false, FLAG_SWEEP_ENDED) | dmd_duration(2));
    tile.data_slot = assembler.at;

    uint32_t tick_cycles = dmd_pico_gclk_tick_cycles(drive);
    dmd_scan_prepare(display, line, last, tick_cycles, drive->addresses * sizeof(scan_line));
    feed_lines(display);

    tile.line_cycles = tick_cycles * (LEAD_TICKS + loops * loop_ticks +
                                      2 * (drive->gclk_pulses - 1U) + high_ticks + TRAIL_TICKS);
    tile.sweep_cycles = tile.line_cycles * drive->addresses;
}

/* X counts the passes before LE goes high for a channel's last clock: 8 or 16 for each chip. The
 * instructions that work it out again also carry the levels of that clock. */
static void start_frame_program(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    uint32_t half_ticks = dmd_pico_data_clock(drive).half_ticks;
    uint32_t passes_log2 = display->route.field_bits == DMD_PICO_PAIRED_FIELD_BITS ? 3 : 4;
    const uint32_t count[] = {
        pio_encode_set(pio_x, dmd_pico_mbi_chips(drive) - 1),
        pio_encode_mov_not(pio_isr, pio_x),
        pio_encode_in(pio_null, passes_log2),
        pio_encode_mov_not(pio_x, pio_isr),
    };
    pio_sm_set_enabled(pio0, DMD_SM_DATA, false);
    dmd_assembler assembler = {tile.data_slot};
    uint32_t more = dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_CLOCK));
    dmd_emit_fields(&assembler, display);
    dmd_emit(&assembler, pio_encode_jmp_x_dec(more));
    dmd_emit(&assembler, dmd_set_latch(true) | dmd_duration(half_ticks - 1));
    dmd_emit(&assembler, count[0]);
    dmd_emit(&assembler, count[1] | dmd_data_side(DMD_SIDE_CLOCK) | dmd_duration(half_ticks));
    dmd_emit(&assembler, count[2] | dmd_data_side(DMD_SIDE_LOW) | dmd_duration(half_ticks));
    dmd_emit(&assembler, dmd_set_latch(false) | dmd_duration(half_ticks - 1));
    uint32_t last = dmd_emit(&assembler, count[3]);

    dmd_data_prepare(display, more + 1, last, DMD_DMA_DATA);
    for (uint32_t i = 0; i < count_of(count); i++) {
        pio_sm_exec(pio0, DMD_SM_DATA, count[i]);
    }
    pio_sm_set_enabled(pio0, DMD_SM_DATA, true);
}

/* Asks the scan to hold at the end of its sweep, and lets it go on after VSYNC. The first delay
 * outlasts a tick of the scan, so a sweep that is already ending is not taken for one that holds.
 */
static void start_vsync_program(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    uint32_t scan_cycles = 2 * dmd_pico_gclk_tick_cycles(drive);
    uint32_t tick_cycles =
        MAX(MAX(dmd_pico_clock_cycles(drive) / 2, DMD_DIVIDE_UP(scan_cycles, LONGEST_TICKS)),
            DMD_DIVIDE_UP(dmd_pico_cycles(LOW_BEFORE_VSYNC_NS), LONGEST_TICKS));
    uint32_t longest = dmd_duration(LONGEST_TICKS);

    pio_sm_set_enabled(pio0, DMD_SM_DATA, false);
    dmd_assembler assembler = {tile.data_slot};
    uint32_t first = dmd_emit(&assembler, pio_encode_irq_set(false, FLAG_HOLD_SCAN) | longest);
    dmd_emit(&assembler, pio_encode_wait_irq(true, false, FLAG_SWEEP_ENDED) | longest);
    for (uint32_t i = 0; i < VSYNC_CLOCKS; i++) {
        dmd_emit(&assembler, dmd_set_latch(true) | dmd_data_side(DMD_SIDE_LOW));
        dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_CLOCK));
    }
    dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_LOW));
    dmd_emit(&assembler, dmd_set_latch(false));
    dmd_emit(&assembler, pio_encode_irq_clear(false, FLAG_HOLD_SCAN));
    dmd_emit(&assembler, pio_encode_irq_set(false, FLAG_VSYNC_SENT));
    uint32_t last = dmd_emit(&assembler, pio_encode_pull(false, true));

    pio_sm_config machine = dmd_data_config(display, last, last);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)tick_cycles, 0);
    pio_sm_init(pio0, DMD_SM_DATA, first, &machine);
    pio_sm_set_enabled(pio0, DMD_SM_DATA, true);
}

static void load_waiting_frame(void) {
    tile.loading = tile.waiting;
    tile.loading_is_new = tile.waiting_is_new;
    tile.loading_brightness = tile.waiting_brightness;
    tile.waiting = NULL;
    tile.waiting_is_new = false;
    tile.phase = PHASE_LOADING;
    if (!tile.loading_is_new || time_us_32() - tile.written_us >= DMD_REWRITE_PERIOD_US) {
        write_registers(&tile.display->drive, tile.written_brightness);
    }
    start_frame_program(tile.display);
    dma_channel_set_read_addr(DMD_DMA_DATA, tile.loading, true);
}

/* A frame shows all its grey bits only over 32 sweeps, so the next one waits for those, as far as
 * the frame rate allows. VSYNC is asked for in the middle of the last sweep. */
static uint32_t min_show_us(const dmd_display *display) {
    uint32_t sweeps = MIN(DMD_PICO_HZ / display->fps / tile.sweep_cycles, FULL_GREY_SWEEPS);
    return sweeps > 0 ? (2 * sweeps - 1) * (tile.sweep_cycles / 2) / CYCLES_PER_US : 0;
}

static void on_frame_loaded(void) {
    const dmd_drive *drive = &tile.display->drive;
    dma_channel_acknowledge_irq1(DMD_DMA_DATA);
    /* Twice the queue's length allows for the pauses round LE, and a whole line for a dead time
     * among the GCLKs. */
    uint32_t settle_cycles =
        2 * QUEUED_BITS / tile.display->route.field_bits * dmd_pico_clock_cycles(drive) +
        GCLKS_BEFORE_VSYNC * 2 * dmd_pico_gclk_tick_cycles(drive) + tile.line_cycles;
    uint32_t wait_us = DMD_DIVIDE_UP(settle_cycles, CYCLES_PER_US);
    uint32_t now_us = time_us_32();
    uint32_t early_us = tile.shown_us + min_show_us(tile.display) - now_us;
    if (tile.loading_is_new && early_us <= MAX_HOLD_US) {
        wait_us = MAX(wait_us, early_us);
    }
    timer_hw->alarm[DMD_ALARM_VSYNC] = now_us + wait_us;
    tile.phase = PHASE_SYNCING;
}

static void on_vsync_due(void) {
    timer_hw->intr = 1U << DMD_ALARM_VSYNC;
    start_vsync_program(tile.display);
}

/* The gain changes together with the frame whose grey values were scaled for it. */
static void on_vsync_sent(void) {
    pio_interrupt_clear(pio0, FLAG_VSYNC_SENT);
    if (tile.loading_is_new) {
        tile.shown_us = time_us_32();
    }
    if (tile.written_brightness != tile.loading_brightness) {
        write_registers(&tile.display->drive, tile.loading_brightness);
    }
    tile.phase = PHASE_IDLE;
    if (tile.waiting) {
        load_waiting_frame();
    }
}

static void set_interrupts_enabled(bool enabled) {
    irq_set_mask_enabled(1U << DMA_IRQ_1 | 1U << PIO0_IRQ_0 |
                             1U << hardware_alarm_get_irq_num(DMD_ALARM_VSYNC),
                         enabled);
}

static bool is_loading(const uint8_t *frame) {
    return tile.phase == PHASE_LOADING && tile.loading == frame;
}

static void ask_for_load(const dmd_display *display, bool is_new) {
    const uint8_t *frame = display->frame;
    uint32_t halvings = dmd_mbi_halvings(full_gain(&display->drive), display->brightness);
    if (halvings > 0 || display->route.spread) {
        tile.waiting = NULL;
        while (is_loading(display->spare)) {
            tight_loop_contents();
        }
    }
    if (display->route.spread) {
        dmd_spread_frame(display, display->spare);
        frame = display->spare;
    }
    if (halvings > 0) {
        dmd_mbi_halve(&display->route, display->spare, frame, halvings);
        frame = display->spare;
    }
    uint32_t interrupts = save_and_disable_interrupts();
    tile.asked_us = time_us_32();
    tile.waiting = frame;
    tile.waiting_is_new |= is_new;
    tile.waiting_brightness = display->brightness;
    if (tile.phase == PHASE_IDLE) {
        load_waiting_frame();
    }
    restore_interrupts(interrupts);
}

static void start(const dmd_display *display) {
    tile.display = display;
    tile.waiting = NULL;
    tile.phase = PHASE_IDLE;
    tile.scanning = false;
    send_command(SOFT_RESET_CLOCKS);
    load_scan_program(display);

    irq_set_exclusive_handler(DMA_IRQ_1, on_frame_loaded);
    irq_set_exclusive_handler(hardware_alarm_get_irq_num(DMD_ALARM_VSYNC), on_vsync_due);
    irq_set_exclusive_handler(PIO0_IRQ_0, on_vsync_sent);
    dma_channel_acknowledge_irq1(DMD_DMA_DATA);
    dma_channel_set_irq1_enabled(DMD_DMA_DATA, true);
    timer_hw->intr = 1U << DMD_ALARM_VSYNC;
    hw_set_bits(&timer_hw->inte, 1U << DMD_ALARM_VSYNC);
    pio_set_irq0_source_enabled(pio0, pis_interrupt0 + FLAG_VSYNC_SENT, true);
    set_interrupts_enabled(true);
}

static void show(const dmd_display *display) {
    if (!tile.scanning) {
        /* Again, since the tile's supply may have been slower to rise than the board's. */
        send_command(SOFT_RESET_CLOCKS);
        write_registers(&display->drive, display->brightness);
        pio_sm_set_enabled(pio0, DMD_SM_SCAN, true);
        tile.shown_us = time_us_32() - DMD_REWRITE_PERIOD_US;
        tile.scanning = true;
    }
    ask_for_load(display, true);
}

static bool in_use(const dmd_display *display __unused, const uint8_t *frame) {
    return is_loading(frame);
}

/* A change of brightness travels with the next frame, if one comes soon. */
static void update(const dmd_display *display) {
    uint32_t quiet_us = time_us_32() - tile.asked_us;
    bool dimmed = tile.waiting_brightness != display->brightness;
    if (tile.phase == PHASE_IDLE &&
        quiet_us >= (dimmed ? 2 * min_show_us(display) : DMD_REWRITE_PERIOD_US)) {
        ask_for_load(display, false);
    }
}

/* The chips light their outputs by counting GCLK, and a count that just stopped could leave some
 * on. So the scan is held at the end of a sweep, where all are off. */
static void stop(const dmd_display *display __unused) {
    tile.waiting = NULL;
    while (tile.phase != PHASE_IDLE) {
        tight_loop_contents();
    }
    set_interrupts_enabled(false);
    if (tile.scanning) {
        pio0->irq_force = 1U << FLAG_HOLD_SCAN;
        busy_wait_at_least_cycles(tile.sweep_cycles + tile.line_cycles);
    }
}

const dmd_pico_driver dmd_mbi5153_driver = {start, show, in_use, update, stop};
