/* The address lines, A to E. Where they are a run of pins, the scan machine sets them itself.
 * Anywhere else its OUT would move the data machine's pins too, so it pushes their levels, and DMA
 * relays those to the other PIO block. */
#ifndef DMD_PICO_ADDRESS_H
#define DMD_PICO_ADDRESS_H

#include "machine.h"

/* Gives the block that is to have the lines. A relay is started, with the lines low. */
PIO dmd_address_start(const dmd_display *display);

/* What the scan machine is to be fed for `lines`, where bit 0 is A. */
uint32_t dmd_address_levels(const dmd_display *display, uint32_t lines);

/* Emits what takes `bits` of those from the OSR to the pins. It takes a second tick, and the ISR,
 * only for a relay. Gives its first slot. */
uint32_t dmd_emit_address(dmd_assembler *assembler, const dmd_display *display, uint32_t bits);

/* While the scan machine is stopped. */
void dmd_address_set(const dmd_display *display, uint32_t lines);

/* A to E at `index` of an address's dmd_pico_address_steps. The index after the last gives those
 * that stay while the row is lit. */
uint32_t dmd_address_lines(const dmd_drive *drive, uint32_t address, uint32_t index);

/* A row shift register holds anything at power-up. One pass in the dark, with the scan machine
 * stopped, clears it and leaves it as every later refresh does. */
void dmd_address_clear_rows(const dmd_display *display);

#endif
