/* The header of a table: its keys and its titles. */
#include "content/table_reader.h"

typedef struct {
    dmd_page page; /* first, so that the table of style keys fits this record too */
    const dmd_node *titles;
} typed_header;

static const dmd_type titles_type = {DMD_TYPE_LIST, .expected = "a list of titles", .min = 1,
                                     .item = DMD_TEXT_OR(&dmd_page_type), .read = dmd_read_later};

static const dmd_key header_keys[] = {
    {"titles", &titles_type, DMD_AT(typed_header, titles),
     .help = "One for each column: text, or a page. By default, the names that the file gives the "
             "columns of text."},
    {0},
};

static const dmd_type styled_header_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "header",
    .help = "A zone across the top of each boxful of a table.",
    .keys = header_keys,
    .guesses =
        (const dmd_word[]){{"text", 0, "list them under 'titles', one for each column"}, {0}},
    .extends = &dmd_style_type,
    .cells = true,
};

const dmd_type dmd_table_header_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "true, false, a list of titles, or a set of keys",
    .forms = (const dmd_type *const[]){&dmd_boolean_type, &titles_type, &styled_header_type, NULL},
    .read = dmd_read_later,
};

static const dmd_node *title_of(const dmd_table_reader *self, const dmd_node *titles,
                                size_t column) {
    if (titles) {
        return dmd_table_as_page(self->arena, titles->items[column]);
    }
    const dmd_node *text = dmd_node_get(self->columns->items[column], "text");
    const char *name = text ? dmd_rows_first_column(&self->rows, text) : "";
    return dmd_table_as_page(
        self->arena, dmd_node_new_scalar(self->arena, name, self->columns->items[column]->place));
}

/* A title is aligned as its column is, unless the header says otherwise. */
static bool read_titles(dmd_table_reader *self, const dmd_node *titles, bool aligned,
                        dmd_page *header) {
    size_t count = self->columns->count;
    if (titles && (titles->kind != DMD_NODE_LIST || titles->count != count)) {
        dmd_diag *diag = self->reader->context->diag;
        dmd_error(diag, titles->place,
                  "the header needs a list of %zu title%s, one for each column", count,
                  count == 1 ? "" : "s");
        dmd_hint(diag, "write \"\" for a column that has none");
        return false;
    }
    dmd_page *cells = dmd_arena_alloc(self->arena, count, sizeof *cells);
    for (size_t i = 0; cells && i < count; i++) {
        const dmd_node *title = title_of(self, titles, i);
        if (!title) {
            return false;
        }
        cells[i] = dmd_table_read_cell(self, &dmd_page_type, title, header, i);
        if (!aligned && !dmd_node_get(title, "align") && self->children.count > 1 + i) {
            cells[i].look.align = self->children.items[1 + i].look.align;
        }
    }
    header->children = cells;
    header->child_count = cells ? count : 0;
    return cells != NULL;
}

bool dmd_table_read_header(dmd_table_reader *self, const dmd_node *node) {
    typed_header header = {dmd_table_new_zone(self, self->page, 0),
                           node->kind == DMD_NODE_LIST ? node : NULL};
    const dmd_key key = {.name = "header", .type = &styled_header_type};
    header.page.place = header.page.content_place = node->place;
    header.page.content = &dmd_zones_content;
    if ((node->kind == DMD_NODE_MAPPING && !dmd_read(self->reader, &key, node, &header)) ||
        !read_titles(self, header.titles, dmd_node_get(node, "align"), &header.page)) {
        return false;
    }
    dmd_page_settle(&header.page, node);
    dmd_warn_of_unused_keys(self->reader->context->diag, key.type, node, header.page.uses);
    self->children.items[0] = header.page;
    return true;
}

bool dmd_table_find_header(dmd_table_reader *self, const dmd_node **node) {
    const dmd_key key = {.name = "header", .type = &dmd_boolean_type};
    const dmd_node *filled = *node ? dmd_rows_fill(self->reader, *node) : NULL;
    bool wanted = filled && !dmd_node_is_empty_cell(filled);
    if (wanted && filled->kind == DMD_NODE_SCALAR) {
        if (!dmd_word_find(key.type->words, filled->text)) {
            return dmd_read_refuse(
                self->reader, &(const dmd_key){.name = key.name, .type = &dmd_table_header_type},
                filled);
        }
        dmd_read(self->reader, &key, filled, &wanted);
    }
    bool good = filled || !*node;
    *node = wanted ? filled : NULL;
    return good;
}
