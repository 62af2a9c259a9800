/* The table of a profile's keys. */
#include "script/profile_keys.h"

#include "script/protocol_keys.h"

#include <math.h>
#include <string.h>

enum {
    PIXEL_ENTRY_NUMBERS = 5,
    LED_ENTRY_NUMBERS = 6,
};

#define DRIVER_WORD(number, family, name, help) {name, number, help},
const dmd_word dmd_driver_words[] = {DMD_DRIVERS(DRIVER_WORD){0}};

static const dmd_word evidences[] = {
    {"assumed", DMD_EVIDENCE_ASSUMED, "Some of the map or the polarity is a guess."},
    {"read", DMD_EVIDENCE_READ, "Taken from a driver's source or from a description."},
    {"recorded", DMD_EVIDENCE_RECORDED, "Matches the output of a driver that runs real panels."},
    {0},
};

static const dmd_word channels[] = {
    {"r", DMD_RED, NULL},
    {"g", DMD_GREEN, NULL},
    {"b", DMD_BLUE, NULL},
    {"red", DMD_RED, NULL},
    {"green", DMD_GREEN, NULL},
    {"blue", DMD_BLUE, NULL},
    {0},
};

static const dmd_word levels[] = {{"low", 0, NULL}, {"high", 1, NULL}, {0}};
static const dmd_word edges[] = {{"rising", 0, NULL}, {"falling", 1, NULL}, {0}};
static const dmd_word sides[] = {
    {"right", DMD_INPUT_RIGHT, NULL}, {"left", DMD_INPUT_LEFT, NULL}, {0}};

static const dmd_word schemes[] = {
    {"binary", DMD_ADDRESS_BINARY, "A to E are a binary number, A least significant."},
    {"direct", DMD_ADDRESS_DIRECT, "One line for each address, low when selected."},
    {"shift-ab", DMD_ADDRESS_SHIFT_AB, "A clocks a shift register, B is its data, 0 selects."},
    {"shift-ac", DMD_ADDRESS_SHIFT_AC, "A clocks a shift register, C is its data, 1 selects."},
    {"shift-abc", DMD_ADDRESS_SHIFT_ABC, "A clocks, B enables, and a single 1 on C walks down."},
    {"sm5266", DMD_ADDRESS_SM5266, "A clocks, B is data and C enables 8 rows; D and E pick them."},
    {0},
};

dmd_address_scheme dmd_row_chip_scheme(const dmd_marking *row_chip) {
    return (dmd_address_scheme)dmd_word_find(schemes, row_chip->description)->value;
}

/* What has a digit is a marking, and must not be taken for a misspelt sm5266. */
static bool read_scheme(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_SCALAR || strpbrk(node->text, "0123456789") == NULL) {
        return dmd_read_plainly(reader, key, node, out);
    }
    const dmd_marking *row_chip = NULL;
    if (!dmd_read_as(reader, key, &dmd_row_chip_type, node, (void *)&row_chip)) {
        return false;
    }
    *(dmd_address_scheme *)out = dmd_row_chip_scheme(row_chip);
    return true;
}

static const dmd_type scheme_type = {.kind = DMD_TYPE_WORD,
                                     .words = schemes,
                                     .pattern = "[0-9a-z]*[0-9][0-9a-z_/ -]*",
                                     .read = read_scheme};

static const char *name_of(const dmd_word *words, int value) {
    while (words[1].name != NULL && words->value != value) {
        words++;
    }
    return words->name;
}

const char *dmd_driver_name(dmd_driver driver) {
    return name_of(dmd_driver_words, (int)driver);
}

const char *dmd_evidence_name(dmd_evidence evidence) {
    return name_of(evidences, (int)evidence);
}

const char *dmd_addressing_name(dmd_address_scheme scheme) {
    return name_of(schemes, (int)scheme);
}

static bool parse_nanoseconds(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"ns", 1}, {"us", 1e3}, {"µs", 1e3}, {"μs", 1e3}, {NULL, 0}};
    double value = 0;
    if (!dmd_parse_quantity(text, units, &value) || value < 0 || value > type->max) {
        return false;
    }
    *(int32_t *)out = (int32_t)lround(value);
    return true;
}

