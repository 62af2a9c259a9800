/* PIO programs, put together at run time: field width, polarity, counts and delays come from the
 * pack, and 32 instruction slots have no room to look them up as they go. */
#ifndef DMD_PICO_MACHINE_H
#define DMD_PICO_MACHINE_H

#include "plan.h"

#include "hardware/pio.h"

/* Writes instructions to PIO 0, from the slot `at` onwards. A machine that is stalled in one of
 * those slots must be disabled first: it fetches again at every tick, and would run on. */
typedef struct {
    uint32_t at;
} dmd_assembler;

/* Gives the slot of the instruction. */
uint32_t dmd_emit(dmd_assembler *assembler, uint32_t instruction);

/* The data machine's side-set is the clock, and an instruction may leave it out. */
enum {
    DMD_SIDE_LOW = 0,
    DMD_SIDE_CLOCK = 1,
};

static inline uint32_t dmd_data_side(uint32_t levels) {
    return pio_encode_sideset_opt(1, levels);
}

static inline uint32_t dmd_set_latch(bool high) {
    return pio_encode_set(pio_pins, high);
}

/* An instruction's delay, so that it lasts for `ticks` in all. */
static inline uint32_t dmd_duration(uint32_t ticks) {
    return pio_encode_delay(ticks - 1);
}

/* Emits what sends one field, or two of 12 bits, up to where the last clock is due to rise. It
 * expects the clock to have risen one tick before, and uses Y and the ISR. */
void dmd_emit_fields(dmd_assembler *assembler, const dmd_display *display);

/* The pins of a machine that sends data: the lanes for OUT and MOV, the latch for SET, and the
 * clock as its side-set. */
pio_sm_config dmd_data_config(const dmd_display *display, uint32_t first, uint32_t last);

/* Prepares the data machine and its DMA channel for whole frames; it does not start either. The
 * channel triggers `next_channel` at the end of each frame, unless that is the channel itself. */
void dmd_data_prepare(const dmd_display *display, uint32_t first, uint32_t last,
                      uint32_t next_channel);

/* Stops the DMA channels from `first` to `last`, which may be chained to each other. */
void dmd_stop_dma(uint32_t first, uint32_t last);

/* Has `rewind_channel` start `channel` at the address in `start`, now and whenever that ends. */
void dmd_start_loop(uint32_t channel, uint32_t rewind_channel, const void *volatile *start);

/* Prepares the scan machine, with OE or GCLK as a side-set of one bit, and the DMA channel that
 * feeds it tables of `table_bytes`; it does not start either. */
void dmd_scan_prepare(const dmd_display *display, uint32_t first, uint32_t last,
                      uint32_t tick_cycles, uint32_t table_bytes);

#endif
