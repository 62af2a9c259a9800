/* Digests that stand for what they were made from. A CRC would not do: over data that ends in its
 * own CRC, as the blocks of a pack do, it comes out the same whatever the data. */
#ifndef DMD_DIFF_DIGEST_H
#define DMD_DIFF_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* Adds a number to a digest, which starts from 0. The constant is 2^64 over the golden ratio. */
static inline uint64_t dmd_digest(uint64_t digest, uint64_t number) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    digest = (digest * odd + number + 1) * odd;
    return digest ^ digest >> 32;
}

static inline uint64_t dmd_digest_bytes(uint64_t digest, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        digest = dmd_digest(digest, ((const uint8_t *)bytes)[i]);
    }
    return digest;
}

#endif
