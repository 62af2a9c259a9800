/* Signs through the public headers alone, as an editor would use them. */
#include "dmdpack/catalog.h"
#include "dmdpack/diff.h"
#include "dmdpack/sign.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define P10 "display: {panel: p10}\n"
/* Two frames of one pixel, white and black, of 100 ms each. */
static const char blink[] = "GIF89a\1\0\1\0\x80\0\0\xFF\xFF\xFF\0\0\0"
                            "\x21\xF9\4\0\x0A\0\0\0\x2C\0\0\0\0\1\0\1\0\0\2\2\x44\1\0"
                            "\x21\xF9\4\0\x0A\0\0\0\x2C\0\0\0\0\1\0\1\0\0\2\2\x4C\1\0;";

static void free_options(void *options) {
    dmdpack_options_free(options);
}

static dmdpack_options *new_options(void) {
    dmdpack_options *options = dmdpack_options_new();
    REQUIRE(options && dmd_arena_defer(test_context()->arena, free_options, options));
    return options;
}

static void give(dmdpack_options *options, const char *path, const char *text) {
    REQUIRE(dmdpack_options_set_file(options, path, text, strlen(text)));
}

static void a_sign_from_memory_has_the_bytes_of_one_from_disk(void) {
    const char *script = P10 "pages: [{each: ./data/../menu.csv, text: '{dish}'},"
                             " {image: art/blink.gif, fit: stretch}]";
    const char *table = "dish\nTea\nPie\n";
    dmdpack_options *options = new_options();
    give(options, "shop/sign.yaml", "not the last word");
    give(options, "shop/sign.yaml", script);
    give(options, "shop/menu.csv", table);
    REQUIRE(dmdpack_options_set_file(options, "shop/art/blink.gif", blink, sizeof blink - 1));
    setenv("TMPDIR", "no-such-folder", 1);
    dmdpack_sign *sign = dmdpack_sign_open("shop", options, test_context()->diag);
    unsetenv("TMPDIR");
    REQUIRE(sign);
    CU_ASSERT(access("shop", F_OK) != 0);

    test_write_text("shop/data/keep", "");
    test_write_text("shop/sign.yaml", script);
    test_write_text("shop/menu.csv", table);
    test_write("shop/art/blink.gif", blink, sizeof blink - 1);
    REQUIRE(dmdpack_build("shop", "card", NULL, NULL));
    static uint8_t from_disk[65536];
    static uint8_t from_memory[sizeof from_disk];
    FILE *file = fopen("card/SIGN.DMD", "rb");
    REQUIRE(file);
    size_t size = fread(from_disk, 1, sizeof from_disk, file);
    fclose(file);
    CHECK_EQUAL(dmdpack_sign_pack(sign, 0)->bytes, size);
    CU_ASSERT(dmdpack_sign_read(sign, 0, 0, from_memory, size));
    CU_ASSERT(memcmp(from_memory, from_disk, size) == 0);
    CU_ASSERT_FALSE(dmdpack_sign_read(sign, 0, 1, from_memory, size));
    CU_ASSERT_FALSE(dmdpack_sign_read(sign, 1, 0, from_memory, 1));
    dmdpack_sign_close(sign);

    REQUIRE(dmdpack_options_set_file(options, "dropped", from_disk, size));
    sign = dmdpack_sign_open("dropped", options, NULL);
    CU_ASSERT(sign && dmdpack_sign_summary(sign)->page_count == 3);
    dmdpack_sign_close(sign);
}

static void a_file_in_memory_hides_the_disk_until_it_is_taken_away(void) {
    dmdpack_options *options = new_options();
    test_write_text("sign.yaml", P10 "pages: [{text: A}]");
    give(options, "sign.yaml", P10 "pages: [{image: Logo.gif}, {image: lgoo.gif}]");
    REQUIRE(dmdpack_options_set_file(options, "logo.gif", blink, sizeof blink - 1));
    CU_ASSERT_FALSE(dmdpack_check("sign.yaml", options, test_context()->diag));
    CU_ASSERT(test_reported("'Logo.gif' differs in letter case from the file 'logo.gif'"));
    CU_ASSERT(test_reported("did you mean 'logo.gif'?"));
    REQUIRE(dmdpack_options_set_file(options, "sign.yaml", NULL, 0));
    CU_ASSERT(dmdpack_check("sign.yaml", options, NULL));
}

