/* Reads CSV: RFC 4180, and the ways in which spreadsheets and people depart from it. */
#include "media/csv.h"

#include "base/array.h"
#include "base/encoding.h"
#include "base/limits.h"
#include "base/normal_form.h"
#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>
#include <strings.h>

/* How far down a header is looked for, not counting empty rows. */
#define MAX_TITLE_ROWS 50U
/* The columns of the widest spreadsheets. */
#define MAX_COLUMNS 16384U
#define NO_BREAK_SPACE 0xA0U
#define SHARP_S 0xDFU
/* For a table of one column: a line break already ends a cell. */
#define NO_DELIMITER '\n'

typedef struct {
    dmd_arena *arena;
    const char *at;
    char delimiter;
    uint32_t row_number, line;
    const char *unclosed; /* a quote that has no partner */
    bool too_wide;
    DMD_ARRAY(const char *) cells;
} scanner;

static bool is_space(uint32_t code) {
    return code == ' ' || code == '\t' || code == '\n' || code == NO_BREAK_SPACE;
}

/* 0 at the end. */
static uint32_t next_letter(const char **text) {
    while (**text) {
        uint32_t code = dmd_next_composed(text);
        if (!is_space(code) && code != '_') {
            return dmd_fold_case(code);
        }
    }
    return 0;
}

/* In capitals, a sharp s is written SS. */
static uint32_t next_folded(const char **text) {
    uint32_t letter = next_letter(text);
    const char *after = *text;
    if (letter == 's' && next_letter(&after) == 's') {
        *text = after;
        return SHARP_S;
    }
    return letter;
}

bool dmd_table_same_name(const char *a, const char *b) {
    for (;;) {
        uint32_t letter = next_folded(&a);
        if (letter != next_folded(&b)) {
            return false;
        }
        if (letter == 0) {
            return true;
        }
    }
}

size_t dmd_table_column(const dmd_table_row *header, const char *name, size_t from) {
    while (from < header->cell_count && !dmd_table_same_name(header->cells[from], name)) {
        from++;
    }
    return from;
}

static const char *keep_cell(scanner *scan, const char *start, const char *end, bool quoted) {
    const char *first = NULL;
    const char *last = start;
    for (const char *at = start; at < end;) {
        const char *letter = at;
        if (!is_space(dmd_utf8_next(&at, end))) {
            first = first ? first : letter;
            last = at;
        }
    }
    char *cell = first ? dmd_arena_text(scan->arena, first, (size_t)(last - first)) : NULL;
    if (cell && quoted) {
        char *to = cell;
        for (const char *from = cell; *from; from += *from == '"' ? 2 : 1) {
            *to++ = *from;
        }
        *to = '\0';
    }
    return cell ? cell : "";
}

