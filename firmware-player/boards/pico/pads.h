/* The pads of the pins, which differ between the two chips. */
#ifndef DMD_PICO_PADS_H
#define DMD_PICO_PADS_H

#include "plan.h"

enum {
    /* 4.7 kilohms to ground empty a line of 100 pF within this. */
    DMD_PADS_SWITCH_CYCLES = 2 * DMD_PICO_KHZ / 1000,
};

/* Gives resistors `settle_cycles` to move `pins`, a mask, and then reads all pins. Use it wherever
 * only a resistor pulls a pin low. It leaves the inputs of `pins` on. */
uint32_t dmd_pads_read(uint32_t pins, uint32_t settle_cycles);

#endif
