/* The circuits that turn the lines A to E into rows with power, one for each address scheme. */
#ifndef DMD_SIMULATE_ROW_DECODER_H
#define DMD_SIMULATE_ROW_DECODER_H

#include "simulate/chips.h"

/* All zeros at power-up. A set bit is a selected row, whatever level that takes. */
typedef struct {
    uint64_t row_register, row_outputs;
} dmd_row_decoder;

/* For a model's `react`. */
void dmd_row_decoder_react(dmd_row_decoder *decoder, const dmd_chips *chips, uint32_t changed);

/* Bit n: row address n has power. */
uint64_t dmd_row_decoder_rows(const dmd_row_decoder *decoder, const dmd_chips *chips);

/* Moves A to E as a board does, which takes the addresses in turn from 0. */
void dmd_pins_select_row(dmd_chips *chips, uint32_t address);

#endif
