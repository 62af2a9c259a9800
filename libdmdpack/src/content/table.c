/* `table`: reads each column as a zone for every row of a file. Their boxes wait for the fonts. */
#include "content/table_reader.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "script/cell.h"
#include "script/where.h"

#include <string.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
/* Two of `small`, with that pixel above and below. */
#define SEVERAL_LINES 18

/* The keys, which wait for one another and for the file. */
typedef struct {
    const dmd_node *file, *where, *columns, *header, *rows;
} typed_keys;

static const dmd_key column_keys[] = {
    {"width", &dmd_length_type, DMD_AT(dmd_page, length),
     .help = "Per cent is of the table's width, less any `gap`. With none, a column of text takes "
             "what its cells need, and a picture takes a square."},
    {"pages", &dmd_pages_content.type, .content = &dmd_pages_content, .late = true,
     .help = "In place of content: pages that take turns in each cell."},
    {0},
};

static const dmd_type column_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "column",
    .help = "A [zone](#zone) with no `box`, which is made once for each row of a table, with "
            "`{column}` replaced. It is aligned to the left, or to the right if it holds numbers "
            "or right-to-left text.",
    .keys = column_keys,
    .guesses =
        (const dmd_word[]){
            {"box", 0, "a table places its own cells: give the column a 'width'"},
            {"height", 0, "all rows are as tall as one another: give the table 'rows'"},
            {"title", 0, "titles are a list beside 'columns', as in 'header: [Item, Price]'"},
            {"header", 0, "titles are a list beside 'columns', as in 'header: [Item, Price]'"},
            {0},
        },
    .extends = &dmd_page_type,
    .cells = true,
};

static const dmd_type columns_type = {DMD_TYPE_LIST,
                                      .expected = "a list of columns",
                                      .min = 1,
                                      .max = DMD_MAX_TABLE_COLUMNS,
                                      .item = DMD_TEXT_OR(&column_type),
                                      .read = dmd_read_later};
static const dmd_type rows_type = {DMD_TYPE_INTEGER, .min = 1, .max = (int32_t)DMD_MAX_WALL_SIDE,
                                   .read = dmd_read_later};

static const dmd_key table_keys[] = {
    {"file", &(const dmd_type){DMD_TYPE_TEXT, .expected = "a file", .read = dmd_read_later},
     DMD_AT(typed_keys, file), .required = true,
     .help = "A CSV file, whose first row names its columns."},
    {"where", &dmd_where_type, DMD_AT(typed_keys, where), .help = DMD_WHERE_HELP},
    {"columns", &columns_type, DMD_AT(typed_keys, columns),
     .help = "From left to right: each the name of one of the file's columns, text with `{column}` "
             "in it, or a zone. By default, all that the file has."},
    {"header", &dmd_table_header_type, DMD_AT(typed_keys, header), .fallback = "false",
     .help = "A row of titles above each boxful. `true` takes them from the file."},
    {"rows", &rows_type, DMD_AT(typed_keys, rows),
     .help = "How many show at once, below any header. They share the box's height. By default, as "
             "many as it holds."},
    {0},
};

const dmd_node *dmd_table_as_page(dmd_arena *arena, const dmd_node *node) {
    if (!node || (node->kind == DMD_NODE_MAPPING && !dmd_node_braced_name(node))) {
        return node;
    }
    const dmd_node *key = dmd_node_new_scalar(arena, "text", node->place);
    dmd_node *page = dmd_node_new(arena, DMD_NODE_MAPPING, node->place, 1);
    return dmd_node_add(page, key, node) ? page : NULL;
}

static bool list_typed_columns(dmd_table_reader *self, const dmd_node *typed) {
    dmd_diag *diag = self->reader->context->diag;
    if (typed->kind != DMD_NODE_LIST || typed->count < 1) {
        return dmd_read_refuse(self->reader, &(const dmd_key){"columns", &columns_type, .at = 0},
                               typed);
    }
    dmd_node *list = dmd_node_new(self->arena, DMD_NODE_LIST, typed->place, typed->count);
    self->columns = list;
    for (size_t i = 0; i < typed->count; i++) {
        const dmd_node *column = typed->items[i];
        if (dmd_node_get(column, "each")) {
            dmd_error(diag, column->place, "a column cannot have 'each'");
            dmd_hint(diag, "remove it: the table's 'file' gives the rows");
            return false;
        }
        bool is_name =
            column->kind == DMD_NODE_SCALAR && column->text[0] && !strchr(column->text, '{');
        column = is_name ? dmd_node_new_braced(self->arena, column) : column;
        if (!dmd_node_add(list, NULL, dmd_table_as_page(self->arena, column))) {
            return false;
        }
    }
    return true;
}

