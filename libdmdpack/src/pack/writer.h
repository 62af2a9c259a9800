/* Writes one pack from front to back, in bounded memory. */
#ifndef DMD_PACK_WRITER_H
#define DMD_PACK_WRITER_H

#include "base/context.h"
#include "pack/meter.h"
#include "platform/file.h"

typedef struct dmd_writer dmd_writer;

/* A section whose contents are known before the frames are. */
typedef struct {
    uint32_t type;
    const uint8_t *bytes;
    size_t size;
} dmd_ready_section;

typedef struct {
    dmd_os_file *file; /* an empty one, or NULL to write nothing and only measure */
    const char *path;  /* for messages */
    dmd_place place;   /* for the error when the pack grows too large */
    bool is_tile;      /* of a wall, so that it gets a `hash` section */
    uint32_t fps;
    uint32_t frame_bytes; /* the most that a record stores */
    size_t program_count; /* the entries of PROG */
    dmd_figures figures;  /* those that are known before the frames are */
    const dmd_ready_section *sections;
    size_t section_count;
    /* Ticks at which records start, rising, for dmd_writer_marked_offsets. */
    const uint32_t *marks;
    size_t mark_count;
} dmd_writer_setup;

/* Lives in the context's arena. NULL after an error. */
dmd_writer *dmd_writer_new(dmd_context *context, const dmd_writer_setup *setup);

/* Records come in tick order, with no gaps. One that repeats the last only lengthens its hold.
 * False after an error. It reports, so no other thread may do so meanwhile. */
bool dmd_writer_add(dmd_writer *writer, const dmd_record *record);

/* After the last record. It mixes all that the pack holds into `*hash`. */
bool dmd_writer_end_frames(dmd_writer *writer, uint32_t *hash);

/* Where the record for each of the marks is, once it has been added. */
const uint32_t *dmd_writer_marked_offsets(const dmd_writer *writer);

/* Gives one of the ready sections other bytes, as many as it had. False after an error. */
bool dmd_writer_replace(dmd_writer *writer, uint32_t type, const void *bytes);

/* `hash` is that of all the tiles. */
bool dmd_writer_finish(dmd_writer *writer, uint32_t hash, dmd_figures *figures);

/* Of the pack so far. */
uint32_t dmd_writer_size(const dmd_writer *writer);

/* The error for a pack past DMD_MAX_PACK_BYTES. Returns false. */
bool dmd_pack_too_large(dmd_diag *diag, dmd_place place);

/* The scratch that a thread needs to encode frames of this size, aligned as malloc gives it. */
size_t dmd_encode_scratch_bytes(uint32_t frame_bytes);

/* Replaces `frame` by its stored form, raw or an LZ4 block, and sets the record's encoding, bytes
 * and CRC. */
void dmd_encode_frame(uint8_t *frame, const dmd_drive *drive, void *scratch, dmd_record *record);

#endif
