/* The panel, whatever its driver: its pins, its RAM, and the callbacks of dmd_board for it. */
#ifndef DMD_PICO_DISPLAY_H
#define DMD_PICO_DISPLAY_H

#include "core/board.h"

/* After a reset that kept the RAM, blanks the panel that was being driven. After a power cut
 * nothing says which level of OE is dark, so the pins are left to their resistors. */
void dmd_display_init(void);

dmd_status dmd_display_configure(void *context, const dmd_drive *drive, dmd_memory *memory);
void dmd_display_present(void *context, const uint8_t *frame);
bool dmd_display_in_use(void *context, const uint8_t *frame);
void dmd_display_set_brightness(void *context, uint8_t level);
void dmd_display_set_refresh(void *context, uint16_t refresh_hz);

/* Shows a frame with every LED off, even at brightness 0, in the RAM of the player's frames. */
void dmd_display_clear(void);

/* Call it often, with the sign's frame rate or 0. */
void dmd_display_update(uint16_t fps);

/* On a board with a parallel bus, the DMD_PICO_BUS_RING_BYTES that no panel gets. */
void *dmd_display_bus_ring(void);

/* Bit n is set if the panel has GPn. */
uint32_t dmd_display_pins(void);

/* Lets go of some lanes for two microseconds, between two clocks, and gives the levels of all pins
 * at the end of them. A row that is lit meanwhile keeps its time. */
uint32_t dmd_display_read_lanes(uint32_t pins);

#endif
