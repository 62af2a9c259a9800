/* A pack's LIVE section is a header and then blocks, each with its size and CRC, which refer to one
 * another by their offsets (docs/format.md). These add to one, and read one back. */
#ifndef DMD_LIVE_SECTION_H
#define DMD_LIVE_SECTION_H

#include "base/buffer.h"
#include "base/hash_table.h"
#include "core/live.h"
#include "pack/reader.h"

#define DMD_LIVE_HEADER_BLOCK_BYTES ((uint32_t)sizeof(dmd_live_header) + DMD_BLOCK_OVERHEAD_BYTES)

typedef struct {
    dmd_buffer bytes; /* starts with room for the header */
    dmd_live_header header;
} dmd_live_section;

/* Appends some bytes and their CRC, and returns their offset. */
uint32_t dmd_append_with_crc(dmd_buffer *out, const void *bytes, size_t size);

/* The same for a block, which has its size in front. */
uint32_t dmd_block_add(dmd_buffer *out, const void *bytes, size_t size);

/* The same, unless `known` has a block with these bytes already. */
uint32_t dmd_block_add_once(dmd_hash_table *known, dmd_buffer *out, const void *bytes, size_t size);

/* Lets `change` alter each entry in a row of blocks, and makes their CRCs again. */
void dmd_blocks_rewrite(uint8_t *blocks, size_t size, size_t entry_bytes,
                        void (*change)(void *entry, const void *user), const void *user);

/* A block of all that is appended between these two. Both return its offset. */
uint32_t dmd_block_open(dmd_buffer *out);
uint32_t dmd_block_close(dmd_buffer *out, uint32_t offset);

/* Appends the runs that set the bits of `mask` as `frame` has them. */
void dmd_runs_add(dmd_buffer *out, const uint8_t *frame, const uint8_t *mask, size_t size);

/* What lies outside the section counts as empty, as does all of a pack that has none. */
typedef struct {
    dmd_bytes section;
    dmd_live_header header;
    dmd_bytes rules; /* as the script gave them */
} dmd_live_reader;

bool dmd_live_open(dmd_context *context, const dmd_pack_file *pack, dmd_live_reader *out);
dmd_bytes dmd_live_span(const dmd_live_reader *live, uint64_t offset, uint64_t size);
uint32_t dmd_live_number(const dmd_live_reader *live, uint64_t offset);
dmd_bytes dmd_live_block(const dmd_live_reader *live, uint64_t offset);
dmd_bytes dmd_live_table_block(const dmd_live_reader *live, dmd_live_table which);

/* Copies entry `index` of a block of them. False past its end. */
bool dmd_block_entry(dmd_bytes entries, size_t index, void *out, size_t size);

/* What the pack knows a program by. */
uint32_t dmd_name_crc(const char *name);

/* Only ASCII letters change. NULL when memory runs out. */
const char *dmd_name_in_small_letters(dmd_arena *arena, const char *name);

#endif
