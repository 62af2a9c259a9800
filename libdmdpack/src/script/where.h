/* `where`: which rows of a table are used. */
#ifndef DMD_SCRIPT_WHERE_H
#define DMD_SCRIPT_WHERE_H

#include "script/rows.h"

/* Stores its node, which waits for the table. */
extern const dmd_type dmd_where_type;

#define DMD_WHERE_HELP                                                                             \
    "Only the rows that have this text in these columns, as in `{day: mon}`. Of a list, any one "  \
    "is enough. Letter case and spaces do not count."

/* Fills in `used` for a table that is loaded. False after an error. */
bool dmd_rows_select(dmd_reader *reader, dmd_rows *rows);

#endif
