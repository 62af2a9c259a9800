/* Parses times, days and dates. Forms that readers take in different ways, such as 01/02 and 9-5,
 * are refused. */
#include "script/calendar.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_YEAR 1900
/* The clock chip's last. */
#define LAST_YEAR 2099
#define WORKING_DAYS 0x1F
#define MAX_PART_BYTES 64
#define MAX_SUN_OFFSET_S (12 * DMD_HOUR_S)
#define NOON_S (12 * DMD_HOUR_S)
/* A range from the sun that ends before this ends in the night that follows. */
#define END_OF_NIGHT_S (4 * DMD_HOUR_S)

#define CLOCK_PATTERN "[0-9]{1,2}((:|\\.|h)[0-9]{2}(:00)?\\s*((a|p)m)?|\\s*(a|p)m)"
#define SUN_PATTERN "sun(rise|set)(\\s*(\\+|-|−)(\\s*[0-9]+\\s*(h|m|min))+)?"
#define TIME_PATTERN "(" CLOCK_PATTERN "|" SUN_PATTERN ")"
#define TO_PATTERN "\\s*(-|–|—|\\.\\.|to)\\s*"
#define DATE_PATTERN                                                                               \
    "(([0-9]{4}-)?[0-9]{1,2}-[0-9]{1,2}|([0-9]{1,2}[- ][a-z]+|[a-z]+ [0-9]{1,2})([- ][0-9]{4})?)"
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

/* A number and its unit, unless it is the start of a time such as 9h30. */
static bool scan_amount(const char **text, const char *unit, int32_t *amount) {
    const char *at = *text;
    int32_t number = 0;
    dmd_skip_spaces(&at);
    bool found = dmd_scan_digits(&at, 3, &number) > 0;
    dmd_skip_spaces(&at);
    if (!found || !dmd_skip_word(&at, unit)) {
        return false;
    }
    *amount = number;
    *text = at;
    return true;
}

/* Such as -15m or +1h30m. With none there, it is 0: the hyphen may be that of a range. */
static int32_t scan_sun_offset(const char **text) {
    const char *at = *text;
    int32_t hours = 0;
    int32_t minutes = 0;
    dmd_skip_spaces(&at);
    int32_t sign = *at == '+' ? 1 : -1;
    if (*at == '_' ||
        !(dmd_skip_word(&at, "+") || dmd_skip_word(&at, "-") || dmd_skip_word(&at, "−"))) {
        return 0;
    }
    bool found = scan_amount(&at, "h", &hours);
    found = scan_amount(&at, "min", &minutes) || scan_amount(&at, "m", &minutes) || found;
    if (!found || isdigit((unsigned char)*at)) {
        return 0;
    }
    *text = at;
    return sign * (hours * DMD_HOUR_S + minutes * DMD_MINUTE_S);
}

/* 24:00 is 00:00. */
static bool scan_time_of_day(const char **text, dmd_time_of_day *time) {
    *time = (dmd_time_of_day){.base = dmd_skip_word(text, "sunrise")  ? DMD_AFTER_SUNRISE
                                      : dmd_skip_word(text, "sunset") ? DMD_AFTER_SUNSET
                                                                      : DMD_AFTER_MIDNIGHT};
    if (time->base != DMD_AFTER_MIDNIGHT) {
        time->seconds = scan_sun_offset(text);
        return abs(time->seconds) <= MAX_SUN_OFFSET_S;
    }
    bool good = scan_minute(text, &time->seconds);
    time->seconds %= DMD_SECONDS_PER_DAY;
    return good;
}

static bool parse_time_of_day(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return scan_time_of_day(&text, out) && *text == '\0';
}

const dmd_type dmd_time_of_day_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a time of day in hours and minutes, such as 07:30 or 7:30pm; or sunrise or "
                "sunset, with an offset of up to 12h if wanted, such as sunset-15m",
    .pattern = TIME_PATTERN,
    .numeric = true,
    .parse = parse_time_of_day,
};

