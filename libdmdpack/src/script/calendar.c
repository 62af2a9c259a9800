/* Parses times, days and dates. Forms that readers take in different ways, such as 01/02 and 9-5,
 * are refused. */
#include "script/calendar.h"

#include <ctype.h>
#include <string.h>

#define SECONDS_PER_MINUTE 60
#define SECONDS_PER_HOUR 3600
#define FIRST_YEAR 1900
/* The clock chip's last. */
#define LAST_YEAR 2099
#define EPOCH_YEAR 1970
#define WORKING_DAYS 0x1F
#define MAX_PART_BYTES 64

#define TIME_PATTERN "[0-9]{1,2}((:|\\.|h)[0-9]{2}(:00)?\\s*((a|p)m)?|\\s*(a|p)m)"
#define TO_PATTERN "\\s*(-|–|—|\\.\\.|to)\\s*"
#define DATE_PATTERN "([0-9]{4}-)?[0-9]{1,2}-[0-9]{1,2}"
#define DAY_PATTERN "(mo|tu|we|th|fr|sa|su)[a-z]*"
#define PARTS_PATTERN(part) "\\s*" part "\\s*(,\\s*" part "\\s*)*"

static bool skip_range_mark(const char **text) {
    dmd_skip_spaces(text);
    bool found = **text != '_' && (dmd_skip_word(text, "-") || dmd_skip_word(text, "–") ||
                                   dmd_skip_word(text, "—") || dmd_skip_word(text, "..") ||
                                   dmd_skip_word(text, "to"));
    dmd_skip_spaces(text);
    return found;
}

/* Two digits below 60 after one of `marks`; -1 if they are not there. */
static int32_t scan_sixtieths(const char **text, const char *marks) {
    const char *at = *text + 1;
    int32_t value = 0;
    if (**text == '\0' || !strchr(marks, **text) || dmd_scan_digits(&at, 2, &value) != 2 ||
        value >= 60) {
        return -1;
    }
    *text = at;
    return value;
}

/* Up to 24:00. */
static bool scan_time(const char **text, int32_t *seconds) {
    int32_t hour = 0;
    if (dmd_scan_digits(text, 2, &hour) == 0) {
        return false;
    }
    int32_t minute = scan_sixtieths(text, ":.hH");
    int32_t second = minute < 0 ? -1 : scan_sixtieths(text, ":");
    dmd_skip_spaces(text);
    bool afternoon = dmd_skip_word(text, "pm");
    if (afternoon || dmd_skip_word(text, "am")) {
        if (hour < 1 || hour > 12) {
            return false;
        }
        hour = hour % 12 + (afternoon ? 12 : 0);
    } else if (minute < 0) {
        return false;
    }
    *seconds = hour * SECONDS_PER_HOUR + (minute < 0 ? 0 : minute) * SECONDS_PER_MINUTE +
               (second < 0 ? 0 : second);
    return *seconds <= DMD_SECONDS_PER_DAY;
}

static bool scan_minute(const char **text, int32_t *seconds) {
    return scan_time(text, seconds) && *seconds % SECONDS_PER_MINUTE == 0;
}

static bool parse_time_of_day(const dmd_type *type, const char *text, void *out) {
    (void)type;
    int32_t seconds = 0;
    bool good = scan_minute(&text, &seconds) && *text == '\0';
    *(int32_t *)out = seconds % DMD_SECONDS_PER_DAY;
    return good;
}

const dmd_type dmd_time_of_day_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a time of day in hours and minutes, such as 07:30 or 7:30pm",
    .pattern = TIME_PATTERN,
    .numeric = true,
    .parse = parse_time_of_day,
};

static bool add_time_range(const char *text, void *out) {
    dmd_time_ranges *set = out;
    dmd_time_range range;
    if (set->count == DMD_MAX_RANGES || !scan_minute(&text, &range.start_s) ||
        !skip_range_mark(&text) || !scan_minute(&text, &range.end_s) || *text != '\0') {
        return false;
    }
    range.start_s %= DMD_SECONDS_PER_DAY;
    if (range.end_s == range.start_s && range.start_s > 0) {
        return false;
    }
    range.end_s += range.end_s <= range.start_s ? DMD_SECONDS_PER_DAY : 0;
    set->ranges[set->count++] = range;
    return true;
}

