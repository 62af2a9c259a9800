/* UTF-8 as RFC 3629 has it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#include "base/utf8.h"

static const uint32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};

uint32_t dmd_utf8_next(const char **text, const char *end) {
    const uint8_t *bytes = (const uint8_t *)*text;
    size_t available = (size_t)(end - *text);
    *text += 1;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > available) {
        return DMD_REPLACEMENT_CHARACTER;
    }
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return DMD_REPLACEMENT_CHARACTER;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < smallest_of_length[length] || code > 0x10FFFF || (code >> 11) == (0xD800 >> 11)) {
        return DMD_REPLACEMENT_CHARACTER;
    }
    *text += length - 1;
    return code;
}

size_t dmd_utf8_encode(uint32_t code, char out[DMD_UTF8_MAX_BYTES]) {
    static const uint8_t lead_of_length[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1;
    while (length < DMD_UTF8_MAX_BYTES && code >= smallest_of_length[length + 1]) {
        length++;
    }
    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    out[0] = (char)(lead_of_length[length] | code);
    return length;
}
