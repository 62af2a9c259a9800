/* Electrical models of the chips on a panel. They see nothing but pins and the passing of time, and
 * add up the light that each output gives. They keep no time of their own, so limits in nanoseconds
 * are left to the models in tests/emulation. */
#ifndef DMD_SIMULATE_CHIPS_H
#define DMD_SIMULATE_CHIPS_H

#include "base/arena.h"
#include "core/format.h"

enum {
    DMD_PIN_A = 1,
    DMD_PIN_B = 2,
    DMD_PIN_C = 4,
    DMD_ADDRESS_PINS = 31, /* A to E */
    DMD_PIN_OE = 32,       /* also an S-PWM chip's GCLK */
    DMD_PIN_CLOCK = 64,
    DMD_PIN_LATCH = 128, /* also its LE, and the MAX7219's LOAD */
    DMD_DATA_SHIFT = 8,  /* lane n is pin 1 << (DMD_DATA_SHIFT + n) */
    DMD_CHIP_WORD_BITS = 16,
};

typedef struct dmd_chips dmd_chips;

/* Each model's own state starts with this. */
struct dmd_chips {
    /* Some pins other than the data lines have changed; the clock has already shifted the chain. */
    void (*react)(dmd_chips *chips, uint32_t changed);
    /* Time passes with the pins as they are. NULL where only a clock moves the chips on. */
    void (*wait)(dmd_chips *chips, uint16_t units);
    const dmd_drive *drive;
    uint32_t pins;
    uint16_t *chain;       /* the shift registers: a ring of fields, with a bit for each lane */
    uint16_t *scratch;     /* as many fields again */
    uint32_t chain_clocks; /* the length of each */
    uint32_t farthest;     /* the field that falls off next */
    uint32_t latch_clocks; /* since the latch line last rose */
    uint32_t stages;       /* outputs for each lane */
    uint16_t *light;       /* for each address, stage and lane, since it was last cleared */
};

/* One driver family: its chips, and what a board sends them. Each has a file in this folder. */
typedef struct {
    dmd_chips *(*create)(dmd_arena *arena, const dmd_drive *drive);
    void (*send_frame)(dmd_chips *chips, const uint8_t *frame);
    void (*make_dark)(const dmd_drive *drive, uint8_t *zeros); /* NULL if a frame is all levels */
    void (*set_up)(dmd_chips *chips); /* NULL if that is only the set-up words */
    bool latches_after_word;          /* of the set-up, and not during its last clocks */
    bool gives_words; /* an output's light is its 16-bit word, and not the time that it was lit */
} dmd_model;

extern const dmd_model dmd_hc595_model, dmd_spwm_model, dmd_max7219_model;

const dmd_model *dmd_model_of(const dmd_drive *drive);

/* The panel that `drive` is for, just powered up. `drive` must be valid and outlast it. */
dmd_chips *dmd_chips_new(dmd_arena *arena, const dmd_drive *drive);

void dmd_chips_set_pins(dmd_chips *chips, uint32_t pins);
void dmd_chips_clear_light(dmd_chips *chips);

static inline uint16_t *dmd_chips_light(const dmd_chips *chips, uint32_t address, uint32_t stage) {
    return chips->light + ((size_t)address * chips->stages + stage) * chips->drive->lanes;
}

/* ---- For the models ---- */

/* Allocates `size` bytes that start with a dmd_chips, and its chain and light. The arena says
 * whether all of that, and what a model adds, could be had. */
void *dmd_chips_alloc(dmd_arena *arena, size_t size, const dmd_drive *drive, uint32_t chain_clocks,
                      uint32_t stages);

/* Copies the chain to `fields`, such as `scratch`, the farthest first. Returns `fields`. */
const uint16_t *dmd_chips_copy_chain(const dmd_chips *chips, uint16_t *fields);

/* One lane of 16 fields, the first as the top bit. */
uint16_t dmd_chips_word(const uint16_t *fields, uint32_t lane);

#endif