static bool is_leap(int32_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/* Year 0, which stands for every year, counts as a leap year. */
static int32_t days_in_month(int32_t year, int32_t month) {
    static const uint8_t days[DMD_MONTHS] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && is_leap(year));
}

static bool scan_date_part(const char **text, int32_t *out) {
    if (**text != '-') {
        return false;
    }
    (*text)++;
    return dmd_scan_digits(text, 2, out) > 0;
}

static bool scan_date(const char **text, dmd_date *date) {
    *date = (dmd_date){0};
    if (dmd_scan_digits(text, 4, &date->month) == 4) {
        date->year = date->month;
        if (date->year < FIRST_YEAR || date->year > LAST_YEAR ||
            !scan_date_part(text, &date->month)) {
            return false;
        }
    }
    return scan_date_part(text, &date->day) && date->month >= 1 && date->month <= DMD_MONTHS &&
           date->day >= 1 && date->day <= days_in_month(date->year, date->month);
}

static int64_t days_since_epoch(dmd_date date) {
    int64_t days = date.day - 1;
    for (int32_t month = 1; month < date.month; month++) {
        days += days_in_month(date.year, month);
    }
    for (int32_t year = FIRST_YEAR; year <= LAST_YEAR; year++) {
        days += ((year < date.year) - (year < EPOCH_YEAR)) * (365 + is_leap(year));
    }
    return days;
}

static bool add_date_range(const char *text, void *out) {
    dmd_date_ranges *set = out;
    dmd_date_range range;
    if (set->count == DMD_MAX_RANGES || !scan_date(&text, &range.first)) {
        return false;
    }
    range.last = range.first;
    /* A hyphen with no spaces round it would make 12-01-12-24, or misread 01-02-03. */
    if (*text == '-' || (skip_range_mark(&text) && !scan_date(&text, &range.last)) ||
        *text != '\0' || (range.first.year == 0) != (range.last.year == 0) ||
        (range.first.year != 0 && days_since_epoch(range.last) < days_since_epoch(range.first))) {
        return false;
    }
    set->ranges[set->count++] = range;
    return true;
}

/* Any start of a day's name, from two letters up; -1 for anything else. */
static int scan_day(const char **text) {
    static const char *const names[DMD_WEEKDAYS] = {
        "mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays"};
    for (int day = 0; day < DMD_WEEKDAYS; day++) {
        size_t length = 0;
        while (names[day][length] && ((*text)[length] | ' ') == names[day][length]) {
            length++;
        }
        if (length >= 2) {
            *text += length;
            return day;
        }
    }
    return -1;
}

static const dmd_word day_words[] = {
    {"daily", DMD_EVERY_DAY, NULL},
    {"weekdays", WORKING_DAYS, "Monday to Friday"},
    {"weekends", DMD_EVERY_DAY - WORKING_DAYS, "Saturday and Sunday"},
    {0},
};

static bool add_days(const char *text, void *out) {
    uint8_t *days = out;
    const dmd_word *word = dmd_word_find(day_words, text);
    if (word) {
        *days |= (uint8_t)word->value;
        return true;
    }
    int first = scan_day(&text);
    int last = skip_range_mark(&text) ? scan_day(&text) : first;
    if (first < 0 || last < 0 || *text != '\0') {
        return false;
    }
    for (int step = 0; step <= (last - first + DMD_WEEKDAYS) % DMD_WEEKDAYS; step++) {
        *days |= (uint8_t)(1U << (first + step) % DMD_WEEKDAYS);
    }
    return true;
}

/* Hands each part between commas to `add`, without the spaces round it. */
static bool add_parts(const char *text, bool (*add)(const char *, void *), void *out) {
    do {
        dmd_skip_spaces(&text);
        size_t length = strcspn(text, ",");
        char part[MAX_PART_BYTES] = {0};
        if (length >= sizeof part) {
            return false;
        }
        memcpy(part, text, length);
        text += length;
        while (length > 0 && part[length - 1] == ' ') {
            part[--length] = '\0';
        }
        if (!add(part, out)) {
            return false;
        }
    } while (*text++ == ',');
    return true;
}

