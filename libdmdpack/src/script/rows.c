/* Expands a page for the rows of its table. Only the script's own text is searched for `{column}`,
 * so whatever a cell holds stays text. */
#include "script/rows.h"

#include "base/file.h"
#include "base/hash_table.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "media/csv.h"

#include <string.h>

/* Enough different names to tell the header from a title. */
#define MAX_WANTED 32U
#define MAX_NAME_BYTES 256U

struct dmd_row_scope {
    const dmd_node *file; /* the value of `each`, filled in */
    const dmd_table *table;
    const dmd_table_row *row;
    const char *context;
    dmd_arena *scratch; /* for the nodes; the sign keeps only their text */
    const dmd_row_scope *outer;
};

/* A run of a scalar: either text, or the name between braces. */
typedef struct {
    const char *start;
    size_t length;
    bool column;
} segment;

static segment next_segment(const char **text) {
    const char *at = *text;
    size_t name_length = at[0] == '{' ? strcspn(at + 1, "{}") : 0;
    if ((at[0] == '{' || at[0] == '}') && at[1] == at[0]) {
        *text += 2;
        return (segment){at, 1, false};
    }
    if (name_length > 0 && name_length < MAX_NAME_BYTES && at[1 + name_length] == '}') {
        *text += name_length + 2;
        return (segment){at + 1, name_length, true};
    }
    *text += 1 + strcspn(at + 1, "{}");
    return (segment){at, (size_t)(*text - at), false};
}

typedef struct {
    dmd_hash_table seen;
    const char *names[MAX_WANTED];
    size_t count;
} wanted_names;

static void want(wanted_names *wanted, const char *name, size_t length) {
    void **copy =
        wanted->count < MAX_WANTED ? dmd_hash_table_at(&wanted->seen, name, length) : NULL;
    if (copy && !*copy && (*copy = dmd_arena_text(wanted->seen.arena, name, length))) {
        wanted->names[wanted->count++] = *copy;
    }
}

static void gather_names(const dmd_node *node, wanted_names *wanted) {
    const char *braced = dmd_node_braced_name(node);
    if (braced) {
        want(wanted, braced, strlen(braced));
    }
    for (const char *at = node->text; *at;) {
        segment part = next_segment(&at);
        if (part.column) {
            want(wanted, part.start, part.length);
        }
    }
    for (size_t i = 0; i < node->count; i++) {
        gather_names(node->items[i], wanted);
    }
}

static bool reserve_values(dmd_reader *reader, dmd_place place, uint64_t weight) {
    dmd_script *script = reader->state;
    script->expanded_weight += weight;
    if (script->expanded_weight > DMD_MAX_NODES && !script->over_limit) {
        script->over_limit = true;
        dmd_error(reader->context->diag, place,
                  "with its tables expanded, the script passes the limit of %u values",
                  DMD_MAX_NODES);
        dmd_hint(reader->context->diag, "use fewer rows, or a simpler page");
    }
    return !script->over_limit;
}

static size_t count_children(const dmd_node *page) {
    return dmd_count_pages(dmd_node_get(page, "zones")) +
           dmd_count_pages(dmd_node_get(page, "pages"));
}

size_t dmd_count_pages(const dmd_node *list) {
    size_t count = 0;
    for (size_t i = 0; list && i < list->count; i++) {
        count += 1 + (dmd_node_get(list->items[i], "each") ? 0 : count_children(list->items[i]));
    }
    return count;
}

bool dmd_reserve_pages(dmd_reader *reader, dmd_place place, uint64_t count) {
    dmd_script *script = reader->state;
    script->page_count += count;
    if (script->page_count > DMD_MAX_PAGES && !script->over_limit) {
        script->over_limit = true;
        dmd_error(reader->context->diag, place, "the sign passes the limit of %u pages and zones",
                  DMD_MAX_PAGES);
        dmd_hint(reader->context->diag, "use fewer rows in tables, or fewer zones on a page");
    }
    return !script->over_limit;
}

static void report_unknown(dmd_diag *diag, dmd_place place, const dmd_table *table,
                           const char *name) {
    dmd_error(diag, place, "'%s' has no column '%s'", table->source->path, name);
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    dmd_buffer all = {0};
    for (size_t i = 0; i < table->header.cell_count; i++) {
        dmd_suggestion_offer(&suggestion, table->header.cells[i]);
        dmd_buffer_printf(&all, "%s'%s'", i > 0 ? ", " : "", table->header.cells[i]);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "row %u, taken for its header, has %s; write {{ for a brace",
                 table->header.number, dmd_buffer_text(&all));
    }
    dmd_buffer_free(&all);
}

/* An empty cell is meant. One that the row stops short of may be a lost separator. */
static const char *cell_of(dmd_diag *diag, dmd_place place, const dmd_row_scope *scope,
                           size_t column) {
    if (column >= scope->row->width) {
        place.context = scope->context;
        dmd_warning(diag, place, "the row ends before the column '%s', which is taken as empty",
                    scope->table->header.cells[column]);
        dmd_hint(diag, "give the row as many separators as the header has");
    }
    return dmd_table_cell(scope->row, column);
}

static const char *find_cell(dmd_reader *reader, dmd_place place, const char *name) {
    const dmd_row_scope *inner = ((const dmd_script *)reader->state)->row;
    dmd_diag *diag = reader->context->diag;
    const dmd_row_scope *scope = inner;
    do {
        const dmd_table_row *header = &scope->table->header;
        size_t column = dmd_table_column(header, name, 0);
        if (column < header->cell_count) {
            if (dmd_table_column(header, name, column + 1) == header->cell_count) {
                return cell_of(diag, place, scope, column);
            }
            dmd_error(diag, place, "'%s' has two columns called '%s'", scope->table->source->path,
                      name);
            dmd_hint(diag, "rename one of them in row %u", header->number);
            return NULL;
        }
        scope = scope->outer;
    } while (scope);
    report_unknown(diag, place, inner->table, name);
    return NULL;
}

