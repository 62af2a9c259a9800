/* The keys that say how a page looks and how long it lasts: all that `defaults` may hold. */
#include "base/limits.h"
#include "script/box.h"

#include <math.h>

/* Pixels a second: the widest wall in one second, and one pixel in a minute and a half. */
#define MAX_SPEED ((double)DMD_MAX_WALL_SIDE)
#define MIN_SPEED 0.01
#define SPEED_PATTERN DMD_NUMBER_PATTERN "\\s*(px/s|px|pixels/s)?"
#define BLINK_MS 1000

static const dmd_word align_words[] = {
    {"center", DMD_TEXT_CENTER, NULL},
    {"left", DMD_TEXT_START, NULL},
    {"right", DMD_TEXT_END, NULL},
    {0},
};

static const dmd_word valign_words[] = {
    {"middle", DMD_TEXT_CENTER, NULL},
    {"top", DMD_TEXT_START, NULL},
    {"bottom", DMD_TEXT_END, NULL},
    {"center", DMD_TEXT_CENTER, NULL},
    {0},
};

static const dmd_word scroll_words[] = {
    {"none", DMD_SCROLL_NONE, NULL},
    {"left", DMD_SCROLL_LEFT, NULL},
    {"right", DMD_SCROLL_RIGHT, NULL},
    {"up", DMD_SCROLL_UP, NULL},
    {"down", DMD_SCROLL_DOWN, NULL},
    {"auto", DMD_SCROLL_AUTO, "only if it does not fit, in the direction that suits the writing"},
    {0},
};

static const dmd_word overflow_words[] = {
    {"error", DMD_TEXT_ERROR, "stop the build"},
    {"clip", DMD_TEXT_CLIP, "cut it at the edges"},
    {"shrink", DMD_TEXT_SHRINK, "use a smaller size"},
    {"pages", DMD_TEXT_PAGES, "show it a boxful at a time, each for the whole `duration`"},
    {0},
};

static const dmd_word fit_words[] = {
    {"contain", DMD_FIT_CONTAIN, "show all of it"},
    {"cover", DMD_FIT_COVER, "fill the box and cut the rest"},
    {"stretch", DMD_FIT_STRETCH, "fill the box, whatever its shape"},
    {"none", DMD_FIT_NONE, "keep its size"},
    {0},
};

static const dmd_word dither_words[] = {
    {"none", DMD_DITHER_NONE, "take the nearest level"},
    {"ordered", DMD_DITHER_ORDERED, "a fixed pattern, steady in motion"},
    {"diffusion", DMD_DITHER_DIFFUSION, "finer, for still pictures"},
    {0},
};

static const dmd_word digit_change_words[] = {
    {"none", DMD_DIGITS_SWITCH, NULL},
    {"roll", DMD_DIGITS_ROLL, NULL},
    {"fade", DMD_DIGITS_FADE, NULL},
    {0},
};

static const dmd_word border_words[] = {
    {"still", DMD_BORDER_STILL, NULL},
    {"marching", DMD_BORDER_MARCHING, "dashes that run round the edge"},
    {"none", DMD_BORDER_NONE, NULL},
    {"true", DMD_BORDER_STILL, NULL},
    {"false", DMD_BORDER_NONE, NULL},
    {0},
};

static const dmd_word auto_word[] = {{"auto", 0, NULL}, {0}};
static const dmd_word blink_words[] = {
    {"none", 0, NULL}, {"false", 0, NULL}, {"true", BLINK_MS, NULL}, {0}};
/* The value is whether there is a colour, which is then black. */
static const dmd_word no_color_words[] = {{"none", 0, NULL}, {"transparent", 0, NULL}, {0}};
static const dmd_word outline_words[] = {
    {"none", 0, NULL}, {"false", 0, NULL}, {"true", 1, NULL}, {0}};

static bool read_outline(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_optional_color *color = out;
    const dmd_word *word = dmd_word_find(outline_words, node->text);
    *color = (dmd_optional_color){.given = !word || word->value};
    return word || dmd_read_plainly(reader, key, node, &color->color);
}

static const dmd_type outline_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){&dmd_color_type, DMD_WORDS(outline_words), NULL},
    .read = read_outline,
};

static bool read_optional_color(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                                void *out) {
    dmd_optional_color *color = out;
    *color = (dmd_optional_color){.given = !dmd_word_find(no_color_words, node->text)};
    return !color->given || dmd_read_paint(reader, key, node, &color->color, &color->gradient);
}

static const dmd_type optional_color_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){DMD_PAINT_FORMS, DMD_WORDS(no_color_words), NULL},
    .read = read_optional_color,
};

