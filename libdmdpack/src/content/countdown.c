/* `countdown`: a live field that shows the time until or since a moment. */
#include "live/time_span.h"
#include "script/calendar.h"

/* For the first number, which has no upper bound. */
#define MAX_LEADING_DIGITS 6
/* The font is chosen to fit fewer than these. */
#define WANTED_DAYS 1000
#define WANTED_OTHERS 100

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
    int32_t unit_s = dmd_time_span_unit(&own->format);
    out->source = moment == &own->from ? DMD_SOURCE_SINCE : DMD_SOURCE_UNTIL;
    out->argument = (uint32_t)utc_s;
    out->optional_from = DMD_DECIMAL * unit_s;
    out->wanted_high = (unit_s == DMD_SECONDS_PER_DAY ? WANTED_DAYS : WANTED_OTHERS) * unit_s - 1;
    return dmd_time_span_add(request, &own->format, MAX_LEADING_DIGITS, out);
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
