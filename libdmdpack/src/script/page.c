/* One page or zone: the table of its keys and kinds of content, and the rules between them. */
#include "base/file.h"
#include "base/numbers.h"
#include "script/box.h"
#include "script/date_codes.h"
#include "script/rows.h"

#include <string.h>

bool dmd_read_path(dmd_reader *reader, const dmd_key *key, const dmd_node *node, const char *kind,
                   const char **out) {
    const char *name = NULL;
    if (!dmd_read_as(reader, key, &dmd_text_type, node, &name)) {
        return false;
    }
    if (dmd_node_is_empty_cell(node)) {
        return dmd_read_refuse(reader, key, node);
    }
    if (strpbrk(name, "\a\b\t\n\v\f\r\033")) {
        dmd_error(reader->context->diag, node->place, "this path has a control character in it");
        dmd_hint(reader->context->diag,
                 "a backslash in double quotes starts an escape: use single quotes, or slashes");
        return false;
    }
    *out = dmd_file_find(reader->context, node->place, name, kind);
    return *out != NULL;
}

static bool find_content(dmd_diag *diag, const dmd_node *node, dmd_page *page) {
    const char *found = NULL;
    const dmd_type *const types[] = {&dmd_page_type, &dmd_zone_type};
    for (size_t i = 0; i < DMD_COUNT(types); i++) {
        for (const dmd_key *key = types[i]->keys; key->name; key++) {
            const dmd_node *value = key->content ? dmd_node_get(node, key->name) : NULL;
            if (value && found) {
                dmd_error(diag, value->place, "a page shows one thing, but this has '%s' and '%s'",
                          found, key->name);
                dmd_hint(
                    diag,
                    "start another page with '- ', or put each in a zone of a 'stack' or a 'row'");
                return false;
            }
            if (value) {
                found = key->name;
                page->content = key->content;
                page->content_place = value->place;
                page->content_place.context = page->place.context;
            }
        }
    }
    if (found && !(page->content->uses & DMD_USES_SCROLL) && !page->content->has_children &&
        page->look.scroll != DMD_SCROLL_NONE && dmd_node_get(node, "scroll")) {
        dmd_error(diag, page->look.scroll_place, "'%s' cannot scroll", found);
        dmd_hint(diag, "only text and images scroll; put those in a zone beside it");
        return false;
    }
    return true;
}

static bool check_content(dmd_diag *diag, const dmd_node *node, const dmd_page *page) {
    const dmd_node *start = dmd_node_get(node, "start");
    if (start && !(page->content->uses & DMD_USES_START)) {
        dmd_error(diag, start->place, "'start' is for a video, and this page has none");
        dmd_hint(diag, "remove it; to show the page at a time of day, use 'when'");
        return false;
    }
    /* Spans see to their own fonts. */
    return !(page->content->make_reading && page->look.font.named && page->look.font.named->broken);
}

/* Where a cell of a table decides it, what this row has no use for may serve another. */
static unsigned find_uses(const dmd_page *page, const dmd_node *node) {
    unsigned uses = page->content->uses;
    if (uses & DMD_USES_SCROLL) {
        bool varies = dmd_is_from_cell(node, "scroll") || page->look.scroll_place.context;
        uses |= varies || page->look.scroll != DMD_SCROLL_NONE ? DMD_USES_MOTION : 0;
        if (!varies && dmd_scroll_is_sideways(page->look.scroll)) {
            uses &= ~(unsigned)DMD_USES_WRAP;
        }
    }
    if (page->look.vertical && (uses & DMD_USES_FONT) && !dmd_is_from_cell(node, "vertical")) {
        uses = (uses | DMD_USES_LINES) & ~(unsigned)DMD_USES_WRAP;
    }
    if (page->content->unused && !page->broken) {
        uses &= ~page->content->unused(page);
    }
    bool has_border = page->border.style != DMD_BORDER_NONE || dmd_is_from_cell(node, "border");
    uses |= has_border && !page->border.color.given ? DMD_USES_COLOR : 0;
    uses |= page->background.given || dmd_is_from_cell(node, "background") ? DMD_USES_DITHER : 0;
    for (size_t i = 0; i < page->child_count; i++) {
        uses |= page->children[i].uses & ~(unsigned)DMD_USES_GAP;
    }
    uses |= page->content != &dmd_no_content ? DMD_USES_PADDING : 0;
    return page->broken ? ~0U : uses;
}

void dmd_page_settle(dmd_page *page, const dmd_node *node) {
    if (page->content->scrolls_by_default && !page->look.scroll_place.source) {
        page->look.scroll = DMD_SCROLL_AUTO;
    }
    page->uses = find_uses(page, node);
    if (!(page->content->uses & DMD_USES_SCROLL)) {
        page->look.scroll = DMD_SCROLL_NONE;
    }
    if (!page->border.color.given) {
        page->border.color.color = page->look.color;
        page->border.color.gradient = page->look.gradient;
    }
    dmd_settle_names(&page->look.names);
}

