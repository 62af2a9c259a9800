/* `countdown`: a live field that shows the time until or since a moment. */
#include "base/numbers.h"
#include "live/format.h"
#include "script/calendar.h"

/* For the first number, which has no upper bound. */
#define MAX_LEADING_DIGITS 6

typedef struct {
    dmd_moment to, from; /* one has a place */
    dmd_format format;
} settings;

static const dmd_key countdown_keys[] = {
    {"to", &dmd_moment_type, DMD_AT(settings, to), DMD_PLACE_AT(settings, to.place),
     .help = "The moment to count down to: in the sign's time zone, unless it ends in `Z` or an "
             "offset such as `+01:00`. The date may also be `2026/12/31`, `31.12.2026`, `31 Dec "
             "2026` or `Dec 31, 2026`, but not "
             "`03/04/2026`, which can be read in two ways."},
    {"from", &dmd_moment_type, DMD_AT(settings, from), DMD_PLACE_AT(settings, from.place),
     .help = "In place of `to`: the moment to count up from."},
    {"format", &dmd_shown_text_type, DMD_AT(settings, format.text),
     DMD_PLACE_AT(settings, format.place), .fallback = "%dd %H:%M:%S",
     .help = "Text with `%d` for days, `%H` for hours, `%M` for minutes and `%S` for seconds. The "
             "largest of them counts all the rest."},
    {0},
};

typedef struct {
    const char *letters; /* its conversion, and any shorthands that start with that */
    char padding;
    int32_t seconds;
    uint32_t radix;
    int32_t wanted; /* as the first number: the highest that the font is chosen to fit */
} unit;

static const unit units[] = {
    {"d", '-', DMD_SECONDS_PER_DAY, 0, 999},
    {"HRT", '0', DMD_HOUR_S, 24, 99},
    {"M", '0', DMD_MINUTE_S, 60, 99},
    {"S", '0', 1, 60, 99},
};

/* The largest unit in the format counts all that is left, as in "90:00" for "%M:%S". */
static const unit *leading_unit(const dmd_format *format) {
    size_t i = 0;
    while (i + 1 < DMD_COUNT(units) && !dmd_format_has(format->text, units[i].letters)) {
        i++;
    }
    return &units[i];
}

static bool convert(dmd_format_parser *parser, char letter, int flag) {
    const dmd_reading *reading = parser->reading;
    for (const unit *own = units; own < units + DMD_COUNT(units); own++) {
        if (own->letters[0] == letter) {
            dmd_number number = {
                .unit = (uint32_t)own->seconds, .radix = own->radix, .digits = 2, .least = 2};
            int padding = flag ? flag : own->padding;
            dmd_format_start(parser, reading->source, reading->low, reading->high, number.digits);
            if (own == parser->user) {
                number.radix = 0;
                number.digits = MAX_LEADING_DIGITS;
                padding = padding == '_' ? '-' : padding;
            }
            dmd_format_add_number(parser, number, padding);
            return true;
        }
    }
    return false;
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const settings *own = request->page->settings;
    const dmd_moment *moment = own->from.place.source ? &own->from : &own->to;
    int64_t utc_s =
        moment->utc ? moment->seconds : dmd_time_zone_to_utc(request->time_zone, moment->seconds);
    if (utc_s < 0 || utc_s > UINT32_MAX) {
        dmd_error(request->context->diag, moment->place,
                  "a countdown's moment cannot be before 1970");
        dmd_hint(request->context->diag,
                 "a board counts seconds from then; show an older date as text");
        return false;
    }
    const unit *leading = leading_unit(&own->format);
    int64_t limit = leading->seconds * dmd_power_of_ten(MAX_LEADING_DIGITS);
    out->source = moment == &own->from ? DMD_SOURCE_SINCE : DMD_SOURCE_UNTIL;
    out->argument = (uint32_t)utc_s;
    out->high = (int32_t)(limit < INT32_MAX ? limit : INT32_MAX) - 1;
    out->optional_from = DMD_DECIMAL * leading->seconds;
    out->wanted_high = (leading->wanted + 1) * leading->seconds - 1;
    dmd_format_parser parser = {request,
                                &own->format,
                                out,
                                .shorthands = "RTn",
                                .hint = "use %d, %H, %M, %S, %R or %T",
                                .user = leading,
                                .convert = convert};
    return dmd_format_parse(&parser);
}

static unsigned find_unused(const dmd_page *page) {
    return dmd_format_unused(&((const settings *)page->settings)->format);
}

const dmd_content dmd_countdown_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "countdown",
             .help = "The time until or since a moment, up to 68 years.",
             .size = sizeof(settings),
             .keys = countdown_keys,
             .one_of = {"to", "from"},
             .shorthand = "to",
             .read = dmd_read_new},
    .uses = DMD_USES_WORDS | DMD_USES_DIGITS | DMD_USES_COLON,
    .inside_border = true,
    .needs_time = true,
    .unused = find_unused,
    .make_reading = make_reading,
};
