/* `timer`: a live field that counts seconds up or down, from when it is started to its end. */
#include "base/numbers.h"
#include "core/board.h"
#include "core/calendar.h"
#include "live/definitions.h"
#include "live/time_span.h"
#include "script/values.h"

#include <string.h>

/* Of the format's largest unit. */
#define LEAST_DIGITS 2

typedef struct {
    int key; /* a DMD_KEY_ bit, or 0 */
    int32_t input;
} control;

typedef struct {
    const char *name;
    int32_t from_s, to_s;
    dmd_place name_place, from_place, to_place;
    dmd_format format;                   /* with no text, the length decides */
    control controls[DMD_TIMER_ACTIONS]; /* as in dmd_timer_entry */
} settings;

static bool parse_time(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return dmd_time_span_parse(text, out);
}

static const dmd_type time_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a time in whole seconds, such as 90s, 10m, \"12:30\" or \"1:30:00\"",
    .size = sizeof(int32_t),
    .pattern = "\\d+(:[0-5]\\d){1,2}|(" DMD_NUMBER_PATTERN "\\s*[a-z]*\\s*)+",
    .numeric = true,
    .parse = parse_time,
};

static const dmd_word key_words[] = {
    {"up", DMD_KEY_UP, NULL}, {"down", DMD_KEY_DOWN, NULL}, {"back", DMD_KEY_BACK, NULL}, {0}};

static const dmd_key control_keys[] = {
    {"key", DMD_WORDS(key_words), DMD_AT(control, key),
     .help = "A key, which then does nothing else outside the menu."},
    {"input", DMD_INTEGER(1, DMD_CONTROLS_INPUTS), DMD_AT(control, input),
     .help = "The number of a trigger input, which acts as it becomes active."},
    {0},
};

static const dmd_type control_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "timer control",
    .help = "What works a timer at the sign: a key, a trigger input, or both.",
    .size = sizeof(control),
    .keys = control_keys,
    .shorthand = "key",
};

static const dmd_key timer_keys[] = {
    {"name", &dmd_text_type, DMD_AT(settings, name), DMD_PLACE_AT(settings, name_place),
     .required = true, .help = "What commands work it by. Fields with one name show one timer."},
    {"from", &time_type, DMD_AT(settings, from_s), DMD_PLACE_AT(settings, from_place),
     .fallback = "0", .help = "What it shows at first, and after a reset."},
    {"to", &time_type, DMD_AT(settings, to_s), DMD_PLACE_AT(settings, to_place),
     .help = "Where it stops. By default that is 0; or, for one that starts from 0, the most that "
             "two digits hold, such as 99:59."},
    {"format", &dmd_shown_text_type, DMD_AT(settings, format.text),
     DMD_PLACE_AT(settings, format.place),
     .help = "As a countdown's. By default `%M:%S`, or `%H:%M:%S` for 100 minutes or more."},
    {"start", &control_type, DMD_AT(settings, controls[0]),
     .help = "What starts it, beside a command."},
    {"stop", &control_type, DMD_AT(settings, controls[1]),
     .help = "What stops it. With the same as `start`, each press does the other."},
    {"reset", &control_type, DMD_AT(settings, controls[2]),
     .help =
         "What stops it and puts it back to `from`. With the same as `start`, it starts again."},
    {0},
};

static int32_t longest_s(const dmd_timer_entry *timer) {
    return timer->from_s > timer->to_s ? timer->from_s : timer->to_s;
}

static dmd_format format_of(const settings *own, const dmd_timer_entry *timer) {
    bool has_hours = longest_s(timer) >= DMD_MINUTE_S * dmd_power_of_ten(LEAST_DIGITS);
    return own->format.text ? own->format
                            : (dmd_format){has_hours ? "%H:%M:%S" : "%M:%S", own->name_place};
}

static dmd_timer_entry entry_of(const settings *own) {
    dmd_timer_entry timer = {.from_s = own->from_s, .to_s = own->to_s};
    if (!own->to_place.source && own->from_s == 0) {
        const dmd_format format = format_of(own, &timer);
        timer.to_s = dmd_time_span_unit(&format) * (int32_t)dmd_power_of_ten(LEAST_DIGITS) - 1;
    }
    return timer;
}