/* Whether the sun comes before or after a time on the clock changes with the seasons. So that a
 * range does not then turn into its opposite, it goes by which half of the day each end is in. */
dmd_time_range dmd_time_range_between(dmd_time_of_day from, dmd_time_of_day to) {
    bool by_clock = to.base == DMD_AFTER_MIDNIGHT;
    bool starts_late =
        from.base == DMD_AFTER_MIDNIGHT ? from.seconds >= NOON_S : from.base == DMD_AFTER_SUNSET;
    bool ends_early = by_clock ? to.seconds <= NOON_S : to.base == DMD_AFTER_SUNRISE;
    bool next_day = (starts_late && ends_early) || (by_clock && to.seconds < END_OF_NIGHT_S);
    return (dmd_time_range){from, to, from.base == to.base ? to.seconds <= from.seconds : next_day};
}

/* One that ends as it starts could be meant as the whole day or as none of it. */
static bool add_range(dmd_time_ranges *set, dmd_time_of_day from, dmd_time_of_day to) {
    bool is_midnight = from.base == DMD_AFTER_MIDNIGHT && from.seconds == 0;
    if (set->count == DMD_MAX_RANGES ||
        (from.base == to.base && from.seconds == to.seconds && !is_midnight)) {
        return false;
    }
    set->ranges[set->count++] = dmd_time_range_between(from, to);
    return true;
}

static bool add_time_range(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_time_of_day from;
    dmd_time_of_day to;
    return scan_time_of_day(&text, &from) && skip_range_separator(&text) &&
           scan_time_of_day(&text, &to) && *text == '\0' && add_range(out, from, to);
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
    static const char *const forms[] = {"Y-M-D", "M-D", "D N Y", "D-N-Y", "N D Y",
                                        "D N",   "D-N", "N D",   NULL};
    return scan_any_date(text, forms, date);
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

static bool add_dates(dmd_date_ranges *set, dmd_date_range range) {
    if (set->count == DMD_MAX_RANGES || (range.first.year == 0) != (range.last.year == 0) ||
        (range.first.year != 0 && days_since_epoch(range.last) < days_since_epoch(range.first))) {
        return false;
    }
    set->ranges[set->count++] = range;
    return true;
}

static bool add_date_range(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_date_range range;
    if (!scan_date(&text, &range.first)) {
        return false;
    }
    range.last = range.first;
    /* A hyphen with no spaces round it would make 12-01-12-24, or misread 01-02-03. */
    return *text != '-' && (!skip_range_separator(&text) || scan_date(&text, &range.last)) &&
           *text == '\0' && add_dates(out, range);
}

static bool parse_date(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return scan_date(&text, out) && *text == '\0';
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
    {"odd", 0, "the 1st, 3rd and so on of each month"},
    {"even", 0, "the 2nd, 4th and so on"},
    {0},
};

static bool parse_weekdays(const char *text, uint8_t *days) {
    const dmd_word *word = dmd_word_find(day_words, text);
    if (word && word->value != 0) {
        *days = (uint8_t)word->value;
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

/* Days of the week, `odd` or `even`, or such as `odd weekdays`. */
static bool add_days(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_days *days = out;
    bool odd = dmd_skip_word(&text, "odd");
    bool even = !odd && dmd_skip_word(&text, "even");
    dmd_skip_spaces(&text);
    uint8_t weekdays = (odd || even) && *text == '\0' ? DMD_EVERY_DAY : 0;
    if (weekdays == 0 && !parse_weekdays(text, &weekdays)) {
        return false;
    }
    days->odd |= even ? 0 : weekdays;
    days->even |= odd ? 0 : weekdays;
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

static const dmd_type time_text_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "from one time to another, such as 09:00-17:30 or sunset-23:00 (16 ranges at most)",
    .pattern = PARTS_PATTERN(TIME_PATTERN TO_PATTERN TIME_PATTERN),
    .parse = add_time_range,
    .read = read_parts,
};

static const dmd_key time_range_keys[] = {
    {"from", &dmd_time_of_day_type, DMD_AT(dmd_time_range, from), .required = true,
     .help = "When it starts, such as `09:00` or `sunset-15m`."},
    {"to", &dmd_time_of_day_type, DMD_AT(dmd_time_range, to), .required = true,
     .help = "When it ends. That minute is not included."},
    {0},
};

static bool read_time_range(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                            void *out) {
    dmd_time_ranges *set = out;
    dmd_time_range range = {0};
    if (!dmd_read_plainly(reader, key, node, &range)) {
        return false;
    }
    if (set->count == DMD_MAX_RANGES) {
        return dmd_error(reader->context->diag, node->place, "'%s' has at most %d ranges",
                         key->name, DMD_MAX_RANGES);
    }
    if (!add_range(set, range.from, range.to)) {
        dmd_error(reader->context->diag, node->place, "'from' and 'to' are the same time");
        dmd_hint(reader->context->diag, "for the whole day, leave 'time' out");
        return false;
    }
    return true;
}

static const dmd_type time_ends_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "time range",
    .help = "From one time of day to another. Either may be `sunrise` or `sunset`, with an offset "
            "if wanted.",
    .keys = time_range_keys,
    .read = read_time_range,
};

static const dmd_type time_range_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){&time_text_type, &time_ends_type, NULL},
};

