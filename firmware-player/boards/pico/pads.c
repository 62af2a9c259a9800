/* What the RP2350's pads need. The RP2040 reads its pins in the same way, at no harm. */
#include "pads.h"

#include "hardware/gpio.h"
#include "hardware/resets.h"
#include "pico/runtime.h"

enum {
    SYNCHRONISER_CYCLES = 8, /* the input's buffer, and two flip-flops */
};

#if HAS_PADS_BANK0_ISOLATION
/* From power-up each pad is isolated, and ignores both its own register and the multiplexer
 * (datasheet 9.7). No pin has a function yet, so none moves. */
static void end_isolation(void) {
    unreset_block_wait(RESETS_RESET_PADS_BANK0_BITS);
    for (uint32_t pin = 0; pin < NUM_BANK0_GPIOS; pin++) {
        hw_clear_bits(&pads_bank0_hw->io[pin], PADS_BANK0_GPIO0_ISO_BITS);
    }
}

/* Straight after the SDK's first resets, which are at 00100. */
PICO_RUNTIME_INIT_FUNC_RUNTIME(end_isolation, "00100a");
#endif

static void write_input_enables(io_rw_32 *alias, uint32_t pins) {
    for (; pins != 0; pins >>= 1, alias++) {
        if (pins & 1) {
            *alias = PADS_BANK0_GPIO0_IE_BITS;
        }
    }
}

/* RP2350-E9: while its input is on, a falling pad leaks some 120 uA and can stick at 2.2 V. */
uint32_t dmd_pads_read(uint32_t pins, uint32_t settle_cycles) {
    write_input_enables(hw_clear_alias(pads_bank0_hw)->io, pins);
    busy_wait_at_least_cycles(settle_cycles);
    write_input_enables(hw_set_alias(pads_bank0_hw)->io, pins);
    busy_wait_at_least_cycles(SYNCHRONISER_CYCLES);
    return gpio_get_all();
}
