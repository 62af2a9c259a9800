/* Chooses a frame's encoding. */
#include "pack/writer.h"

#include "pack/lz4_block.h"
#include "panel/drivers.h"

#include <libdeflate.h>
#include <string.h>

/* A board reads a raw frame straight into place, and has to expand a block afterwards. The reading
 * that a block saves pays for that only if it is at least a quarter smaller. */
#define WORTHWHILE_QUARTERS 3U

size_t dmd_encode_scratch_bytes(uint32_t frame_bytes) {
    return sizeof(dmd_lz4_encoder) + frame_bytes;
}

/* A row is like the one before it, which is another plane or the line above; like the same plane of
 * the line above, or in words like the pixels to its left; or it is a run of one byte. */
static void set_distances(dmd_lz4_encoder *encoder, const dmd_drive *drive) {
    const dmd_family *family = dmd_family_of(drive);
    encoder->distances[0] = drive->row_bytes;
    encoder->distances[1] = dmd_family_stores_words(family) ? drive->row_bytes / family->chip_stages
                                                            : drive->row_bytes * drive->planes;
    encoder->distances[2] = 1;
}

void dmd_encode_frame(uint8_t *frame, const dmd_drive *drive, void *scratch, dmd_record *record) {
    dmd_lz4_encoder *encoder = scratch;
    uint8_t *block = (uint8_t *)(encoder + 1);
    set_distances(encoder, drive);
    size_t size = dmd_lz4_encode(encoder, frame, drive->frame_bytes, block,
                                 (size_t)drive->frame_bytes / 4 * WORTHWHILE_QUARTERS);
    record->encoding = size > 0 ? DMD_ENCODING_LZ4 : DMD_ENCODING_RAW;
    record->stored_bytes = size > 0 ? (uint32_t)size : drive->frame_bytes;
    record->stored = size > 0 ? memcpy(frame, block, size) : frame;
    record->crc = libdeflate_crc32(0, frame, record->stored_bytes);
}
