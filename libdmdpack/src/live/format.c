/* The formats of clocks and countdowns. Every part of the time of day follows the one source of
 * half seconds, so that the width of the hour can move the minutes. */
#include "live/reading.h"

#include "base/numbers.h"
#include "base/utf8.h"
#include "core/calendar.h"

#include <string.h>

enum {
    MINUTE_S = 60,
    HOUR_S = 3600,
    DAY_S = 86400,
    HALVES = 2,
    HOUR_HALVES = HALVES * HOUR_S,
    LAST_HALF = HALVES * DAY_S - 1,
    HALF_DAY_HOURS = 12,
    LAST_YEAR = 2106,
    NAME_DASHES = 3,
    /* A countdown's first number, which has no upper bound. */
    MOST_LEADING_DIGITS = 6,
    WANTED_DAYS = 999,
    WANTED_OTHERS = 99,
};

typedef struct {
    dmd_diag *diag;
    const dmd_page *page;
    dmd_reading *reading;
    uint8_t source; /* of the last conversion: the literal text after it moves with it */
    char leading;   /* of a countdown: the conversion of its largest unit */
    bool good;
} parser;

typedef struct {
    char letter;
    char flag; /* '-' for no padding, '_' for spaces, '0' for zeros, or 0 */
} conversion;

static const struct {
    int32_t low, high;
} ranges[] = {
    [DMD_SOURCE_HALF_SECONDS] = {0, LAST_HALF},
    [DMD_SOURCE_WEEKDAY] = {0, DMD_WEEKDAYS - 1},
    [DMD_SOURCE_DAY] = {1, 31},
    [DMD_SOURCE_MONTH] = {1, DMD_MONTHS},
    [DMD_SOURCE_YEAR] = {DMD_EPOCH_YEAR, LAST_YEAR},
    [DMD_SOURCE_DAY_OF_YEAR] = {1, 366},
};

typedef struct {
    char letter;
    char padding;
    uint8_t source;
    uint32_t unit, radix;
    int32_t digits;
} number_code;

static const number_code clock_numbers[] = {
    {'H', '0', DMD_SOURCE_HALF_SECONDS, HOUR_HALVES, 0, 2},
    {'k', '_', DMD_SOURCE_HALF_SECONDS, HOUR_HALVES, 0, 2},
    {'M', '0', DMD_SOURCE_HALF_SECONDS, HALVES *MINUTE_S, MINUTE_S, 2},
    {'S', '0', DMD_SOURCE_HALF_SECONDS, HALVES, MINUTE_S, 2},
    {'d', '0', DMD_SOURCE_DAY, 1, 0, 2},
    {'e', '_', DMD_SOURCE_DAY, 1, 0, 2},
    {'m', '0', DMD_SOURCE_MONTH, 1, 0, 2},
    {'y', '0', DMD_SOURCE_YEAR, 1, 100, 2},
    {'Y', '0', DMD_SOURCE_YEAR, 1, 0, 4},
    {'j', '0', DMD_SOURCE_DAY_OF_YEAR, 1, 0, 3},
    {0},
};

/* Largest first. */
static const number_code countdown_numbers[] = {
    {'d', '-', 0, DAY_S, 0, 2},
    {'H', '0', 0, HOUR_S, DMD_HOURS, 2},
    {'M', '0', 0, MINUTE_S, MINUTE_S, 2},
    {'S', '0', 0, 1, MINUTE_S, 2},
    {0},
};

static const struct {
    char letter;
    bool in_countdown;
    const char *format;
} shorthands[] = {
    {'R', true, "%H:%M"},     {'T', true, "%H:%M:%S"},
    {'n', true, "\n"},        {'F', false, "%Y-%m-%d"},
    {'D', false, "%m/%d/%y"}, {'r', false, "%I:%M:%S %p"},
    {'h', false, "%b"},       {'X', false, "%T"},
    {'x', false, "%D"},       {'c', false, "%a %b %e %T %Y"},
};

static bool is_countdown(const parser *state) {
    return state->page->content == DMD_CONTENT_COUNTDOWN;
}

