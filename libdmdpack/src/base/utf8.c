/* UTF-8 as RFC 3629 has it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#include "base/utf8.h"

static const uint32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};

uint32_t dmd_utf8_next(const char **text, const char *end) {
    uint32_t code = 0;
    size_t length = dmd_utf8_decode((const uint8_t *)*text, (size_t)(end - *text), &code);
    *text += length > 0 ? length : 1;
    return length > 0 ? code : DMD_REPLACEMENT_CHARACTER;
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
