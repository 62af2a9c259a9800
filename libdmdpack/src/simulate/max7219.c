/* A chain of MAX7219s, each of which scans its own 8x8 LEDs. */
#include "simulate/chips.h"

enum {
    SEGMENTS = 8,
    REGISTER_SHIFT = 8,
    REGISTERS = 16,
    FIRST_DIGIT = 1,
    SCAN_LIMIT = 11,
    SCAN_LIMIT_MASK = 7,
    RUN = 12,
    DISPLAY_TEST = 15,
};

typedef struct {
    dmd_chips chips;
    uint8_t (*registers)[REGISTERS]; /* of each chip, the farthest first */
    uint16_t *scratch;
} max7219;

static void react(dmd_chips *chips, uint32_t changed) {
    max7219 *model = (max7219 *)chips;
    if (!(changed & chips->pins & DMD_PIN_LATCH)) {
        return;
    }
    dmd_chips_copy_chain(chips, model->scratch);
    for (size_t chip = 0; chip < chips->slots / SEGMENTS; chip++) {
        uint16_t word = dmd_chips_word(model->scratch + chip * DMD_CHIP_WORD_BITS, 0);
        model->registers[chip][(word >> REGISTER_SHIFT) % REGISTERS] = (uint8_t)word;
    }
}

/* The display test overrides all else. Decoding to seven segments is not modelled. */
static uint32_t lit_segments(const uint8_t registers[REGISTERS], uint32_t digit) {
    if (registers[DISPLAY_TEST] & 1) {
        return UINT8_MAX;
    }
    bool scanned = (registers[RUN] & 1) && digit <= (registers[SCAN_LIMIT] & SCAN_LIMIT_MASK);
    return scanned ? registers[FIRST_DIGIT + digit] : 0;
}

static void pass_time(dmd_chips *chips, uint16_t units) {
    const max7219 *model = (max7219 *)chips;
    for (uint32_t digit = 0; digit < chips->drive->addresses; digit++) {
        for (uint32_t slot = 0; slot < chips->slots; slot++) {
            uint32_t segments = lit_segments(model->registers[slot / SEGMENTS], digit);
            uint16_t *light = dmd_chips_light(chips, digit, slot);
            *light =
                (uint16_t)(*light + (segments >> (SEGMENTS - 1 - slot % SEGMENTS) & 1) * units);
        }
    }
}

dmd_chips *dmd_max7219_new(dmd_arena *arena, const dmd_drive *drive) {
    uint32_t count = drive->clocks / DMD_CHIP_WORD_BITS;
    max7219 *model = dmd_chips_alloc(arena, sizeof *model, drive, drive->clocks, count * SEGMENTS);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->chips.wait = pass_time;
    model->registers = dmd_arena_alloc(arena, count, sizeof *model->registers);
    model->scratch = dmd_arena_alloc(arena, drive->clocks, sizeof *model->scratch);
    return model->registers != NULL && model->scratch != NULL ? &model->chips : NULL;
}