static void a_sign_lists_its_programs_pages_and_verdicts(void) {
    test_write_text("sign.yaml",
                    "display: {panel: hub75-64x32, grid: 2x1, bits: 6}\nfps: 10\nprograms:\n"
                    "- {name: Day, pages: [{duration: 1s}, {duration: 2s}]}\n"
                    "- {name: Sale, when: manual, pages: [{duration: 500ms}, {duration: 4s}]}\n");
    dmdpack_sign *sign = dmdpack_sign_open("sign.yaml", NULL, test_context()->diag);
    REQUIRE(sign);
    const dmdpack_summary *summary = dmdpack_sign_summary(sign);
    CHECK_TEXT(summary->panel, "hub75-64x32");
    CU_ASSERT(summary->info->width == 128 && summary->panel_count == 2 && summary->bits == 6);
    CU_ASSERT(summary->pack_count == 1 && summary->program_count == 2 && summary->page_count == 4);
    CHECK_TEXT(dmdpack_sign_program(sign, 1)->name, "Sale");
    CHECK_EQUAL(dmdpack_sign_program(sign, 1)->frames, 45);
    const dmdpack_page *last = dmdpack_sign_page(sign, 3);
    CU_ASSERT(last->program == 1 && last->start_frame == 5 && last->frames == 40);
    CU_ASSERT(!dmdpack_sign_page(sign, 4) && !dmdpack_sign_program(sign, 2));
    CHECK_TEXT(dmdpack_sign_verdict(sign, 0)->board, "uno");
    CU_ASSERT(!dmdpack_sign_verdict(sign, 0)->plays && dmdpack_sign_verdict(sign, 0)->remark[0]);
    CU_ASSERT(dmdpack_sign_verdict(sign, 1)->plays && !dmdpack_sign_verdict(sign, 99));
    dmdpack_sign_close(sign);
}

static void strict_fails_on_a_warning(void) {
    dmdpack_options *options = new_options();
    test_write("logo.gif", blink, sizeof blink - 1);
    test_write_text("sign.yaml", P10 "pages: [{image: LOGO.GIF}]");
    CU_ASSERT(dmdpack_check("sign.yaml", options, NULL));
    dmdpack_options_set_strict(options, true);
    CU_ASSERT_FALSE(dmdpack_build("sign.yaml", "card", options, test_context()->diag));
    CU_ASSERT(test_reported("a strict build fails on warnings") && access("card", F_OK) != 0);
    CU_ASSERT_PTR_NULL(dmdpack_sign_open("sign.yaml", options, NULL));
    dmdpack_options_set_strict(options, false);
    CU_ASSERT(dmdpack_check("sign.yaml", options, NULL));
}

static void a_build_writes_the_image_and_the_depfile_that_its_options_name(void) {
    dmdpack_options *options = new_options();
    test_write_text("sign.yaml", P10 "pages: [{text: A}]");
    REQUIRE(dmdpack_options_set_image(options, "a.img") &&
            dmdpack_options_set_depfile(options, "a.d"));
    CU_ASSERT(dmdpack_build("sign.yaml", "card", options, NULL));
    CU_ASSERT(remove("a.img") == 0 && remove("a.d") == 0);
    REQUIRE(dmdpack_options_set_image(options, NULL));
    CU_ASSERT(dmdpack_build("sign.yaml", "card", options, NULL));
    CU_ASSERT(remove("a.img") != 0 && remove("a.d") == 0);
}

