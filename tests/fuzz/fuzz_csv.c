/* Tables, in every encoding and with every delimiter. */
#include "fuzz/support/harness.h"

#include "base/encoding.h"
#include "base/utf8.h"
#include "script/cell.h"
#include "script/date_codes.h"

#include <string.h>

static bool is_utf8(const char *text, const char *end) {
    while (text < end) {
        const char *start = text;
        if (dmd_utf8_next(&text, end) == DMD_REPLACEMENT_CHARACTER && text == start + 1) {
            return false;
        }
    }
    return true;
}

static void check_row(const dmd_table_row *row) {
    FUZZ_REQUIRE(row->cell_count == 0 || row->cells[row->cell_count - 1][0] != '\0');
    for (size_t column = 0; column < row->cell_count; column++) {
        const char *cell = row->cells[column];
        size_t length = strlen(cell);
        FUZZ_REQUIRE(is_utf8(cell, cell + length));
        FUZZ_REQUIRE(length == 0 || (cell[0] != ' ' && cell[length - 1] != ' '));
    }
}

/* What a format makes of a cell must come through that format again unchanged. */
static void check_formats(const dmd_table *table, dmd_column_forms *forms, const char *text) {
    dmd_calendar_names names = {0};
    dmd_settle_names(&names);
    for (int is_date = 0; is_date < 2; is_date++) {
        dmd_row_cell cell = {table, .forms = forms, .text = text};
        dmd_buffer written[2] = {0};
        bool good = true;
        for (int round = 0; good && round < 2; round++) {
            good = is_date ? dmd_cell_write_date(&cell, "%A, %F %r", &names, &written[round])
                           : dmd_cell_write_number(&cell, ",.2f", &written[round]);
            cell.text = dmd_buffer_text(&written[0]);
        }
        FUZZ_REQUIRE(!good || strcmp(cell.text, dmd_buffer_text(&written[1])) == 0);
        dmd_buffer_free(&written[0]);
        dmd_buffer_free(&written[1]);
    }
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    static const char *const wanted[] = {"item", "price", "Unit Price"};
    static const int code_pages[] = {0, 1251, DMD_SHIFT_JIS, 1258, DMD_GB18030};
    int code_page = code_pages[size % DMD_COUNT(code_pages)];
    dmd_table table;
    if (!fuzz_explained(context, dmd_table_parse(context, "table.csv", bytes, size, code_page,
                                                 wanted, DMD_COUNT(wanted), &table))) {
        return;
    }
    check_row(&table.header);
    for (size_t i = 0; i < DMD_COUNT(wanted); i++) {
        FUZZ_REQUIRE(dmd_table_column(&table.header, wanted[i], 0) <= table.header.cell_count);
    }
    dmd_column_forms forms = {0};
    const dmd_table_row *above = &table.header;
    for (size_t i = 0; i < table.row_count; above = &table.rows[i++]) {
        check_row(&table.rows[i]);
        FUZZ_REQUIRE(table.rows[i].cell_count > 0);
        if (table.header.cell_count > 0) {
            check_formats(&table, &forms, table.rows[i].cells[0]);
        }
        FUZZ_REQUIRE(table.rows[i].number > above->number && table.rows[i].line > above->line);
    }
}
