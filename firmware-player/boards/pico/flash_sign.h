/* The sign that `dmdpack firmware --sign` put in flash, as a file that a board can read. */
#ifndef DMD_PICO_FLASH_SIGN_H
#define DMD_PICO_FLASH_SIGN_H

#include "core/board.h"

/* DMD_STATUS_NO_PACK with none, and DMD_STATUS_DAMAGED once it is known to be partly written. */
dmd_status dmd_flash_sign_open(uint32_t *pack_bytes);
void dmd_flash_sign_read(uint32_t offset, uint8_t *bytes, size_t count);

/* Reading a large sign takes many seconds, so it is checked while it plays, a slice at a time. */
bool dmd_flash_sign_is_unchecked(void);
/* False if that was the last slice, and the sign is not whole. */
bool dmd_flash_sign_check_slice(void);

#endif
