/* Expands a page for the rows of its table. Only the script's own text is searched for `{column}`,
 * so whatever a cell holds stays text. */
#include "script/rows.h"

#include "base/file.h"
#include "base/hash_table.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "script/cell.h"
#include "script/date_codes.h"
#include "script/where.h"

#include <string.h>

/* Enough different names to tell the header from a title. */
#define MAX_WANTED 32U
#define MAX_NAME_BYTES 256U

struct dmd_row_scope {
    const dmd_rows *rows;
    const dmd_table_row *row;
    const char *context;
    dmd_column_forms *forms; /* for each column */
    unsigned *uses;          /* DMD_USES_ flags of the names that formats have shown */
    dmd_arena *scratch;      /* for the nodes; the sign keeps only their text */
    const dmd_row_scope *outer;
};

/* A node, with the way back up to the page that is being filled in. */
typedef struct node_path {
    const dmd_node *node;
    const struct node_path *parent;
    bool in_dates; /* it is under the key `dates` */
} node_path;

/* The text of a scalar in which `{column}` is looked for. */
static const char *pattern_of(const dmd_node *node) {
    return node->with_columns ? node->with_columns : node->text;
}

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

/* How much of a name comes before a colon and what looks like a format; all if nothing does. */
static size_t length_before_format(const char *name) {
    const char *last = strrchr(name, ':');
    if (last && dmd_is_number_format(last + 1)) {
        return (size_t)(last - name);
    }
    const char *colon = strchr(name, ':');
    const char *code = colon ? strchr(colon, '%') : NULL;
    while (code && *code != ':') {
        code--;
    }
    return code ? (size_t)(code - name) : strlen(name);
}

static void want_column(wanted_names *wanted, const char *start, size_t length) {
    char name[MAX_NAME_BYTES] = {0};
    memcpy(name, start, length < sizeof name ? length : 0);
    want(wanted, start, length);
    want(wanted, start, name[0] ? length_before_format(name) : length);
}

static void gather_names(const dmd_node *node, wanted_names *wanted) {
    const char *braced = dmd_node_braced_name(node);
    if (braced) {
        want_column(wanted, braced, strlen(braced));
    }
    for (const char *at = pattern_of(node); *at;) {
        segment part = next_segment(&at);
        if (part.column) {
            want_column(wanted, part.start, part.length);
        }
    }
    for (size_t i = 0; i < node->count; i++) {
        gather_names(node->items[i], wanted);
    }
}

const char *dmd_rows_first_column(const dmd_rows *rows, const dmd_node *node) {
    wanted_names wanted = {.seen.arena = dmd_arena_new()};
    const dmd_table_row *header = &rows->table.header;
    size_t column = header->cell_count;
    if (wanted.seen.arena) {
        gather_names(node, &wanted);
    }
    for (size_t i = 0; i < wanted.count && column == header->cell_count; i++) {
        column = dmd_table_column(header, wanted.names[i], 0);
    }
    dmd_arena_free(wanted.seen.arena);
    return dmd_table_cell(header, column);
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
    static const char *const lists[] = {"zones", "stack", "row", "pages", NULL};
    size_t count = 0;
    for (const char *const *name = lists; *name; name++) {
        count += dmd_count_pages(dmd_node_get(page, *name));
    }
    return count;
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
                    scope->rows->table.header.cells[column]);
        dmd_hint(diag, "give the row as many separators as the header has");
    }
    return dmd_table_cell(scope->row, column);
}

/* The innermost of the tables being visited that has this column; or NULL. */
static const dmd_row_scope *find_scope(const dmd_row_scope *scope, const char *name) {
    while (scope && dmd_table_column(&scope->rows->table.header, name, 0) ==
                        scope->rows->table.header.cell_count) {
        scope = scope->outer;
    }
    return scope;
}

bool dmd_rows_find_column(dmd_diag *diag, dmd_place place, const dmd_table *table, const char *name,
                          size_t *column) {
    const dmd_table_row *header = &table->header;
    *column = dmd_table_column(header, name, 0);
    if (*column == header->cell_count) {
        report_unknown(diag, place, table, name);
        return false;
    }
    if (dmd_table_column(header, name, *column + 1) < header->cell_count) {
        dmd_error(diag, place, "'%s' has two columns called '%s'", table->source->path, name);
        dmd_hint(diag, "rename one of them in row %u", header->number);
        return false;
    }
    return true;
}

