/* A one-instruction PIO program puts each word on the clock, latch and lane pins. */
#include "port.h"

#include "machine.h"

enum {
    LEVEL_CLOCK = 1,
    LEVEL_LATCH = 1 << (DMD_PIN_LATCH - DMD_PIN_CLOCK),
    LANES_SHIFT = DMD_PIN_LANES - DMD_PIN_CLOCK,
    WORD_BITS = 16,
    /* The FIFO is empty while the OSR still holds one word and another is on the pins. */
    DRAINING_WORDS = 3,
};

static uint32_t last_levels;

static void put(uint32_t levels) {
    last_levels = levels;
    pio_sm_put_blocking(pio0, DMD_SM_PORT, levels);
}

void dmd_port_start(const dmd_drive *drive) {
    dmd_assembler assembler = {PIO_INSTRUCTION_COUNT - 1};
    uint32_t slot = dmd_emit(&assembler, pio_encode_out(pio_pins, 32));
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, slot, slot);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)(dmd_pico_clock_cycles(drive) / 2), 0);
    sm_config_set_out_pins(&machine, DMD_PIN_CLOCK, (uint32_t)LANES_SHIFT + drive->lanes);
    sm_config_set_out_shift(&machine, true, true, 32);
    pio_sm_init(pio0, DMD_SM_PORT, slot, &machine);
    pio_sm_set_enabled(pio0, DMD_SM_PORT, true);
}

void dmd_port_clock(uint32_t field, bool latch) {
    uint32_t levels = field << LANES_SHIFT | (latch ? LEVEL_LATCH : 0);
    put(levels);
    put(levels | LEVEL_CLOCK);
}

void dmd_port_finish(bool pulse_latch) {
    put(last_levels & ~(uint32_t)LEVEL_CLOCK);
    if (pulse_latch) {
        put(LEVEL_LATCH);
        put(LEVEL_LATCH);
    }
    for (uint32_t i = 0; i < DRAINING_WORDS; i++) {
        put(0);
    }
    while (!pio_sm_is_tx_fifo_empty(pio0, DMD_SM_PORT)) {
        tight_loop_contents();
    }
}

uint32_t dmd_port_setup(const dmd_setup_word *words, uint32_t count, uint32_t clocks) {
    uint32_t fields[WORD_BITS] = {0};
    uint32_t used = 0;
    do {
        for (uint32_t bit = 0; bit < WORD_BITS; bit++) {
            fields[bit] |= words[used].word >> bit & 1 ? words[used].lane_mask : 0;
        }
    } while (words[used++].joined && used < count);
    for (uint32_t left = clocks; left > 0; left--) {
        dmd_port_clock(fields[(left - 1) % WORD_BITS], left <= words[used - 1].latch_clocks);
    }
    return used;
}
