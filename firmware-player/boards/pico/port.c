/* A PIO program of two instructions puts each word on the lanes and clocks it. The latch seldom
 * moves, so the CPU waits for the words before, and sets that itself. */
#include "port.h"

#include "machine.h"
#include "spread.h"

enum {
    WORD_BITS = 16,
    /* The FIFO is empty while the OSR still holds one word and another is on the pins. */
    DRAINING_CLOCKS = 3,
};

static struct {
    const dmd_display *display;
    uint32_t clock_cycles;
    /* The latch's bit while that is high, since it may lie between two lanes. */
    uint32_t latch_level;
    bool running;
} port;

void dmd_port_start(const dmd_display *display) {
    port.display = display;
    port.clock_cycles = dmd_pico_clock_cycles(&display->drive);
}

/* Only for a run of clocks: a stalled machine's side-set would fight that of the data machine. */
static void run_machine(void) {
    dmd_assembler assembler = {PIO_INSTRUCTION_COUNT - 2};
    uint32_t first =
        dmd_emit(&assembler, pio_encode_out(pio_pins, 32) | dmd_data_side(DMD_SIDE_LOW));
    uint32_t last = dmd_emit(&assembler, pio_encode_nop() | dmd_data_side(DMD_SIDE_CLOCK));
    pio_sm_config machine = dmd_data_config(port.display, first, last);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)(port.clock_cycles / 2), 0);
    sm_config_set_out_shift(&machine, true, true, 32);
    pio_sm_init(pio0, DMD_SM_PORT, first, &machine);
    pio_sm_set_enabled(pio0, DMD_SM_PORT, true);
    port.running = true;
}

static void drain(void) {
    while (!pio_sm_is_tx_fifo_empty(pio0, DMD_SM_PORT)) {
        tight_loop_contents();
    }
    busy_wait_at_least_cycles(DRAINING_CLOCKS * port.clock_cycles);
}

static void set_latch(bool high) {
    uint32_t place = dmd_place_in_run(dmd_pico_wiring()->latch, port.display->route.first_pin);
    port.latch_level = (uint32_t)high << place;
    pio_sm_exec(pio0, DMD_SM_PORT, dmd_set_latch(high));
    busy_wait_at_least_cycles(port.clock_cycles);
}

/* Out of line, to keep the usual way through dmd_port_clock short. */
static __noinline void prepare(bool latch) {
    if (!port.running) {
        run_machine();
    }
    if (latch != (port.latch_level != 0)) {
        drain();
        set_latch(latch);
    }
}

static uint32_t levels_of(uint32_t field) {
    return port.display->route.spread ? dmd_spread_field(port.display, field) : field;
}

static __force_inline void clock_levels(uint32_t levels, bool latch) {
    if (latch || port.latch_level != 0 || !port.running) {
        prepare(latch);
    }
    pio_sm_put_blocking(pio0, DMD_SM_PORT, levels | port.latch_level);
}

void dmd_port_clock(uint32_t field, bool latch) {
    clock_levels(levels_of(field), latch);
}

void dmd_port_finish(bool pulse_latch) {
    drain();
    pio_sm_set_enabled(pio0, DMD_SM_PORT, false);
    port.running = false;
    if (pulse_latch) {
        set_latch(true);
    }
    set_latch(false);
    pio_sm_exec(pio0, DMD_SM_PORT, pio_encode_mov(pio_pins, pio_null));
}

uint32_t dmd_port_setup(const dmd_setup_word *words, uint32_t count, uint32_t clocks) {
    uint32_t fields[WORD_BITS] = {0};
    uint32_t used = 0;
    do {
        uint32_t levels = levels_of(words[used].lane_mask);
        for (uint32_t bit = 0; bit < WORD_BITS; bit++) {
            fields[bit] |= words[used].word >> bit & 1 ? levels : 0;
        }
    } while (words[used++].joined && used < count);
    for (uint32_t left = clocks; left > 0; left--) {
        clock_levels(fields[(left - 1) % WORD_BITS], left <= words[used - 1].latch_clocks);
    }
    return used;
}