static bool find_cell(const dmd_row_scope *inner, const char *name, dmd_row_cell *cell) {
    const dmd_row_scope *scope = find_scope(inner, name);
    scope = scope ? scope : inner;
    cell->table = &scope->rows->table;
    if (!dmd_rows_find_column(cell->diag, cell->place, cell->table, name, &cell->column)) {
        return false;
    }
    cell->text = cell_of(cell->diag, cell->place, scope, cell->column);
    cell->forms = &scope->forms[cell->column];
    cell->place.context = scope->context;
    return true;
}

/* The pages round a cell are not read until it is filled in, so their names are looked up here. Any
 * fault in those is reported when they are. */
static void read_names(const dmd_reader *reader, const node_path *path, dmd_page *page) {
    if (path->parent) {
        read_names(reader, path->parent, page);
    }
    dmd_context quiet = *reader->context;
    quiet.diag = NULL;
    for (const dmd_key *key = dmd_names_type.keys; key->name; key++) {
        const dmd_node *list = dmd_node_get(path->node, key->name);
        const char *const *names = NULL;
        if (list && dmd_read(&(dmd_reader){&quiet, reader->state, NULL}, key, list, &names)) {
            memcpy((uint8_t *)page + key->at, &names, sizeof names);
        }
    }
}

/* With no `format`, it is for `dates`. */
static bool write_date(const dmd_reader *reader, const node_path *path, const dmd_row_cell *cell,
                       const char *format, dmd_buffer *out) {
    const dmd_row_scope *scope = ((const dmd_script *)reader->state)->row;
    dmd_page page = {.look.names = *scope->rows->names};
    read_names(reader, path, &page);
    dmd_settle_names(&page.look.names);
    if (!format) {
        return dmd_cell_write_iso_date(cell, &page.look.names, out);
    }
    *scope->uses |= dmd_format_uses(format) & DMD_USES_NAMES;
    return dmd_cell_write_date(cell, format, &page.look.names, out);
}

/* A column may have a colon in its own name, so the longest name that the table has comes first. */
static const char *split_format(const dmd_row_scope *scope, char *name) {
    size_t length = strlen(name);
    if (!strchr(name, ':') || find_scope(scope, name)) {
        return NULL;
    }
    for (size_t at = length; at-- > 0;) {
        if (name[at] == ':') {
            name[at] = '\0';
            if (find_scope(scope, name)) {
                return name + at + 1;
            }
            name[at] = ':';
        }
    }
    name[length_before_format(name)] = '\0';
    return NULL;
}

/* `name` is all that was between the braces, and is cut short at its format. */
static bool write_cell(dmd_reader *reader, const node_path *path, char *name, dmd_buffer *out) {
    const dmd_row_scope *scope = ((const dmd_script *)reader->state)->row;
    const char *format = split_format(scope, name);
    dmd_row_cell cell = {.diag = reader->context->diag, .place = path->node->place};
    if (!find_cell(scope, name, &cell)) {
        return false;
    }
    if (format ? strchr(format, '%') != NULL : path->in_dates) {
        return write_date(reader, path, &cell, format, out);
    }
    if (!format) {
        dmd_buffer_append(out, cell.text, strlen(cell.text));
        return true;
    }
    if (dmd_is_number_format(format)) {
        return dmd_cell_write_number(&cell, format, out);
    }
    dmd_error(cell.diag, path->node->place, "'%s' is no format for a cell", format);
    dmd_hint(cell.diag, "use such as .2f or ,.0f for a number, and %%H:%%M or %%-d %%b for a time "
                        "or date");
    return false;
}

