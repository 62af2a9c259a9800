/* Measures a table's cells, and settles its font, its columns and how many rows show at once. */
#include "base/numbers.h"
#include "content/table.h"
#include "live/measure.h"

#include <string.h>

/* In lines' heights: the least that text which scrolls or is cut should get, and what text of no
 * known length asks for. */
#define LEAST_FLEXIBLE_WIDTH 3
#define UNKNOWN_TEXT_WIDTH 8
/* A row with a picture, or with nothing to measure, is at least as tall as a line of `small`. */
#define PLAIN_ROW_HEIGHT 8

/* What one cell, or all of a column, asks for. */
typedef struct {
    int32_t width;
    int32_t firm_width; /* of what cannot scroll or be cut */
    int32_t height, ink_height;
    int32_t line_height;
    bool square, unknown; /* it has a picture; it has text whose length is not known */
    bool too_large;       /* for a box that the script gives it */
    size_t unmeasured;    /* how many cells the font lacks letters for */
} need;

typedef enum {
    FITS_NOT,
    FITS_IN_PART, /* with the help of `scroll` or `overflow` */
    FITS_WHOLE,
} fit;

/* The table in one font. */
typedef struct {
    dmd_table_size size;
    fit fit;
    size_t unmeasured;
} trial;

typedef struct {
    dmd_scene_builder *builder;
    const dmd_page *table;
    const dmd_table_settings *settings;
    dmd_box room;
    dmd_arena *scratch; /* lasts for one trial */
    trial last;
} sizer;

static void settle_choice(const dmd_table_font *font, dmd_font_choice *choice) {
    if (choice->size == font->size) {
        dmd_scene_settle_font(font->scene, font->step, choice);
    }
}

void dmd_table_set_font(const dmd_table_font *font, dmd_arena *arena, dmd_page *cell) {
    if (cell->broken || !(cell->content->uses & DMD_USES_FONT)) {
        return;
    }
    dmd_span *spans =
        cell->spans ? dmd_arena_copy(arena, cell->spans, cell->span_count, sizeof *spans) : NULL;
    for (size_t i = 0; spans && i < cell->span_count; i++) {
        settle_choice(font, &spans[i].font);
    }
    cell->spans = spans ? spans : cell->spans;
    settle_choice(font, &cell->look.font);
}

static void add_need(need *total, need more) {
    total->width = dmd_max(total->width, more.width);
    total->firm_width = dmd_max(total->firm_width, more.firm_width);
    total->height = dmd_max(total->height, more.height);
    total->ink_height = dmd_max(total->ink_height, more.ink_height);
    total->line_height = dmd_max(total->line_height, more.line_height);
    total->square |= more.square;
    total->unknown |= more.unknown;
    total->too_large |= more.too_large;
    total->unmeasured += more.unmeasured;
}

static need with_margins(need inner, int32_t across, int32_t down) {
    inner.width += across;
    inner.firm_width += across;
    inner.height += inner.height > 0 ? down : 0;
    inner.ink_height += inner.ink_height > 0 ? down : 0;
    return inner;
}

/* Text wraps at `width`, or with 0 only where it has a newline. */
static need measure_content(const sizer *self, const dmd_page *page, const dmd_table_font *font,
                            int32_t width) {
    const dmd_content *content = page->content;
    if (!(content->uses & DMD_USES_FONT)) {
        return (need){.square = content != &dmd_no_content};
    }
    dmd_page copy = *page;
    dmd_text_extent extent = {0};
    dmd_table_set_font(font, self->scratch, &copy);
    if (!content->measure && !content->make_reading) {
        return (need){.unknown = true};
    }
    if (!(content->measure ? content->measure : dmd_field_measure)(self->builder, &copy, width,
                                                                   &extent)) {
        return (need){.unmeasured = 1};
    }
    bool any_height = dmd_cell_takes_any_height(page);
    return (need){extent.width,
                  dmd_cell_is_flexible(page) ? 0 : extent.width,
                  any_height ? extent.line_height : extent.height,
                  any_height ? dmd_min(extent.ink_height, extent.line_height) : extent.ink_height,
                  extent.line_height,
                  .unknown = false};
}