/* A later field that gives neither end shows the timer of the first. NULL after an error. */
static dmd_timer_entry *define(const dmd_field_request *request, const settings *own) {
    dmd_diag *diag = request->context->diag;
    size_t place = dmd_timer_place(request->definitions, own->name);
    dmd_timer_entry *known = request->definitions->entries.timers + place;
    dmd_timer_entry timer = entry_of(own);
    if (own->name[0] == '\0') {
        dmd_error(diag, own->name_place, "the timer's name is empty");
        dmd_hint(diag, "give it the name that 'dmdpack send' will start it by");
    } else if (timer.from_s == timer.to_s) {
        dmd_error(diag, own->to_place, "the timer ends where it starts, so it would never run");
        dmd_hint(diag, "to count down, give a 'from' above 'to'; to count up, one below it");
    } else if (place == request->definitions->timer_count) {
        return dmd_timer_add(request, own->name, own->name_place, &timer) ? known : NULL;
    } else if ((own->from_place.source || own->to_place.source) &&
               (known->from_s != timer.from_s || known->to_s != timer.to_s)) {
        dmd_error(diag, own->name_place, "the timer '%s' already has another 'from' or 'to'",
                  own->name);
        dmd_hint(diag,
                 "fields with one name show one timer: give them in the first, or rename one");
    } else {
        return known;
    }
    return NULL;
}

static void add_controls(const dmd_field_request *request, const settings *own,
                         dmd_timer_entry *timer) {
    for (size_t action = 0; action < DMD_TIMER_ACTIONS; action++) {
        const control *each = &own->controls[action];
        unsigned input = each->input > 0 ? 1U << (each->input - 1) : 0;
        timer->controls[action] |= (uint8_t)((unsigned)each->key >> DMD_CONTROLS_KEY_SHIFT |
                                             input << DMD_CONTROLS_INPUT_SHIFT);
        if ((uint32_t)each->input > request->definitions->highest_input) {
            request->definitions->highest_input = (uint32_t)each->input;
        }
    }
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const settings *own = request->page->settings;
    dmd_timer_entry *timer = define(request, own);
    if (!timer) {
        return false;
    }
    add_controls(request, own, timer);
    const dmd_format format = format_of(own, timer);
    int32_t unit_s = dmd_time_span_unit(&format);
    int32_t digits = LEAST_DIGITS;
    while (longest_s(timer) / unit_s >= dmd_power_of_ten(digits)) {
        digits++;
    }
    /* One that never reaches 10 of its unit needs no room for that, unless it is set there. */
    if (longest_s(timer) / unit_s < DMD_DECIMAL) {
        out->optional_from = DMD_DECIMAL * unit_s;
        out->wanted_high = out->optional_from - 1;
    }
    out->source = DMD_SOURCE_VALUE;
    out->argument = timer->variable - 1U;
    return dmd_time_span_add(request, &format, digits, out);
}

static unsigned find_unused(const dmd_page *page) {
    const settings *own = page->settings;
    return dmd_format_unused(own->format.text ? &own->format : &(dmd_format){.text = "%M:%S"});
}

static bool describe_value(const dmd_page *page, const char *name, dmd_value_facts *out) {
    const settings *own = page->settings;
    const dmd_timer_entry timer = entry_of(own);
    *out = (dmd_value_facts){.low = dmd_min(timer.from_s, timer.to_s), .high = longest_s(&timer)};
    return strcmp(own->name, name) == 0;
}

const dmd_content dmd_timer_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "timer",
             .help = "A stopwatch, or the time that is left of a game. It needs no clock.",
             .size = sizeof(settings),
             .keys = timer_keys,
             .shorthand = "name",
             .read = dmd_read_new},
    .uses = DMD_USES_WORDS | DMD_USES_DIGITS,
    .inside_border = true,
    .unused = find_unused,
    .make_reading = make_reading,
    .describe_value = describe_value,
};
