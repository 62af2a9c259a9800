/* SIGN.DMD on the SD card. Only a board that has the card's pins may call these. */
#ifndef DMD_PICO_CARD_H
#define DMD_PICO_CARD_H

#include "core/board.h"

void dmd_card_init(void);

/* As the callbacks of dmd_board. */
dmd_status dmd_card_open(uint32_t *pack_bytes);
bool dmd_card_read(uint32_t offset, uint8_t *bytes, size_t count, uint32_t *crc);
bool dmd_card_check_slot(dmd_card_check reason);
void dmd_card_describe(dmd_board_report *report);

/* Until it is called with NULL, the card's work stops four times a millisecond to call `take_turn`,
 * which must leave the card alone. A card does not mind a pause in its clock. */
void dmd_card_share_time(void (*take_turn)(void));

#endif
