/* `display`: the panel, the wall made of it, and how it is driven. */
#include "base/limits.h"
#include "script/board.h"
#include "script/language.h"
#include "script/profile.h"

#include <math.h>

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0

typedef struct {
    dmd_display display;
    dmd_extent grid;
    double balance[DMD_COLOR_CHANNELS];
} typed_display;

#define SPEC_AT(field) DMD_AT(typed_display, display.spec.field)
#define SPEC_PLACE_AT(field) DMD_PLACE_AT(typed_display, display.spec.field)

static const dmd_word turn_words[] = {
    {"0", 0, NULL}, {"90", 1, NULL}, {"180", 2, NULL}, {"270", 3, NULL}, {0}};

static const dmd_word wiring_words[] = {
    {"rows", DMD_WIRING_ROWS, "every panel is upright"},
    {"serpentine", DMD_WIRING_SERPENTINE,
     "rows take turns to hang upside down, starting upright at the controller"},
    {0},
};

static const dmd_word start_words[] = {
    {"bottom", DMD_START_BOTTOM, NULL}, {"top", DMD_START_TOP, NULL}, {0}};

static const dmd_word curve_words[] = {
    {"srgb", DMD_CURVE_SRGB, "as on a computer's screen"},
    {"cie", DMD_CURVE_CIE, "even steps of lightness"},
    {"linear", DMD_CURVE_LINEAR, "samples pass through as stored"},
    {0},
};

static bool parse_curve(const dmd_type *type, const char *text, void *out) {
    const dmd_word *word = dmd_word_find(type->words, text);
    dmd_curve curve = {word ? (dmd_curve_kind)word->value : DMD_CURVE_POWER, 0};
    if (!word && (!dmd_scan_number(&text, &curve.exponent) || *text != '\0' ||
                  curve.exponent < MIN_GAMMA || curve.exponent > MAX_GAMMA)) {
        return false;
    }
    *(dmd_curve *)out = curve;
    return true;
}

static const dmd_type curve_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "srgb, cie, linear, or a number from 0.1 to 10",
    .words = curve_words,
    .pattern = DMD_NUMBER_PATTERN,
    .numeric = true,
    .parse = parse_curve,
};

static const dmd_type corner_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[x, y]",
    .min = 2,
    .max = 2,
    .item = DMD_INTEGER(0, (int32_t)DMD_MAX_WALL_SIDE),
};

static const dmd_key link_keys[] = {
    {"at", &corner_type, DMD_AT(dmd_placement, x), .required = true,
     .help = "Its top left corner as it hangs, in pixels."},
    {"rotate", DMD_WORDS(turn_words), DMD_AT(dmd_placement, turns), .fallback = "0",
     .help = "Degrees clockwise that it is turned by."},
    {"colors", &dmd_led_colors_type, DMD_AT(dmd_placement, colors),
     DMD_COUNT_AT(dmd_placement, color_count),
     .help = "The profile's `colors` in the order that this panel has them, such as `[R, B, G]` "
             "for one with green and blue swapped."},
    {0},
};

static const dmd_type link_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "chain link",
    .help = "One panel of a `chain`.",
    .size = sizeof(dmd_placement),
    .keys = link_keys,
    DMD_PLACE_AT(dmd_placement, place),
};

static const dmd_type chain_type = {.kind = DMD_TYPE_LIST, .min = 1, .item = &link_type};

static const dmd_type balance_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "percentages for red, green and blue, such as [100%, 90%, 80%]",
    .min = DMD_COLOR_CHANNELS,
    .max = DMD_COLOR_CHANNELS,
    .item = &dmd_percent_type,
};