static bool read_color(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_look *look = out;
    return dmd_read_paint(reader, key, node, &look->color, &look->gradient);
}

static const dmd_type color_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){DMD_PAINT_FORMS, NULL},
    .read = read_color,
};

/* A type's `min` below 0 allows either direction. */
static bool parse_speed(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"", 1}, {"px/s", 1}, {"px", 1}, {"pixels/s", 1}, {NULL, 0}};
    double speed = 0;
    if (!dmd_word_find(type->words, text) &&
        (!dmd_parse_quantity(text, units, &speed) || fabs(speed) < MIN_SPEED ||
         fabs(speed) > MAX_SPEED || (speed < 0 && type->min >= 0))) {
        return false;
    }
    *(double *)out = speed;
    return true;
}

static const dmd_type scroll_speed_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "pixels a second, from 0.01 to 16384, or auto",
    .words = auto_word,
    .pattern = SPEED_PATTERN,
    .numeric = true,
    .parse = parse_speed,
};

static const dmd_type border_speed_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "pixels a second, other than 0",
    .min = -1,
    .pattern = SPEED_PATTERN,
    .numeric = true,
    .parse = parse_speed,
};

const dmd_type dmd_gradient_speed_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "pixels a second, up to 16384 either way",
    .min = -1,
    .words = (const dmd_word[]){{"0", 0, NULL}, {0}},
    .pattern = SPEED_PATTERN,
    .numeric = true,
    .parse = parse_speed,
};

static const dmd_key border_keys[] = {
    {"style", DMD_WORDS(border_words), DMD_AT(dmd_border, style), .fallback = "still",
     .help = "How it is drawn."},
    {"color", &optional_color_type, DMD_AT(dmd_border, color),
     .help = "The page's `color` by default."},
    {"width", DMD_INTEGER(1, 64), DMD_AT(dmd_border, width), .fallback = "1", .help = "In pixels."},
    {"speed", &border_speed_type, DMD_AT(dmd_border, speed), .fallback = "10",
     .needs = DMD_USES_MARCHING,
     .help = "How fast it marches: clockwise, or the other way if below 0."},
    {0},
};

static bool read_border(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_border *border = out;
    bool good = dmd_read_afresh(reader, key, node, out);
    if (good && border->style != DMD_BORDER_MARCHING && !dmd_is_from_cell(node, "style")) {
        dmd_warn_of_unused_keys(reader->context->diag, key->type, node, 0);
    }
    return good;
}

static const dmd_type border_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "border",
    .help = "A frame along the edges of a page or zone. It takes its width off the room for text.",
    .size = sizeof(dmd_border),
    .keys = border_keys,
    DMD_PLACE_AT(dmd_border, place),
    .shorthand = "style",
    .read = read_border,
};

static const dmd_type page_duration_type = {
    DMD_DURATION_FIELDS,
    .expected = "a length of time above 0, such as 3s, 500ms or 1m30s, or auto",
    .min = 1,
    .words = auto_word,
};

static bool read_threshold(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           void *out) {
    dmd_threshold *threshold = out;
    *threshold = (dmd_threshold){.given = !dmd_word_find(auto_word, node->text)};
    return !threshold->given || dmd_read_plainly(reader, key, node, &threshold->level);
}

static const dmd_type threshold_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "a level from 0 to 255, or auto",
    .forms = (const dmd_type *const[]){DMD_INTEGER(0, UINT8_MAX), DMD_WORDS(auto_word), NULL},
    .read = read_threshold,
};

static const dmd_type blink_type = {
    DMD_DURATION_FIELDS,
    .expected = "a length of time, such as 1s, or true or false",
    .words = blink_words,
};

#define NAMES(count)                                                                               \
    (&(const dmd_type){                                                                            \
        .kind = DMD_TYPE_LIST, .min = (count), .max = (count), .item = &dmd_text_type})

static const dmd_key names_keys[] = {
    {"weekdays", NAMES(DMD_WEEKDAYS), DMD_AT(dmd_page, look.names.weekdays),
     .needs = DMD_USES_WEEKDAYS, .help = "For `%A`, from Monday to Sunday."},
    {"short_weekdays", NAMES(DMD_WEEKDAYS), DMD_AT(dmd_page, look.names.short_weekdays),
     .needs = DMD_USES_WEEKDAYS, .help = "For `%a`, from Monday to Sunday."},
    {"months", NAMES(DMD_YEAR_MONTHS), DMD_AT(dmd_page, look.names.months),
     .needs = DMD_USES_MONTHS, .help = "For `%B`, from January to December."},
    {"short_months", NAMES(DMD_YEAR_MONTHS), DMD_AT(dmd_page, look.names.short_months),
     .needs = DMD_USES_MONTHS, .help = "For `%b`, from January to December."},
    {"am_pm", NAMES(2), DMD_AT(dmd_page, look.names.am_pm), .needs = DMD_USES_AM_PM,
     .help = "For `%p`: before noon, and after."},
    {0},
};

