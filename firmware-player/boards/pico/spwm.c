/* S-PWM panels. The scan machine steps the chips through their rows for ever. Interrupts take each
 * frame through three phases: DMA loads it into the chips' back buffer, it waits its turn, and the
 * commands that show it go out at the end of a sweep. The CPU sends those, with the scan parked.
 * A lone VSYNC is quicker: the data machine sends it, from the slots that held the frame's program.
 */
#include "address.h"
#include "mbi5153_dim.h"
#include "port.h"
#include "spread.h"
#include "spwm_scan.h"
#include "spwm_words.h"

#include "hardware/dma.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

enum {
    GAIN_REGISTER_CLOCKS = 4,
    /* Enough to even out the player's milliseconds. A frame that is earlier than this is making up
     * for a late one, and to hold it would keep the tile behind the others of its wall. */
    MAX_HOLD_US = 2500,
    /* Chips that get their registers with each frame get a still picture again and again, as they
     * do from other drivers; but not while a new frame may be about to come. */
    REPEAT_US = 1000000 / 60,
    LONGEST_QUIET_US = 3 * REPEAT_US,
    GCLKS_BEFORE_VSYNC = 50,
    LOW_BEFORE_VSYNC_NS = 300,
    QUEUED_BITS = 9 * 32, /* still in the FIFO and the OSR when the DMA ends */
    QUEUED_LATCHES = 3,
    CYCLES_PER_US = DMD_PICO_KHZ / 1000,
    LONGEST_TICKS = 4, /* of an instruction of the VSYNC program */
    LITERAL_BITS = 5,
    COUNT_BITS = 4 * LITERAL_BITS,
    SCAN_AND_DATA = 1U << DMD_SM_SCAN | 1U << DMD_SM_DATA,
};

typedef enum {
    PHASE_IDLE,
    PHASE_LOADING,
    PHASE_SYNCING,
} phase;

static struct {
    const dmd_display *display;
    dmd_spwm_scan scan;
    uint32_t sweep_cycles;
    uint32_t black; /* the DMA reads it for a whole frame */
    /* The main loop asks, and the interrupts take it up. */
    volatile uint32_t black_frames; /* that go first */
    const uint8_t *volatile waiting;
    volatile bool waiting_is_new;
    volatile uint8_t waiting_brightness;
    const uint8_t *volatile loading;
    volatile phase phase;
    bool loading_is_new;
    uint8_t loading_brightness;
    uint8_t written_brightness;
    uint32_t frames; /* that have had their commands */
    uint32_t written_us;
    uint32_t shown_us; /* the VSYNC of the last new frame */
    uint32_t asked_us;
    bool scanning;
    bool alone; /* dmd_pico_syncs_alone */
} chips;

/* ---- Commands ---- */

static bool dims_by_gain(const dmd_drive *drive) {
    return drive->spwm.flags & DMD_SPWM_MBI_GAIN;
}

static uint32_t full_gain(const dmd_drive *drive) {
    uint32_t least = DMD_MBI_GAIN_MASK;
    for (uint32_t i = 0; i < drive->setup_count; i++) {
        if (drive->setup[i].latch_clocks == GAIN_REGISTER_CLOCKS) {
            least = MIN(least, drive->setup[i].word & DMD_MBI_GAIN_MASK);
        }
    }
    return least;
}

static void send_command(uint32_t clocks) {
    for (uint32_t i = 0; i < clocks; i++) {
        dmd_port_clock(0, true);
    }
    if (clocks > 0) {
        dmd_port_finish(false);
    }
}

/* Gives how many of the `count` words that took. */
static uint32_t send_word(const dmd_drive *drive, const dmd_setup_word *words, uint32_t count) {
    count = dmd_port_setup(words, count, dmd_pico_spwm_chips(drive) * DMD_SPWM_WORD_BITS);
    dmd_port_finish(false);
    return count;
}

