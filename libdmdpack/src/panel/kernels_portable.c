/* The kernels for any processor: the compiler makes what it can of plain loops. */
#include "panel/kernels.h"

#define TARGET
#define WIDTH 8

typedef uint16_t vector __attribute__((vector_size(WIDTH * sizeof(uint16_t))));
typedef uint8_t byte_vector __attribute__((vector_size(sizeof(vector))));

static inline vector multiply_high(vector a, vector b) {
    vector high = {0};
    for (int i = 0; i < WIDTH; i++) {
        high[i] = (uint16_t)((uint32_t)a[i] * b[i] >> 16);
    }
    return high;
}

static inline vector add_saturated(vector a, vector b) {
    return (a + b) | (vector)(a + b < a);
}

static inline vector maximum(vector a, vector b) {
    return a ^ ((a ^ b) & (vector)(a < b));
}

static inline vector narrow(vector a, vector b) {
    byte_vector bytes = {0};
    for (int i = 0; i < WIDTH; i++) {
        bytes[i] = (uint8_t)a[i];
        bytes[WIDTH + i] = (uint8_t)b[i];
    }
    return (vector)bytes;
}

static inline vector interleave(vector a, vector b, int group, bool high) {
    vector mixed = {0};
    for (int i = 0; i < WIDTH; i++) {
        int from = (high ? WIDTH / 2 : 0) + i / (2 * group) * group + i % group;
        mixed[i] = i / group % 2 == 0 ? a[from] : b[from];
    }
    return mixed;
}

#include "panel/kernels_body.h"

const dmd_kernels *dmd_kernels_portable(void) {
    return &kernels;
}
