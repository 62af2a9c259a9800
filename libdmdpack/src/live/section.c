/* Blocks, the runs of a patch, and the checksums of names. */
#include "live/section.h"

#include <libdeflate.h>
#include <string.h>

/* A gap of this many bytes in a patch is cheaper to fill than to skip. */
#define SMALL_GAP_BYTES 1U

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
