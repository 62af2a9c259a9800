/* Stacks, rows, per cent and padding, against boxes that are worked out in the test. */
#include "support/playing.h"
#include "support/script.h"

#include <stdio.h>
#include <string.h>

#define LIT "background: white"

static void zones_share_what_pixels_and_per_cent_leave(void) {
    static const char *const cases[][2] = {
        {"row: [{" LIT "}, {}, {" LIT "}]", "####...###"},
        {"row: [{width: 2}, {" LIT "}, {width: 30%}]", "..#####..."},
        {"row: [{width: 3px, " LIT "}, {width: 1}, {width: 1, " LIT "}]", "###.#....."},
        {"gap: 2, row: [{" LIT "}, {" LIT "}]", "####..####"},
        {"gap: 20%, row: [{width: 75%, " LIT "}, {width: 25%, " LIT "}]", "######..##"},
        {"row: [{width: '12,5 %'}, {width: 87.5%, " LIT "}]", ".#########"},
        {"padding: [0, 1, 0, 30%], row: [{" LIT "}, {}, {" LIT "}]", "...##..##."},
        {"zones: [{box: [25%, 0, 50%, 100%], " LIT "}]", "...#####.."},
        {"padding: {left: 2}, zones: [{box: [0x1, 0, 50%, 1], " LIT "}]", "...####..."},
        {"row: [{padding: [0, 2], pages: [{" LIT "}]}]", "..######.."},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        CHECK_ART(test_scene(test_mono_display(10, 1), TEST_TEXT("pages: [{%s}]", cases[i][0])), 0,
                  cases[i][1]);
    }
}

static void stacks_and_rows_nest_inside_borders_and_padding(void) {
    CHECK_ART(test_scene(test_mono_display(9, 7),
                         "pages:\n- {border: true, padding: 1, gap: 1, stack: [{" LIT "},"
                         " {row: [{width: 1, " LIT "}, {stack: [{padding: {left: 2}, row: [{" LIT
                         "}]}]}]}]}"),
              0, "#########/#.......#/#.#####.#/#.......#/#.#..##.#/#.......#/#########");
}

static void check_tiling(const dmd_page *page, int32_t width, int32_t gap, const double *shares) {
    int32_t next = 0;
    for (size_t i = 0; i < 3; i++) {
        dmd_box box = page->children[i].box;
        double error = box.width - shares[i] * (width - 2 * gap);
        CHECK_EQUAL(box.x, next);
        CU_ASSERT(error > -1 && error < 1);
        next = box.x + box.width + gap;
    }
    CHECK_EQUAL(next - gap, width);
}

static void rounding_neither_loses_nor_doubles_a_pixel(void) {
    for (int32_t width = 12; width <= 140; width++) {
        const dmd_page *pages =
            test_good_script(
                TEST_TEXT("%spages:\n"
                          "- {gap: 1, row: [{}, {}, {}]}\n"
                          "- {gap: 2, row: [{width: 15%%}, {width: 35%%}, {width: 50%%}]}\n"
                          "- zones: [{box: [0, 0, 15%%, 1]}, {box: [15%%, 0, 35%%, 1]},"
                          " {box: [50%%, 0, 50%%, 1]}]\n",
                          test_mono_display(width, 1)))
                ->programs->pages;
        check_tiling(&pages[0], width, 1, (const double[]){1 / 3.0, 1 / 3.0, 1 / 3.0});
        check_tiling(&pages[1], width, 2, (const double[]){0.15, 0.35, 0.5});
        check_tiling(&pages[2], width, 0, (const double[]){0.15, 0.35, 0.5});
    }
}

static void a_stack_gives_the_pack_that_its_boxes_would(void) {
    const char *display = "display: {panel: hub75-64x32, bits: 3}\nmenu: false\nfps: 5\n";
    test_write_text("t.csv", "item\nTea\nCake\n");
    test_write_noise("n.png", 40, 40, 1);
    dmd_pack_set packs[] = {
        test_packs(display,
                   "pages:\n- padding: [1, 2]\n  gap: 2\n  stack:\n"
                   "  - {height: 8, each: t.csv, text: '{item}', padding: {left: 9}}\n"
                   "  - row: [{width: 25%, image: n.png}, {clock: '%H:%M', padding: 3}]\n"),
        test_packs(display, "pages:\n- zones:\n"
                            "  - {box: [11, 1, 51, 8], each: t.csv, text: '{item}'}\n"
                            "  - {box: [2, 11, 15, 20], image: n.png}\n"
                            "  - {box: [20, 14, 39, 14], clock: '%H:%M'}\n")};
    uint32_t size = (uint32_t)packs[0].packs[0]->size;
    REQUIRE(packs[1].packs[0]->size == size);
    uint8_t *bytes = dmd_arena_alloc(test_context()->arena, 2, size);
    REQUIRE(bytes && dmd_pack_read(packs[0].packs[0], 0, bytes, size) &&
            dmd_pack_read(packs[1].packs[0], 0, bytes + size, size));
    CU_ASSERT(memcmp(bytes, bytes + size, size) == 0);
}

