/* Checks each section's CRC, and each frame's; that every frame expands to the right size; and that
 * the index and the programs agree with the frames. */
#include "pack/set.h"

#include "pack/facts.h"

#include <libdeflate.h>
#include <lz4.h>
#include <string.h>

#define CHUNK_BYTES 16384U

typedef struct {
    dmd_diag *diag;
    const dmd_pack_file *pack;
    const dmd_section *frames, *index;
    bool index_sound;
    bool needs_newer; /* which is said only once */
    uint32_t frame_bytes;
    uint8_t *stored, *expanded;

    uint32_t offset, tick, number; /* of the next record */
    uint32_t crc;
    uint8_t entries[CHUNK_BYTES]; /* the part of the index that has that record */
    uint8_t window[CHUNK_BYTES];  /* frames that are read ahead */
    uint32_t window_offset, window_bytes;
} frame_walk;

static bool check_section(const dmd_pack_file *pack, const dmd_section *section, dmd_diag *diag) {
    uint8_t chunk[CHUNK_BYTES];
    uint32_t crc = 0;
    bool read = true;
    for (uint32_t left = section->size; read && left > 0;) {
        uint32_t size = left < CHUNK_BYTES ? left : CHUNK_BYTES;
        read = dmd_pack_read(pack, section->offset + section->size - left, chunk, size);
        crc = libdeflate_crc32(crc, chunk, size);
        left -= size;
    }
    return (read && crc == section->crc) || dmd_section_damaged(pack, section, diag);
}

/* The index's entry for the next record; NULL past its end. */
static const uint8_t *index_entry(frame_walk *walk) {
    uint64_t at = (uint64_t)walk->number * DMD_INDEX_BYTES;
    if (!walk->index_sound || at + DMD_INDEX_BYTES > walk->index->size) {
        return NULL;
    }
    uint32_t left = walk->index->size - (uint32_t)at;
    if (at % CHUNK_BYTES == 0 &&
        !dmd_pack_read(walk->pack, walk->index->offset + (uint32_t)at, walk->entries,
                       left < CHUNK_BYTES ? left : CHUNK_BYTES)) {
        return NULL;
    }
    return walk->entries + at % CHUNK_BYTES;
}

static bool frame_damaged(const frame_walk *walk, const char *cause) {
    return dmd_file_error(walk->diag, walk->pack->path,
                          "the frame for tick %u, at byte %u, is damaged: %s", walk->tick,
                          walk->offset, cause);
}

/* Reads from inside the frames. Those of a small panel are so short that a system call for each
 * would take longer than making them did. */
static bool read_ahead(frame_walk *walk, uint32_t offset, uint8_t *bytes, uint32_t size) {
    if (offset < walk->window_offset || offset + size > walk->window_offset + walk->window_bytes) {
        uint32_t left = walk->frames->offset + walk->frames->size - offset;
        walk->window_offset = offset;
        walk->window_bytes = left < CHUNK_BYTES ? left : CHUNK_BYTES;
        /* After a fault further on, this frame may still be readable by itself. */
        if (size > walk->window_bytes ||
            !dmd_pack_read(walk->pack, offset, walk->window, walk->window_bytes)) {
            walk->window_bytes = 0;
            return dmd_pack_read(walk->pack, offset, bytes, size);
        }
    }
    memcpy(bytes, walk->window + (offset - walk->window_offset), size);
    return true;
}

static void check_data(frame_walk *walk, const uint8_t *header, uint32_t size) {
    uint8_t encoding = header[DMD_RECORD_AT_ENCODING];
    if (!read_ahead(walk, walk->offset + DMD_RECORD_BYTES, walk->stored, size)) {
        frame_damaged(walk, "it cannot be read");
    } else if (libdeflate_crc32(0, walk->stored, size) !=
               dmd_get_u32(header + DMD_RECORD_AT_DATA_CRC)) {
        frame_damaged(walk, "its data fails its CRC");
    } else if (encoding != DMD_ENCODING_RAW && encoding != DMD_ENCODING_LZ4) {
        if (!walk->needs_newer) {
            dmd_pack_needs_newer(walk->pack, walk->diag, "the frame for tick %u has encoding %u",
                                 walk->tick, encoding);
        }
        walk->needs_newer = true;
    } else if (encoding == DMD_ENCODING_LZ4
                   ? LZ4_decompress_safe((const char *)walk->stored, (char *)walk->expanded,
                                         (int)size,
                                         (int)walk->frame_bytes) != (int)walk->frame_bytes
                   : size != walk->frame_bytes) {
        frame_damaged(walk, "it does not decode to one frame");
    }
}

