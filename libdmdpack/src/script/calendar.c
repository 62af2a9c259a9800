/* Parses times, days and dates. Forms that readers take in different ways, such as 01/02 and 9-5,
 * are refused. */
#include "script/calendar.h"

#include <ctype.h>
#include <string.h>

#define FIRST_YEAR 1900
/* The clock chip's last. */
#define LAST_YEAR 2099
#define WORKING_DAYS 0x1F
#define MAX_PART_BYTES 64

#define TIME_PATTERN "[0-9]{1,2}((:|\\.|h)[0-9]{2}(:00)?\\s*((a|p)m)?|\\s*(a|p)m)"
#define TO_PATTERN "\\s*(-|–|—|\\.\\.|to)\\s*"
#define DATE_PATTERN "([0-9]{4}-)?[0-9]{1,2}-[0-9]{1,2}"
#define DAY_PATTERN "(mo|tu|we|th|fr|sa|su)[a-z]*"
#define PARTS_PATTERN(part) "\\s*" part "\\s*(,\\s*" part "\\s*)*"

static bool skip_range_separator(const char **text) {
    dmd_skip_spaces(text);
    bool found = **text != '_' && (dmd_skip_word(text, "-") || dmd_skip_word(text, "–") ||
                                   dmd_skip_word(text, "—") || dmd_skip_word(text, "..") ||
                                   dmd_skip_word(text, "to"));
    dmd_skip_spaces(text);
    return found;
}

