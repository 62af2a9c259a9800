/* PIO programs, put together at run time: field width, polarity, counts and delays come from the
 * pack, and 32 instruction slots have no room to look them up as they go. */
#ifndef DMD_PICO_MACHINE_H
#define DMD_PICO_MACHINE_H

#include "plan.h"

#include "hardware/pio.h"

/* Writes instructions to PIO 0, from the slot `at` onwards. */
typedef struct {
    uint32_t at;
} dmd_assembler;

/* Gives the slot of the instruction. */
uint32_t dmd_emit(dmd_assembler *assembler, uint32_t instruction);

/* The data machine's side-set, which an instruction may leave out. It leaves room for a delay of
 * up to 3. */
enum {
    DMD_SIDE_LOW = 0,
    DMD_SIDE_CLOCK = 1,
    DMD_SIDE_LATCH = 2,
};

static inline uint32_t dmd_data_side(uint32_t levels) {
    return pio_encode_sideset_opt(2, levels);
}

/* An instruction's delay, so that it lasts for `ticks` in all. */
static inline uint32_t dmd_lasting(uint32_t ticks) {
    return pio_encode_delay(ticks - 1);
}

/* Emits what sends one field, or two of 12 bits, up to where the last clock is due to rise. It
 * expects the clock to have risen one tick before, and uses Y and the ISR. */
void dmd_emit_fields(dmd_assembler *assembler, const dmd_drive *drive);

/* Prepares the data machine and its DMA channel for whole frames; it does not start either. The
 * channel triggers `next_channel` at the end of each frame, unless that is the channel itself. */
void dmd_data_prepare(const dmd_drive *drive, uint32_t first, uint32_t last, uint32_t next_channel);

/* The scan machine's pins: A to E for OUT and MOV, and OE or GCLK as a side-set of one bit. */
pio_sm_config dmd_scan_config(uint32_t first, uint32_t last);

#endif