void dmd_page_read(dmd_reader *reader, const dmd_key *key, const dmd_node *node, dmd_page *page) {
    dmd_diag *diag = reader->context->diag;
    page->place = page->content_place = node->place;
    page->content = &dmd_no_content;
    bool good = false;
    if (node->kind == DMD_NODE_SCALAR && node->text[0] && !strchr(node->text, ':')) {
        dmd_error(diag, node->place, "a %s is a set of keys, not text alone", key->type->name);
        dmd_hint(diag, "write 'text: ' in front of it");
    } else {
        good = dmd_read(reader, key, node, page);
    }
    good = find_content(diag, node, page) && check_content(diag, node, page) && good;
    page->broken = !good;
    if (good && page->content->variant) {
        page->content = page->content->variant(page);
    }
    dmd_page_settle(page, node);
    page->uses |= dmd_rows_uses(reader);
    dmd_warn_of_unused_keys(diag, key->type, node, page->uses);
}

/* script/include.c has replaced those that are where they may be. */
static bool refuse_include(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           void *out) {
    (void)out;
    return dmd_error(reader->context->diag, node->place,
                     "'%s' goes in a list of pages, or at the top level", key->name);
}

#define CONTENT(kind) &(kind).type, .content = &(kind)
#define SETTINGS DMD_AT(dmd_page, settings)

static const dmd_key page_keys[] = {
    {"text", CONTENT(dmd_text_content), .late = true,
     .help = "Text to show, or a list of spans: runs of text in another colour or font, icons and "
             "pictures."},
    {"icon", CONTENT(dmd_icon_content), .late = true,
     .help = "A built-in icon, as large as the box allows. A `color` beside it takes the place of "
             "its own colours. `none`, or an empty cell of a table, shows nothing."},
    {"image", CONTENT(dmd_image_content), DMD_AT(dmd_page, path),
     .help = "A PNG, JPEG, GIF or WebP picture, which may be animated. SVG needs `rsvg-convert`, "
             "and HEIC, AVIF, TIFF and BMP need `ffmpeg`."},
    {"video", CONTENT(dmd_video_content), DMD_AT(dmd_page, path),
     .help = "A video, in any form that `ffmpeg` reads."},
    {"start", &dmd_offset_type, DMD_AT(dmd_page, start_ms), .fallback = "0s",
     .needs = DMD_USES_START, .help = "How far into the video to begin."},
    {"qr", CONTENT(dmd_qr_content), SETTINGS, .help = "Text or a web address, as a QR code."},
    {"clock", CONTENT(dmd_clock_content), SETTINGS,
     .help = "The time or date, kept live by the player."},
    {"countdown", CONTENT(dmd_countdown_content), SETTINGS,
     .help = "The time until or since a moment, kept live by the player."},
    {"timer", CONTENT(dmd_timer_content), SETTINGS,
     .help = "Time that counts up or down once a command, a key or an input starts it."},
    {"temperature", CONTENT(dmd_temperature_content), SETTINGS,
     .help = "The temperature of the clock chip."},
    {"value", CONTENT(dmd_value_content), SETTINGS,
     .help = "A number that is set over the serial port."},
    {"bar", CONTENT(dmd_bar_content), SETTINGS, .help = "A bar that follows such a number."},
    {"table", CONTENT(dmd_table_content), .late = true,
     .help = "The rows of a CSV file in columns, a boxful at a time."},
    {"message", CONTENT(dmd_message_content), SETTINGS,
     .help = "A line of text that is set over the serial port. The Uno cannot show one."},
    {"zones", CONTENT(dmd_zones_content), .late = true,
     .help = "Boxes with contents of their own, drawn in order."},
    {"stack", CONTENT(dmd_stack_content), .late = true, .help = "Zones from top to bottom."},
    {"row", CONTENT(dmd_row_content), .late = true, .help = "Zones from left to right."},
    {"gap", &dmd_distance_type, DMD_AT(dmd_page, gap), DMD_PLACE_AT(dmd_page, gap_place),
     .fallback = "0", .needs = DMD_USES_GAP,
     .help = "Space between the zones of a `stack` or a `row`, or the columns of a `table`, which "
             "otherwise chooses its own."},
    {"when", &dmd_page_when_type, DMD_AT(dmd_page, when), DMD_PLACE_AT(dmd_page, when.place),
     .fallback = "always",
     .help = "When it shows; at other times it is passed over. Of a list of conditions, any one is "
             "enough."},
    {"each", &dmd_each_type, DMD_AT(dmd_page, table),
     .help = "A CSV table whose every row makes one copy of the page. `{column}` in a value stands "
             "for that row's cell, and `{column:FORMAT}` for it as a number, date or time; `{{` "
             "and `}}` give braces. An empty cell leaves a setting at "
             "its default, and is an error for a key that has none. "
             "On a zone, the rows take turns in its box."},
    {"include", &(const dmd_type){DMD_TYPE_TEXT, .expected = "a file", .read = refuse_include},
     .help = "Alone, as an item of a list of pages: a file whose `pages` go in its place."},
    {0},
};

