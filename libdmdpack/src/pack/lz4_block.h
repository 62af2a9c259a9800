/* An LZ4 block encoder for wire frames. Any LZ4 decoder reads its output.
 *
 * liblz4's fast encoder takes the last place that had the same four bytes, which in a frame of few
 * distinct bytes is nearly always a poor match. This one first tries the distances at which a
 * frame is known to repeat, and for scrolling text gives a third of the size in less time. */
#ifndef DMD_PACK_LZ4_BLOCK_H
#define DMD_PACK_LZ4_BLOCK_H

#include <stddef.h>
#include <stdint.h>

#define DMD_LZ4_DISTANCES 3
#define DMD_LZ4_TABLE_ENTRIES 4096U

typedef struct {
    uint32_t distances[DMD_LZ4_DISTANCES]; /* in bytes, the likeliest first; each at least 1 */
    uint32_t table[DMD_LZ4_TABLE_ENTRIES]; /* scratch */
} dmd_lz4_encoder;

/* Returns the size of the block, or 0 if it would be larger than `capacity`. */
size_t dmd_lz4_encode(dmd_lz4_encoder *encoder, const uint8_t *bytes, uint32_t size, uint8_t *block,
                      size_t capacity);

#endif
