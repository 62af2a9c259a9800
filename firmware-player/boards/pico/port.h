/* Clocks out what the CPU sends itself. A state machine paces each level, so the panel's limits
 * hold however fast the CPU is. The data machine must be idle meanwhile, and loses the
 * last two slots. */
#ifndef DMD_PICO_PORT_H
#define DMD_PICO_PORT_H

#include "driver.h"

void dmd_port_start(const dmd_display *display);

/* One clock, with bit n of `field` on lane n. */
void dmd_port_clock(uint32_t field, bool latch);

/* Ends a run of clocks, pulses the latch line if asked to, and waits until all is out. */
void dmd_port_finish(bool pulse_latch);

/* Sends the first of `count` set-up words for `clocks` clocks, with those that are joined to it.
 * Gives how many that was. The caller finishes. */
uint32_t dmd_port_setup(const dmd_setup_word *words, uint32_t count, uint32_t clocks);

#endif
