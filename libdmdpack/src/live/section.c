/* Blocks and their checksums. */
#include "live/section.h"

#include <libdeflate.h>
#include <string.h>

static uint32_t seal_from(dmd_buffer *out, size_t start) {
    if (!out->failed) {
        dmd_buffer_u32(out, libdeflate_crc32(0, out->bytes + start, out->size - start));
    }
    return (uint32_t)start;
}

uint32_t dmd_sealed_add(dmd_buffer *out, const void *bytes, size_t size) {
    size_t start = out->size;
    dmd_buffer_append(out, bytes, size);
    return seal_from(out, start);
}

uint32_t dmd_block_add(dmd_buffer *out, const void *bytes, size_t size) {
    size_t start = out->size;
    dmd_buffer_u32(out, (uint32_t)size);
    dmd_buffer_append(out, bytes, size);
    return seal_from(out, start);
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
