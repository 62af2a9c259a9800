/* Reads the KEEP and TIME sections back. */
#include "pack/definitions.h"

#include "core/live.h"

#include <string.h>

/* Copies up to `room` bytes of the section's block, and gives their count and what follows it. */
static bool read_block(dmd_context *context, const dmd_pack_file *pack, uint32_t type, void *to,
                       size_t *room, dmd_bytes *rest) {
    dmd_bytes section;
    if (!dmd_pack_load_optional(context, pack, type, DMD_BLOCK_OVERHEAD_BYTES, &section)) {
        return false;
    }
    *rest = (dmd_bytes){0};
    if (section.size == 0) {
        *room = 0;
        return true;
    }
    size_t size = dmd_get_u32(section.bytes);
    if (size > section.size - DMD_BLOCK_OVERHEAD_BYTES || size > *room) {
        return dmd_section_damaged(pack, dmd_pack_find(pack, type), context->diag);
    }
    memcpy(to, section.bytes + DMD_BLOCK_SIZE_BYTES, size);
    *room = size;
    size += DMD_BLOCK_OVERHEAD_BYTES;
    *rest = (dmd_bytes){section.bytes + size, section.size - size};
    return true;
}

bool dmd_definitions_read(dmd_context *context, const dmd_pack_file *pack,
                          dmd_sign_definitions *out) {
    *out = (dmd_sign_definitions){0};
    size_t kept_bytes = sizeof out->entries.kept;
    size_t timer_bytes = sizeof out->entries.timers;
    dmd_bytes names;
    if (!read_block(context, pack, DMD_SECTION_KEPT, out->entries.kept, &kept_bytes, &names) ||
        !read_block(context, pack, DMD_SECTION_TIMERS, out->entries.timers, &timer_bytes, &names)) {
        return false;
    }
    out->kept_count = kept_bytes / sizeof(dmd_kept_entry);
    out->timer_count = timer_bytes / sizeof(dmd_timer_entry);
    /* A section is loaded with a zero after it, which ends the last name. */
    for (size_t i = 0, at = 0; i < out->timer_count; i++) {
        out->timer_names[i] = at < names.size ? (const char *)names.bytes + at : "";
        at += strlen(out->timer_names[i]) + 1;
    }
    return true;
}