static const dmd_type date_text_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "real dates, month first, such as 12-25, 12-01..12-24 or 2026-12-01..2027-01-06 "
                "(16 ranges at most)",
    .pattern = PARTS_PATTERN(DATE_PATTERN "(" TO_PATTERN DATE_PATTERN ")?"),
    .parse = add_date_range,
    .read = read_parts,
};

static const dmd_type date_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a real date, such as 12-25, 25 Dec or 2026-12-25",
    .pattern = DATE_PATTERN,
    .parse = parse_date,
};

static const dmd_key date_range_keys[] = {
    {"from", &date_type, DMD_AT(dmd_date_range, first), .required = true, .help = "The first day."},
    {"to", &date_type, DMD_AT(dmd_date_range, last), .required = true,
     .help = "The last day, which is included."},
    {0},
};

static bool read_date_range(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                            void *out) {
    dmd_date_ranges *set = out;
    dmd_date_range range = {0};
    if (!dmd_read_plainly(reader, key, node, &range)) {
        return false;
    }
    if (set->count == DMD_MAX_RANGES) {
        return dmd_error(reader->context->diag, node->place, "'%s' has at most %d ranges",
                         key->name, DMD_MAX_RANGES);
    }
    return add_dates(set, range) ||
           dmd_error(reader->context->diag, node->place, "%s",
                     range.first.year && range.last.year
                         ? "'to' is before 'from'"
                         : "'from' and 'to' must both have a year, or neither");
}

static const dmd_type date_ends_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "date range",
    .help = "From one day to another. With no years, it holds every year.",
    .keys = date_range_keys,
    .read = read_date_range,
};

static const dmd_type date_range_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){&date_text_type, &date_ends_type, NULL},
};

static const dmd_type day_range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "days of the week, such as mon-fri or sat, sun; or odd or even",
    .words = day_words,
    .pattern = PARTS_PATTERN("(odd|even|((odd|even)\\s*)?(daily|" DAY_PATTERN
                             "(" TO_PATTERN DAY_PATTERN ")?))"),
    .parse = add_days,
    .read = read_parts,
};

const dmd_type dmd_time_ranges_type = SET_OF(&time_range_type, dmd_time_ranges);
const dmd_type dmd_date_ranges_type = SET_OF(&date_range_type, dmd_date_ranges);
const dmd_type dmd_days_type = SET_OF(&day_range_type, dmd_days);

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