static void two_signs_in_memory_are_compared(void) {
    dmdpack_options *options = new_options();
    give(options, "old.yaml", P10 "pages: [{text: A}, {text: B}]");
    give(options, "new.yaml", P10 "pages: [{text: A}, {text: B}, {text: C}]");
    dmdpack_diff *diff = dmdpack_diff_open("old.yaml", "new.yaml", options, test_context()->diag);
    REQUIRE(diff);
    CU_ASSERT(strstr(dmdpack_diff_change(diff, 0), "page 3") && !dmdpack_diff_change(diff, 1));
    CHECK_TEXT(dmdpack_diff_totals(diff), "pages: 1 added, 2 the same");
    dmdpack_diff_close(diff);
}

static void the_catalog_lists_panels_and_fonts(void) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    REQUIRE(catalog);
    const dmdpack_panel *panel = NULL;
    for (size_t i = 0; !panel || strcmp(panel->name, "p10") != 0; i++) {
        panel = dmdpack_catalog_panel(catalog, i, NULL);
        REQUIRE(panel);
    }
    CU_ASSERT(panel->width == 32 && panel->height == 16 && panel->scan == 4);
    CHECK_TEXT(panel->colors, "R");
    CHECK_TEXT(panel->evidence, "recorded");
    panel = dmdpack_catalog_panel(catalog, 0, NULL);
    REQUIRE(panel && strcmp(panel->name, "bicolor-40x16") == 0);
    CHECK_TEXT(panel->colors, "RG");
    CU_ASSERT(dmdpack_catalog_font(catalog, 2, NULL) && !dmdpack_catalog_font(catalog, 999, NULL));
    CU_ASSERT_PTR_NULL(dmdpack_catalog_panel(catalog, 999, NULL));
    dmdpack_catalog_free(catalog);
}

static void the_catalog_gives_each_icon_with_its_pixels(void) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    const dmdpack_icon *icon = NULL;
    for (size_t i = 0; !icon || strcmp(icon->name, "pharmacy") != 0; i++) {
        icon = catalog ? dmdpack_catalog_icon(catalog, i, NULL) : NULL;
        REQUIRE(icon);
    }
    CHECK_TEXT(icon->group, "health");
    CHECK_TEXT(icon->keywords, "chemist drugstore plus");
    /* The top row is clear for five pixels, and then green. */
    CHECK_EQUAL(icon->pixels[4 * 4 + 3], 0);
    CU_ASSERT(memcmp(&icon->pixels[20], (const uint8_t[]){0, 210, 60, 255}, 4) == 0);
    CU_ASSERT_PTR_NULL(dmdpack_catalog_icon(catalog, 999, NULL));
    dmdpack_catalog_free(catalog);
}

static void an_unknown_parameter_is_an_error(void) {
    const dmdpack_parameter parameters[] = {{"pannel", "p10"}, {0}};
    CU_ASSERT_PTR_NULL(dmdpack_project_create("new", parameters, test_context()->diag));
    CU_ASSERT(test_reported("unknown parameter 'pannel'") && access("new", F_OK) != 0);
    CU_ASSERT_PTR_NULL(dmdpack_sign_from_text("A", parameters, NULL, NULL));
    CU_ASSERT_PTR_NULL(dmdpack_schema("font"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_sign_from_memory_has_the_bytes_of_one_from_disk),
        TEST_CASE(a_file_in_memory_hides_the_disk_until_it_is_taken_away),
        TEST_CASE(a_sign_lists_its_programs_pages_and_verdicts),
        TEST_CASE(strict_fails_on_a_warning),
        TEST_CASE(a_build_writes_the_image_and_the_depfile_that_its_options_name),
        TEST_CASE(two_signs_in_memory_are_compared),
        TEST_CASE(the_catalog_lists_panels_and_fonts),
        TEST_CASE(the_catalog_gives_each_icon_with_its_pixels),
        TEST_CASE(an_unknown_parameter_is_an_error),
    };
    return test_run("signs", cases, DMD_COUNT(cases));
}