static const char *closing_quote(const char *opening) {
    const char *quote = strchr(opening + 1, '"');
    while (quote && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    return quote;
}

/* Quotes that do not enclose the whole cell, as in `"Best" coffee`, are part of its text. */
static const char *scan_cell(scanner *scan) {
    const char stops[] = {scan->delimiter, '\n', '\0'};
    const char *start = scan->at + strspn(scan->at, " ");
    if (*start == '"' && !scan->unclosed) {
        const char *closing = closing_quote(start);
        const char *after = closing ? closing + 1 + strspn(closing + 1, " ") : NULL;
        if (after && strchr(stops, *after)) {
            for (const char *at = start; at < closing; at++) {
                scan->line += *at == '\n';
            }
            scan->at = after;
            return keep_cell(scan, start + 1, closing, true);
        }
        if (!closing || memchr(start, '\n', (size_t)(closing - start))) {
            scan->unclosed = start;
        }
    }
    scan->at = start + strcspn(start, stops);
    return keep_cell(scan, start, scan->at, false);
}

/* The row's cells last until the next call. */
static dmd_table_row scan_row(scanner *scan) {
    dmd_table_row row = {.number = ++scan->row_number, .line = ++scan->line};
    scan->cells.count = 0;
    for (size_t count = 1;; count++) {
        const char *cell = scan_cell(scan);
        scan->too_wide = count > MAX_COLUMNS;
        DMD_ARRAY_ADD_IN(&scan->cells, scan->arena, cell);
        row.width = count;
        row.cell_count = cell[0] ? count : row.cell_count;
        if (*scan->at == '\0' || *scan->at++ == '\n' || scan->too_wide) {
            break;
        }
    }
    row.cells = scan->cells.items;
    row.cell_count = dmd_arena_exhausted(scan->arena) ? 0 : row.cell_count;
    return row;
}

typedef struct {
    char delimiter;
    uint32_t row_number;
    size_t names, width;
} header_guess;

static void try_delimiter(scanner scan, const char *const *wanted, size_t wanted_count,
                          header_guess *best) {
    for (size_t tried = 0; *scan.at && !scan.too_wide && tried < MAX_TITLE_ROWS;) {
        dmd_table_row row = scan_row(&scan);
        header_guess guess = {scan.delimiter, row.number, 0, 0};
        for (size_t i = 0; i < wanted_count; i++) {
            guess.names += dmd_table_column(&row, wanted[i], 0) < row.cell_count;
        }
        for (size_t i = 0; i < row.cell_count; i++) {
            guess.width += row.cells[i][0] != '\0';
        }
        tried += guess.width > 0;
        if (guess.names > best->names ||
            (guess.names == best->names && guess.width > best->width)) {
            *best = guess;
        }
    }
}

/* Excel's own way to name the delimiter. It does not show that line as a row. */
static bool read_sep_line(scanner *scan) {
    static const char prefix[] = "sep=";
    const char *at = scan->at + (*scan->at == '"');
    if (strncasecmp(at, prefix, strlen(prefix)) != 0) {
        return false;
    }
    at += strlen(prefix);
    if (*at == '\0' || (uint8_t)*at >= 0x80) {
        return false;
    }
    scan->delimiter = *at;
    at += strcspn(at, "\n");
    scan->at = at + (*at == '\n');
    scan->line++;
    return true;
}

static header_guess find_header(scanner *scan, const char *const *wanted, size_t wanted_count) {
    static const char delimiters[] = {NO_DELIMITER, '\t', ';', ',', '|'};
    header_guess best = {.delimiter = NO_DELIMITER};
    bool declared = read_sep_line(scan);
    for (size_t i = 0; i < (declared ? 1 : DMD_COUNT(delimiters)); i++) {
        scanner trial = *scan;
        trial.arena = dmd_arena_new();
        if (!declared) {
            trial.delimiter = delimiters[i];
        }
        if (trial.arena) {
            try_delimiter(trial, wanted, wanted_count, &best);
        }
        dmd_arena_free(trial.arena);
    }
    return best;
}

static bool keep_row(dmd_arena *arena, dmd_table_row *row) {
    const char **cells = dmd_arena_alloc(arena, row->cell_count, sizeof *cells);
    if (cells) {
        memcpy(cells, row->cells, row->cell_count * sizeof *cells);
    }
    row->cells = cells;
    return cells != NULL;
}

static bool check_row(dmd_diag *diag, const scanner *scan, const dmd_table *table,
                      const dmd_table_row *row, size_t cells_so_far) {
    dmd_place place = {table->source, row->line, 1, NULL};
    if (scan->unclosed) {
        place = dmd_source_place(table->source, (size_t)(scan->unclosed - table->source->text));
        dmd_error(diag, place, "this quote in row %u is not closed", row->number);
        dmd_hint(diag, "close it at the end of the cell, and double any quote mark inside");
        return false;
    }
    if (scan->too_wide || cells_so_far > DMD_MAX_NODES || table->row_count > DMD_MAX_PAGES) {
        return dmd_error(diag, place,
                         "the table passes the limit of %u rows, %u columns or %u cells",
                         DMD_MAX_PAGES, MAX_COLUMNS, DMD_MAX_NODES);
    }
    return true;
}

/* Cells past the header's last are how a delimiter in unquoted text shows. Spreadsheets pad the
 * header to the widest row, so notes beside a table do not count. */
static void check_width(dmd_diag *diag, const dmd_table *table, const dmd_table_row *row,
                        char delimiter) {
    if (row->cell_count > table->header.width) {
        dmd_error(diag, (dmd_place){table->source, row->line, 1, NULL},
                  "row %u has %zu cells, but the header has %zu", row->number, row->cell_count,
                  table->header.width);
        dmd_hint(diag, "put double quotes round a cell that has a '%c' in it", delimiter);
    }
}

static bool read_rows(dmd_diag *diag, scanner *scan, uint32_t header_number, dmd_table *table) {
    DMD_ARRAY(dmd_table_row) rows = {0};
    size_t cell_count = 0;
    while (*scan->at) {
        dmd_table_row row = scan_row(scan);
        cell_count += row.cell_count;
        if (!check_row(diag, scan, table, &row, cell_count)) {
            return false;
        }
        if (row.cell_count == 0 || row.number < header_number) {
            continue;
        }
        if (!keep_row(scan->arena, &row)) {
            return false;
        }
        if (row.number == header_number) {
            table->header = row;
        } else {
            check_width(diag, table, &row, scan->delimiter);
            DMD_ARRAY_ADD_IN(&rows, scan->arena, row);
            table->rows = rows.items;
            table->row_count = rows.count;
        }
    }
    return true;
}

bool dmd_table_parse(dmd_context *context, const char *path, const void *bytes, size_t size,
                     int code_page, const char *const *wanted, size_t wanted_count,
                     dmd_table *out) {
    *out = (dmd_table){.source = dmd_table_decode(context, path, bytes, size, code_page)};
    if (!out->source) {
        return false;
    }
    size_t errors_before = dmd_error_count(context->diag);
    scanner scan = {.arena = context->arena, .at = out->source->text};
    header_guess guess = find_header(&scan, wanted, wanted_count);
    out->delimiter = scan.delimiter = guess.delimiter;
    return read_rows(context->diag, &scan, guess.row_number, out) &&
           !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == errors_before;
}
