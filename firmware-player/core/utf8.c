/* Reads UTF-8, for the player and the compiler alike. */
#include "utf8.h"

size_t dmd_utf8_decode(const uint8_t *bytes, size_t available, uint32_t *code) {
    static const uint32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > available) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = *code >> 11 == 0xD800 >> 11;
    return *code < smallest_of_length[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}
