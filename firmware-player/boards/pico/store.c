/* A cell is a page of flash. Erasing a sector takes 45 to 400 ms, in which nothing can be read, so
 * it is done in short slices and suspended between them. A chip that does not know how to suspend
 * stays busy instead, and so holds one frame until it has finished. */
#include "store.h"

#include "core/store.h"
#include "uptime.h"
#include "usb.h"
#include "wiring.h"

#include "hardware/flash.h"
#include "hardware/timer.h"

#include <string.h>

/* Commands, as Winbond's W25Q and GigaDevice's GD25Q have them. */
enum {
    READ_STATUS = 0x05,
    WRITE_ENABLE = 0x06,
    ERASE_SECTOR = 0x20,
    SUSPEND = 0x75,
    RESUME = 0x7A,
    STATUS_BUSY = 1,
};

enum {
    SLICE_US = 1000, /* some chips need this long from a resume to the next suspend */
    REST_US = 4000,  /* after each step, for the show */
    ERASED = 0xFF,
};

_Static_assert(DMD_STORE_CELL_BYTES == FLASH_PAGE_SIZE &&
                   DMD_STORE_BLOCK_CELLS * FLASH_PAGE_SIZE == FLASH_SECTOR_SIZE &&
                   DMD_STORE_CELLS * FLASH_PAGE_SIZE == DMD_FLASH_STORE_BYTES,
               "the core and the flash must agree");

static enum {
    NOT_ERASED,
    SUSPENDED,
    JUST_ERASED,
} sector;
static uint32_t stepped_us;

/* The SDK flushes the cache after a command, and then leaves the flash ready to be read. */
static uint8_t command(uint8_t code, uint32_t address, size_t bytes) {
    const uint8_t out[] = {code, (uint8_t)(address >> 16), (uint8_t)(address >> 8),
                           (uint8_t)address};
    uint8_t in[sizeof out] = {0};
    flash_do_cmd(out, in, bytes);
    return in[1];
}

static bool is_busy(void) {
    return command(READ_STATUS, 0, 2) & STATUS_BUSY;
}

static void wait_until_idle(void) {
    dmd_uptime_feed_watchdog(NULL);
    while (is_busy()) {
    }
}

/* An erase that ends just as it is suspended is found to have ended in the next slice. */
static void erase_slice(uint32_t offset) {
    if (sector == SUSPENDED) {
        command(RESUME, 0, 1);
    } else {
        dmd_flash_finish_erase();
        command(WRITE_ENABLE, 0, 1);
        command(ERASE_SECTOR, offset, 4);
    }
    busy_wait_us_32(SLICE_US);
    sector = is_busy() ? SUSPENDED : JUST_ERASED;
    if (sector == SUSPENDED) {
        command(SUSPEND, 0, 1);
        wait_until_idle();
    }
}

void dmd_flash_finish_erase(void) {
    command(RESUME, 0, 1);
    wait_until_idle();
}

bool dmd_flash_store_is_ready(void *context __unused) {
    return time_us_32() - stepped_us >= REST_US;
}

void dmd_flash_store_read(void *context __unused, uint16_t address, uint8_t *bytes, size_t count) {
    memcpy(bytes, (const uint8_t *)XIP_BASE + DMD_FLASH_STORE_OFFSET + address, count);
}

/* A page that a power cut left half written is passed over. */
static void program(uint16_t address, const uint8_t *bytes, size_t count) {
    uint8_t page[FLASH_PAGE_SIZE];
    dmd_flash_store_read(NULL, address, page, sizeof page);
    for (size_t i = 0; i < sizeof page; i++) {
        if (page[i] != ERASED) {
            return;
        }
    }
    memcpy(page, bytes, count);
    flash_range_program(DMD_FLASH_STORE_OFFSET + address, page, sizeof page);
}

/* A sector is erased even if it looks so, as it may after an erase that was cut short. */
bool dmd_flash_store_write(void *context __unused, uint16_t address, const uint8_t *bytes,
                           size_t count, uint8_t step __unused) {
    bool can_program = address % FLASH_SECTOR_SIZE != 0 || sector == JUST_ERASED;
    dmd_usb_pause(true);
    if (can_program) {
        program(address, bytes, count);
        sector = NOT_ERASED;
    } else {
        erase_slice(DMD_FLASH_STORE_OFFSET + address);
    }
    dmd_usb_pause(false);
    stepped_us = time_us_32();
    return can_program;
}