#define TABLE_HINT                                                                                 \
    "a table has its keys under 'table', as in table: {file: menu.csv, columns: [item, price]}"
#define PICTURE_HINT "a picture goes under 'image', as in 'image: logo.png'"
#define BOX_HINT "a zone has a place and a size, as in zones: [{box: [0, 0, 16, 8], text: Hi}]"
#define WIDTH_HINT "a zone in a row has a width, as in row: [{width: 25%, text: A}, {text: B}]"
#define HEIGHT_HINT "a zone in a stack has a height, as in stack: [{height: 8, text: A}, {text: B}]"
#define MARGIN_HINT "'padding: 1' makes space round content, and 'gap' between zones"

static const dmd_word page_guesses[] = {
    {"columns", 0, TABLE_HINT},
    {"header", 0, TABLE_HINT},
    {"rows", 0, TABLE_HINT},
    {"csv", 0, TABLE_HINT},
    {"where", 0, "it goes with a file, as in each: {file: menu.csv, where: {item: Tea}}"},
    {"picture", 0, PICTURE_HINT},
    {"logo", 0, PICTURE_HINT},
    {"gif", 0, PICTURE_HINT},
    {"x", 0, BOX_HINT},
    {"y", 0, BOX_HINT},
    {"width", 0, WIDTH_HINT},
    {"height", 0, HEIGHT_HINT},
    {"margin", 0, MARGIN_HINT},
    {0},
};

const dmd_type dmd_page_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "page",
    .help = "A page has one of `text`, `icon`, `image`, `video`, `qr`, `clock`, `countdown`, "
            "`timer`, `temperature`, `value`, `bar`, `message`, `table`, `stack`, `row` and "
            "`zones`, or else shows just its background.",
    .keys = page_keys,
    .guesses = page_guesses,
    .extends = &dmd_style_type,
    .cells = true,
};

#define ZONE_PAGES_KEY                                                                             \
    {                                                                                              \
        "pages", CONTENT(dmd_pages_content),                                                       \
            .late = true,                                                                          \
            .help = "In place of content: pages that loop in the box for as long as the zone's "   \
                    "page lasts."                                                                  \
    }

static const dmd_key zone_keys[] = {
    {"box", &dmd_box_type, DMD_AT(dmd_page, box), .required = true,
     .help = "Where it is, as `[x, y, width, height]` in pixels or per cent, from the top left "
             "corner of the page or zone that it is in."},
    ZONE_PAGES_KEY,
    {0},
};

const dmd_type dmd_zone_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "zone",
    .help = "A page in a box. It inherits its page's style keys, apart from `duration`, `enter`, "
            "`exit`, `background`, `invert`, `blink`, `border` and `padding`. Of those, a zone's "
            "own pages "
            "take the first three from `defaults`. A zone stays until its page ends, unless it has "
            "both `duration` and `exit`.",
    .keys = zone_keys,
    .extends = &dmd_page_type,
    .cells = true,
};

static const dmd_key stack_zone_keys[] = {
    {"height", &dmd_length_type, DMD_AT(dmd_page, length),
     .help = "Per cent is of the stack's height, less its gaps. Zones with no `height` share what "
             "is left."},
    ZONE_PAGES_KEY,
    {0},
};

const dmd_type dmd_stack_zone_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "stack zone",
    .help = "A [zone](#zone) with no `box`, which is as wide as its `stack`.",
    .keys = stack_zone_keys,
    .guesses =
        (const dmd_word[]){
            {"box", 0,
             "a stack places its own zones: give it a 'height', or list them under 'zones'"},
            {"width", 0, "a zone is as wide as its stack: give it 'padding', or put a 'row' in it"},
            {0},
        },
    .extends = &dmd_page_type,
    .cells = true,
};

static const dmd_key row_zone_keys[] = {
    {"width", &dmd_length_type, DMD_AT(dmd_page, length),
     .help = "Per cent is of the row's width, less its gaps. Zones with no `width` share what is "
             "left."},
    ZONE_PAGES_KEY,
    {0},
};

const dmd_type dmd_row_zone_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "row zone",
    .help = "A [zone](#zone) with no `box`, which is as tall as its `row`.",
    .keys = row_zone_keys,
    .guesses =
        (const dmd_word[]){
            {"box", 0, "a row places its own zones: give it a 'width', or list them under 'zones'"},
            {"height", 0,
             "a zone is as tall as its row: give it 'padding', or put a 'stack' in it"},
            {0},
        },
    .extends = &dmd_page_type,
    .cells = true,
};