static bool list_all_columns(dmd_table_reader *self) {
    const dmd_table_row *header = &self->rows.table.header;
    dmd_place place = self->rows.file->place;
    dmd_node *list = dmd_node_new(self->arena, DMD_NODE_LIST, place, header->cell_count);
    self->columns = list;
    for (size_t i = 0; list && i < header->cell_count; i++) {
        const dmd_node *name = dmd_node_new_scalar(self->arena, header->cells[i], place);
        if (header->cells[i][0] &&
            !dmd_node_add(list, NULL,
                          dmd_table_as_page(self->arena, dmd_node_new_braced(self->arena, name)))) {
            return false;
        }
    }
    return list != NULL;
}

static bool read_file(dmd_table_reader *self, const typed_keys *typed) {
    self->rows =
        (dmd_rows){.file = typed->file, .where = typed->where, .names = &self->page->look.names};
    if ((typed->columns && !list_typed_columns(self, typed->columns)) ||
        !dmd_rows_load(self->reader, "file", typed->columns ? self->columns : typed->file,
                       &self->rows) ||
        (!typed->columns && !list_all_columns(self))) {
        return false;
    }
    dmd_diag *diag = self->reader->context->diag;
    if (self->rows.table.header.cell_count == 0) {
        dmd_error(diag, self->rows.file->place, "the table '%s' is empty",
                  self->rows.table.source->path);
        dmd_hint(diag, "its first row names the columns, and the rest are shown");
        return false;
    }
    if (self->columns->count > DMD_MAX_TABLE_COLUMNS) {
        dmd_error(diag, self->columns->place, "the table has %zu columns, and the limit is %d",
                  self->columns->count, DMD_MAX_TABLE_COLUMNS);
        dmd_hint(diag, "list those to show under 'columns'");
        return false;
    }
    if (self->rows.used_count == 0) {
        dmd_rows_report_none(self->reader, &self->rows, false);
    }
    self->settings->column_count = (int32_t)self->columns->count;
    self->settings->row_count = self->rows.used_count;
    return true;
}

/* For what is the same in all rows. Only a table round this one can fill it in. */
static bool read_fixed(dmd_table_reader *self, const dmd_key *key, const dmd_node *node,
                       void *out) {
    const dmd_node *filled = node ? dmd_rows_fill(self->reader, node) : NULL;
    return !node || (filled && (dmd_node_is_empty_cell(filled) ||
                                dmd_read_plainly(self->reader, key, filled, out)));
}

static bool read_widths(dmd_table_reader *self) {
    dmd_table_settings *settings = self->settings;
    settings->gap =
        self->page->gap_place.source ? dmd_length_pixels(self->page->gap, self->room.width) : -1;
    int32_t room =
        dmd_max(self->room.width - dmd_max(settings->gap, 0) * (settings->column_count - 1), 0);
    int32_t shares = 0;
    bool good = true;
    for (size_t i = 0; i < self->columns->count; i++) {
        dmd_length length = {0};
        good = read_fixed(self, column_keys, dmd_node_get(self->columns->items[i], "width"),
                          &length) &&
               good;
        int32_t before = dmd_length_pixels((dmd_length){0, shares}, room);
        shares += length.share;
        settings->widths[i] =
            dmd_max(dmd_length_pixels((dmd_length){length.pixels, shares}, room) - before,
                    dmd_length_is_given(length));
    }
    return good;
}

