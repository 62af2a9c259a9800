/* Keys and trigger inputs: switches to ground, on pins of their own or on those of lanes. */
#ifndef DMD_PICO_SWITCHES_H
#define DMD_PICO_SWITCHES_H

#include <stdint.h>

void dmd_switches_init(void);
uint8_t dmd_switches_keys(void *context);
uint8_t dmd_switches_triggers(void *context);

#endif
