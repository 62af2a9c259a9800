/* Shifting bytes into the panel by hardware SPI, and latching them. */
#ifndef DMD_UNO_SHIFT_H
#define DMD_UNO_SHIFT_H

#include "pins.h"

/* `count` is at least 1. Gives the address after the last byte, once that has left. */
static inline __attribute__((always_inline)) const uint8_t *shift_bytes(const uint8_t *bytes,
                                                                        uint16_t count) {
    const uint8_t *end = bytes + count;
    SPDR = *bytes++;
    while (bytes != end) {
        uint8_t next = *bytes++;
        loop_until_bit_is_set(SPSR, SPIF);
        SPDR = next;
    }
    loop_until_bit_is_set(SPSR, SPIF);
    return end;
}

static inline __attribute__((always_inline)) void shift_latch(void) {
    PORTB |= B_PANEL_LATCH;
    PORTB &= (uint8_t)~B_PANEL_LATCH;
}

#endif
