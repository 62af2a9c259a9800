/* `each`: a page for every row of a table. */
#include "base/buffer.h"
#include "support/playing.h"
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
    REQUIRE(pages[0].child_count == 1 && zone->content == &dmd_pages_content &&
            zone->child_count == 2);
    CU_ASSERT(zone->box.x == 8 && zone->children[1].box.x == 0 &&
              zone->children[1].box.width == 24);
    CU_ASSERT_STRING_EQUAL(zone->children[1].spans[0].text, "black tea");
    CU_ASSERT_STRING_EQUAL(zone->children[1].place.context, "kinds.csv row 2, tea.csv row 3");
    CU_ASSERT_STRING_EQUAL(pages[1].children->children->spans[0].text, "{kind} {item}");
}

static const char *texts_of(const char *pages) {
    const dmd_program *program = test_good_script(TEST_TEXT(TEST_PAGES "%s", pages))->programs;
    const char *all = "";
    for (size_t i = 0; i < program->page_count; i++) {
        all = TEST_TEXT("%s%s;", all, program->pages[i].spans[0].text);
    }
    return all;
}

static void where_picks_rows_and_the_others_still_settle_a_column(void) {
    test_write_text("t.csv", "Branch,Day,Class,Date\nSt Ives,Mon,Spin,02/03/2027\n"
                             "York,Mon,Yoga,13/03/2027\nSt Ives,Tue,Box,\n,Mon,Swim,\n");
    CHECK_TEXT(
        texts_of("  - {each: {file: t.csv, where: {branch: ST IVES}}, text: '{class}{date:%b}'}"),
        "SpinMar;Box;");
    CHECK_TEXT(
        texts_of(
            "  - {each: {file: t.csv, where: {branch: [York, ''], day: mon}}, text: '{class}'}"),
        "Yoga;Swim;");
    test_write_text("days.csv", "day\nTue\nMon\n");
    const dmd_page *pages = test_good_pages(
        "  - {each: days.csv, table: {file: t.csv, where: {day: '{day}'}, columns: [class]}}\n");
    REQUIRE(pages[0].child_count == 1 + 1 && pages[1].child_count == 1 + 3);
    CHECK_TEXT(pages[0].children[1].spans[0].text, "Box");
    CHECK_TEXT(pages[1].children[3].spans[0].place.context, "days.csv row 3, t.csv row 5");
}

