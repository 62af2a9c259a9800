/* The built-in fonts that `auto` does not choose among, as they are laid out. */
#include "support/playing.h"
#include "support/text.h"

#include <string.h>

static const dmd_text_style endless = {.endless_x = true, .endless_y = true};

static bool fits(const char *text, const char *font, int32_t width, int32_t height) {
    return test_lays_out(text, test_font(font, 0),
                         (dmd_text_style){.width = width, .height = height});
}

static dmd_box ink_of(const char *text, const dmd_font *font) {
    return test_lay_out(text, font, (dmd_text_style){.width = 1000, .height = 1000}).blocks->box;
}

static void prices_times_and_words_fit_the_signs_that_they_are_for(void) {
    CU_ASSERT(fits("179.9", "huge", 96, 32) && fits("OPEN", "huge", 96, 32));
    CU_ASSERT(fits("179.9", "huge-narrow", 64, 32) && fits("£1,79", "huge-narrow", 64, 32));
    CU_ASSERT(fits("12:45", "huge-narrow", 64, 32) && fits("OPEN", "huge-narrow", 64, 32));
    CU_ASSERT(fits("1.79", "large", 64, 24) && fits("Shop", "large", 96, 32));
    CU_ASSERT(fits("CLOSED", "large-narrow", 64, 24) && fits("12:34:56", "large-narrow", 96, 24));
    CU_ASSERT(fits("Leeds\nBingley\nKeighley", "medium", 64, 32));
    CU_ASSERT_FALSE(fits("Shop", "huge", 200, 32));
}

static void capitals_and_digits_are_even_and_accents_shorten_only_to_fit(void) {
    static const struct {
        const char *name;
        int32_t line, capitals, stem;
    } fonts[] = {{"huge", 32, 30, 6},
                 {"huge-narrow", 32, 30, 4},
                 {"large", 24, 22, 5},
                 {"large-narrow", 24, 22, 3}};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        const dmd_font *font = test_font(fonts[i].name, 0);
        for (const char *c = "ABCDEFGHIJKLMNOPRSTUVWXYZ0123456789"; *c; c++) {
            CHECK_EQUAL(ink_of(TEST_TEXT("%c", *c), font).height, fonts[i].capitals);
        }
        const dmd_text_block *digits = test_lay_out("0123456789", font, endless).blocks;
        CHECK_EQUAL(digits->period_x, 10 * digits->clusters->advance);
        CHECK_EQUAL(ink_of("I", font).width, fonts[i].stem);
        CU_ASSERT(ink_of("É", font).height > fonts[i].line);
        CU_ASSERT(fits("ÀÉÑÖÅÇŁČŐŞĄİЙЁДЦЩΆ", fonts[i].name, 1000, fonts[i].line));
        CU_ASSERT(fits("$€£¥¢₹₽₺₴₩₪₫(50%)-1,5°/Q!?", fonts[i].name, 1000,
                       fonts[i].line));
    }
}

static void a_line_makes_room_for_its_tails_and_accents(void) {
    const dmd_text_cluster *letters =
        test_lay_out("y\nÉ", test_font("huge", 0), endless).blocks->clusters;
    CU_ASSERT(letters[0].box.y + letters[0].box.height <= letters[1].box.y);
}

static void shrinking_goes_through_the_narrow_cuts(void) {
    const dmd_text_style style = {.width = 64, .height = 32, .overflow = DMD_TEXT_SHRINK};
    CHECK_EQUAL(test_lay_out("179.9", test_font("huge", 0), style).blocks->box.height, 30);
    CHECK_EQUAL(test_lay_out("CLOSED", test_font("huge", 0), style).blocks->box.height, 22);
    CU_ASSERT(test_lay_out("8888888", test_font("segment", 32), style).blocks->box.width > 48);
}

static void a_small_segment_digit_is_this_picture(void) {
    CHECK_TEXT(test_ink_art("2.", test_font("segment", 8)),
               ".##.../...#../...#../.##.../#...../#...../.##..#");
}

/* The codes are those of any table for such displays: bit 0 is the top, and bit 6 the middle. */
static void every_size_lights_the_usual_segments(void) {
    static const uint8_t codes[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F,
                                    0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71, 0x40, 0x63};
    static const char *const texts[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8",
                                        "9", "A", "b", "C", "d", "E", "F", "-", "°"};
    static const int32_t quarters[][2] = {{2, 0}, {4, 1}, {4, 3}, {2, 4}, {0, 3}, {0, 1}, {2, 2}};
    for (int32_t size = 6; size <= DMD_MAX_FONT_SIZE; size += 1 + size / 24 * 7) {
        const dmd_font *font = test_font("segment", size);
        const dmd_box eight = ink_of("8", font);
        CU_ASSERT(eight.height < size && eight.height >= size - size / 12 - 2);
        for (size_t i = 0; i < DMD_COUNT(codes); i++) {
            /* The eights hold the box at its full size. */
            const char *art = test_ink_art(TEST_TEXT("8%s8", texts[i]), font);
            int32_t width = (int32_t)strcspn(art, "/");
            unsigned lit = 0;
            for (unsigned bit = 0; bit < DMD_COUNT(quarters); bit++) {
                int32_t x = (width - eight.width) / 2 + (eight.width - 1) * quarters[bit][0] / 4;
                int32_t y = ((eight.height - 1) * quarters[bit][1] + 2) / 4;
                lit |= (unsigned)(art[y * (width + 1) + x] == '#') << bit;
            }
            CHECK_EQUAL(lit, codes[i]);
        }
    }
}

static void a_script_s_own_font_or_file_comes_before_a_newer_built_in(void) {
    static const test_glyph glyphs[] = {{'A', 3, 0, 0, "##/##"}, {0}};
    test_write_bdf("own.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    test_write_bdf("medium", 4, TEST_BDF_PROPERTIES, glyphs);
    static const char *const scripts[] = {
        "fonts: {large: own.bdf}\npages: [{text: A, font: large}]",
        "fonts: {segment: own.bdf, b: {file: tiny}}\npages: [{text: A, font: Segment}]",
        "fonts: {a: medium}\npages: [{text: A, font: a}]",
    };
    for (size_t i = 0; i < DMD_COUNT(scripts); i++) {
        CHECK_EQUAL(test_lit_count(test_scene(test_mono_display(64, 32), scripts[i]), 0), 4);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(prices_times_and_words_fit_the_signs_that_they_are_for),
        TEST_CASE(capitals_and_digits_are_even_and_accents_shorten_only_to_fit),
        TEST_CASE(a_line_makes_room_for_its_tails_and_accents),
        TEST_CASE(shrinking_goes_through_the_narrow_cuts),
        TEST_CASE(a_small_segment_digit_is_this_picture),
        TEST_CASE(every_size_lights_the_usual_segments),
        TEST_CASE(a_script_s_own_font_or_file_comes_before_a_newer_built_in),
    };
    return test_run("large fonts and segments", cases, DMD_COUNT(cases));
}
