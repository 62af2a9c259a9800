/* Chooses a frame's encoding. */
#include "pack/encode.h"

#include <libdeflate.h>
#include <lz4.h>
#include <string.h>

/* A board reads a raw frame straight into place, and has to expand a block afterwards. The reading
 * that a block saves pays for that only if it is at least a quarter smaller. */
#define WORTHWHILE_QUARTERS 3U

size_t dmd_encode_scratch_bytes(uint32_t frame_bytes) {
    return (size_t)LZ4_sizeofState() + frame_bytes;
}

void dmd_encode_frame(uint8_t *frame, uint32_t frame_bytes, void *scratch, dmd_record *record) {
    char *block = (char *)scratch + LZ4_sizeofState();
    int size = LZ4_compress_fast_extState(scratch, (const char *)frame, block, (int)frame_bytes,
                                          (int)(frame_bytes / 4 * WORTHWHILE_QUARTERS), 1);
    record->encoding = size > 0 ? DMD_ENCODING_LZ4 : DMD_ENCODING_RAW;
    record->stored_bytes = size > 0 ? (uint32_t)size : frame_bytes;
    record->stored = size > 0 ? memcpy(frame, block, (size_t)size) : frame;
    record->crc = libdeflate_crc32(0, frame, record->stored_bytes);
}
