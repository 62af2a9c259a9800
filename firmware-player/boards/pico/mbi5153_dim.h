/* Brightness for the MBI5153. The current gain goes down only to 1/8, which is 42% of what the
 * DMG1083 profiles use; below that, the grey values are halved as often as it takes. */
#ifndef DMD_PICO_MBI5153_DIM_H
#define DMD_PICO_MBI5153_DIM_H

#include "route.h"

#define DMD_MBI_GAIN_MASK 0x3FU

/* How often to halve grey values, so that `brightness` of the gain code `full` is in range. */
uint32_t dmd_mbi_halvings(uint32_t full, uint8_t brightness);

/* The code whose gain is nearest to `brightness` of that of `full`, after `halvings`. */
uint32_t dmd_mbi_gain_code(uint32_t full, uint8_t brightness, uint32_t halvings);

/* Copies a frame as it is sent, with every word shifted right by `halvings`. Both are word-aligned,
 * and they may be the same. */
void dmd_mbi_halve(const dmd_pico_route *route, uint8_t *dimmed, const uint8_t *frame,
                   uint32_t halvings);

#endif
