/* The UART, with a queue each way that interrupts serve. With no pins for it, nothing arrives and
 * what is written is dropped. */
#ifndef DMD_PICO_SERIAL_H
#define DMD_PICO_SERIAL_H

#include <stdbool.h>
#include <stdint.h>

void dmd_serial_init(void);
int dmd_serial_read(void *context);
void dmd_serial_write(void *context, uint8_t byte);
bool dmd_serial_has_input(void);

/* The rest is only for a board that has the pins. */

/* Whether a message may be on its way in. */
bool dmd_serial_is_receiving(void);

/* Sends all that is queued and stops listening, so that the pins can be put to another use. */
void dmd_serial_leave_pins(void);

/* While they are `shared` with I2C chips, nothing is received during a sending. */
void dmd_serial_take_pins(bool shared);

#endif
