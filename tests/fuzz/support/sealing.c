/* Walks a pack that may be nonsense. A CRC whose bytes are not all there is left alone. */
#include "fuzz/support/sealing.h"

#include "core/board.h"
#include "core/live.h"
#include "core/messages.h"

#include <libdeflate.h>
#include <string.h>

#define TONE_CHUNK_BYTES (DMD_TONE_CHUNK_SAMPLES + DMD_CRC_BYTES)
/* Slots may all name the same patches, so the walk needs an end of its own. */
#define MAX_BLOCKS 4000U

typedef struct {
    uint8_t *bytes;
    size_t size;
    unsigned blocks; /* sealed so far */
} region;

static bool has(const region *part, uint64_t at, uint64_t count) {
    return at + count <= part->size;
}

static uint32_t number_at(const region *part, uint64_t at) {
    return has(part, at, sizeof(uint32_t)) ? dmd_get_u32(part->bytes + at) : 0;
}

static bool seal(const region *part, uint64_t at, uint64_t count) {
    if (!has(part, at, count + DMD_CRC_BYTES)) {
        return false;
    }
    dmd_put_u32(part->bytes + at + count, libdeflate_crc32(0, part->bytes + at, (size_t)count));
    return true;
}

/* Returns the block's contents, which are empty if it does not fit. */
static region seal_block(region *live, uint64_t at) {
    uint32_t size = number_at(live, at);
    if (++live->blocks > MAX_BLOCKS || !seal(live, at, (uint64_t)size + DMD_BLOCK_SIZE_BYTES)) {
        return (region){0};
    }
    return (region){.bytes = live->bytes + at + DMD_BLOCK_SIZE_BYTES, .size = size};
}

static void seal_patches(region *live, region slots, int branches) {
    for (size_t at = 0; has(&slots, at, sizeof(dmd_slot)); at += sizeof(dmd_slot)) {
        dmd_slot slot;
        memcpy(&slot, slots.bytes + at, sizeof slot);
        if (slot.flags & DMD_SLOT_BRANCH && branches < DMD_MAX_BRANCHES) {
            seal_patches(live, seal_block(live, slot.patches), branches + 1);
            continue;
        }
        uint64_t each = 1U + slot.steps * (slot.flags & DMD_SLOT_LEAVES ? 2U : 1U);
        uint64_t i = 0;
        while (i < slot.modulus * each && seal_block(live, slot.patches + i * slot.stride).bytes) {
            i++;
        }
    }
}

static void seal_runs(region *live, region runs, int branches) {
    for (size_t at = 0; has(&runs, at, sizeof(dmd_run)); at += sizeof(dmd_run)) {
        dmd_run run;
        memcpy(&run, runs.bytes + at, sizeof run);
        if (run.flags & DMD_RUN_BRANCH && branches < DMD_MAX_BRANCHES) {
            seal_runs(live, seal_block(live, run.entry.offset), branches + 1);
        }
    }
}

static void seal_rules(region *live, region rules, int branches) {
    for (size_t at = 0; has(&rules, at, sizeof(dmd_rule)); at += sizeof(dmd_rule)) {
        dmd_rule rule;
        memcpy(&rule, rules.bytes + at, sizeof rule);
        if (rule.kind == DMD_RULE_BRANCH && branches < DMD_MAX_BRANCHES) {
            seal_rules(live, seal_block(live, rule.block), branches + 1);
        } else if (rule.kind == DMD_RULE_PLAYLIST) {
            seal_runs(live, seal_block(live, rule.block), 0);
        }
        uint64_t i = 0;
        while (i < rule.tone_chunks &&
               seal(live, rule.tone + i * TONE_CHUNK_BYTES, DMD_TONE_CHUNK_SAMPLES)) {
            i++;
        }
    }
}

