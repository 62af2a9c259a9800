/* Turns a table into a page of zones for each boxful. */
#include "base/numbers.h"
#include "content/table.h"

/* The boxfuls of a table that is a zone take turns in its box. */
static const dmd_content boxfuls_content = {
    .has_children = true, .in_series = true, .plays_through = true};

/* The zones of a boxful keep inside its border. */
static const dmd_content boxful_content = {.inside_border = true, .has_children = true};

typedef struct {
    dmd_arena *arena;
    const dmd_page *table;
    const dmd_table_settings *settings;
    dmd_table_size size;
    dmd_page header;
} page_maker;

/* Pages in a cell fill it. Zones in one were read with its real box. */
static void place(const page_maker *self, dmd_page *cell, dmd_box box) {
    cell->box = box;
    dmd_table_set_font(&self->size.font, self->arena, cell);
    /* In a row of one line, a long cell is cut, or reported, as one line. */
    cell->look.wrap &= box.height >= 2 * self->size.line_height - 1 ||
                       dmd_cell_takes_any_height(cell) || cell->look.overflow == DMD_TEXT_SHRINK;
    if (cell->child_count == 0 || cell->content->expand) {
        return;
    }
    dmd_box room = dmd_page_room(cell);
    dmd_page *children =
        dmd_arena_copy(self->arena, cell->children, cell->child_count, sizeof *children);
    cell->children = children;
    cell->child_count = children ? cell->child_count : 0;
    for (size_t i = 0; i < cell->child_count; i++) {
        dmd_box whole = {0, 0, dmd_max(room.width, 0), dmd_max(room.height, 0)};
        place(self, &children[i],
              cell->content->in_series ? whole : dmd_box_intersect(children[i].box, whole));
    }
}

static void place_header(page_maker *self) {
    const dmd_table_size *size = &self->size;
    dmd_page *header = &self->header;
    header->box = (dmd_box){0, size->top, dmd_page_room(self->table).width, size->header_height};
    dmd_box room = dmd_page_room(header);
    dmd_page *titles =
        dmd_arena_copy(self->arena, header->children, header->child_count, sizeof *titles);
    header->children = titles;
    header->child_count = titles ? header->child_count : 0;
    for (size_t i = 0; i < header->child_count; i++) {
        place(
            self, &titles[i],
            dmd_box_intersect((dmd_box){size->starts[i] - room.x, 0, size->widths[i], room.height},
                              (dmd_box){0, 0, room.width, room.height}));
    }
}

static dmd_page make_boxful(const page_maker *self, size_t first_row) {
    const dmd_table_size *size = &self->size;
    size_t columns = (size_t)self->settings->column_count;
    size_t rows = dmd_min_size(size->rows, self->settings->row_count - first_row);
    dmd_page page = *self->table;
    dmd_page *zones = dmd_arena_alloc(self->arena, 1 + rows * columns, sizeof *zones);
    page.content = &boxful_content;
    page.children = zones;
    page.child_count = 0;
    if (zones && size->header_height > 0) {
        zones[page.child_count++] = self->header;
    }
    for (size_t i = 0; zones && i < rows * columns; i++) {
        dmd_page *cell = &zones[page.child_count++];
        *cell = dmd_table_cells(self->table, first_row)[i];
        place(self, cell,
              (dmd_box){size->starts[i % columns],
                        size->first_row + (int32_t)(i / columns) * size->row_step,
                        size->widths[i % columns], size->row_height});
    }
    return page;
}

/* From one boxful to the next, the header and the border stay still. */
static void confine_effects(const page_maker *self, dmd_pages *pages, bool loops) {
    dmd_box rows = dmd_page_room(self->table);
    int32_t above = self->size.header_height > 0 ? self->size.first_row : 0;
    rows.y += above;
    rows.height -= above;
    for (size_t i = 0; pages->count > 1 && i < pages->count; i++) {
        pages->items[i].enter.area = i > 0 || loops ? rows : (dmd_box){0};
        pages->items[i].exit.area = i + 1 < pages->count || loops ? rows : (dmd_box){0};
    }
}

/* As a zone's own pages do, the boxfuls take their timing from `defaults`. */
static dmd_page make_zone(const page_maker *self, dmd_pages *boxfuls) {
    const dmd_page *table = self->table;
    const dmd_page *defaults = self->settings->defaults;
    for (dmd_page *page = boxfuls->items; page < boxfuls->items + boxfuls->count; page++) {
        page->box.x = page->box.y = 0;
        page->enter = table->enter.place.source ? table->enter : defaults->enter;
        page->exit = table->exit.place.source ? table->exit : defaults->exit;
        page->duration_ms = (table->duration_place.source ? table : defaults)->duration_ms;
    }
    confine_effects(self, boxfuls, true);
    return (dmd_page){.place = table->place,
                      .box = table->box,
                      .content = &boxfuls_content,
                      .content_place = table->content_place,
                      .children = boxfuls->items,
                      .child_count = boxfuls->count,
                      .look = table->look};
}

bool dmd_table_make_pages(dmd_scene_builder *builder, const dmd_page *table, bool is_zone,
                          dmd_pages *out) {
    page_maker self = {builder->context->arena, table, table->settings, .header = *table->children};
    if (!dmd_table_find_size(builder, table, &self.size)) {
        return false;
    }
    place_header(&self);
    dmd_pages boxfuls = {0};
    DMD_ARRAY_RESERVE_IN(&boxfuls, self.arena, 1 + self.settings->row_count / self.size.rows);
    for (size_t row = 0; row == 0 || row < self.settings->row_count; row += self.size.rows) {
        DMD_ARRAY_ADD_IN(&boxfuls, self.arena, make_boxful(&self, row));
    }
    if (is_zone && boxfuls.count > 1) {
        DMD_ARRAY_ADD_IN(out, self.arena, make_zone(&self, &boxfuls));
    } else {
        confine_effects(&self, &boxfuls, false);
        *out = boxfuls;
    }
    return !dmd_arena_exhausted(self.arena);
}