static dmd_part whole_range(const parser *state, dmd_part_kind kind, uint8_t source,
                            const char *text) {
    const dmd_reading *reading = state->reading;
    bool own = source == reading->source;
    return (dmd_part){.kind = kind,
                      .source = source,
                      .low = own ? reading->low : ranges[source].low,
                      .high = own ? reading->high : ranges[source].high,
                      .divisor = 1,
                      .modulus = 1,
                      .text = text};
}

static void start_conversion(parser *state, uint8_t source, int32_t dashes) {
    dmd_reading *reading = state->reading;
    dmd_reading_add_dashes(reading, dashes);
    state->source = source;
    if (reading->source != DMD_SOURCE_ZERO) {
        return;
    }
    /* The first conversion of a clock: the text before it moves with it. */
    reading->source = source;
    reading->low = ranges[source].low;
    reading->high = ranges[source].high;
    dmd_part *parts = (void *)reading->parts.bytes;
    for (size_t i = 0; i < reading->parts.size / sizeof *parts; i++) {
        parts[i].source = source;
        parts[i].low = reading->low;
        parts[i].high = reading->high;
    }
}

static void add_literal(parser *state, const char *text, size_t length) {
    const char *copy = dmd_arena_text(state->reading->arena, text, length);
    dmd_part part = whole_range(state, DMD_PART_TEXT, state->source, copy ? copy : "");
    if (*text == ':' && state->page->look.blink_colon && state->source != DMD_SOURCE_ZERO) {
        part = whole_range(state, DMD_PART_BLINK, DMD_SOURCE_HALF_SECONDS, ":");
    }
    dmd_reading_add(state->reading, part);
    dmd_buffer_append(&state->reading->blank, text, length);
}

static void refuse(parser *state, const char *what, const char *start, const char *end) {
    state->good = dmd_error(state->diag, state->page->field.format_place, "%s '%.*s' in a %s", what,
                            (int)(end - start), start, is_countdown(state) ? "countdown" : "clock");
    if (end[-1] == '^') {
        dmd_hint(state->diag,
                 "for capitals, give the names, as in short_weekdays: [MON, TUE, ...]");
        return;
    }
    dmd_hint(state->diag, "%s; write %%%% for a per cent sign",
             is_countdown(state) ? "use %d, %H, %M, %S, %R or %T"
                                 : "use %H %I %k %l %M %S %p %R %T %r for the time, and %d %e %m "
                                   "%y %Y %j %a %A %b %B %u %w %F %D for the date");
}

static const number_code *find_number(const number_code *codes, int letter) {
    while (codes->letter && codes->letter != letter) {
        codes++;
    }
    return codes->letter ? codes : NULL;
}

static uint8_t wheel_for(dmd_reading *reading, const dmd_number *number) {
    size_t place = 0;
    while (reading->wheels[place].radix != 0 && reading->wheels[place].unit != number->unit) {
        place++;
    }
    reading->wheels[place] = (dmd_wheel){number->source, number->unit, number->radix};
    return (uint8_t)(DMD_FIRST_WHEEL + place);
}

/* A number of two digits that wraps round. */
static void add_wheel(dmd_reading *reading, const dmd_number *number) {
    dmd_part units = {DMD_PART_DIGIT, number->source, number->low, number->high,
                      number->unit,   DMD_DECIMAL,    "0123456789"};
    if (number->least == 1) {
        units.source = wheel_for(reading, number);
        units.low = 0;
        units.high = (int32_t)number->radix - 1;
    }
    dmd_part tens = units;
    tens.low = number->least == 1 ? DMD_DECIMAL : units.low;
    if (number->radix % DMD_DECIMAL == 0) {
        tens.divisor *= DMD_DECIMAL;
        tens.modulus = number->radix / DMD_DECIMAL;
    } else {
        /* The hours of a day in a count of many days: 24 is no multiple of ten. */
        tens.modulus = units.modulus = number->radix;
        tens.text = "000000000011111111112222";
        units.text = "012345678901234567890123";
    }
    if (number->spaces) {
        dmd_reading_add_text(reading, units.source, 0, DMD_DECIMAL - 1, " ");
    }
    dmd_reading_add(reading, tens);
    dmd_reading_add(reading, units);
}