static void errors_name_the_row_or_the_column(void) {
    test_write_text("t.csv", "Drinks\n\nitem,ink,pic,n,N\nTea,red\nMate,gren\n");
    test_write_text("empty.csv", "item\n");
    static const test_refusal cases[] = {
        {"t.csv, color: '{ink}'}", "3:26: error: 'color' must be a colour, such as red, ff8800 or "
                                   "\"#f80\", not 'gren' (t.csv row 5)"},
        {"t.csv, image: '{pic}'}", "is empty, and that has no default (t.csv row 4)"},
        {"t.csv, text: '{itme}'}", "'t.csv' has no column 'itme'\ndid you mean 'item'?"},
        {"t.csv, text: '{n}'}", "two columns called 'n'"},
        {"{file: t.csv, where: {itme: Tea}}}", "has no column 'itme'\ndid you mean 'item'?"},
        {"{file: t.csv, where: {item: Te}}}", "has no rows that match 'where'"},
        {"{file: t.csv, where: Tea}}", "'where' must be columns"},
        {"{where: {item: Tea}}}", "'file'"},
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

static void an_empty_cell_is_an_error_at_its_row_where_the_key_has_no_default(void) {
    static const test_refusal cases[] = {
        {"countdown: {to: '{a}'}}", "the cell for 'to' is empty, and that has no default"},
        {"countdown: {from: '{a}'}}", "the cell for 'from' is empty"},
        {"countdown: '{a}'}", "t.csv row 2"},
        {"zones: [{box: ['{a}', 0, 1, 1]}]}", "the cell for 'box' is empty"},
        {"image: '{a}'}", "the cell for 'image' is empty"},
        {"video: '{a}'}", "the cell for 'video' is empty"},
        {"qr: '{a}'}", "t.csv row 2"},
        {"value: '{a}'}", "t.csv row 2"},
        {"enter: {effect: '{a}'}}", "t.csv row 2"},
    };
    test_write_text("t.csv", "a,b\n,1\n");
    test_refusals(TEST_PAGES "  - {each: t.csv, ", cases, DMD_COUNT(cases));
    test_good_pages("  - {each: t.csv, value: {name: n, initial: '{a}'}, border: {color: '{a}'}}\n"
                    "  - {each: t.csv, text: [{text: x, color: '{a}', font: '{a}'}]}\n");
}

static const dmd_sign *in_encoding(const char *encoding, const char *cell) {
    dmd_arena *arena = test_context()->arena;
    test_write_text("t.csv", dmd_arena_printf(arena, "a,b\r\n%s,1\r\n", cell));
    return test_script(dmd_arena_printf(
        arena, TEST_PAGES "  - {each: t.csv, text: '{a}'}\nencoding: %s", encoding));
}

static void a_table_is_read_in_the_encoding_that_the_script_names_unless_it_is_unicode(void) {
    /* The bytes are from Python's codecs. Some second bytes are those of ASCII's backslash. */
    static const char *const cases[][3] = {
        {"windows-874", "\xA1\xD2\xE1\xBF", "กาแฟ"},
        {"windows-1250", "\xA3\xF3\x64\x9F", "Łódź"},
        {"Windows-1251", "\xD7\xE0\xE9", "Чай"},
        {"cp1251", "\xAF\xE6\xE0", "Їжа"},
        {"windows-1252", "\x80\xE9", "€é"},
        {"windows-1253", "\xCA\xE1\xF6\xDD\xF2", "Καφές"},
        {"windows-1254", "\xFD\xF0\xFE", "ığş"},
        {"windows-1255", "\xF9\xEC\xE5\xED", "שלום"},
        {"windows-1256", "\xDE\xE5\xE6\xC9", "قهوة"},
        {"windows-1257", "\xE0\xFE\xFB", "ąžū"},
        {"windows-1258", "\xF0\xFD", "đư"},
        {"koi8-r", "\xFE\xC1\xCA", "Чай"},
        {"KOI8-U", "\xB7\xD6\xC1", "Їжа"},
        {"Shift-JIS", "\x87\x40\x83\x5C\x95\x5C", "①ソ表"},
        {"euc-jp", "\xC9\xBD\xBC\xA8", "表示"},
        {"gbk", "\xD2\xBB\xB1\xAD\xBF\xA7\xB7\xC8", "一杯咖啡"},
        {"gb18030", "\xA2\xE3\xBF\xA7", "€咖"},
        {"big5", "\xB3\x5C\xA5\x5C\xBB\x5C", "許功蓋"},
        {"euc-kr", "\x8C\x63\xC4\xBF\xC7\xC7", "똠커피"},
        {"latin1", "\xE9\xDF", "éß"},
        {"iso-8859-2", "\xA3\xB6", "Łś"},
        {"iso-8859-15", "\xA4\xBD", "€œ"},
        {"macintosh", "\x8E\xA7", "éß"},
        {"cp437", "\x82\xE1", "éß"},
        {"cp850", "\x9B\xC6", "øã"},
        {"cp852", "\x9D\x98", "Łś"},
        {"cp866", "\x97\xA0\xA9", "Чай"},
    };
    for (size_t i = 0; i < 2 * DMD_COUNT(cases); i++) {
        const dmd_sign *sign = in_encoding(cases[i / 2][0], cases[i / 2][1 + i % 2]);
        REQUIRE(dmdpack_diagnostics_count(test_context()->diag) == 0 || test_reported("nothing"));
        CHECK_TEXT(sign->programs[0].pages[0].spans[0].text, cases[i / 2][2]);
    }
    in_encoding("shift_jis", "\x83\x70\x83");
    CU_ASSERT(test_reported("t.csv:2:2: error: the text is not valid in the script's 'encoding'"));
    in_encoding("cp1259", "A");
    CU_ASSERT(test_reported("'encoding' must be a character set"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_row_makes_a_page_and_a_cell_stays_text),
        TEST_CASE(any_value_may_come_from_a_cell_and_an_empty_one_leaves_the_default),
        TEST_CASE(the_rows_of_a_zone_take_turns_and_see_the_outer_row),
        TEST_CASE(where_picks_rows_and_the_others_still_settle_a_column),
        TEST_CASE(errors_name_the_row_or_the_column),
        TEST_CASE(a_slip_in_the_page_is_listed_once_for_all_rows),
        TEST_CASE(ten_thousand_rows_are_within_the_limits_unless_each_is_huge),
        TEST_CASE(a_row_that_stops_short_of_a_column_in_use_gets_a_warning),
        TEST_CASE(an_empty_cell_is_an_error_at_its_row_where_the_key_has_no_default),
        TEST_CASE(a_table_is_read_in_the_encoding_that_the_script_names_unless_it_is_unicode),
    };
    return test_run("each", cases, DMD_COUNT(cases));
}
