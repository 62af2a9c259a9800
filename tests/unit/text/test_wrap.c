/* Where lines and pages end. Unifont's cells make the widths plain: 8 pixels, or 16 for CJK. */
#include "base/buffer.h"
#include "support/text.h"

#include <string.h>

#define CELL 8
#define LINE 16

static dmd_text_style cells(int32_t across, int32_t down) {
    return (dmd_text_style){.width = across * CELL, .height = down * LINE, .mono = true};
}

static const char *wrapped(const char *text, int32_t across) {
    return test_lines(text, test_font("unifont.otf", 0), cells(across, 9));
}

static const char *paged(const char *text, int32_t across, int32_t down) {
    dmd_text_style style = cells(across, down);
    style.overflow = DMD_TEXT_PAGES;
    return test_lines(text, test_font("unifont.otf", 0), style);
}

static void lines_take_as_many_words_as_fit_and_drop_the_spaces_between(void) {
    CHECK_TEXT(wrapped("one two three four", 7), "one two|three|four");
    CHECK_TEXT(wrapped("one two    three ", 7), "one two|three");
    CHECK_TEXT(wrapped("one two three four", 18), "one two three four");
}

static void a_line_may_end_after_a_hyphen_but_not_after_a_minus_sign(void) {
    CHECK_TEXT(wrapped("a take-away", 7), "a take-|away");
    CHECK_TEXT(wrapped("now -15", 5), "now|-15");
    CHECK_TEXT(wrapped("Open 9-17", 7), "Open|9-17");
    CHECK_TEXT(wrapped("09:00-17:30", 7), "09:00-|17:30");
}

static void a_soft_hyphen_shows_only_where_a_line_ends(void) {
    const dmd_font *font = test_font("unifont.otf", 0);
    CHECK_TEXT(test_box_art("Bahn\u00ADhof", font, cells(5, 2)),
               test_box_art("Bahn-\nhof", font, cells(5, 2)));
    CHECK_TEXT(wrapped("Bahn\u00ADhof", 7), "Bahnhof");
}

static void no_break_spaces_and_french_punctuation_hold(void) {
    CHECK_TEXT(wrapped("tea 3\u00A0kr", 6), "tea|3\u00A0kr");
    CHECK_TEXT(wrapped("a\u2011b c\u2011d", 6), "a\u2011b|c\u2011d");
    CHECK_TEXT(wrapped("Il pleut !", 8), "Il|pleut !");
}

static void newlines_are_kept_but_for_the_last(void) {
    const dmd_font *font = test_font("unifont.otf", 0);
    CHECK_TEXT(wrapped("a\nb\r\nc\rd\u2028e", 9), "a|b|c|d|e");
    CHECK_TEXT(test_box_art("a\n", font, cells(1, 3)), test_box_art("a", font, cells(1, 3)));
    const dmd_text_cluster *clusters = test_lay_out("a\n\nb", font, cells(1, 3)).blocks->clusters;
    CHECK_EQUAL(clusters[1].baseline - clusters[0].baseline, 2 * LINE);
}

static void chinese_and_japanese_wrap_without_spaces_by_the_kinsoku_rules(void) {
    CHECK_TEXT(wrapped("欢迎光临本店", 8), "欢迎光临|本店");
    CHECK_TEXT(wrapped("欢迎光临。本店", 8), "欢迎光|临。本店");
    CHECK_TEXT(wrapped("欢迎光「本店」", 8), "欢迎光|「本店」");
    CHECK_TEXT(wrapped("ホットコーヒー", 8), "ホット|コーヒー");
    CHECK_TEXT(wrapped("欢迎光Open", 8), "欢迎光|Open");
}

static void thai_breaks_at_spaces_and_else_never_inside_a_syllables_letters(void) {
    CHECK_TEXT(wrapped("กข คงจ", 5), "กข|คงจ");
    CHECK_TEXT(wrapped("กขเคง", 3), "กข|เคง");
    CHECK_TEXT(wrapped("กขคาง", 3), "กข|คาง");
}

static void a_word_that_is_too_wide_is_an_error_with_sizes_and_ways_out(void) {
    CU_ASSERT(!test_lays_out("a HHHHHH", test_font("unifont.otf", 0), cells(4, 9)));
    CU_ASSERT(test_reported("1:5: error: the text does not fit its box of 32x144 pixels: it needs "
                            "46x24 on 2 lines in the font 'unifont.otf' at size 16, where 'HHHHHH' "
                            "is too wide\n"));
    CU_ASSERT(test_reported("add 'scroll: left', or set 'overflow' to shrink, pages or clip"));
}

static void without_wrapping_only_newlines_break(void) {
    dmd_text_style style = cells(4, 2);
    style.no_wrap = true;
    CHECK_TEXT(test_lines("ab c\nd", test_font("unifont.otf", 0), style), "ab c|d");
    CU_ASSERT(!test_lays_out("ab cd", test_font("unifont.otf", 0), style));
}

