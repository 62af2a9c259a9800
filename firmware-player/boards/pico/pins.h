/* Who has which pin, DMA channel, state machine and alarm. GP2 to GP21 are as on existing boards
 * for the DMG1083; docs/pico.md has the wiring. */
#ifndef DMD_PICO_PINS_H
#define DMD_PICO_PINS_H

enum {
    DMD_PIN_UART_TX = 0, /* also SDA, where the lanes leave no other pins for I2C */
    DMD_PIN_UART_RX = 1, /* and SCL */
    DMD_PIN_ADDRESS = 2, /* A to E */
    DMD_PIN_ENABLE = 7,  /* OE, or GCLK */
    DMD_PIN_CLOCK = 8,
    DMD_PIN_LATCH = 9,
    DMD_PIN_LANES = 10,
    DMD_PIN_FIRST_TRIGGER = 14, /* and downwards */
    DMD_PIN_FIRST_KEY = 18,     /* and downwards */
    DMD_PIN_SOUND = 19,
    DMD_PIN_SDA = 20, /* SCL is the next */
    DMD_PIN_CARD_SELECT = 22,
    DMD_PIN_LED = 25,
    DMD_PIN_CARD_CLOCK = 26,
    DMD_PIN_CARD_MOSI = 27,
    DMD_PIN_CARD_MISO = 28,
};

enum {
    DMD_PICO_ADDRESS_PINS = 5,
    DMD_PICO_LANES = 12,
    DMD_PICO_KEYS = 4,
    DMD_PICO_TRIGGERS = 5,
};

enum {
    DMD_DMA_DATA,
    DMD_DMA_DATA_REWIND,
    DMD_DMA_STEPS,
    DMD_DMA_STEPS_REWIND,
    DMD_DMA_CARD_SEND,
    DMD_DMA_CARD_RECEIVE,
};

/* All in PIO 0, so that they share its pins and its flags. */
enum {
    DMD_SM_SCAN, /* the address lines, and OE or GCLK */
    DMD_SM_DATA, /* frames */
    DMD_SM_PORT, /* what the CPU sends itself: commands, set-up words and MAX7219 rows */
};

enum {
    DMD_ALARM_IDLE,
    DMD_ALARM_VSYNC,
};

#endif