static const dmd_type nanoseconds_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a time of at most 65us, such as 500ns or 2us",
    .size = sizeof(int32_t),
    .max = UINT16_MAX,
    .pattern = DMD_NUMBER_PATTERN " *(n|u|µ|μ)s",
    .parse = parse_nanoseconds,
};

static bool parse_rate(const dmd_type *type, const char *text, void *out) {
    int32_t *hz = out;
    return dmd_hertz_type.parse(&dmd_hertz_type, text, hz) && *hz >= type->min && *hz <= type->max;
}

/* The pack holds clocks in kHz and refresh rates in Hz, each in 16 bits. */
#define RATE_TYPE(low, high, words)                                                                \
    {                                                                                              \
        .kind = DMD_TYPE_PARSED, .expected = (words), .size = sizeof(int32_t), .min = (low),       \
        .max = (high), .pattern = DMD_NUMBER_PATTERN " *((k|m)?hz)?", .numeric = true,             \
        .parse = parse_rate                                                                        \
    }
static const dmd_type clock_type = RATE_TYPE(1000, 65000000, "a rate from 1kHz to 65MHz");
static const dmd_type refresh_type = RATE_TYPE(1, 65000, "a rate from 1Hz to 65kHz");

static bool read_number(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_SCALAR) {
        return dmd_read_refuse(reader, key, node);
    }
    return dmd_map_number_parse(node->text, node->place, reader->context->diag, out);
}

static const dmd_type number_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "digits such as x8:4 -y4:4 x1:8",
    .size = sizeof(dmd_map_number),
    .pattern = "( *-?(x|y|c)[0-9]+:[0-9]+(\\^(x|y|c)[0-9]+)?)* *",
    .read = read_number,
};

static const dmd_type entry_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[x, y, lane, addr, clock] or [x, y, c, lane, addr, clock]",
    .min = PIXEL_ENTRY_NUMBERS,
    .max = LED_ENTRY_NUMBERS,
    .item = DMD_INTEGER(0, UINT16_MAX),
};

static bool read_entry(dmd_reader *reader, const dmd_node *node, dmd_table_entry *entry) {
    const dmd_key key = {.name = "table", .type = &entry_type};
    int32_t numbers[LED_ENTRY_NUMBERS] = {0};
    size_t count = 0;
    if (!dmd_read_list(reader, &key, node, numbers, &count)) {
        return false;
    }
    const int32_t *output = numbers + count - 3;
    uint32_t color = count == LED_ENTRY_NUMBERS ? (uint32_t)numbers[2] : DMD_EVERY_LED;
    *entry = (dmd_table_entry){{(uint32_t)numbers[0], (uint32_t)numbers[1], color},
                               (uint32_t)output[0],
                               (uint32_t)output[1],
                               (uint32_t)output[2],
                               node->place};
    return true;
}

static bool read_table(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_LIST || node->count == 0) {
        return dmd_read_refuse(reader, key, node);
    }
    dmd_profile *profile = out;
    dmd_table_entry *table = dmd_arena_alloc(reader->context->arena, node->count, sizeof *table);
    bool good = table != NULL;
    for (size_t i = 0; table != NULL && i < node->count; i++) {
        good = read_entry(reader, node->items[i], &table[i]) && good;
    }
    profile->table = table;
    profile->table_count = good ? node->count : 0;
    return good;
}

static const dmd_type table_type = {
    .kind = DMD_TYPE_LIST,
    .expected = "a list of entries such as [x, y, lane, addr, clock]",
    .min = 1,
    .item = &entry_type,
    .read = read_table,
};

static bool parse_range(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return dmd_range_parse(text, out);
}

static const dmd_type range_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a number up to 65535, or a range such as 16-31",
    .size = sizeof(dmd_range),
    .pattern = "[0-9]+( *- *[0-9]+)?",
    .numeric = true,
    .parse = parse_range,
};

static const dmd_type ranges_type = {.kind = DMD_TYPE_LIST,
                                     .expected = "a list of numbers and ranges, such as [0-7, 16]",
                                     .item = &range_type,
                                     .lone = true};

