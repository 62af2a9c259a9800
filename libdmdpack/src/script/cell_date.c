/* Dates and times as spreadsheets save them, and the % codes that write them again. */
#include "base/numbers.h"
#include "script/cell.h"
#include "script/date_codes.h"
#include "script/values.h"

#include <string.h>

#define FIRST_YEAR 1583
#define HALF_DAY_HOURS 12
/* As POSIX reads a year of two digits: 69 is 1969, and 68 is 2068. */
#define CENTURY_PIVOT 69

enum {
    DAY_FIRST = 1,
    MONTH_FIRST = 2,
    EITHER_FIRST = DAY_FIRST | MONTH_FIRST,
};

enum {
    HAS_TIME = 1,
    HAS_DAY = 2,
    HAS_YEAR = 4,
    HAS_DATE = HAS_DAY | HAS_YEAR,
};

typedef struct {
    unsigned has;
    int32_t year, month, day, hour, minute, second;
} date_time;

/* Y is a year of four digits and y one of two or four; D and M are numbers, A and B are those two
 * in the order being tried, and N is a month's name. A space stands for spaces, commas and dots. */
static const char *const date_forms[] = {
    "Y-M-D", "Y/M/D", "Y.M.D", "Y. M. D", "D.M.y", "D. M. y", "A/B/y", "A-B-y",
    "D N y", "D-N-y", "D/N/y", "N D y",   "D N",   "D-N",     "N D",
};

static int32_t days_before(int32_t year, int32_t month) {
    static const int32_t starts[DMD_YEAR_MONTHS + 1] = {0,   31,  59,  90,  120, 151, 181,
                                                        212, 243, 273, 304, 334, 365};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return starts[month - 1] + (leap && month > 2);
}

/* Monday is 0, and so was 1 January of the year 1. */
static int32_t weekday_of(const date_time *date) {
    int32_t years = date->year - 1;
    return (years + years / 4 - years / 100 + years / 400 + days_before(date->year, date->month) +
            date->day - 1) %
           DMD_WEEKDAYS;
}

/* The longest of the names, in the sign's language or in English, that the text starts with. */
static int32_t scan_name(const char **text, const dmd_calendar_names *names, bool months) {
    dmd_calendar_names english = {0};
    dmd_settle_names(&english);
    const dmd_calendar_names *const languages[] = {names, &english};
    const char *start = *text;
    int32_t found = -1;
    for (size_t i = 0; i < 2 * DMD_COUNT(languages); i++) {
        const dmd_calendar_names *own = languages[i / 2];
        const char *const *list = months ? (i % 2 ? own->short_months : own->months)
                                         : (i % 2 ? own->short_weekdays : own->weekdays);
        for (int32_t k = 0; k < (months ? DMD_YEAR_MONTHS : DMD_WEEKDAYS); k++) {
            const char *at = start;
            if (dmd_skip_word(&at, list[k]) && at > *text &&
                !(list[k][0] >= '0' && list[k][0] <= '9')) {
                *text = at;
                found = k;
            }
        }
    }
    return found;
}

static bool scan_year(const char **text, bool may_be_short, date_time *out) {
    int digits = dmd_scan_digits(text, 4, &out->year);
    out->has |= HAS_YEAR;
    if (digits == 2 && may_be_short && **text != ':') {
        out->year += out->year < CENTURY_PIVOT ? 2000 : 1900;
    }
    return out->year >= FIRST_YEAR;
}

static bool scan_date_part(const char **text, char part, unsigned order,
                           const dmd_calendar_names *names, date_time *out) {
    size_t gap = strspn(*text, " ,.");
    switch (part) {
    case 'Y':
    case 'y':
        return scan_year(text, part == 'y', out);
    case 'A':
    case 'B':
        return scan_date_part(text, (part == 'A') == (order == DAY_FIRST) ? 'D' : 'M', order, names,
                              out);
    case 'D':
    case 'M':
        return dmd_scan_digits(text, 2, part == 'M' ? &out->month : &out->day) > 0;
    case 'N':
        out->month = scan_name(text, names, true) + 1;
        /* British spreadsheets write Sept. */
        *text += out->month == 9 && **text == 't';
        return out->month > 0;
    case ' ':
        *text += gap;
        return gap > 0;
    default:
        return *(*text)++ == part;
    }
}

static bool scan_sixtieths(const char **text, const char *separators, int32_t *out) {
    const char *at = *text + 1;
    bool found = **text && strchr(separators, **text) && dmd_scan_digits(&at, 2, out) == 2;
    *text = found ? at : *text;
    return found;
}

