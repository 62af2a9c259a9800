/* The sign's values as its fields name them: which there are, which are kept and which are timers.
 * This gathers them, and makes the KEEP and TIME sections. */
#ifndef DMD_LIVE_DEFINITIONS_H
#define DMD_LIVE_DEFINITIONS_H

#include "base/file.h"
#include "live/reading.h"
#include "live/value.h"
#include "pack/definitions.h"

/* What a bar takes from another field of its name. */
typedef struct dmd_value_facts {
    int32_t decimals;
    int32_t low, high; /* equal if the value has no ends */
} dmd_value_facts;

extern const dmd_type dmd_value_name_type; /* const char *, not empty */

/* Gives the place of a value among the sign's, to which it is added unless another field has named
 * it. `value` has its initial number. These three report at `where`, and then return false. */
bool dmd_value_add(const dmd_field_request *request, const dmd_named_value *value, dmd_place where,
                   uint32_t *place);

bool dmd_value_keep(const dmd_field_request *request, const dmd_named_value *value, dmd_place where,
                    uint32_t place);

/* Of the timer with that name; the count of timers if there is none. */
size_t dmd_timer_place(const dmd_sign_definitions *definitions, const char *name);

/* It fills in the timer's `variable`. */
bool dmd_timer_add(const dmd_field_request *request, const char *name, dmd_place where,
                   dmd_timer_entry *timer);

/* Once all fields are read: reports those that give a timer's name what a timer cannot have. */
void dmd_timers_check(const dmd_field_request *request);

/* Whether a value, bar or timer has this name, with `min_decimals` or more. */
bool dmd_values_have(const dmd_name_table *values, const char *name, int32_t min_decimals);

/* Each appends nothing for a sign that has none. */
void dmd_kept_section(const dmd_sign_definitions *definitions, dmd_buffer *out);
void dmd_timers_section(const dmd_sign_definitions *definitions, dmd_buffer *out);

/* Adds the name of each value that is not a timer, once. */
void dmd_values_list(const dmd_sign_definitions *definitions, dmd_arena *arena, dmd_names *out);

#endif
