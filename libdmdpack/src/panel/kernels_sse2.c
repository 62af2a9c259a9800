/* The kernels in SSE2, which every 64-bit x86 processor has. */
#include "panel/kernels.h"

#ifdef __SSE2__
#include <emmintrin.h>

#define TARGET

typedef uint16_t vector __attribute__((vector_size(sizeof(__m128i))));

static inline vector multiply_high(vector a, vector b) {
    return (vector)_mm_mulhi_epu16((__m128i)a, (__m128i)b);
}

static inline vector add_saturated(vector a, vector b) {
    return (vector)_mm_adds_epu16((__m128i)a, (__m128i)b);
}

static inline vector maximum(vector a, vector b) {
    return (vector)_mm_subs_epu16((__m128i)a, (__m128i)b) + b;
}

static inline vector narrow(vector a, vector b) {
    return (vector)_mm_packus_epi16((__m128i)a, (__m128i)b);
}

static inline vector interleave(vector first, vector second, int group, bool high) {
    __m128i a = (__m128i)first;
    __m128i b = (__m128i)second;
    if (group == 1) {
        return (vector)(high ? _mm_unpackhi_epi16(a, b) : _mm_unpacklo_epi16(a, b));
    }
    if (group == 2) {
        return (vector)(high ? _mm_unpackhi_epi32(a, b) : _mm_unpacklo_epi32(a, b));
    }
    return (vector)(high ? _mm_unpackhi_epi64(a, b) : _mm_unpacklo_epi64(a, b));
}

#include "panel/kernels_body.h"
#endif

const dmd_kernels *dmd_kernels_sse2(void) {
#ifdef __SSE2__
    return &kernels;
#else
    return NULL;
#endif
}
