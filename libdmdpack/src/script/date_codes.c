/* Finds the % codes in a format, and holds the English names. */
#include "script/date_codes.h"

#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>

static const struct {
    char letter;
    const char *format;
} shorthands[] = {
    {'R', "%H:%M"},    {'T', "%H:%M:%S"},       {'n', "\n"}, {'F', "%Y-%m-%d"},
    {'D', "%m/%d/%y"}, {'r', "%I:%M:%S %p"},    {'h', "%b"}, {'X', "%T"},
    {'x', "%D"},       {'c', "%a %b %e %T %Y"},
};

char dmd_format_scan_code(const char **text, int *flag) {
    ++*text;
    *flag = **text && strchr("-_0", **text) ? *(*text)++ : '\0';
    char letter = **text;
    if (letter) {
        dmd_utf8_next(text, *text + strlen(*text));
    }
    return letter;
}

const char *dmd_format_shorthand(char letter) {
    for (size_t i = 0; i < DMD_COUNT(shorthands); i++) {
        if (shorthands[i].letter == letter) {
            return shorthands[i].format;
        }
    }
    return NULL;
}

bool dmd_format_has(const char *format, const char *letters) {
    for (const char *at = strchr(format, '%'); at; at = strchr(at, '%')) {
        int flag = 0;
        char letter = dmd_format_scan_code(&at, &flag);
        if (letter && strchr(letters, letter)) {
            return true;
        }
    }
    return false;
}

unsigned dmd_format_uses(const char *format) {
    static const struct {
        const char *letters;
        unsigned flag;
    } conversions[] = {
        {"HkIlMSdemyYjuwRTFDrXxc", DMD_USES_DIGITS},
        {"RTrXc", DMD_USES_COLON},
        {"aAc", DMD_USES_WEEKDAYS},
        {"bBhc", DMD_USES_MONTHS},
        {"pr", DMD_USES_AM_PM},
    };
    unsigned uses = 0;
    for (size_t i = 0; i < DMD_COUNT(conversions); i++) {
        uses |= dmd_format_has(format, conversions[i].letters) ? conversions[i].flag : 0;
    }
    return uses;
}

static const char *const *first_of(const char *const *a, const char *const *b,
                                   const char *const *c) {
    return a ? a : b ? b : c;
}

void dmd_settle_names(dmd_calendar_names *names) {
    static const char *const weekdays[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                           "Friday", "Saturday", "Sunday"};
    static const char *const short_weekdays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    static const char *const short_months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                               "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    static const char *const am_pm[] = {"AM", "PM"};
    *names = (dmd_calendar_names){
        first_of(names->weekdays, names->short_weekdays, weekdays),
        first_of(names->short_weekdays, names->weekdays, short_weekdays),
        first_of(names->months, names->short_months, months),
        first_of(names->short_months, names->months, short_months),
        first_of(names->am_pm, NULL, am_pm),
    };
}
