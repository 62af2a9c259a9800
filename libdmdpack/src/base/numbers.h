/* Small integer helpers, beside those that the player core has. */
#ifndef DMD_BASE_NUMBERS_H
#define DMD_BASE_NUMBERS_H

#include "core/format.h"

#include <stddef.h>

#define DMD_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline int32_t dmd_min(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t dmd_max(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline uint64_t dmd_min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t dmd_max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline size_t dmd_min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline int32_t dmd_clamp(int32_t value, int32_t low, int32_t high) {
    return dmd_min(dmd_max(value, low), high);
}

/* A well-mixed function of its input: the source of all that looks random in a sign. */
static inline uint32_t dmd_hash32(uint32_t value) {
    value = (value ^ (value >> 16)) * 0x7FEB352DU;
    value = (value ^ (value >> 15)) * 0x846CA68BU;
    return value ^ (value >> 16);
}

#endif
