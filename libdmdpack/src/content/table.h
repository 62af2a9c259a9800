/* What the files of `table` share: table.c and table_header.c read its cells, table_size.c settles
 * its font and the sizes of its columns, and table_pages.c makes a page of each boxful. */
#ifndef DMD_CONTENT_TABLE_H
#define DMD_CONTENT_TABLE_H

#include "render/expand.h"

/* More than the widest display has room for at a legible size is of no use. */
#define DMD_MAX_TABLE_COLUMNS 64

/* The settings of a table. The first child of its page is the header, whose own children are the
 * titles, if there are any. The cells follow row by row. */
typedef struct {
    int32_t column_count;
    size_t row_count;
    /* In pixels, where the script gives it; else 0. */
    int32_t widths[DMD_MAX_TABLE_COLUMNS];
    int32_t gap;        /* between columns; below 0 where the script gives none */
    int32_t rows;       /* in a boxful, where the script gives it; else 0 */
    int32_t row_height; /* that follows from `rows`; else 0 */
    /* From `defaults`, for the boxfuls of a zone. */
    const dmd_page *defaults;
} dmd_table_settings;

static inline const dmd_page *dmd_table_cells(const dmd_page *table, size_t row) {
    const dmd_table_settings *settings = table->settings;
    return table->children + 1 + row * (size_t)settings->column_count;
}

/* What the table's own `font` and `size` come to in its cells. */
typedef struct {
    const dmd_scene *scene;
    int32_t size; /* as the script has it */
    dmd_size_step step;
} dmd_table_font;

/* Gives it to a cell that has no other, whose spans are then a copy in `arena`. */
void dmd_table_set_font(const dmd_table_font *font, dmd_arena *arena, dmd_page *cell);

/* The same for every boxful. All is in pixels, from the top left corner of the table's room. */
typedef struct {
    dmd_table_font font;
    int32_t starts[DMD_MAX_TABLE_COLUMNS], widths[DMD_MAX_TABLE_COLUMNS];
    int32_t top, header_height;
    int32_t first_row, row_height;
    int32_t row_step;    /* from the top of one row to that of the next */
    int32_t line_height; /* of one line of text */
    size_t rows;         /* in a boxful */
} dmd_table_size;

/* False after an error. A cell that is too large for its place is reported when it is laid out. */
bool dmd_table_find_size(dmd_scene_builder *builder, const dmd_page *table, dmd_table_size *out);

/* Whether it has a way to show more than fits. */
static inline bool dmd_cell_is_flexible(const dmd_page *cell) {
    return cell->look.scroll != DMD_SCROLL_NONE || cell->look.overflow != DMD_TEXT_ERROR;
}

static inline bool dmd_cell_takes_any_height(const dmd_page *cell) {
    return dmd_scroll_is_vertical(cell->look.scroll) || cell->look.overflow == DMD_TEXT_PAGES;
}

/* The content's `expand`. */
bool dmd_table_make_pages(dmd_scene_builder *builder, const dmd_page *table, bool is_zone,
                          dmd_pages *out);

#endif
