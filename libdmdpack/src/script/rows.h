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

#endif
