/* `size` and `vertical`, against pages that spell the same thing out with fonts and scales. */
#include "support/playing.h"
#include "support/script.h"

#include <stdio.h>
#include <string.h>

#define FONTS                                                                                      \
    "menu: false\nfonts: {sans: DejaVuSans-Bold.ttf, world: {file: small, fallback: unifont.otf}," \
    " uni: unifont.otf, sans20: {file: DejaVuSans-Bold.ttf, size: 20},"                            \
    " bold2: {file: bold, scale: 2}}\n"

typedef struct {
    int width, height;
    const char *page, *spelt_out;
} same_pages;

static void forget_reports(void) {
    dmdpack_diagnostics_free(test_context()->diag);
    test_context()->diag = dmdpack_diagnostics_new();
    REQUIRE(test_context()->diag);
}

static void check_same(const same_pages *cases, size_t count) {
    for (const same_pages *own = cases; own < cases + count; own++) {
        const dmd_scene *scene =
            test_scene(test_mono_display(own->width, own->height),
                       TEST_TEXT(FONTS "pages: [{%s}, {%s}]", own->page, own->spelt_out));
        uint32_t ticks = scene->pages[0].ticks;
        const char *art = test_art(scene, ticks / 2);
        bool same = scene->ticks == 2 * scene->pages[scene->page_count / 2].start_tick &&
                    strchr(art, '#') &&
                    strcmp(art, test_art(scene, scene->ticks / 2 + ticks / 2)) == 0;
        if (!same) {
            printf("\n{%s} is not {%s}", own->page, own->spelt_out);
        }
        CU_ASSERT(same);
    }
}

static void a_size_in_pixels_takes_the_best_font_within_it(void) {
    static const same_pages cases[] = {
        {128, 64, "text: Hi, size: 6", "text: Hi, font: tiny"},
        {128, 64, "text: Hi, size: 8px", "text: Hi, font: small"},
        {128, 64, "text: Hi, size: 12", "text: Hi, font: medium"},
        {128, 64, "text: Hi, size: 20", "text: Hi, font: bold"},
        {128, 64, "text: Hi, size: 22", "text: Hi, font: bold"},
        {128, 64, "text: Hi, size: 24", "text: Hi, font: large"},
        {128, 64, "text: Hi, size: 33", "text: Hi, font: huge"},
        {128, 64, "text: Hi, size: 64", "text: Hi, font: huge, scale: 2"},
        {64, 32, "text: OPEN, size: 32", "text: OPEN, font: huge-narrow"},
        {128, 64, "text: Phở, size: 32", "text: Phở, font: bold, scale: 2"},
        {128, 64, "text: Hi, size: 8, scale: 2", "text: Hi, font: small, scale: 2"},
        {128, 64, "text: Hi, size: 31, font: small", "text: Hi, font: small, scale: 3"},
        {128, 64, "text: Hi, size: 16, font: bold2", "text: Hi, font: bold"},
        {128, 64, "text: Hi, size: 20, font: sans", "text: Hi, font: sans20"},
        {128, 64, "text: 欢, size: 40, font: uni", "text: 欢, font: uni, scale: 2"},
        {128, 64, "text: A欢, size: 16, font: world",
         "text: [{text: A, font: small, size: 16}, {text: 欢, font: uni}]"},
        {128, 64, "size: 24, text: [A, {text: b, size: 8}, {text: ở, size: 16}]",
         "text: [{text: A, font: large}, {text: b, font: small}, {text: ở, font: bold}]"},
        {64, 32, "size: 8, stack: [{text: A}, {text: B, size: auto}]",
         "stack: [{text: A, font: small}, {text: B, font: bold}]"},
    };
    check_same(cases, DMD_COUNT(cases));
}

