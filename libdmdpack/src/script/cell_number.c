/* Numbers as spreadsheets save them. They stay decimal digits throughout, so 2.675 rounds to 2.68
 * as it does on paper. */
#include "base/numbers.h"
#include "script/cell.h"
#include "script/values.h"

#include <string.h>

#define DIGITS "0123456789"
/* A spreadsheet keeps 15. */
#define MAX_DIGITS 64
#define GROUP_DIGITS 3

enum {
    DECIMAL_POINT = 1,
    DECIMAL_COMMA = 2,
    EITHER_MARK = DECIMAL_POINT | DECIMAL_COMMA,
};

typedef struct {
    bool negative;
    char digits[MAX_DIGITS];
    int32_t count;
    int32_t point; /* how many digits come before the decimal mark; it may lie outside them */
} decimal;

typedef struct {
    char thousands; /* or 0 */
    char mark;
    int32_t decimals;
} number_format;

static bool parse_format(const char *text, number_format *out) {
    size_t marks = strspn(text, ".,' ");
    if (marks < 1 || marks > 2 || !strchr(".,", text[marks - 1]) ||
        (marks == 2 && text[0] == text[1])) {
        return false;
    }
    *out = (number_format){(char)(marks == 2 ? text[0] : 0), text[marks - 1], 0};
    text += marks;
    return dmd_scan_digits(&text, 1, &out->decimals) == 1 && strcmp(text, "f") == 0;
}

bool dmd_is_number_format(const char *format) {
    return parse_format(format, &(number_format){0});
}

static bool skip(const char **text, const char *start) {
    bool found = strncmp(*text, start, strlen(start)) == 0;
    *text += found ? strlen(start) : 0;
    return found;
}

/* Returns how many it took. */
static int32_t take_digits(const char **text, decimal *number) {
    size_t count = dmd_min_size(strspn(*text, DIGITS), (size_t)(MAX_DIGITS - number->count));
    memcpy(number->digits + number->count, *text, count);
    number->count += (int32_t)count;
    *text += count;
    return (int32_t)count;
}

static bool skip_thousands_mark(const char **text, unsigned form) {
    static const char *const marks[] = {" ", "\u00A0", "\u202F", "\u2009", "'", "\u2019"};
    bool found = skip(text, form == DECIMAL_POINT ? "," : ".");
    for (size_t i = 0; !found && i < DMD_COUNT(marks); i++) {
        found = skip(text, marks[i]);
    }
    return found;
}

/* The groups before the last may have two digits, as they do in India. */
static bool take_whole_part(const char **text, unsigned form, decimal *number) {
    int32_t group = take_digits(text, number);
    if (group < 1 || group > GROUP_DIGITS || number->digits[0] == '0') {
        return true;
    }
    int32_t first = group;
    while (skip_thousands_mark(text, form)) {
        group = take_digits(text, number);
        if (group < GROUP_DIGITS - 1 || group > GROUP_DIGITS) {
            return false;
        }
    }
    return number->count == first || group == GROUP_DIGITS;
}

static bool parse_as(const char *text, unsigned form, decimal *out) {
    *out = (decimal){.negative = skip(&text, "-") || skip(&text, "\u2212")};
    text += !out->negative && *text == '+';
    if (!take_whole_part(&text, form, out)) {
        return false;
    }
    out->point = out->count;
    if (skip(&text, form == DECIMAL_POINT ? "." : ",")) {
        take_digits(&text, out);
    }
    if (skip(&text, "E") || skip(&text, "e")) {
        bool down = *text == '-';
        int32_t exponent = 0;
        text += down || *text == '+';
        if (dmd_scan_digits(&text, 2, &exponent) == 0) {
            return false;
        }
        out->point += down ? -exponent : exponent;
    }
    return out->count > 0 && *text == '\0';
}

static unsigned forms_of(const char *text) {
    decimal number;
    return (parse_as(text, DECIMAL_POINT, &number) ? DECIMAL_POINT : 0U) |
           (parse_as(text, DECIMAL_COMMA, &number) ? DECIMAL_COMMA : 0U);
}