static void write_setup_words(const dmd_drive *drive, uint8_t brightness) {
    uint32_t halvings = dmd_mbi_halvings(full_gain(drive), brightness);
    dmd_setup_word words[DMD_MAX_SETUP_WORDS];
    for (uint32_t i = 0; i < drive->setup_count; i++) {
        words[i] = drive->setup[i];
        if (dims_by_gain(drive) && words[i].latch_clocks == GAIN_REGISTER_CLOCKS) {
            uint32_t full = words[i].word & DMD_MBI_GAIN_MASK;
            words[i].word ^= (uint16_t)(full ^ dmd_mbi_gain_code(full, brightness, halvings));
        }
    }
    for (uint32_t i = 0; i < drive->setup_count;) {
        send_command(drive->spwm.unlock);
        i += send_word(drive, &words[i], drive->setup_count - i);
    }
    chips.written_brightness = brightness;
    chips.written_us = time_us_32();
}

static void send_frame_commands(const dmd_drive *drive) {
    const dmd_spwm *spwm = &drive->spwm;
    for (uint32_t i = 0; i < spwm->command_count; i++) {
        const dmd_spwm_command *command = &spwm->commands[i];
        if (!dmd_spwm_is_due(spwm, i, chips.frames)) {
            continue;
        }
        for (uint32_t left = command->idle_clocks; left > 0; left--) {
            dmd_port_clock(0, false);
        }
        if (!(command->latch & DMD_SPWM_HAS_WORD)) {
            send_command(command->latch);
            continue;
        }
        dmd_setup_word words[DMD_SPWM_COLORS];
        for (uint32_t c = 0; c < DMD_SPWM_COLORS; c++) {
            words[c] = (dmd_setup_word){command->words[c], spwm->color_lanes[c],
                                        dmd_spwm_latch(command), true};
        }
        send_word(drive, words, DMD_SPWM_COLORS);
    }
    chips.frames++;
}

/* ---- The data machine's programs ---- */

/* After a latch: the idle clocks that are due, and then more for as long as there is no data. Gives
 * the slot that the program's last instruction leads to. */
static uint32_t emit_idle_clocks(dmd_assembler *assembler, const dmd_drive *drive, uint32_t rise,
                                 uint32_t fields) {
    uint32_t half_ticks = dmd_pico_data_clock(drive).half_ticks;
    uint32_t low = dmd_data_side(DMD_SIDE_LOW);
    bool idles = drive->spwm.flags & DMD_SPWM_IDLE_CLOCK;
    if (idles || drive->spwm.latch_idle > 0) {
        dmd_emit(assembler, pio_encode_mov(pio_pins, pio_null));
    }
    if (drive->spwm.latch_idle > 0) {
        dmd_emit(assembler, pio_encode_set(pio_y, drive->spwm.latch_idle - 1U) | dmd_duration(2));
        uint32_t again = dmd_emit(assembler, rise | dmd_duration(half_ticks));
        dmd_emit(assembler, pio_encode_jmp_y_dec(again) | low | dmd_duration(half_ticks));
    }
    if (!idles) {
        return fields;
    }
    uint32_t check =
        dmd_emit(assembler, pio_encode_mov(pio_y, pio_status) | low | dmd_duration(half_ticks - 1));
    dmd_emit(assembler, pio_encode_jmp_not_y(fields));
    dmd_emit(assembler, rise | dmd_duration(half_ticks));
    return check;
}

/* X counts the passes before LE goes high for a channel's last clock: 8 or 16 for each chip. The
 * instructions that work it out again also carry the levels of that clock. */