/* A cell that `has_box` asks for nothing, but may be too large. */
static need measure_cell(const sizer *self, const dmd_page *cell, const dmd_table_font *font,
                         bool has_box) {
    need own = {0};
    dmd_box room = dmd_page_room(cell);
    if (cell->broken || cell->content->expand) {
        return own;
    }
    bool flexible = dmd_cell_is_flexible(cell);
    if (cell->child_count == 0) {
        own = measure_content(self, cell, font, has_box && !flexible ? dmd_max(room.width, 1) : 0);
    }
    for (size_t i = 0; i < cell->child_count; i++) {
        add_need(&own, measure_cell(self, &cell->children[i], font, has_box));
    }
    if (has_box) {
        return (need){.line_height = own.line_height,
                      .too_large = own.too_large || (!flexible && own.width > room.width) ||
                                   own.ink_height > room.height,
                      .unmeasured = own.unmeasured};
    }
    return with_margins(own, cell->box.width - room.width, cell->box.height - room.height);
}

static need measure_header(const sizer *self, const dmd_table_font *font, need *columns) {
    const dmd_page *header = self->table->children;
    dmd_box room = dmd_page_room(header);
    need all = {0};
    for (size_t i = 0; i < header->child_count; i++) {
        int32_t margin =
            (i == 0 ? room.x : 0) +
            (i + 1 == header->child_count ? header->box.width - room.x - room.width : 0);
        bool has_box = self->settings->widths[i] > 0 && self->settings->rows > 0;
        need title = with_margins(measure_cell(self, &header->children[i], font, has_box), margin,
                                  header->box.height - room.height);
        add_need(&columns[i], title);
        add_need(&all, title);
    }
    return all;
}

static need measure_rows(const sizer *self, const dmd_table_font *font, need *columns) {
    const dmd_table_settings *settings = self->settings;
    need all = {0};
    for (size_t row = 0; row < settings->row_count; row++) {
        const dmd_page *cells = dmd_table_cells(self->table, row);
        for (int32_t i = 0; i < settings->column_count; i++) {
            need cell =
                measure_cell(self, &cells[i], font, settings->widths[i] > 0 && settings->rows > 0);
            add_need(&columns[i], cell);
            add_need(&all, cell);
        }
    }
    return all;
}

/* Rows would touch if one's ink took all of a box that is shorter than its line. */
static bool suits_height(need row, int32_t height) {
    return row.height <= height || row.ink_height < height;
}

/* As many rows as the room holds, of which the last needs room only for its ink. */
static bool count_rows(const sizer *self, need header, need row, dmd_table_size *size) {
    int32_t spacing = self->table->look.line_spacing;
    bool has_header = self->table->children->child_count > 0;
    size->row_height = dmd_max(row.height, row.square || row.height == 0 ? PLAIN_ROW_HEIGHT : 0);
    size->header_height = !has_header ? 0 : header.height > 0 ? header.height : size->row_height;
    size->first_row = has_header ? dmd_max(size->header_height + spacing, 1) : 0;
    int32_t room = self->room.height - size->first_row;
    size->row_step = dmd_max(size->row_height + spacing, 1);
    size->row_height = dmd_min(size->row_height, room);
    size->rows = 1 + (size_t)((room - size->row_height) / size->row_step);
    return room >= (self->settings->row_count > 0 ? dmd_max(row.ink_height, 1) : 0);
}

static bool settle_heights(const sizer *self, need header, need row, dmd_table_size *size) {
    const dmd_table_settings *settings = self->settings;
    size->line_height =
        row.line_height > 0 ? row.line_height : dmd_max(header.line_height, PLAIN_ROW_HEIGHT);
    if (settings->rows == 0) {
        return count_rows(self, header, row, size);
    }
    bool has_header = self->table->children->child_count > 0;
    size->rows = (size_t)settings->rows;
    size->row_height = settings->row_height;
    size->row_step = dmd_max(size->row_height + self->table->look.line_spacing, 1);
    size->header_height = has_header ? size->row_height : 0;
    size->first_row = has_header ? size->row_step : 0;
    return suits_height(header, size->row_height) && suits_height(row, size->row_height);
}

/* Rows move apart by up to a quarter of a line, and `valign` places what room is left. A short
 * table counts as tall as its rows, unless the script says how many to make room for. */
static void spread_rows(const sizer *self, dmd_table_size *size) {
    const dmd_table_settings *settings = self->settings;
    bool given = settings->rows > 0;
    int32_t rows = (int32_t)(given ? size->rows : dmd_min_size(size->rows, settings->row_count));
    int32_t steps = dmd_max(rows - 1, 0);
    int32_t spare =
        self->room.height - (rows > 0 ? size->first_row + steps * size->row_step + size->row_height
                                      : size->header_height);
    int32_t count = rows + (size->header_height > 0);
    int32_t extra = given || count < 2 ? 0 : dmd_clamp(spare / count, 0, size->line_height / 4);
    size->first_row += size->header_height > 0 ? extra : 0;
    size->header_height += size->header_height > 0 ? extra : 0;
    size->row_height += extra;
    size->row_step += extra;
    size->top = dmd_max(spare - count * extra, 0) * dmd_halves_before(self->table->look.valign) / 2;
    size->first_row += size->top;
}

