/* Pages and zones: their content keys, what they inherit, and the rules between their keys. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "script/rows.h"

#include <string.h>

static const dmd_type page_type, zone_type;

bool dmd_read_path(dmd_reader *reader, const dmd_key *key, const dmd_node *node, const char *kind,
                   const char **out) {
    const dmd_key name_key = {.name = key->name, .type = &dmd_text_type, .help = key->help};
    const char *name = NULL;
    if (!dmd_read(reader, &name_key, node, &name)) {
        return false;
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

static bool read_file(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return dmd_read_path(reader, key, node, key->name, out);
}

static const dmd_type file_type = {.kind = DMD_TYPE_TEXT, .expected = "a file", .read = read_file};

static const dmd_key span_keys[] = {
    {"text", &dmd_text_type, DMD_AT(dmd_span, text), DMD_PLACE_AT(dmd_span, place),
     .required = true, .help = "Its characters, with any spaces that part it from the next span."},
    {"color", &dmd_color_type, DMD_AT(dmd_span, color), .help = "In place of the page's colour."},
    {"font", &dmd_font_choice_type, DMD_AT(dmd_span, font), .help = "In place of the page's font."},
    {0},
};

static const dmd_type span_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "span",
    .help = "A run of text with its own colour or font. Spans follow one another on one baseline, "
            "and no character in them is markup.",
    .expected = "text",
    .keys = span_keys,
    .shorthand = "text",
};

/* A block scalar ends with a line break that nobody means as an empty line. */
static bool trim_last_line(dmd_arena *arena, dmd_span *span) {
    size_t length = strlen(span->text);
    while (length > 0 && span->text[length - 1] == '\n') {
        length--;
    }
    const char *text = span->text[length] ? dmd_arena_text(arena, span->text, length) : span->text;
    span->text = text ? text : "";
    return text != NULL;
}

static bool read_text(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_page *page = out;
    bool listed = node->kind == DMD_NODE_LIST;
    size_t count = listed ? node->count : 1;
    if (count == 0 || dmd_node_braced_name(node)) {
        dmd_error(reader->context->diag, node->place,
                  "text that starts with a bracket needs quotes");
        dmd_hint(reader->context->diag, "put it in quotes; a {column} also needs 'each'");
        return false;
    }
    if (listed && node->plain && count == 1 && node->items[0]->kind == DMD_NODE_SCALAR &&
        node->items[0]->plain) {
        dmd_warning(reader->context->diag, node->place,
                    "these brackets make a list, and will not show");
        dmd_hint(reader->context->diag, "to show them, put the whole value in quotes");
    }
    dmd_span *spans = dmd_arena_alloc(reader->context->arena, count, sizeof *spans);
    if (!spans) {
        return false;
    }
    const dmd_key span_key = {.name = key->name, .type = &span_type};
    bool good = true;
    for (size_t i = 0; i < count; i++) {
        spans[i] = (dmd_span){"", page->look.color, page->look.font, node->place};
        good = dmd_read(reader, &span_key, listed ? node->items[i] : node, &spans[i]) && good;
        good = good && !(spans[i].font.named && spans[i].font.named->broken);
        spans[i].place.context = page->place.context;
    }
    page->spans = spans;
    page->span_count = count;
    return trim_last_line(reader->context->arena, &spans[count - 1]) && good;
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
    dmd_buffer pages;
} page_list;

static const struct {
    const char *key;
    dmd_content content;
    bool scrolls;
} contents[] = {
    {"text", DMD_CONTENT_TEXT, true},
    {"image", DMD_CONTENT_IMAGE, true},
    {"video", DMD_CONTENT_VIDEO, false},
    {"qr", DMD_CONTENT_QR, false},
    {"clock", DMD_CONTENT_CLOCK, false},
    {"countdown", DMD_CONTENT_COUNTDOWN, false},
    {"temperature", DMD_CONTENT_TEMPERATURE, false},
    {"value", DMD_CONTENT_VALUE, false},
    {"zones", DMD_CONTENT_ZONES, true},
    {"pages", DMD_CONTENT_PAGES, true},
};

static bool settle_content(dmd_diag *diag, const dmd_node *node, dmd_page *page) {
    const char *found = NULL;
    page->content_place = page->place;
    for (size_t i = 0; i < DMD_COUNT(contents); i++) {
        const dmd_node *value = dmd_node_get(node, contents[i].key);
        if (!value) {
            continue;
        }
        if (found) {
            dmd_error(diag, value->place, "a page shows one thing, but this has '%s' and '%s'",
                      found, contents[i].key);
            dmd_hint(diag, "start another page with '- ', or put each in a zone under 'zones'");
            return false;
        }
        found = contents[i].key;
        page->content = contents[i].content;
        page->content_place = value->place;
        page->content_place.context = page->place.context;
        if (!contents[i].scrolls && page->look.scroll != DMD_SCROLL_NONE &&
            dmd_node_get(node, "scroll")) {
            dmd_error(diag, page->look.scroll_place, "'%s' cannot scroll", found);
            dmd_hint(diag, "only text and images scroll; put those in a zone beside it");
            return false;
        }
    }
    return true;
}

