/* A board's profile as it is typed: what the keys of dmd_board_type fill in. */
#ifndef DMD_SCRIPT_BOARD_KEYS_H
#define DMD_SCRIPT_BOARD_KEYS_H

#include "script/board.h"

/* Pins stay as nodes until the microcontroller is known. NULL is a pin that was not given. */
typedef struct {
    dmd_board_profile profile; /* with the keys that it stores as they are typed */
    const dmd_node *base;
    const dmd_node *pins[sizeof(dmd_wiring_block)]; /* by their offsets in the block */
    const dmd_node *held[2][DMD_WIRING_PINS];       /* low and high */
    int led_flag, blank_flag;
    int sign_in_flash;
} dmd_board_draft;

#define DMD_NO_PIN_WORD "none"

#endif