bool dmd_is_amount(const char *text) {
    size_t start = strcspn(text, DIGITS);
    size_t end = strlen(text);
    while (end > start && !strchr(DIGITS, text[end - 1])) {
        end--;
    }
    char number[MAX_DIGITS] = {0};
    memcpy(number, text + start, end - start < sizeof number ? end - start : 0);
    return strlen(text) - (end - start) <= DMD_MAX_UNIT_BYTES && forms_of(number) != 0;
}

/* Where no cell settles it, a lone mark is the decimal one if it is the one that goes with the
 * file's separator: a spreadsheet saves semicolons because its decimal mark is the comma. */
static unsigned settle_form(const dmd_row_cell *cell) {
    dmd_column_forms *column = cell->forms;
    for (size_t i = 0; !column->numbers_searched && i < cell->table->row_count; i++) {
        unsigned forms = forms_of(dmd_table_cell(&cell->table->rows[i], cell->column));
        column->number_forms |= forms == EITHER_MARK ? 0 : forms;
    }
    column->numbers_searched = true;
    if (column->number_forms != 0) {
        return column->number_forms;
    }
    unsigned lone = strchr(cell->text, ',') ? DECIMAL_COMMA : DECIMAL_POINT;
    return (lone == DECIMAL_COMMA) == (cell->table->delimiter == ';') ? lone : EITHER_MARK;
}

static bool read_number(const dmd_row_cell *cell, decimal *out) {
    unsigned form = forms_of(cell->text);
    if (form == EITHER_MARK) {
        form = strpbrk(cell->text, ".,") ? settle_form(cell) : DECIMAL_POINT;
    }
    if (form == EITHER_MARK) {
        dmd_error(cell->diag, cell->place,
                  "'%s' in the column '%s' may have a decimal mark or a thousands mark", cell->text,
                  dmd_cell_column_name(cell));
        dmd_hint(cell->diag, "save the column with no thousands marks, or give its decimals a "
                             "fourth digit, as in 1.4590");
        return false;
    }
    if (form == 0) {
        dmd_error(cell->diag, cell->place, "'%s' in the column '%s' is not a number", cell->text,
                  dmd_cell_column_name(cell));
        dmd_hint(cell->diag, "keep units and currency signs in the script, or take the format off "
                             "to show the cell as it is");
        return false;
    }
    return parse_as(cell->text, form, out);
}

static char digit_at(const decimal *number, int32_t index) {
    return (char)(index >= 0 && index < number->count ? number->digits[index] : '0');
}

/* Halves go away from zero, as in a spreadsheet. */
static void round_to(decimal *number, int32_t decimals) {
    int32_t kept = number->point + decimals;
    bool carry = digit_at(number, kept) >= '5';
    number->count = dmd_clamp(kept, 0, number->count);
    while (carry && number->count > 0 && number->digits[number->count - 1] == '9') {
        number->count--;
    }
    if (carry && number->count == 0) {
        number->digits[number->count++] = '1';
        number->point++;
    } else if (carry) {
        number->digits[number->count - 1]++;
    }
}

static void write_number(const decimal *number, const number_format *format, dmd_buffer *out) {
    int32_t first = 0;
    while (first < number->count && number->digits[first] == '0') {
        first++;
    }
    bool zero = first == number->count;
    if (number->negative && !zero) {
        dmd_buffer_u8(out, '-');
    }
    int32_t units = number->point - 1;
    for (int32_t i = zero ? units : dmd_min(first, units); i <= units + format->decimals; i++) {
        if (i == number->point) {
            dmd_buffer_append(out, &format->mark, 1);
        }
        dmd_buffer_u8(out, (uint8_t)digit_at(number, i));
        if (format->thousands && i < units && (units - i) % GROUP_DIGITS == 0) {
            /* A line must not break inside a number. */
            bool space = format->thousands == ' ';
            dmd_buffer_append(out, space ? "\u00A0" : &format->thousands, space ? 2 : 1);
        }
    }
}

bool dmd_cell_write_number(const dmd_row_cell *cell, const char *format, dmd_buffer *out) {
    number_format parsed;
    decimal number;
    if (cell->text[0] == '\0') {
        return true;
    }
    if (!parse_format(format, &parsed) || !read_number(cell, &number)) {
        return false;
    }
    round_to(&number, parsed.decimals);
    write_number(&number, &parsed, out);
    return true;
}
