/* A value is a number that is set by its name while a sign runs. A pack lists only the CRC of each
 * name, so the compiler and whoever sets a value must make the same entry of it. */
#ifndef DMD_LIVE_VALUE_H
#define DMD_LIVE_VALUE_H

#include "base/normal_form.h"
#include "core/decimal.h"
#include "pack/reader.h"

typedef struct {
    const char *name;
    int32_t value;    /* without its point */
    int32_t decimals; /* how many of its digits were after that */
} dmd_named_value;

/* Reads such as "price=4.5". The name lives in `arena`. */
bool dmd_value_parse(dmd_arena *arena, const char *text, dmd_named_value *out);

/* As dmd_decimal_entry. */
dmd_name_entry dmd_value_entry(const dmd_named_value *value, int32_t decimals);

typedef struct {
    dmd_name_entry items[DMD_MAX_NAME_FORMS * (DMD_MAX_DECIMALS + 1)];
    size_t count;
} dmd_value_entries;

/* A sender cannot see the fields, so it tries all of these: an entry for each number of decimals
 * that can hold the value, in each normal form of its name. */
dmd_value_entries dmd_value_entries_of(dmd_arena *arena, const dmd_named_value *value);

/* Reports that a sign, which is at `path`, has no value by that name. Returns false. */
bool dmd_value_not_found(dmd_diag *diag, const char *path, const dmd_named_value *value);

/* Holds values against a pack's fields. It is an error if none has the name or enough decimals, and
 * a warning if one has too few digits. */
bool dmd_values_check(dmd_context *context, const dmd_pack_file *pack,
                      const dmd_named_value *values, size_t count);

#endif