/* The list does not say how long it is. It goes on while each block follows the one before. */
static void seal_fields(region *live, uint64_t entry) {
    uint64_t block = number_at(live, entry);
    while (block != 0 && number_at(live, entry) == block && seal(live, entry, sizeof(uint32_t))) {
        region slots = seal_block(live, block);
        seal_patches(live, slots, 0);
        block += slots.size + DMD_BLOCK_OVERHEAD_BYTES;
        entry += DMD_FIELD_ENTRY_BYTES;
    }
}

static void seal_live(region *live) {
    region header = seal_block(live, 0);
    for (size_t table = 0; table < DMD_TABLE_COUNT; table++) {
        uint32_t at = number_at(&header, table * sizeof at);
        if (at != 0 && table == DMD_TABLE_FIELDS) {
            seal_fields(live, at);
        } else if (at != 0 && table == DMD_TABLE_RULES) {
            seal_rules(live, seal_block(live, at), 0);
        } else if (at != 0) {
            seal_block(live, at);
        }
    }
}

static uint32_t seal_frames(const region *frames) {
    uint32_t crc = 0;
    for (uint64_t at = 0; has(frames, at, DMD_RECORD_BYTES);) {
        uint8_t *record = frames->bytes + at;
        uint32_t stored = dmd_get_u32(record + DMD_RECORD_AT_STORED_BYTES);
        if (has(frames, at + DMD_RECORD_BYTES, stored)) {
            dmd_put_u32(record + DMD_RECORD_AT_DATA_CRC,
                        libdeflate_crc32(0, record + DMD_RECORD_BYTES, stored));
        }
        seal(frames, at, DMD_RECORD_AT_HEADER_CRC);
        crc = libdeflate_crc32(crc, record + DMD_RECORD_AT_DATA_CRC,
                               DMD_RECORD_BYTES - DMD_RECORD_AT_DATA_CRC);
        at += DMD_RECORD_BYTES + (uint64_t)stored;
    }
    return crc;
}

/* Returns the CRC for the directory. */
static uint32_t seal_section(uint32_t type, region *section) {
    if (type == DMD_SECTION_FRAMES) {
        return seal_frames(section);
    }
    if (type == DMD_SECTION_LIVE) {
        seal_live(section);
    }
    if (type == DMD_SECTION_MESSAGES &&
        has(section, DMD_MESSAGES_PREFIX_BYTES, number_at(section, 0))) {
        dmd_put_u32(
            section->bytes + sizeof(uint32_t),
            libdeflate_crc32(0, section->bytes + DMD_MESSAGES_PREFIX_BYTES, number_at(section, 0)));
    }
    if (type == DMD_SECTION_KEPT || type == DMD_SECTION_TIMERS) {
        seal_block(section, 0);
    }
    size_t at = 0;
    while (type == DMD_SECTION_PROGRAMS && seal(section, at, DMD_PROGRAM_AT_CRC)) {
        at += DMD_PROGRAM_BYTES;
    }
    return libdeflate_crc32(0, section->bytes, section->size);
}

void fuzz_seal_pack(uint8_t *bytes, size_t size) {
    region pack = {.bytes = bytes, .size = size};
    if (size < DMD_HEADER_BYTES) {
        return;
    }
    size_t count = dmd_get_u16(bytes + DMD_HEADER_AT_SECTION_COUNT);
    size_t end = DMD_HEADER_BYTES + count * DMD_SECTION_ENTRY_BYTES;
    if (count > DMD_MAX_SECTIONS || end > size) {
        return;
    }
    for (size_t at = DMD_HEADER_BYTES; at < end; at += DMD_SECTION_ENTRY_BYTES) {
        uint32_t offset = dmd_get_u32(bytes + at + DMD_SECTION_AT_OFFSET);
        region section = {.size = dmd_get_u32(bytes + at + DMD_SECTION_AT_BYTES)};
        if (has(&pack, offset, section.size)) {
            section.bytes = bytes + offset;
            dmd_put_u32(bytes + at + DMD_SECTION_AT_CRC,
                        seal_section(dmd_get_u32(bytes + at + DMD_SECTION_AT_TYPE), &section));
        }
    }
    seal(&pack, 0, end);
}