const dmd_type dmd_names_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "calendar",
    .help = "The words that a clock shows, which are English by default. Where only the long or "
            "only the short names are given, they serve for both.",
    .keys = names_keys,
};

#define SPACING DMD_INTEGER(-DMD_MAX_TEXT_SPACING, DMD_MAX_TEXT_SPACING)

static const dmd_key style_keys[] = {
    {"duration", &page_duration_type, DMD_AT(dmd_page, duration_ms),
     DMD_PLACE_AT(dmd_page, duration_place), .fallback = "auto",
     .help = "How long it shows. `auto` lets a scroll, an animation or the longest zone play once "
             "through, and gives a still page 3 seconds."},
    {"font", &dmd_font_choice_type, DMD_AT(dmd_page, look.font), .fallback = "auto",
     .needs = DMD_USES_FONT,
     .help = "A key of `fonts`, or a built-in. `auto` tries `bold`, `small` and `tiny` until the "
             "text fits, or with a `size` chooses among all the built-ins."},
    {"size", &dmd_text_size_type, DMD_AT(dmd_page, look.font.size),
     DMD_PLACE_AT(dmd_page, look.font.size_place), .fallback = "auto", .needs = DMD_USES_FONT,
     .help =
         "How tall a line of text is in pixels, in place of the font's own size; a bitmap font "
         "takes its largest multiple within that. `fill` is the largest at which the text fits."},
    {"color", &color_type, DMD_AT(dmd_page, look), DMD_PLACE_AT(dmd_page, color_place),
     .fallback = "white", .needs = DMD_USES_COLOR, .help = "The colour of text."},
    {"background", &optional_color_type, DMD_AT(dmd_page, background), .fallback = "none",
     .help = "The colour behind the content. With none, a page is black and a zone shows what is "
             "under it."},
    {"align", DMD_WORDS(align_words), DMD_AT(dmd_page, look.align),
     DMD_PLACE_AT(dmd_page, look.align_place), .fallback = "center", .needs = DMD_USES_ALIGN,
     .help = "Where the content sits from side to side."},
    {"valign", DMD_WORDS(valign_words), DMD_AT(dmd_page, look.valign), .fallback = "middle",
     .needs = DMD_USES_ALIGN, .help = "Where the content sits from top to bottom."},
    {"padding", &dmd_padding_type, DMD_AT(dmd_page, padding), DMD_PLACE_AT(dmd_page, padding_place),
     .fallback = "0", .needs = DMD_USES_PADDING,
     .help = "Space between the content and the edges of its box, or its border."},
    {"scroll", DMD_WORDS(scroll_words), DMD_AT(dmd_page, look.scroll),
     DMD_PLACE_AT(dmd_page, look.scroll_place), .fallback = "none", .needs = DMD_USES_SCROLL,
     .help = "The way that text or an image moves. It comes in from beyond one edge of the box, "
             "and goes on until it is out of sight."},
    {"speed", &scroll_speed_type, DMD_AT(dmd_page, look.speed),
     DMD_PLACE_AT(dmd_page, look.speed_place), .fallback = "auto", .needs = DMD_USES_MOTION,
     .help = "How fast it scrolls. `auto` is one pixel a frame; a speed that divides `fps` is the "
             "smoothest."},
    {"loop", &dmd_boolean_type, DMD_AT(dmd_page, look.loop), .fallback = "false",
     .needs = DMD_USES_MOTION,
     .help = "Joins the end of a scroll to its start, so that the box is always full."},
    {"overflow", DMD_WORDS(overflow_words), DMD_AT(dmd_page, look.overflow), .fallback = "error",
     .needs = DMD_USES_FONT, .help = "What to do with text that does not fit after wrapping."},
    {"wrap", &dmd_boolean_type, DMD_AT(dmd_page, look.wrap), .fallback = "true",
     .needs = DMD_USES_WRAP, .help = "Breaks lines that are wider than the box."},
    {"vertical", &dmd_boolean_type, DMD_AT(dmd_page, look.vertical), .fallback = "false",
     .needs = DMD_USES_FONT,
     .help = "Stacks upright letters from top to bottom. A new line starts a new column."},
    {"letter_spacing", SPACING, DMD_AT(dmd_page, look.letter_spacing), .fallback = "0",
     .needs = DMD_USES_FONT, .help = "Pixels added between letters."},
    {"line_spacing", SPACING, DMD_AT(dmd_page, look.line_spacing), .fallback = "0",
     .needs = DMD_USES_LINES, .help = "Pixels added between lines."},
    {"kerning", &dmd_boolean_type, DMD_AT(dmd_page, look.kerning), .fallback = "true",
     .needs = DMD_USES_FONT, .help = "Uses the font's own spacing for pairs such as AV."},
    {"scale", DMD_INTEGER(1, DMD_MAX_FONT_SCALE), DMD_AT(dmd_page, look.scale), .fallback = "1",
     .needs = DMD_USES_FONT,
     .help = "Draws each pixel of text this many times as wide and as tall."},
    {"outline", &outline_type, DMD_AT(dmd_page, look.outline), .fallback = "none",
     .needs = DMD_USES_OUTLINE,
     .help = "A line one pixel wide round text, to keep it clear of a picture. `true` is black."},
    {"fit", DMD_WORDS(fit_words), DMD_AT(dmd_page, look.fit), .fallback = "contain",
     .needs = DMD_USES_PICTURE,
     .help = "How a picture is sized to the box. If the sizes already match, it is copied pixel "
             "for pixel."},
    {"dither", DMD_WORDS(dither_words), DMD_AT(dmd_page, look.dither), .fallback = "none",
     .needs = DMD_USES_DITHER, .help = "How shades between the panel's levels are shown."},
    {"threshold", &threshold_type, DMD_AT(dmd_page, look.threshold), .fallback = "auto",
     .needs = DMD_USES_THRESHOLD,
     .help = "The level from which a picture lights an LED fully; below it, the LED is dark. "
             "`auto` makes a logo's shapes show on a panel with few levels or colours."},
    {"invert", &dmd_boolean_type, DMD_AT(dmd_page, invert), .fallback = "false",
     .help = "Shows the negative of its own picture."},
    {"blink", &blink_type, DMD_AT(dmd_page, blink_ms), DMD_PLACE_AT(dmd_page, blink_place),
     .fallback = "false", .needs = DMD_USES_BLINK,
     .help = "A period, for the second half of which the content is hidden. `true` is 1 second."},
    {"border", &border_type, DMD_AT(dmd_page, border), .fallback = "none",
     .help = "A `still` or `marching` frame."},
    {"enter", &dmd_effect_type, DMD_AT(dmd_page, enter), .fallback = "none",
     .help = "The effect that brings it in, such as `wipe left`. Its time is part of `duration`."},
    {"exit", &dmd_effect_type, DMD_AT(dmd_page, exit), .fallback = "none",
     .help = "The effect that takes it away. Its time is part of `duration`."},
    {"blink_colon", &dmd_boolean_type, DMD_AT(dmd_page, look.blink_colon), .fallback = "false",
     .needs = DMD_USES_COLON, .help = "Blinks the colons of a clock or countdown once a second."},
    {"digit_change", DMD_WORDS(digit_change_words), DMD_AT(dmd_page, look.digit_change),
     .fallback = "none", .needs = DMD_USES_DIGITS,
     .help = "How a digit of a clock, countdown, temperature or value gives way to the next."},
    {0},
};

