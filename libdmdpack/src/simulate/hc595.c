/* A chain of 74HC595s, or constant-current chips that work alike, with a row decoder and OE. */
#include "simulate/clocking.h"

enum {
    GROUP_ROWS = 8, /* of an SM5266 */
    GROUP_PIN_SHIFT = 3,
};

typedef struct {
    dmd_chips chips;
    uint16_t *latches;
    uint32_t row_register; /* a set bit is a selected row, whatever level that takes */
    uint32_t row_outputs;
    uint32_t missing_setup; /* bit n: the chips still wait for set-up word n */
} hc595;

/* The row register of the schemes that have one shifts as A rises. */
static void clock_row_register(hc595 *model) {
    uint32_t pins = model->chips.pins;
    uint32_t shifted = model->row_register << 1;
    bool b_high = pins & DMD_PIN_B;
    bool c_high = pins & DMD_PIN_C;
    model->row_outputs = model->row_register;
    switch (model->chips.drive->address_scheme) {
    case DMD_ADDRESS_SHIFT_AB:
        model->row_register = shifted | !b_high;
        break;
    case DMD_ADDRESS_SHIFT_AC:
        model->row_register = shifted | c_high;
        break;
    case DMD_ADDRESS_SHIFT_ABC:
        model->row_register = b_high ? shifted | c_high : model->row_register;
        break;
    case DMD_ADDRESS_SM5266:
        model->row_register = c_high ? shifted | b_high : model->row_register;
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
    return outputs - 1;
}

/* Bit n: row address n has power. */
static uint32_t selected_rows(const hc595 *model) {
    uint32_t pins = model->chips.pins;
    uint32_t inputs = decoder_inputs(model->chips.drive->addresses);
    switch (model->chips.drive->address_scheme) {
    case DMD_ADDRESS_BINARY:
        return 1U << (pins & inputs);
    case DMD_ADDRESS_DIRECT:
        return ~pins & DMD_ADDRESS_PINS;
    case DMD_ADDRESS_SHIFT_AB:
        /* A 74HC595 with its two clocks tied, so its outputs are one clock behind. */
        return model->row_outputs;
    case DMD_ADDRESS_SM5266:
        return (model->row_register & 0xFFU) << ((pins & inputs) >> GROUP_PIN_SHIFT) * GROUP_ROWS;
    default:
        return model->row_register;
    }
}

static bool chain_holds(const hc595 *model, const dmd_setup_word *setup) {
    const dmd_chips *chips = &model->chips;
    for (uint32_t end = chips->chain_clocks; end >= DMD_CHIP_WORD_BITS; end -= DMD_CHIP_WORD_BITS) {
        for (uint32_t lane = 0; lane < chips->drive->lanes; lane++) {
            if ((setup->lane_mask >> lane & 1) &&
                dmd_chips_word(chips->scratch + end - DMD_CHIP_WORD_BITS, lane) != setup->word) {
                return false;
            }
        }
    }
    return true;
}

/* An FM6126A and its like take a latch pulse that spans some clocks as a register write. */
static void write_register(hc595 *model) {
    const dmd_drive *drive = model->chips.drive;
    dmd_chips_copy_chain(&model->chips, model->chips.scratch);
    for (uint32_t i = 0; i < drive->setup_count; i++) {
        if (drive->setup[i].latch_clocks == model->chips.latch_clocks &&
            chain_holds(model, &drive->setup[i])) {
            model->missing_setup &= ~(1U << i);
        }
    }
}

static void react(dmd_chips *chips, uint32_t changed) {
    hc595 *model = (hc595 *)chips;
    if (changed & chips->pins & DMD_PIN_A) {
        clock_row_register(model);
    }
    if (changed & chips->pins & DMD_PIN_LATCH) {
        dmd_chips_copy_chain(chips, model->latches);
    } else if ((changed & DMD_PIN_LATCH) && model->missing_setup != 0) {
        write_register(model);
    }
}

static void light_row(const hc595 *model, uint32_t address, uint16_t units) {
    const dmd_chips *chips = &model->chips;
    uint32_t lanes = chips->drive->lanes;
    uint32_t dark = chips->drive->flags & DMD_DRIVE_LIT_HIGH ? 0 : UINT16_MAX;
    uint16_t *light = dmd_chips_light(chips, address, 0);
    for (uint32_t stage = 0; stage < chips->stages; stage++, light += lanes) {
        uint32_t lit = model->latches[stage] ^ dark;
        for (uint32_t lane = 0; lane < lanes; lane++) {
            light[lane] = (uint16_t)(light[lane] + (lit >> lane & 1) * units);
        }
    }
}

static void pass_time(dmd_chips *chips, uint16_t units) {
    const hc595 *model = (hc595 *)chips;
    bool enable_high = chips->drive->flags & DMD_DRIVE_ENABLE_HIGH;
    if (((chips->pins & DMD_PIN_OE) != 0) != enable_high || model->missing_setup != 0) {
        return;
    }
    uint32_t rows = selected_rows(model);
    for (uint32_t address = 0; address < chips->drive->addresses; address++) {
        if (rows >> address & 1) {
            light_row(model, address, units);
        }
    }
}

static dmd_chips *create(dmd_arena *arena, const dmd_drive *drive) {
    hc595 *model = dmd_chips_alloc(arena, sizeof *model, drive, drive->clocks, drive->clocks);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->chips.wait = pass_time;
    model->chips.pins = drive->flags & DMD_DRIVE_ENABLE_HIGH ? 0 : DMD_PIN_OE;
    model->missing_setup = (1U << drive->setup_count) - 1;
    model->latches = dmd_arena_alloc(arena, drive->clocks, sizeof *model->latches);
    return &model->chips;
}

/* Clocks `count` bits into a row register, the farthest row's first. */
static void shift_rows(dmd_chips *chips, uint32_t data_pin, uint32_t levels, uint32_t count) {
    for (uint32_t row = count; row-- > 0;) {
        dmd_pins_set(chips, data_pin, levels >> row & 1 ? data_pin : 0);
        dmd_pins_pulse(chips, DMD_PIN_A);
    }
}

static void select_row(dmd_chips *chips, uint32_t address) {
    uint32_t rows = chips->drive->addresses;
    switch (chips->drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        dmd_pins_set(chips, DMD_ADDRESS_PINS, ~(1U << address));
        break;
    case DMD_ADDRESS_SHIFT_AB:
        shift_rows(chips, DMD_PIN_B, ~(1U << address), rows);
        dmd_pins_pulse(chips, DMD_PIN_A);
        break;
    case DMD_ADDRESS_SHIFT_AC:
        shift_rows(chips, DMD_PIN_C, 1U << address, rows);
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

static void send_frame(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = chips->drive;
    uint32_t enabled = drive->flags & DMD_DRIVE_ENABLE_HIGH ? DMD_PIN_OE : 0;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            dmd_pins_shift_row(chips, frame, address, plane);
            dmd_pins_set(chips, DMD_PIN_OE, ~enabled);
            dmd_pins_pulse(chips, DMD_PIN_LATCH);
            if (plane == 0) {
                select_row(chips, address);
            }
            dmd_pins_set(chips, DMD_PIN_OE, enabled);
            chips->wait(chips, (uint16_t)(1U << plane));
        }
    }
    dmd_pins_set(chips, DMD_PIN_OE, ~enabled);
}

const dmd_model dmd_hc595_model = {.create = create, .send_frame = send_frame};