static bool add_number(parser *state, conversion code) {
    const number_code *known =
        find_number(is_countdown(state) ? countdown_numbers : clock_numbers, code.letter);
    if (!known) {
        return false;
    }
    int padding = code.flag ? code.flag : known->padding;
    bool leads = code.letter == state->leading;
    uint8_t source = is_countdown(state) ? state->reading->source : known->source;
    start_conversion(state, source, known->digits);
    dmd_part range = whole_range(state, DMD_PART_DIGIT, source, NULL);
    dmd_number number = {.source = source,
                         .low = range.low,
                         .high = range.high,
                         .unit = known->unit,
                         .radix = leads ? 0 : known->radix,
                         .digits = leads ? MOST_LEADING_DIGITS : known->digits,
                         .least = padding == '0' ? known->digits : 1,
                         .spaces = padding == '_' && !leads};
    if (number.radix > 0) {
        add_wheel(state->reading, &number);
    } else {
        dmd_reading_add_number(state->reading, number);
    }
    return true;
}

static void add_hour_12(parser *state, int padding) {
    static const struct {
        int32_t first_hour, end_hour;
        bool has_tens;
    } spells[] = {{0, 1, true}, {1, 10, false}, {10, 13, true}, {13, 22, false}, {22, 24, true}};
    start_conversion(state, DMD_SOURCE_HALF_SECONDS, 2);
    dmd_part digit = whole_range(state, DMD_PART_DIGIT, DMD_SOURCE_HALF_SECONDS, "212345678901");
    for (size_t i = 0; i < DMD_COUNT(spells); i++) {
        dmd_part tens = digit;
        tens.low = spells[i].first_hour * HOUR_HALVES;
        tens.high = spells[i].end_hour * HOUR_HALVES - 1;
        tens.text = spells[i].has_tens ? "1" : "0";
        if (spells[i].has_tens || padding == '0') {
            dmd_reading_add(state->reading, tens);
        } else if (padding == '_') {
            dmd_reading_add_text(state->reading, tens.source, tens.low, tens.high, " ");
        }
    }
    digit.divisor = HOUR_HALVES;
    digit.modulus = HALF_DAY_HOURS;
    dmd_reading_add(state->reading, digit);
}

static void add_names(parser *state, uint8_t source, const char *const *names, int32_t span) {
    start_conversion(state, source, span > 1 ? 2 : NAME_DASHES);
    for (int32_t low = ranges[source].low; low <= ranges[source].high; low += span) {
        dmd_reading_add_text(state->reading, source, low, low + span - 1, *names++);
    }
}

static void add_weekday_digit(parser *state, const char *digits) {
    start_conversion(state, DMD_SOURCE_WEEKDAY, 1);
    dmd_part digit = whole_range(state, DMD_PART_DIGIT, DMD_SOURCE_WEEKDAY, digits);
    digit.modulus = DMD_WEEKDAYS;
    dmd_reading_add(state->reading, digit);
}

static bool add_clock_word(parser *state, conversion code) {
    static const char *const lower_case[] = {"am", "pm"};
    const dmd_calendar_names *names = &state->page->look.names;
    const struct {
        char letter;
        uint8_t source;
        int32_t span;
        const char *const *names;
    } lists[] = {
        {'a', DMD_SOURCE_WEEKDAY, 1, names->short_weekdays},
        {'A', DMD_SOURCE_WEEKDAY, 1, names->weekdays},
        {'b', DMD_SOURCE_MONTH, 1, names->short_months},
        {'B', DMD_SOURCE_MONTH, 1, names->months},
        {'p', DMD_SOURCE_HALF_SECONDS, HALF_DAY_HOURS * HOUR_HALVES, names->am_pm},
        {'P', DMD_SOURCE_HALF_SECONDS, HALF_DAY_HOURS * HOUR_HALVES, lower_case},
    };
    for (size_t i = 0; i < DMD_COUNT(lists); i++) {
        if (lists[i].letter == code.letter) {
            add_names(state, lists[i].source, lists[i].names, lists[i].span);
            return true;
        }
    }
    if (code.letter == 'I' || code.letter == 'l') {
        char usual = code.letter == 'I' ? '0' : '_';
        add_hour_12(state, code.flag ? code.flag : usual);
    } else if (code.letter == 'u' || code.letter == 'w') {
        add_weekday_digit(state, code.letter == 'u' ? "1234567" : "1234560");
    } else {
        return false;
    }
    return true;
}