static void load_frame_program(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    uint32_t half_ticks = dmd_pico_data_clock(drive).half_ticks;
    uint32_t passes_log2 = display->route.field_bits == DMD_PICO_PAIRED_FIELD_BITS ? 3 : 4;
    const uint32_t count[] = {
        pio_encode_set(pio_x, dmd_pico_spwm_chips(drive) - 1),
        pio_encode_mov_not(pio_isr, pio_x),
        pio_encode_in(pio_null, passes_log2),
        pio_encode_mov_not(pio_x, pio_isr),
    };
    bool counted = drive->spwm.flags & DMD_SPWM_ROW_PULSE;
    uint32_t high = dmd_data_side(DMD_SIDE_CLOCK);
    uint32_t rise =
        (counted ? pio_encode_irq_set(false, DMD_FLAG_CLOCKED) : pio_encode_nop()) | high;
    pio_sm_set_enabled(pio0, DMD_SM_DATA, false);
    dmd_assembler assembler = {chips.scan.data_slot};
    uint32_t more = dmd_emit(&assembler, rise);
    if (display->route.from_planes) {
        /* A tick is left for the jump, so that these clocks are as long as the idle ones. */
        uint32_t all_but_one = dmd_duration(half_ticks - 1);
        dmd_emit(&assembler, pio_encode_out(pio_y, display->route.field_bits) | all_but_one);
        dmd_emit(&assembler,
                 pio_encode_mov(pio_pins, pio_y) | dmd_data_side(DMD_SIDE_LOW) | all_but_one);
    } else {
        dmd_emit_fields(&assembler, display);
    }
    dmd_emit(&assembler, pio_encode_jmp_x_dec(more));
    dmd_emit(&assembler, dmd_set_latch(true) | dmd_duration(half_ticks - 1));
    dmd_emit(&assembler, count[0]);
    if (counted) {
        dmd_emit(&assembler, rise);
    }
    dmd_emit(&assembler, count[1] | high | dmd_duration(half_ticks - counted));
    dmd_emit(&assembler, count[2] | dmd_data_side(DMD_SIDE_LOW) | dmd_duration(half_ticks));
    dmd_emit(&assembler, dmd_set_latch(false) | dmd_duration(half_ticks - 1));
    dmd_emit(&assembler, count[3]);
    uint32_t first = emit_idle_clocks(&assembler, drive, rise, more + 1);

    dmd_data_prepare(display, first, assembler.at - 1, DMD_DMA_DATA);
    /* STATUS is all ones while the FIFO holds less than one word. */
    hw_set_bits(&pio0->sm[DMD_SM_DATA].execctrl, 1U << PIO_SM0_EXECCTRL_STATUS_N_LSB);
    for (uint32_t i = 0; i < count_of(count); i++) {
        pio_sm_exec(pio0, DMD_SM_DATA, count[i]);
    }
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
    dmd_assembler assembler = {chips.scan.data_slot};
    uint32_t first = dmd_emit(&assembler, pio_encode_irq_set(false, DMD_FLAG_HOLD_SCAN) | longest);
    dmd_emit(&assembler, pio_encode_wait_irq(true, false, DMD_FLAG_SWEEP_ENDED) | longest);
    for (uint32_t i = 0; i < drive->spwm.vsync; i++) {
        dmd_emit(&assembler, dmd_set_latch(true) | dmd_data_side(DMD_SIDE_LOW));
        dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_CLOCK));
    }
    dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_LOW));
    dmd_emit(&assembler, dmd_set_latch(false));
    dmd_emit(&assembler, pio_encode_irq_clear(false, DMD_FLAG_HOLD_SCAN));
    dmd_emit(&assembler, pio_encode_irq_set(false, DMD_FLAG_SYNCED));
    uint32_t last = dmd_emit(&assembler, pio_encode_pull(false, true));

    pio_sm_config machine = dmd_data_config(display, last, last);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)tick_cycles, 0);
    pio_sm_init(pio0, DMD_SM_DATA, first, &machine);
    pio_sm_set_enabled(pio0, DMD_SM_DATA, true);
}

/* ---- The parked scan ---- */

static void park_at_end_of_sweep(void) {
    pio0->instr_mem[chips.scan.hold_slot] = pio_encode_irq_set(false, DMD_FLAG_SYNCED);
}

static void scan_exec(uint32_t instruction) {
    pio_sm_exec(pio0, DMD_SM_SCAN, instruction);
}

/* Stops both machines, with the address on row 0, and drops the step of that row's pulses. Where
 * the address follows the pulse, the CPU moves it, and drops the steps that would clock it again.
 */
static void stop_at_first_row(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    bool follows = dmd_spwm_address_follows(&drive->spwm);
    uint32_t selects = dmd_pico_address_steps(drive);
    for (uint32_t words = (follows ? MAX(selects, 1U) : 1) * DMD_PICO_STEP_WORDS; words > 0;
         words--) {
        while (pio_sm_is_tx_fifo_empty(pio0, DMD_SM_SCAN)) {
            tight_loop_contents();
        }
        scan_exec(pio_encode_out(pio_null, 32));
    }
    pio_set_sm_mask_enabled(pio0, SCAN_AND_DATA, false);
    for (uint32_t i = 0; follows && i <= selects; i++) {
        dmd_address_set(display, dmd_address_lines(drive, 0, i));
        busy_wait_at_least_cycles(DMD_PICO_SELECT_CYCLES);
    }
}

