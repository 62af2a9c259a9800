/* Tables, from CSV files as spreadsheets really save them. */
#ifndef DMD_MEDIA_CSV_H
#define DMD_MEDIA_CSV_H

#include "base/context.h"

typedef struct {
    const char *const *cells; /* UTF-8, without spaces at either end */
    size_t cell_count;        /* up to the last that is not empty */
    size_t width;             /* with the empty cells that were written after that */
    uint32_t number;          /* as a spreadsheet counts, from 1 */
    uint32_t line;            /* where it starts in the file */
} dmd_table_row;

typedef struct {
    const dmd_source *source;
    dmd_table_row header;
    const dmd_table_row *rows; /* those below the header, less the empty ones */
    size_t row_count;
    char delimiter;
} dmd_table;

/* The delimiter is a comma, a semicolon, a tab, or what a first line of `sep=` says. The header is
 * the row near the top that has the most of the `wanted` names, and of those the widest. The table
 * lives in the context's arena. `code_page` is as in base/encoding.h. False after an error. */
bool dmd_table_parse(dmd_context *context, const char *path, const void *bytes, size_t size,
                     int code_page, const char *const *wanted, size_t wanted_count, dmd_table *out);

/* Whether two cells differ at most in letter case, spacing and normal form. */
bool dmd_table_same_name(const char *a, const char *b);

/* The first column from `from` on with the same name. The header's cell count when there is none.
 */
size_t dmd_table_column(const dmd_table_row *header, const char *name, size_t from);

static inline const char *dmd_table_cell(const dmd_table_row *row, size_t column) {
    return column < row->cell_count ? row->cells[column] : "";
}

#endif