static bool check_content(dmd_diag *diag, const dmd_node *node, const dmd_page *page) {
    const dmd_node *start = dmd_node_get(node, "start");
    if (start && page->content != DMD_CONTENT_VIDEO) {
        dmd_error(diag, start->place, "'start' is for a video, and this page has none");
        dmd_hint(diag, "remove it; to play at a time of day, use a program with 'when'");
        return false;
    }
    if (page->content == DMD_CONTENT_QR && page->qr && page->qr[0] == '\0') {
        dmd_error(diag, page->content_place, "the QR code has nothing in it");
        dmd_hint(diag, "give it a web address or some text");
        return false;
    }
    bool live = page->content >= DMD_CONTENT_CLOCK && page->content <= DMD_CONTENT_VALUE;
    return !(live && page->look.font.named && page->look.font.named->broken);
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

static void add_page(page_list *list, dmd_page *page) {
    if (page->content != DMD_CONTENT_TEXT && page->content != DMD_CONTENT_IMAGE) {
        page->look.scroll = DMD_SCROLL_NONE;
    }
    if (!page->border.color.given) {
        page->border.color.color = page->look.color;
    }
    settle_names(&page->look.names);
    dmd_buffer_append(&list->pages, page, sizeof *page);
}

static void read_page(dmd_reader *reader, const dmd_node *node, void *user) {
    page_list *list = user;
    dmd_diag *diag = reader->context->diag;
    dmd_page page = *list->start;
    const dmd_key key = {.name = list->key->name, .type = list->type};
    page.place = node->place;
    bool good = false;
    if (node->kind == DMD_NODE_SCALAR && node->text[0] && !strchr(node->text, ':')) {
        dmd_error(diag, node->place, "a %s is a set of keys, not text alone", list->type->name);
        dmd_hint(diag, "write 'text: ' in front of it");
    } else {
        good = dmd_read(reader, &key, node, &page);
    }
    good = settle_content(diag, node, &page) && check_content(diag, node, &page) && good;
    page.broken = !good;
    if (list->fills_parent) {
        page.box = list->start->box;
    }
    add_page(list, &page);
}

static bool keep_pages(dmd_reader *reader, page_list *list, const dmd_page **pages, size_t *count) {
    size_t length = list->pages.size / sizeof(dmd_page);
    dmd_page *kept = dmd_arena_alloc(reader->context->arena, length, sizeof *kept);
    bool good = (kept && !list->pages.failed) || dmd_out_of_memory(reader->context->diag);
    if (good && kept && length > 0) {
        *pages = memcpy(kept, list->pages.bytes, list->pages.size);
        *count = length;
    }
    dmd_buffer_free(&list->pages);
    return good && length > 0;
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
    zone.content = DMD_CONTENT_PAGES;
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
    add_page(list, &zone);
}

/* Faults in the pages mark those pages alone. */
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
    list.pages.size = script->over_limit ? 0 : list.pages.size;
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

/* The table is read before the page that names it. */
static bool read_nothing(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    (void)reader;
    (void)key;
    (void)node;
    (void)out;
    return true;
}

#define LIST_OF(item_type, reading)                                                                \
    { .kind = DMD_TYPE_LIST, .min = 1, .item = (item_type), .read = (reading) }

const dmd_type dmd_pages_type = LIST_OF(&page_type, read_program_pages);
static const dmd_type zone_pages_type = LIST_OF(&page_type, read_children);
static const dmd_type zones_type = LIST_OF(&zone_type, read_children);

static const dmd_type spans_type = {
    .kind = DMD_TYPE_LIST,
    .expected = "some text, or a list of spans",
    .min = 1,
    .item = &span_type,
    .lone = true,
    .read = read_text,
};

static const dmd_type table_type = {
    .kind = DMD_TYPE_TEXT, .expected = "a file", .read = read_nothing};

static const dmd_key page_keys[] = {
    {"text", &spans_type, .late = true,
     .help = "Text to show, or a list of spans that differ in colour or font."},
    {"image", &file_type, DMD_AT(dmd_page, path),
     .help = "A PNG or GIF picture, which may be animated. JPEG, WebP and BMP need `ffmpeg`."},
    {"video", &file_type, DMD_AT(dmd_page, path),
     .help = "A video, in any form that `ffmpeg` reads."},
    {"start", &dmd_offset_type, DMD_AT(dmd_page, start_ms), .fallback = "0s",
     .help = "How far into the video to begin."},
    {"qr", &dmd_text_type, DMD_AT(dmd_page, qr), .help = "Text or a web address, as a QR code."},
    {"clock", &dmd_clock_type, DMD_AT(dmd_page, field),
     .help = "The time or date, kept live by the player."},
    {"countdown", &dmd_countdown_type, DMD_AT(dmd_page, field),
     .help = "The time until or since a moment, kept live by the player."},
    {"temperature", &dmd_temperature_type, DMD_AT(dmd_page, field),
     .help = "The temperature of the clock chip."},
    {"value", &dmd_value_type, DMD_AT(dmd_page, field),
     .help = "A number that is set over the serial port."},
    {"zones", &zones_type, .late = true,
     .help = "Boxes with contents of their own, drawn in order."},
    {"each", &table_type,
     .help = "A CSV table whose every row makes one copy of the page. `{column}` in a value stands "
             "for that row's cell; `{{` and `}}` give braces. An empty cell leaves a setting at "
             "its default. "
             "On a zone, the rows take turns in its box."},
    {0},
};

static const dmd_type page_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "page",
    .help = "A page has one of `text`, `image`, `video`, `qr`, `clock`, `countdown`, "
            "`temperature`, `value` and `zones`, or else shows just its background.",
    .keys = page_keys,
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
    {"pages", &zone_pages_type, .late = true,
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
