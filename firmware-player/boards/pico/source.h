/* Chooses where the pack comes from: a card whose sign plays, and otherwise the board's flash. */
#ifndef DMD_PICO_SOURCE_H
#define DMD_PICO_SOURCE_H

#include "core/player.h"

void dmd_source_init(void);

/* The callbacks of dmd_board for the pack. */
dmd_status dmd_source_open(void *context, uint32_t *pack_bytes);
bool dmd_source_seek(void *context, uint32_t offset);
bool dmd_source_read(void *context, uint8_t *bytes, size_t count, uint32_t *crc);
bool dmd_source_check(void *context, dmd_card_check reason);
void dmd_source_describe(dmd_board_report *report);

/* Call it after each poll. */
void dmd_source_update(dmd_player *player);
/* Whether that has work in hand, which sleep would put off. */
bool dmd_source_is_busy(void);

/* While flash plays, looks for a card twice a second. That may take seconds, so it calls
 * `take_turn` all the while, which is to poll the player. */
void dmd_source_look_for_card(dmd_player *player, void (*take_turn)(void));

#endif