static const dmd_key map_keys[] = {
    {"lane", &number_type, DMD_AT(dmd_profile, lane),
     .help = "Which of `lines` carries an LED, counted from 0."},
    {"addr", &number_type, DMD_AT(dmd_profile, address), .help = "An LED's row address."},
    {"clock", &number_type, DMD_AT(dmd_profile, stage),
     .help = "When an LED's bit is sent, the first being 0. With `driver: mbi5153` it counts "
             "words, and "
             "for the MAX7219 data bits."},
    {"blocks", &ranges_type, DMD_AT(dmd_profile, blocks.items),
     DMD_COUNT_AT(dmd_profile, blocks.count), DMD_PLACE_AT(dmd_profile, blocks.place),
     .help = "The values of `clock` in the order that they are sent, such as `[0-15, 32-47, "
             "31-16]`. A list that covers only the first part of a row repeats."},
    {"unused", &ranges_type, DMD_AT(dmd_profile, unused.items),
     DMD_COUNT_AT(dmd_profile, unused.count), DMD_PLACE_AT(dmd_profile, unused.place),
     .help = "The outputs of each line that have no LED, such as `[0-1, 16]`, where 0 is sent "
             "first. `clock` and `blocks` count only the others."},
    {"addr_offset", DMD_INTEGER(0, DMD_MAX_ADDRESSES - 1), DMD_AT(dmd_profile, address_offset),
     .fallback = "0", .help = "Added to every address, which wraps round."},
    {"table", &table_type,
     .help = "In place of the three numbers: `[x, y, lane, addr, clock]` for each pixel, whose "
             "LEDs take that lane and the next ones, or `[x, y, c, lane, addr, clock]` for each "
             "LED. One that is not listed does not exist."},
    {0},
};

static bool read_map(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_node *table = dmd_node_get(node, "table");
    if (dmd_node_get(node, "lane") || dmd_node_get(node, "addr") || dmd_node_get(node, "clock")) {
        if (table != NULL) {
            return dmd_error(reader->context->diag, table->place,
                             "a map has either a table or 'lane', 'addr' and 'clock', not both");
        }
        ((dmd_profile *)out)->table_count = 0;
    }
    return dmd_read_plainly(reader, key, node, out);
}

static const dmd_type map_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "map",
    .help = "Where each LED is in the bits that the panel shifts. `lane`, `addr` and `clock` are "
            "numbers written as digits, the highest on the left, each with a radix of its own. A "
            "digit such as `x8:4` has an axis (`x`, `y` or `c`), a step and a radix: (x / 8) mod "
            "4. `-` before it runs it backwards, and `^y4` after it flips its direction in every "
            "second band of 4 rows.",
    .size = sizeof(dmd_profile),
    .keys = map_keys,
    .read = read_map,
};

static const dmd_type lines_type = {.kind = DMD_TYPE_ARRAY,
                                    .expected = "a list of 1 to 16 names",
                                    .min = 1,
                                    .max = DMD_MAX_LANES,
                                    .item = &dmd_text_type,
                                    .lone = true};

static const dmd_key setup_keys[] = {
    {"word", DMD_INTEGER(0, UINT16_MAX), DMD_AT(dmd_setup_draft, word), .required = true,
     .help = "The 16 bits that are repeated along the chain, such as `0x7FFF`."},
    {"latch", DMD_INTEGER(1, UINT8_MAX), DMD_AT(dmd_setup_draft, latch_clocks), .required = true,
     .help = "For how many of the last clocks the latch line is high."},
    {"lines", &lines_type, DMD_AT(dmd_setup_draft, lines),
     DMD_COUNT_AT(dmd_setup_draft, line_count),
     .help = "The data lines that carry it; by default all."},
    {"joined", &dmd_boolean_type, DMD_AT(dmd_setup_draft, joined), .fallback = "false",
     .help = "Goes out together with the next word, which is for other lines."},
    {0},
};

static const dmd_type setup_word_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "set-up word",
    .help = "A word that a panel's chips need before they show anything.",
    .size = sizeof(dmd_setup_draft),
    .keys = setup_keys,
};

