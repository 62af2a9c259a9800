/* A greedy search, and the sequences of the LZ4 block format. */
#include "pack/lz4_block.h"

#include <string.h>

/* From the block format's description. */
#define MIN_MATCH 4U
#define MAX_DISTANCE 65535U
#define LAST_LITERALS 5U
#define LAST_MATCH_MARGIN 12U
#define TOKEN_LIMIT 15U

/* A match this long ends the search for a better one. */
#define GOOD_MATCH 96U
/* The search takes longer strides the longer it has gone without a match of at least this length,
 * so that noise costs little time. */
#define PROMISING_MATCH 6U
#define STRIDE_SHIFT 4

/* 2^64 divided by the golden ratio. */
#define HASH_FACTOR 0x9E3779B97F4A7C15U

typedef struct {
    uint32_t length, distance;
} match;

/* Little-endian on every host, so that all of them make the same block. */
static inline uint64_t eight_at(const uint8_t *bytes) {
    uint64_t value = 0;
    memcpy(&value, bytes, sizeof value);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}

static inline uint32_t common_length(const uint8_t *here, const uint8_t *there,
                                     const uint8_t *end) {
    const uint8_t *start = here;
    while (end - here >= 32 && memcmp(here, there, 32) == 0) {
        here += 32;
        there += 32;
    }
    for (; end - here >= 8; here += 8, there += 8) {
        uint64_t difference = eight_at(here) ^ eight_at(there);
        if (difference != 0) {
            return (uint32_t)(here - start) + (uint32_t)__builtin_ctzll(difference) / 8;
        }
    }
    while (here < end && *here == *there++) {
        here++;
    }
    return (uint32_t)(here - start);
}

static inline void consider(match *best, const uint8_t *bytes, uint32_t at, uint32_t distance,
                            const uint8_t *end) {
    if (best->length >= GOOD_MATCH || distance > at || distance > MAX_DISTANCE) {
        return;
    }
    const uint8_t *here = bytes + at;
    uint64_t difference = eight_at(here) ^ eight_at(here - distance);
    if ((uint32_t)difference != 0) {
        return;
    }
    uint32_t length = difference != 0 ? (uint32_t)__builtin_ctzll(difference) / 8
                                      : common_length(here, here - distance, end);
    if (length > best->length) {
        *best = (match){length, distance};
    }
}

static inline uint8_t *put_length(uint8_t *out, uint32_t length) {
    if (length >= TOKEN_LIMIT) {
        for (length -= TOKEN_LIMIT; length >= UINT8_MAX; length -= UINT8_MAX) {
            *out++ = UINT8_MAX;
        }
        *out++ = (uint8_t)length;
    }
    return out;
}

static inline uint32_t token_part(uint32_t length) {
    return length < TOKEN_LIMIT ? length : TOKEN_LIMIT;
}

/* The last sequence has a match of length 0. NULL if there is no room. */
static inline uint8_t *put_sequence(uint8_t *out, const uint8_t *end, const uint8_t *literals,
                                    uint32_t count, match found) {
    size_t max_bytes = 1 + count / UINT8_MAX + 1 + count + 2 + found.length / UINT8_MAX + 1;
    if (max_bytes > (size_t)(end - out)) {
        return NULL;
    }
    *out++ = (uint8_t)(token_part(count) << 4 |
                       (found.length > 0 ? token_part(found.length - MIN_MATCH) : 0));
    out = put_length(out, count);
    memcpy(out, literals, count);
    out += count;
    if (found.length > 0) {
        *out++ = (uint8_t)found.distance;
        *out++ = (uint8_t)(found.distance >> 8);
        out = put_length(out, found.length - MIN_MATCH);
    }
    return out;
}

/* A small frame uses a small part of the table, which is quicker to clear. */
static int hash_bits(uint32_t size) {
    int bits = 4;
    while (1U << bits < DMD_LZ4_TABLE_ENTRIES && 1U << bits < size) {
        bits++;
    }
    return bits;
}

size_t dmd_lz4_encode(dmd_lz4_encoder *encoder, const uint8_t *bytes, uint32_t size, uint8_t *block,
                      size_t capacity) {
    const int bits = hash_bits(size);
    memset(encoder->table, 0, sizeof encoder->table[0] << bits);
    uint8_t *out = block;
    uint32_t written = 0; /* of `bytes` */
    uint32_t misses = 0;
    for (uint32_t at = 1; out && at + LAST_MATCH_MARGIN <= size;) {
        const uint8_t *end = bytes + size - LAST_LITERALS;
        uint32_t *seen = &encoder->table[eight_at(bytes + at) * HASH_FACTOR >> (64 - bits)];
        match best = {0};
        for (int i = 0; i < DMD_LZ4_DISTANCES; i++) {
            consider(&best, bytes, at, encoder->distances[i], end);
        }
        consider(&best, bytes, at, at - *seen, end);
        *seen = at;
        if (best.length == 0 || (best.length < PROMISING_MATCH && misses >> STRIDE_SHIFT > 0)) {
            at += 1 + (misses++ >> STRIDE_SHIFT);
            continue;
        }
        misses = best.length < PROMISING_MATCH ? misses : 0;
        for (; at > written && at > best.distance && bytes[at - 1] == bytes[at - 1 - best.distance];
             at--) {
            best.length++;
        }
        out = put_sequence(out, block + capacity, bytes + written, at - written, best);
        at += best.length;
        written = at;
    }
    out = out ? put_sequence(out, block + capacity, bytes + written, size - written, (match){0})
              : NULL;
    return out ? (size_t)(out - block) : 0;
}
