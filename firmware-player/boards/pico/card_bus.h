/* The card's SPI bus, in mode 0: an SPI block where the pins are those of one, and otherwise PIO.
 */
#ifndef DMD_PICO_CARD_BUS_H
#define DMD_PICO_CARD_BUS_H

#include <stdbool.h>
#include <stdint.h>

void dmd_card_bus_init(void);
void dmd_card_bus_select(bool selected);

/* `step` is that of core/sd_clock.h. */
uint32_t dmd_card_bus_hz(uint8_t step);
void dmd_card_bus_set_clock(uint8_t step);

uint8_t dmd_card_bus_exchange(uint8_t byte);

/* Receives pairs of bytes by DMA, with the CPU free between these two calls. `bytes` is even, or
 * NULL to keep none. */
void dmd_card_bus_start_receiving(uint8_t *bytes, uint32_t pairs);
void dmd_card_bus_finish_receiving(void);

#endif
