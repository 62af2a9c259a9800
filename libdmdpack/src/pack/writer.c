/* The pack's layout: header, the ready sections, hash, PROG, info, FRAM, INDX. The small sections
 * come first, where a board finds them quickly; those that depend on the frames are filled in last.
 */
#include "pack/writer.h"

#include "base/numbers.h"
#include "base/output.h"
#include "pack/reader.h"

#include <libdeflate.h>
#include <string.h>

/* Small records are gathered into writes of about this size. */
#define GATHER_BYTES ((size_t)128 * 1024)
/* The index waits in memory up to this size, and past it in a scratch file. */
#define INDEX_MEMORY_BYTES ((size_t)64 * 1024)
#define OWN_SECTIONS 4U

struct dmd_writer {
    dmd_context *context;
    dmd_writer_setup setup;
    dmd_section sections[DMD_MAX_SECTIONS];
    size_t section_count;
    uint32_t ready_hash; /* of the ready sections */
    dmd_section *hash, *programs, *info, *frames, *index;
    uint8_t *program_entries;
    uint32_t program_start_tick, program_offset;
    dmd_meter meter;
    uint32_t *marked_offsets;
    size_t marked_count;

    /* Records that are not in the file yet. The last, `open`, may still get a longer hold. */
    uint8_t *gathered;
    size_t gathered_bytes;
    dmd_record open;
    uint64_t end; /* of the records so far, the open one included */

    uint8_t *index_entries;
    size_t index_in_memory;
    dmd_os_file *index_file; /* NULL until it is needed */
};

bool dmd_pack_too_large(dmd_diag *diag, dmd_place place) {
    dmd_error(diag, place, "the pack would be larger than the limit of 4 GiB for a file on FAT32");
    dmd_hint(diag, "shorten the sign, or lower 'fps' or 'display.bits'");
    return false;
}

static bool put(dmd_writer *writer, uint64_t offset, const void *bytes, size_t size) {
    int fault = writer->setup.file ? dmd_os_write_at(writer->setup.file, offset, bytes, size) : 0;
    return fault == 0 || dmd_output_fault(writer->context->diag, writer->setup.path, fault);
}

static dmd_section *begin_section(dmd_writer *writer, uint32_t type, size_t size) {
    dmd_section *section = &writer->sections[writer->section_count++];
    *section = (dmd_section){type, (uint32_t)writer->end, (uint32_t)size, 0};
    writer->end += size;
    return section;
}

static bool fill_section(dmd_writer *writer, dmd_section *section, const void *bytes) {
    section->crc = libdeflate_crc32(0, bytes, section->size);
    return put(writer, section->offset, bytes, section->size);
}

dmd_writer *dmd_writer_new(dmd_context *context, const dmd_writer_setup *setup) {
    dmd_arena *arena = context->arena;
    dmd_writer *writer = dmd_arena_alloc(arena, 1, sizeof *writer);
    if (!writer) {
        return NULL;
    }
    *writer = (dmd_writer){
        .context = context,
        .setup = *setup,
        .meter = {.fps = setup->fps, .figures = setup->figures},
        .program_entries = dmd_arena_alloc(arena, setup->program_count, DMD_PROGRAM_BYTES),
        .marked_offsets = dmd_arena_alloc(arena, setup->mark_count, sizeof(uint32_t)),
        .index_entries = dmd_arena_alloc(arena, INDEX_MEMORY_BYTES, 1),
        .gathered =
            dmd_arena_alloc(arena, GATHER_BYTES + DMD_RECORD_BYTES + setup->frame_bytes, 1)};
    if (dmd_arena_exhausted(arena)) {
        return NULL;
    }
    size_t sections = setup->section_count + OWN_SECTIONS + (setup->is_tile ? 1 : 0);
    writer->end = DMD_HEADER_BYTES + sections * DMD_SECTION_ENTRY_BYTES + DMD_CRC_BYTES;
    for (size_t i = 0; i < setup->section_count; i++) {
        const dmd_ready_section *ready = &setup->sections[i];
        if (!fill_section(writer, begin_section(writer, ready->type, ready->size), ready->bytes)) {
            return NULL;
        }
        /* A CRC cannot see inside a block of LIVE, which ends in its own. */
        writer->ready_hash =
            dmd_hash32(writer->ready_hash ^ libdeflate_adler32(1, ready->bytes, ready->size));
    }
    writer->hash = setup->is_tile ? begin_section(writer, DMD_SECTION_HASH, DMD_HASH_BYTES) : NULL;
    writer->programs =
        begin_section(writer, DMD_SECTION_PROGRAMS, setup->program_count * DMD_PROGRAM_BYTES);
    writer->info = begin_section(writer, DMD_SECTION_INFO, sizeof(dmd_figures));
    writer->frames = begin_section(writer, DMD_SECTION_FRAMES, 0);
    writer->index = begin_section(writer, DMD_SECTION_INDEX, 0);
    writer->program_offset = writer->frames->offset;
    return writer;
}

