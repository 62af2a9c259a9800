/* Decimal numbers are kept as whole ones, so none is ever rounded. */
#include "live/value.h"

#include "live/section.h"

#include <string.h>

bool dmd_value_parse(dmd_arena *arena, const char *text, dmd_named_value *out) {
    const char *equals = strrchr(text, '=');
    dmd_decimal number;
    if (!equals || equals == text || !dmd_decimal_read(equals + 1, strlen(equals + 1), &number)) {
        return false;
    }
    *out = (dmd_named_value){dmd_arena_text(arena, text, (size_t)(equals - text)), number.digits,
                             number.decimals};
    return out->name != NULL;
}

dmd_name_entry dmd_value_entry(const dmd_named_value *value, int32_t decimals) {
    return dmd_decimal_entry(dmd_name_crc(value->name),
                             (dmd_decimal){value->value, value->decimals}, decimals);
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
