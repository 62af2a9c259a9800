/* A board for the player core that is made of a pack file, a counter and a model of the panel. */
#ifndef DMD_SIMULATE_HOST_BOARD_H
#define DMD_SIMULATE_HOST_BOARD_H

#include "core/player.h"
#include "pack/layout.h"
#include "simulate/chips.h"

/* What is outside the board. All the tiles of a wall share it. */
typedef struct {
    uint32_t now_ms;
    uint8_t keys, inputs, light;
} dmd_surroundings;

typedef struct {
    const dmd_pack_file *pack;
    const dmd_layout *layout;
    const dmd_surroundings *surroundings;
    dmd_player player;
    dmd_chips *chips;
    dmd_memory memory;
    uint32_t offset;
    uint8_t *shown; /* a copy of the frame last presented */
    bool has_frame;
    uint8_t brightness;
    uint32_t changes; /* of `shown`, and between lit and dark */
} dmd_host_board;

/* Makes the board and sets its panel up. False after an error. */
bool dmd_host_board_init(dmd_host_board *board, dmd_context *context, const dmd_pack_file *pack,
                         const dmd_surroundings *surroundings);

/* Starts the player afresh and has it open the pack. */
dmd_status dmd_host_board_reset(dmd_host_board *board);

/* Whether the frame that the player should be showing fails its check. */
bool dmd_host_board_frame_damaged(const dmd_host_board *board);

#endif
