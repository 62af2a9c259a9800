/* Which pin does what. The panel is on the Freetronics DMD's pins; docs/uno.md has the wiring. */
#ifndef DMD_UNO_PINS_H
#define DMD_UNO_PINS_H

#include <avr/io.h>

/* Port B. SPI in master mode needs D10 to be an output and forces D12 to be an input. */
#define B_PANEL_LATCH _BV(PB0) /* D8 */
#define B_PANEL_OE _BV(PB1)    /* D9, Timer1's output A */
#define B_CARD_SELECT _BV(PB2) /* D10 */
#define B_PANEL_DATA _BV(PB3)  /* D11 */
#define B_CARD_MISO _BV(PB4)   /* D12 */
#define B_PANEL_CLOCK _BV(PB5) /* D13 */

/* Port C. A0 to A2 are also the first three channels of the ADC. */
#define C_KEYS _BV(PC0)      /* A0 */
#define C_INPUTS _BV(PC1)    /* A1 */
#define C_CARD_MOSI _BV(PC3) /* A3 */
#define C_SDA _BV(PC4)       /* A4 */
#define C_SCL _BV(PC5)       /* A5 */

enum {
    ADC_KEYS,
    ADC_INPUTS,
    ADC_LIGHT,
    ADC_CHANNELS,
};

/* Port D. */
#define D_UART_RX _BV(PD0)    /* D0 */
#define D_CARD_CLOCK _BV(PD2) /* D2 */
#define D_SIGNAL _BV(PD3)     /* D3, Timer2's output B: the status LED and the buzzer */
#define D_PANEL_ADDRESS 0xF0  /* D4 is C, D5 is D, D6 is A and D7 is B */

static inline uint8_t address_pins(uint8_t address) {
    return (uint8_t)(address << 6 | address << 2) & D_PANEL_ADDRESS;
}

#endif
