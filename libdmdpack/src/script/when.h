/* When a program plays or a page shows: days, times of day, dates and inputs. */
#ifndef DMD_SCRIPT_WHEN_H
#define DMD_SCRIPT_WHEN_H

#include "base/diag.h"

#define DMD_EVERY_DAY 0x7FU
#define DMD_SECONDS_PER_DAY 86400
#define DMD_MAX_CONDITIONS 64
#define DMD_NO_INPUT (-1)

typedef enum {
    DMD_AFTER_MIDNIGHT,
    DMD_AFTER_SUNRISE,
    DMD_AFTER_SUNSET,
} dmd_time_base;

typedef struct {
    int32_t seconds; /* whole minutes: under a day after midnight, or either side of the sun */
    dmd_time_base base;
} dmd_time_of_day;

/* The end is excluded. A range belongs to the day that it starts. */
typedef struct {
    dmd_time_of_day from, to;
    bool next_day; /* `to` is the next day's */
} dmd_time_range;

/* The days of the week on odd dates and on even ones; bit 0 is Monday. */
typedef struct {
    uint8_t odd, even;
} dmd_days;

typedef struct {
    int32_t year; /* 0: every year */
    int32_t month, day;
} dmd_date;

/* Both ends count, and both have a year or neither has. Without years it may run over New Year. */
typedef struct {
    dmd_date first, last;
} dmd_date_range;

/* It holds when all its parts do. A part that the script leaves out has a value that always holds:
 * every day, the whole day, 01-01 to 12-31. */
typedef struct {
    dmd_days days;
    dmd_time_range time;
    dmd_date_range dates;
    bool timed;    /* days, time or dates were given, so it needs a clock that is set */
    int32_t input; /* a trigger pin's number, or DMD_NO_INPUT */
    dmd_place place, input_place;
} dmd_condition;

typedef struct {
    bool manual;
    const dmd_condition *conditions; /* any one is enough; with none, it always holds */
    size_t condition_count;
    dmd_place place;
} dmd_when;

/* In degrees north and east. */
typedef struct {
    double latitude, longitude;
} dmd_location;

/* Works out which day `to` belongs to. */
dmd_time_range dmd_time_range_between(dmd_time_of_day from, dmd_time_of_day to);

static inline bool dmd_time_range_follows_sun(dmd_time_range range) {
    return range.from.base != DMD_AFTER_MIDNIGHT || range.to.base != DMD_AFTER_MIDNIGHT;
}

#endif
