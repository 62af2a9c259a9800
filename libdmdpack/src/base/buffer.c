/* The growing buffer. */
#include "base/buffer.h"

#include "base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void dmd_buffer_free(dmd_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (dmd_buffer){0};
}

void *dmd_buffer_extend(dmd_buffer *buffer, size_t size) {
    if (buffer->failed || size > SIZE_MAX / 4 - buffer->size) {
        buffer->failed = true;
        return NULL;
    }
    size_t needed = buffer->size + size + 1;
    if (!buffer->bytes || needed > buffer->capacity) {
        size_t capacity = needed + needed / 2 + 64;
        uint8_t *bytes = realloc(buffer->bytes, capacity);
        if (!bytes) {
            buffer->failed = true;
            return NULL;
        }
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    uint8_t *added = buffer->bytes + buffer->size;
    memset(added, 0, size + 1);
    buffer->size += size;
    return added;
}

void dmd_buffer_append(dmd_buffer *buffer, const void *bytes, size_t size) {
    void *added = dmd_buffer_extend(buffer, size);
    if (added && size > 0) {
        memcpy(added, bytes, size);
    }
}

void dmd_buffer_vprintf(dmd_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *added = dmd_buffer_extend(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (added) {
        vsnprintf(added, (size_t)length + 1, format, again);
    }
    va_end(again);
}

void dmd_buffer_printf(dmd_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    dmd_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void dmd_buffer_u8(dmd_buffer *buffer, uint32_t value) {
    uint8_t byte = (uint8_t)value;
    dmd_buffer_append(buffer, &byte, 1);
}

void dmd_buffer_u16(dmd_buffer *buffer, uint32_t value) {
    dmd_buffer_u8(buffer, value);
    dmd_buffer_u8(buffer, value >> 8);
}

void dmd_buffer_u32(dmd_buffer *buffer, uint32_t value) {
    dmd_buffer_u16(buffer, value);
    dmd_buffer_u16(buffer, value >> 16);
}

static bool ends_with(const dmd_buffer *buffer, const char *text) {
    size_t length = strlen(text);
    return buffer->size >= length &&
           memcmp(buffer->bytes + buffer->size - length, text, length) == 0;
}

/* Whether a terminal or a CI log would obey `code` if it came next. GitHub's runner takes "##[" for
 * a command anywhere in a line, and Azure's "##vso[". */
static bool would_be_obeyed(const dmd_buffer *buffer, uint32_t code) {
    return dmd_is_control(code) || dmd_disturbs_line(code) ||
           (code == '[' && (ends_with(buffer, "##") || ends_with(buffer, "##vso")));
}

void dmd_buffer_json_string(dmd_buffer *buffer, const char *text) {
    const char *end = text + strlen(text);
    dmd_buffer_u8(buffer, '"');
    while (text < end) {
        uint32_t code = dmd_utf8_next(&text, end);
        char encoded[DMD_UTF8_MAX_BYTES];
        if (code == '"' || code == '\\') {
            dmd_buffer_printf(buffer, "\\%c", (char)code);
        } else if (code == '\n') {
            dmd_buffer_printf(buffer, "\\n");
        } else if (would_be_obeyed(buffer, code)) {
            dmd_buffer_printf(buffer, "\\u%04x", (unsigned)code);
        } else {
            dmd_buffer_append(buffer, encoded, dmd_utf8_encode(code, encoded));
        }
    }
    dmd_buffer_u8(buffer, '"');
}

void dmd_buffer_printable_character(dmd_buffer *buffer, uint32_t code) {
    char encoded[DMD_UTF8_MAX_BYTES];
    if (would_be_obeyed(buffer, code)) {
        code = code == '\t' || code == '\n' ? ' ' : DMD_REPLACEMENT_CHARACTER;
    }
    dmd_buffer_append(buffer, encoded, dmd_utf8_encode(code, encoded));
}

void dmd_buffer_printable(dmd_buffer *buffer, const char *text) {
    /* GitHub's runner also obeys a line that starts with "::" after any white space. Of users' text
     * only a path starts a line, and this is the same path. */
    const char *first = text;
    while (*first && ((unsigned char)*first <= ' ' || (unsigned char)*first >= 0x80)) {
        first++;
    }
    if (*first == ':' && (buffer->size == 0 || ends_with(buffer, "\n"))) {
        dmd_buffer_printf(buffer, "./");
    }
    for (const char *end = text + strlen(text); text < end;) {
        dmd_buffer_printable_character(buffer, dmd_utf8_next(&text, end));
    }
}

void *dmd_buffer_give(dmd_buffer *buffer, dmd_arena *arena) {
    void *kept = dmd_arena_alloc(arena, buffer->failed ? SIZE_MAX : buffer->size + 1, 1);
    if (kept && buffer->size > 0) {
        memcpy(kept, buffer->bytes, buffer->size);
    }
    dmd_buffer_free(buffer);
    return kept;
}

const char *dmd_buffer_text(const dmd_buffer *buffer) {
    return buffer->size > 0 ? (const char *)buffer->bytes : "";
}
