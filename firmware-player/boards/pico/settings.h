/* The two settings slots, in the last two sectors of flash. */
#ifndef DMD_PICO_SETTINGS_H
#define DMD_PICO_SETTINGS_H

#include <stdint.h>

/* Firmware 1.0 keeps them at the end of 2 MB, whatever the board has. If a larger
 * board has none at its own end, this copies those. */
void dmd_flash_move_settings(void);

void dmd_flash_load_settings(void *context, uint8_t slot, uint8_t *bytes);
void dmd_flash_save_settings(void *context, uint8_t slot, const uint8_t *bytes);

#endif
