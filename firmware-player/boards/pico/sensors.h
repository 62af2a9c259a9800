/* The I2C bus, for the clock chip and the light sensor. */
#ifndef DMD_PICO_SENSORS_H
#define DMD_PICO_SENSORS_H

#include <stdbool.h>
#include <stdint.h>

/* False while a read would be declined, since the UART is using the pins. */
bool dmd_sensors_i2c_is_free(void *context);

/* True only if every byte was acknowledged and the STOP went out. */
bool dmd_sensors_i2c(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count);

/* From a BH1750, on a logarithmic scale as the eye judges it; full light if there is none. */
uint8_t dmd_sensors_light(void *context);

#endif
