/* Writing systems: fallbacks, joining, direction, and marks, in pixel fonts and OpenType ones. */
#include "support/text.h"

#include <string.h>

static const dmd_text_style one_line = {.width = 640, .height = 32, .mono = true};

static const dmd_font *unifont(void) {
    return test_font("unifont.otf", 0);
}

static const dmd_font *ascii_font(const dmd_font_spec *fallback) {
    static const test_glyph glyphs[] = {{' ', 2, 0, 0, ""}, {'d', 3, 0, 0, ".#/##/##"}, {0}};
    test_write_bdf("ascii.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    dmd_font_spec spec = {.file = "ascii.bdf", .fallbacks = fallback, .fallback_count = !!fallback};
    const dmd_font *font = dmd_font_open(test_fonts(), &spec);
    REQUIRE(font);
    return font;
}

static int32_t advance_of(const char *text, const dmd_font *font) {
    return test_lay_out(text, font, one_line).blocks->period_x;
}

/* Where the leftmost pixel of the top row is, as a percentage of the width. */
static size_t top_starts_at(const char *art) {
    return strcspn(art, "#") * 100 / strcspn(art, "/");
}

static void missing_glyphs_are_one_error_that_names_each_once(void) {
    CU_ASSERT(!test_lays_out("Łódź 白 Ł", ascii_font(NULL), one_line));
    CHECK_EQUAL(dmd_error_count(test_context()->diag), 1);
    CU_ASSERT(test_reported("1:5: error: the font 'ascii.bdf' has no glyph for U+0141 (Ł), "
                            "U+00F3 (ó), U+017A (ź), U+767D (白)\nuse a font with a 'fallback'"));
    CU_ASSERT(!test_lays_out("Łódź 白\x1B", NULL, one_line));
    CU_ASSERT(test_reported("the built-in fonts have no glyph for U+767D (白), U+001B\n"));
}

static void a_fallback_shares_the_baseline_and_draws_only_what_the_font_lacks(void) {
    const dmd_font *font = ascii_font(&(dmd_font_spec){.file = "unifont.otf"});
    const dmd_text_block *block = test_lay_out("Łódź 白", font, one_line).blocks;
    static const int32_t advances[] = {8, 8, 3, 8, 2, 16};
    REQUIRE(block->cluster_count == DMD_COUNT(advances));
    for (size_t i = 0; i < DMD_COUNT(advances); i++) {
        CHECK_EQUAL(block->clusters[i].advance, advances[i]);
    }
    for (size_t i = 0; i < 4; i++) {
        CHECK_EQUAL(block->clusters[i].box.y + block->clusters[i].box.height, 8 + 14);
    }
}

static void a_letter_and_its_mark_come_from_one_font(void) {
    const dmd_font *font = ascii_font(&(dmd_font_spec){.file = "unifont.otf"});
    CHECK_TEXT(test_ink_art("d\u0303", font), test_ink_art("d\u0303", unifont()));
}

static void arabic_is_joined_with_its_ligature(void) {
    /* Initial seen, final lam-alef and isolated meem, from Unicode's presentation forms. */
    const char *forms = "\uFEB3\uFEFC\uFEE1";
    const dmd_font *const fonts[] = {unifont(), test_font("DejaVuSans.ttf", 16)};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        CHECK_TEXT(test_ink_art("سلام", fonts[i]), test_ink_art(forms, fonts[i]));
        CHECK_TEXT(test_ink_art("لا لب", fonts[i]), test_ink_art("\uFEFB \uFEDF\uFE90", fonts[i]));
        CHECK_EQUAL(advance_of("سَلَامٌ", fonts[i]), advance_of(forms, fonts[i]));
        dmd_text_style spaced = one_line;
        spaced.letter_spacing = 2;
        CHECK_TEXT(test_box_art("سلام", fonts[i], spaced), test_box_art(forms, fonts[i], one_line));
    }
}

static void arabic_needs_presentation_forms_of_a_bitmap_font_and_nothing_else(void) {
    static const test_glyph forms[] = {{0xFEB3, 2, 0, 0, ".#/##"}, {0xFEFC, 2, 0, 0, "##/##"},
                                       {0xFEE1, 2, 0, 0, "#./#."}, {0xFEE0, 2, 0, 0, "#"},
                                       {0xFE8E, 2, 0, 0, "#"},     {0}};
    static const test_glyph letters[] = {{0x628, 2, 0, 0, "#"}, {0}};
    test_write_bdf("letters.bdf", 4, TEST_BDF_PROPERTIES, letters);
    test_write_bdf("forms.bdf", 4, TEST_BDF_PROPERTIES, forms);
    CHECK_TEXT(test_ink_art("سلام", test_font("forms.bdf", 0)), "#.##.#/#.####");
    CU_ASSERT(!test_lays_out("بب", test_font("letters.bdf", 0), one_line));
    CU_ASSERT(test_reported("no glyph for U+0628"));
}

