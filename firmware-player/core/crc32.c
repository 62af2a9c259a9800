/* CRC-32 by table, a byte at a time. */
#include "crc32.h"

#include "config.h"

/* A CRC is linear, so a table entry is the XOR of the entries for its bits. These are the
 * remainders of single bits under the reflected polynomial EDB88320. */
#define TERM(n, bit, remainder) (((n) >> (bit)) % 2 ? UINT32_C(remainder) : 0)
#define ENTRY(n)                                                                                   \
    (TERM(n, 0, 0x77073096) ^ TERM(n, 1, 0xEE0E612C) ^ TERM(n, 2, 0x076DC419) ^                    \
     TERM(n, 3, 0x0EDB8832) ^ TERM(n, 4, 0x1DB71064) ^ TERM(n, 5, 0x3B6E20C8) ^                    \
     TERM(n, 6, 0x76DC4190) ^ TERM(n, 7, 0xEDB88320))
#define FOUR(n, step)                                                                              \
    ENTRY(n), ENTRY((n) + (step)), ENTRY((n) + 2 * (step)), ENTRY((n) + 3 * (step))
#define SIXTEEN(n, step)                                                                           \
    FOUR(n, step), FOUR((n) + 4 * (step), step), FOUR((n) + 8 * (step), step),                     \
        FOUR((n) + 12 * (step), step)
#define SIXTY_FOUR(n)                                                                              \
    SIXTEEN(n, 1), SIXTEEN((n) + 16, 1), SIXTEEN((n) + 32, 1), SIXTEEN((n) + 48, 1)

static const DMD_FLASH uint32_t TABLE[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                              SIXTY_FOUR(192)};

uint32_t dmd_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
    crc = ~crc;
    for (; count > 0; count--) {
        crc = TABLE[(uint8_t)((uint8_t)crc ^ *bytes++)] ^ crc >> 8;
    }
    return ~crc;
}
