/* The slave's end of the parallel bus, and the callbacks of dmd_board for it. On a board with no
 * pins for one, no transfer ever comes. */
#ifndef DMD_PICO_BUS_H
#define DMD_PICO_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void dmd_bus_init(void);
bool dmd_bus_has_transfer(void *context);
size_t dmd_bus_take(void *context, uint8_t *bytes, size_t room);
void dmd_bus_set_status(void *context, uint8_t status);

#endif
