/* CRC-32 as in zlib and PNG: the check on each part of a pack, on messages and on settings. */
#ifndef DMD_CORE_CRC32_H
#define DMD_CORE_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* Start with a `crc` of 0, and pass the result back in to go on. */
uint32_t dmd_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

#endif
