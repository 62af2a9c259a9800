/* CRC-32 as in zlib and PNG: the check on each part of a pack, on messages and on settings. */
#ifndef DMD_CORE_CRC32_H
#define DMD_CORE_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* Start with a `crc` of 0, and pass the result back in to go on. */
uint32_t dmd_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

/* A CRC is linear, so a table entry is the XOR of the entries for its bits. These are the
 * remainders of single bits under the reflected polynomial EDB88320. */
#define DMD_CRC32_TERM(n, bit, remainder) (((n) >> (bit)) % 2 ? UINT32_C(remainder) : 0)
#define DMD_CRC32_ENTRY(n)                                                                         \
    (DMD_CRC32_TERM(n, 0, 0x77073096) ^ DMD_CRC32_TERM(n, 1, 0xEE0E612C) ^                         \
     DMD_CRC32_TERM(n, 2, 0x076DC419) ^ DMD_CRC32_TERM(n, 3, 0x0EDB8832) ^                         \
     DMD_CRC32_TERM(n, 4, 0x1DB71064) ^ DMD_CRC32_TERM(n, 5, 0x3B6E20C8) ^                         \
     DMD_CRC32_TERM(n, 6, 0x76DC4190) ^ DMD_CRC32_TERM(n, 7, 0xEDB88320))

#endif
