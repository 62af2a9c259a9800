/* UF2 files, which the boot ROMs take: blocks of 512 bytes that each hold one page of flash. This
 * is for the host, where the firmware's build and `dmdpack firmware` both write them. */
#ifndef DMD_PICO_UF2_H
#define DMD_PICO_UF2_H

#include "core/format.h"

#include <string.h>

#define DMD_UF2_FLASH_ADDRESS 0x10000000U
#define DMD_UF2_MAGIC_FIRST 0x0A324655U
#define DMD_UF2_MAGIC_SECOND 0x9E5D5157U
#define DMD_UF2_MAGIC_LAST 0x0AB16F30U
#define DMD_UF2_HAS_FAMILY 0x2000U
#define DMD_UF2_FAMILY_RP2040 0xE48BFF56U
#define DMD_UF2_FAMILY_RP2350 0xE48BFF59U /* Arm, secure */

enum {
    DMD_UF2_AT_FLAGS = 8,
    DMD_UF2_AT_ADDRESS = 12,
    DMD_UF2_AT_SIZE = 16,
    DMD_UF2_AT_INDEX = 20,
    DMD_UF2_AT_COUNT = 24,
    DMD_UF2_AT_FAMILY = 28,
    DMD_UF2_AT_PAGE = 32,
    DMD_UF2_AT_END = 508,
    DMD_UF2_BLOCK_BYTES = 512,
    DMD_UF2_PAGE_BYTES = 256,
};

/* Block `index` of a file of `count`, which puts `page` at `offset` in flash. */
static inline void dmd_uf2_fill_block(uint8_t block[DMD_UF2_BLOCK_BYTES], uint32_t family,
                                      uint32_t index, uint32_t count, uint32_t offset,
                                      const uint8_t page[DMD_UF2_PAGE_BYTES]) {
    memset(block, 0, DMD_UF2_BLOCK_BYTES);
    dmd_put_u32(block, DMD_UF2_MAGIC_FIRST);
    dmd_put_u32(block + sizeof(uint32_t), DMD_UF2_MAGIC_SECOND);
    dmd_put_u32(block + DMD_UF2_AT_FLAGS, DMD_UF2_HAS_FAMILY);
    dmd_put_u32(block + DMD_UF2_AT_ADDRESS, DMD_UF2_FLASH_ADDRESS + offset);
    dmd_put_u32(block + DMD_UF2_AT_SIZE, DMD_UF2_PAGE_BYTES);
    dmd_put_u32(block + DMD_UF2_AT_INDEX, index);
    dmd_put_u32(block + DMD_UF2_AT_COUNT, count);
    dmd_put_u32(block + DMD_UF2_AT_FAMILY, family);
    memcpy(block + DMD_UF2_AT_PAGE, page, DMD_UF2_PAGE_BYTES);
    dmd_put_u32(block + DMD_UF2_AT_END, DMD_UF2_MAGIC_LAST);
}

#endif