static const dmd_type setup_type = {
    .kind = DMD_TYPE_LIST, .max = DMD_MAX_SETUP_WORDS, .item = &setup_word_type};

static const dmd_type base_type = {.kind = DMD_TYPE_TEXT, .read = dmd_read_later};

static const dmd_type offset_type = {.kind = DMD_TYPE_ARRAY,
                                     .expected = "[x, y]",
                                     .min = 2,
                                     .max = 2,
                                     .item = DMD_INTEGER(0, DMD_MAX_PANEL_SIDE)};

const dmd_type dmd_led_colors_type = {.kind = DMD_TYPE_ARRAY,
                                      .expected = "a list of R, G and B, such as [R, G]",
                                      .min = 1,
                                      .max = DMD_COLOR_CHANNELS,
                                      .item = DMD_WORDS(channels),
                                      .lone = true};

#define AT(field) DMD_AT(dmd_profile_draft, field)

static const dmd_key profile_keys[] = {
    {"base", &base_type, AT(base),
     .help = "A built-in's name, or the path of a profile, whose keys this one starts from. The "
             "keys of `map`, `protocol` and `registers` are inherited one by one."},
    {"name", &dmd_text_type, AT(profile.name),
     .help = "What reports call the panel; by default the file's name."},
    {"description", &dmd_text_type, AT(profile.description),
     .help = "One line on what the panel is."},
    {"evidence", DMD_WORDS(evidences), AT(profile.evidence), .fallback = "assumed",
     .help = "What the map and the polarity rest on. It is not inherited."},
    {"source", &dmd_text_type, AT(profile.source), .help = "What was recorded, read or assumed."},
    {"driver", DMD_WORDS(dmd_driver_words), AT(driver), .fallback = "shift-register",
     .help = "The kind of chip that takes the data."},
    {"size", &dmd_extent_type, AT(size),
     .help = "Visible pixels across and down, such as `32x16`."},
    {"electrical_size", &dmd_extent_type, AT(electrical_size),
     .help = "The grid that the map counts on, where some of it has no LEDs."},
    {"offset", &offset_type, AT(offset), .help = "Where visible pixel 0, 0 is on that grid."},
    {"colors", &dmd_led_colors_type, AT(colors), DMD_COUNT_AT(dmd_profile_draft, color_count),
     .fallback = "R",
     .help = "Which LEDs make up a pixel, in the order of the map's axis `c`. `[R, B, G]` suits a "
             "panel with green "
             "and blue swapped."},
    {"led_color", &dmd_color_type, AT(profile.tint), DMD_PLACE_AT(dmd_profile_draft, tint_place),
     .help = "How the LEDs of a one-colour panel look in previews, such as `amber`."},
    {"lines", &lines_type, AT(profile.line_names), DMD_COUNT_AT(dmd_profile_draft, line_count),
     .fallback = "R", .help = "The names of the data lines, in lane order."},
    {"map", &map_type, AT(profile), .help = "Where each LED is in the bits that the panel shifts."},
    {"lit", DMD_INTEGER(0, 1), AT(lit), .fallback = "1",
     .help = "An LED is on when its data bit has this value."},
    {"enable", DMD_WORDS(levels), AT(enable_high), .fallback = "low",
     .help = "Rows are lit while OE is at this level."},
    {"input", DMD_WORDS(sides), AT(profile.input), .fallback = "right",
     .help = "Which edge has the input connector, as you face the LEDs."},
    {"bits", DMD_INTEGER(1, DMD_MAX_GREY_BITS), AT(profile.bits),
     .help = "Grey depth for each colour: up to 11 with shift registers and 14 with S-PWM chips. "
             "By default 1, or what `chip` says, or all that an S-PWM chip has."},
    {"addressing", &scheme_type, AT(addressing), .fallback = "binary",
     .help = "How the lines A to E select a row. A scan of over 32 "
             "rows needs one of the `shift` schemes."},
    {"chip", &dmd_column_chip_type, AT(chip), .fallback = "plain",
     .help = "The marking on the column chips, in any case and with any package suffix. It chooses "
             "the driver and its set-up. `dmdpack panels --chips` lists the known ones."},
    {"row_chip", &dmd_row_chip_type, AT(row_chip),
     .help = "The marking on the row chips. It chooses `addressing`."},
    {"setup", &setup_type, AT(setup), DMD_COUNT_AT(dmd_profile_draft, setup_count),
     .help = "Set-up words for chips that stay dark without them, sent after those of `chip`."},
    {"latch_clocks", DMD_INTEGER(0, DMD_MAX_LATCH_CLOCKS), AT(latch_clocks), .fallback = "0",
     .help = "For how many of a row's last clocks the latch line is high: 3 for a DP3246. With 0 "
             "it is pulsed after them."},
    {"clock_edge", DMD_WORDS(edges), AT(clock_falls), .fallback = "rising",
     .help = "The edge of the data clock at which shift-register chips take a bit. The data lines "
             "change at the other."},
    {"protocol", &dmd_protocol_type, AT(profile.protocol),
     .help = "How to talk to S-PWM chips that `chip` does not know, or knows otherwise."},
    {"registers", &dmd_registers_type, AT(profile.registers),
     .help = "The configuration of S-PWM chips, in the order sent. Each is one value, or a list "
             "for the chips of the red, green and blue LEDs. Its key is its address, or else the "
             "clocks of the command that writes it. An MBI5153 has `cfg1`, by default `0xC04F` "
             "with the map's scan lines, and `cfg2`, by default `[0x4201, 0x6200, 0x6200]`."},
    {"output", &dmd_boolean_type, AT(output), DMD_PLACE_AT(dmd_profile_draft, output_place),
     .help =
         "An S-PWM panel has a connector for the next one. Without it, each panel of a wall "
         "gets a controller and a card of its own. It is `true` by default, unless the profile has "
         "twelve lines and no `chip`, as a copy of the DMG1083's does."},
    {"max_clock", &clock_type, AT(max_clock_hz), .fallback = "10MHz",
     .help = "The fastest data clock that the panel takes."},
    {"refresh", &refresh_type, AT(refresh_hz),
     .help = "The refresh rate to aim for; by default 200Hz. Chips that scan for themselves have "
             "their own."},
    {"min_refresh", &refresh_type, AT(min_refresh_hz),
     .help = "The lowest refresh rate that may be chosen; by default 60Hz."},
    {"max_refresh", &refresh_type, AT(max_refresh_hz),
     .help = "The highest refresh rate that may be chosen; by default 600Hz."},
    {"dead_time", &nanoseconds_type, AT(dead_time_ns), .fallback = "1200ns",
     .help = "The least dark time after a change of address. Raise it if rows leave ghosts."},
    {"min_enable", &nanoseconds_type, AT(min_enable_ns), .fallback = "70ns",
     .help = "The shortest OE pulse that the chips follow, up to 10us. Raise it if the darkest "
             "greys of a dim sign are missing or tinted."},
    {"slow", &dmd_boolean_type, AT(slow), .fallback = "false",
     .help = "For a first try on jumper wires: a quarter of max_clock and at most 4MHz, a "
             "dead_time of at least 3us, a refresh of at most 120Hz and a gclk of at most 2MHz."},
    {"gclk", &clock_type, AT(gclk_hz), .fallback = "2MHz",
     .help = "The grey clock of S-PWM chips that take a train of pulses."},
    {"gclk_high", &nanoseconds_type, AT(gclk_high_ns), .fallback = "300ns",
     .help = "The least high time of a train's last pulse, which is the MBI5153's dead time."},
    {"full_current", &dmd_current_type, AT(full_ma),
     .help = "What one panel draws with every LED at full, such as `4A`. `power_limit` needs it."},
    {"idle_current", &dmd_current_type, AT(idle_ma), .help = "What one dark panel draws."},
    {0},
};

const dmd_type dmd_profile_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "panel profile",
    .help = "All that is known of one kind of panel. Without `base` it needs `size` and `map`.",
    .size = sizeof(dmd_profile_draft),
    .keys = profile_keys,
};