static void pages_take_whole_lines_and_none_is_blank(void) {
    CHECK_TEXT(paged("one two three four five", 5, 2), "one|two/three|four/five");
    CHECK_TEXT(paged("one\n\n\n\ntwo\n\n", 5, 1), "one/two");
    CHECK_TEXT(paged("a breakfast", 4, 1), "a/brea/kfas/t");
    CHECK_TEXT(paged("fits", 4, 1), "fits");
    dmd_text_style low = {.width = 64, .height = 8, .overflow = DMD_TEXT_PAGES};
    CU_ASSERT(!test_lays_out("Hello", test_font("unifont.otf", 0), low));
}

/* A second, plainer wrapper: letters are whole cells, so it only counts. */
static void wrapping_agrees_with_counting_cells_on_random_text(void) {
    uint32_t seed = 1;
    for (int round = 0; round < 100; round++) {
        uint32_t across = 8 + test_random(&seed) % 90;
        dmd_buffer text = {0};
        dmd_buffer expected = {0};
        for (uint32_t word = 0, used = 0; word < 40; word++) {
            uint32_t length = 1 + test_random(&seed) % 8;
            bool joins = word > 0 && used + 1 + length <= across;
            dmd_buffer_printf(&text, "%s%.*s", word > 0 ? " " : "", (int)length, "HHHHHHHH");
            dmd_buffer_append(&expected, joins ? " " : "/", word > 0);
            dmd_buffer_append(&expected, "HHHHHHHH", length);
            used = joins ? used + 1 + length : length;
        }
        CHECK_TEXT(paged(dmd_buffer_text(&text), (int32_t)across, 1), dmd_buffer_text(&expected));
        dmd_buffer_free(&text);
        dmd_buffer_free(&expected);
    }
}

static const char *repeated(char letter, size_t count) {
    char *text = dmd_arena_alloc(test_context()->arena, count + 1, 1);
    REQUIRE(text);
    return memset(text, letter, count);
}

static void a_thousand_characters_and_a_wall_of_sixteen_panels_overflow_nothing(void) {
    const dmd_font *font = test_font("unifont.otf", 0);
    dmd_text_style style = {.width = 512, .height = 160, .endless_x = true, .scale = 10};
    const dmd_text_block *block = test_lay_out(repeated('H', 1000), font, style).blocks;
    CHECK_EQUAL(block->period_x, 1000 * CELL * 10);
    CHECK_EQUAL(block->box.width, (1000 * CELL - 2) * 10);
    CHECK_EQUAL(block->clusters[999].box.x, 999 * CELL * 10);
    block = test_lay_out(repeated('H', 64), font, cells(64, 1)).blocks;
    CHECK_EQUAL(block->clusters[63].pen_x, 504);
}

static void absurd_sizes_are_refused_by_name(void) {
    dmd_text_style style = {.width = 32, .height = 4096, .endless_x = true};
    CU_ASSERT(!test_lays_out(repeated('H', DMD_MAX_TEXT_CHARACTERS + 1), NULL, style));
    CU_ASSERT(test_reported("length in characters is 100001, and the limit is 100000"));
    style.scale = DMD_MAX_FONT_SCALE;
    CU_ASSERT(!test_lays_out(repeated('H', 1000), NULL, style));
    CU_ASSERT(test_reported("more than the limit of 67108864"));
    style.endless_y = true;
    dmd_font_spec huge = {
        .file = "DejaVuSans.ttf", .size = DMD_MAX_FONT_SIZE, .scale = DMD_MAX_FONT_SCALE};
    const dmd_font *font = dmd_font_open(test_fonts(), &huge);
    CU_ASSERT(font && !test_lays_out(repeated('H', 5000), font, style));
    CU_ASSERT(font && !test_lays_out(repeated('\n', 5000), font, style));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(lines_take_as_many_words_as_fit_and_drop_the_spaces_between),
        TEST_CASE(a_line_may_end_after_a_hyphen_but_not_after_a_minus_sign),
        TEST_CASE(a_soft_hyphen_shows_only_where_a_line_ends),
        TEST_CASE(no_break_spaces_and_french_punctuation_hold),
        TEST_CASE(newlines_are_kept_but_for_the_last),
        TEST_CASE(chinese_and_japanese_wrap_without_spaces_by_the_kinsoku_rules),
        TEST_CASE(thai_breaks_at_spaces_and_else_never_inside_a_syllables_letters),
        TEST_CASE(a_word_that_is_too_wide_is_an_error_with_sizes_and_ways_out),
        TEST_CASE(without_wrapping_only_newlines_break),
        TEST_CASE(pages_take_whole_lines_and_none_is_blank),
        TEST_CASE(wrapping_agrees_with_counting_cells_on_random_text),
        TEST_CASE(a_thousand_characters_and_a_wall_of_sixteen_panels_overflow_nothing),
        TEST_CASE(absurd_sizes_are_refused_by_name),
    };
    return test_run("wrap", cases, DMD_COUNT(cases));
}
