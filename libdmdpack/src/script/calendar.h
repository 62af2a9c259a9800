/* Times of day, days of the week, dates and moments, as people type them. */
#ifndef DMD_SCRIPT_CALENDAR_H
#define DMD_SCRIPT_CALENDAR_H

#include "script/sign.h"
#include "script/values.h"

/* In one `time` or `dates`. */
#define DMD_MAX_RANGES 16

typedef struct {
    dmd_time_range ranges[DMD_MAX_RANGES];
    size_t count;
} dmd_time_ranges;

typedef struct {
    dmd_date_range ranges[DMD_MAX_RANGES];
    size_t count;
} dmd_date_ranges;

extern const dmd_type dmd_time_of_day_type; /* dmd_time_of_day */
extern const dmd_type dmd_time_ranges_type; /* dmd_time_ranges */
extern const dmd_type dmd_date_ranges_type; /* dmd_date_ranges */
extern const dmd_type dmd_days_type;        /* dmd_days */
extern const dmd_type dmd_moment_type;      /* dmd_moment, but for its place */

#endif
