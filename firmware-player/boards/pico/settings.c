/* Each slot is a log in a sector of its own, so a save costs about 3 ms and only one in 128 an
 * erase. No DMA, and no interrupt but USB's, reads the flash, so the panel carries on. */
#include "settings.h"

#include "core/board.h"
#include "core/crc32.h"
#include "store.h"
#include "uptime.h"
#include "wiring.h"

#include "hardware/flash.h"

#include <string.h>

enum {
    SLOTS = 2,
    CELL_BYTES = 32,
    ERASED = 0xFF,
    OLD_FLASH_BYTES = 2 * 1024 * 1024,
};

_Static_assert((int)DMD_SETTINGS_BYTES <= (int)CELL_BYTES, "the settings must fit a cell");

_Static_assert(SLOTS *FLASH_SECTOR_SIZE == DMD_FLASH_SETTINGS_BYTES, "a sector for each slot");

static uint32_t sector_offset(uint32_t flash_bytes, uint8_t slot) {
    return flash_bytes - (uint32_t)(SLOTS - slot) * FLASH_SECTOR_SIZE;
}

static const uint8_t *bytes_at(uint32_t offset) {
    return (const uint8_t *)XIP_BASE + offset;
}

/* Up to the end of the last cell that was written to, if only in part. */
static uint32_t used_bytes(uint32_t sector) {
    uint32_t used = FLASH_SECTOR_SIZE;
    while (used > 0 && bytes_at(sector)[used - 1] == ERASED) {
        used--;
    }
    return (used + CELL_BYTES - 1) / CELL_BYTES * CELL_BYTES;
}

/* Gives whether the cell ends in its own CRC, as settings do. */
static bool load(uint32_t flash_bytes, uint8_t slot, uint8_t *bytes) {
    uint32_t sector = sector_offset(flash_bytes, slot);
    uint32_t used = used_bytes(sector);
    memcpy(bytes, bytes_at(sector + (used > 0 ? used - CELL_BYTES : 0)), DMD_SETTINGS_BYTES);
    const size_t count = DMD_SETTINGS_BYTES - DMD_CRC_BYTES;
    return dmd_crc32(0, bytes, count) == dmd_get_u32(bytes + count);
}

void dmd_flash_load_settings(void *context __unused, uint8_t slot, uint8_t *bytes) {
    load(dmd_pico_wiring()->flash_bytes, slot, bytes);
}

void dmd_flash_move_settings(void) {
    uint32_t flash_bytes = dmd_pico_wiring()->flash_bytes;
    uint8_t bytes[DMD_SETTINGS_BYTES];
    if (flash_bytes <= OLD_FLASH_BYTES || load(flash_bytes, 0, bytes) ||
        load(flash_bytes, 1, bytes)) {
        return;
    }
    for (uint8_t slot = 0; slot < (uint8_t)SLOTS; slot++) {
        if (load(OLD_FLASH_BYTES, slot, bytes)) {
            dmd_flash_save_settings(NULL, slot, bytes);
        }
    }
}

void dmd_flash_save_settings(void *context, uint8_t slot, const uint8_t *bytes) {
    uint32_t sector = sector_offset(dmd_pico_wiring()->flash_bytes, slot);
    uint32_t at = used_bytes(sector);
    dmd_flash_finish_erase();
    if (at == FLASH_SECTOR_SIZE) {
        dmd_uptime_feed_watchdog(context);
        flash_range_erase(sector, FLASH_SECTOR_SIZE);
        at = 0;
    }
    /* Programming a 1 changes nothing, so the page's other cells stay as they are. */
    uint8_t page[FLASH_PAGE_SIZE];
    memset(page, ERASED, sizeof page);
    memcpy(page + at % FLASH_PAGE_SIZE, bytes, DMD_SETTINGS_BYTES);
    flash_range_program(sector + at - at % FLASH_PAGE_SIZE, page, sizeof page);
}
