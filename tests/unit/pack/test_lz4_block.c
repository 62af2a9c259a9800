/* Our LZ4 blocks, read back by liblz4, which also enforces the format's rules for a block's end. */
#include "pack/lz4_block.h"
#include "support/unit.h"

#include <lz4.h>
#include <stdlib.h>
#include <string.h>

static dmd_lz4_encoder encoder;

/* Runs, copies and literals, of lengths round each of the format's boundaries. */
static void fill(uint8_t *bytes, uint32_t size, uint32_t *seed) {
    uint32_t values = 1U << (1 + test_random(seed) % 8);
    for (uint32_t at = 0; at < size;) {
        uint32_t length = 1 + test_random(seed) % (1U << test_random(seed) % 11);
        uint32_t kind = test_random(seed) % (DMD_LZ4_DISTANCES + 2);
        uint32_t distance =
            kind < DMD_LZ4_DISTANCES ? encoder.distances[kind] : 1 + test_random(seed) % (at + 1);
        for (; length > 0 && at < size; length--, at++) {
            bytes[at] =
                (uint8_t)(kind <= DMD_LZ4_DISTANCES && distance <= at ? bytes[at - distance]
                                                                      : test_random(seed) % values);
        }
    }
}

/* Exact allocations, so that AddressSanitizer sees any step outside them. */
static bool survives(uint32_t size, size_t capacity, uint32_t *seed) {
    uint8_t *bytes = calloc(size, 1);
    uint8_t *block = malloc(capacity);
    char *again = malloc(size);
    REQUIRE(bytes && block && again);
    fill(bytes, size, seed);
    size_t stored = dmd_lz4_encode(&encoder, bytes, size, block, capacity);
    if (stored > 0) {
        CHECK_EQUAL(LZ4_decompress_safe((const char *)block, again, (int)stored, (int)size), size);
        CU_ASSERT(memcmp(bytes, again, size) == 0);
    }
    free(bytes);
    free(block);
    free(again);
    return stored > 0;
}

static void any_bytes_come_back_or_are_refused_for_lack_of_room(void) {
    size_t fitted = 0;
    for (uint32_t round = 0, seed = 1; round < 6000; round++) {
        uint32_t size =
            1 + test_random(&seed) % (round % 100 == 0 ? 200000 : 1U << (4 + round % 9));
        encoder.distances[0] = 1 + test_random(&seed) % size;
        encoder.distances[1] = 1 + test_random(&seed) % 64;
        encoder.distances[2] = 1;
        CU_ASSERT(survives(size, (size_t)LZ4_compressBound((int)size), &seed));
        fitted += survives(size, 1 + test_random(&seed) % size, &seed);
    }
    CU_ASSERT(fitted > 1000 && fitted < 5900);
}

/* Noise is one run of literals: a token, (4096 - 15) / 255 + 1 bytes of length, and itself. */
static void a_block_never_passes_its_capacity(void) {
    enum {
        SIZE = 4096,
        NEEDED = 1 + 17 + SIZE
    };
    static uint8_t noise[SIZE];
    static uint8_t block[2 * SIZE];
    for (uint32_t i = 0; i < SIZE; i++) {
        noise[i] = (uint8_t)dmd_hash32(i);
    }
    for (size_t capacity = SIZE; capacity < NEEDED; capacity++) {
        CHECK_EQUAL(dmd_lz4_encode(&encoder, noise, SIZE, block, capacity), 0);
    }
    CHECK_EQUAL(dmd_lz4_encode(&encoder, noise, SIZE, block, sizeof block), NEEDED);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(any_bytes_come_back_or_are_refused_for_lack_of_room),
        TEST_CASE(a_block_never_passes_its_capacity),
    };
    return test_run("lz4_block", cases, DMD_COUNT(cases));
}
