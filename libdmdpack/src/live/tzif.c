/* A file lists transitions up to some year, and ends with a POSIX TZ rule for the time after. */
#include "live/time_zone.h"

#include "core/calendar.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_BYTES = 44,
    AT_VERSION = 4,
    AT_COUNTS = 20,
    TYPE_BYTES = 6,
    MAX_RULE_HOURS = 167,
    MAX_OFFSET_S = 25 * DMD_HOUR_S, /* POSIX's limit; no place has gone past 16 hours */
    DEFAULT_CHANGE_S = 2 * DMD_HOUR_S,
    LAST_WEEK = 5,
    YEAR_DAYS = 365,
    MARCH_FIRST = 60, /* in a year without 29 February, from 1 */
    LAST_YEAR = 2100,
};

enum {
    UT_FLAGS,
    STANDARD_FLAGS,
    LEAP_SECONDS,
    TRANSITIONS,
    TYPES,
    NAME_BYTES,
    COUNTS,
};

static const char damaged[] = "its file is damaged";

/* When in a year the clocks change. */
typedef struct {
    char form; /* 'M': month, week and weekday. 'J': a day from 1, never 29 February. 0: from 0 */
    int32_t month, week, day;
    int32_t time_s; /* by the clock in use until then */
} change;

typedef struct {
    int32_t standard_s, summer_s; /* east of UTC */
    bool has_summer;
    change start, end;
} rule;

static int64_t big_endian(const uint8_t *bytes, size_t size) {
    uint64_t value = bytes[0] > INT8_MAX ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return (int64_t)value;
}

/* Entries come in order of time; a later one for the same moment replaces the earlier. */
static void add_entry(dmd_arena *arena, dmd_time_zone *out, int64_t from_s, int64_t offset_s) {
    if (from_s > (int64_t)(DMD_LAST_CHIP_TIME_S + DMD_DAY_S)) {
        return;
    }
    const dmd_time_zone_entry entry = {from_s > 0 ? (uint32_t)from_s : 0,
                                       (int16_t)lround((double)offset_s / DMD_MINUTE_S), 0};
    while (out->count > 0 && out->items[out->count - 1].from_utc >= entry.from_utc) {
        out->count--;
    }
    if (out->count == 0 || out->items[out->count - 1].offset_min != entry.offset_min) {
        DMD_ARRAY_ADD_IN(out, arena, entry);
    }
}

static bool skip(const char **text, char letter) {
    bool found = **text == letter;
    *text += found;
    return found;
}

static bool scan_number(const char **text, int32_t least, int32_t most, int32_t *out) {
    const char *start = *text;
    for (*out = 0; isdigit((unsigned char)**text) && *out <= most; ++*text) {
        *out = *out * 10 + (**text - '0');
    }
    return *text > start && *out >= least && *out <= most;
}

static bool scan_time(const char **text, int32_t *seconds) {
    int32_t sign = skip(text, '-') ? -1 : 1;
    int32_t hours = 0;
    int32_t minutes = 0;
    int32_t rest = 0;
    skip(text, '+');
    bool good = scan_number(text, 0, MAX_RULE_HOURS, &hours) &&
                (!skip(text, ':') || scan_number(text, 0, DMD_MINUTE_S - 1, &minutes)) &&
                (!skip(text, ':') || scan_number(text, 0, DMD_MINUTE_S - 1, &rest));
    *seconds = sign * (hours * DMD_HOUR_S + minutes * DMD_MINUTE_S + rest);
    return good;
}

/* POSIX counts west of UTC. */
static bool scan_offset(const char **text, int32_t *east_s) {
    bool good = scan_time(text, east_s);
    *east_s = -*east_s;
    return good && abs(*east_s) <= MAX_OFFSET_S;
}

static bool scan_name(const char **text) {
    const char *start = *text;
    if (skip(text, '<')) {
        *text += strcspn(*text, ">");
        return skip(text, '>');
    }
    while (isalpha((unsigned char)**text)) {
        ++*text;
    }
    return *text > start;
}

static bool scan_change(const char **text, change *out) {
    bool good = skip(text, ',');
    *out = (change){.time_s = DEFAULT_CHANGE_S};
    if (skip(text, 'M')) {
        out->form = 'M';
        good = good && scan_number(text, 1, DMD_YEAR_MONTHS, &out->month) && skip(text, '.') &&
               scan_number(text, 1, LAST_WEEK, &out->week) && skip(text, '.') &&
               scan_number(text, 0, DMD_WEEKDAYS - 1, &out->day);
    } else {
        out->form = skip(text, 'J') ? 'J' : '\0';
        good = good && scan_number(text, out->form == 'J', YEAR_DAYS, &out->day);
    }
    return good && (!skip(text, '/') || scan_time(text, &out->time_s));
}

static bool scan_rule(const char *text, rule *out) {
    *out = (rule){0};
    if (!scan_name(&text) || !scan_offset(&text, &out->standard_s)) {
        return false;
    }
    out->has_summer = *text != '\n';
    out->summer_s = out->standard_s + DMD_HOUR_S;
    return !out->has_summer ||
           (scan_name(&text) && (*text == ',' || scan_offset(&text, &out->summer_s)) &&
            scan_change(&text, &out->start) && scan_change(&text, &out->end) && *text == '\n');
}

