/* Lists of pages and of zones: what each inherits, and the rows of its table. */
#include "base/array.h"
#include "script/box.h"
#include "script/rows.h"

#include <stdlib.h>

/* The pages or zones of one list, while it is read. */
typedef struct {
    const dmd_key *key;
    const dmd_type *type;
    dmd_page start;    /* what each is before its own keys */
    bool fills_parent; /* any `box` is not its own, but that of the zone round it */
    DMD_ARRAY(dmd_page) pages;
} page_list;

static void read_page(dmd_reader *reader, const dmd_node *node, void *user) {
    page_list *list = user;
    dmd_script *script = reader->state;
    dmd_page page = list->start;
    bool is_zone = list->type != &dmd_page_type;
    script->zone_depth += is_zone;
    dmd_page_read(reader, &(const dmd_key){.name = list->key->name, .type = list->type}, node,
                  &page);
    script->zone_depth -= is_zone;
    if (list->fills_parent) {
        page.box = list->start.box;
    }
    DMD_ARRAY_ADD(&list->pages, page);
}

static bool keep_pages(dmd_reader *reader, page_list *list, const dmd_page **pages, size_t *count) {
    DMD_ARRAY_KEEP(&list->pages, reader->context->arena);
    *pages = list->pages.items;
    *count = list->pages.count;
    return *count > 0;
}

/* The size of a page's room; empty if it has none, which is reported when it is drawn. */
static dmd_box room_of(const dmd_page *page) {
    dmd_box room = dmd_page_room(page);
    return room.width > 0 && room.height > 0 ? (dmd_box){0, 0, room.width, room.height}
                                             : (dmd_box){0};
}

/* A zone's own pages take their timing from `defaults` as other pages do. A zone itself does not:
 * it lasts as long as its page, which already has the effects, the border and the rest. */
static dmd_page child_of(const dmd_script *script, const dmd_page *parent, const dmd_type *type) {
    dmd_page child = script->blank;
    child.look = parent->look;
    if (type == &dmd_page_type) {
        child.box = room_of(parent);
        child.enter = script->defaults.enter;
        child.exit = script->defaults.exit;
        child.duration_ms = script->defaults.duration_ms;
        child.duration_place = script->defaults.duration_place;
    }
    return child;
}

/* Zones in one box would hide one another, so the rows of a zone's table take turns in it. */
static void read_zone_with_rows(dmd_reader *reader, const dmd_node *node, page_list *list) {
    dmd_page zone = list->start;
    zone.place = node->place;
    zone.content_place = node->place;
    zone.content = &dmd_pages_content;
    const dmd_key *box_key = dmd_type_key(list->type, "box");
    const dmd_node *box = box_key ? dmd_node_get(node, "box") : NULL;
    box = box ? dmd_rows_fill(reader, box) : NULL;
    if (box) {
        dmd_read(reader, box_key, box, &zone.box);
    }
    page_list rows = {
        list->key, list->type, child_of(reader->state, &zone, &dmd_page_type), true, {0}};
    bool visited = dmd_rows_visit(reader, node, &rows.start.look.names, read_page, &rows);
    bool kept = keep_pages(reader, &rows, &zone.children, &zone.child_count);
    zone.broken = !visited || !kept || zone.box.width == 0;
    dmd_page_settle(&zone, node);
    DMD_ARRAY_ADD(&list->pages, zone);
}

/* A fault in a page breaks that page alone. `boxes` are those of a stack or a row, or NULL. */
static bool read_page_list(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           const dmd_page *start, const dmd_box *boxes, const dmd_page **pages,
                           size_t *count) {
    if (node->kind != DMD_NODE_LIST || node->count == 0) {
        return dmd_read_refuse(reader, key, node);
    }
    const dmd_script *script = reader->state;
    page_list list = {key, key->type->item, *start, false, {0}};
    for (size_t i = 0; i < node->count && !script->over_limit; i++) {
        list.start.box = boxes ? boxes[i] : start->box;
        if (!dmd_node_get(node->items[i], "each")) {
            read_page(reader, node->items[i], &list);
        } else if (list.type != &dmd_page_type) {
            read_zone_with_rows(reader, node->items[i], &list);
        } else {
            dmd_rows_visit(reader, node->items[i], &start->look.names, read_page, &list);
        }
    }
    /* Past a limit, later steps should not spend time on what was read up to it. */
    list.pages.count = script->over_limit ? 0 : list.pages.count;
    return keep_pages(reader, &list, pages, count);
}

/* With an `axis`, the zones have no boxes of their own. */
static bool read_along(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                       const dmd_division_axis *axis, dmd_page *page) {
    dmd_script *script = reader->state;
    page->content = key->content;
    const dmd_page start = child_of(script, page, key->type->item);
    const dmd_parent outer = script->parent;
    script->parent = (dmd_parent){room_of(page), script->zone_depth > 0, dmd_page_is_padded(page)};
    dmd_box *boxes = NULL;
    if (axis && node->kind == DMD_NODE_LIST && node->count > 0) {
        boxes = dmd_divide_room(reader, axis, node, script->parent.room, page->gap);
    }
    bool good =
        read_page_list(reader, key, node, &start, boxes, &page->children, &page->child_count);
    script->parent = outer;
    free(boxes);
    return good;
}

static bool read_children(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return read_along(reader, key, node, NULL, out);
}

static bool read_stack(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return read_along(reader, key, node, &(const dmd_division_axis){"stack", "height", false}, out);
}

static bool read_row(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return read_along(reader, key, node, &(const dmd_division_axis){"row", "width", true}, out);
}

static bool read_program_pages(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                               void *out) {
    const dmd_script *script = reader->state;
    const dmd_wall *wall = script->sign.display.wall;
    dmd_program *program = out;
    dmd_page start = script->defaults;
    start.box = wall ? (dmd_box){0, 0, wall->width, wall->height} : (dmd_box){0};
    return dmd_reserve_pages(reader, node->place, dmd_count_pages(node)) &&
           read_page_list(reader, key, node, &start, NULL, &program->pages, &program->page_count);
}

#define LIST_OF(item_type, reading)                                                                \
    { .kind = DMD_TYPE_LIST, .min = 1, .item = (item_type), .read = (reading) }

const dmd_type dmd_pages_type = LIST_OF(&dmd_page_type, read_program_pages);

const dmd_content dmd_no_content = {0};
const dmd_content dmd_zones_content = {LIST_OF(&dmd_zone_type, read_children),
                                       .uses = DMD_USES_BLINK, .has_children = true};
const dmd_content dmd_stack_content = {LIST_OF(&dmd_stack_zone_type, read_stack),
                                       .uses = DMD_USES_BLINK | DMD_USES_GAP, .inside_border = true,
                                       .has_children = true};
const dmd_content dmd_row_content = {LIST_OF(&dmd_row_zone_type, read_row),
                                     .uses = DMD_USES_BLINK | DMD_USES_GAP, .inside_border = true,
                                     .has_children = true};
const dmd_content dmd_pages_content = {LIST_OF(&dmd_page_type, read_children),
                                       .uses = DMD_USES_BLINK, .has_children = true,
                                       .in_series = true};
