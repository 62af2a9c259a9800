/* The player's state. It is in a header only so that a board can allocate it: use player.h. */
#ifndef DMD_CORE_STATE_H
#define DMD_CORE_STATE_H

#include "board.h"
#include "live.h"

typedef struct {
    const dmd_board *board;
    void *context;
} dmd_player;

#endif