/* The scan goes on from within row 0, set up for its first pulses. */
static void send_commands_and_resume(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    stop_at_first_row(display);
    pio0->instr_mem[chips.scan.hold_slot] = pio_encode_jmp(0);
    send_frame_commands(drive);

    bool row_pulse = drive->spwm.flags & DMD_SPWM_ROW_PULSE;
    for (uint32_t shift = 0; !row_pulse && shift < COUNT_BITS; shift += LITERAL_BITS) {
        uint32_t count = drive->spwm.first_pulses - 2U;
        scan_exec(pio_encode_set(pio_x, count >> shift & ((1U << LITERAL_BITS) - 1)));
        scan_exec(pio_encode_in(pio_x, LITERAL_BITS));
    }
    scan_exec(pio_encode_in(pio_null, 32 - COUNT_BITS));
    scan_exec(pio_encode_mov(pio_x, pio_isr));
    scan_exec(pio_encode_set(pio_y, row_pulse ? drive->spwm.first_pulses - 1U : 0));
    pio_interrupt_clear(pio0, DMD_FLAG_CLOCKED);
    scan_exec(pio_encode_jmp(chips.scan.pulse_slot) | pio_encode_sideset(1, row_pulse));
    pio_set_sm_mask_enabled(pio0, SCAN_AND_DATA, true);
}

/* ---- The phases of a frame ---- */

/* The data machine has nothing to load, but may be giving idle clocks. */
static void write_setup_words_between_frames(uint8_t brightness) {
    const dmd_drive *drive = &chips.display->drive;
    uint32_t running = drive->setup_count > 0 ? pio0->ctrl & 1U << DMD_SM_DATA : 0;
    hw_clear_bits(&pio0->ctrl, running);
    write_setup_words(drive, brightness);
    hw_set_bits(&pio0->ctrl, running);
}

static void load_next_frame(void) {
    bool black = chips.black_frames > 0;
    if (!black && !chips.waiting) {
        return;
    }
    chips.loading = black ? (const uint8_t *)&chips.black : chips.waiting;
    chips.loading_is_new = !black && chips.waiting_is_new;
    chips.loading_brightness = chips.waiting_brightness;
    if (black) {
        chips.black_frames--;
    } else {
        chips.waiting = NULL;
        chips.waiting_is_new = false;
    }
    chips.phase = PHASE_LOADING;
    if ((chips.alone && !chips.loading_is_new) ||
        time_us_32() - chips.written_us >= DMD_REWRITE_PERIOD_US) {
        write_setup_words_between_frames(chips.written_brightness);
    }
    if (chips.alone) {
        load_frame_program(chips.display);
        pio_sm_set_enabled(pio0, DMD_SM_DATA, true);
    }
    hw_write_masked(&dma_hw->ch[DMD_DMA_DATA].al1_ctrl, black ? 0 : UINT32_MAX,
                    DMA_CH0_CTRL_TRIG_INCR_READ_BITS);
    dma_channel_set_read_addr(DMD_DMA_DATA, chips.loading, true);
}

/* A frame shows all its grey bits only over a number of sweeps, so the next one waits for those, as
 * far as the frame rate allows. VSYNC is asked for in the middle of the last sweep. */
static uint32_t min_show_us(const dmd_display *display) {
    uint32_t sweeps =
        MIN(DMD_PICO_HZ / display->fps / chips.sweep_cycles, display->drive.spwm.grey_sweeps);
    return sweeps > 0 ? (2 * sweeps - 1) * (chips.sweep_cycles / 2) / CYCLES_PER_US : 0;
}

