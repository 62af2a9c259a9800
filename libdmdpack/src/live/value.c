/* Decimal numbers are kept as whole ones, so none is ever rounded. */
#include "live/value.h"

#include "live/section.h"

#include <libdeflate.h>
#include <string.h>

#define DECIMAL 10

bool dmd_value_parse(dmd_arena *arena, const char *text, dmd_named_value *out) {
    const char *equals = strrchr(text, '=');
    if (!equals || equals == text) {
        return false;
    }
    const char *at = equals + 1 + (equals[1] == '-' || equals[1] == '+');
    const char *point = strpbrk(at, ".,");
    const char *end = at + strlen(at);
    bool has_digit = strpbrk(at, "0123456789") != NULL;
    while (point && end[-1] == '0') {
        end--;
    }
    int64_t number = 0;
    for (; at < end && number <= INT32_MAX; at++) {
        if (at != point && (*at < '0' || *at > '9')) {
            return false;
        }
        number = at == point ? number : number * DECIMAL + (*at - '0');
    }
    if (!has_digit || number > INT32_MAX) {
        return false;
    }
    *out = (dmd_named_value){dmd_arena_text(arena, text, (size_t)(equals - text)),
                             (int32_t)(equals[1] == '-' ? -number : number),
                             point ? (int32_t)(end - point - 1) : 0};
    return out->name != NULL;
}

dmd_name_entry dmd_value_entry(const dmd_named_value *value, int32_t decimals) {
    uint32_t crc = libdeflate_crc32(dmd_name_crc(value->name), ".", decimals > 0);
    int64_t number = value->value;
    for (int32_t place = 0; place < decimals; place++) {
        crc = libdeflate_crc32(crc, "0", 1);
        number *= place < value->decimals ? 1 : DECIMAL;
    }
    /* A number too large for any field stays too large, and shows as dashes. */
    number = number > INT32_MAX ? INT32_MAX : number < -INT32_MAX ? -INT32_MAX : number;
    return (dmd_name_entry){crc, (int32_t)number};
}

dmd_value_entries dmd_value_entries_of(dmd_arena *arena, const dmd_named_value *value) {
    dmd_value_entries entries = {0};
    const char *names[DMD_MAX_NAME_FORMS];
    size_t name_count = dmd_name_forms(arena, value->name, names);
    for (size_t i = 0; i < name_count; i++) {
        const dmd_named_value form = {names[i], value->value, value->decimals};
        for (int32_t decimals = value->decimals; decimals <= DMD_MAX_DECIMALS; decimals++) {
            entries.items[entries.count++] = dmd_value_entry(&form, decimals);
        }
    }
    return entries;
}

bool dmd_value_not_found(dmd_diag *diag, const char *path, const dmd_named_value *value) {
    dmd_file_error(diag, path, "the sign has no value '%s'", value->name);
    dmd_hint(diag, "use the name that a 'value' key of its script gives");
    return false;
}
