/* The SD card on SPI1, as the callbacks of dmd_board for the pack. */
#ifndef DMD_PICO_CARD_H
#define DMD_PICO_CARD_H

#include "core/board.h"

void dmd_card_init(void);
dmd_status dmd_card_open(void *context, uint32_t *pack_bytes);
bool dmd_card_seek(void *context, uint32_t offset);
bool dmd_card_read(void *context, uint8_t *bytes, size_t count);

/* Costs nothing for the whole of the last read, whose CRC was taken while it arrived. */
uint32_t dmd_card_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

#endif
