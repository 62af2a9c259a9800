/* The CPU alone reads the flash, and never while it saves settings. The panel's DMA has only RAM to
 * read, so it waits for neither. */
#include "flash_sign.h"

#include "core/crc32.h"
#include "uptime.h"
#include "wiring.h"

#include "hardware/regs/addressmap.h"

enum {
    WORD_BYTES = 4,
    SLICE_BYTES = 256,               /* 0.2 ms */
    CHECKED_AT_ONCE_BYTES = 1 << 17, /* before the first frame */
};

static struct {
    uint32_t bytes;
    uint32_t crc;
} checked;

/* By words and past the cache, since each read costs a whole command and few bytes come twice. */
void dmd_flash_sign_read(uint32_t offset, uint8_t *bytes, size_t count) {
    const volatile uint32_t *words =
        (const volatile uint32_t *)XIP_NOCACHE_NOALLOC_BASE + DMD_FLASH_SIGN_OFFSET / WORD_BYTES;
    const uint32_t key = dmd_pico_wiring()->sign_crc;
    const uint32_t end = offset + count;
    while (offset < end) {
        uint32_t word = (words[offset / WORD_BYTES] ^ key) >> offset % WORD_BYTES * 8;
        do {
            *bytes++ = (uint8_t)word;
            word >>= 8;
            offset++;
        } while (offset % WORD_BYTES != 0 && offset < end);
    }
}

bool dmd_flash_sign_is_unchecked(void) {
    return checked.bytes < dmd_pico_wiring()->sign_bytes;
}

static bool may_be_whole(void) {
    return dmd_flash_sign_is_unchecked() || checked.crc == dmd_pico_wiring()->sign_crc;
}

bool dmd_flash_sign_check_slice(void) {
    uint8_t slice[SLICE_BYTES];
    uint32_t left = dmd_pico_wiring()->sign_bytes - checked.bytes;
    uint32_t count = left < sizeof slice ? left : sizeof slice;
    dmd_flash_sign_read(checked.bytes, slice, count);
    checked.crc = dmd_crc32(checked.crc, slice, count);
    checked.bytes += count;
    return may_be_whole();
}

dmd_status dmd_flash_sign_open(uint32_t *pack_bytes) {
    *pack_bytes = dmd_pico_wiring()->sign_bytes;
    if (*pack_bytes == 0) {
        return DMD_STATUS_NO_PACK;
    }
    dmd_uptime_feed_watchdog(NULL);
    while (dmd_flash_sign_is_unchecked() && checked.bytes < CHECKED_AT_ONCE_BYTES) {
        dmd_flash_sign_check_slice();
    }
    return may_be_whole() ? DMD_STATUS_OK : DMD_STATUS_DAMAGED;
}
