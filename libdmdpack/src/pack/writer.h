/* Writes one pack from front to back, in bounded memory. */
#ifndef DMD_PACK_WRITER_H
#define DMD_PACK_WRITER_H

#include "base/context.h"
#include "core/format.h"

typedef struct dmd_writer dmd_writer;

/* A section whose contents are known before the frames are. */
typedef struct {
    uint32_t type;
    const uint8_t *bytes;
    size_t size;
} dmd_ready_section;

/* One frame as it is stored. */
typedef struct {
    uint32_t start_tick, hold_ticks;
    uint32_t program;
    uint8_t encoding, flags, dim;
    uint16_t first_field, field_mask;
    uint32_t stored_bytes, crc;
    const uint8_t *stored;
    uint32_t current_ma;
    uint32_t patches, patch_bytes; /* of its live fields */
    bool in_menu;                  /* it does not count in the figures */
} dmd_record;

/* What the `info` section says. */
typedef struct {
    uint32_t peak_bytes_per_s, peak_frames_per_s;
    uint32_t peak_ma, mean_ma;
    uint32_t peak_patches_per_s, peak_patch_bytes_per_s;
    uint32_t most_patches, value_count;
    uint32_t highest_input;
    uint32_t burst_frames_per_s; /* the rate within an effect, however short */
} dmd_figures;

typedef struct {
    int descriptor;   /* of an empty file, or -1 to write nothing and only measure */
    const char *path; /* for messages */
    dmd_place place;  /* for the error when the pack grows too large */
    uint32_t fps;
    size_t program_count; /* the entries of PROG */
    dmd_figures figures;  /* those that are known before the frames are */
    const dmd_ready_section *sections;
    size_t section_count;
} dmd_writer_setup;

/* Lives in the context's arena. NULL after an error. */
dmd_writer *dmd_writer_new(dmd_context *context, const dmd_writer_setup *setup);

/* Records come in tick order, with no gaps. One that repeats the last only lengthens its hold.
 * False after an error. It reports, so no other thread may do so meanwhile. */
bool dmd_writer_add(dmd_writer *writer, const dmd_record *record);

bool dmd_writer_finish(dmd_writer *writer, dmd_figures *figures);

/* The error for a pack past DMD_MAX_PACK_BYTES. Returns false. */
bool dmd_pack_too_large(dmd_diag *diag, dmd_place place);

#endif