static void fill_takes_the_largest_that_fits(void) {
    static const same_pages cases[] = {
        {96, 32, "text: 1.79, size: fill", "text: 1.79, font: huge"},
        {96, 30, "text: 1.79, size: fill", "text: 1.79, font: huge"},
        {96, 29, "text: 1.79, size: fill", "text: 1.79, font: large"},
        {64, 32, "text: 1.79, size: fill", "text: 1.79, font: huge-narrow"},
        {192, 66, "text: 1.79, size: fill", "text: 1.79, font: huge, scale: 2"},
        {96, 32, "text: one, size: fill", "text: one, font: huge"},
        {96, 40, "text: Phở, size: fill", "text: Phở, font: bold, scale: 2"},
        {64, 32, "text: Fresh bread every morning, size: fill",
         "text: \"Fresh bread\\nevery\\nmorning\", font: medium"},
        {64, 32, "text: 88888, size: fill", "text: 88888, font: large-narrow"},
        {96, 30, "text: Hi, size: fill, scale: 2", "text: Hi, font: bold, scale: 2"},
        {32, 32, "text: LONG TEXT, size: fill, scroll: left",
         "text: LONG TEXT, font: huge, scroll: left"},
        {96, 32, "text: [{text: '1.7', size: fill}, {text: '9', size: 11}]",
         "text: [{text: '1.7', font: huge}, {text: '9', font: medium}]"},
        {96, 32, "text: 1.79, size: fill, border: true", "text: 1.79, font: large, border: true"},
        {96, 30, "text: 1.79, size: fill, outline: true", "text: 1.79, font: large, outline: true"},
        {96, 32, "text: Hi, size: 24, overflow: shrink", "text: Hi, font: large"},
        {96, 12, "text: Hi, size: 24, overflow: shrink", "text: Hi, font: medium"},
        {96, 5, "text: HI, size: 24, scale: 2, overflow: shrink", "text: HI, font: tiny"},
        {32, 8, "text: one two three four five, size: fill, overflow: pages",
         "text: one two three four five, overflow: pages"},
    };
    check_same(cases, DMD_COUNT(cases));
}

static void texts_that_inherit_one_fill_in_like_boxes_share_a_font(void) {
    static const same_pages cases[] = {
        {64, 49, "size: fill, stack: [{text: A}, {text: Maghrib}]",
         "font: bold, stack: [{text: A}, {text: Maghrib}]"},
        {64, 64, "size: fill, stack: [{row: [{text: Level1}, {}]}, {row: [{text: A}, {}]}]",
         "font: small, stack: [{row: [{text: Level1}, {}]}, {row: [{text: A}, {}]}]"},
        {64, 48,
         "size: fill, font: small, stack: [{pages: [{stack: [{text: A}, {text: Maghreb "
         "Maghreb}]}]}]",
         "font: small, stack: [{text: A}, {text: Maghreb Maghreb}]"},
        {64, 48, "size: fill, stack: [{text: A, size: fill}, {text: Maghrib}]",
         "stack: [{text: A, font: large}, {text: Maghrib, font: bold}]"},
        {64, 48, "size: fill, stack: [{text: A, height: 32}, {text: B}]",
         "stack: [{text: A, height: 32, font: huge}, {text: B, font: bold}]"},
        {64, 40, "size: fill, stack: [{pages: [{text: Maghrib}, {text: A}, {text: Maghrib}]}]",
         "stack: [{pages: [{text: Maghrib}, {text: A, font: huge}, {text: Maghrib}]}]"},
        {64, 60, "size: fill, outline: true, stack: [{text: A}, {text: B}]",
         "font: large, outline: true, stack: [{text: A}, {text: B}]"},
    };
    check_same(cases, DMD_COUNT(cases));
}

static void fill_breaks_a_word_only_where_no_size_holds_it_whole(void) {
    static const same_pages cases[] = {
        {32, 64, "text: Wi-Fi, size: fill", "text: Wi-Fi, size: fill, wrap: false"},
        {32, 64, "text: 10-17, size: fill", "text: 10-17, size: fill, wrap: false"},
        {32, 64, "text: \"Fr\\u00ADee\", size: fill", "text: Free, size: fill"},
        {16, 64, "text: AAA-AAA, size: fill", "text: \"AAA-\\nAAA\", size: fill"},
    };
    check_same(cases, DMD_COUNT(cases));
}

