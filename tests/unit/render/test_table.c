/* `table`. What it draws is compared with the same text in zones that are placed by hand. */
#include "support/playing.h"
#include "support/script.h"
#include "support/sign.h"
#include "text/library.h"

#include <string.h>

#define MENU "item,price\nTea,2.5\nCake,13\nSoup,4\n"

static const dmd_scene *scene_of(int width, int height, const char *page) {
    return test_scene(test_mono_display(width, height), TEST_TEXT("fps: 2\npages: [%s]", page));
}

static const dmd_page *boxful(const dmd_scene *scene, size_t index) {
    REQUIRE(index < scene->sign->programs->page_count);
    return &scene->sign->programs->pages[index];
}

static void check_same(const dmd_scene *table, uint32_t tick, const char *zones) {
    const dmd_scene *by_hand =
        scene_of(table->width, table->height, TEST_TEXT("{align: left, zones: [%s]}", zones));
    CU_ASSERT(test_lit_count(by_hand, 0) > 0);
    CHECK_ART(table, tick, test_art(by_hand, 0));
}

static const char *font_of(const dmd_scene *scene) {
    const dmd_font *font = boxful(scene, 0)->children->look.font.settled;
    return font ? TEST_TEXT("%s x%d", font->parts->file->name, font->parts->scale) : "none";
}

static void rows_fill_the_box_and_the_rest_follow_with_numbers_to_the_right(void) {
    test_write_text("t.csv", MENU);
    const dmd_scene *scene =
        scene_of(64, 16, "{duration: 2s, table: {file: t.csv, columns: [item, 'price:.2f']}}");
    CU_ASSERT(scene->page_count == 2 && scene->ticks == 8);
    check_same(
        scene, 3,
        "{box: [0, 0, 64, 8], text: Tea}, {box: [0, 0, 64, 8], text: '2.50', align: right},"
        "{box: [0, 8, 64, 8], text: Cake}, {box: [0, 8, 64, 8], text: '13.00', align: right}");
    check_same(
        scene, 4,
        "{box: [0, 0, 64, 8], text: Soup}, {box: [0, 0, 64, 8], text: '4.00', align: right}");
}

static void given_widths_gaps_and_rows_are_kept(void) {
    test_write_text("t.csv", MENU);
    const dmd_scene *scene =
        scene_of(68, 30,
                 "{gap: 4, align: left, table: {file: t.csv, rows: 2, header: [A, B], columns: "
                 "[{text: '{price}', width: 25%}, item]}}");
    check_same(scene, 6,
               "{box: [0, 0, 16, 10], text: A}, {box: [20, 0, 48, 10], text: B},"
               "{box: [0, 10, 16, 10], text: '4'}, {box: [20, 10, 48, 10], text: Soup}");
}

static void spare_room_goes_to_words_and_not_to_a_wider_time(void) {
    test_write_text("t.csv", "time,class\n18:00,Ski\n");
    const dmd_page *cells = boxful(scene_of(128, 8, "{table: t.csv}"), 0)->children;
    CU_ASSERT(cells[1].box.x < 40 && cells[1].box.x + cells[1].box.width == 128);
}

static void a_where_that_matches_nothing_names_the_outer_row(void) {
    test_write_text("t.csv", MENU);
    test_write_text("o.csv", "want\nTea\nPie\n");
    scene_of(64, 8, "{each: o.csv, table: {file: t.csv, where: {item: '{want}'}}}");
    CU_ASSERT(test_reported("has no rows that match 'where' (o.csv row 3)"));
}

static void cells_keep_clear_of_a_border(void) {
    test_write_text("t.csv", MENU);
    check_same(scene_of(32, 20, "{border: true, table: {file: t.csv, columns: [item]}}"), 0,
               "{box: [0, 0, 32, 20], border: true}, {box: [2, 2, 28, 8], text: Tea}, {box: [2, "
               "10, 28, 8], text: Cake}");
}

static void columns_stay_put_and_one_font_serves_all_boxfuls(void) {
    test_write_text("t.csv", "a,b,c\n1,x,y\nabcdefgh,ijklm,n\n");
    const dmd_scene *scene = scene_of(64, 8, "{table: t.csv}");
    CHECK_TEXT(font_of(scene), "tiny x1");
    for (size_t i = 0; i < 3; i++) {
        const dmd_page *cells[] = {&boxful(scene, 0)->children[i], &boxful(scene, 1)->children[i]};
        CU_ASSERT(memcmp(&cells[0]->box, &cells[1]->box, sizeof(dmd_box)) == 0);
        CU_ASSERT(cells[0]->look.font.settled == cells[1]->look.font.settled);
    }
}

static void auto_is_bold_only_if_that_costs_no_boxful(void) {
    test_write_text("t.csv", MENU);
    CHECK_TEXT(font_of(scene_of(96, 48, "{table: t.csv}")), "bold x1");
    CHECK_TEXT(font_of(scene_of(96, 47, "{table: {file: t.csv, rows: 1}}")), "bold x1");
    CHECK_TEXT(font_of(scene_of(96, 32, "{table: t.csv}")), "small x1");
    CHECK_TEXT(font_of(scene_of(96, 18, "{table: t.csv}")), "small x1");
    CHECK_TEXT(font_of(scene_of(96, 18, "{table: {file: t.csv, rows: 3}}")), "tiny x1");
    test_write_text("t.csv", MENU "Phở,9\n");
    CHECK_TEXT(font_of(scene_of(96, 32, "{table: t.csv}")), "bold x1");
}

