/* Which pins give the card an SPI block. The compiler judges a sign by this too. */
#ifndef DMD_PICO_CARD_PINS_H
#define DMD_PICO_CARD_PINS_H

#include "wiring.h"

#include <stdbool.h>

/* Pins go to the two SPI blocks in turns of eight, and each four are RX, CS, SCK and TX. */
static inline uint32_t dmd_card_spi_block(uint32_t pin) {
    return pin / 8 % 2;
}

static inline bool dmd_card_is_on_spi(const dmd_wiring_block *wiring) {
    uint32_t block = dmd_card_spi_block(wiring->card_clock);
    return wiring->card_miso % 4 == 0 && wiring->card_clock % 4 == 2 &&
           wiring->card_mosi % 4 == 3 && dmd_card_spi_block(wiring->card_miso) == block &&
           dmd_card_spi_block(wiring->card_mosi) == block;
}

#endif
