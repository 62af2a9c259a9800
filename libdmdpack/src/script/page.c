/* Pages and zones: the table of the kinds of content, what they inherit, and the rules between
 * their keys. */
#include "base/array.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "script/rows.h"

#include <string.h>

static const dmd_type page_type, zone_type;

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

static bool read_box(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_script *script = reader->state;
    dmd_diag *diag = reader->context->diag;
    dmd_box box = {0};
    *(dmd_box *)out = box;
    if (!dmd_read_plainly(reader, key, node, &box)) {
        return false;
    }
    if (box.width < 1 || box.height < 1) {
        dmd_error(diag, node->place, "the zone's width and height must be at least 1");
        dmd_hint(diag, "a box is [x, y, width, height]");
        return false;
    }
    dmd_box room = script->parent;
    if (room.width == 0) {
        return true; /* the parent's own error has been reported */
    }
    if (box.x < 0 || box.y < 0 || box.x + box.width > room.width ||
        box.y + box.height > room.height) {
        dmd_error(diag, node->place, "the zone [%d, %d, %d, %d] goes off %s, which is %dx%d", box.x,
                  box.y, box.width, box.height, script->nested ? "its parent zone" : "the display",
                  room.width, room.height);
        dmd_hint(diag, "a box is [x, y, width, height], from 0, 0 at the top left corner of %s",
                 script->nested ? "the zone that it is in" : "the display");
        return false;
    }
    *(dmd_box *)out = box;
    return true;
}

/* The pages or zones of one list, while it is read. */
typedef struct {
    const dmd_key *key;
    const dmd_type *type;
    const dmd_page *start; /* what each is before its own keys */
    bool fills_parent;     /* any `box` is not its own, but that of the zone round it */
    DMD_ARRAY(dmd_page) pages;
} page_list;

