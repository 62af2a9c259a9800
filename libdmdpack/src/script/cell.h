/* `{column:FORMAT}`: a cell of a table, read as a number or a date and written in another form. */
#ifndef DMD_SCRIPT_CELL_H
#define DMD_SCRIPT_CELL_H

#include "base/buffer.h"
#include "media/csv.h"
#include "script/page.h"

/* 1,500 and 01/02/2027 can each be read in two ways. Other cells of the column may settle which,
 * and are searched once. Start from {0}. */
typedef struct {
    bool numbers_searched, dates_searched;
    unsigned number_forms, date_forms; /* a bit for each way that some cell has to be read in */
} dmd_column_forms;

typedef struct {
    const dmd_table *table;
    size_t column;
    dmd_column_forms *forms;
    const char *text;
    dmd_diag *diag;
    dmd_place place; /* of the `{column}`, with the file and the row as its context */
} dmd_row_cell;

static inline const char *dmd_cell_column_name(const dmd_row_cell *cell) {
    return cell->table->header.cells[cell->column];
}

/* Whether it is such as `.2f` or `,.2f`. */
bool dmd_is_number_format(const char *format);

/* A no-break space and a euro sign. */
#define DMD_MAX_UNIT_BYTES 5

/* Whether it is a number, with at most so much beside it as the sign of a currency. */
bool dmd_is_amount(const char *text);

/* These add the cell to `out`, and return false after an error. An empty cell stays empty. */
bool dmd_cell_write_number(const dmd_row_cell *cell, const char *format, dmd_buffer *out);
bool dmd_cell_write_date(const dmd_row_cell *cell, const char *format,
                         const dmd_calendar_names *names, dmd_buffer *out);

/* One date becomes such as 2027-12-25, or 12-25. Any other cell is added as it is. */
bool dmd_cell_write_iso_date(const dmd_row_cell *cell, const dmd_calendar_names *names,
                             dmd_buffer *out);

#endif
