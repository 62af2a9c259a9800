/* Row decoders and row shift registers, and the levels that a board sends them. */
#include "simulate/row_decoder.h"

#include "simulate/clocking.h"

#define ROW_0 UINT64_C(1)

enum {
    GROUP_ROWS = 8, /* of an SM5266 */
    GROUP_PIN_SHIFT = 3,
};

/* The row register of the schemes that have one shifts as A rises. */
void dmd_row_decoder_react(dmd_row_decoder *decoder, const dmd_chips *chips, uint32_t changed) {
    if (!(changed & chips->pins & DMD_PIN_A)) {
        return;
    }
    uint32_t pins = chips->pins;
    uint64_t shifted = decoder->row_register << 1;
    bool b_high = pins & DMD_PIN_B;
    bool c_high = pins & DMD_PIN_C;
    decoder->row_outputs = decoder->row_register;
    switch (chips->drive->address_scheme) {
    case DMD_ADDRESS_SHIFT_AB:
        decoder->row_register = shifted | !b_high;
        break;
    case DMD_ADDRESS_SHIFT_AC:
        decoder->row_register = shifted | c_high;
        break;
    case DMD_ADDRESS_SHIFT_ABC:
        decoder->row_register = b_high ? shifted | c_high : decoder->row_register;
        break;
    case DMD_ADDRESS_SM5266:
        decoder->row_register = c_high ? shifted | b_high : decoder->row_register;
        break;
    default:
        break;
    }
}

/* The lines that a decoder for `count` outputs is wired to. */
static uint32_t decoder_inputs(uint32_t count) {
    uint32_t outputs = 1;
    while (outputs < count) {
        outputs *= 2;
    }
    return (outputs - 1) & DMD_ADDRESS_PINS;
}

uint64_t dmd_row_decoder_rows(const dmd_row_decoder *decoder, const dmd_chips *chips) {
    uint32_t pins = chips->pins;
    uint32_t inputs = decoder_inputs(chips->drive->addresses);
    switch (chips->drive->address_scheme) {
    case DMD_ADDRESS_BINARY:
        return ROW_0 << (pins & inputs);
    case DMD_ADDRESS_DIRECT:
        return ~pins & DMD_ADDRESS_PINS;
    case DMD_ADDRESS_SHIFT_AB:
        /* A 74HC595 with its two clocks tied, so its outputs are one clock behind. */
        return decoder->row_outputs;
    case DMD_ADDRESS_SM5266:
        return (decoder->row_register & 0xFFU) << ((pins & inputs) >> GROUP_PIN_SHIFT) * GROUP_ROWS;
    default:
        return decoder->row_register;
    }
}

/* Clocks `count` bits into a row register, the farthest row's first. */
static void shift_rows(dmd_chips *chips, uint32_t data_pin, uint64_t levels, uint32_t count) {
    for (uint32_t row = count; row-- > 0;) {
        dmd_pins_set(chips, data_pin, levels >> row & 1 ? data_pin : 0);
        dmd_pins_pulse(chips, DMD_PIN_A);
    }
}

void dmd_pins_select_row(dmd_chips *chips, uint32_t address) {
    uint32_t rows = chips->drive->addresses;
    switch (chips->drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        dmd_pins_set(chips, DMD_ADDRESS_PINS, (uint32_t) ~(ROW_0 << address));
        break;
    case DMD_ADDRESS_SHIFT_AB:
        shift_rows(chips, DMD_PIN_B, ~(ROW_0 << address), rows);
        dmd_pins_pulse(chips, DMD_PIN_A);
        break;
    case DMD_ADDRESS_SHIFT_AC:
        shift_rows(chips, DMD_PIN_C, ROW_0 << address, rows);
        break;
    case DMD_ADDRESS_SHIFT_ABC:
        dmd_pins_set(chips, DMD_PIN_B, DMD_PIN_B);
        shift_rows(chips, DMD_PIN_C, address == 0, 1);
        dmd_pins_set(chips, DMD_PIN_B, 0);
        break;
    case DMD_ADDRESS_SM5266:
        dmd_pins_set(chips, DMD_PIN_C, DMD_PIN_C);
        shift_rows(chips, DMD_PIN_B, 1U << address % GROUP_ROWS, GROUP_ROWS);
        dmd_pins_set(chips, DMD_ADDRESS_PINS, address - address % GROUP_ROWS);
        break;
    default:
        dmd_pins_set(chips, DMD_ADDRESS_PINS, address);
        break;
    }
}
