/* UTF-8, one character at a time. */
#ifndef DMD_BASE_UTF8_H
#define DMD_BASE_UTF8_H

#include "core/utf8.h"

#define DMD_UTF8_MAX_BYTES 4
#define DMD_REPLACEMENT_CHARACTER 0xFFFDU

/* Reads the character at `*text`, which is before `end`, and moves past it. A byte that starts no
 * valid character is passed alone and gives U+FFFD. */
uint32_t dmd_utf8_next(const char **text, const char *end);

/* Writes `code` and returns how many bytes it took. */
size_t dmd_utf8_encode(uint32_t code, char out[DMD_UTF8_MAX_BYTES]);

/* The characters that end a line, or reorder the rest of it, in Unicode's own way. */
static inline bool dmd_disturbs_line(uint32_t code) {
    return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
           code == 0x200E || code == 0x200F || code == 0x061C;
}

#endif
