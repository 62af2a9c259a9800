/* A chain of MAX7219s, each of which scans its own 8x8 LEDs. */
#include "simulate/clocking.h"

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
} max7219;

static void react(dmd_chips *chips, uint32_t changed) {
    max7219 *model = (max7219 *)chips;
    if (!(changed & chips->pins & DMD_PIN_LATCH)) {
        return;
    }
    const uint16_t *fields = dmd_chips_copy_chain(chips, chips->scratch);
    for (size_t chip = 0; chip < chips->stages / SEGMENTS; chip++) {
        uint16_t word = dmd_chips_word(fields + chip * DMD_CHIP_WORD_BITS, 0);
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
        for (uint32_t stage = 0; stage < chips->stages; stage++) {
            uint32_t segments = lit_segments(model->registers[stage / SEGMENTS], digit);
            uint16_t *light = dmd_chips_light(chips, digit, stage);
            *light =
                (uint16_t)(*light + (segments >> (SEGMENTS - 1 - stage % SEGMENTS) & 1) * units);
        }
    }
}

static dmd_chips *create(dmd_arena *arena, const dmd_drive *drive) {
    uint32_t count = drive->clocks / DMD_CHIP_WORD_BITS;
    max7219 *model = dmd_chips_alloc(arena, sizeof *model, drive, drive->clocks, count * SEGMENTS);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->chips.wait = pass_time;
    model->registers = dmd_arena_alloc(arena, count, sizeof *model->registers);
    return &model->chips;
}

static void send_frame(dmd_chips *chips, const uint8_t *frame) {
    for (uint32_t digit = 0; digit < chips->drive->addresses; digit++) {
        dmd_pins_shift_row(chips, frame, digit, 0);
        dmd_pins_pulse(chips, DMD_PIN_LATCH);
    }
    chips->wait(chips, 1);
}

static void make_dark(const dmd_drive *drive, uint8_t *zeros) {
    for (size_t at = 0; at < drive->frame_bytes; at += sizeof(uint16_t)) {
        zeros[at] = (uint8_t)(FIRST_DIGIT + at / drive->row_bytes);
    }
}

const dmd_model dmd_max7219_model = {
    .create = create, .send_frame = send_frame, .make_dark = make_dark, .latches_after_word = true};