/* It runs to the end of the text. */
static bool parse_time(const char *text, date_time *out) {
    bool has_hour = dmd_scan_digits(&text, 2, &out->hour) > 0;
    bool has_minute = scan_sixtieths(&text, ":h", &out->minute);
    if (has_minute && scan_sixtieths(&text, ":", &out->second) && (*text == '.' || *text == ',')) {
        text += 1 + strspn(text + 1, "0123456789");
    }
    dmd_skip_spaces(&text);
    bool afternoon = dmd_skip_word(&text, "pm") || dmd_skip_word(&text, "p.m.");
    bool half_day = afternoon || dmd_skip_word(&text, "am") || dmd_skip_word(&text, "a.m.");
    if (half_day ? out->hour < 1 || out->hour > HALF_DAY_HOURS : !has_minute) {
        return false;
    }
    out->hour = half_day ? out->hour % HALF_DAY_HOURS + afternoon * HALF_DAY_HOURS : out->hour;
    out->has |= HAS_TIME;
    return has_hour && *text == '\0' && out->minute < 60 && out->second < 60 &&
           out->hour * DMD_HOUR_S + out->minute + out->second <= DMD_HOURS * DMD_HOUR_S;
}

static bool parse_form(const char *text, const char *form, unsigned order,
                       const dmd_calendar_names *names, date_time *out) {
    *out = (date_time){.has = HAS_DAY};
    for (; *form; form++) {
        if (!scan_date_part(&text, *form, order, names, out)) {
            return false;
        }
    }
    if (out->month < 1 || out->month > DMD_YEAR_MONTHS || out->day < 1 ||
        out->day > days_before(out->year, out->month + 1) - days_before(out->year, out->month)) {
        return false;
    }
    size_t gap = *text == 'T' ? 1 : strspn(text, " ,.");
    return text[gap] == '\0' || (gap > 0 && parse_time(text + gap, out));
}

static bool parse_date(const char *text, unsigned order, const dmd_calendar_names *names,
                       date_time *out) {
    for (size_t i = 0; i < DMD_COUNT(date_forms); i++) {
        if (parse_form(text, date_forms[i], order, names, out)) {
            return true;
        }
    }
    return false;
}

static bool parse_as(const char *text, unsigned order, const dmd_calendar_names *names,
                     date_time *out) {
    *out = (date_time){0};
    return parse_time(text, out) || parse_date(text, order, names, out) ||
           (scan_name(&text, names, false) >= 0 &&
            parse_date(text + strspn(text, " ,."), order, names, out));
}

/* `both` gets the readings with the day first and with the month first. */
static unsigned orders_of(const char *text, const dmd_calendar_names *names, date_time both[2]) {
    return (parse_as(text, DAY_FIRST, names, &both[0]) ? DAY_FIRST : 0U) |
           (parse_as(text, MONTH_FIRST, names, &both[1]) ? MONTH_FIRST : 0U);
}

static unsigned settle_order(const dmd_row_cell *cell, const dmd_calendar_names *names) {
    dmd_column_forms *column = cell->forms;
    for (size_t i = 0; !column->dates_searched && i < cell->table->row_count; i++) {
        date_time both[2];
        unsigned orders =
            orders_of(dmd_table_cell(&cell->table->rows[i], cell->column), names, both);
        column->date_forms |= orders == EITHER_FIRST ? 0 : orders;
    }
    column->dates_searched = true;
    return column->date_forms != 0 ? column->date_forms : EITHER_FIRST;
}

/* `out->has` is 0 for a cell that is no date or time. False after an error. */
static bool read_date(const dmd_row_cell *cell, const dmd_calendar_names *names, date_time *out) {
    date_time both[2];
    unsigned order = orders_of(cell->text, names, both);
    if (order == EITHER_FIRST) {
        order = both[0].day == both[1].day ? DAY_FIRST : settle_order(cell, names);
    }
    *out = order == 0 ? (date_time){0} : both[order == MONTH_FIRST];
    if (order != EITHER_FIRST) {
        return true;
    }
    dmd_error(cell->diag, cell->place,
              "'%s' in the column '%s' may have the day first or the month first", cell->text,
              dmd_cell_column_name(cell));
    dmd_hint(cell->diag, "save the column as year-month-day: %d-%02d-%02d or %d-%02d-%02d",
             out->year, out->month, out->day, out->year, out->day, out->month);
    return false;
}

typedef struct {
    const dmd_row_cell *cell;
    const dmd_calendar_names *names;
    date_time date;
    unsigned needs; /* of the codes so far */
    dmd_buffer *out;
} date_writer;