/* Takes `excess` from the widest columns first, down to the least of each. Returns what is left. */
static int32_t narrow(const sizer *self, const int32_t *least, int32_t excess, int32_t *widths) {
    for (; excess > 0; excess--) {
        int32_t widest = -1;
        for (int32_t i = 0; i < self->settings->column_count; i++) {
            if (self->settings->widths[i] == 0 && widths[i] > dmd_max(least[i], 1) &&
                (widest < 0 || widths[i] > widths[widest])) {
                widest = i;
            }
        }
        if (widest < 0) {
            break;
        }
        widths[widest]--;
    }
    return excess;
}

static bool holds_figures(const sizer *self, int32_t column) {
    const dmd_page *cell =
        self->settings->row_count > 0 ? dmd_table_cells(self->table, 0) + column : NULL;
    return cell && cell->span_count > 0 && strspn(cell->spans->text, "0123456789") > 0;
}

/* The widest of the columns that have no `width`, with words before figures such as times, and
 * those before pictures; or -1. */
static int32_t find_widest(const sizer *self, const need *columns, const int32_t *widths) {
    int32_t widest = -1;
    int32_t most = -1;
    for (int32_t i = 0; i < self->settings->column_count; i++) {
        int32_t width = columns[i].square ? 0 : holds_figures(self, i) ? 1 : 1 + widths[i];
        if (self->settings->widths[i] == 0 && width > most) {
            widest = i;
            most = width;
        }
    }
    return widest;
}

/* Spare room widens the gaps as far as a line's height, and then the widest column. */
static void place_columns(const sizer *self, const need *columns, int32_t gap, int32_t spare,
                          dmd_table_size *size) {
    const dmd_table_settings *settings = self->settings;
    int32_t gaps = settings->column_count - 1;
    int32_t widest = find_widest(self, columns, size->widths);
    if (settings->gap < 0 && gaps > 0) {
        int32_t more =
            dmd_min(spare / gaps, widest < 0 ? spare : dmd_max(size->line_height - gap, 0));
        gap += more;
        spare -= more * gaps;
    }
    int32_t start = widest < 0 ? spare * dmd_halves_before(self->table->look.align) / 2 : 0;
    for (int32_t i = 0; i <= gaps; i++) {
        size->widths[i] += i == widest ? spare : 0;
        size->starts[i] = start;
        start += size->widths[i] + gap;
    }
}

/* Where the columns cannot all be placed, the last ends outside the room. */
static fit settle_widths(const sizer *self, const need *columns, dmd_table_size *size) {
    static const int32_t nothing[DMD_MAX_TABLE_COLUMNS];
    const dmd_table_settings *settings = self->settings;
    int32_t least[DMD_MAX_TABLE_COLUMNS] = {0};
    int32_t excess = -self->room.width;
    bool all_given = true;
    fit result = FITS_WHOLE;
    for (int32_t i = 0; i < settings->column_count; i++) {
        int32_t given = settings->widths[i];
        int32_t side = columns[i].square ? size->row_height : 1;
        int32_t unknown = columns[i].unknown ? UNKNOWN_TEXT_WIDTH * size->line_height : 0;
        int32_t wanted = dmd_max(dmd_max(columns[i].width, side), unknown);
        least[i] =
            dmd_max(columns[i].firm_width,
                    dmd_min(wanted, dmd_max(side, LEAST_FLEXIBLE_WIDTH * size->line_height)));
        size->widths[i] = given > 0 ? given : dmd_min(wanted, self->room.width + 1);
        excess += size->widths[i];
        all_given &= given > 0;
        if (given > 0 && columns[i].width > given && result != FITS_NOT) {
            result = columns[i].firm_width > given ? FITS_NOT : FITS_IN_PART;
        }
    }
    /* About a space and a half, so that columns do not read as words of one line. */
    int32_t gap = settings->gap >= 0 ? settings->gap
                  : all_given        ? 0
                                     : dmd_max(size->line_height / 2 - 1, 2);
    excess += gap * (settings->column_count - 1);
    result = excess > 0 && result == FITS_WHOLE ? FITS_IN_PART : result;
    excess = narrow(self, least, excess, size->widths);
    result = excess > 0 ? FITS_NOT : result;
    for (; excess > 0 && settings->gap < 0 && gap > 1; gap--) {
        excess -= settings->column_count - 1;
    }
    excess = narrow(self, nothing, excess, size->widths);
    place_columns(self, columns, gap, dmd_max(-excess, 0), size);
    return result;
}