static bool spill_index(dmd_writer *writer) {
    size_t size = writer->index_in_memory;
    writer->index_in_memory = 0;
    if (!writer->setup.file) {
        return true;
    }
    if (!writer->index_file) {
        writer->index_file = dmd_scratch_file(writer->context);
        if (!writer->index_file) {
            return false;
        }
    }
    int fault = dmd_os_write_at(writer->index_file, writer->index->size - size,
                                writer->index_entries, size);
    return fault == 0 || dmd_scratch_fault(writer->context->diag, fault);
}

static bool add_index_entry(dmd_writer *writer, uint32_t tick, uint32_t offset) {
    uint8_t *entry = writer->index_entries + writer->index_in_memory;
    dmd_put_u32(entry + DMD_INDEX_AT_START_TICK, tick);
    dmd_put_u32(entry + DMD_INDEX_AT_OFFSET, offset);
    writer->index->crc = libdeflate_crc32(writer->index->crc, entry, DMD_INDEX_BYTES);
    writer->index->size += DMD_INDEX_BYTES;
    writer->index_in_memory += DMD_INDEX_BYTES;
    return writer->index_in_memory < INDEX_MEMORY_BYTES || spill_index(writer);
}

static bool flush(dmd_writer *writer) {
    size_t size = writer->gathered_bytes;
    writer->gathered_bytes = 0;
    return put(writer, writer->end - size, writer->gathered, size);
}

static bool close_record(dmd_writer *writer) {
    const dmd_record *record = &writer->open;
    size_t size = DMD_RECORD_BYTES + record->stored_bytes;
    uint8_t *header = writer->gathered + writer->gathered_bytes - size;
    memset(header, 0, DMD_RECORD_BYTES);
    dmd_put_u32(header + DMD_RECORD_AT_START_TICK, record->start_tick);
    dmd_put_u32(header + DMD_RECORD_AT_HOLD_TICKS, record->hold_ticks);
    dmd_put_u32(header + DMD_RECORD_AT_STORED_BYTES, record->stored_bytes);
    header[DMD_RECORD_AT_ENCODING] = record->encoding;
    header[DMD_RECORD_AT_FLAGS] = record->flags;
    dmd_put_u16(header + DMD_RECORD_AT_FIRST_FIELD, record->first_field);
    dmd_put_u16(header + DMD_RECORD_AT_FIELD_MASK, record->field_mask);
    header[DMD_RECORD_AT_DIM] = record->dim;
    dmd_put_u32(header + DMD_RECORD_AT_DATA_CRC, record->crc);
    dmd_put_u32(header + DMD_RECORD_AT_HEADER_CRC,
                libdeflate_crc32(0, header, DMD_RECORD_AT_HEADER_CRC));
    writer->frames->crc = libdeflate_crc32(writer->frames->crc, header + DMD_RECORD_AT_DATA_CRC,
                                           DMD_RECORD_BYTES - DMD_RECORD_AT_DATA_CRC);
    if (!record->in_menu) {
        dmd_meter_add(&writer->meter, record);
    }
    return add_index_entry(writer, record->start_tick, (uint32_t)(writer->end - size)) &&
           (writer->gathered_bytes < GATHER_BYTES || flush(writer));
}

static void close_program(dmd_writer *writer) {
    uint32_t end_tick = writer->open.start_tick + writer->open.hold_ticks;
    uint32_t ticks = end_tick - writer->program_start_tick;
    uint8_t *entry = writer->program_entries + (size_t)writer->open.program * DMD_PROGRAM_BYTES;
    dmd_put_u32(entry + DMD_PROGRAM_AT_START_TICK, writer->program_start_tick);
    dmd_put_u32(entry + DMD_PROGRAM_AT_TICKS, ticks);
    dmd_put_u32(entry + DMD_PROGRAM_AT_OFFSET, writer->program_offset);
    dmd_put_u32(entry + DMD_PROGRAM_AT_CRC, libdeflate_crc32(0, entry, DMD_PROGRAM_AT_CRC));
    dmd_meter_end_program(&writer->meter, ticks);
    writer->program_start_tick = end_tick;
    writer->program_offset = (uint32_t)writer->end;
}

/* Nothing lengthens a record that ends a run. */
static bool repeats(const dmd_record *last, const dmd_record *record) {
    return last->crc == record->crc && last->stored_bytes == record->stored_bytes &&
           last->program == record->program && last->encoding == record->encoding &&
           last->flags == (record->flags & ~DMD_RECORD_ENDS_RUN) && last->dim == record->dim &&
           last->field_mask == record->field_mask && last->first_field == record->first_field &&
           memcmp(last->stored, record->stored, record->stored_bytes) == 0;
}

