/* A growing run of bytes or text. Start from {0}. A failed append is remembered in `failed`, so a
 * series of them needs one check at its end. */
#ifndef DMD_BASE_BUFFER_H
#define DMD_BASE_BUFFER_H

#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>

typedef struct {
    uint8_t *bytes; /* owned; a zero follows the last byte */
    size_t size;
    size_t capacity;
    bool failed;
} dmd_buffer;

void dmd_buffer_free(dmd_buffer *buffer);

/* Adds `size` zeroed bytes and returns them, or NULL. They move at the next append. */
void *dmd_buffer_extend(dmd_buffer *buffer, size_t size);

void dmd_buffer_append(dmd_buffer *buffer, const void *bytes, size_t size);
void dmd_buffer_printf(dmd_buffer *buffer, const char *format, ...) DMD_PRINTF(2, 3);
void dmd_buffer_vprintf(dmd_buffer *buffer, const char *format, va_list arguments) DMD_PRINTF(2, 0);

/* The low 8, 16 or 32 bits of `value`, little-endian. */
void dmd_buffer_u8(dmd_buffer *buffer, uint32_t value);
void dmd_buffer_u16(dmd_buffer *buffer, uint32_t value);
void dmd_buffer_u32(dmd_buffer *buffer, uint32_t value);

/* `text` as a quoted JSON string. Bytes that are not UTF-8 become U+FFFD. */
void dmd_buffer_json_string(dmd_buffer *buffer, const char *text);

/* A user's text on one line, with nothing in it that a terminal or a CI log would obey. */
void dmd_buffer_printable(dmd_buffer *buffer, const char *text);
void dmd_buffer_printable_character(dmd_buffer *buffer, uint32_t code);

/* Hands the contents over to `arena` and leaves the buffer empty. NULL if memory ran out at any
 * time, which the arena then remembers. */
void *dmd_buffer_give(dmd_buffer *buffer, dmd_arena *arena);

/* The contents as a string; never NULL. */
const char *dmd_buffer_text(const dmd_buffer *buffer);

#endif