static void a_size_serves_all_rows_and_fill_shows_them_at_once_if_it_can(void) {
    test_write_text("t.csv", MENU);
    CHECK_TEXT(font_of(scene_of(96, 16, "{size: 11, table: t.csv}")), "medium x1");
    CHECK_TEXT(font_of(scene_of(96, 33, "{size: fill, table: t.csv}")), "medium x1");
    CHECK_TEXT(font_of(scene_of(192, 48, "{size: fill, table: t.csv}")), "bold x1");
    CHECK_TEXT(
        font_of(scene_of(96, 32, "{size: fill, font: small, table: {file: t.csv, rows: 2}}")),
        "small x2");
    CHECK_TEXT(font_of(scene_of(96, 16, "{size: fill, table: t.csv}")), "small x1");
}

static void a_header_takes_its_titles_from_the_file_and_stays_still(void) {
    test_write_text("t.csv", "Menu\nItem;Price\nTea;2\nCake;3\n");
    const char *titles = "{box: [0, 0, 64, 8], text: Item, background: white, color: black},"
                         "{box: [0, 0, 64, 8], text: Price, align: right, color: black}";
    const dmd_scene *scene =
        scene_of(64, 16,
                 "{enter: {effect: wipe, duration: 1s}, table: {file: t.csv, columns: [item, "
                 "price], header: {background: white, color: black}}}");
    CHECK_EQUAL(test_lit_count(scene, 0), 0);
    check_same(
        scene, 6,
        TEST_TEXT(
            "%s, {box: [0, 8, 64, 8], text: Tea}, {box: [0, 8, 64, 8], text: '2', align: right}",
            titles));
    scene = scene_of(64, 16,
                     "{exit: {effect: slide, duration: 1s}, table: {file: t.csv, columns: [item, "
                     "price], header: {background: white, color: black}}}");
    check_same(scene, 5, titles);
}

static void the_boxfuls_of_a_zone_take_turns_and_say_when_they_are_cut_short(void) {
    test_write_text("t.csv", MENU);
    const char *stack =
        "stack: [{text: Menu, align: left}, {duration: 1s, table: {file: t.csv, columns: [item]}}]";
    const dmd_scene *scene = scene_of(32, 16, TEST_TEXT("{%s}", stack));
    CU_ASSERT(scene->page_count == 1 && scene->ticks == 6);
    check_same(scene, 4, "{box: [0, 0, 32, 8], text: Menu}, {box: [0, 8, 32, 8], text: Soup}");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    scene_of(32, 16, TEST_TEXT("{duration: 2s, %s}", stack));
    CU_ASSERT(test_reported("the page ends after 2 s, before the last of these rows have shown"));
}

static void pictures_take_a_square_and_empty_cells_are_blank(void) {
    test_write_art("dot.png", "#.");
    test_write_text("t.csv", "logo,name,id\ndot.png,A,\n,,x\n");
    const dmd_scene *scene = scene_of(40, 16,
                                      "{gap: 2, table: {file: t.csv, columns: [{image: '{logo}', "
                                      "fit: stretch}, name, {value: {name: '{id}', digits: 1}}]}}");
    check_same(scene, 0,
               "{box: [0, 0, 8, 8], image: dot.png, fit: stretch}, {box: [10, 0, 8, 8], text: A}");
    REQUIRE(scene->field_count == 1);
    dmd_box field = scene->fields->box;
    CU_ASSERT(field.y == 8 && field.x + field.width == 40 && field.width >= 4 && field.width <= 6);
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void a_cell_may_hold_pages_or_zones_and_see_an_outer_row(void) {
    test_write_text("files.csv", "file,mark\nt.csv,!\n");
    test_write_text("t.csv", "a,b\nAB,CD\n");
    const dmd_scene *scene =
        scene_of(40, 16,
                 "{each: files.csv, gap: 0, table: {file: '{file}', rows: 1, columns: [{width: 20, "
                 "stack: [{text: '{a}'}, {text: '{b}'}]}, "
                 "{pages: [{text: '{a}'}, {text: '{b}{mark}'}]}]}}");
    check_same(scene, 6,
               "{box: [0, 0, 20, 8], text: AB}, {box: [0, 8, 20, 8], text: CD}, {box: [20, 0, 20, "
               "16], text: CD!, font: small}");
}

static void right_to_left_text_is_aligned_to_the_right(void) {
    test_write_text("t.csv", "a\nשלום\nab\n");
    const dmd_page *cells = test_good_pages("  - table: t.csv\n")->children;
    CHECK_EQUAL(cells[2].look.align, DMD_TEXT_END);
}

static void a_cell_that_is_too_wide_scrolls_or_is_an_error_at_its_row(void) {
    test_write_text("t.csv", MENU "Quiche of the day with salad,7\n");
    const dmd_scene *scene = scene_of(
        64, 32, "{table: {file: t.csv, columns: [{text: '{item}', scroll: auto}, price]}}");
    CHECK_TEXT(font_of(scene), "small x1");
    CU_ASSERT(!dmd_scene_at(scene, 0).rest);
    check_same(
        scene_of(64, 8, "{table: {file: t.csv, columns: [{text: '{item}', overflow: clip}]}}"), 18,
        "{box: [0, 0, 64, 8], text: Quiche of the day, font: small, wrap: false, overflow: clip}");
    CU_ASSERT(!test_try_scene(test_mono_display(64, 32), "pages: [{table: t.csv}]"));
    CU_ASSERT(test_reported("is too wide (t.csv row 5)"));
    CHECK_EQUAL(dmd_error_count(test_context()->diag), 1);
}

static void an_empty_table_shows_its_header_with_a_warning(void) {
    test_write_text("t.csv", "Item,Price\n");
    const dmd_scene *scene =
        scene_of(32, 8, "{color: red, table: {file: t.csv, header: true, columns: [item]}}");
    CU_ASSERT(test_reported("warning: the table 't.csv' has no rows"));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 1);
    check_same(scene, 0, "{box: [0, 0, 32, 8], text: Item}");
    test_write_text("t.csv", "\n");
    CU_ASSERT(!test_try_scene(test_mono_display(32, 8),
                              "pages: [{table: {file: t.csv, columns: [item]}}]"));
    CU_ASSERT(test_reported("error: the table 't.csv' is empty"));
}