static bool open_record(dmd_writer *writer, const dmd_record *record) {
    size_t size = DMD_RECORD_BYTES + record->stored_bytes;
    if (writer->end + size + writer->index->size + DMD_INDEX_BYTES > DMD_MAX_PACK_BYTES) {
        return dmd_pack_too_large(writer->context->diag, writer->setup.place);
    }
    if (writer->marked_count < writer->setup.mark_count &&
        writer->setup.marks[writer->marked_count] == record->start_tick) {
        writer->marked_offsets[writer->marked_count++] = (uint32_t)writer->end;
    }
    writer->open = *record;
    writer->open.stored = memcpy(writer->gathered + writer->gathered_bytes + DMD_RECORD_BYTES,
                                 record->stored, record->stored_bytes);
    writer->gathered_bytes += size;
    writer->end += size;
    return true;
}

bool dmd_writer_add(dmd_writer *writer, const dmd_record *record) {
    dmd_record *last = &writer->open;
    if (last->stored && repeats(last, record)) {
        last->hold_ticks += record->hold_ticks;
        last->flags = record->flags;
        dmd_raise_peak(&last->current_ma, record->current_ma);
        return true;
    }
    if (last->stored && !close_record(writer)) {
        return false;
    }
    if (last->stored && last->program != record->program) {
        close_program(writer);
    }
    return open_record(writer, record);
}

static bool write_index(dmd_writer *writer) {
    dmd_section *index = writer->index;
    size_t spilled = index->size - writer->index_in_memory;
    index->offset = (uint32_t)writer->end;
    if (!put(writer, index->offset + spilled, writer->index_entries, writer->index_in_memory)) {
        return false;
    }
    for (size_t done = 0; writer->index_file && done < spilled; done += INDEX_MEMORY_BYTES) {
        int fault =
            dmd_os_read_at(writer->index_file, done, writer->index_entries, INDEX_MEMORY_BYTES);
        if (fault != 0) {
            return dmd_scratch_fault(writer->context->diag, fault);
        }
        if (!put(writer, index->offset + done, writer->index_entries, INDEX_MEMORY_BYTES)) {
            return false;
        }
    }
    return true;
}

static bool write_header(dmd_writer *writer) {
    uint8_t head[DMD_MAX_HEAD_BYTES];
    dmd_put_u32(head + DMD_HEADER_AT_MAGIC, DMD_MAGIC);
    dmd_put_u16(head + DMD_HEADER_AT_VERSION, DMD_FORMAT_VERSION);
    dmd_put_u16(head + DMD_HEADER_AT_SECTION_COUNT, (uint16_t)writer->section_count);
    dmd_put_u32(head + DMD_HEADER_AT_PACK_BYTES, writer->index->offset + writer->index->size);
    size_t size = DMD_HEADER_BYTES;
    for (size_t i = 0; i < writer->section_count; i++, size += DMD_SECTION_ENTRY_BYTES) {
        dmd_put_u32(head + size + DMD_SECTION_AT_TYPE, writer->sections[i].type);
        dmd_put_u32(head + size + DMD_SECTION_AT_OFFSET, writer->sections[i].offset);
        dmd_put_u32(head + size + DMD_SECTION_AT_BYTES, writer->sections[i].size);
        dmd_put_u32(head + size + DMD_SECTION_AT_CRC, writer->sections[i].crc);
    }
    dmd_put_u32(head + size, libdeflate_crc32(0, head, size));
    return put(writer, 0, head, size + DMD_CRC_BYTES);
}

bool dmd_writer_end_frames(dmd_writer *writer, uint32_t *hash) {
    if (!close_record(writer) || !flush(writer)) {
        return false;
    }
    close_program(writer);
    writer->frames->size = (uint32_t)writer->end - writer->frames->offset;
    *hash = dmd_hash32(dmd_hash32(*hash ^ writer->ready_hash) ^ writer->frames->crc);
    return true;
}

const uint32_t *dmd_writer_marked_offsets(const dmd_writer *writer) {
    return writer->marked_offsets;
}

bool dmd_writer_replace(dmd_writer *writer, uint32_t type, const void *bytes) {
    dmd_section *section = writer->sections;
    while (section->type != type) {
        section++;
    }
    return fill_section(writer, section, bytes);
}

bool dmd_writer_finish(dmd_writer *writer, uint32_t hash, dmd_figures *figures) {
    *figures = writer->meter.figures;
    return write_index(writer) && (!writer->hash || fill_section(writer, writer->hash, &hash)) &&
           fill_section(writer, writer->info, figures) &&
           fill_section(writer, writer->programs, writer->program_entries) && write_header(writer);
}

uint32_t dmd_writer_size(const dmd_writer *writer) {
    return (uint32_t)writer->end;
}
