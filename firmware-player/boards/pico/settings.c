/* Each slot is a log in a sector of its own, so a save costs about a millisecond and only one in
 * 128 an erase. No code or DMA reads the flash, so the panel and the interrupts carry on. */
#include "settings.h"

#include "core/board.h"
#include "uptime.h"

#include "hardware/flash.h"

#include <string.h>

enum {
    SLOTS = 2,
    CELL_BYTES = 32,
    ERASED = 0xFF,
};

_Static_assert((int)DMD_SETTINGS_BYTES <= (int)CELL_BYTES, "the settings must fit a cell");

static uint32_t sector_offset(uint8_t slot) {
    return PICO_FLASH_SIZE_BYTES - (uint32_t)(SLOTS - slot) * FLASH_SECTOR_SIZE;
}

static const uint8_t *sector_bytes(uint8_t slot) {
    return (const uint8_t *)XIP_BASE + sector_offset(slot);
}

/* Up to the end of the last cell that was written to, if only in part. */
static uint32_t used_bytes(uint8_t slot) {
    const uint8_t *sector = sector_bytes(slot);
    uint32_t used = FLASH_SECTOR_SIZE;
    while (used > 0 && sector[used - 1] == ERASED) {
        used--;
    }
    return (used + CELL_BYTES - 1) / CELL_BYTES * CELL_BYTES;
}

void dmd_flash_load_settings(void *context, uint8_t slot, uint8_t *bytes) {
    (void)context;
    uint32_t used = used_bytes(slot);
    memcpy(bytes, sector_bytes(slot) + (used > 0 ? used - CELL_BYTES : 0), DMD_SETTINGS_BYTES);
}

void dmd_flash_save_settings(void *context, uint8_t slot, const uint8_t *bytes) {
    uint32_t at = used_bytes(slot);
    if (at == FLASH_SECTOR_SIZE) {
        dmd_uptime_feed_watchdog(context);
        flash_range_erase(sector_offset(slot), FLASH_SECTOR_SIZE);
        at = 0;
    }
    /* Programming a 1 changes nothing, so the page's other cells stay as they are. */
    uint8_t page[FLASH_PAGE_SIZE];
    memset(page, ERASED, sizeof page);
    memcpy(page + at % FLASH_PAGE_SIZE, bytes, DMD_SETTINGS_BYTES);
    flash_range_program(sector_offset(slot) + at - at % FLASH_PAGE_SIZE, page, sizeof page);
}
