/* `bar`: a live field that fills its box as far as a value has come from `min` to `max`.
 *
 * A patch for every length would take room by the square of the longest. So lengths are put in
 * groups: one figure fills up to the shortest of a group, and another adds the rest. */
#include "base/numbers.h"
#include "live/definitions.h"
#include "script/values.h"

#include <math.h>
#include <string.h>

/* The player reads all the slots of a group, and seeks once for each group that it enters. */
#define MAX_GROUP 12
/* The most that a value's nine digits hold. */
#define MAX_NUMBER 999999999
/* Room for the error of a decimal fraction in binary. */
#define ROUNDING 1e-5

typedef enum {
    RIGHT,
    LEFT,
    UP,
    DOWN,
} direction;

typedef struct {
    const char *name;
    dmd_place name_place, min_place, max_place, decimals_place, initial_place;
    double min, max, initial;
    int32_t decimals;
    direction direction;
    bool keep;
} settings;

static bool parse_number(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return dmd_scan_number(&text, out) && *text == '\0' && fabs(*(double *)out) <= MAX_NUMBER;
}

static const dmd_type number_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a number with up to 9 digits before the point",
    .pattern = DMD_NUMBER_PATTERN,
    .numeric = true,
    .parse = parse_number,
};

static const dmd_word directions[] = {
    {"right", .value = RIGHT},
    {"left", .value = LEFT},
    {"up", .value = UP},
    {"down", .value = DOWN},
    {0},
};

static const dmd_key bar_keys[] = {
    {"name", &dmd_value_name_type, DMD_AT(settings, name), DMD_PLACE_AT(settings, name_place),
     .required = true,
     .help = "What `dmdpack send` sets it by. A `value` of that name shows the same number."},
    {"min", &number_type, DMD_AT(settings, min), DMD_PLACE_AT(settings, min_place), .fallback = "0",
     .help = "It is empty at this number and below."},
    {"max", &number_type, DMD_AT(settings, max), DMD_PLACE_AT(settings, max_place),
     .fallback = "100",
     .help = "It is full at this number and above. With neither `min` nor `max`, a bar that has "
             "the name of a `timer` runs between its ends."},
    {"direction", DMD_WORDS(directions), DMD_AT(settings, direction), .fallback = "right",
     .help = "The way that it grows."},
    {"decimals", DMD_INTEGER(0, DMD_MAX_DECIMALS), DMD_AT(settings, decimals),
     DMD_PLACE_AT(settings, decimals_place),
     .help = "How many the number may have. By default those of the `value` of its name, or else "
             "as many as `min`, `max` and `initial` have."},
    {"initial", &number_type, DMD_AT(settings, initial), DMD_PLACE_AT(settings, initial_place),
     .fallback = "0", .help = "The number until it is set."},
    {"keep", &dmd_boolean_type, DMD_AT(settings, keep), .fallback = "false",
     .help = "The board saves the number, so that it outlives a power cut."},
    {0},
};

static bool read_bar(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (!dmd_read_new(reader, key, node, out)) {
        return false;
    }
    const settings *bar = *(const void **)out;
    if (bar->min >= bar->max) {
        dmd_error(reader->context->diag, node->place, "the bar's 'min' is not below its 'max'");
        dmd_hint(reader->context->diag,
                 "'max' is 100 unless it is given, and 'direction' turns a bar round");
    }
    return bar->min < bar->max;
}

static double scaled(double number, int32_t decimals) {
    return number * (double)dmd_power_of_ten(decimals);
}

static bool is_whole(double number) {
    return fabs(number - round(number)) < ROUNDING;
}

/* From the first field of its name that writes the number out, or with `needs_ends` that has them.
 */
static bool find_facts(const dmd_scene *scene, const char *name, bool needs_ends,
                       dmd_value_facts *out) {
    for (size_t i = 0; scene && i < scene->field_count; i++) {
        const dmd_page *page = scene->fields[i].page;
        if (page->content->describe_value && page->content->describe_value(page, name, out) &&
            (!needs_ends || out->low < out->high)) {
            return true;
        }
    }
    return false;
}

static settings with_ends(const dmd_scene *scene, settings bar) {
    dmd_value_facts facts;
    if (bar.min_place.line == 0 && bar.max_place.line == 0 &&
        find_facts(scene, bar.name, true, &facts)) {
        bar.min = facts.low;
        bar.max = facts.high;
    }
    return bar;
}

static int32_t find_decimals(const dmd_field_request *request, const settings *bar) {
    dmd_value_facts facts;
    if (bar->decimals_place.line != 0) {
        return bar->decimals;
    }
    if (find_facts(request->scene, bar->name, false, &facts)) {
        return facts.decimals;
    }
    int32_t decimals = 0;
    while (decimals < DMD_MAX_DECIMALS &&
           !(is_whole(scaled(bar->min, decimals)) && is_whole(scaled(bar->max, decimals)) &&
             is_whole(scaled(bar->initial, decimals)))) {
        decimals++;
    }
    return decimals;
}

typedef struct {
    dmd_reading *reading;
    direction direction;
    dmd_color color;
    dmd_box box;
    int32_t length;  /* when it is full */
    double min, max; /* without their points */
} bar_maker;

/* The least number that is nearer to this length than to the one before. */
static int64_t least_number(const bar_maker *self, int32_t length) {
    if (length == 0 || length > self->length) {
        return length == 0 ? INT32_MIN : (int64_t)INT32_MAX + 1;
    }
    double offset = (self->max - self->min) * (2 * length - 1) / (2 * self->length);
    return (int64_t)ceil(self->min + offset - ROUNDING);
}

