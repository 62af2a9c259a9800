/* The moves of a board's pins that all driver families share. */
#include "simulate/clocking.h"

#include <string.h>

#define BYTE_BITS 8U
#define DATA_PINS ((uint32_t)UINT16_MAX << DMD_DATA_SHIFT)

uint16_t dmd_wire_field(const dmd_drive *drive, const uint8_t *frame, uint32_t address,
                        uint32_t plane, uint32_t clock) {
    /* The padding is in front, so a row's fields end where the next row starts. */
    size_t row_end = ((size_t)address * drive->planes + plane + 1) * drive->row_bytes * BYTE_BITS;
    size_t first = row_end - (size_t)(drive->clocks - clock) * drive->field_bits;
    size_t last = first + drive->field_bits - 1;
    uint32_t window = (uint32_t)frame[first / BYTE_BITS] << BYTE_BITS | frame[last / BYTE_BITS];
    return (uint16_t)(window >> (BYTE_BITS - 1 - last % BYTE_BITS) & ((1U << drive->lanes) - 1));
}

uint16_t dmd_sent_field(const dmd_drive *drive, const uint8_t *frame, uint32_t address,
                        uint32_t plane, uint32_t clock) {
    if (!dmd_sends_planes_as_words(drive)) {
        return dmd_wire_field(drive, frame, address, plane, clock);
    }
    uint32_t chips = drive->clocks / DMD_SPWM_CHANNELS;
    uint32_t word = clock / DMD_SPWM_WORD_BITS;
    int32_t below_top =
        (int32_t)(clock % DMD_SPWM_WORD_BITS) + drive->spwm.top_bit + 1 - DMD_SPWM_WORD_BITS;
    if (below_top < 0 || below_top >= drive->planes) {
        return 0;
    }
    return dmd_wire_field(drive, frame, address, drive->planes - 1U - (uint32_t)below_top,
                          word % chips * DMD_SPWM_CHANNELS + word / chips);
}

void dmd_dark_frame(const dmd_drive *drive, uint8_t *frame) {
    memset(frame, 0, drive->frame_bytes);
    if (dmd_model_of(drive)->make_dark != NULL) {
        dmd_model_of(drive)->make_dark(drive, frame);
    } else if (!(drive->flags & DMD_DRIVE_LIT_HIGH)) {
        for (size_t bit = 0; bit < (size_t)drive->frame_bytes * BYTE_BITS; bit++) {
            if (drive->field_bits - 1 - bit % drive->field_bits < drive->lanes) {
                frame[bit / BYTE_BITS] |= (uint8_t)(0x80U >> bit % BYTE_BITS);
            }
        }
    }
}

void dmd_pins_set(dmd_chips *chips, uint32_t mask, uint32_t levels) {
    dmd_chips_set_pins(chips, (chips->pins & ~mask) | (levels & mask));
}

void dmd_pins_pulse(dmd_chips *chips, uint32_t pin) {
    dmd_pins_set(chips, pin, pin);
    dmd_pins_set(chips, pin, 0);
}

void dmd_pins_shift(dmd_chips *chips, uint32_t field, bool latch) {
    dmd_pins_set(chips, DATA_PINS | DMD_PIN_LATCH,
                 field << DMD_DATA_SHIFT | (latch ? DMD_PIN_LATCH : 0));
    dmd_pins_pulse(chips, DMD_PIN_CLOCK);
}

void dmd_pins_shift_row(dmd_chips *chips, const uint8_t *frame, uint32_t address, uint32_t plane) {
    for (uint32_t clock = 0; clock < chips->drive->clocks; clock++) {
        dmd_pins_shift(chips, dmd_wire_field(chips->drive, frame, address, plane, clock), false);
    }
}

void dmd_pins_command(dmd_chips *chips, uint32_t latch_clocks) {
    for (uint32_t i = 0; i < latch_clocks; i++) {
        dmd_pins_shift(chips, 0, true);
    }
    dmd_pins_set(chips, DMD_PIN_LATCH, 0);
}

void dmd_pins_send_words(dmd_chips *chips, const dmd_setup_word *first,
                         const dmd_setup_word *last) {
    bool loads_after = dmd_model_of(chips->drive)->latches_after_word;
    for (uint32_t left = chips->chain_clocks; left-- > 0;) {
        uint32_t field = 0;
        for (const dmd_setup_word *entry = first; entry <= last; entry++) {
            field |= entry->word >> left % DMD_CHIP_WORD_BITS & 1 ? entry->lane_mask : 0U;
        }
        dmd_pins_shift(chips, field, !loads_after && left < last->latch_clocks);
    }
    if (loads_after) {
        dmd_pins_set(chips, DMD_PIN_LATCH, DMD_PIN_LATCH);
    }
    dmd_pins_set(chips, DMD_PIN_LATCH, 0);
}

void dmd_pins_send_setup(dmd_chips *chips, uint32_t unlock_clocks) {
    const dmd_drive *drive = chips->drive;
    const dmd_setup_word *first = drive->setup;
    for (const dmd_setup_word *last = first; last < drive->setup + drive->setup_count; last++) {
        if (last->joined) {
            continue;
        }
        dmd_pins_command(chips, unlock_clocks);
        dmd_pins_send_words(chips, first, last);
        first = last + 1;
    }
}

void dmd_clock_setup(dmd_chips *chips) {
    const dmd_model *model = dmd_model_of(chips->drive);
    if (model->set_up != NULL) {
        model->set_up(chips);
    } else {
        dmd_pins_send_setup(chips, 0);
    }
}

void dmd_clock_frame(dmd_chips *chips, const uint8_t *frame) {
    dmd_model_of(chips->drive)->send_frame(chips, frame);
}
