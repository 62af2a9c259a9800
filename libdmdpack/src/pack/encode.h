/* How a wire frame is stored: as it is, or as an LZ4 block. */
#ifndef DMD_PACK_ENCODE_H
#define DMD_PACK_ENCODE_H

#include "pack/writer.h"

/* The scratch that a thread needs for frames of this size, aligned as malloc gives it. */
size_t dmd_encode_scratch_bytes(uint32_t frame_bytes);

/* Replaces `frame` by its stored form, and sets the record's encoding, bytes and CRC. */
void dmd_encode_frame(uint8_t *frame, const dmd_drive *drive, void *scratch, dmd_record *record);

#endif
