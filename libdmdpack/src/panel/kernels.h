/* The packer's inner loops, in one version for each instruction set. They need only the C library.
 */
#ifndef DMD_PANEL_KERNELS_H
#define DMD_PANEL_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The samples that the widest kernels take at a time: into planes, and into words. */
#define DMD_PLANE_BLOCK 32U
#define DMD_WORD_BLOCK 16U
/* The lanes that fit the byte of a plane. */
#define DMD_BYTE_LANES 8U

/* How light becomes a level. */
typedef struct {
    uint32_t bits;      /* 1 to 14 */
    uint16_t threshold; /* at 1 bit, the least light that gives 1; not 0 */
} dmd_levels;

/* The light for some data lines, in the order in which it is to be packed. */
typedef struct {
    const uint16_t *const *lanes;
    uint32_t lane_count;
    size_t count; /* samples in each lane: whole blocks */
    dmd_levels levels;
} dmd_lanes;

typedef struct {
    /* For up to 8 lanes: bit i of out[b * stride + t] is bit b of lane i's level t, XOR `invert`.
     */
    void (*pack_planes)(const dmd_lanes *in, uint8_t invert, uint8_t *out, size_t stride);

    /* For up to 16 lanes: levels t as left-aligned 16-bit words, which make 16 fields of
     * `field_bits`, go to word number order[t] of `out`. */
    void (*pack_words)(const dmd_lanes *in, uint32_t field_bits, const uint32_t *order,
                       uint8_t *out);

    /* out[x * height + y] = in[y * stride + x] */
    void (*transpose)(const uint16_t *in, size_t stride, size_t width, size_t height,
                      uint16_t *out);

    /* The last three take any count, and `out` may be an input. */
    void (*scale)(const uint16_t *light, size_t count, uint16_t fraction, uint16_t *out);
    void (*brightest)(const uint16_t *const channels[3], size_t count, uint16_t *out);
    /* Of at most 65536 samples. */
    uint32_t (*sum_levels)(const uint16_t *light, size_t count, dmd_levels levels);
} dmd_kernels;

/* Each is NULL where the processor lacks the instructions. */
const dmd_kernels *dmd_kernels_portable(void);
const dmd_kernels *dmd_kernels_sse2(void);
const dmd_kernels *dmd_kernels_avx2(void);
const dmd_kernels *dmd_kernels_neon(void);
const dmd_kernels *dmd_kernels_wasm(void);

#endif
