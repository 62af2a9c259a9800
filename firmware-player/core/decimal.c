/* Reads and scales the numbers of values, for the player and the compiler alike. */
#include "decimal.h"

#include "crc32.h"

enum {
    TEN = 10
};

bool dmd_decimal_read(const char *text, size_t bytes, dmd_decimal *out) {
    const char *end = text + bytes;
    bool negative = bytes > 0 && *text == '-';
    text += negative || (bytes > 0 && *text == '+');
    const char *point = text;
    while (point < end && *point != '.' && *point != ',') {
        point++;
    }
    bool has_point = point < end;
    if (end - text == has_point) {
        return false;
    }
    while (has_point && end[-1] == '0') {
        end--;
    }
    int32_t digits = 0;
    for (; text < end; text++) {
        if (text == point) {
            continue;
        }
        int32_t digit = *text - '0';
        if (digit < 0 || digit >= TEN || digits > (INT32_MAX - digit) / TEN) {
            return false;
        }
        digits = digits * TEN + digit;
    }
    *out = (dmd_decimal){negative ? -digits : digits, has_point ? (int32_t)(end - point - 1) : 0};
    return true;
}

/* A number too large for any field stays too large, and shows as dashes. */
static int32_t times_ten(int32_t number) {
    if (number > INT32_MAX / TEN || number < -INT32_MAX / TEN) {
        return number > 0 ? INT32_MAX : -INT32_MAX;
    }
    return number * TEN;
}

dmd_name_entry dmd_decimal_entry(uint32_t name_crc, dmd_decimal number, int32_t decimals) {
    dmd_name_entry entry = {dmd_crc32(name_crc, (const uint8_t *)".", decimals > 0), number.digits};
    for (int32_t place = 0; place < decimals; place++) {
        entry.name_crc = dmd_crc32(entry.name_crc, (const uint8_t *)"0", 1);
        entry.number = place < number.decimals ? entry.number : times_ten(entry.number);
    }
    return entry;
}
