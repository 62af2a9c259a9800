/* `clock`: a live field that shows the time or the date. Every part of the time of day follows the
 * one source of half seconds, so that the width of the hour can move the minutes. */
#include "content/clock.h"

#include "base/numbers.h"
#include "script/values.h"

#define USUAL_FORMAT "%H:%M"

enum {
    HALF_DAY_HOURS = 12,
    LAST_YEAR = 2106,
    NAME_DASHES = 3,
};

enum {
    DIGITAL,
    ANALOG,
};

static const dmd_word faces[] = {
    {"digital", .value = DIGITAL}, {"analog", .value = ANALOG}, {"analogue", .value = ANALOG}, {0}};

static const dmd_key clock_keys[] = {
    {"format", &dmd_shown_text_type, DMD_AT(dmd_clock_settings, format.text),
     DMD_PLACE_AT(dmd_clock_settings, format.place), .fallback = USUAL_FORMAT,
     .help = "Text with `strftime` codes in it, such as `\"%H:%M:%S\"` or `\"%a %d %b\"`. It needs "
             "quotes if it starts with `%`."},
    {"face", DMD_WORDS(faces), DMD_AT(dmd_clock_settings, face), .fallback = "digital",
     .help = "`analog` is a dial with hands, as large as the box allows. `clock: analog` is short "
             "for it."},
    {"second_hand", &dmd_boolean_type, DMD_AT(dmd_clock_settings, second_hand),
     DMD_PLACE_AT(dmd_clock_settings, second_hand_place),
     .help = "By default an analog face has one from 23 pixels, or 47 if it is the colour of the "
             "others."},
    {"second_color", &dmd_color_type, DMD_AT(dmd_clock_settings, second_color),
     DMD_PLACE_AT(dmd_clock_settings, second_color_place),
     .help = "The second hand's colour: by default red, where that shows."},
    {0},
};

static void warn_unused(dmd_diag *diag, dmd_place place, const char *key, const char *purpose) {
    if (place.line != 0) {
        dmd_warning(diag, place, "'%s' has no effect here: it is for %s", key, purpose);
        dmd_hint(diag, "remove it");
    }
}

static bool read_clock(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_diag *diag = reader->context->diag;
    if (!dmd_read_new(reader, key, node, out)) {
        return false;
    }
    dmd_clock_settings *clock = *(void **)out;
    const dmd_word *face = node->kind == DMD_NODE_SCALAR ? dmd_word_find(faces, node->text) : NULL;
    if (face) {
        *clock = (dmd_clock_settings){.format.text = USUAL_FORMAT, .face = face->value};
    }
    if (clock->face == DIGITAL) {
        warn_unused(diag, clock->second_hand_place, "second_hand", "'face: analog'");
        warn_unused(diag, clock->second_color_place, "second_color", "'face: analog'");
        return true;
    }
    warn_unused(diag, clock->format.place, "format", "a digital clock");
    if (clock->second_hand_place.line != 0 && !clock->second_hand) {
        warn_unused(diag, clock->second_color_place, "second_color", "a second hand");
    }
    return true;
}

static void start(dmd_format_parser *parser, uint8_t source, int32_t dashes) {
    static const struct {
        int32_t low, high;
    } ranges[] = {
        [DMD_SOURCE_HALF_SECONDS] = {0, DMD_LAST_HALF},
        [DMD_SOURCE_WEEKDAY] = {0, DMD_WEEKDAYS - 1},
        [DMD_SOURCE_DAY] = {1, 31},
        [DMD_SOURCE_MONTH] = {1, DMD_YEAR_MONTHS},
        [DMD_SOURCE_YEAR] = {DMD_EPOCH_YEAR, LAST_YEAR},
        [DMD_SOURCE_DAY_OF_YEAR] = {1, 366},
    };
    dmd_format_start(parser, source, ranges[source].low, ranges[source].high, dashes);
}

static bool add_number(dmd_format_parser *parser, char letter, int flag) {
    static const struct {
        char letter, padding;
        uint8_t source;
        uint32_t unit, radix;
        int32_t digits;
    } numbers[] = {
        {'H', '0', DMD_SOURCE_HALF_SECONDS, DMD_HOUR_HALVES, 0, 2},
        {'k', '_', DMD_SOURCE_HALF_SECONDS, DMD_HOUR_HALVES, 0, 2},
        {'M', '0', DMD_SOURCE_HALF_SECONDS, 2 * DMD_MINUTE_S, 60, 2},
        {'S', '0', DMD_SOURCE_HALF_SECONDS, 2, 60, 2},
        {'d', '0', DMD_SOURCE_DAY, 1, 0, 2},
        {'e', '_', DMD_SOURCE_DAY, 1, 0, 2},
        {'m', '0', DMD_SOURCE_MONTH, 1, 0, 2},
        {'y', '0', DMD_SOURCE_YEAR, 1, 100, 2},
        {'Y', '0', DMD_SOURCE_YEAR, 1, 0, 4},
        {'j', '0', DMD_SOURCE_DAY_OF_YEAR, 1, 0, 3},
    };
    for (size_t i = 0; i < DMD_COUNT(numbers); i++) {
        if (numbers[i].letter == letter) {
            const dmd_number number = {.unit = numbers[i].unit,
                                       .radix = numbers[i].radix,
                                       .digits = numbers[i].digits,
                                       .least = numbers[i].digits};
            start(parser, numbers[i].source, number.digits);
            dmd_format_add_number(parser, number, flag ? flag : numbers[i].padding);
            return true;
        }
    }
    return false;
}