static const char *fill_text(dmd_reader *reader, const node_path *path) {
    const char *braced = dmd_node_braced_name(path->node);
    dmd_arena *scratch = ((const dmd_script *)reader->state)->row->scratch;
    dmd_buffer text = {0};
    char *whole = braced ? dmd_arena_text(scratch, braced, strlen(braced)) : NULL;
    bool good =
        !braced || (whole && write_cell(reader, path, whole, &text) &&
                    reserve_values(reader, path->node->place, text.size / DMD_BYTES_PER_NODE));
    for (const char *at = pattern_of(path->node); *at;) {
        segment part = next_segment(&at);
        size_t before = text.size;
        if (part.column) {
            char name[MAX_NAME_BYTES] = {0};
            memcpy(name, part.start, part.length);
            good = write_cell(reader, path, name, &text) && good;
        } else {
            dmd_buffer_append(&text, part.start, part.length);
        }
        if (!reserve_values(reader, path->node->place, (text.size - before) / DMD_BYTES_PER_NODE)) {
            good = false;
            break;
        }
    }
    const char *filled = dmd_buffer_give(&text, reader->context->arena);
    return good ? filled : NULL;
}

/* A scalar with no column in it keeps its plain place, so that a slip in it is reported once. */
static const dmd_node *fill(dmd_reader *reader, const node_path *path) {
    const dmd_row_scope *scope = ((const dmd_script *)reader->state)->row;
    const dmd_node *node = path->node;
    bool braced = dmd_node_braced_name(node);
    bool scalar = braced || node->kind == DMD_NODE_SCALAR;
    if (!braced &&
        (scalar ? !strpbrk(pattern_of(node), "{}") : path->parent && dmd_node_get(node, "each"))) {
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
                           .text = fill_text(reader, path),
                           .comment = node->comment,
                           .escapes = strchr(node->text, '\\') && node->escapes};
        copy->place.context = scope->context;
        return copy->text ? copy : NULL;
    }
    *copy = *node;
    copy->place.context = scope->context;
    copy->items = items;
    bool good = true;
    for (size_t i = 0; i < node->count; i++) {
        const char *key = node->keys ? node->keys[i]->text : "";
        const node_path inner = {node->items[i], path, path->in_dates || dmd_name_is(key, "dates")};
        items[i] = dmd_name_is(key, "each")    ? scope->rows->file
                   : dmd_name_is(key, "table") ? inner.node
                                               : fill(reader, &inner);
        good = good && items[i];
    }
    return good ? copy : NULL;
}

const dmd_node *dmd_rows_fill(dmd_reader *reader, const dmd_node *node) {
    return ((const dmd_script *)reader->state)->row ? fill(reader, &(node_path){.node = node})
                                                    : node;
}

unsigned dmd_rows_uses(const dmd_reader *reader) {
    unsigned uses = 0;
    for (const dmd_row_scope *scope = ((const dmd_script *)reader->state)->row; scope;
         scope = scope->outer) {
        uses |= *scope->uses;
    }
    return uses;
}

bool dmd_rows_load(dmd_reader *reader, const char *key, const dmd_node *pattern, dmd_rows *rows) {
    dmd_context *context = reader->context;
    const dmd_node *name = rows->file = dmd_rows_fill(reader, rows->file);
    const char *path = NULL;
    dmd_bytes file;
    if (!name ||
        !dmd_read_path(reader, &(const dmd_key){.name = key, .type = &dmd_text_type}, name, "table",
                       &path) ||
        !dmd_file_read(context, context->arena, name->place, path, (size_t)DMD_MAX_SCRIPT_BYTES,
                       &file) ||
        !reserve_values(reader, name->place, file.size / DMD_BYTES_PER_NODE)) {
        return false;
    }
    wanted_names wanted = {.seen.arena = context->arena};
    gather_names(pattern, &wanted);
    for (size_t i = 0; rows->where && rows->where->keys && i < rows->where->count; i++) {
        want(&wanted, rows->where->keys[i]->text, strlen(rows->where->keys[i]->text));
    }
    return dmd_table_parse(context, path, file.bytes, file.size,
                           ((const dmd_script *)reader->state)->code_page, wanted.names,
                           wanted.count, &rows->table)
               ? dmd_rows_select(reader, rows)
               : dmd_error(context->diag, name->place, "cannot use the table '%s'", path);
}

