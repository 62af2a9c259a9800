/* Where each LED's level lies in a wire frame, for a player that draws pixels itself. */
#ifndef DMD_PANEL_LED_PLACES_H
#define DMD_PANEL_LED_PLACES_H

#include "panel/wall.h"

#define DMD_NO_PLACE UINT32_MAX

/* Bits count from the top bit of the frame's first byte. */
typedef struct {
    uint32_t *lowest_bits; /* for each row, LED of a pixel and column; or DMD_NO_PLACE */
    int32_t bit_step;      /* from one bit of a level to the next higher */
} dmd_led_places;

/* For the part of the picture in `area`. It lives in `arena`. False when memory runs out. */
bool dmd_led_places_find(dmd_arena *arena, const dmd_wall *wall, size_t tile, dmd_box area,
                         dmd_led_places *out);

#endif
