/* The kernels in NEON, which every 64-bit ARM processor has. */
#include "panel/kernels.h"

#ifdef __AARCH64EL__
#include <arm_neon.h>

#define TARGET

typedef uint16x8_t vector;

static inline vector multiply_high(vector a, vector b) {
    uint32x4_t first = vmull_u16(vget_low_u16(a), vget_low_u16(b));
    return vuzp2q_u16((vector)first, (vector)vmull_high_u16(a, b));
}

static inline vector add_saturated(vector a, vector b) {
    return vqaddq_u16(a, b);
}

static inline vector maximum(vector a, vector b) {
    return vmaxq_u16(a, b);
}

static inline vector narrow(vector a, vector b) {
    return (vector)vuzp1q_u8((uint8x16_t)a, (uint8x16_t)b);
}

static inline vector interleave(vector a, vector b, int group, bool high) {
    if (group == 1) {
        return high ? vzip2q_u16(a, b) : vzip1q_u16(a, b);
    }
    if (group == 2) {
        return (vector)(high ? vzip2q_u32((uint32x4_t)a, (uint32x4_t)b)
                             : vzip1q_u32((uint32x4_t)a, (uint32x4_t)b));
    }
    return (vector)(high ? vzip2q_u64((uint64x2_t)a, (uint64x2_t)b)
                         : vzip1q_u64((uint64x2_t)a, (uint64x2_t)b));
}

#include "panel/kernels_body.h"
#endif

const dmd_kernels *dmd_kernels_neon(void) {
#ifdef __AARCH64EL__
    return &kernels;
#else
    return NULL;
#endif
}
