/* `value`: a live field that shows a number which is set by its name while the sign runs. */
#include "base/utf8.h"
#include "live/definitions.h"
#include "script/values.h"

#include <math.h>
#include <string.h>

/* All that fits a signed 32-bit number. */
#define MAX_VALUE_DIGITS 9
/* Room for the error of a decimal fraction in binary. */
#define ROUNDING 1e-4

typedef struct {
    const char *name;
    dmd_place name_place;
    int32_t digits; /* how many in all, with the decimals */
    int32_t decimals;
    int32_t initial; /* times 10 to the power of `decimals`; it fits `digits` */
    bool leading_zeros, keep;
    bool is_signed; /* only if it has a place; otherwise the other keys decide */
    dmd_place signed_place, mark_place;
    const char *prefix, *suffix, *decimal_mark;
} settings;

static bool read_initial(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    settings *field = out;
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

static bool parse_mark(const dmd_type *type, const char *text, void *out) {
    (void)type;
    *(const char **)out = text;
    const char *end = text + strlen(text);
    if (strpbrk(text, "0123456789-\n") || text == end) {
        return false;
    }
    dmd_utf8_next(&text, end);
    return text == end;
}

static const dmd_type mark_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "one character other than a digit or a minus, such as \",\"",
    .pattern = "[^0-9-]",
    .parse = parse_mark,
};

static bool has_minus(const settings *field) {
    if (field->signed_place.line != 0) {
        return field->is_signed;
    }
    /* A minus takes the place of a digit, and one digit always stays before the point. A field that
     * starts below 0 has asked for the room. */
    return field->digits > field->decimals + 1 || field->initial < 0;
}

static bool check_format(dmd_diag *diag, const settings *field) {
    if (field->mark_place.line != 0 && field->decimals == 0 &&
        strcmp(field->decimal_mark, ".") != 0) {
        dmd_warning(diag, field->mark_place, "'decimal_mark' has no effect with no decimals");
        dmd_hint(diag, "add 'decimals', or leave it out");
    }
    if (field->initial < 0 && !has_minus(field)) {
        dmd_error(diag, field->signed_place,
                  "the value is not signed, but its 'initial' is below 0");
        dmd_hint(diag, "leave 'signed' out, or start from 0 or more");
        return false;
    }
    if (field->digits == 1 && has_minus(field)) {
        dmd_error(diag, field->signed_place, "one digit leaves no room for a minus sign");
        dmd_hint(diag, "'digits' counts the minus too: make it at least 2");
        return false;
    }
    return true;
}

static bool read_value(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_diag *diag = reader->context->diag;
    if (!dmd_read_new(reader, key, node, out)) {
        return false;
    }
    const settings *field = *(const void **)out;
    if (field->decimals >= field->digits) {
        dmd_error(diag, node->place, "%d digits leave none before the point, with %d decimals",
                  field->digits, field->decimals);
        dmd_hint(diag, "'digits' counts the decimals too: make it at least %d",
                 field->decimals + 1);
        return false;
    }
    return check_format(diag, field);
}

static const dmd_key value_keys[] = {
    {"name", &dmd_value_name_type, DMD_AT(settings, name), DMD_PLACE_AT(settings, name_place),
     .required = true,
     .help = "What `dmdpack send` sets it by. Fields with one name show one number."},
    {"digits", DMD_INTEGER(1, MAX_VALUE_DIGITS), DMD_AT(settings, digits), .fallback = "3",
     .help = "How many it has room for, with the decimals and any minus sign."},
    {"decimals", DMD_INTEGER(0, MAX_VALUE_DIGITS - 1), DMD_AT(settings, decimals), .fallback = "0",
     .help = "Digits after the point."},
    {"leading_zeros", &dmd_boolean_type, DMD_AT(settings, leading_zeros), .fallback = "false",
     .help = "Shows 7 as 007."},
    {"signed", &dmd_boolean_type, DMD_AT(settings, is_signed), DMD_PLACE_AT(settings, signed_place),
     .help = "Whether it can go below 0. By default it can if it has two digits before the point, "
             "or starts below 0."},
    {"prefix", &dmd_shown_text_type, DMD_AT(settings, prefix),
     .help = "Text before the number and its minus, such as `£`."},
    {"suffix", &dmd_shown_text_type, DMD_AT(settings, suffix),
     .help = "Text after the number, such as `\" kg\"`."},
    {"decimal_mark", &mark_type, DMD_AT(settings, decimal_mark), DMD_PLACE_AT(settings, mark_place),
     .fallback = ".", .help = "What comes before the decimals, such as `\",\"`."},
    {"keep", &dmd_boolean_type, DMD_AT(settings, keep), .fallback = "false",
     .help = "The board saves it, so that it outlives a power cut."},
    {"initial", &initial_type, .fallback = "0", .late = true,
     .help = "What it shows until it is set."},
    {0},
};

static void add_affix(dmd_reading *reading, const char *text) {
    if (text && *text) {
        dmd_reading_add_text(reading, reading->source, reading->low, reading->high, text);
        dmd_buffer_printf(&reading->placeholder, "%s", text);
    }
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const settings *field = request->page->settings;
    out->source = DMD_SOURCE_VALUE;
    out->low = has_minus(field) ? 1 - (int32_t)dmd_power_of_ten(field->digits - 1) : 0;
    out->high = (int32_t)dmd_power_of_ten(field->digits) - 1;
    out->decimal_mark = field->decimal_mark;
    add_affix(out, field->prefix);
    dmd_reading_add_decimal(out, field->digits,
                            field->leading_zeros ? field->digits : field->decimals + 1,
                            field->decimals, field->digits - field->decimals);
    add_affix(out, field->suffix);
    const dmd_named_value value = {field->name, field->initial, field->decimals};
    return dmd_value_add(request, &value, field->name_place, &out->argument) &&
           (!field->keep || dmd_value_keep(request, &value, field->name_place, out->argument));
}

static unsigned find_unused(const dmd_page *page) {
    const settings *field = page->settings;
    return field->prefix || field->suffix ? 0 : DMD_USES_WRAP | DMD_USES_LINES;
}

static bool describe_value(const dmd_page *page, const char *name, dmd_value_facts *out) {
    const settings *field = page->settings;
    *out = (dmd_value_facts){.decimals = field->decimals};
    return strcmp(field->name, name) == 0;
}

const dmd_content dmd_value_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "value",
             .help = "A number for a queue, a score or a price.",
             .size = sizeof(settings),
             .keys = value_keys,
             .shorthand = "name",
             .read = read_value},
    .uses = DMD_USES_WORDS | DMD_USES_DIGITS,
    .inside_border = true,
    .unused = find_unused,
    .make_reading = make_reading,
    .describe_value = describe_value,
};
