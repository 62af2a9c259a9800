/* The I2C bus, for the clock chip and the light sensor. */
#ifndef DMD_PICO_SENSORS_H
#define DMD_PICO_SENSORS_H

#include <stdbool.h>
#include <stdint.h>

void dmd_sensors_init(void);

bool dmd_sensors_i2c(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count);

/* From a BH1750, on a logarithmic scale as the eye judges it; full light if there is none. */
uint8_t dmd_sensors_light(void *context);

#endif
