/* What reading a table's columns and reading its header share. */
#ifndef DMD_CONTENT_TABLE_READER_H
#define DMD_CONTENT_TABLE_READER_H

#include "content/table.h"
#include "script/new_node.h"
#include "script/rows.h"

#define DMD_TEXT_OR(type)                                                                          \
    (&(const dmd_type){DMD_TYPE_EITHER,                                                            \
                       .forms = (const dmd_type *const[]){&dmd_text_type, type, NULL}})

/* A table while it is read. */
typedef struct {
    dmd_reader *reader;
    dmd_arena *arena;
    const dmd_page *page;
    dmd_table_settings *settings;
    dmd_rows rows;
    const dmd_node *columns; /* a list of mappings */
    dmd_box room;            /* from 0, 0 */
    dmd_pages children;
} dmd_table_reader;

/* Text by itself stands for a page that shows it. */
const dmd_node *dmd_table_as_page(dmd_arena *arena, const dmd_node *node);

/* What a zone in `parent` is before its own keys. Its box is a stand-in, unless the script gives
 * both of its sides. */
dmd_page dmd_table_new_zone(const dmd_table_reader *self, const dmd_page *parent, int32_t width);

/* A cell or a title. After an error it is `broken`. */
dmd_page dmd_table_read_cell(dmd_table_reader *self, const dmd_type *type, const dmd_node *node,
                             const dmd_page *parent, size_t column);

/* Stores its node, for the two functions below. */
extern const dmd_type dmd_table_header_type;

/* `*node` becomes NULL if there is to be no header. */
bool dmd_table_find_header(dmd_table_reader *self, const dmd_node **node);

/* Once the cells are read, it becomes the first of the children. */
bool dmd_table_read_header(dmd_table_reader *self, const dmd_node *node);

#endif
