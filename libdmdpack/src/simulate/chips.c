/* The table of models, and what they share: shift registers that take a bit from each lane at an
 * edge of the clock. */
#include "simulate/chips.h"

#include <string.h>

const dmd_model *dmd_model_of(const dmd_drive *drive) {
    static const dmd_model *const models[] = {
        [DMD_DRIVER_SHIFT_REGISTER] = &dmd_hc595_model,
        [DMD_DRIVER_MBI5153] = &dmd_spwm_model,
        [DMD_DRIVER_SPWM] = &dmd_spwm_model,
        [DMD_DRIVER_MAX7219] = &dmd_max7219_model,
    };
    return models[drive->driver];
}

dmd_chips *dmd_chips_new(dmd_arena *arena, const dmd_drive *drive) {
    dmd_chips *chips = dmd_model_of(drive)->create(arena, drive);
    return dmd_arena_exhausted(arena) ? NULL : chips;
}

static size_t output_count(const dmd_chips *chips) {
    return (size_t)chips->drive->addresses * chips->stages * chips->drive->lanes;
}

void *dmd_chips_alloc(dmd_arena *arena, size_t size, const dmd_drive *drive, uint32_t chain_clocks,
                      uint32_t stages) {
    dmd_chips *chips = dmd_arena_alloc(arena, 1, size);
    if (chips == NULL) {
        return NULL;
    }
    chips->drive = drive;
    chips->chain_clocks = chain_clocks;
    chips->stages = stages;
    chips->chain = dmd_arena_alloc(arena, chain_clocks, sizeof *chips->chain);
    chips->scratch = dmd_arena_alloc(arena, chain_clocks, sizeof *chips->scratch);
    chips->light = dmd_arena_alloc(arena, output_count(chips), sizeof *chips->light);
    return chips;
}

void dmd_chips_set_pins(dmd_chips *chips, uint32_t pins) {
    uint32_t changed = pins ^ chips->pins;
    uint32_t rose = changed & pins;
    chips->pins = pins;
    if (rose & DMD_PIN_LATCH) {
        chips->latch_clocks = 0;
    }
    uint32_t edges = chips->drive->flags & DMD_DRIVE_FALLING_CLOCK ? changed & ~pins : rose;
    if (edges & DMD_PIN_CLOCK) {
        chips->chain[chips->farthest] = (uint16_t)(pins >> DMD_DATA_SHIFT);
        chips->farthest = chips->farthest + 1 == chips->chain_clocks ? 0 : chips->farthest + 1;
        chips->latch_clocks += (pins & DMD_PIN_LATCH) != 0;
    }
    if (changed & (DMD_ADDRESS_PINS | DMD_PIN_OE | DMD_PIN_LATCH)) {
        chips->react(chips, changed);
    }
}

void dmd_chips_clear_light(dmd_chips *chips) {
    memset(chips->light, 0, output_count(chips) * sizeof *chips->light);
}

const uint16_t *dmd_chips_copy_chain(const dmd_chips *chips, uint16_t *fields) {
    size_t far_part = chips->chain_clocks - chips->farthest;
    memcpy(fields, chips->chain + chips->farthest, far_part * sizeof *fields);
    memcpy(fields + far_part, chips->chain, chips->farthest * sizeof *fields);
    return fields;
}

uint16_t dmd_chips_word(const uint16_t *fields, uint32_t lane) {
    uint32_t word = 0;
    for (size_t bit = 0; bit < DMD_CHIP_WORD_BITS; bit++) {
        word = word << 1 | ((uint32_t)fields[bit] >> lane & 1);
    }
    return (uint16_t)word;
}