static void on_frame_loaded(void) {
    const dmd_drive *drive = &chips.display->drive;
    dma_channel_acknowledge_irq1(DMD_DMA_DATA);
    /* Twice the queue's length allows for the pauses round LE, and a whole line for a dead time
     * among the GCLKs. */
    uint32_t queued_clocks =
        2 * QUEUED_BITS / chips.display->route.field_bits + QUEUED_LATCHES * drive->spwm.latch_idle;
    uint32_t settle_cycles = queued_clocks * dmd_pico_clock_cycles(drive) +
                             GCLKS_BEFORE_VSYNC * 2 * chips.scan.tick_cycles +
                             chips.scan.line_cycles;
    uint32_t wait_us = DMD_DIVIDE_UP(settle_cycles, CYCLES_PER_US);
    uint32_t now_us = time_us_32();
    uint32_t early_us = chips.shown_us + min_show_us(chips.display) - now_us;
    if (chips.loading_is_new && early_us <= MAX_HOLD_US) {
        wait_us = MAX(wait_us, early_us);
    }
    timer_hw->alarm[DMD_ALARM_VSYNC] = now_us + wait_us;
    chips.phase = PHASE_SYNCING;
}

static void on_vsync_due(void) {
    timer_hw->intr = 1U << DMD_ALARM_VSYNC;
    if (chips.alone) {
        start_vsync_program(chips.display);
    } else {
        park_at_end_of_sweep();
    }
}

/* The gain changes together with the frame whose grey values were scaled for it. */
static void on_end_of_sweep(void) {
    pio_interrupt_clear(pio0, DMD_FLAG_SYNCED);
    if (!chips.alone) {
        send_commands_and_resume(chips.display);
    }
    if (chips.loading_is_new) {
        chips.shown_us = time_us_32();
    }
    if (chips.written_brightness != chips.loading_brightness &&
        dims_by_gain(&chips.display->drive)) {
        write_setup_words_between_frames(chips.loading_brightness);
    }
    chips.phase = PHASE_IDLE;
    load_next_frame();
}

/* ---- The main loop's side ---- */

static void set_interrupts_enabled(bool enabled) {
    irq_set_mask_enabled(1U << DMA_IRQ_1 | 1U << PIO0_IRQ_0 |
                             1U << hardware_alarm_get_irq_num(DMD_ALARM_VSYNC),
                         enabled);
}

static bool is_loading(const uint8_t *frame) {
    return chips.phase == PHASE_LOADING && chips.loading == frame;
}

static void load_if_idle(void) {
    uint32_t interrupts = save_and_disable_interrupts();
    if (chips.phase == PHASE_IDLE) {
        load_next_frame();
    }
    restore_interrupts(interrupts);
}

/* Gives the frame as it is to be sent, which is the player's own where that will do. */
static const uint8_t *make_sendable(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    uint32_t halvings =
        dims_by_gain(drive) ? dmd_mbi_halvings(full_gain(drive), display->brightness) : 0;
    const uint8_t *frame = display->frame;
    if (halvings == 0 && !display->route.copied) {
        return frame;
    }
    chips.waiting = NULL;
    if (display->route.from_planes) {
        dmd_spwm_scale scale = dims_by_gain(drive) ? (dmd_spwm_scale){1, halvings}
                                                   : dmd_spwm_scale_for(display->brightness);
        dmd_spwm_make_words(display, scale, display->spare);
        return display->spare;
    }
    while (is_loading(display->spare)) {
        tight_loop_contents();
    }
    if (display->route.spread) {
        dmd_spread_frame(display, display->spare);
        frame = display->spare;
    }
    if (halvings > 0) {
        dmd_mbi_halve(&display->route, display->spare, frame, halvings);
    }
    return display->spare;
}

static void ask_for_load(const dmd_display *display, bool is_new) {
    bool copy_holds =
        display->route.copied && !is_new && chips.waiting_brightness == display->brightness;
    const uint8_t *frame = copy_holds ? display->spare : make_sendable(display);
    uint32_t interrupts = save_and_disable_interrupts();
    chips.asked_us = time_us_32();
    chips.waiting = frame;
    chips.waiting_is_new |= is_new;
    chips.waiting_brightness = display->brightness;
    restore_interrupts(interrupts);
    load_if_idle();
}