static bool add_name(dmd_format_parser *parser, char letter) {
    static const char *const lower_case[] = {"am", "pm"};
    const dmd_calendar_names *names = &parser->request->page->look.names;
    const struct {
        char letter;
        uint8_t source;
        int32_t step; /* how much of the source each name stands for */
        const char *const *names;
    } lists[] = {
        {'a', DMD_SOURCE_WEEKDAY, 1, names->short_weekdays},
        {'A', DMD_SOURCE_WEEKDAY, 1, names->weekdays},
        {'b', DMD_SOURCE_MONTH, 1, names->short_months},
        {'B', DMD_SOURCE_MONTH, 1, names->months},
        {'p', DMD_SOURCE_HALF_SECONDS, HALF_DAY_HOURS * DMD_HOUR_HALVES, names->am_pm},
        {'P', DMD_SOURCE_HALF_SECONDS, HALF_DAY_HOURS * DMD_HOUR_HALVES, lower_case},
    };
    for (size_t i = 0; i < DMD_COUNT(lists); i++) {
        if (lists[i].letter == letter) {
            const char *const *name = lists[i].names;
            int32_t step = lists[i].step;
            start(parser, lists[i].source, step > 1 ? 2 : NAME_DASHES);
            for (int32_t low = parser->whole.low; low <= parser->whole.high; low += step) {
                dmd_reading_add_text(parser->reading, lists[i].source, low, low + step - 1,
                                     *name++);
            }
            return true;
        }
    }
    return false;
}

static void add_hour_12(dmd_format_parser *parser, int padding) {
    static const struct {
        int32_t first_hour, end_hour;
        bool has_tens;
    } periods[] = {{0, 1, true}, {1, 10, false}, {10, 13, true}, {13, 22, false}, {22, 24, true}};
    const uint8_t source = DMD_SOURCE_HALF_SECONDS;
    start(parser, source, 2);
    for (size_t i = 0; i < DMD_COUNT(periods); i++) {
        int32_t low = periods[i].first_hour * DMD_HOUR_HALVES;
        int32_t high = periods[i].end_hour * DMD_HOUR_HALVES - 1;
        if (periods[i].has_tens || padding == '0') {
            dmd_reading_add(parser->reading, (dmd_part){DMD_PART_DIGIT, source, low, high, 1, 1,
                                                        periods[i].has_tens ? "1" : "0"});
        } else if (padding == '_') {
            dmd_reading_add_text(parser->reading, source, low, high, " ");
        }
    }
    dmd_reading_add(parser->reading, (dmd_part){DMD_PART_DIGIT, source, 0, DMD_LAST_HALF,
                                                DMD_HOUR_HALVES, HALF_DAY_HOURS, "212345678901"});
}

static bool convert(dmd_format_parser *parser, char letter, int flag) {
    if (letter == 'I' || letter == 'l') {
        int usual = letter == 'I' ? '0' : '_';
        add_hour_12(parser, flag ? flag : usual);
    } else if (letter == 'u' || letter == 'w') {
        start(parser, DMD_SOURCE_WEEKDAY, 1);
        dmd_reading_add(parser->reading,
                        (dmd_part){DMD_PART_DIGIT, DMD_SOURCE_WEEKDAY, 0, DMD_WEEKDAYS - 1, 1,
                                   DMD_WEEKDAYS, letter == 'u' ? "1234567" : "1234560"});
    } else {
        return add_number(parser, letter, flag) || add_name(parser, letter);
    }
    return true;
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    dmd_format_parser parser = {request,
                                request->page->settings,
                                out,
                                .shorthands = "RTnFDrhXxc",
                                .hint = "use %H %I %k %l %M %S %p %R %T %r for the time, and %d %e "
                                        "%m %y %Y %j %a %A %b %B %u %w %F %D for the date",
                                .convert = convert};
    return dmd_format_parse(&parser);
}

static unsigned find_unused(const dmd_page *page) {
    return dmd_format_unused(page->settings);
}

static const dmd_content *find_variant(const dmd_page *page) {
    const dmd_clock_settings *clock = page->settings;
    return clock->face == ANALOG ? &dmd_analog_clock_content : page->content;
}

const dmd_content dmd_clock_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "clock",
             .help = "The time or date in the sign's time zone.",
             .size = sizeof(dmd_clock_settings),
             .keys = clock_keys,
             .shorthand = "format",
             .read = read_clock},
    .uses = DMD_USES_WORDS | DMD_USES_DIGITS | DMD_USES_COLON | DMD_USES_WEEKDAYS |
            DMD_USES_MONTHS | DMD_USES_AM_PM,
    .inside_border = true,
    .needs_time = true,
    .variant = find_variant,
    .unused = find_unused,
    .make_reading = make_reading,
};