static bool reserve_rows(dmd_reader *reader, const dmd_rows *rows, const dmd_node *pattern) {
    uint64_t count = rows->used_count;
    size_t pages =
        pattern->kind == DMD_NODE_LIST ? dmd_count_pages(pattern) : 1 + count_children(pattern);
    return dmd_reserve_pages(reader, rows->file->place, count * pages) &&
           reserve_values(reader, rows->file->place, count * pattern->weight);
}

bool dmd_rows_fill_each(dmd_reader *reader, const dmd_rows *rows, const dmd_node *pattern,
                        dmd_row_visitor *visit, void *user) {
    dmd_script *script = reader->state;
    unsigned uses = 0;
    dmd_row_scope scope = {
        .rows = rows, .uses = &uses, .scratch = dmd_arena_new(), .outer = script->row};
    scope.forms =
        dmd_arena_alloc(reader->context->arena, rows->table.header.cell_count, sizeof *scope.forms);
    bool good = scope.forms && reserve_rows(reader, rows, pattern);
    script->row = &scope;
    for (size_t i = 0; good && i < rows->used_count && !script->over_limit; i++) {
        scope.row = rows->used[i];
        scope.context = dmd_arena_printf(
            reader->context->arena, "%s%s%s row %u", scope.outer ? scope.outer->context : "",
            scope.outer ? ", " : "", rows->file->text, scope.row->number);
        const dmd_node *filled = scope.context ? dmd_rows_fill(reader, pattern) : NULL;
        good = filled != NULL;
        if (filled) {
            visit(reader, filled, user);
        }
    }
    script->row = scope.outer;
    dmd_arena_free(scope.scratch);
    return good;
}

void dmd_rows_report_none(const dmd_reader *reader, const dmd_rows *rows, bool is_error) {
    dmd_diag *diag = reader->context->diag;
    const dmd_row_scope *outer = ((const dmd_script *)reader->state)->row;
    bool is_empty = rows->table.row_count == 0;
    dmd_place place = is_empty ? rows->file->place : rows->where->place;
    place.context = outer && !is_empty ? outer->context : place.context;
    const char *what = is_empty ? "below its header" : "that match 'where'";
    if (is_error) {
        dmd_error(diag, place, "the table '%s' has no rows %s", rows->table.source->path, what);
    } else {
        dmd_warning(diag, place, "the table '%s' has no rows %s", rows->table.source->path, what);
    }
    dmd_hint(diag, "%s",
             is_empty ? "its first row names the columns, and the rest are shown"
                      : "the whole of a cell must match, in each column that is named");
}

static const dmd_key each_keys[] = {
    {"file", &(const dmd_type){DMD_TYPE_TEXT, .expected = "a file", .read = dmd_read_later},
     DMD_AT(dmd_rows, file), .required = true,
     .help = "A CSV file, whose first row names its columns."},
    {"where", &dmd_where_type, DMD_AT(dmd_rows, where), .help = DMD_WHERE_HELP},
    {0},
};

static bool read_file_name(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           void *out) {
    return dmd_read_as(reader, key, &(const dmd_type){DMD_TYPE_TEXT, .expected = "a file"}, node,
                       out);
}

const dmd_type dmd_each_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "each",
    .help = "The rows of a CSV file, which make a page each.",
    .expected = "a file",
    .keys = each_keys,
    .shorthand = "file",
    .read = read_file_name,
};

bool dmd_rows_visit(dmd_reader *reader, const dmd_node *page, const dmd_calendar_names *names,
                    dmd_row_visitor *visit, void *user) {
    const dmd_node *each = dmd_node_get(page, "each");
    dmd_rows rows = {.file = each, .names = names};
    bool has_keys = each->kind == DMD_NODE_MAPPING && !dmd_node_braced_name(each);
    if ((has_keys &&
         !dmd_read_plainly(reader, &(const dmd_key){.name = "each", .type = &dmd_each_type}, each,
                           &rows)) ||
        !dmd_rows_load(reader, "each", page, &rows)) {
        return false;
    }
    if (rows.used_count == 0) {
        dmd_rows_report_none(reader, &rows, true);
        return false;
    }
    return dmd_rows_fill_each(reader, &rows, page, visit, user);
}
