/* CSV as spreadsheets save it. */
#include "media/csv.h"
#include "support/unit.h"

#include <string.h>

static const char *const wanted[] = {"größe", "unit price"};

static bool parse(const char *text, dmd_table *table) {
    return dmd_table_parse(test_context(), "t.csv", text, strlen(text), 0, wanted,
                           DMD_COUNT(wanted), table);
}

static const char *cell(const dmd_table *table, size_t row, const char *name) {
    return dmd_table_cell(&table->rows[row], dmd_table_column(&table->header, name, 0));
}

static void one_table_reads_the_same_however_it_was_saved(void) {
    static const char *const forms[] = {
        "Größe,Unit price\nS,\"1,50\"\nL,2\n",
        "Größe;Unit price\r\nS;1,50\r\nL;2",
        "Größe\tUnit price\rS\t1,50\rL\t2\r",
        "\xEF\xBB\xBF\"Größe\",\"Unit price\"\n\"S\",\"1,50\"\n\"L\",\"2\"\n",
        "Gr\366\337e;Unit price\nS;1,50\nL;2\n",
        "Gro\u0308ße;Unit price\nS;1,50\nL;2\n",
        "GRÖSSE;UNIT PRICE\nS;1,50\nL;2\n",
        "sep=:\nGröße:Unit price\nS:1,50\nL:2\n",
        ("Prices, sizes, and more;;\n;;\n\n GRÖßE ;\u00A0UNIT  PRICE;\n"
         " S ; \"1,50\" ;\n;;\nL;2;a note\n\n\n"),
        "Größe\n,unit_price,größe\n,\"1,50\",S\n,2,L\n",
    };
    for (size_t i = 0; i < DMD_COUNT(forms); i++) {
        dmd_table table;
        REQUIRE(parse(forms[i], &table) && table.row_count == 2);
        CU_ASSERT_STRING_EQUAL(cell(&table, 0, wanted[0]), "S");
        CU_ASSERT_STRING_EQUAL(cell(&table, 0, wanted[1]), "1,50");
        CU_ASSERT_STRING_EQUAL(cell(&table, 1, wanted[0]), "L");
        CU_ASSERT_STRING_EQUAL(cell(&table, 1, wanted[1]), "2");
    }
}

static void quotes_hold_line_breaks_and_stray_ones_are_text(void) {
    dmd_table table;
    REQUIRE(parse("größe,unit price\r\n\"two\r\nlines\",\"say \"\"hi\"\"\"\r\n12\" pizza,\"Best\" "
                  "buy\r\nshort\r\n",
                  &table));
    REQUIRE(table.row_count == 3);
    CU_ASSERT_STRING_EQUAL(cell(&table, 0, wanted[0]), "two\nlines");
    CU_ASSERT_STRING_EQUAL(cell(&table, 0, wanted[1]), "say \"hi\"");
    CU_ASSERT_STRING_EQUAL(cell(&table, 1, wanted[0]), "12\" pizza");
    CU_ASSERT_STRING_EQUAL(cell(&table, 1, wanted[1]), "\"Best\" buy");
    CU_ASSERT_STRING_EQUAL(cell(&table, 2, wanted[1]), "");
    CU_ASSERT(table.rows[1].number == 3 && table.rows[1].line == 4);
}

static void a_table_of_one_column_keeps_its_commas(void) {
    dmd_table table;
    REQUIRE(parse("Größe\nsmall, but good; really\n", &table) && table.row_count == 1);
    CU_ASSERT_STRING_EQUAL(cell(&table, 0, wanted[0]), "small, but good; really");
}

static void headers_match_in_any_case_in_other_alphabets(void) {
    const dmd_table_row header = {(const char *const[]){"ЦЕНА", "ŁÓDŹ", "ΤΙΜΗ"}, 3, 3, 1, 1};
    CHECK_EQUAL(dmd_table_column(&header, "цена", 0), 0);
    CHECK_EQUAL(dmd_table_column(&header, "łódź", 0), 1);
    CHECK_EQUAL(dmd_table_column(&header, "τιμη", 0), 2);
    CHECK_EQUAL(dmd_table_column(&header, "lodz", 0), 3);
}

static void text_that_would_be_lost_is_an_error(void) {
    dmd_table table;
    CU_ASSERT_FALSE(parse("größe,unit price\nS,1,50\n", &table));
    CU_ASSERT(test_reported("t.csv:2:1: error: row 2 has 3 cells, but the header has 2"));
    CU_ASSERT_FALSE(parse("größe,unit price\nS,\"1\nL,2\n", &table));
    CU_ASSERT(test_reported("t.csv:2:3: error: this quote in row 2 is not closed"));
    CU_ASSERT_FALSE(parse("größe,unit price\nM,1\nS,\"1\nL,\"2\"\n", &table));
    CU_ASSERT(test_reported("t.csv:3:3: error: this quote in row 3 is not closed"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(one_table_reads_the_same_however_it_was_saved),
        TEST_CASE(quotes_hold_line_breaks_and_stray_ones_are_text),
        TEST_CASE(a_table_of_one_column_keeps_its_commas),
        TEST_CASE(headers_match_in_any_case_in_other_alphabets),
        TEST_CASE(text_that_would_be_lost_is_an_error),
    };
    return test_run("csv", cases, DMD_COUNT(cases));
}
