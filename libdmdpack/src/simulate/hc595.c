/* A chain of 74HC595s, or constant-current chips that work alike, with a row decoder and OE. */
#include "simulate/chips.h"

enum {
    GROUP_ROWS = 8, /* of an SM5266 */
    GROUP_PIN_SHIFT = 3,
};

typedef struct {
    dmd_chips chips;
    uint16_t *latches;
    uint16_t *scratch;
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
                dmd_chips_word(model->scratch + end - DMD_CHIP_WORD_BITS, lane) != setup->word) {
                return false;
            }
        }
    }
    return true;
}

/* An FM6126A and its like take a latch pulse that spans some clocks as a register write. */
static void write_register(hc595 *model) {
    const dmd_drive *drive = model->chips.drive;
    dmd_chips_copy_chain(&model->chips, model->scratch);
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
    for (uint32_t slot = 0; slot < chips->slots; slot++, light += lanes) {
        uint32_t lit = model->latches[slot] ^ dark;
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

dmd_chips *dmd_hc595_new(dmd_arena *arena, const dmd_drive *drive) {
    hc595 *model = dmd_chips_alloc(arena, sizeof *model, drive, drive->clocks, drive->clocks);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->chips.wait = pass_time;
    model->chips.pins = drive->flags & DMD_DRIVE_ENABLE_HIGH ? 0 : DMD_PIN_OE;
    model->missing_setup = (1U << drive->setup_count) - 1;
    model->latches = dmd_arena_alloc(arena, drive->clocks, sizeof *model->latches);
    model->scratch = dmd_arena_alloc(arena, drive->clocks, sizeof *model->scratch);
    return model->latches != NULL && model->scratch != NULL ? &model->chips : NULL;
}
