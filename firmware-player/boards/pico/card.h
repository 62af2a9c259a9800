/* The SD card on SPI1, as the callbacks of dmd_board for the pack. */
#ifndef DMD_PICO_CARD_H
#define DMD_PICO_CARD_H

#include "core/board.h"

void dmd_card_init(void);
dmd_status dmd_card_open(void *context, uint32_t *pack_bytes);
bool dmd_card_seek(void *context, uint32_t offset);
bool dmd_card_read(void *context, uint8_t *bytes, size_t count, uint32_t *crc);

#endif