static void arabic_stays_joined_across_a_change_of_colour(void) {
    const dmd_light white = {{1, 1, 1}};
    const dmd_text_span spans[] = {{"س", unifont(), .color = white},
                                   {"لام", unifont(), .color = {{2, 2, 2}}}};
    dmd_text text;
    dmd_canvas canvas;
    REQUIRE(dmd_text_layout(test_fonts(), test_context()->arena, spans, 2, &one_line, &text));
    REQUIRE(dmd_text_canvas(text.blocks, test_context()->arena, &canvas));
    CHECK_TEXT(test_canvas_art(&canvas), test_ink_art("سلام", unifont()));
}

static void hebrew_runs_from_the_right_and_its_numbers_from_the_left(void) {
    CHECK_TEXT(test_lines("שלום 123", unifont(), one_line), "123 \u05DD\u05D5\u05DC\u05E9");
    dmd_text text = test_lay_out("שלום 123", unifont(), one_line);
    CU_ASSERT(text.right_to_left);
    for (uint32_t i = 0; i < text.blocks->cluster_count; i++) {
        CHECK_EQUAL(text.blocks->clusters[i].character, i);
    }
    CU_ASSERT(test_lay_out("12 سلام", unifont(), one_line).right_to_left);
    CU_ASSERT(!test_lay_out("Open שלום", unifont(), one_line).right_to_left);
}

static void brackets_are_mirrored_in_right_to_left_text(void) {
    /* The second is forced left to right, so it shows as typed. */
    CHECK_TEXT(test_ink_art("\u05D0(\u05D1]", unifont()),
               test_ink_art("\u200E[\u200E\u05D1\u200E)\u200E\u05D0", unifont()));
}

static void right_to_left_text_is_wrapped_before_it_is_ordered(void) {
    dmd_text_style narrow = {.width = 40, .height = 32};
    CHECK_TEXT(test_lines("\u05D0\u05D1 \u05D2\u05D3 \u05D4\u05D5", unifont(), narrow),
               "\u05D3\u05D2 \u05D1\u05D0|\u05D5\u05D4");
}

static void a_thai_vowel_sits_over_its_consonant(void) {
    const dmd_font *const fonts[] = {unifont(), test_font("Loma.otf", 16)};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        const dmd_text_block *with = test_lay_out("ทิด", fonts[i], one_line).blocks;
        const dmd_text_block *without = test_lay_out("ทด", fonts[i], one_line).blocks;
        CHECK_EQUAL(with->period_x, without->period_x);
        CHECK_EQUAL(with->box.width, without->box.width);
        CU_ASSERT(with->clusters[0].box.y < without->clusters[0].box.y);
        CHECK_EQUAL(with->clusters[1].box.y, without->clusters[1].box.y);
    }
}

/* The vowel's hook is the top row: it starts near the left edge for I, and further on for II. */
static void the_devanagari_short_i_is_left_of_its_consonant(void) {
    const dmd_font *const fonts[] = {unifont(), test_font("Lohit-Devanagari.ttf", 16)};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        CU_ASSERT(top_starts_at(test_ink_art("कि", fonts[i])) < 25);
        CU_ASSERT(top_starts_at(test_ink_art("की", fonts[i])) > 25);
        CHECK_EQUAL(test_lay_out("कि", fonts[i], one_line).blocks->cluster_count, 1);
    }
    static const test_glyph spacing[] = {{0x915, 3, 0, 0, "##"}, {0x93F, 2, 0, 0, "#/#"}, {0}};
    test_write_bdf("hindi.bdf", 4, TEST_BDF_PROPERTIES, spacing);
    CHECK_TEXT(test_ink_art("कि", test_font("hindi.bdf", 0)), "#.../#.##");
}

static void a_combining_accent_gives_the_pixels_of_the_composed_letter(void) {
    const dmd_font *const fonts[] = {NULL, test_font("small", 0), test_font("tiny", 0), unifont(),
                                     test_font("DejaVuSans.ttf", 12)};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        CHECK_TEXT(test_box_art("cafe\u0301s", fonts[i], one_line),
                   test_box_art("caf\u00E9s", fonts[i], one_line));
    }
}

