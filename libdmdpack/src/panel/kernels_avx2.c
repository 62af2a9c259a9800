/* The kernels in AVX2. Only these functions use it, so the program still runs without. */
#include "panel/kernels.h"

#ifdef __SSE2__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))

typedef uint16_t vector __attribute__((vector_size(sizeof(__m256i))));

TARGET static inline vector multiply_high(vector a, vector b) {
    return (vector)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

TARGET static inline vector add_saturated(vector a, vector b) {
    return (vector)_mm256_adds_epu16((__m256i)a, (__m256i)b);
}

TARGET static inline vector maximum(vector a, vector b) {
    return (vector)_mm256_max_epu16((__m256i)a, (__m256i)b);
}

TARGET static inline vector narrow(vector a, vector b) {
    /* Packing works on each 128 bits apart, which leaves the middle quarters exchanged. */
    __m256i packed = _mm256_packus_epi16((__m256i)a, (__m256i)b);
    return (vector)_mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0));
}

TARGET static inline vector interleave(vector first, vector second, int group, bool high) {
    __m256i a = (__m256i)first;
    __m256i b = (__m256i)second;
    if (group == 1) {
        return (vector)(high ? _mm256_unpackhi_epi16(a, b) : _mm256_unpacklo_epi16(a, b));
    }
    if (group == 2) {
        return (vector)(high ? _mm256_unpackhi_epi32(a, b) : _mm256_unpacklo_epi32(a, b));
    }
    return (vector)(high ? _mm256_unpackhi_epi64(a, b) : _mm256_unpacklo_epi64(a, b));
}

#include "panel/kernels_body.h"
#endif

const dmd_kernels *dmd_kernels_avx2(void) {
#ifdef __SSE2__
    return __builtin_cpu_supports("avx2") ? &kernels : NULL;
#else
    return NULL;
#endif
}