static void each_boxful_of_a_page_has_live_fields_of_its_own(void) {
    dmd_buffer rows = {0};
    for (int i = 0; i <= DMD_MAX_PAGE_FIELDS + 1; i++) {
        dmd_buffer_printf(&rows, "v%d\n", i);
    }
    test_write_text("t.csv", dmd_buffer_text(&rows));
    dmd_buffer_free(&rows);
    const char *table = "table: {file: t.csv, columns: [v0, {value: '{v0}'}]}";
    test_packs(test_mono_display(48, 16), TEST_TEXT("pages: [{%s}]", table));
    CU_ASSERT(
        !test_try_scene(test_mono_display(48, 16), TEST_TEXT("pages: [{stack: [{%s}]}]", table)));
    CU_ASSERT(test_reported("16 live fields on a page"));
}

static void mistakes_are_named(void) {
    static const char *const cases[][2] = {
        {"columns: [itme]", "has no column 'itme'"},
        {"columns: item", "'columns' must be a list of columns"},
        {"header: [A]", "a list of 2 titles"},
        {"header: maybe", "'header' must be true, false, a list of titles"},
        {"rows: 0", "'rows' must be"},
        {"rows: 17", "17 rows do not fit a height of 16 pixels"},
        {"header: {font: bold}", "the header leaves no room for a row"},
        {"columns: [{text: A, width: 40}, {text: B, width: 30}]", "need at least 70 pixels"},
        {"columns: [{text: A, each: t.csv}]", "a column cannot have 'each'"},
        {"columns: [{stack: [{text: A}]}]", "the size of its cells must be given"},
        {"columns: [{text: A, color: '{item}'}]", "(t.csv row 4)"},
    };
    test_write_text("t.csv", MENU);
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        test_try_scene(test_mono_display(64, 16),
                       TEST_TEXT("pages: [{table: {file: t.csv, %s}}]", cases[i][0]));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(rows_fill_the_box_and_the_rest_follow_with_numbers_to_the_right),
        TEST_CASE(given_widths_gaps_and_rows_are_kept),
        TEST_CASE(spare_room_goes_to_words_and_not_to_a_wider_time),
        TEST_CASE(a_where_that_matches_nothing_names_the_outer_row),
        TEST_CASE(cells_keep_clear_of_a_border),
        TEST_CASE(columns_stay_put_and_one_font_serves_all_boxfuls),
        TEST_CASE(auto_is_bold_only_if_that_costs_no_boxful),
        TEST_CASE(a_size_serves_all_rows_and_fill_shows_them_at_once_if_it_can),
        TEST_CASE(a_header_takes_its_titles_from_the_file_and_stays_still),
        TEST_CASE(the_boxfuls_of_a_zone_take_turns_and_say_when_they_are_cut_short),
        TEST_CASE(pictures_take_a_square_and_empty_cells_are_blank),
        TEST_CASE(a_cell_may_hold_pages_or_zones_and_see_an_outer_row),
        TEST_CASE(right_to_left_text_is_aligned_to_the_right),
        TEST_CASE(a_cell_that_is_too_wide_scrolls_or_is_an_error_at_its_row),
        TEST_CASE(an_empty_table_shows_its_header_with_a_warning),
        TEST_CASE(each_boxful_of_a_page_has_live_fields_of_its_own),
        TEST_CASE(mistakes_are_named),
    };
    return test_run("table", cases, DMD_COUNT(cases));
}