/* False if the header gives no way on to the next record. */
static bool check_record(frame_walk *walk) {
    uint8_t header[DMD_RECORD_BYTES];
    uint32_t left = walk->frames->offset + walk->frames->size - walk->offset;
    if (left < DMD_RECORD_BYTES || !read_ahead(walk, walk->offset, header, sizeof header) ||
        libdeflate_crc32(0, header, DMD_RECORD_AT_HEADER_CRC) !=
            dmd_get_u32(header + DMD_RECORD_AT_HEADER_CRC)) {
        return frame_damaged(walk, "its header fails its CRC");
    }
    uint32_t size = dmd_get_u32(header + DMD_RECORD_AT_STORED_BYTES);
    uint32_t hold_ticks = dmd_get_u32(header + DMD_RECORD_AT_HOLD_TICKS);
    if (size > walk->frame_bytes || size > left - DMD_RECORD_BYTES || hold_ticks == 0 ||
        dmd_get_u32(header + DMD_RECORD_AT_START_TICK) != walk->tick) {
        return frame_damaged(walk, "its header does not fit its place");
    }
    check_data(walk, header, size);
    walk->crc = libdeflate_crc32(walk->crc, header + DMD_RECORD_AT_DATA_CRC,
                                 DMD_RECORD_BYTES - DMD_RECORD_AT_DATA_CRC);
    walk->offset += DMD_RECORD_BYTES + size;
    walk->tick += hold_ticks;
    return true;
}

static void walk_frames(frame_walk *walk, const dmd_pack_facts *facts) {
    const uint32_t end = walk->frames->offset + walk->frames->size;
    size_t errors = dmd_error_count(walk->diag);
    size_t program = 0;
    bool agrees = true;
    bool lost = false;
    for (; walk->offset < end; walk->number++) {
        const uint8_t *entry = index_entry(walk);
        uint32_t offset = entry ? dmd_get_u32(entry + DMD_INDEX_AT_OFFSET) : 0;
        uint32_t tick = entry ? dmd_get_u32(entry + DMD_INDEX_AT_START_TICK) : 0;
        if (lost && (offset <= walk->offset || offset >= end)) {
            return;
        }
        if (lost) {
            walk->offset = offset;
            walk->tick = tick;
        }
        agrees = agrees && offset == walk->offset && tick == walk->tick;
        if (program < facts->entry_count && facts->programs[program].start_tick == walk->tick) {
            agrees = agrees && facts->programs[program++].offset == walk->offset;
        }
        lost = !check_record(walk);
    }
    const dmd_program_facts *last = &facts->programs[facts->entry_count - 1];
    if (dmd_error_count(walk->diag) == errors && walk->index_sound &&
        !(agrees && program == facts->entry_count && walk->tick == last->start_tick + last->ticks &&
          walk->number == facts->record_count && walk->crc == walk->frames->crc)) {
        dmd_file_error(walk->diag, walk->pack->path,
                       "section FRAM at byte %u does not agree with the rest of the pack",
                       walk->frames->offset);
    }
}

bool dmd_pack_verify(dmd_context *context, const dmd_pack_file *pack) {
    size_t errors = dmd_error_count(context->diag);
    frame_walk walk = {.diag = context->diag,
                       .pack = pack,
                       .frames = dmd_pack_find(pack, DMD_SECTION_FRAMES),
                       .index = dmd_pack_find(pack, DMD_SECTION_INDEX)};
    for (const dmd_section *section = pack->sections;
         section < pack->sections + pack->section_count; section++) {
        if (section != walk.frames && check_section(pack, section, context->diag)) {
            walk.index_sound |= section == walk.index;
        }
    }
    dmd_pack_facts facts;
    if (!dmd_pack_facts_read(context, pack, &facts) || !walk.frames) {
        return false;
    }
    walk.frame_bytes = facts.drive.frame_bytes;
    walk.offset = walk.frames->offset;
    walk.stored = dmd_arena_alloc(context->arena, 2, walk.frame_bytes);
    if (!walk.stored) {
        return false;
    }
    walk.expanded = walk.stored + walk.frame_bytes;
    walk_frames(&walk, &facts);
    return dmd_error_count(context->diag) == errors;
}