static void fill_agrees_with_trying_every_size_of_a_font(void) {
    static const char *const texts[] = {"1.79", "Open all day", "gyp"};
    for (size_t i = 0; i < DMD_COUNT(texts); i++) {
        const char *display = test_mono_display(70, 33);
        const char *largest = NULL;
        for (int size = 66; !largest; size--) {
            const dmd_scene *scene = test_try_scene(
                display, TEST_TEXT("fonts: {a: {file: DejaVuSans-Bold.ttf, size: %d}}\n"
                                   "pages: [{text: %s, font: a}]",
                                   size, texts[i]));
            largest = scene ? test_art(scene, 0) : NULL;
            forget_reports();
            REQUIRE(size > 6);
        }
        CHECK_ART(test_scene(display, TEST_TEXT(FONTS "pages: [{text: %s, font: sans, size: fill}]",
                                                texts[i])),
                  0, largest);
    }
}

static void each_row_of_a_table_fills_by_itself(void) {
    test_write_text("t.csv", "item\nTEA\nCappuccino\n");
    const dmd_scene *scene = test_scene(
        test_mono_display(64, 32), "pages: [{each: t.csv, text: '{item}', size: fill},"
                                   " {text: TEA, size: fill}, {text: Cappuccino, size: fill}]");
    CHECK_ART(scene, 0, test_art(scene, scene->pages[2].start_tick));
    CHECK_ART(scene, scene->pages[1].start_tick, test_art(scene, scene->pages[3].start_tick));
}

static void a_live_field_is_sized_for_its_widest_reading(void) {
    static const same_pages cases[] = {
        {64, 32, "value: {name: a, digits: 2, initial: 7, signed: false}, size: fill",
         "text: 7, font: huge"},
        {64, 32, "value: {name: a, digits: 5, initial: 7}, size: fill",
         "text: 7, font: large-narrow"},
        {64, 32, "clock: '%A', size: fill", "text: Friday, font: medium"},
        {64, 32, "clock: '%H:%M', size: 32", "text: '09:41', font: huge-narrow"},
        {32, 32, "clock: '%H:%M', size: 32, overflow: shrink", "text: '09:41', size: fill"},
        {64, 32, "clock: '%H:%M', font: sans, size: fill, border: true",
         "text: '09:41', font: sans, size: fill, border: true"},
        {32, 64, "clock: '%H%M', size: fill, vertical: true",
         "text: '0941', font: bold, vertical: true"},
        {32, 32, "clock: '%p%H', am_pm: [\"A\\nB\", C], font: small, vertical: true",
         "text: \"A\\nB09\", font: small, vertical: true"},
    };
    for (const same_pages *own = cases; own < cases + DMD_COUNT(cases); own++) {
        const char *display = test_mono_display(own->width, own->height);
        dmd_simulation_options board = test_at("2027-01-01T09:41:00Z");
        dmd_pack_set live = test_packs(display, TEST_TEXT(FONTS "pages: [{%s}]", own->page));
        dmd_pack_set still = test_packs(display, TEST_TEXT(FONTS "pages: [{%s}]", own->spelt_out));
        CU_ASSERT(
            test_same_picture(test_play(live, board, 0), test_play(still, board, 0), 1, own->page));
    }
}

static void vertical_text_has_a_line_for_each_letter(void) {
    static const same_pages cases[] = {
        {16, 64, "text: OPEN, vertical: true", "text: \"O\\nP\\nE\\nN\""},
        {16, 64, "text: \"e\\u0301\\u200Bi\\u00ADx \", vertical: true, valign: top",
         "text: \"é\\ni\\nx\", valign: top"},
        {32, 64, "text: HI, vertical: true, size: fill", "text: \"H\\nI\", font: huge"},
        {16, 64, "text: [A, {text: fi, font: sans20}], vertical: true, letter_spacing: -2",
         "text: [\"A\\n\", {text: \"f\\ni\", font: sans20}], line_spacing: -2"},
        {16, 64, "text: سلا, vertical: true, font: uni", "text: \"س\\nل\\nا\", font: uni"},
        {16, 16, "text: ABCDE, vertical: true, scroll: auto",
         "text: \"A\\nB\\nC\\nD\\nE\", scroll: up"},
        {16, 16, "text: ABCD, vertical: true, overflow: pages",
         "text: \"A\\nB\\nC\\nD\", overflow: pages"},
    };
    check_same(cases, DMD_COUNT(cases));
}