static void a_zone_over_a_live_field_is_found_through_padding(void) {
    const char *page = "pages:\n- zones:\n  - {box: [0, 0, 16, 16], clock: '%%H', font: tiny}\n"
                       "  - {box: [0, 0, 32, 16], padding: {left: %d}, row: [{" LIT "}]}\n";
    CU_ASSERT(test_builds(test_mono_display(32, 16), TEST_TEXT(page, 16)));
    CU_ASSERT_FALSE(test_builds(test_mono_display(32, 16), TEST_TEXT(page, 1)));
}

static void the_rows_of_a_table_may_size_the_zones_inside_their_page(void) {
    test_write_text("t.csv", "y\n1\n2\n");
    test_write_text("u.csv", "w,x\n25%,a\n,a\n3,a\n");
    const dmd_page *pages = test_good_pages("- {each: u.csv, row: [{width: '{w}'},"
                                            " {width: '{w}', each: t.csv}]}");
    const int32_t widths[] = {8, 16, 3};
    for (size_t i = 0; i < DMD_COUNT(widths); i++) {
        CHECK_EQUAL(pages[i].children[0].box.width, widths[i]);
        CHECK_EQUAL(pages[i].children[1].box.x, widths[i]);
        CHECK_EQUAL(pages[i].children[1].children[1].box.width, widths[i]);
    }
}

static void what_does_not_fit_is_one_error_that_says_by_how_much(void) {
    static const test_refusal cases[] = {
        {"stack: [{height: 10, text: A}, {height: 9}]",
         "2:17: error: the stack is 3 pixels too tall: its zones need 19, and there is room for "
         "16"},
        {"gap: 2, row: [{width: 30}, {stack: [{text: A}]}]",
         "the row is 1 pixel too wide: its zones and gaps need at least 33"},
        {"row: [{width: 100%}, {width: 100%}, {width: 50%}]", "48 pixels too wide"},
        {"gap: 16384, row: [{width: 50%}, {width: 50%}]", "too wide"},
        {"stack: [{height: 1%}]", "this share of 16 pixels comes to less than one"},
        {"stack: [{height: 0}]", "'height' must be whole pixels from 1 to 16384, or per cent"},
        {"stack: [{height: 0.5}]", "'height' must be"},
        {"row: [{width: 101%}]", "'width' must be"},
        {"row: [{box: [0, 0, 1, 1]}]", "a row places its own zones"},
        {"stack: [{width: 5}]", "a zone is as wide as its stack"},
        {"row: []", "'row' must be"},
        {"padding: 2, zones: [{box: [0, 0, 31, 1]}]",
         "goes off the display, which is 28x12 inside its padding, by 3 pixels"},
        {"row: [{zones: [{box: [60%, 0, 50%, 1]}]}]", "goes off its parent zone"},
        {"zones: [{box: [0, 0, 1%, 1]}]", "must be at least 1 pixel"},
        {"padding: [9, 0], stack: [{text: A}]",
         "the padding leaves no room in a box of 32x16: it takes 18 pixels of the height"},
        {"padding: -1, text: A", "'padding' must be"},
        {"padding: [1, 2, 3, 4, 5], text: A", "'padding' must be"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        dmdpack_diagnostics_free(test_context()->diag);
        test_context()->diag = dmdpack_diagnostics_new();
        CU_ASSERT_PTR_NULL(
            test_try_scene("display: {panel: p10}\n", TEST_TEXT("pages: [{%s}]", cases[i].script)));
        CU_ASSERT(test_reported(cases[i].report));
        CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 1);
    }
}

static void a_gap_does_not_reach_the_stacks_inside(void) {
    test_good_pages("- {gap: 1, zones: [{box: [0, 0, 9, 9], stack: [{}, {}]}]}");
    CU_ASSERT(test_reported("'gap' has no effect here"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(zones_share_what_pixels_and_per_cent_leave),
        TEST_CASE(stacks_and_rows_nest_inside_borders_and_padding),
        TEST_CASE(rounding_neither_loses_nor_doubles_a_pixel),
        TEST_CASE(a_stack_gives_the_pack_that_its_boxes_would),
        TEST_CASE(a_zone_over_a_live_field_is_found_through_padding),
        TEST_CASE(the_rows_of_a_table_may_size_the_zones_inside_their_page),
        TEST_CASE(what_does_not_fit_is_one_error_that_says_by_how_much),
        TEST_CASE(a_gap_does_not_reach_the_stacks_inside),
    };
    return test_run("stacks", cases, DMD_COUNT(cases));
}
