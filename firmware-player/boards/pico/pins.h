/* Who has which DMA channel, state machine and alarm. wiring.h has the pins. */
#ifndef DMD_PICO_PINS_H
#define DMD_PICO_PINS_H

enum {
    DMD_DMA_DATA,
    DMD_DMA_DATA_REWIND,
    DMD_DMA_STEPS,
    DMD_DMA_STEPS_REWIND,
    DMD_DMA_RELAY_IN,
    DMD_DMA_RELAY_OUT,
    DMD_DMA_CARD_SEND,
    DMD_DMA_CARD_RECEIVE,
    DMD_DMA_BUS,
    DMD_DMA_BUS_REWIND,
};

/* All in PIO 0, so that they share its pins and its flags. */
enum {
    DMD_SM_SCAN, /* the address lines, and OE or GCLK */
    DMD_SM_DATA, /* frames */
    DMD_SM_PORT, /* what the CPU sends itself: commands, set-up words and MAX7219 rows */
};

/* In PIO 1, with its last three slots. The card has the first machine and the first slots. */
enum {
    DMD_SM_RELAY = 2, /* and the next */
};

/* The rest of PIO 1, on a board with a parallel bus. Such a board has no relay. */
enum {
    DMD_SM_BUS_WRITE = 1,
    DMD_SM_BUS_STATUS,
    DMD_SM_BUS_GUARD,
};

enum {
    DMD_ALARM_IDLE,
    DMD_ALARM_VSYNC,
    DMD_ALARM_SERIAL,
};

#endif