static int64_t local_time_of(const change *when, uint8_t years) {
    dmd_civil first = {
        .years = years, .month = when->form == 'M' ? (uint8_t)when->month : 1, .day = 1};
    uint32_t first_s = dmd_civil_to_seconds(&first);
    int32_t days = when->day;
    if (when->form == 'J') {
        bool leap = dmd_month_days(years, 2) == MARCH_FIRST - 31;
        days += leap && days >= MARCH_FIRST ? 0 : -1;
    } else if (when->form == 'M') {
        /* The rule counts weekdays from Sunday, and the calendar from Monday. */
        dmd_civil_from_seconds(&first, first_s);
        days = (when->day + DMD_WEEKDAYS - 1 - first.weekday) % DMD_WEEKDAYS +
               (when->week - 1) * DMD_WEEKDAYS;
        days -= days >= dmd_month_days(years, first.month) ? DMD_WEEKDAYS : 0;
    }
    return (int64_t)first_s + (int64_t)days * DMD_DAY_S + when->time_s;
}

static void follow_rule(const rule *footer, int64_t after_s, dmd_arena *arena, dmd_time_zone *out) {
    /* With no transitions, the rule holds for all time. */
    if (after_s == INT64_MIN) {
        add_entry(arena, out, 0, footer->standard_s);
    }
    for (int years = 0; footer->has_summer && years <= LAST_YEAR - DMD_EPOCH_YEAR; years++) {
        const int64_t times[] = {local_time_of(&footer->start, (uint8_t)years) - footer->standard_s,
                                 local_time_of(&footer->end, (uint8_t)years) - footer->summer_s};
        const int32_t offsets[] = {footer->summer_s, footer->standard_s};
        bool southern = times[1] < times[0];
        if (years == 0 && after_s == INT64_MIN) {
            add_entry(arena, out, 0, offsets[!southern]);
        }
        for (int i = 0; i < 2; i++) {
            if (times[i ^ southern] > after_s) {
                add_entry(arena, out, times[i ^ southern], offsets[i ^ southern]);
            }
        }
    }
}

/* Returns the size of the header and its data, or 0 if the file does not hold them. */
static size_t read_header(dmd_bytes file, size_t time_bytes, size_t counts[COUNTS]) {
    if (file.size < HEADER_BYTES || memcmp(file.bytes, "TZif", AT_VERSION) != 0) {
        return 0;
    }
    const size_t sizes[COUNTS] = {1, 1, time_bytes + 4, time_bytes + 1, TYPE_BYTES, 1};
    uint64_t total = HEADER_BYTES;
    for (size_t i = 0; i < COUNTS; i++) {
        counts[i] = (uint32_t)big_endian(file.bytes + AT_COUNTS + 4 * i, 4);
        total += (uint64_t)counts[i] * sizes[i];
    }
    return total <= file.size && counts[TYPES] > 0 ? (size_t)total : 0;
}

const char *dmd_tzif_read(dmd_arena *arena, dmd_bytes file, dmd_time_zone *out) {
    size_t counts[COUNTS];
    size_t time_bytes = sizeof(uint32_t);
    size_t size = read_header(file, time_bytes, counts);
    if (size > 0 && file.bytes[AT_VERSION] != 0) {
        file = (dmd_bytes){file.bytes + size, file.size - size};
        time_bytes = sizeof(uint64_t);
        size = read_header(file, time_bytes, counts);
    }
    if (size == 0) {
        return "its file is not a whole TZif file";
    }
    if (counts[LEAP_SECONDS] > 0) {
        return "it counts leap seconds, which a sign's clock does not";
    }
    const uint8_t *times = file.bytes + HEADER_BYTES;
    const uint8_t *kinds = times + counts[TRANSITIONS] * time_bytes;
    const uint8_t *types = kinds + counts[TRANSITIONS];
    for (size_t i = 0; i < counts[TYPES]; i++) {
        if (llabs(big_endian(types + i * TYPE_BYTES, 4)) > MAX_OFFSET_S) {
            return damaged;
        }
    }
    int64_t last_s = INT64_MIN;
    add_entry(arena, out, 0, big_endian(types, 4));
    for (size_t i = 0; i < counts[TRANSITIONS]; i++) {
        if (kinds[i] >= counts[TYPES]) {
            return damaged;
        }
        last_s = big_endian(times + i * time_bytes, time_bytes);
        add_entry(arena, out, last_s, big_endian(types + (size_t)kinds[i] * TYPE_BYTES, 4));
    }
    /* A zero follows the file, so the footer is a string. */
    const char *footer = (const char *)file.bytes + size;
    if (time_bytes == sizeof(uint32_t) || strncmp(footer, "\n\n", 2) == 0) {
        return NULL;
    }
    rule later;
    if (footer[0] != '\n' || !scan_rule(footer + 1, &later)) {
        return damaged;
    }
    follow_rule(&later, last_s, arena, out);
    return NULL;
}
