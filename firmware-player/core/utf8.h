/* UTF-8 as RFC 3629 has it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef DMD_CORE_UTF8_H
#define DMD_CORE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads the character at the start of `available` bytes, which are at least one. Returns its
 * length, or 0 if they start with no valid character. */
size_t dmd_utf8_decode(const uint8_t *bytes, size_t available, uint32_t *code);

/* C0, DEL and C1: the characters that a terminal obeys instead of showing. */
static inline bool dmd_is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

#endif