static bool write_digits(date_writer *writer, char letter, char flag) {
    const date_time *date = &writer->date;
    int32_t hour_12 = (date->hour + HALF_DAY_HOURS - 1) % HALF_DAY_HOURS + 1;
    int32_t weekday = weekday_of(date);
    const struct {
        char letter, padding;
        unsigned needs;
        int32_t value, digits;
    } codes[] = {
        {'H', '0', HAS_TIME, date->hour, 2},
        {'k', '_', HAS_TIME, date->hour, 2},
        {'I', '0', HAS_TIME, hour_12, 2},
        {'l', '_', HAS_TIME, hour_12, 2},
        {'M', '0', HAS_TIME, date->minute, 2},
        {'S', '0', HAS_TIME, date->second, 2},
        {'d', '0', HAS_DAY, date->day, 2},
        {'e', '_', HAS_DAY, date->day, 2},
        {'m', '0', HAS_DAY, date->month, 2},
        {'y', '0', HAS_DATE, date->year % 100, 2},
        {'Y', '0', HAS_DATE, date->year, 4},
        {'j', '0', HAS_DATE, days_before(date->year, date->month) + date->day, 3},
        {'u', '0', HAS_DATE, weekday + 1, 1},
        {'w', '0', HAS_DATE, (weekday + 1) % DMD_WEEKDAYS, 1},
    };
    for (size_t i = 0; i < DMD_COUNT(codes); i++) {
        if (codes[i].letter == letter) {
            int padding = flag ? flag : codes[i].padding;
            writer->needs |= codes[i].needs;
            dmd_buffer_printf(writer->out, padding == '0' ? "%0*d" : "%*d",
                              padding == '-' ? 1 : codes[i].digits, codes[i].value);
            return true;
        }
    }
    return false;
}

static bool write_format(date_writer *writer, const char *format);

static bool write_words(date_writer *writer, char letter) {
    const date_time *date = &writer->date;
    const dmd_calendar_names *names = writer->names;
    bool afternoon = date->hour / HALF_DAY_HOURS == 1;
    const struct {
        char letter;
        unsigned needs;
        const char *text;
    } codes[] = {
        {'a', HAS_DATE, names->short_weekdays[weekday_of(date)]},
        {'A', HAS_DATE, names->weekdays[weekday_of(date)]},
        {'b', HAS_DAY, names->short_months[date->month - 1]},
        {'B', HAS_DAY, names->months[date->month - 1]},
        {'p', HAS_TIME, names->am_pm[afternoon]},
        {'P', HAS_TIME, afternoon ? "pm" : "am"},
        {'%', 0, "%"},
    };
    for (size_t i = 0; i < DMD_COUNT(codes); i++) {
        if (codes[i].letter == letter) {
            writer->needs |= codes[i].needs;
            dmd_buffer_printf(writer->out, "%s", codes[i].text);
            return true;
        }
    }
    const char *longer = dmd_format_shorthand(letter);
    return longer && write_format(writer, longer);
}

static bool write_format(date_writer *writer, const char *format) {
    while (*format) {
        const char *start = format;
        if (*format != '%') {
            dmd_buffer_append(writer->out, format++, 1);
            continue;
        }
        int flag = 0;
        char letter = dmd_format_scan_code(&format, &flag);
        if (!write_digits(writer, letter, (char)flag) && !write_words(writer, letter)) {
            dmd_place place = writer->cell->place;
            place.context = NULL;
            dmd_error(writer->cell->diag, place, "'%.*s' is no code for a date or time",
                      (int)(format - start), start);
            dmd_hint(writer->cell->diag,
                     "the codes are a clock's, such as %%H:%%M or %%a %%-d %%b");
            return false;
        }
    }
    return true;
}

bool dmd_cell_write_date(const dmd_row_cell *cell, const char *format,
                         const dmd_calendar_names *names, dmd_buffer *out) {
    date_writer writer = {cell, names, .out = out};
    if (cell->text[0] == '\0') {
        return true;
    }
    if (!read_date(cell, names, &writer.date)) {
        return false;
    }
    /* Any real date serves for the parts that the cell lacks, since showing those is an error. */
    writer.date.year = dmd_max(writer.date.year, FIRST_YEAR);
    writer.date.month = dmd_max(writer.date.month, 1);
    if (!write_format(&writer, format)) {
        return false;
    }
    unsigned lacks = writer.needs & ~writer.date.has;
    if (lacks != 0) {
        const char *part = lacks & HAS_DAY ? "date" : lacks & HAS_YEAR ? "year" : "time";
        dmd_error(cell->diag, cell->place, "'%s' in the column '%s' %s %s, which '%s' shows",
                  cell->text, dmd_cell_column_name(cell), writer.date.has ? "has no" : "is not a",
                  part, format);
        dmd_hint(cell->diag, "save the column as 2027-01-31, 18:30 or 2027-01-31 18:30");
    }
    return lacks == 0;
}

bool dmd_cell_write_iso_date(const dmd_row_cell *cell, const dmd_calendar_names *names,
                             dmd_buffer *out) {
    date_writer writer = {cell, names, .out = out};
    if (!read_date(cell, names, &writer.date)) {
        return false;
    }
    /* A spreadsheet may add midnight to a date, but any other time would be lost. */
    const date_time *date = &writer.date;
    if ((date->has & HAS_DAY) && date->hour + date->minute + date->second == 0) {
        return write_format(&writer, date->has & HAS_YEAR ? "%F" : "%m-%d");
    }
    dmd_buffer_printf(out, "%s", cell->text);
    return true;
}
