/* A pair is hidden by putting a noncharacter, which no text has, in place of its backslashes. */
#include "script/syntax.h"

#include "base/buffer.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

#define HIDDEN_BACKSLASH "\xEF\xB7\x90" /* U+FDD0 */
#define HEX_DIGITS 4
#define HIGH_SURROGATES 0xD800U
#define LOW_SURROGATES 0xDC00U
#define SURROGATE_BITS 10

/* The ten bits of an escape at `*at` that is one of the surrogates from `first` on; else -1. */
static int32_t scan_half(const char **at, const char *backslash, uint32_t first) {
    size_t length = strlen(backslash);
    char digits[HEX_DIGITS + 1] = {0};
    if (strncmp(*at, backslash, length) != 0 || (*at)[length] != 'u') {
        return -1;
    }
    strncpy(digits, *at + length + 1, HEX_DIGITS);
    uint32_t bits = (uint32_t)strtoul(digits, NULL, 16) - first;
    if (bits >> SURROGATE_BITS != 0) {
        return -1;
    }
    *at += length + 1 + HEX_DIGITS;
    return (int32_t)bits;
}

/* Each pair gets `to` in place of its two `from`s, or with no `to` becomes its character. */
static const char *replace_pairs(dmd_arena *arena, const char *text, const char *from,
                                 const char *to) {
    dmd_buffer out = {0};
    const char *copied = text;
    for (const char *pair = strstr(text, from); pair; pair = strstr(text, from)) {
        const char *end = pair;
        int32_t high = scan_half(&end, from, HIGH_SURROGATES);
        const char *middle = end;
        int32_t low = high < 0 ? -1 : scan_half(&end, from, LOW_SURROGATES);
        if (low < 0) {
            /* The second of two backslashes starts nothing. */
            text = pair + (pair[1] == '\\' ? 2 : 1);
            continue;
        }
        dmd_buffer_append(&out, copied, (size_t)(pair - copied));
        if (to) {
            dmd_buffer_printf(&out, "%su%.4s%su%.4s", to, middle - HEX_DIGITS, to,
                              end - HEX_DIGITS);
        } else {
            char bytes[DMD_UTF8_MAX_BYTES];
            uint32_t code = 0x10000U + ((uint32_t)high << SURROGATE_BITS | (uint32_t)low);
            dmd_buffer_append(&out, bytes, dmd_utf8_encode(code, bytes));
        }
        copied = text = end;
    }
    dmd_buffer_append(&out, copied, strlen(copied));
    return dmd_buffer_give(&out, arena);
}

const char *dmd_surrogates_hide(dmd_arena *arena, const char *yaml) {
    return strstr(yaml, "\\u") ? replace_pairs(arena, yaml, "\\", HIDDEN_BACKSLASH) : yaml;
}

const char *dmd_surrogates_restore(dmd_arena *arena, const char *scalar, bool escapes) {
    return strstr(scalar, HIDDEN_BACKSLASH)
               ? replace_pairs(arena, scalar, HIDDEN_BACKSLASH, escapes ? NULL : "\\")
               : dmd_arena_text(arena, scalar, strlen(scalar));
}
