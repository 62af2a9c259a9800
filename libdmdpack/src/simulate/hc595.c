/* A chain of 74HC595s, or constant-current chips that work alike, with a row decoder and OE. */
#include "core/drive.h"
#include "simulate/clocking.h"
#include "simulate/row_decoder.h"

typedef struct {
    dmd_chips chips;
    uint16_t *latches;
    dmd_row_decoder decoder;
    uint32_t missing_setup; /* bit n: the chips still wait for set-up word n */
} hc595;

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
    dmd_row_decoder_react(&model->decoder, chips, changed);
    if (!(changed & DMD_PIN_LATCH)) {
        return;
    }
    /* Chips that count the latch's clocks know only at its end what it was for. */
    uint32_t row_latch = dmd_drive_latch_clocks(chips->drive);
    bool high = chips->pins & DMD_PIN_LATCH;
    if (row_latch == 0 ? high : !high && chips->latch_clocks == row_latch) {
        dmd_chips_copy_chain(chips, model->latches);
    }
    if (!high && model->missing_setup != 0) {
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
    uint64_t rows = dmd_row_decoder_rows(&model->decoder, chips);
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

static void latch_row(dmd_chips *chips, const uint8_t *frame, uint32_t address, uint32_t plane) {
    const dmd_drive *drive = chips->drive;
    uint32_t plain_clocks = drive->clocks - dmd_drive_latch_clocks(drive);
    for (uint32_t clock = 0; clock < drive->clocks; clock++) {
        dmd_pins_shift(chips, dmd_wire_field(drive, frame, address, plane, clock),
                       clock >= plain_clocks);
    }
    dmd_pins_pulse(chips, DMD_PIN_LATCH);
}

static void send_frame(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = chips->drive;
    uint32_t enabled = drive->flags & DMD_DRIVE_ENABLE_HIGH ? DMD_PIN_OE : 0;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            dmd_pins_set(chips, DMD_PIN_OE, ~enabled);
            latch_row(chips, frame, address, plane);
            if (plane == 0) {
                dmd_pins_select_row(chips, address);
            }
            dmd_pins_set(chips, DMD_PIN_OE, enabled);
            chips->wait(chips, (uint16_t)(1U << plane));
        }
    }
    dmd_pins_set(chips, DMD_PIN_OE, ~enabled);
}

const dmd_model dmd_hc595_model = {.create = create, .send_frame = send_frame};
