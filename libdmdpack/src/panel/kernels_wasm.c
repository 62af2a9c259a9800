/* The kernels in WebAssembly's 128-bit vectors. */
#include "panel/kernels.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#define TARGET

typedef uint16_t vector __attribute__((vector_size(sizeof(v128_t))));

static inline vector multiply_high(vector a, vector b) {
    return (vector)wasm_i16x8_shuffle(wasm_u32x4_extmul_low_u16x8((v128_t)a, (v128_t)b),
                                      wasm_u32x4_extmul_high_u16x8((v128_t)a, (v128_t)b), 1, 3, 5,
                                      7, 9, 11, 13, 15);
}

static inline vector add_saturated(vector a, vector b) {
    return (vector)wasm_u16x8_add_sat((v128_t)a, (v128_t)b);
}

static inline vector maximum(vector a, vector b) {
    return (vector)wasm_u16x8_max((v128_t)a, (v128_t)b);
}

static inline vector narrow(vector a, vector b) {
    return (vector)wasm_u8x16_narrow_i16x8((v128_t)a, (v128_t)b);
}

static inline vector interleave(vector a, vector b, int group, bool high) {
    if (group == 1) {
        return high ? __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15)
                    : __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
    }
    if (group == 2) {
        return high ? __builtin_shufflevector(a, b, 4, 5, 12, 13, 6, 7, 14, 15)
                    : __builtin_shufflevector(a, b, 0, 1, 8, 9, 2, 3, 10, 11);
    }
    return high ? __builtin_shufflevector(a, b, 4, 5, 6, 7, 12, 13, 14, 15)
                : __builtin_shufflevector(a, b, 0, 1, 2, 3, 8, 9, 10, 11);
}

#include "panel/kernels_body.h"
#endif

const dmd_kernels *dmd_kernels_wasm(void) {
#ifdef __wasm_simd128__
    return &kernels;
#else
    return NULL;
#endif
}