static const char *shorthand(const parser *state, char letter) {
    for (size_t i = 0; i < DMD_COUNT(shorthands); i++) {
        if (shorthands[i].letter == letter &&
            (shorthands[i].in_countdown || !is_countdown(state))) {
            return shorthands[i].format;
        }
    }
    return NULL;
}

/* Reads what follows a per cent sign. */
static conversion scan_conversion(const char **text) {
    conversion code = {0};
    if (**text && strchr("-_0", **text)) {
        code.flag = *(*text)++;
    }
    code.letter = **text;
    if (**text) {
        dmd_utf8_next(text, *text + strlen(*text));
    }
    return code;
}

static void parse(parser *state, const char *text) {
    while (*text) {
        const char *start = text;
        if (*text != '%') {
            size_t length = strcspn(text, "%: \n");
            text += length > 0 ? length : 1;
            add_literal(state, start, (size_t)(text - start));
            continue;
        }
        text++;
        conversion code = scan_conversion(&text);
        if (code.letter == '%') {
            add_literal(state, "%", 1);
        } else if (shorthand(state, code.letter)) {
            parse(state, shorthand(state, code.letter));
        } else if (!add_number(state, code) &&
                   (is_countdown(state) || !add_clock_word(state, code))) {
            refuse(state, code.letter ? "unknown conversion" : "unfinished conversion", start,
                   text);
        }
    }
}

/* The largest unit in the format counts all that is left, as in "90:00" for "%M:%S". */
static void start_countdown(parser *state, const char *text) {
    const number_code *largest = &countdown_numbers[DMD_COUNT(countdown_numbers) - 2];
    for (text = strchr(text, '%'); text; text = strchr(text, '%')) {
        text++;
        char letter = scan_conversion(&text).letter;
        const number_code *code =
            find_number(countdown_numbers, letter == 'R' || letter == 'T' ? 'H' : letter);
        largest = code && code < largest ? code : largest;
    }
    dmd_reading *reading = state->reading;
    int64_t most = largest->unit;
    for (int digit = 0; digit < MOST_LEADING_DIGITS; digit++) {
        most *= DMD_DECIMAL;
    }
    int32_t unit = (int32_t)largest->unit;
    state->leading = largest->letter;
    state->source = reading->source =
        state->page->field.countdown.up ? DMD_SOURCE_SINCE : DMD_SOURCE_UNTIL;
    reading->high = (int32_t)(most < INT32_MAX ? most : INT32_MAX) - 1;
    reading->optional_from = DMD_DECIMAL * unit;
    reading->wanted_high = ((unit == DAY_S ? WANTED_DAYS : WANTED_OTHERS) + 1) * unit - 1;
}

bool dmd_reading_from_format(dmd_diag *diag, const dmd_page *page, dmd_reading *out) {
    parser state = {.diag = diag, .page = page, .reading = out, .good = true};
    if (is_countdown(&state)) {
        start_countdown(&state, page->field.format);
    }
    parse(&state, page->field.format);
    size_t count = 0;
    const dmd_part *parts = dmd_reading_parts(out, &count);
    bool changes = out->source != DMD_SOURCE_ZERO && !is_countdown(&state);
    for (size_t i = 0; i < count; i++) {
        changes |= parts[i].kind == DMD_PART_DIGIT;
    }
    if (state.good && !changes) {
        state.good = dmd_error(diag, page->field.format_place,
                               "the format '%s' has no conversion, so it would never change",
                               page->field.format);
        dmd_hint(diag, "write such as \"%%H:%%M\", or use 'text'");
    }
    return state.good;
}
