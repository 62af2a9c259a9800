/* Opens packs and checks their header, directory and sections. */
#include "pack/reader.h"

#include "base/numbers.h"
#include "base/output.h"
#include "core/feature.h"
#include "core/live.h"

#include <ctype.h>
#include <libdeflate.h>
#include <stdarg.h>
#include <string.h>

/* How the first sector of a disk ends. */
#define BOOT_SIGNATURE_AT 510
#define BOOT_SIGNATURE 0xAA55

#define REASON_BYTES 96

dmd_section_name dmd_section_name_of(uint32_t type) {
    dmd_section_name name = {{0}};
    for (int i = 0; i < 4; i++) {
        int letter = (int)(type >> (8 * i) & 0xFF);
        name.text[i] = (char)(letter < 0x80 && isalnum(letter) ? letter : '?');
    }
    return name;
}

bool dmd_pack_read(const dmd_pack_file *pack, uint32_t offset, void *bytes, size_t size) {
    return dmd_os_read_at(pack->file, offset, bytes, size) == 0;
}

const dmd_section *dmd_pack_find(const dmd_pack_file *pack, uint32_t type) {
    for (size_t i = 0; i < pack->section_count; i++) {
        if (pack->sections[i].type == type) {
            return &pack->sections[i];
        }
    }
    return NULL;
}