static bool find_content(dmd_diag *diag, const dmd_node *node, dmd_page *page) {
    const char *found = NULL;
    const dmd_type *const types[] = {&page_type, &zone_type};
    for (size_t i = 0; i < DMD_COUNT(types); i++) {
        for (const dmd_key *key = types[i]->keys; key->name; key++) {
            const dmd_node *value = key->content ? dmd_node_get(node, key->name) : NULL;
            if (value && found) {
                dmd_error(diag, value->place, "a page shows one thing, but this has '%s' and '%s'",
                          found, key->name);
                dmd_hint(diag, "start another page with '- ', or put each in a zone under 'zones'");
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
        dmd_hint(diag, "remove it; to play at a time of day, use a program with 'when'");
        return false;
    }
    /* Spans see to their own fonts. */
    return !(page->content->make_reading && page->look.font.named && page->look.font.named->broken);
}

static const char *const *first_of(const char *const *a, const char *const *b,
                                   const char *const *c) {
    return a ? a : b ? b : c;
}

static void settle_names(dmd_calendar_names *names) {
    static const char *const weekdays[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                           "Friday", "Saturday", "Sunday"};
    static const char *const short_weekdays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    static const char *const short_months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                               "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    static const char *const am_pm[] = {"AM", "PM"};
    *names = (dmd_calendar_names){
        first_of(names->weekdays, names->short_weekdays, weekdays),
        first_of(names->short_weekdays, names->weekdays, short_weekdays),
        first_of(names->months, names->short_months, months),
        first_of(names->short_months, names->months, short_months),
        first_of(names->am_pm, NULL, am_pm),
    };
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
    if (page->content->unused && !page->broken) {
        uses &= ~page->content->unused(page);
    }
    bool has_border = page->border.style != DMD_BORDER_NONE || dmd_is_from_cell(node, "border");
    uses |= has_border && !page->border.color.given ? DMD_USES_COLOR : 0;
    uses |= page->background.given || dmd_is_from_cell(node, "background") ? DMD_USES_DITHER : 0;
    for (size_t i = 0; i < page->child_count; i++) {
        uses |= page->children[i].uses;
    }
    return page->broken ? ~0U : uses;
}

static void add_page(page_list *list, const dmd_node *node, dmd_page *page) {
    page->uses = find_uses(page, node);
    if (!(page->content->uses & DMD_USES_SCROLL)) {
        page->look.scroll = DMD_SCROLL_NONE;
    }
    if (!page->border.color.given) {
        page->border.color.color = page->look.color;
    }
    settle_names(&page->look.names);
    DMD_ARRAY_ADD(&list->pages, *page);
}

static void read_page(dmd_reader *reader, const dmd_node *node, void *user) {
    page_list *list = user;
    dmd_diag *diag = reader->context->diag;
    dmd_page page = *list->start;
    const dmd_key key = {.name = list->key->name, .type = list->type};
    page.place = page.content_place = node->place;
    page.content = &dmd_no_content;
    bool good = false;
    if (node->kind == DMD_NODE_SCALAR && node->text[0] && !strchr(node->text, ':')) {
        dmd_error(diag, node->place, "a %s is a set of keys, not text alone", list->type->name);
        dmd_hint(diag, "write 'text: ' in front of it");
    } else {
        good = dmd_read(reader, &key, node, &page);
    }
    good = find_content(diag, node, &page) && check_content(diag, node, &page) && good;
    page.broken = !good;
    if (list->fills_parent) {
        page.box = list->start->box;
    }
    add_page(list, node, &page);
    dmd_warn_of_unused_keys(diag, list->type, node, page.uses);
}

static bool keep_pages(dmd_reader *reader, page_list *list, const dmd_page **pages, size_t *count) {
    DMD_ARRAY_KEEP(&list->pages, reader->context->arena);
    *pages = list->pages.items;
    *count = list->pages.count;
    return *count > 0;
}

/* A zone's own pages take their timing from `defaults` as other pages do. A zone itself does not:
 * it lasts as long as its page, which already has the effects, the border and the rest. */
static dmd_page child_of(const dmd_script *script, const dmd_page *parent, const dmd_type *type) {
    dmd_page child = script->blank;
    child.look = parent->look;
    if (type == &page_type) {
        child.box = (dmd_box){0, 0, parent->box.width, parent->box.height};
        child.enter = script->defaults.enter;
        child.exit = script->defaults.exit;
        child.duration_ms = script->defaults.duration_ms;
        child.duration_place = script->defaults.duration_place;
    }
    return child;
}

/* Zones in one box would hide one another, so the rows of a zone's table take turns in it. */
static void read_zone_with_rows(dmd_reader *reader, const dmd_node *node, page_list *list) {
    dmd_page zone = *list->start;
    zone.place = node->place;
    zone.content_place = node->place;
    zone.content = &dmd_pages_content;
    const dmd_node *box = dmd_node_get(node, "box");
    box = box ? dmd_rows_fill(reader, box) : NULL;
    if (box) {
        zone.box_place = box->place;
        dmd_read(reader, dmd_type_key(&zone_type, "box"), box, &zone.box);
    }
    const dmd_page start = child_of(reader->state, &zone, &page_type);
    page_list rows = {list->key, &zone_type, &start, true, {0}};
    bool visited = dmd_rows_visit(reader, node, read_page, &rows);
    bool kept = keep_pages(reader, &rows, &zone.children, &zone.child_count);
    zone.broken = !visited || !kept || zone.box.width == 0;
    add_page(list, node, &zone);
}

/* A fault in a page breaks that page alone. */
static bool read_page_list(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           const dmd_page *start, const dmd_page **pages, size_t *count) {
    if (node->kind != DMD_NODE_LIST || node->count == 0) {
        return dmd_read_refuse(reader, key, node);
    }
    const dmd_script *script = reader->state;
    page_list list = {key, key->type->item, start, false, {0}};
    for (size_t i = 0; i < node->count && !script->over_limit; i++) {
        if (!dmd_node_get(node->items[i], "each")) {
            read_page(reader, node->items[i], &list);
        } else if (list.type == &zone_type) {
            read_zone_with_rows(reader, node->items[i], &list);
        } else {
            dmd_rows_visit(reader, node->items[i], read_page, &list);
        }
    }
    /* Past a limit, later steps should not spend time on what was read up to it. */
    list.pages.count = script->over_limit ? 0 : list.pages.count;
    return keep_pages(reader, &list, pages, count);
}

static bool read_children(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_script *script = reader->state;
    dmd_page *page = out;
    const dmd_page start = child_of(script, page, key->type->item);
    dmd_box outer = script->parent;
    bool outer_nested = script->nested;
    script->parent = page->box;
    script->nested = outer_nested || page->box_place.source;
    bool good = read_page_list(reader, key, node, &start, &page->children, &page->child_count);
    script->parent = outer;
    script->nested = outer_nested;
    return good;
}

static bool read_program_pages(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                               void *out) {
    const dmd_script *script = reader->state;
    const dmd_wall *wall = script->sign.display.wall;
    dmd_program *program = out;
    dmd_page start = script->defaults;
    start.box = wall ? (dmd_box){0, 0, wall->width, wall->height} : (dmd_box){0};
    return dmd_reserve_pages(reader, node->place, dmd_count_pages(node)) &&
           read_page_list(reader, key, node, &start, &program->pages, &program->page_count);
}

#define LIST_OF(item_type, reading)                                                                \
    { .kind = DMD_TYPE_LIST, .min = 1, .item = (item_type), .read = (reading) }

const dmd_type dmd_pages_type = LIST_OF(&page_type, read_program_pages);

const dmd_content dmd_no_content = {0};
const dmd_content dmd_zones_content = {LIST_OF(&zone_type, read_children), .uses = DMD_USES_BLINK,
                                       .has_children = true};
const dmd_content dmd_pages_content = {LIST_OF(&page_type, read_children), .uses = DMD_USES_BLINK,
                                       .has_children = true, .in_series = true};

#define CONTENT(kind) &(kind).type, .content = &(kind)
#define SETTINGS DMD_AT(dmd_page, settings)

static const dmd_key page_keys[] = {
    {"text", CONTENT(dmd_text_content), .late = true,
     .help = "Text to show, or a list of spans that differ in colour or font."},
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
    {"temperature", CONTENT(dmd_temperature_content), SETTINGS,
     .help = "The temperature of the clock chip."},
    {"value", CONTENT(dmd_value_content), SETTINGS,
     .help = "A number that is set over the serial port."},
    {"zones", CONTENT(dmd_zones_content), .late = true,
     .help = "Boxes with contents of their own, drawn in order."},
    {"each", &(const dmd_type){DMD_TYPE_TEXT, .expected = "a file"}, DMD_AT(dmd_page, table),
     .help = "A CSV table whose every row makes one copy of the page. `{column}` in a value stands "
             "for that row's cell; `{{` and `}}` give braces. An empty cell leaves a setting at "
             "its default, and is an error for a key that has none. "
             "On a zone, the rows take turns in its box."},
    {0},
};

#define TABLE_HINT "a table makes a page of each row, as in {each: menu.csv, text: \"{item}\"}"
#define PICTURE_HINT "a picture goes under 'image', as in 'image: logo.png'"
#define BOX_HINT "a zone has a place and a size, as in zones: [{box: [0, 0, 16, 8], text: Hi}]"

static const dmd_word page_guesses[] = {
    {"table", 0, TABLE_HINT},     {"csv", 0, TABLE_HINT},
    {"picture", 0, PICTURE_HINT}, {"logo", 0, PICTURE_HINT},
    {"gif", 0, PICTURE_HINT},     {"x", 0, BOX_HINT},
    {"y", 0, BOX_HINT},           {"width", 0, BOX_HINT},
    {"height", 0, BOX_HINT},      {0},
};

static const dmd_type page_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "page",
    .help = "A page has one of `text`, `image`, `video`, `qr`, `clock`, `countdown`, "
            "`temperature`, `value` and `zones`, or else shows just its background.",
    .keys = page_keys,
    .guesses = page_guesses,
    .extends = &dmd_style_type,
    .cells = true,
};

static const dmd_type box_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[x, y, width, height]",
    .min = 4,
    .max = 4,
    .item = DMD_INTEGER(-(int32_t)DMD_MAX_WALL_SIDE, (int32_t)DMD_MAX_WALL_SIDE),
    .read = read_box,
};

static const dmd_key zone_keys[] = {
    {"box", &box_type, DMD_AT(dmd_page, box), DMD_PLACE_AT(dmd_page, box_place), .required = true,
     .help = "Where it is, as `[x, y, width, height]` in pixels from the top left corner of the "
             "page or zone that it is in."},
    {"pages", CONTENT(dmd_pages_content), .late = true,
     .help =
         "In place of content: pages that loop in the box for as long as the zone's page lasts."},
    {0},
};

static const dmd_type zone_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "zone",
    .help = "A page in a box. It inherits its page's style keys, apart from `duration`, `enter`, "
            "`exit`, `background`, `invert`, `blink` and `border`. Of those, a zone's own pages "
            "take the first three from `defaults`. A zone stays until its page ends, unless it has "
            "both `duration` and `exit`.",
    .keys = zone_keys,
    .extends = &page_type,
    .cells = true,
};