static void vertical_letters_are_centred_in_columns_that_align_as_one(void) {
    test_write_text("dots.bdf",
                    "STARTFONT 2.1\nFONT dots\nSIZE 2 75 75\nFONTBOUNDINGBOX 3 2 0 0\n"
                    "STARTPROPERTIES 2\nFONT_ASCENT 2\nFONT_DESCENT 0\nENDPROPERTIES\n"
                    "STARTCHAR s\nENCODING 32\nDWIDTH 2 0\nBBX 0 0 0 0\nBITMAP\nENDCHAR\n"
                    "STARTCHAR i\nENCODING 105\nDWIDTH 2 0\nBBX 1 1 0 1\nBITMAP\n80\nENDCHAR\n"
                    "STARTCHAR m\nENCODING 109\nDWIDTH 4 0\nBBX 3 1 0 1\nBITMAP\nE0\nENDCHAR\n"
                    "ENDFONT\n");
    const char *script = "fonts: {a: dots.bdf}\npages: [{text: \"mi\\ni i\", font: a, "
                         "vertical: true, valign: top, align: %s}]";
    const char *display = test_mono_display(7, 5);
    CHECK_ART(test_scene(display, TEST_TEXT(script, "left")), 0,
              "###.#../......./.#...../....#../.......");
    CHECK_ART(test_scene(display, TEST_TEXT(script, "right")), 0,
              "..###.#/......./...#.../......#/.......");
}

static void a_size_that_cannot_be_had_is_one_error(void) {
    static const test_refusal cases[] = {
        {"text: A, size: 0", "'size' must be a whole number of pixels from 1 to the limit of 512"},
        {"text: A, size: 513", "'size' must be"},
        {"text: A, size: 5", "no built-in font is as small as size 5: the smallest is 6"},
        {"text: A, size: 8, font: bold", "'bold' cannot be drawn at size 8: its smallest is 16"},
        {"text: A, size: 24", "does not fit its box of 32x16 pixels"},
        {"text: A, size: 40, font: sans", "in the font 'DejaVuSans-Bold.ttf' at size 40"},
        {"text: Supercalifragilistic, size: fill", "in the font 'tiny'"},
        {"text: Supercalifragilistic, size: fill, font: sans", "at size 6"},
        {"text: ở, size: 8", "the built-in fonts up to size 8 have no glyph for"},
        {"text: 欢, size: fill", "the built-in fonts have no glyph for"},
        {"text: A, font: sans", "the outline font 'DejaVuSans-Bold.ttf' needs a size"},
        {"text: ABCD, vertical: true", "it needs 3x23 on 4 lines"},
        {"clock: '%H', size: 32", "does not fit the field's box"},
        {"clock: '%F %T %F', size: fill", "in any built-in font"},
        {"clock: '%F %T', size: fill, font: sans", "does not fit the field's box"},
        {"clock: '%H欢', size: fill", "the built-in fonts have no glyph for"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        forget_reports();
        CU_ASSERT_FALSE(test_builds("display: {panel: p10}\n",
                                    TEST_TEXT(FONTS "pages: [{%s}]", cases[i].script)));
        CU_ASSERT(test_reported(cases[i].report));
        CHECK_EQUAL(dmd_error_count(test_context()->diag), 1);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_size_in_pixels_takes_the_best_font_within_it),
        TEST_CASE(fill_takes_the_largest_that_fits),
        TEST_CASE(texts_that_inherit_one_fill_in_like_boxes_share_a_font),
        TEST_CASE(fill_breaks_a_word_only_where_no_size_holds_it_whole),
        TEST_CASE(fill_agrees_with_trying_every_size_of_a_font),
        TEST_CASE(each_row_of_a_table_fills_by_itself),
        TEST_CASE(a_live_field_is_sized_for_its_widest_reading),
        TEST_CASE(vertical_text_has_a_line_for_each_letter),
        TEST_CASE(vertical_letters_are_centred_in_columns_that_align_as_one),
        TEST_CASE(a_size_that_cannot_be_had_is_one_error),
    };
    return test_run("sizes", cases, DMD_COUNT(cases));
}