static void a_bitmap_fonts_marks_take_no_cell_however_they_are_drawn(void) {
    static const test_glyph glyphs[] = {{'x', 3, 0, 0, "##"},    {0x5D0, 3, 0, 0, "##"},
                                        {0x300, 0, -3, 2, "#."}, {0x301, 3, 0, 2, "#."},
                                        {0x5B9, 0, 0, 2, "#."},  {0}};
    test_write_bdf("marks.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    const dmd_font *font = test_font("marks.bdf", 0);
    CHECK_TEXT(test_ink_art("x\u0300x", font), "#..../...../##.##");
    CHECK_TEXT(test_ink_art("x\u0301x", font), "#..../...../##.##");
    CHECK_TEXT(test_ink_art("\u05D0\u05B9\u05D0", font), "...#./...../##.##");
}

static void invisible_characters_need_no_glyph_and_get_none(void) {
    const dmd_font *const fonts[] = {ascii_font(NULL), unifont()};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        CHECK_TEXT(test_ink_art("\uFEFFd\u200Bd\u200D\u00ADd\uFE0F\u200E\u00A0d\td", fonts[i]),
                   test_ink_art("ddd d d", fonts[i]));
    }
}

static const dmd_font *plain_font(const dmd_font_spec *fallback) {
    test_glyph glyphs['~' - ' ' + 2] = {{' ', 2, 0, 0, ""}};
    for (uint32_t code = '!'; code <= '~'; code++) {
        char *rows = dmd_arena_printf(test_context()->arena, "#......./........");
        REQUIRE(rows);
        for (size_t bit = 0; bit < 7; bit++) {
            rows[9 + bit] = code >> bit & 1 ? '#' : '.';
        }
        glyphs[code - ' '] = (test_glyph){code, 9, 0, 0, rows};
    }
    test_write_bdf("plain.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    dmd_font_spec spec = {.file = "plain.bdf", .fallbacks = fallback, .fallback_count = !!fallback};
    const dmd_font *font = dmd_font_open(test_fonts(), &spec);
    REQUIRE(font);
    return font;
}

static void a_plain_equivalent_stands_in_for_a_typographic_character(void) {
    static const char *const texts[][2] = {
        {"“Joe’s” ‘a’ „b‟ «c»", "\"Joe's\" 'a' \"b\" \"c\""},
        {"9–5 — a‑b −3", "9-5 - a-b -3"},
        {"So… ﬁne‼\uFE0F ™", "So... fine!! TM"},
        {"Ａ！ 𝐁𝐨 𝟕", "A! Bo 7"},
        {"2×3 CO₂ 5 m²", "2x3 CO2 5 m2"},
        {"½ 1½ 10²", "1/2 1 1/2 10^2"},
    };
    dmd_text_style spaced = one_line;
    spaced.letter_spacing = 1;
    for (size_t i = 0; i < DMD_COUNT(texts); i++) {
        CU_ASSERT(strcmp(test_box_art(texts[i][0], plain_font(NULL), spaced),
                         test_box_art(texts[i][1], plain_font(NULL), spaced)) == 0);
    }
    static const char *const without_one[] = {"é", "£", "10₂", "²5"};
    for (size_t i = 0; i < DMD_COUNT(without_one); i++) {
        CU_ASSERT(!test_lays_out(without_one[i], plain_font(NULL), one_line));
    }
}

static void a_fallback_comes_before_a_stand_in(void) {
    CHECK_TEXT(test_ink_art("…", plain_font(&(dmd_font_spec){.file = "unifont.otf"})),
               test_ink_art("…", unifont()));
    CHECK_TEXT(test_ink_art("Hi！", NULL), test_ink_art("Hi!", NULL));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(missing_glyphs_are_one_error_that_names_each_once),
        TEST_CASE(a_fallback_shares_the_baseline_and_draws_only_what_the_font_lacks),
        TEST_CASE(a_letter_and_its_mark_come_from_one_font),
        TEST_CASE(arabic_is_joined_with_its_ligature),
        TEST_CASE(arabic_needs_presentation_forms_of_a_bitmap_font_and_nothing_else),
        TEST_CASE(arabic_stays_joined_across_a_change_of_colour),
        TEST_CASE(hebrew_runs_from_the_right_and_its_numbers_from_the_left),
        TEST_CASE(brackets_are_mirrored_in_right_to_left_text),
        TEST_CASE(right_to_left_text_is_wrapped_before_it_is_ordered),
        TEST_CASE(a_thai_vowel_sits_over_its_consonant),
        TEST_CASE(the_devanagari_short_i_is_left_of_its_consonant),
        TEST_CASE(a_combining_accent_gives_the_pixels_of_the_composed_letter),
        TEST_CASE(a_bitmap_fonts_marks_take_no_cell_however_they_are_drawn),
        TEST_CASE(invisible_characters_need_no_glyph_and_get_none),
        TEST_CASE(a_plain_equivalent_stands_in_for_a_typographic_character),
        TEST_CASE(a_fallback_comes_before_a_stand_in),
    };
    return test_run("scripts", cases, DMD_COUNT(cases));
}
