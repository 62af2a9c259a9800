/* Named values, as people type them and as a pack lists them. */
#ifndef DMD_LIVE_VALUE_H
#define DMD_LIVE_VALUE_H

#include "base/diag.h"
#include "core/live.h"

#define DMD_MAX_DECIMALS 8

typedef struct {
    const char *name;
    int32_t value;    /* without its point */
    int32_t decimals; /* how many of its digits were after that */
} dmd_named_value;

/* Reads such as "price=4.5". The name lives in `arena`. */
bool dmd_value_parse(dmd_arena *arena, const char *text, dmd_named_value *out);

/* The entry for a field with this many decimals: `price` with two is listed as "price.00", and
 * holds hundredths. So a sender, which cannot see the fields, tries each number of decimals. False
 * if the value cannot be put that way. */
bool dmd_value_entry(const dmd_named_value *value, int32_t decimals, dmd_name_entry *out);

/* The error of the file at `path` when none of those tries was taken. Returns false. */
bool dmd_value_not_found(dmd_diag *diag, const char *path, const dmd_named_value *value);

#endif