#define SIZE_HINT "'size: 16' sets the height of text, and 'size: fill' makes it as large as fits"
#define DIRECTION_HINT                                                                             \
    "'scroll: up' moves text, 'vertical: true' stacks its letters, and 'rotate' under 'display' "  \
    "turns the whole sign"
#define EFFECT_HINT "an effect goes under 'enter' or 'exit', as in 'enter: wipe left'"
#define DURATION_HINT                                                                              \
    "'duration: 5s' says how long a page shows; a program's 'when' says at what times"

static const dmd_word style_guesses[] = {
    {"font_size", 0, SIZE_HINT},
    {"bold", 0, "'font: bold' is a bold built-in; a variable font under 'fonts' takes a 'weight'"},
    {"direction", 0, DIRECTION_HINT},
    {"rotate", 0, DIRECTION_HINT},
    {"effect", 0, EFFECT_HINT},
    {"transition", 0, EFFECT_HINT},
    {"animation", 0, EFFECT_HINT},
    {"time", 0, DURATION_HINT},
    {"delay", 0, DURATION_HINT},
    {0},
};

const dmd_type dmd_style_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "style",
    .help = "These go on a page or a zone, or under `defaults` for every page.",
    .keys = style_keys,
    .guesses = style_guesses,
    .extends = &dmd_names_type,
};
