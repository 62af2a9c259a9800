/* CRC-32 by table, a byte at a time. */
#include "crc32.h"

/* An AVR has its own, with a smaller table. */
#ifndef __AVR__

#define FOUR(n, step)                                                                              \
    DMD_CRC32_ENTRY(n), DMD_CRC32_ENTRY((n) + (step)), DMD_CRC32_ENTRY((n) + 2 * (step)),          \
        DMD_CRC32_ENTRY((n) + 3 * (step))
#define SIXTEEN(n, step)                                                                           \
    FOUR(n, step), FOUR((n) + 4 * (step), step), FOUR((n) + 8 * (step), step),                     \
        FOUR((n) + 12 * (step), step)
#define SIXTY_FOUR(n)                                                                              \
    SIXTEEN(n, 1), SIXTEEN((n) + 16, 1), SIXTEEN((n) + 32, 1), SIXTEEN((n) + 48, 1)

static const uint32_t TABLE[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                    SIXTY_FOUR(192)};

uint32_t dmd_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
    crc = ~crc;
    for (; count > 0; count--) {
        crc = TABLE[(uint8_t)((uint8_t)crc ^ *bytes++)] ^ crc >> 8;
    }
    return ~crc;
}

#endif