static bool read_row_count(dmd_table_reader *self, const dmd_node *node, bool has_header) {
    dmd_table_settings *settings = self->settings;
    if (!read_fixed(self, dmd_type_key(&dmd_table_content.type, "rows"), node, &settings->rows)) {
        return false;
    }
    if (settings->rows == 0 || self->room.height == 0) {
        return true;
    }
    int32_t count = settings->rows + has_header;
    int32_t spacing = self->page->look.line_spacing;
    settings->row_height =
        dmd_min((self->room.height + spacing) / count - spacing, self->room.height);
    if (settings->row_height < 1) {
        dmd_diag *diag = self->reader->context->diag;
        dmd_error(diag, node->place, "%d rows%s do not fit a height of %d pixels", settings->rows,
                  has_header ? " and a header" : "", self->room.height);
        dmd_hint(diag, "take 'rows' out, and as many show as fit");
    }
    return settings->row_height >= 1;
}

dmd_page dmd_table_new_zone(const dmd_table_reader *self, const dmd_page *parent, int32_t width) {
    dmd_page zone = ((const dmd_script *)self->reader->state)->blank;
    zone.look = parent->look;
    zone.box = self->room;
    if (width > 0 && self->settings->row_height > 0) {
        zone.box = (dmd_box){0, 0, width, self->settings->row_height};
    }
    return zone;
}

/* Whether content has nothing to show, as a picture whose file comes from an empty cell. */
static bool is_left_empty(const dmd_key *key, const dmd_node *value) {
    if (!key || !key->content || key->content == &dmd_text_content) {
        return false;
    }
    for (size_t i = 0; value->keys && i < value->count; i++) {
        const dmd_key *inner = dmd_type_key(key->type, value->keys[i]->text);
        if (inner && inner->required && dmd_node_is_empty_cell(value->items[i])) {
            return true;
        }
    }
    return dmd_node_is_empty_cell(value);
}

/* Such a cell keeps its background and border. Its other keys serve other rows. */
static const dmd_node *without_empty_content(dmd_arena *arena, const dmd_node *node) {
    for (size_t empty = 0; empty < node->count; empty++) {
        if (is_left_empty(dmd_type_key(&column_type, node->keys[empty]->text),
                          node->items[empty])) {
            dmd_node *rest = dmd_node_new(arena, DMD_NODE_MAPPING, node->place, node->count);
            for (size_t i = 0; rest && i < node->count; i++) {
                dmd_node_add(i == empty ? NULL : rest, node->keys[i], node->items[i]);
                rest->own_count = 0;
            }
            return rest ? rest : node;
        }
    }
    return node;
}

static bool has_boxes_inside(const dmd_page *page) {
    bool found = page->child_count > 0 && !page->content->in_series;
    for (size_t i = 0; !found && i < page->child_count; i++) {
        found = has_boxes_inside(&page->children[i]);
    }
    return found;
}

dmd_page dmd_table_read_cell(dmd_table_reader *self, const dmd_type *type, const dmd_node *node,
                             const dmd_page *parent, size_t column) {
    dmd_script *script = self->reader->state;
    int32_t width = self->settings->widths[column];
    dmd_page cell = dmd_table_new_zone(self, parent, width);
    cell.look.align = parent->look.align_place.source ? parent->look.align : DMD_TEXT_START;
    script->zone_depth++;
    dmd_page_read(self->reader, &(const dmd_key){.name = "columns", .type = type},
                  without_empty_content(self->arena, node), &cell);
    script->zone_depth--;
    if (has_boxes_inside(&cell) && (width == 0 || self->settings->rows == 0)) {
        dmd_diag *diag = self->reader->context->diag;
        dmd_place place = node->place;
        place.context = NULL;
        dmd_error(diag, place,
                  "this column has zones in it, so the size of its cells must be given");
        dmd_hint(diag, "give the column a 'width', and the table 'rows'");
        cell.broken = true;
        cell.child_count = 0;
    }
    return cell;
}

static void read_row(dmd_reader *reader, const dmd_node *row, void *user) {
    dmd_table_reader *self = user;
    (void)reader;
    for (size_t i = 0; i < row->count; i++) {
        const dmd_page cell = dmd_table_read_cell(self, &column_type, row->items[i], self->page, i);
        DMD_ARRAY_ADD_IN(&self->children, self->arena, cell);
    }
}

