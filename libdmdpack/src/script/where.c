/* Picks rows by their cells. The table itself stays whole, since any row may show how a column's
 * numbers and dates are to be read. */
#include "script/where.h"

/* Each is compared with every row. */
#define MAX_VALUES 64

static const dmd_type values_type = {DMD_TYPE_LIST,
                                     .expected = "a cell's text, or a list of up to 64",
                                     .min = 1,
                                     .max = MAX_VALUES,
                                     .item = &dmd_text_type,
                                     .lone = true};

const dmd_type dmd_where_type = {
    .kind = DMD_TYPE_NAMED,
    .expected = "columns, each with the text to look for, such as {day: mon}",
    .item = &values_type,
    .read = dmd_read_later,
};

static bool has_one_of(const char *cell, const char *const *values, size_t count) {
    bool found = false;
    for (size_t i = 0; !found && i < count; i++) {
        found = dmd_table_same_name(cell, values[i]);
    }
    return found;
}

static bool keep_matches(dmd_reader *reader, dmd_rows *rows, const dmd_node *name,
                         const dmd_node *typed) {
    const dmd_node *filled = dmd_rows_fill(reader, typed);
    const char *const *values = NULL;
    size_t count = 0;
    size_t column = 0;
    if (!filled ||
        !dmd_rows_find_column(reader->context->diag, name->place, &rows->table, name->text,
                              &column) ||
        !dmd_read_list(reader, &(const dmd_key){.name = name->text, .type = &values_type}, filled,
                       &values, &count)) {
        return false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < rows->used_count; i++) {
        if (has_one_of(dmd_table_cell(rows->used[i], column), values, count)) {
            rows->used[kept++] = rows->used[i];
        }
    }
    rows->used_count = kept;
    return true;
}

bool dmd_rows_select(dmd_reader *reader, dmd_rows *rows) {
    const dmd_node *where = rows->where;
    if (where && (where->kind != DMD_NODE_MAPPING || where->count == 0)) {
        return dmd_read_refuse(reader, &(const dmd_key){.name = "where", .type = &dmd_where_type},
                               where);
    }
    rows->used_count = rows->table.row_count;
    rows->used = dmd_arena_alloc(reader->context->arena, rows->used_count, sizeof(dmd_table_row *));
    bool good = rows->used != NULL;
    for (size_t i = 0; good && i < rows->used_count; i++) {
        rows->used[i] = &rows->table.rows[i];
    }
    for (size_t i = 0; good && where && i < where->count; i++) {
        good = keep_matches(reader, rows, where->keys[i], where->items[i]);
    }
    return good;
}
