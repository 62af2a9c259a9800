/* `each`: a page for every row of a table. */
#include "base/buffer.h"
#include "support/script.h"

static void every_row_makes_a_page_and_a_cell_stays_text(void) {
    test_write_text("menu.csv", "Item,Price\n{price},1\n\"#1: *a, [b] {{c}}\",007\n");
    const dmd_sign *sign =
        test_good_script(TEST_PAGES "  - text: A\n"
                                    "  - {each: menu.csv, text: '{{{item}}} { PRICE } {'}\n"
                                    "  - text: '{item}'\n");
    REQUIRE(sign->programs[0].page_count == 4);
    const dmd_page *pages = sign->programs[0].pages;
    CU_ASSERT_STRING_EQUAL(pages[1].spans[0].text, "{{price}} 1 {");
    CU_ASSERT_STRING_EQUAL(pages[2].spans[0].text, "{#1: *a, [b] {{c}}} 007 {");
    CU_ASSERT_STRING_EQUAL(pages[2].spans[0].place.context, "menu.csv row 3");
    CU_ASSERT_STRING_EQUAL(pages[3].spans[0].text, "{item}");
}

static void any_value_may_come_from_a_cell_and_an_empty_one_leaves_the_default(void) {
    test_write_text("t.csv", "name;ink;time;x\nA;red;1,5;8\n;;;0\n");
    const dmd_page *pages =
        test_good_pages("  - each: t.csv\n"
                        "    duration: {time}\n"
                        "    zones:\n"
                        "      - {box: ['{x}', 0, 8, 8], text: {name}, color: '{ink}'}\n"
                        "defaults: {color: blue}\n");
    CU_ASSERT(pages[0].duration_ms == 1500 && pages[0].children[0].box.x == 8);
    CHECK_EQUAL(test_rgb(pages[0].children[0].spans[0].color), 0xFF0000);
    CHECK_EQUAL(pages[1].duration_ms, 0);
    CU_ASSERT_STRING_EQUAL(pages[1].children[0].spans[0].text, "");
    CHECK_EQUAL(test_rgb(pages[1].children[0].spans[0].color), 0x0000FF);
}

static void the_rows_of_a_zone_take_turns_and_see_the_outer_row(void) {
    test_write_text("kinds.csv", "kind\ntea\n{item}\n");
    test_write_text("tea.csv", "item\ngreen\nblack\n");
    test_write_text("{item}.csv", "item\n{kind}\n");
    const dmd_page *pages = test_good_pages(
        "  - each: kinds.csv\n"
        "    zones: [{box: [8, 0, 24, 16], each: '{kind}.csv', text: '{item} {kind}'}]\n");
    const dmd_page *zone = pages[0].children;
    REQUIRE(pages[0].child_count == 1 && zone->content == DMD_CONTENT_PAGES &&
            zone->child_count == 2);
    CU_ASSERT(zone->box.x == 8 && zone->children[1].box.x == 0 &&
              zone->children[1].box.width == 24);
    CU_ASSERT_STRING_EQUAL(zone->children[1].spans[0].text, "black tea");
    CU_ASSERT_STRING_EQUAL(zone->children[1].place.context, "kinds.csv row 2, tea.csv row 3");
    CU_ASSERT_STRING_EQUAL(pages[1].children->children->spans[0].text, "{kind} {item}");
}

static void errors_name_the_row_or_the_column(void) {
    test_write_text("t.csv", "Drinks\n\nitem,ink,pic,n,N\nTea,red\nMate,gren\n");
    test_write_text("empty.csv", "item\n");
    static const test_refusal cases[] = {
        {"t.csv, color: '{ink}'}", "3:26: error: 'color' must be a colour, such as red, ff8800 or "
                                   "\"#f80\", not 'gren' (t.csv row 5)"},
        {"t.csv, image: '{pic}'}", "cannot find the image '' (t.csv row 4)"},
        {"t.csv, text: '{itme}'}", "'t.csv' has no column 'itme'\ndid you mean 'item'?"},
        {"t.csv, text: '{n}'}", "two columns called 'n'"},
        {"empty.csv}", "has no rows below its header"},
        {"none.csv}", "3:12: error: cannot find the table 'none.csv'"},
        {"[t.csv]}", "'each' must be text"},
    };
    test_refusals(TEST_PAGES "  - {each: ", cases, DMD_COUNT(cases));
}

static void write_rows(int count) {
    dmd_buffer table = {0};
    dmd_buffer_printf(&table, "n\n");
    for (int i = 0; i < count; i++) {
        dmd_buffer_printf(&table, "%d\n", i);
    }
    test_write_text("t.csv", dmd_buffer_text(&table));
    dmd_buffer_free(&table);
}

static void a_slip_in_the_page_is_listed_once_for_all_rows(void) {
    write_rows(50);
    test_script(TEST_PAGES "  - {each: t.csv, text: '{n}', colr: red, align: lft}");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 2);
}

static void ten_thousand_rows_are_within_the_limits_unless_each_is_huge(void) {
    write_rows(10000);
    const dmd_page *pages = test_good_pages("  - {each: t.csv, text: 'No. {n}'}");
    CU_ASSERT_STRING_EQUAL(pages[9999].spans[0].text, "No. 9999");
    static const test_refusal cases[] = {
        {"zones: [&z {box: [0, 0, 1, 1], pages: [{}, {}, {}, {}, {}]}, *z, *z, *z, *z]}",
         "the limit of 250000 pages and zones"},
        {"text: [&a [&b [a, a, a, a, a, a], *b, *b, *b, *b, *b], *a, *a, *a, *a, *a]}",
         "the limit of 2000000 values"},
    };
    test_refusals(TEST_PAGES "  - {each: t.csv, ", cases, DMD_COUNT(cases));
}

static void a_row_that_stops_short_of_a_column_in_use_gets_a_warning(void) {
    test_write_text("t.csv", "item,price,note\nTea,2\nCake,\nCoffee 3\n");
    const dmd_page *pages = test_good_pages("  - {each: t.csv, text: '{item}:{price}'}\n");
    CU_ASSERT_STRING_EQUAL(pages[2].spans[0].text, "Coffee 3:");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 1);
    CU_ASSERT(test_reported("3:25: warning: the row ends before the column 'price', which is taken "
                            "as empty (t.csv row 4)"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_row_makes_a_page_and_a_cell_stays_text),
        TEST_CASE(any_value_may_come_from_a_cell_and_an_empty_one_leaves_the_default),
        TEST_CASE(the_rows_of_a_zone_take_turns_and_see_the_outer_row),
        TEST_CASE(errors_name_the_row_or_the_column),
        TEST_CASE(a_slip_in_the_page_is_listed_once_for_all_rows),
        TEST_CASE(ten_thousand_rows_are_within_the_limits_unless_each_is_huge),
        TEST_CASE(a_row_that_stops_short_of_a_column_in_use_gets_a_warning),
    };
    return test_run("each", cases, DMD_COUNT(cases));
}
