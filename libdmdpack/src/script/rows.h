/* For `each` and `table`: some YAML once for every row of a table, with `{column}` replaced. */
#ifndef DMD_SCRIPT_ROWS_H
#define DMD_SCRIPT_ROWS_H

#include "media/csv.h"
#include "script/language.h"

typedef struct {
    const dmd_node *file;            /* that names it */
    const dmd_node *where;           /* or NULL */
    const dmd_calendar_names *names; /* as they are inherited, for formats */
    dmd_table table;
    const dmd_table_row **used; /* those of its rows that `where` leaves */
    size_t used_count;
} dmd_rows;

/* A page holds only the name of its file: dmd_rows_visit has read the rest. */
extern const dmd_type dmd_each_type;

typedef void dmd_row_visitor(dmd_reader *reader, const dmd_node *page, void *user);

/* Calls `visit` for each row of the table that `page` names. A page inside it with a table of its
 * own is left for its turn, when it can use the columns of both. False after an error. */
bool dmd_rows_visit(dmd_reader *reader, const dmd_node *page, const dmd_calendar_names *names,
                    dmd_row_visitor *visit, void *user);

/* Its two halves, for a `pattern` that is a page or a list of them. The first reads the table,
 * whose header is the row with the columns that `pattern` names; `key` is for messages. */
bool dmd_rows_load(dmd_reader *reader, const char *key, const dmd_node *pattern, dmd_rows *rows);
bool dmd_rows_fill_each(dmd_reader *reader, const dmd_rows *rows, const dmd_node *pattern,
                        dmd_row_visitor *visit, void *user);

/* The one column with this name. False after an error. */
bool dmd_rows_find_column(dmd_diag *diag, dmd_place place, const dmd_table *table, const char *name,
                          size_t *column);

/* Reports that no row is used, as an error or as a warning. */
void dmd_rows_report_none(const dmd_reader *reader, const dmd_rows *rows, bool is_error);

/* The first of the table's columns that `node` names, as its header spells it; or "". */
const char *dmd_rows_first_column(const dmd_rows *rows, const dmd_node *node);

/* The DMD_USES_ flags of the names of days and months that the rows being visited have shown. */
unsigned dmd_rows_uses(const dmd_reader *reader);

/* `node` with the columns of the rows being visited replaced. NULL after an error. */
const dmd_node *dmd_rows_fill(dmd_reader *reader, const dmd_node *node);

/* The pages and zones in a list, and in those. One with a table counts as one until it is read. */
size_t dmd_count_pages(const dmd_node *list);

/* Counts pages against their limit before they are made. False once any limit is passed. */
bool dmd_reserve_pages(dmd_reader *reader, dmd_place place, uint64_t count);

#endif
