/* Finds what a pack's fields can show of a value, from its LIVE section. */
#include "live/value.h"

#include "live/section.h"

#include <libdeflate.h>

/* The place in the table of values, or -1. */
static int32_t place_of(const dmd_live_reader *live, uint32_t name_crc) {
    dmd_bytes table = dmd_live_table_block(live, DMD_TABLE_VALUES);
    dmd_name_entry entry;
    for (size_t i = 0; dmd_block_entry(table, i, &entry, sizeof entry); i++) {
        if (entry.name_crc == name_crc) {
            return (int32_t)i;
        }
    }
    return -1;
}

/* The slots of a field's placeholder run to either end of all numbers, and are no branches. The
 * list of fields ends where its CRCs stop being right. */
static bool shows_placeholder(const dmd_live_reader *live, int32_t place, int32_t number) {
    size_t slots_left = live->section.size;
    for (uint64_t at = live->header.tables[DMD_TABLE_FIELDS];
         at + DMD_FIELD_ENTRY_BYTES <= live->section.size &&
         libdeflate_crc32(0, live->section.bytes + at, sizeof(uint32_t)) ==
             dmd_live_number(live, at + sizeof(uint32_t));
         at += DMD_FIELD_ENTRY_BYTES) {
        dmd_bytes slots = dmd_live_block(live, dmd_live_number(live, at));
        dmd_slot slot;
        for (size_t i = 0; slots_left > 0 && dmd_block_entry(slots, i, &slot, sizeof slot);
             i++, slots_left--) {
            if (slot.source == DMD_SOURCE_VALUE && slot.argument == (uint32_t)place &&
                !(slot.flags & DMD_SLOT_BRANCH) &&
                (slot.low == DMD_UNKNOWN || slot.high == INT32_MAX) && slot.low <= number &&
                number <= slot.high) {
                return true;
            }
        }
    }
    return false;
}

static bool check_value(dmd_context *context, const char *path, const dmd_live_reader *live,
                        const dmd_named_value *value) {
    dmd_diag *diag = context->diag;
    const char *names[DMD_MAX_NAME_FORMS];
    size_t name_count = dmd_name_forms(context->arena, value->name, names);
    int32_t max_decimals = -1;
    for (int32_t decimals = 0; decimals <= DMD_MAX_DECIMALS; decimals++) {
        for (size_t i = 0; i < name_count; i++) {
            dmd_name_entry entry = dmd_value_entry(
                &(dmd_named_value){names[i], value->value, value->decimals}, decimals);
            int32_t place = place_of(live, entry.name_crc);
            max_decimals = place < 0 ? max_decimals : decimals;
            if (place >= 0 && decimals >= value->decimals &&
                shows_placeholder(live, place, entry.number)) {
                dmd_warning(
                    diag, (dmd_place){0},
                    "the number for '%s' has more digits than its field, which will show dashes",
                    value->name);
                dmd_hint(diag, "raise its 'digits', which counts the decimals and any minus sign");
            }
        }
    }
    if (max_decimals < 0) {
        return dmd_value_not_found(diag, path, value);
    }
    if (max_decimals < value->decimals) {
        dmd_file_error(diag, path, "the value '%s' has 'decimals: %d', but the number has %d",
                       value->name, max_decimals, value->decimals);
        dmd_hint(diag, "round the number, or raise the field's 'decimals'");
    }
    return max_decimals >= value->decimals;
}

bool dmd_values_check(dmd_context *context, const dmd_pack_file *pack,
                      const dmd_named_value *values, size_t count) {
    dmd_live_reader live;
    if (count > 0 && !dmd_live_open(context, pack, &live)) {
        return false;
    }
    bool good = true;
    for (size_t i = 0; i < count; i++) {
        good = check_value(context, pack->path, &live, &values[i]) && good;
    }
    return good;
}
