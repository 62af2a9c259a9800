/* The keys of the live fields: clock, countdown, temperature and value. */
#include "script/calendar.h"
#include "script/language.h"

#include <math.h>

/* All that fits a signed 32-bit number. */
#define MAX_VALUE_DIGITS 9
/* Room for the error of a decimal fraction in binary. */
#define ROUNDING 1e-4

#define FORMAT_AT DMD_AT(dmd_live_field, format), DMD_PLACE_AT(dmd_live_field, format_place)
#define MOMENT_AT                                                                                  \
    DMD_AT(dmd_live_field, countdown.moment), DMD_PLACE_AT(dmd_live_field, countdown.moment.place)

static const dmd_key clock_keys[] = {
    {"format", &dmd_text_type, FORMAT_AT, .fallback = "%H:%M",
     .help = "Text with `strftime` codes in it, such as `\"%H:%M:%S\"` or `\"%a %d %b\"`. It needs "
             "quotes if it starts with `%`."},
    {0},
};

const dmd_type dmd_clock_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "clock",
    .help = "The time or date in the sign's time zone.",
    .size = sizeof(dmd_live_field),
    .keys = clock_keys,
    .shorthand = "format",
    .read = dmd_read_afresh,
};

static bool read_countdown(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           void *out) {
    dmd_live_field *field = out;
    bool good = dmd_read_afresh(reader, key, node, out);
    field->countdown.up = dmd_node_get(node, "from") != NULL;
    return good;
}

static const dmd_key countdown_keys[] = {
    {"to", &dmd_moment_type, MOMENT_AT,
     .help = "The moment to count down to: in the sign's time zone, unless it ends in `Z` or an "
             "offset such as `+01:00`."},
    {"from", &dmd_moment_type, MOMENT_AT, .help = "In place of `to`: the moment to count up from."},
    {"format", &dmd_text_type, FORMAT_AT, .fallback = "%dd %H:%M:%S",
     .help = "Text with `%d` for days, `%H` for hours, `%M` for minutes and `%S` for seconds. The "
             "largest of them counts all the rest."},
    {0},
};

const dmd_type dmd_countdown_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "countdown",
    .help = "The time until or since a moment.",
    .size = sizeof(dmd_live_field),
    .keys = countdown_keys,
    .one_of = {"to", "from"},
    .shorthand = "to",
    .read = read_countdown,
};

static const dmd_word unit_words[] = {
    {"C", DMD_CELSIUS, NULL},
    {"F", DMD_FAHRENHEIT, NULL},
    {"°C", DMD_CELSIUS, NULL},
    {"°F", DMD_FAHRENHEIT, NULL},
    {"celsius", DMD_CELSIUS, NULL},
    {"fahrenheit", DMD_FAHRENHEIT, NULL},
    {0},
};

static const dmd_key temperature_keys[] = {
    {"unit", DMD_WORDS(unit_words), DMD_AT(dmd_live_field, unit), .fallback = "C",
     .help = "The scale to show it in."},
    {"decimals", DMD_INTEGER(0, 1), DMD_AT(dmd_live_field, decimals), .fallback = "0",
     .help = "Digits after the point."},
    {0},
};

const dmd_type dmd_temperature_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "temperature",
    .help = "What the sensor in the DS3231 clock chip measures.",
    .size = sizeof(dmd_live_field),
    .keys = temperature_keys,
    .shorthand = "unit",
    .read = dmd_read_afresh,
};

static bool read_initial(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_live_field *field = out;
    const char *text = node->text;
    double number = 0;
    if (!dmd_scan_number(&text, &number) || *text != '\0') {
        return dmd_read_refuse(reader, key, node);
    }
    double scaled = number * pow(10, field->decimals);
    /* A minus sign takes the place of a digit. */
    double bound = pow(10, field->digits - (scaled < 0));
    if (fabs(round(scaled)) >= bound || fabs(scaled - round(scaled)) > ROUNDING) {
        dmd_error(reader->context->diag, node->place, "%s does not fit %d digits with %d decimals",
                  node->text, field->digits, field->decimals);
        dmd_hint(reader->context->diag,
                 "raise 'digits' or 'decimals'; a minus sign counts as a digit");
        return false;
    }
    field->initial = (int32_t)round(scaled);
    return true;
}

static const dmd_type initial_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a number",
    .pattern = DMD_NUMBER_PATTERN,
    .numeric = true,
    .read = read_initial,
};

static bool read_value(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_live_field *field = out;
    dmd_diag *diag = reader->context->diag;
    if (!dmd_read_afresh(reader, key, node, out)) {
        return false;
    }
    if (field->name[0] == '\0') {
        dmd_error(diag, field->name_place, "the value's name is empty");
        dmd_hint(diag, "give it the name that 'dmdpack send' will set it by");
        return false;
    }
    if (field->decimals >= field->digits) {
        dmd_error(diag, node->place, "%d digits leave none before the point, with %d decimals",
                  field->digits, field->decimals);
        dmd_hint(diag, "'digits' counts the decimals too: make it at least %d",
                 field->decimals + 1);
        return false;
    }
    return true;
}

static const dmd_key value_keys[] = {
    {"name", &dmd_text_type, DMD_AT(dmd_live_field, name), DMD_PLACE_AT(dmd_live_field, name_place),
     .required = true,
     .help = "What `dmdpack send` sets it by. Fields with one name show one number."},
    {"digits", DMD_INTEGER(1, MAX_VALUE_DIGITS), DMD_AT(dmd_live_field, digits), .fallback = "3",
     .help = "How many it has room for, with the decimals and any minus sign."},
    {"decimals", DMD_INTEGER(0, MAX_VALUE_DIGITS - 1), DMD_AT(dmd_live_field, decimals),
     .fallback = "0", .help = "Digits after the point."},
    {"leading_zeros", &dmd_boolean_type, DMD_AT(dmd_live_field, leading_zeros), .fallback = "false",
     .help = "Shows 7 as 007."},
    {"initial", &initial_type, .fallback = "0", .late = true,
     .help = "What it shows until it is set."},
    {0},
};

const dmd_type dmd_value_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "value",
    .help = "A number for a queue, a score or a price.",
    .size = sizeof(dmd_live_field),
    .keys = value_keys,
    .shorthand = "name",
    .read = read_value,
};
