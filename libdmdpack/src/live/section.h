/* The bytes of a LIVE section, as they are added to. */
#ifndef DMD_LIVE_SECTION_H
#define DMD_LIVE_SECTION_H

#include "base/buffer.h"
#include "core/live.h"

typedef struct {
    dmd_buffer bytes; /* starts with room for the header */
    dmd_live_header header;
} dmd_live_section;

/* Appends some bytes and their CRC, and returns their offset. */
uint32_t dmd_sealed_add(dmd_buffer *out, const void *bytes, size_t size);

/* The same for a block, which has its size in front. */
uint32_t dmd_block_add(dmd_buffer *out, const void *bytes, size_t size);

/* Appends the runs that set the bits of `mask` as `frame` has them. */
void dmd_runs_add(dmd_buffer *out, const uint8_t *frame, const uint8_t *mask, size_t size);

/* What the pack knows a program by. */
uint32_t dmd_name_crc(const char *name);

/* Only ASCII letters change. NULL when memory runs out. */
const char *dmd_name_in_small_letters(dmd_arena *arena, const char *name);

#endif