/* Black frames carry the first round of registers that go in turns. */
static void start(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    chips.display = display;
    chips.waiting = NULL;
    chips.phase = PHASE_IDLE;
    chips.scanning = false;
    chips.alone = dmd_pico_syncs_alone(drive);
    if (!display->frame || drive->spwm.reset != 0) {
        chips.frames = 0;
        chips.black_frames = drive->spwm.turns;
    }
    send_command(drive->spwm.reset);
    chips.scan = dmd_spwm_scan_prepare(display);
    chips.sweep_cycles = chips.scan.line_cycles * drive->addresses;

    irq_set_exclusive_handler(DMA_IRQ_1, on_frame_loaded);
    irq_set_exclusive_handler(hardware_alarm_get_irq_num(DMD_ALARM_VSYNC), on_vsync_due);
    irq_set_exclusive_handler(PIO0_IRQ_0, on_end_of_sweep);
    dma_channel_acknowledge_irq1(DMD_DMA_DATA);
    dma_channel_set_irq1_enabled(DMD_DMA_DATA, true);
    timer_hw->intr = 1U << DMD_ALARM_VSYNC;
    irq_clear(PIO0_IRQ_0);
    hw_set_bits(&timer_hw->inte, 1U << DMD_ALARM_VSYNC);
    pio_set_irq0_source_enabled(pio0, pis_interrupt0 + DMD_FLAG_SYNCED, true);
    set_interrupts_enabled(true);
}

static void start_scanning(const dmd_display *display) {
    /* Again, since the panel's supply may have been slower to rise than the board's. */
    send_command(display->drive.spwm.reset);
    write_setup_words(&display->drive, display->brightness);
    chips.shown_us = time_us_32() - DMD_REWRITE_PERIOD_US;
    chips.scanning = true;
    if (!chips.alone) {
        load_frame_program(display);
        chips.loading_is_new = false;
        chips.loading_brightness = chips.waiting_brightness = display->brightness;
        chips.phase = PHASE_SYNCING;
        park_at_end_of_sweep();
    }
    pio_set_sm_mask_enabled(pio0, chips.alone ? 1U << DMD_SM_SCAN : SCAN_AND_DATA, true);
}

static void show(const dmd_display *display) {
    if (!chips.scanning) {
        start_scanning(display);
    }
    ask_for_load(display, true);
}

static bool in_use(const dmd_display *display __unused, const uint8_t *frame) {
    return is_loading(frame);
}

/* A change of brightness travels with the next frame, if one comes soon. */
static void update(const dmd_display *display) {
    uint32_t now_us = time_us_32();
    uint32_t still_us = MIN(3 * (DMD_PICO_HZ / CYCLES_PER_US / 2) / display->fps, LONGEST_QUIET_US);
    uint32_t period_us = now_us - chips.shown_us < still_us ? still_us : REPEAT_US;
    if (chips.alone) {
        bool dimmed = chips.waiting_brightness != display->brightness;
        uint32_t grey_us = 2 * min_show_us(display);
        period_us = !dimmed                         ? DMD_REWRITE_PERIOD_US
                    : dims_by_gain(&display->drive) ? grey_us
                                                    : period_us;
    }
    if (chips.phase == PHASE_IDLE && now_us - chips.asked_us >= period_us) {
        ask_for_load(display, false);
    }
}

/* The chips light their outputs by counting pulses, and a count that just stopped could leave some
 * on. So the scan is held at the end of a sweep, where all are off. That is known only of the
 * MBI5153, so chips with commands of their own are first sent a black frame. */
static void stop(const dmd_display *display __unused) {
    chips.waiting = NULL;
    uint32_t black_frames = chips.black_frames;
    chips.black_frames = chips.scanning && !chips.alone;
    load_if_idle();
    while (chips.phase != PHASE_IDLE) {
        tight_loop_contents();
    }
    chips.black_frames = black_frames;
    set_interrupts_enabled(false);
    if (!chips.scanning) {
        return;
    }
    if (chips.alone) {
        pio0->irq_force = 1U << DMD_FLAG_HOLD_SCAN;
    } else {
        park_at_end_of_sweep();
    }
    busy_wait_at_least_cycles((chips.alone ? 1 : 2) * chips.sweep_cycles + chips.scan.line_cycles);
}

const dmd_pico_driver dmd_spwm_driver = {start, show, in_use, update, stop};
