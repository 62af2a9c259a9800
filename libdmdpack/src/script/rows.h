/* `each`: a page's YAML once for every row of a table, with `{column}` replaced. */
#ifndef DMD_SCRIPT_ROWS_H
#define DMD_SCRIPT_ROWS_H

#include "script/language.h"

typedef void dmd_row_visitor(dmd_reader *reader, const dmd_node *page, void *user);

/* Calls `visit` for each row of the table that `page` names. A page inside it with a table of its
 * own is left for its turn, when it can use the columns of both. False after an error. */
bool dmd_rows_visit(dmd_reader *reader, const dmd_node *page, dmd_row_visitor *visit, void *user);

/* `node` with the columns of the rows being visited replaced. NULL after an error. */
const dmd_node *dmd_rows_fill(dmd_reader *reader, const dmd_node *node);

/* The pages and zones in a list, and in those. One with a table counts as one until it is read. */
size_t dmd_count_pages(const dmd_node *list);

/* Counts pages against their limit before they are made. False once any limit is passed. */
bool dmd_reserve_pages(dmd_reader *reader, dmd_place place, uint64_t count);

#endif
