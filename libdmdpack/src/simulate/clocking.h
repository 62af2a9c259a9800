/* The host board's pins: sends wire frames to a panel as docs/format.md says that a board does. */
#ifndef DMD_SIMULATE_CLOCKING_H
#define DMD_SIMULATE_CLOCKING_H

#include "core/drive.h"
#include "simulate/chips.h"

/* Resets the chips and sends the set-up words. */
void dmd_clock_setup(dmd_chips *chips);

/* Sends a frame, and shows it for one refresh in which plane b gets 2^b units of time. */
void dmd_clock_frame(dmd_chips *chips, const uint8_t *frame);

/* Fills `frame` with the one that lights nothing. */
void dmd_dark_frame(const dmd_drive *drive, uint8_t *frame);

/* The levels of all lanes on one clock of a wire frame; lane i is bit i. */
uint16_t dmd_wire_field(const dmd_drive *drive, const uint8_t *frame, uint32_t address,
                        uint32_t plane, uint32_t clock);

/* The same as it goes out, which differs where a board makes words of the planes. Then there is
 * only plane 0, of dmd_sent_clocks. */
uint16_t dmd_sent_field(const dmd_drive *drive, const uint8_t *frame, uint32_t address,
                        uint32_t plane, uint32_t clock);

/* ---- For each model's send_frame ---- */

void dmd_pins_set(dmd_chips *chips, uint32_t mask, uint32_t levels);
void dmd_pins_pulse(dmd_chips *chips, uint32_t pin);
/* One clock. The latch line stays as `latch` has it. */
void dmd_pins_shift(dmd_chips *chips, uint32_t field, bool latch);
void dmd_pins_shift_row(dmd_chips *chips, const uint8_t *frame, uint32_t address, uint32_t plane);
/* Holds the latch line high for that many clocks. */
void dmd_pins_command(dmd_chips *chips, uint32_t latch_clocks);
/* Fills the chain with the words from `first` to `last`, each on its own lanes. */
void dmd_pins_send_words(dmd_chips *chips, const dmd_setup_word *first, const dmd_setup_word *last);
/* The drive's set-up words, each after a command of `unlock_clocks` unless that is 0. */
void dmd_pins_send_setup(dmd_chips *chips, uint32_t unlock_clocks);

#endif
