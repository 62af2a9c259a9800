/* `{column:FORMAT}`. Numbers are as Python's decimal module gives them with ROUND_HALF_UP, and
 * dates as GNU date does. */
#include "support/playing.h"
#include "support/script.h"

/* The text of the first row, in a table with tabs whose column `x` has these lines. */
static const char *first_row(const char *cells, const char *pattern, const char *keys) {
    test_write_text("t.csv", TEST_TEXT("x\tother\n%s\t.\n", cells));
    const dmd_sign *sign =
        test_script(TEST_TEXT(TEST_PAGES "  - each: t.csv\n    text: \"%s\"\n%s", pattern, keys));
    return dmd_error_count(test_context()->diag) > 0 ? "error" : sign->programs->pages->spans->text;
}

static void check_formats(const char *const (*cases)[3], size_t count) {
    for (size_t i = 0; i < count; i++) {
        CHECK_TEXT(first_row(cases[i][0], TEST_TEXT("{x:%s}", cases[i][1]), ""), cases[i][2]);
    }
}

static void numbers_round_as_decimals_whichever_marks_they_have(void) {
    static const char *const cases[][3] = {
        {"2.5", ".2f", "2.50"},
        {"2,5", ".2f", "2.50"},
        {"2.675", ".2f", "2.68"},
        {"1.005", ".2f", "1.01"},
        {"-2.5", ".0f", "-3"},
        {"\u22120,004", ".2f", "0.00"},
        {"999.995", ",.2f", "1,000.00"},
        {".5", ".0f", "1"},
        {"007", ".1f", "7.0"},
        {"1.234,5", ",.2f", "1,234.50"},
        {"1,234,567", ".0f", "1234567"},
        {"1\u202F234,5", ".,2f", "1.234,50"},
        {"1'234.5", " ,1f", "1\u00A0234,5"},
        {"12,34,567.8", "'.0f", "1'234'568"},
        {"1.5E+03", ".1f", "1500.0"},
        {"5e-3", ".2f", "0.01"},
        {"12345678901234567890.125", ".2f", "12345678901234567890.13"},
        {"", ".2f", ""},
        {"1,2,3", ".2f", "error"},
        {"12 34", ".2f", "error"},
        {"-", ".2f", "error"},
    };
    check_formats(cases, DMD_COUNT(cases));
}

static void a_mark_before_three_digits_is_settled_by_the_column_or_the_separator(void) {
    CHECK_TEXT(first_row("1,459\n2,5", "{x:.2f}", ""), "1.46");
    CHECK_TEXT(first_row("1,459\n2.5", "{x:.2f}", ""), "1459.00");
    CHECK_TEXT(first_row("1.459\n2,5", "{x:.2f}", ""), "1459.00");
    CHECK_TEXT(first_row("1.459", "{x:.2f}", ""), "1.46");
    CHECK_TEXT(first_row("1,459", "{x:.2f}", ""), "error");
    CU_ASSERT(test_reported("'1,459' in the column 'x' may have a decimal mark or a thousands"));
    test_write_text("t.csv", "a;b\n1,459;1.459\n");
    CHECK_TEXT(test_good_pages("  - {each: t.csv, text: '{a:.1f}'}")->spans->text, "1.5");
    test_script(TEST_PAGES "  - {each: t.csv, text: '{b:.1f}'}");
    CU_ASSERT(test_reported("'1.459' in the column 'b' may have"));
}

static void dates_and_times_are_read_as_spreadsheets_save_them(void) {
    static const char *const cases[][3] = {
        {"2027-03-05", "%a %-d %b %Y", "Fri 5 Mar 2027"},
        {"2027/3/5", "%A %e %B", "Friday  5 March"},
        {"05.03.2027", "%F", "2027-03-05"},
        {"25/12/2027", "%F %j %u", "2027-12-25 359 6"},
        {"12/25/27", "%F", "2027-12-25"},
        {"03/03/2027", "%F", "2027-03-03"},
        {"5/3/2027\n13/3/2027", "%F", "2027-03-05"},
        {"5/3/2027\n3/13/2027", "%F", "2027-05-03"},
        {"5-Mar-27", "%F", "2027-03-05"},
        {"5 Sept 1969", "%a %D", "Fri 09/05/69"},
        {"Friday, March 5, 2027", "%F", "2027-03-05"},
        {"29-Feb", "%d.%m.", "29.02."},
        {"5 Mar 18:30", "%d %R", "05 18:30"},
        {"2028-02-29T18:05:09.250", "%w %T", "2 18:05:09"},
        {"3/25/2027 6:05:00 PM", "at %H:%M", "at 18:05"},
        {"12:10\u202Fam", "%H:%M", "00:10"},
        {"0:10", "%-I:%M%P %%", "12:10am %"},
        {"7pm", "%r", "07:00:00 PM"},
        {"", "%F", ""},
        {"2027-02-29", "%F", "error"},
        {"24:01", "%R", "error"},
        {"2027-03-05T10:00Z", "%R", "error"},
        {"5/3/2027\n3/13/2027\n13/3/2027", "%F", "error"},
    };
    check_formats(cases, DMD_COUNT(cases));
}

static void names_come_from_the_sign_or_the_page_and_count_as_used(void) {
    const char *days = "weekdays: [Mo, Di, Mi, Do, Fr, Sa, So]\n";
    CHECK_TEXT(first_row("2027-03-07", "{x:%a}", days), "So");
    CHECK_TEXT(first_row("2027-03-07", "{x:%A}", TEST_TEXT("    %s", days)), "So");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    CHECK_TEXT(
        first_row("7. März 2027", "{x:%m %B}", "months: [a, b, März, d, e, f, g, h, i, j, k, l]"),
        "03 März");
}

static void an_error_names_the_file_the_row_and_the_column(void) {
    static const char *const cases[][3] = {
        {"1\nfree", "{x:.2f}", "'free' in the column 'x' is not a number (t.csv row 3)"},
        {"46451", "{x:%F}",
         "'46451' in the column 'x' is not a date, which '%F' shows (t.csv row 2)"},
        {"2027-03-05", "{x:%R}", "has no time"},
        {"5 Mar", "{x:%a}", "has no year"},
        {"5/3/27", "{x:%F}", "the day first or the month first (t.csv row 2)"},
        {"9:00", "{x:%Q}", "'%Q' is no code"},
        {"1", "{x:5d}", "'5d' is no format"},
        {"1", "{y:.2f}", "has no column 'y'"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        first_row(cases[i][0], cases[i][1], "");
        CU_ASSERT(test_reported(cases[i][2]));
    }
}

static void a_column_may_have_a_colon_in_its_name(void) {
    test_write_text("t.csv", "Prices\na,a:.1f,b:c\n1,kept,2\n");
    const dmd_page *page = test_good_pages("  - {each: t.csv, text: '{a:.1f} {a:.2f} {b:c:.1f}'}");
    CHECK_TEXT(page->spans->text, "kept 1.00 2.0");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(numbers_round_as_decimals_whichever_marks_they_have),
        TEST_CASE(a_mark_before_three_digits_is_settled_by_the_column_or_the_separator),
        TEST_CASE(dates_and_times_are_read_as_spreadsheets_save_them),
        TEST_CASE(names_come_from_the_sign_or_the_page_and_count_as_used),
        TEST_CASE(an_error_names_the_file_the_row_and_the_column),
        TEST_CASE(a_column_may_have_a_colon_in_its_name),
    };
    return test_run("cell formats", cases, DMD_COUNT(cases));
}