static const char *fill_text(dmd_reader *reader, const dmd_node *node) {
    dmd_buffer text = {0};
    bool good = true;
    for (const char *at = node->text; *at;) {
        segment part = next_segment(&at);
        if (part.column) {
            char name[MAX_NAME_BYTES] = {0};
            memcpy(name, part.start, part.length);
            part.start = find_cell(reader, node->place, name);
            part.length = part.start ? strlen(part.start) : 0;
        }
        good = good && part.start &&
               reserve_values(reader, node->place, part.length / DMD_BYTES_PER_NODE);
        if (good) {
            dmd_buffer_append(&text, part.start, part.length);
        }
    }
    const char *filled = dmd_buffer_give(&text, reader->context->arena);
    return good ? filled : NULL;
}

/* A scalar with no column in it keeps its plain place, so that a slip in it is reported once. */
static const dmd_node *fill(dmd_reader *reader, const dmd_node *node, bool outermost) {
    const dmd_row_scope *scope = ((const dmd_script *)reader->state)->row;
    const char *braced = dmd_node_braced_name(node);
    bool scalar = braced || node->kind == DMD_NODE_SCALAR;
    if (!braced &&
        (scalar ? !strpbrk(node->text, "{}") : !outermost && dmd_node_get(node, "each"))) {
        return node;
    }
    dmd_node *copy = dmd_arena_alloc(scope->scratch, 1, sizeof *copy);
    const dmd_node **items = dmd_arena_alloc(scope->scratch, node->count + 1, sizeof(dmd_node *));
    if (!copy || !items) {
        dmd_out_of_memory(reader->context->diag);
        return NULL;
    }
    if (scalar) {
        *copy = (dmd_node){.kind = DMD_NODE_SCALAR,
                           .place = node->place,
                           .comment = node->comment,
                           .escapes = strchr(node->text, '\\') && node->escapes};
        copy->place.context = scope->context;
        copy->text = braced ? find_cell(reader, node->place, braced) : fill_text(reader, node);
        return copy->text ? copy : NULL;
    }
    *copy = *node;
    copy->place.context = scope->context;
    copy->items = items;
    bool good = true;
    for (size_t i = 0; i < node->count; i++) {
        bool table_name = node->keys && dmd_name_is(node->keys[i]->text, "each");
        items[i] = table_name ? scope->file : fill(reader, node->items[i], false);
        good = good && items[i];
    }
    return good ? copy : NULL;
}

const dmd_node *dmd_rows_fill(dmd_reader *reader, const dmd_node *node) {
    return ((const dmd_script *)reader->state)->row ? fill(reader, node, true) : node;
}

static bool load_table(dmd_reader *reader, const dmd_node *page, const dmd_node *name,
                       dmd_table *table) {
    static const dmd_key key = {.name = "each", .type = &dmd_text_type};
    dmd_context *context = reader->context;
    const char *path = NULL;
    dmd_bytes file;
    if (!dmd_read_path(reader, &key, name, "table", &path) ||
        !dmd_file_read(context, context->arena, name->place, path, (size_t)DMD_MAX_SCRIPT_BYTES,
                       &file) ||
        !reserve_values(reader, name->place, file.size / DMD_BYTES_PER_NODE)) {
        return false;
    }
    wanted_names wanted = {.seen.arena = context->arena};
    gather_names(page, &wanted);
    if (!dmd_table_parse(context, path, file.bytes, file.size,
                         ((const dmd_script *)reader->state)->code_page, wanted.names, wanted.count,
                         table)) {
        return dmd_error(context->diag, name->place, "cannot use the table '%s'", path);
    }
    if (table->row_count == 0) {
        dmd_error(context->diag, name->place, "the table '%s' has no rows below its header", path);
        dmd_hint(context->diag, "its first row names the columns, and each further row is a page");
        return false;
    }
    uint64_t rows = table->row_count;
    return dmd_reserve_pages(reader, name->place, rows * (1 + count_children(page))) &&
           reserve_values(reader, name->place, rows * page->weight);
}

bool dmd_rows_visit(dmd_reader *reader, const dmd_node *page, dmd_row_visitor *visit, void *user) {
    dmd_script *script = reader->state;
    const dmd_node *name = dmd_rows_fill(reader, dmd_node_get(page, "each"));
    dmd_table table;
    if (!name || !load_table(reader, page, name, &table)) {
        return false;
    }
    dmd_row_scope scope = {
        .file = name, .table = &table, .scratch = dmd_arena_new(), .outer = script->row};
    bool good = true;
    script->row = &scope;
    for (size_t i = 0; good && i < table.row_count && !script->over_limit; i++) {
        scope.row = &table.rows[i];
        scope.context = dmd_arena_printf(reader->context->arena, "%s%s%s row %u",
                                         scope.outer ? scope.outer->context : "",
                                         scope.outer ? ", " : "", name->text, scope.row->number);
        const dmd_node *filled = scope.context ? fill(reader, page, true) : NULL;
        good = filled != NULL;
        if (filled) {
            visit(reader, filled, user);
        }
    }
    script->row = scope.outer;
    dmd_arena_free(scope.scratch);
    return good;
}