/* What lies between two lengths. */
static dmd_box stretch(const bar_maker *self, int32_t from, int32_t to) {
    dmd_box box = self->box;
    int32_t start = self->direction == LEFT || self->direction == UP ? self->length - to : from;
    return self->direction == RIGHT || self->direction == LEFT
               ? (dmd_box){box.x + start, box.y, to - from, box.height}
               : (dmd_box){box.x, box.y + start, box.width, to - from};
}

/* The measures are the box that is filled. */
static uint16_t cover_stretch(const dmd_figure *figure, uint32_t glyph, int32_t x, int32_t y) {
    (void)glyph;
    const int32_t *filled = figure->measures;
    const dmd_box pixel = {figure->box.x + x, figure->box.y + y, 1, 1};
    return dmd_box_intersect(pixel, (dmd_box){filled[0], filled[1], filled[2], filled[3]}).width > 0
               ? DMD_FULL_LIGHT
               : 0;
}

/* For the lengths from `first` to `last`, where all before `first` is filled already. */
static void add_lengths(const bar_maker *self, int32_t first, int32_t last) {
    dmd_reading *reading = self->reading;
    int32_t count = last - first + 1;
    bool whole = count > self->length;
    int32_t step =
        count <= MAX_GROUP && !whole ? 1 : dmd_max((count - 1) / MAX_GROUP + 1, MAX_GROUP / 2);
    step = whole ? dmd_min(step, self->length) : step;
    for (int32_t from = first; from <= last; from += step) {
        int32_t to = dmd_min(from + step - 1, last);
        int64_t low = least_number(self, from);
        int64_t high = least_number(self, to + 1) - 1;
        if (low > high) {
            continue;
        }
        dmd_figure figure = {(int32_t)low, (int32_t)high, .divisor = 1, .modulus = 1};
        size_t group = reading->figures.count;
        bool grouped = whole || to > from;
        if (grouped) {
            DMD_ARRAY_ADD_IN(&reading->figures, reading->arena, figure);
        }
        dmd_box filled = stretch(self, first, from);
        memcpy(figure.measures, (int32_t[]){filled.x, filled.y, filled.width, filled.height},
               sizeof filled);
        figure.box = stretch(self, first, last);
        figure.hole = stretch(self, from, to);
        figure.color = self->color;
        figure.cover = cover_stretch;
        DMD_ARRAY_ADD_IN(&reading->figures, reading->arena, figure);
        if (to > from) {
            add_lengths(self, from, to);
        }
        if (grouped && group < reading->figures.count) {
            reading->figures.items[group].member_count = reading->figures.count - group - 1;
        }
    }
}

/* Like text, it keeps a pixel clear of a border. */
static dmd_box find_box(const dmd_page *page) {
    dmd_box room = dmd_page_room(page);
    int32_t gap = page->border.style != DMD_BORDER_NONE && !dmd_page_is_padded(page) &&
                  dmd_min(room.width, room.height) > 2;
    return (dmd_box){gap, gap, room.width - 2 * gap, room.height - 2 * gap};
}

static bool check_numbers(dmd_diag *diag, const settings *bar, int32_t decimals) {
    const double numbers[] = {bar->min, bar->max, bar->initial};
    for (size_t i = 0; i < DMD_COUNT(numbers); i++) {
        if (fabs(scaled(numbers[i], decimals)) > MAX_NUMBER) {
            dmd_error(diag, bar->name_place,
                      "with %d decimals, %.0f is past the limit of 9 digits in a value", decimals,
                      numbers[i]);
            dmd_hint(diag, "use fewer 'decimals', or a larger unit");
            return false;
        }
    }
    if (!is_whole(scaled(bar->initial, decimals))) {
        dmd_error(diag, bar->initial_place, "'initial' has more decimals than the %d of '%s'",
                  decimals, bar->name);
        dmd_hint(diag, "round it, or raise 'decimals'");
        return false;
    }
    return true;
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const settings own = with_ends(request->scene, *(const settings *)request->page->settings);
    const settings *bar = &own;
    int32_t decimals = find_decimals(request, bar);
    if (!check_numbers(request->context->diag, bar, decimals)) {
        return false;
    }
    bar_maker self = {out,
                      bar->direction,
                      request->page->look.color,
                      find_box(request->page),
                      .min = scaled(bar->min, decimals),
                      .max = scaled(bar->max, decimals)};
    self.length = bar->direction == UP || bar->direction == DOWN ? self.box.height : self.box.width;
    out->source = DMD_SOURCE_VALUE;
    out->solid = true;
    if (request->scene) {
        add_lengths(&self, 0, self.length);
    }
    const dmd_named_value value = {bar->name, (int32_t)round(scaled(bar->initial, decimals)),
                                   decimals};
    return dmd_value_add(request, &value, bar->name_place, &out->argument) &&
           (!bar->keep || dmd_value_keep(request, &value, bar->name_place, out->argument));
}

const dmd_content dmd_bar_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "bar",
             .help = "A bar that fills its box as a value rises.",
             .size = sizeof(settings),
             .keys = bar_keys,
             .shorthand = "name",
             .read = read_bar},
    .uses = DMD_USES_BLINK | DMD_USES_COLOR,
    .inside_border = true,
    .lit_eighths = 8,
    .make_reading = make_reading,
};
