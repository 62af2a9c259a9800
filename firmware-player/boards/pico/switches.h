/* Keys and trigger inputs: switches to ground, on lane pins whether or not the panel uses them. */
#ifndef DMD_PICO_SWITCHES_H
#define DMD_PICO_SWITCHES_H

#include <stdint.h>

void dmd_switches_init(void);
uint8_t dmd_switches_keys(void *context);
uint8_t dmd_switches_triggers(void *context);

#endif
