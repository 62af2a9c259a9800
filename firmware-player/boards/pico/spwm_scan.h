/* The scan machine of S-PWM panels. It makes OE and the addresses for ever, from a table of steps.
 */
#ifndef DMD_PICO_SPWM_SCAN_H
#define DMD_PICO_SPWM_SCAN_H

#include "machine.h"

enum {
    DMD_FLAG_SYNCED = 0, /* interrupts the CPU */
    DMD_FLAG_SWEEP_ENDED = 4,
    DMD_FLAG_HOLD_SCAN = 5,
    DMD_FLAG_CLOCKED = 6, /* the data clock has risen */
};

/* Where dmd_pico_syncs_alone holds, the machine waits at the end of a sweep while HOLD_SCAN is set.
 * Otherwise it passes `hold_slot` once a sweep, with the step of row 0's pulses next.
 * The slot jumps back to slot 0, and the one after it is a loop to park in. */
typedef struct {
    uint32_t hold_slot;
    uint32_t pulse_slot; /* the loop of a row's pulses: X counts a train, and Y a row pulse */
    uint32_t data_slot;  /* the first that is free */
    uint32_t tick_cycles;
    uint32_t line_cycles;
} dmd_spwm_scan;

/* Loads the program and starts to feed it; it does not start the machine. */
dmd_spwm_scan dmd_spwm_scan_prepare(const dmd_display *display);

#endif
