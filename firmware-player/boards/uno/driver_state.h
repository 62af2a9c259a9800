/* What each panel driver keeps. Only one runs at a time, so they share their RAM, and a driver
 * finds it all zero when it is configured. */
#ifndef DMD_UNO_DRIVER_STATE_H
#define DMD_UNO_DRIVER_STATE_H

#include "core/format.h"

#include <stdbool.h>

typedef struct {
    /* Fixed for a drive. */
    uint16_t row_bytes;
    uint16_t min_unit_cycles;
    uint8_t units_per_refresh;
    uint8_t addresses;
    uint8_t planes;
    uint8_t dead_loops;
    uint8_t min_lit_cycles;
    uint8_t dark_mode; /* the TCCR1A in which a match blanks the panel */

    /* Asked for by the player, and taken up when the next refresh starts. */
    const uint8_t *next_frame;
    uint16_t next_unit_cycles;
    uint16_t next_lit_cycles;
    uint8_t level;

    /* This refresh. */
    const uint8_t *frame;
    uint16_t unit_cycles;
    uint16_t lit_cycles;

    /* The row that waits in the shift registers. */
    const uint8_t *row_end;
    uint8_t address;
    uint8_t plane;
} scan_state;

typedef struct {
    const uint8_t *frame;
    uint16_t setup[DMD_MAX_SETUP_WORDS];
    uint8_t setup_count;
    uint8_t chips;
    uint8_t digits;
    uint8_t level;
    uint8_t written_period;
    bool just_started;
} max7219_state;

extern union driver_state {
    scan_state scan;
    max7219_state max7219;
} driver_state;

#endif
