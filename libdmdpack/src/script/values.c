/* Numbers, sizes and quantities with units. strtod is no use here: it follows the locale. */
#include "script/values.h"

#include "base/limits.h"
#include "base/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MS_PER_S 1000.0
#define MS_PER_MINUTE (60 * MS_PER_S)
#define MS_PER_HOUR (60 * MS_PER_MINUTE)
#define MAX_DURATION_MS (DMD_MAX_SIGN_SECONDS * MS_PER_S)
/* All that a double holds exactly. */
#define MAX_NUMBER_DIGITS 15
#define MAX_INT32_DIGITS 9

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

void dmd_skip_spaces(const char **text) {
    static const char *const spaces[] = {" ", "\t", "\u00A0", "\u202F"};
    for (size_t i = 0; i < DMD_COUNT(spaces);) {
        size_t length = strlen(spaces[i]);
        bool found = strncmp(*text, spaces[i], length) == 0;
        *text += found ? length : 0;
        i = found ? 0 : i + 1;
    }
}

int dmd_scan_digits(const char **text, int max_digits, int32_t *out) {
    int count = 0;
    for (*out = 0; count < max_digits && is_digit(**text); count++, (*text)++) {
        *out = *out * 10 + (**text - '0');
    }
    return count;
}

bool dmd_scan_number(const char **text, double *out) {
    const char *at = *text;
    dmd_skip_spaces(&at);
    double sign = *at == '-' ? -1 : 1;
    at += *at == '-' || *at == '+';
    double value = 0;
    int digits = 0;
    for (; is_digit(*at); at++, digits++) {
        value = value * 10 + (*at - '0');
    }
    double divisor = 1;
    if (*at == '.' || *at == ',') {
        if (*at == ',' && value > 0 && strspn(at + 1, "0123456789") == 3) {
            return false;
        }
        for (at++; is_digit(*at); at++) {
            if (digits++ < MAX_NUMBER_DIGITS) {
                value = value * 10 + (*at - '0');
                divisor *= 10;
            }
        }
    }
    /* As a spreadsheet writes one: 1.50E+03. */
    if ((*at == 'E' || *at == 'e') && (at[1] == '+' || at[1] == '-') && is_digit(at[2])) {
        double *scaled = at[1] == '+' ? &value : &divisor;
        int32_t exponent = 0;
        at += 2;
        dmd_scan_digits(&at, 2, &exponent);
        *scaled *= pow(10, exponent);
    }
    dmd_skip_spaces(&at);
    *text = at;
    *out = sign * value / divisor;
    return digits > 0 && isfinite(value);
}

bool dmd_parse_quantity(const char *text, const dmd_unit *units, double *out) {
    double number = 0;
    if (!dmd_scan_number(&text, &number)) {
        return false;
    }
    for (const dmd_unit *unit = units; unit->name; unit++) {
        if (dmd_name_is(text, unit->name)) {
            *out = number * unit->factor;
            return true;
        }
    }
    return false;
}

static bool parse_hexadecimal(const char *text, double *out) {
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    *out = (double)strtoull(text, NULL, 16);
    return digits > 0 && text[digits] == '\0';
}

bool dmd_parse_integer(const char *text, int32_t low, int32_t high, int32_t *out) {
    static const dmd_unit bare[] = {{"", 1}, {NULL, 0}};
    double value = 0;
    bool read = dmd_skip_word(&text, "0x") ? parse_hexadecimal(text, &value)
                                           : dmd_parse_quantity(text, bare, &value);
    if (!read || value != floor(value) || value < low || value > high) {
        return false;
    }
    *out = (int32_t)value;
    return true;
}

static bool scan_side(const char **text, int32_t *out) {
    dmd_skip_spaces(text);
    dmd_scan_digits(text, MAX_INT32_DIGITS, out);
    dmd_skip_spaces(text);
    return *out > 0;
}

static bool parse_extent(const dmd_type *type, const char *text, void *out) {
    (void)type;
    dmd_extent extent;
    if (!scan_side(&text, &extent.width) ||
        !(dmd_skip_word(&text, "x") || dmd_skip_word(&text, "×") || dmd_skip_word(&text, "*")) ||
        !scan_side(&text, &extent.height) || *text) {
        return false;
    }
    *(dmd_extent *)out = extent;
    return true;
}

const dmd_type dmd_extent_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a width and a height, such as 2x1",
    .size = sizeof(dmd_extent),
    .pattern = "\\s*[0-9]+\\s*(x|×|\\*)\\s*[0-9]+\\s*",
    .parse = parse_extent,
};