bool dmd_pack_needs_newer(const dmd_pack_file *pack, dmd_diag *diag, const char *format, ...) {
    char reason[REASON_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    dmd_file_error(diag, pack->path, "the pack needs a newer player: %s", reason);
    dmd_hint(diag, "use a newer dmdpack, or build the sign again with this one");
    return false;
}

static bool is_known_or_optional(uint32_t type) {
    static const uint32_t known[] = {DMD_SECTION_DRIVE,  DMD_SECTION_PLAY,  DMD_SECTION_PROGRAMS,
                                     DMD_SECTION_FRAMES, DMD_SECTION_INDEX, DMD_SECTION_LIVE};
    for (size_t i = 0; i < DMD_COUNT(known); i++) {
        if (type == known[i]) {
            return true;
        }
    }
    return dmd_feature_of(type) != DMD_FEATURE_COUNT || (type & DMD_SECTION_OPTIONAL_BIT);
}

static bool read_directory(dmd_pack_file *pack, const uint8_t *entry, size_t count,
                           dmd_diag *diag) {
    for (size_t i = 0; i < count; i++, entry += DMD_SECTION_ENTRY_BYTES) {
        dmd_section section = {
            dmd_get_u32(entry + DMD_SECTION_AT_TYPE), dmd_get_u32(entry + DMD_SECTION_AT_OFFSET),
            dmd_get_u32(entry + DMD_SECTION_AT_BYTES), dmd_get_u32(entry + DMD_SECTION_AT_CRC)};
        if (section.offset > pack->size || section.size > pack->size - section.offset ||
            dmd_pack_find(pack, section.type)) {
            return dmd_file_error(diag, pack->path, "section %s is repeated or outside the file",
                                  dmd_section_name_of(section.type).text);
        }
        if (!is_known_or_optional(section.type)) {
            return dmd_pack_needs_newer(pack, diag, "it has a section %s",
                                        dmd_section_name_of(section.type).text);
        }
        pack->sections[pack->section_count++] = section;
    }
    return true;
}

static bool refuse_other_file(const dmd_pack_file *pack, dmd_diag *diag) {
    uint8_t signature[2];
    if (dmd_pack_read(pack, BOOT_SIGNATURE_AT, signature, sizeof signature) &&
        dmd_get_u16(signature) == BOOT_SIGNATURE) {
        dmd_file_error(diag, pack->path, "this is not a pack, but the image of a whole card");
        dmd_hint(diag, "give the folder that 'dmdpack build' wrote with it, or the mounted card");
    } else {
        dmd_file_error(diag, pack->path, "this is not a pack, or its header at byte 0 is damaged");
        dmd_hint(diag, "'dmdpack build' makes a pack from a script");
    }
    return false;
}

bool dmd_pack_read_head(dmd_pack_file *pack, dmd_diag *diag) {
    uint64_t file_size = dmd_os_size(pack->file);
    uint8_t head[DMD_MAX_HEAD_BYTES];
    if (!dmd_pack_read(pack, 0, head, DMD_HEADER_BYTES) || dmd_get_u32(head) != DMD_MAGIC) {
        return refuse_other_file(pack, diag);
    }
    pack->version = dmd_get_u16(head + DMD_HEADER_AT_VERSION);
    pack->size = dmd_get_u32(head + DMD_HEADER_AT_PACK_BYTES);
    if (pack->version > DMD_FORMAT_VERSION) {
        return dmd_pack_needs_newer(pack, diag,
                                    "its header gives format %u, and this dmdpack reads up to %u",
                                    pack->version, DMD_FORMAT_VERSION);
    }
    size_t count = dmd_get_u16(head + DMD_HEADER_AT_SECTION_COUNT);
    size_t size = DMD_HEADER_BYTES + count * DMD_SECTION_ENTRY_BYTES;
    if (pack->version == 0 || count > DMD_MAX_SECTIONS ||
        !dmd_pack_read(pack, 0, head, size + DMD_CRC_BYTES) ||
        libdeflate_crc32(0, head, size) != dmd_get_u32(head + size)) {
        return dmd_file_error(diag, pack->path, "the header at byte 0 is damaged");
    }
    if (file_size != pack->size) {
        dmd_file_error(diag, pack->path, "the file ends at byte %llu, but the pack has %u bytes",
                       (unsigned long long)file_size, pack->size);
        dmd_hint(diag, "copy it again, and eject the card before pulling it out");
        return false;
    }
    return read_directory(pack, head + DMD_HEADER_BYTES, count, diag);
}

dmd_pack_file *dmd_pack_adopt(dmd_context *context, const char *path, dmd_os_file *file) {
    dmd_pack_file *pack = dmd_arena_alloc(context->arena, 1, sizeof *pack);
    const char *copy = dmd_arena_printf(context->arena, "%s", path);
    if (!pack || !copy) {
        return NULL;
    }
    *pack = (dmd_pack_file){.path = copy, .file = file};
    return pack;
}

const dmd_pack_file *dmd_pack_open(dmd_context *context, const char *path) {
    dmd_file_note(context, path);
    const dmd_given_file *given = dmd_file_given(context, path);
    dmd_os_file *file = NULL;
    int fault = given ? dmd_os_open_memory(&file) : dmd_os_open(path, &file);
    if (fault == 0 && given) {
        fault = dmd_os_write_at(file, 0, given->bytes, given->size);
    }
    if (fault != 0) {
        dmd_os_close(file);
        dmd_file_error(context->diag, path, "cannot read the pack: %s", strerror(fault));
        return NULL;
    }
    dmd_pack_file *pack = dmd_file_keep(context, file) ? dmd_pack_adopt(context, path, file) : NULL;
    return pack && dmd_pack_read_head(pack, context->diag) ? pack : NULL;
}

bool dmd_section_damaged(const dmd_pack_file *pack, const dmd_section *section, dmd_diag *diag) {
    return dmd_file_error(diag, pack->path, "section %s at byte %u is damaged",
                          dmd_section_name_of(section->type).text, section->offset);
}

bool dmd_pack_load(dmd_context *context, const dmd_pack_file *pack, uint32_t type, size_t min_size,
                   dmd_bytes *out) {
    const dmd_section *section = dmd_pack_find(pack, type);
    if (!section) {
        return dmd_file_error(context->diag, pack->path, "the pack has no %s section",
                              dmd_section_name_of(type).text);
    }
    uint8_t *bytes = dmd_arena_alloc(context->arena, (size_t)section->size + 1, 1);
    if (!bytes) {
        return false;
    }
    if (section->size < min_size || !dmd_pack_read(pack, section->offset, bytes, section->size) ||
        libdeflate_crc32(0, bytes, section->size) != section->crc) {
        return dmd_section_damaged(pack, section, context->diag);
    }
    *out = (dmd_bytes){bytes, section->size};
    return true;
}

bool dmd_pack_load_optional(dmd_context *context, const dmd_pack_file *pack, uint32_t type,
                            size_t min_size, dmd_bytes *out) {
    *out = (dmd_bytes){0};
    return !dmd_pack_find(pack, type) || dmd_pack_load(context, pack, type, min_size, out);
}