/* Two digits below 60 after one of `separators`; -1 if they are not there. */
static int32_t scan_sixtieths(const char **text, const char *separators) {
    const char *at = *text + 1;
    int32_t value = 0;
    if (**text == '\0' || !strchr(separators, **text) || dmd_scan_digits(&at, 2, &value) != 2 ||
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
    *seconds =
        hour * DMD_HOUR_S + (minute < 0 ? 0 : minute) * DMD_MINUTE_S + (second < 0 ? 0 : second);
    return *seconds <= DMD_SECONDS_PER_DAY;
}

static bool scan_minute(const char **text, int32_t *seconds) {
    return scan_time(text, seconds) && *seconds % DMD_MINUTE_S == 0;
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

static bool add_time_range(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_time_ranges *set = out;
    dmd_time_range range;
    if (set->count == DMD_MAX_RANGES || !scan_minute(&text, &range.start_s) ||
        !skip_range_separator(&text) || !scan_minute(&text, &range.end_s) || *text != '\0') {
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

/* Which of `names` the text starts, with `least` letters or more; -1 for none. */
static int scan_name(const char **text, const char *const *names, int count, size_t least) {
    for (int i = 0; i < count; i++) {
        size_t length = 0;
        while (names[i][length] && ((*text)[length] | ' ') == names[i][length]) {
            length++;
        }
        if (length >= least) {
            *text += length;
            return i;
        }
    }
    return -1;
}

static bool is_leap(int32_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/* Year 0, which stands for every year, counts as a leap year. */
static int32_t days_in_month(int32_t year, int32_t month) {
    static const uint8_t days[DMD_YEAR_MONTHS] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && is_leap(year));
}

static bool is_real(dmd_date date) {
    return date.month >= 1 && date.month <= DMD_YEAR_MONTHS && date.day >= 1 &&
           date.day <= days_in_month(date.year, date.month);
}

static bool scan_year(const char **text, int32_t *year) {
    return dmd_scan_digits(text, 4, year) == 4 && *year >= FIRST_YEAR && *year <= LAST_YEAR;
}

/* An English name, or its first three letters or more. */
static bool scan_month_name(const char **text, int32_t *month) {
    static const char *const names[DMD_YEAR_MONTHS] = {
        "january", "february", "march",     "april",   "may",      "june",
        "july",    "august",   "september", "october", "november", "december"};
    *month = scan_name(text, names, DMD_YEAR_MONTHS, 3) + 1;
    return *month > 0;
}

/* In a `form`, Y is the year, M and D are numbers, and N is a month's name. */
static bool scan_date_as(const char **text, const char *form, dmd_date *date) {
    bool good = true;
    for (; good && *form; form++) {
        if (*form == 'M' || *form == 'D') {
            good = dmd_scan_digits(text, 2, *form == 'M' ? &date->month : &date->day) > 0;
        } else if (*form == 'Y' || *form == 'N') {
            good =
                *form == 'Y' ? scan_year(text, &date->year) : scan_month_name(text, &date->month);
        } else {
            good = **text == *form;
            *text += good;
        }
    }
    return good && is_real(*date);
}

static bool scan_any_date(const char **text, const char *const *forms, dmd_date *date) {
    for (; *forms; forms++) {
        const char *at = *text;
        *date = (dmd_date){0};
        if (scan_date_as(&at, *forms, date)) {
            *text = at;
            return true;
        }
    }
    return false;
}

static bool scan_date(const char **text, dmd_date *date) {
    return scan_any_date(text, (const char *const[]){"Y-M-D", "M-D", NULL}, date);
}

static int64_t days_since_epoch(dmd_date date) {
    int64_t days = date.day - 1;
    for (int32_t month = 1; month < date.month; month++) {
        days += days_in_month(date.year, month);
    }
    for (int32_t year = FIRST_YEAR; year <= LAST_YEAR; year++) {
        days += ((year < date.year) - (year < DMD_EPOCH_YEAR)) * (365 + is_leap(year));
    }
    return days;
}

static bool add_date_range(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_date_ranges *set = out;
    dmd_date_range range;
    if (set->count == DMD_MAX_RANGES || !scan_date(&text, &range.first)) {
        return false;
    }
    range.last = range.first;
    /* A hyphen with no spaces round it would make 12-01-12-24, or misread 01-02-03. */
    if (*text == '-' || (skip_range_separator(&text) && !scan_date(&text, &range.last)) ||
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
    return scan_name(text, names, DMD_WEEKDAYS, 2);
}

static const dmd_word day_words[] = {
    {"daily", DMD_EVERY_DAY, NULL},
    {"weekdays", WORKING_DAYS, "Monday to Friday"},
    {"weekends", DMD_EVERY_DAY - WORKING_DAYS, "Saturday and Sunday"},
    {0},
};

static bool add_days(const dmd_type *type, const char *text, void *out) {
    uint8_t *days = out;
    const dmd_word *word = dmd_word_find(type->words, text);
    if (word) {
        *days |= (uint8_t)word->value;
        return true;
    }
    int first = scan_day(&text);
    int last = skip_range_separator(&text) ? scan_day(&text) : first;
    if (first < 0 || last < 0 || *text != '\0') {
        return false;
    }
    for (int step = 0; step <= (last - first + DMD_WEEKDAYS) % DMD_WEEKDAYS; step++) {
        *days |= (uint8_t)(1U << (first + step) % DMD_WEEKDAYS);
    }
    return true;
}

/* Parses each part between commas, without the spaces round it. */
static bool read_parts(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const char *text = node->text;
    do {
        dmd_skip_spaces(&text);
        size_t length = strcspn(text, ",");
        char part[MAX_PART_BYTES] = {0};
        memcpy(part, text, length < sizeof part ? length : 0);
        text += length;
        for (length = strlen(part); length > 0 && part[length - 1] == ' ';) {
            part[--length] = '\0';
        }
        if (!key->type->parse(key->type, part, out)) {
            return dmd_read_refuse(reader, key, node);
        }
    } while (*text++ == ',');
    return true;
}

/* All the items of the list add to one set. */
static bool read_set(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    bool listed = node->kind == DMD_NODE_LIST && node->count > 0;
    bool good = true;
    memset(out, 0, key->type->size);
    for (size_t i = 0; i < (listed ? node->count : 1); i++) {
        good =
            dmd_read_as(reader, key, key->type->item, listed ? node->items[i] : node, out) && good;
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
    .parse = add_time_range,
    .read = read_parts,
};

static const dmd_type date_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "real dates, month first, such as 12-25, 12-01..12-24 or 2026-12-01..2027-01-06 "
                "(16 ranges at most)",
    .pattern = PARTS_PATTERN(DATE_PATTERN "(" TO_PATTERN DATE_PATTERN ")?"),
    .parse = add_date_range,
    .read = read_parts,
};

static const dmd_type day_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "days of the week, such as mon-fri or sat, sun",
    .words = day_words,
    .pattern = PARTS_PATTERN("(daily|" DAY_PATTERN "(" TO_PATTERN DAY_PATTERN ")?)"),
    .parse = add_days,
    .read = read_parts,
};

const dmd_type dmd_time_ranges_type = SET_OF(&time_range_type, dmd_time_ranges);
const dmd_type dmd_date_ranges_type = SET_OF(&date_range_type, dmd_date_ranges);
const dmd_type dmd_days_type = SET_OF(&day_range_type, uint8_t);

static bool scan_utc_offset(const char **text, dmd_moment *moment) {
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
    /* A spreadsheet writes its dates as its country does. These can be read in only one way. */
    static const char *const forms[] = {"Y-M-D", "Y/M/D",  "Y.M.D", "D.M.Y", "D N Y",
                                        "D-N-Y", "N D, Y", "N D Y", NULL};
    if (!scan_any_date(&text, forms, &date)) {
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
    return scan_utc_offset(&text, moment);
}

const dmd_type dmd_moment_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a date from 1970 to 2099 with or without a time, such as 2026-12-31 18:00",
    .pattern = "([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|([0-9]{1,2}(\\.[0-9]{1,2}\\.|[- ][a-z]+[- "
               "])|[a-z]+ [0-9]{1,2},? )[0-9]{4})"
               "((t|\\s)\\s*[0-9].*)?",
    .parse = parse_moment,
};