/* Where one name starts another, the longer comes first. */
static const dmd_unit time_units[] = {
    {"milliseconds", 1},
    {"msec", 1},
    {"ms", 1},
    {"seconds", MS_PER_S},
    {"second", MS_PER_S},
    {"secs", MS_PER_S},
    {"sec", MS_PER_S},
    {"s", MS_PER_S},
    {"minutes", MS_PER_MINUTE},
    {"minute", MS_PER_MINUTE},
    {"mins", MS_PER_MINUTE},
    {"min", MS_PER_MINUTE},
    {"m", MS_PER_MINUTE},
    {"hours", MS_PER_HOUR},
    {"hour", MS_PER_HOUR},
    {"h", MS_PER_HOUR},
    {NULL, 0},
};

/* As a video player shows it: m:ss or h:mm:ss. */
static bool scan_stopwatch(const char *text, double *ms) {
    double seconds = 0;
    for (int part = 0; part < 3; part++) {
        double number = 0;
        if (!is_digit(*text) || !dmd_scan_number(&text, &number) || (part > 0 && number >= 60)) {
            return false;
        }
        seconds = seconds * 60 + number;
        if (!dmd_skip_word(&text, ":")) {
            *ms = seconds * MS_PER_S;
            return *text == '\0';
        }
    }
    return false;
}

static bool scan_duration(const char *text, double *ms) {
    if (strchr(text, ':')) {
        return scan_stopwatch(text, ms);
    }
    *ms = 0;
    for (bool first = true; first || *text; first = false) {
        double number = 0;
        if (!dmd_scan_number(&text, &number) || number < 0) {
            return false;
        }
        const dmd_unit *unit = time_units;
        while (unit->name && !dmd_skip_word(&text, unit->name)) {
            unit++;
        }
        if (!unit->name && (!first || *text)) {
            return false;
        }
        *ms += number * (unit->name ? unit->factor : MS_PER_S);
        dmd_skip_spaces(&text);
    }
    return true;
}

bool dmd_parse_duration(const char *text, uint32_t *ms) {
    double exact = 0;
    if (!scan_duration(text, &exact) || exact > MAX_DURATION_MS) {
        return false;
    }
    *ms = (uint32_t)(exact > 0 ? fmax(1, round(exact)) : 0);
    return true;
}

bool dmd_read_duration(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_word *word = dmd_word_find(key->type->words, node->text);
    uint32_t ms = word ? (uint32_t)word->value : 0;
    double exact = 0;
    if (word || (dmd_parse_duration(node->text, &ms) && ms >= (uint32_t)key->type->min)) {
        *(uint32_t *)out = ms;
        return true;
    }
    if (scan_duration(node->text, &exact) && exact > MAX_DURATION_MS) {
        dmd_error(reader->context->diag, node->place, "'%s' passes the limit of %.0f hours",
                  key->name, MAX_DURATION_MS / MS_PER_HOUR);
        dmd_hint(reader->context->diag, "a bare number is seconds; a sign loops, so a page that "
                                        "is alone shows for ever whatever its duration");
        return false;
    }
    return dmd_read_refuse(reader, key, node);
}

const dmd_type dmd_duration_type = {
    DMD_DURATION_FIELDS,
    .expected = "a length of time above 0, such as 3s, 500ms or 1m30s",
    .min = 1,
};

const dmd_type dmd_offset_type = {
    DMD_DURATION_FIELDS,
    .expected = "a length of time, such as 3s, 500ms or 1m30s",
};

static bool parse_current(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"a", 1000}, {"ma", 1}, {"", 1000}, {NULL, 0}};
    (void)type;
    return dmd_parse_quantity(text, units, out) && *(double *)out > 0;
}

const dmd_type dmd_current_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a current, such as 4A or 500mA",
    .size = sizeof(double),
    .pattern = DMD_NUMBER_PATTERN "\\s*(m?a)?",
    .numeric = true,
    .parse = parse_current,
};

/* A bare 0.5 is refused: it is as likely to mean a half as half a percent. */
bool dmd_parse_percent(const char *text, double *out) {
    static const dmd_unit units[] = {{"%", 1}, {"", 1}, {NULL, 0}};
    double percent = 0;
    if (!dmd_parse_quantity(text, units, &percent) || percent < 0 || percent > 100 ||
        (percent > 0 && percent < 1 && !strchr(text, '%'))) {
        return false;
    }
    *out = percent / 100;
    return true;
}

static bool parse_percent(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return dmd_parse_percent(text, out);
}

const dmd_type dmd_percent_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a percentage from 0% to 100%",
    .size = sizeof(double),
    .pattern = DMD_PERCENT_PATTERN,
    .numeric = true,
    .parse = parse_percent,
};

static bool parse_hertz(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"", 1}, {NULL, 0}};
    (void)type;
    double hertz = 0;
    if (!dmd_parse_quantity(text, units, &hertz) || hertz < 1 || hertz > INT32_MAX) {
        return false;
    }
    *(int32_t *)out = (int32_t)round(hertz);
    return true;
}

const dmd_type dmd_hertz_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a frequency, such as 200Hz",
    .size = sizeof(int32_t),
    .pattern = DMD_NUMBER_PATTERN "\\s*((k|m)?hz)?",
    .numeric = true,
    .parse = parse_hertz,
};
