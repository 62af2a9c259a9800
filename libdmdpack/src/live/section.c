/* Blocks, the runs of a patch, and the checksums of names. */
#include "live/section.h"

#include "pack/calendar.h"

#include <libdeflate.h>
#include <string.h>

/* A gap of this many bytes in a patch is cheaper to fill than to skip. */
#define SMALL_GAP_BYTES 1U

static uint32_t add_crc_from(dmd_buffer *out, size_t start) {
    if (!out->failed) {
        dmd_buffer_u32(out, libdeflate_crc32(0, out->bytes + start, out->size - start));
    }
    return (uint32_t)start;
}

uint32_t dmd_append_with_crc(dmd_buffer *out, const void *bytes, size_t size) {
    size_t start = out->size;
    dmd_buffer_append(out, bytes, size);
    return add_crc_from(out, start);
}

uint32_t dmd_block_open(dmd_buffer *out) {
    dmd_buffer_u32(out, 0);
    return (uint32_t)out->size - DMD_BLOCK_SIZE_BYTES;
}

uint32_t dmd_block_close(dmd_buffer *out, uint32_t offset) {
    if (!out->failed) {
        dmd_put_u32(out->bytes + offset, (uint32_t)out->size - offset - DMD_BLOCK_SIZE_BYTES);
    }
    return add_crc_from(out, offset);
}

uint32_t dmd_block_add(dmd_buffer *out, const void *bytes, size_t size) {
    uint32_t offset = dmd_block_open(out);
    dmd_buffer_append(out, bytes, size);
    return dmd_block_close(out, offset);
}

uint32_t dmd_block_add_once(dmd_hash_table *known, dmd_buffer *out, const void *bytes,
                            size_t size) {
    void **kept = dmd_hash_table_at(known, bytes, size);
    if (kept && !*kept) {
        uint32_t offset = dmd_block_add(out, bytes, size);
        *kept = dmd_arena_copy(known->arena, &offset, 1, sizeof offset);
    }
    return kept && *kept ? *(const uint32_t *)*kept : 0;
}

void dmd_blocks_rewrite(uint8_t *blocks, size_t size, size_t entry_bytes,
                        void (*change)(void *entry, const void *user), const void *user) {
    for (size_t start = 0; start < size;) {
        size_t end = start + DMD_BLOCK_SIZE_BYTES + dmd_get_u32(blocks + start);
        for (size_t at = start + DMD_BLOCK_SIZE_BYTES; at < end; at += entry_bytes) {
            change(blocks + at, user);
        }
        dmd_put_u32(blocks + end, libdeflate_crc32(0, blocks + start, end - start));
        start = end + DMD_CRC_BYTES;
    }
}

static size_t next_masked(const uint8_t *mask, size_t at, size_t size) {
    static const uint8_t nothing[32];
    while (size - at >= sizeof nothing && memcmp(mask + at, nothing, sizeof nothing) == 0) {
        at += sizeof nothing;
    }
    while (at < size && mask[at] == 0) {
        at++;
    }
    return at;
}

void dmd_runs_add(dmd_buffer *out, const uint8_t *frame, const uint8_t *mask, size_t size) {
    for (size_t done = 0, start = next_masked(mask, 0, size); start < size;
         start = next_masked(mask, done, size)) {
        for (; start - done > UINT16_MAX; done += UINT16_MAX) {
            dmd_buffer_u16(out, UINT16_MAX);
            dmd_buffer_u8(out, 0);
        }
        size_t end = start + 1;
        for (size_t at = end;
             at < size && at - start < DMD_RUN_MAX_PAIRS && at - end <= SMALL_GAP_BYTES; at++) {
            end = mask[at] ? at + 1 : end;
        }
        dmd_buffer_u16(out, (uint32_t)(start - done));
        dmd_buffer_u8(out, (uint32_t)(end - start));
        uint8_t *pairs = dmd_buffer_extend(out, 2 * (end - start));
        for (size_t at = start; pairs && at < end; at++) {
            *pairs++ = mask[at];
            *pairs++ = frame[at] & mask[at];
        }
        done = end;
    }
}

dmd_bytes dmd_live_span(const dmd_live_reader *live, uint64_t offset, uint64_t size) {
    if (offset >= live->section.size) {
        return (dmd_bytes){0};
    }
    size_t left = live->section.size - (size_t)offset;
    return (dmd_bytes){live->section.bytes + offset, size < left ? (size_t)size : left};
}

uint32_t dmd_live_number(const dmd_live_reader *live, uint64_t offset) {
    dmd_bytes number = dmd_live_span(live, offset, sizeof(uint32_t));
    return number.size == sizeof(uint32_t) ? dmd_get_u32(number.bytes) : 0;
}

dmd_bytes dmd_live_block(const dmd_live_reader *live, uint64_t offset) {
    return dmd_live_span(live, offset + DMD_BLOCK_SIZE_BYTES, dmd_live_number(live, offset));
}

dmd_bytes dmd_live_table_block(const dmd_live_reader *live, dmd_live_table which) {
    return live->header.tables[which] ? dmd_live_block(live, live->header.tables[which])
                                      : (dmd_bytes){0};
}

bool dmd_block_entry(dmd_bytes entries, size_t index, void *out, size_t size) {
    if (!entries.bytes || index >= entries.size / size) {
        return false;
    }
    memcpy(out, entries.bytes + index * size, size);
    return true;
}

bool dmd_live_open(dmd_context *context, const dmd_pack_file *pack, dmd_live_reader *out) {
    *out = (dmd_live_reader){0};
    bool loaded = dmd_pack_load_optional(context, pack, DMD_SECTION_LIVE, 0, &out->section);
    dmd_block_entry(dmd_live_block(out, 0), 0, &out->header, sizeof out->header);
    dmd_calendar_facts calendar = {0};
    loaded = loaded && dmd_calendar_facts_read(context, pack, &calendar);
    out->rules = calendar.rules.bytes ? calendar.rules : dmd_live_table_block(out, DMD_TABLE_RULES);
    return loaded;
}

uint32_t dmd_name_crc(const char *name) {
    return libdeflate_crc32(0, name, strlen(name));
}

const char *dmd_name_in_small_letters(dmd_arena *arena, const char *name) {
    char *copy = dmd_arena_text(arena, name, strlen(name));
    for (char *at = copy; at && *at; at++) {
        if (*at >= 'A' && *at <= 'Z') {
            *at = (char)(*at - 'A' + 'a');
        }
    }
    return copy;
}