static bool parse_time_ranges(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return add_parts(text, add_time_range, out);
}

static bool parse_date_ranges(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return add_parts(text, add_date_range, out);
}

static bool parse_days(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return add_parts(text, add_days, out);
}

/* All the items of the list add to one set. */
static bool read_set(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_key item_key = {.name = key->name, .type = key->type->item, .help = key->help};
    memset(out, 0, key->type->size);
    if (node->kind != DMD_NODE_LIST || node->count == 0) {
        return dmd_read(reader, &item_key, node, out);
    }
    bool good = true;
    for (size_t i = 0; i < node->count; i++) {
        good = dmd_read(reader, &item_key, node->items[i], out) && good;
    }
    return good;
}

#define SET_OF(item_type, stored)                                                                  \
    {                                                                                              \
        .kind = DMD_TYPE_LIST, .size = sizeof(stored), .min = 1, .item = (item_type),              \
        .lone = true, .read = read_set                                                             \
    }

static const dmd_type time_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "from one time to another, such as 09:00-17:30 (16 ranges at most)",
    .pattern = PARTS_PATTERN(TIME_PATTERN TO_PATTERN TIME_PATTERN),
    .parse = parse_time_ranges,
};

static const dmd_type date_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "real dates, month first, such as 12-25, 12-01..12-24 or 2026-12-01..2027-01-06 "
                "(16 ranges at most)",
    .pattern = PARTS_PATTERN(DATE_PATTERN "(" TO_PATTERN DATE_PATTERN ")?"),
    .parse = parse_date_ranges,
};

static const dmd_type day_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "days of the week, such as mon-fri or sat, sun",
    .words = day_words,
    .pattern = PARTS_PATTERN("(daily|" DAY_PATTERN "(" TO_PATTERN DAY_PATTERN ")?)"),
    .parse = parse_days,
};

const dmd_type dmd_time_ranges_type = SET_OF(&time_range_type, dmd_time_ranges);
const dmd_type dmd_date_ranges_type = SET_OF(&date_range_type, dmd_date_ranges);
const dmd_type dmd_days_type = SET_OF(&day_range_type, uint8_t);

static bool scan_zone(const char **text, dmd_moment *moment) {
    if (dmd_skip_word(text, "z") || dmd_skip_word(text, "utc")) {
        moment->utc = true;
    } else if (**text == '+' || **text == '-') {
        int32_t sign = *(*text)++ == '+' ? 1 : -1;
        int32_t offset_s = 0;
        if (!scan_minute(text, &offset_s)) {
            return false;
        }
        moment->seconds -= (int64_t)sign * offset_s;
        moment->utc = true;
    }
    return **text == '\0';
}

/* The fraction of a second that programs print after "01:30:00", in ms. */
static uint16_t scan_fraction(const char **text, const char *time) {
    enum {
        TENTH_MS = 100
    };
    int32_t ms = 0;
    const char *colon = strchr(time, ':');
    const char *second_colon = colon ? strchr(colon + 1, ':') : NULL;
    if (second_colon && second_colon < *text && (**text == '.' || **text == ',') &&
        isdigit((unsigned char)(*text)[1])) {
        ++*text;
        for (int32_t weight = TENTH_MS; isdigit((unsigned char)**text); weight /= 10) {
            ms += (*(*text)++ - '0') * weight;
        }
    }
    return (uint16_t)ms;
}

static bool parse_moment(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_moment *moment = out;
    dmd_date date;
    int32_t seconds = 0;
    if (!scan_date(&text, &date) || date.year == 0) {
        return false;
    }
    if (*text != '\0') {
        dmd_skip_word(&text, "t");
        dmd_skip_spaces(&text);
        const char *time = text;
        if (!scan_time(&text, &seconds)) {
            return false;
        }
        moment->ms = scan_fraction(&text, time);
    }
    moment->seconds = days_since_epoch(date) * DMD_SECONDS_PER_DAY + seconds;
    moment->utc = false;
    return scan_zone(&text, moment);
}

const dmd_type dmd_moment_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a date from 1900 to 2099 with or without a time, such as 2026-12-31 18:00",
    .pattern = "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}((t|\\s)\\s*[0-9].*)?",
    .parse = parse_moment,
};
