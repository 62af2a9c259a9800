/* The core's dmd_crc32 at the same speed, with an eighth of its table. A CRC is linear, so the
 * entry for a byte is the XOR of those for two halves of it. */
#include "core/crc32.h"
#include "uno.h"

/* The halves are bits 2 to 5 of the byte, and the same of the byte with its nibbles swapped, since
 * those are the offset of an entry as they stand. */
#define INNER(n) DMD_CRC32_ENTRY((n) << 2)
#define OUTER(n) DMD_CRC32_ENTRY((n) % 4 << 6 | (n) / 4)
#define FOUR(half, n) half(n), half((n) + 1), half((n) + 2), half((n) + 3)
#define SIXTEEN(half) FOUR(half, 0), FOUR(half, 4), FOUR(half, 8), FOUR(half, 12)

/* Straight after the interrupt vectors, its alignment wastes least. */
static const uint32_t TABLE[32]
    __attribute__((section(".vectors"), aligned(128))) = {SIXTEEN(INNER), SIXTEEN(OUTER)};

uint32_t dmd_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
    uint8_t index;
    __asm__("com %A[crc]\n com %B[crc]\n com %C[crc]\n com %D[crc]\n"
            "ldi r31, hi8(%[table])\n"
            "rjmp 2f\n"
            "1: ld %[index], X+\n"
            "eor %[index], %A[crc]\n"
            "mov r30, %[index]\n andi r30, 0x3C\n ori r30, lo8(%[table])\n"
            "lpm %A[crc], Z+\n eor %A[crc], %B[crc]\n"
            "lpm %B[crc], Z+\n eor %B[crc], %C[crc]\n"
            "lpm %C[crc], Z+\n eor %C[crc], %D[crc]\n"
            "lpm %D[crc], Z\n"
            "mov r30, %[index]\n swap r30\n andi r30, 0x3C\n ori r30, lo8(%[table] + 64)\n"
            "lpm r0, Z+\n eor %A[crc], r0\n"
            "lpm r0, Z+\n eor %B[crc], r0\n"
            "lpm r0, Z+\n eor %C[crc], r0\n"
            "lpm r0, Z\n eor %D[crc], r0\n"
            "2: subi %A[count], 1\n sbci %B[count], 0\n"
            "brcc 1b\n"
            "com %A[crc]\n com %B[crc]\n com %C[crc]\n com %D[crc]"
            : [crc] "+r"(crc), "+x"(bytes), [count] "+d"(count), [index] "=&r"(index)
            : [table] "i"(TABLE)
            : "r30", "r31", "memory");
    return crc;
}