/* The first child is kept for the header. Too many cells are refused before any is read. */
static bool read_rows(dmd_table_reader *self) {
    const dmd_script *script = self->reader->state;
    size_t count = self->settings->row_count * self->columns->count;
    self->children.capacity = 1 + (count <= DMD_MAX_PAGES ? count : 0);
    self->children.items = dmd_arena_alloc(self->arena, self->children.capacity, sizeof(dmd_page));
    if (!self->children.items) {
        return false;
    }
    self->children.items[self->children.count++].content = &dmd_no_content;
    return dmd_rows_fill_each(self->reader, &self->rows, self->columns, read_row, self) &&
           !script->over_limit && !dmd_arena_exhausted(self->arena);
}

/* As a spreadsheet aligns a column: numbers to the right, and so too text that reads from there. */
static dmd_text_align natural_align(const dmd_table_reader *self, size_t column) {
    bool has_number = false;
    bool has_other = false;
    for (size_t i = 1 + column; i < self->children.count; i += self->columns->count) {
        const dmd_page *cell = &self->children.items[i];
        has_number |= cell->content->make_reading && (cell->content->uses & DMD_USES_DIGITS);
        for (size_t k = 0; k < cell->span_count; k++) {
            const char *text = cell->spans[k].text;
            if (dmd_text_right_to_left(&(dmd_text_span){.text = text}, 1)) {
                return DMD_TEXT_END;
            }
            has_number |= dmd_is_amount(text);
            has_other |= strpbrk(text, LETTERS) ||
                         (strlen(text) > DMD_MAX_UNIT_BYTES && !dmd_is_amount(text));
        }
    }
    return has_number && !has_other ? DMD_TEXT_END : DMD_TEXT_START;
}

static void align_columns(dmd_table_reader *self) {
    for (size_t column = 0; column < self->columns->count; column++) {
        dmd_text_align align = natural_align(self, column);
        for (size_t i = 1 + column; i < self->children.count; i += self->columns->count) {
            dmd_look *look = &self->children.items[i].look;
            look->align = look->align_place.source ? look->align : align;
        }
    }
}

/* Cells keep a pixel clear of a border, as text does: above and below, only in a box of several
 * lines. */
static void keep_clear_of_border(dmd_page *page) {
    dmd_box room = dmd_page_room(page);
    if (page->border.style != DMD_BORDER_NONE && !page->padding_place.source) {
        const dmd_length across = {.pixels = room.width > 2};
        const dmd_length down = {.pixels = room.height >= SEVERAL_LINES};
        page->padding = (dmd_padding){down, across, down, across};
    }
}

static bool read_table(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_script *script = reader->state;
    dmd_arena *arena = reader->context->arena;
    dmd_page *page = out;
    page->content = &dmd_table_content;
    keep_clear_of_border(page);
    dmd_box room = dmd_page_room(page);
    dmd_table_reader self = {reader, arena, page,
                             .settings = dmd_arena_alloc(arena, 1, sizeof *self.settings)};
    if (room.width > 0 && room.height > 0) {
        self.room = (dmd_box){0, 0, room.width, room.height};
    }
    typed_keys typed = {0};
    if (!self.settings || !dmd_read_plainly(reader, key, node, &typed) ||
        !read_file(&self, &typed) || !dmd_table_find_header(&self, &typed.header) ||
        !read_widths(&self) || !read_row_count(&self, typed.rows, typed.header != NULL)) {
        return false;
    }
    if (!read_rows(&self)) {
        return false;
    }
    align_columns(&self);
    if (typed.header && !dmd_table_read_header(&self, typed.header)) {
        return false;
    }
    /* With no rows, it cannot be told which keys they would have a use for. */
    self.children.items[0].uses |= self.settings->row_count == 0 ? ~0U : 0;
    self.settings->defaults = &script->defaults;
    page->settings = self.settings;
    page->children = self.children.items;
    page->child_count = self.children.count;
    return true;
}

const dmd_content dmd_table_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "table",
             .help =
                 "The rows of a CSV file, as many at once as the box holds. Each boxful has the "
                 "page's `duration`, `enter` and `exit`. One font serves all rows.",
             .keys = table_keys,
             .shorthand = "file",
             .read = read_table},
    .uses = DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_GAP | DMD_USES_LINES,
    .inside_border = true,
    .has_children = true,
    .expand = dmd_table_make_pages,
};
