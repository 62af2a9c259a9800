/* The KEEP and TIME sections say which of a sign's values are kept, and which are timers. Each is
 * one block, as those of LIVE are. A player copies both as it opens the pack, so that saves and
 * timers go on while the card is out. docs/format.md specifies them. */
#ifndef DMD_CORE_DEFINITIONS_H
#define DMD_CORE_DEFINITIONS_H

#include "config.h"

/* KEEP has one for each value, up to the last that is kept. */
typedef struct {
    uint8_t name_crc[4]; /* of the name alone, with no point and zeros */
    uint8_t digits;      /* 1 more than its decimals; 0 if the value is not kept */
} dmd_kept_entry;

/* A set of controls has UP, DOWN and BACK in its low bits, and then the trigger inputs. */
enum {
    DMD_CONTROLS_KEY_SHIFT = 1, /* right, from the DMD_KEY_ bits */
    DMD_CONTROLS_INPUT_SHIFT = 3,
    DMD_CONTROLS_INPUTS = 5,
    DMD_TIMER_ACTIONS = 3,
};

/* TIME has one for each timer. */
typedef struct {
    int32_t from_s;
    int32_t to_s;
    uint8_t variable;                    /* 1 more than the place of its value; 0 for no timer */
    uint8_t controls[DMD_TIMER_ACTIONS]; /* that start, stop and reset it */
} dmd_timer_entry;

/* The copy. What a sign does not have is 0. */
typedef struct {
    dmd_kept_entry kept[DMD_MAX_VALUES];
    dmd_timer_entry timers[DMD_MAX_TIMERS];
} dmd_definitions;

_Static_assert(sizeof(dmd_kept_entry) == 5 && sizeof(dmd_timer_entry) == 12,
               "stored structures have no padding");

#endif
