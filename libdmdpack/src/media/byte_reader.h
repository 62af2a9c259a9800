/* Takes numbers and runs of bytes off the front of a file in memory. Reading past the end gives
 * zeros and is remembered in `failed`, so a series of reads needs one check. */
#ifndef DMD_MEDIA_BYTE_READER_H
#define DMD_MEDIA_BYTE_READER_H

#include "base/file.h"

#include <string.h>

typedef struct {
    dmd_bytes rest;
    bool little_endian;
    bool failed;
} dmd_byte_reader;

/* Empty if there are too few. */
static inline dmd_bytes dmd_take_bytes(dmd_byte_reader *reader, uint64_t size) {
    if (size > reader->rest.size) {
        reader->failed = true;
        reader->rest.size = 0;
        return reader->rest;
    }
    dmd_bytes taken = {reader->rest.bytes, (size_t)size};
    if (size > 0) {
        reader->rest = (dmd_bytes){taken.bytes + size, reader->rest.size - taken.size};
    }
    return taken;
}

/* An unsigned number of 0 to 8 bytes. */
static inline uint64_t dmd_take_number(dmd_byte_reader *reader, size_t size) {
    dmd_bytes taken = dmd_take_bytes(reader, size);
    uint64_t number = 0;
    for (size_t i = 0; i < taken.size; i++) {
        number = number << 8 | taken.bytes[reader->little_endian ? taken.size - 1 - i : i];
    }
    return number;
}

static inline bool dmd_bytes_have_at(dmd_bytes bytes, size_t offset, const char *text) {
    size_t length = strlen(text);
    return bytes.size > 0 && offset + length <= bytes.size &&
           memcmp(bytes.bytes + offset, text, length) == 0;
}

#endif