static const dmd_key display_keys[] = {
    {"panel", &dmd_panel_type, SPEC_AT(profile), .required = true,
     .help = "A built-in such as `p10` (`dmdpack panels` lists them), a profile's file, or a "
             "profile's own keys."},
    {"grid", &dmd_extent_type, DMD_AT(typed_display, grid), SPEC_PLACE_AT(grid_place),
     .fallback = "1x1", .help = "Panels across and down."},
    {"wiring", DMD_WORDS(wiring_words), SPEC_AT(wiring), .fallback = "rows",
     .help = "How the cable goes from one row of panels to the next."},
    {"start", DMD_WORDS(start_words), SPEC_AT(start), .fallback = "bottom",
     .help = "The row that the controller plugs into. The profile's `input` gives the side."},
    {"chain", &chain_type, SPEC_AT(chain), SPEC_PLACE_AT(chain_place),
     DMD_COUNT_AT(typed_display, display.spec.chain_count),
     .help = "In place of `grid`, `wiring` and `start`: where each panel hangs, from the "
             "controller outwards."},
    {"rotate", DMD_WORDS(turn_words), SPEC_AT(turns), .fallback = "0",
     .help = "Degrees clockwise to turn the whole picture by."},
    {"bits", DMD_INTEGER(1, DMD_WORD_BITS), SPEC_AT(bits), SPEC_PLACE_AT(bits_place),
     .help = "Bits of grey in each colour, if not those of the profile."},
    {"gamma", &curve_type, SPEC_AT(curve), .fallback = "srgb", .late = true,
     .help = "How colours and the samples of pictures become light."},
    {"white_balance", &balance_type, DMD_AT(typed_display, balance), SPEC_PLACE_AT(balance_place),
     .help = "The share of its full light that each colour gives."},
    {"refresh", &dmd_hertz_type, SPEC_AT(refresh_hz), SPEC_PLACE_AT(refresh_place),
     .help = "How often the player scans the whole panel. The profile's by default."},
    {"brightness", &dmd_brightness_type, DMD_AT(typed_display, display.brightness),
     DMD_PLACE_AT(typed_display, display.brightness.place), .fallback = "100%", .late = true,
     .help = "One level, levels by the time of day, or a range for a light sensor. The player "
             "applies it, so frames keep their depth."},
    {"power_limit", &dmd_current_type, DMD_AT(typed_display, display.power_limit_ma),
     DMD_PLACE_AT(typed_display, display.power_limit_place), .late = true,
     .help = "The most that any frame may draw, by the profile's figures. What would draw more is "
             "dimmed."},
    {"player", &dmd_player_type, DMD_AT(typed_display, display.player),
     DMD_PLACE_AT(typed_display, display.player_place), .late = true,
     .help = "The board that must be able to play the sign, or the build fails: a built-in "
             "(`dmdpack boards` lists them), a profile's file, or a profile's own keys."},
    {0},
};

static bool check_chain_is_alone(dmd_diag *diag, const dmd_node *node) {
    static const char *const replaced[] = {"grid", "wiring", "start", NULL};
    bool good = true;
    for (const char *const *name = replaced; *name && dmd_node_get(node, "chain"); name++) {
        const dmd_node *value = dmd_node_get(node, *name);
        if (value) {
            good = dmd_error(diag, value->place, "'%s' cannot be used with 'chain'", *name);
            dmd_hint(diag, "remove one of them: a chain already says where every panel is");
        }
    }
    return good;
}

static bool read_display(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    typed_display typed = {0};
    dmd_read_defaults(reader, key->type, &typed);
    /* A slip in a late key leaves the wall's shape known, so its pages can still be checked. */
    bool good = dmd_read_early_keys(reader, key, node, &typed);
    good = check_chain_is_alone(reader->context->diag, node) && good;
    bool rest_good = dmd_read_late_keys(reader, key->type, node, &typed);
    dmd_wall_spec *spec = &typed.display.spec;
    spec->columns = (uint32_t)typed.grid.width;
    spec->rows = (uint32_t)typed.grid.height;
    spec->has_balance = spec->balance_place.source != NULL;
    for (size_t i = 0; i < DMD_COLOR_CHANNELS; i++) {
        spec->balance.channels[i] = (uint16_t)round(typed.balance[i] * DMD_FULL_LIGHT);
    }
    dmd_display *display = out;
    *display = typed.display;
    display->wall = good ? dmd_wall_new(reader->context, &display->spec) : NULL;
    if (display->wall && display->player &&
        dmd_board_needs_planes(display->player, &display->wall->drive)) {
        display->spec.as_planes = true;
        display->wall = dmd_wall_new(reader->context, &display->spec);
    }
    return display->wall && rest_good;
}

const dmd_type dmd_display_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "display",
    .help = "The panels, and how they hang.",
    .keys = display_keys,
    SPEC_PLACE_AT(place),
    .read = read_display,
};
