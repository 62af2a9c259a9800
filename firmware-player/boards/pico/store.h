/* The store of kept values, in the flash between the firmware and the sign. The first three are the
 * player's callbacks, which core/board.h describes. */
#ifndef DMD_PICO_STORE_H
#define DMD_PICO_STORE_H

#include "core/board.h"

bool dmd_flash_store_is_ready(void *context);
void dmd_flash_store_read(void *context, uint16_t address, uint8_t *bytes, size_t count);
bool dmd_flash_store_write(void *context, uint16_t address, const uint8_t *bytes, size_t count,
                           uint8_t step);

/* A chip may refuse to erase or write while an erase is suspended, and a reset of the processor
 * does not end that. So this comes before each erase, the settings, and the boot ROM. USB must be
 * paused. */
void dmd_flash_finish_erase(void);

#endif