static trial try_step(sizer *self, dmd_size_step step) {
    trial result = {.size.font = {self->builder->scene, self->table->look.font.size, step}};
    if (!(self->scratch = dmd_arena_new())) {
        dmd_out_of_memory(self->builder->context->diag);
        return (trial){0};
    }
    need columns[DMD_MAX_TABLE_COLUMNS] = {0};
    need header = measure_header(self, &result.size.font, columns);
    need row = measure_rows(self, &result.size.font, columns);
    dmd_arena_free(self->scratch);
    result.unmeasured = header.unmeasured + row.unmeasured;
    bool tall_enough = settle_heights(self, header, row, &result.size);
    result.fit = settle_widths(self, columns, &result.size);
    result.fit = tall_enough && !header.too_large && !row.too_large ? result.fit : FITS_NOT;
    return result;
}

static bool shows_all_that_is_asked(const sizer *self, const trial *tried) {
    return tried->fit == FITS_WHOLE && tried->unmeasured == 0 &&
           (self->settings->rows > 0 || tried->size.rows >= self->settings->row_count);
}

static trial try_builtin(sizer *self, const char *name) {
    const dmd_builtin_font *builtin = dmd_builtin_fonts;
    while (strcmp(builtin->name, name) != 0) {
        builtin++;
    }
    return try_step(self, (dmd_size_step){builtin, builtin->size});
}

/* Large letters are not worth a second boxful, nor is one boxful worth letters that are hard to
 * read. So `bold` serves if all shows at once, and otherwise `small` unless that does not fit. */
static trial choose_font(sizer *self) {
    static const char *const by_preference[] = {"small", "tiny"};
    trial best = try_builtin(self, "bold");
    bool settled = shows_all_that_is_asked(self, &best);
    for (size_t i = 0; !settled && i < DMD_COUNT(by_preference); i++) {
        trial next = try_builtin(self, by_preference[i]);
        if (next.unmeasured <= best.unmeasured) {
            best = next;
            settled = next.fit != FITS_NOT;
        }
    }
    return best;
}

static dmd_text_fit try_size(dmd_size_step step, void *user) {
    sizer *self = user;
    self->last = try_step(self, step);
    return self->last.unmeasured > 0    ? DMD_LACKS_GLYPHS
           : self->last.fit == FITS_NOT ? DMD_TOO_LARGE
                                        : DMD_FITS;
}

static dmd_text_fit try_to_fill(dmd_size_step step, void *user) {
    const sizer *self = user;
    dmd_text_fit result = try_size(step, user);
    return result == DMD_FITS && !shows_all_that_is_asked(self, &self->last) ? DMD_TOO_LARGE
                                                                             : result;
}

/* A table that no size shows at once takes turns at about the size of `small`. */
static trial choose_size(sizer *self) {
    const dmd_look *look = &self->table->look;
    bool fills = look->font.size == DMD_SIZE_FILL;
    dmd_size_request request = {look->font.size,
                                look->overflow == DMD_TEXT_SHRINK,
                                !look->font.named,
                                self->room.height / look->scale,
                                fills ? try_to_fill : try_size,
                                self};
    if (dmd_size_search(&request) != DMD_FITS && fills) {
        request = (dmd_size_request){PLAIN_ROW_HEIGHT, true,     request.built_in,
                                     request.height,   try_size, self};
        dmd_size_search(&request);
    }
    return self->last.size.font.scene ? self->last : try_builtin(self, "tiny");
}

bool dmd_table_find_size(dmd_scene_builder *builder, const dmd_page *table, dmd_table_size *out) {
    sizer self = {builder, table, table->settings, .room = dmd_page_room(table)};
    dmd_diag *diag = builder->context->diag;
    *out = (table->look.font.size > 0 ? choose_size(&self) : choose_font(&self)).size;
    if (!out->font.scene) {
        return false;
    }
    int32_t last = self.settings->column_count - 1;
    int32_t width = out->starts[last] + out->widths[last];
    if (width > self.room.width) {
        dmd_error(diag, table->content_place,
                  "the table's columns and gaps need at least %d pixels, and there is room for %d",
                  width, self.room.width);
        dmd_hint(diag, "give a column less 'width', or use fewer columns or a smaller 'gap'");
        return false;
    }
    if (self.settings->row_count > 0 ? out->row_height < 1
                                     : out->header_height > self.room.height) {
        dmd_error(diag, table->children->place,
                  "the header leaves no room for a row in a height of %d pixels", self.room.height);
        dmd_hint(diag, "take it out, or use a smaller font or a taller box");
        return false;
    }
    spread_rows(&self, out);
    return true;
}
