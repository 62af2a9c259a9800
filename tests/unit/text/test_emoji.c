/* Emoji: their size and colours, their sequences, and their shapes on panels without colours. */
#include "support/text.h"

#include <string.h>

#define NOTO "NotoColorEmoji.ttf"

static const dmd_text_style colour = {.width = 400, .height = 200};
static const dmd_text_style one_colour = {
    .width = 400, .height = 200, .mono = true, .emoji = DMD_EMOJI_SHAPE};

static const dmd_font *with_fallback(const char *file, int32_t size, const char *fallback) {
    const dmd_font_spec spec = {.file = file,
                                .size = size,
                                .fallbacks = &(dmd_font_spec){.file = fallback},
                                .fallback_count = 1};
    const dmd_font *font = dmd_font_open(test_fonts(), &spec);
    REQUIRE(font);
    return font;
}

static const dmd_font *bold(void) {
    return with_fallback("bold", 0, NOTO);
}

static dmd_canvas drawn(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_canvas canvas;
    REQUIRE(
        dmd_text_canvas(test_lay_out(text, font, style).blocks, test_context()->arena, &canvas));
    return canvas;
}

static const char *art(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_canvas canvas = drawn(text, font, style);
    return test_canvas_art(&canvas);
}

/* The channels that are over a third of full light, such as "rg", at tenths of the picture. */
static const char *hue_at(dmd_canvas canvas, int32_t across, int32_t down) {
    static const char *const hues[] = {"", "r", "g", "rg", "b", "rb", "gb", "rgb"};
    unsigned lit = 0;
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        uint16_t light =
            dmd_canvas_row(&canvas, plane, canvas.height * down / 10)[canvas.width * across / 10];
        lit |= light > DMD_FULL_LIGHT / 3 ? 1U << plane : 0;
    }
    return hues[lit];
}

static void an_emoji_is_as_tall_as_the_line_and_does_not_make_it_taller(void) {
    static const struct {
        const char *file;
        int32_t size, scale, rows;
    } fonts[] = {{"bold", 0, 1, 16},
                 {"small", 0, 1, 8},
                 {"tiny", 0, 1, 6},
                 {"bold", 0, 3, 48},
                 {"DejaVuSans-Bold.ttf", 16, 1, 16}};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        const dmd_font *font = with_fallback(fonts[i].file, fonts[i].size, NOTO);
        dmd_text_style style = {.width = 400, .height = fonts[i].rows, .scale = fonts[i].scale};
        CHECK_EQUAL(test_lay_out("😀Hg", font, style).blocks->clusters->box.height, fonts[i].rows);
    }
    dmd_text_style shrunk = {.width = 64, .height = 8, .overflow = DMD_TEXT_SHRINK};
    CHECK_EQUAL(test_lay_out("😀H", bold(), shrunk).blocks->clusters->box.height, 8);
}

static void emoji_have_their_own_colours(void) {
    CHECK_TEXT(hue_at(drawn("🟥", bold(), colour), 5, 5), "r");
    CHECK_TEXT(hue_at(drawn("🟨", bold(), colour), 5, 5), "rg");
    const dmd_text_style few = {.width = 32, .height = 16, .mono = true, .emoji = DMD_EMOJI_BRIGHT};
    CHECK_TEXT(hue_at(drawn("🟩", bold(), few), 5, 5), "g");
    CHECK_TEXT(hue_at(drawn("🖤", bold(), few), 5, 5), "rgb");
    dmd_canvas japan = drawn("🇯🇵", bold(), colour);
    CHECK_TEXT(hue_at(japan, 5, 5), "r");
    CHECK_TEXT(hue_at(japan, 1, 5), "rgb");
}

static void a_sequence_is_one_picture_even_with_letter_spacing(void) {
    static const char *const sequences[][2] = {
        {"👍🏿", "👍"},
        {"🇩🇪", "🇫🇷"},
        {"👩🏽\u200D🍳", "👩🏽"},
        {"🏳️\u200D🌈", "🏳️"},
        {"1\uFE0F\u20E3", "2\uFE0F\u20E3"},
        {"#\u20E3", "*\u20E3"},
        {"🏴\U000E0067\U000E0062\U000E0073\U000E0063\U000E0074\U000E007F", "🏴"},
    };
    dmd_text_style style = colour;
    style.letter_spacing = 1;
    for (size_t i = 0; i < DMD_COUNT(sequences); i++) {
        const dmd_text_block *block = test_lay_out(sequences[i][0], bold(), style).blocks;
        CHECK_EQUAL(block->glyph_count, 1);
        dmd_canvas a = drawn(sequences[i][0], bold(), style);
        dmd_canvas b = drawn(sequences[i][1], bold(), style);
        CU_ASSERT(
            a.width != b.width || a.height != b.height ||
            memcmp(a.planes[0], b.planes[0], sizeof(uint16_t) * (size_t)(a.width * a.height)) != 0);
    }
}

static void a_row_of_flags_wraps_between_flags(void) {
    const dmd_text_block *block =
        test_lay_out("🇩🇪🇫🇷🇯🇵", bold(), (dmd_text_style){.width = 30, .height = 48}).blocks;
    REQUIRE(block->cluster_count == 3);
    for (uint32_t i = 0; i < 3; i++) {
        CHECK_EQUAL(block->clusters[i].character, 2 * i);
        CHECK_EQUAL(block->clusters[i].baseline - block->clusters->baseline, 16 * i);
    }
}

static void a_selector_chooses_between_the_letters_font_and_the_emoji_font(void) {
    const char *plain = art("♥", test_font("bold", 0), colour);
    CHECK_TEXT(art("♥", bold(), colour), plain);
    CHECK_TEXT(hue_at(drawn("♥\uFE0F", bold(), colour), 5, 5), "r");
    CHECK_TEXT(hue_at(drawn("⭐", bold(), colour), 5, 5), "rg");
    CHECK_TEXT(art("⭐\uFE0E", bold(), colour), art("⭐", test_font("bold", 0), colour));
    CHECK_TEXT(art("♥\uFE0F", bold(), one_colour), plain);
    CHECK_TEXT(art("No 5", with_fallback(NOTO, 0, "bold"), colour),
               art("No 5", test_font("bold", 0), colour));
}

static void without_colours_an_emoji_is_its_silhouette_with_details_cut_out(void) {
    static const char *const round_ones[] = {"😀", "🎱", "⚽", "⛔", "🌍"};
    for (size_t i = 0; i < DMD_COUNT(round_ones); i++) {
        const char *shape = art(round_ones[i], bold(), one_colour);
        CHECK_EQUAL(strspn(shape, "#./"), strlen(shape));
        size_t lit = 0;
        for (const char *at = shape; *at; at++) {
            lit += *at == '#';
        }
        /* A disc 16 across has 201 pixels, and its rim 44. */
        CU_ASSERT(lit > 80 && lit < 201);
    }
    dmd_canvas no_entry = drawn("⛔", bold(), one_colour);
    CHECK_TEXT(hue_at(no_entry, 5, 5), "");
    CHECK_TEXT(hue_at(no_entry, 5, 2), "rgb");
    CHECK_TEXT(hue_at(drawn("🖤", bold(), one_colour), 5, 5), "rgb");
}

static void a_font_without_sequences_drops_a_skin_tone_and_spells_a_flag(void) {
    const dmd_font *font = with_fallback("bold", 0, "unifont_upper.otf");
    CHECK_TEXT(art("👍🏽 🇩🇪 1\uFE0F\u20E3", font, colour), art("👍 DE 1", font, colour));
}

/* DejaVu Sans with a COLR table that makes its smiley a red block. Its
 * first two tables make room, which keeps the tags in order. */
static void a_font_of_coloured_layers_is_drawn_in_them(void) {
    test_font_copy font = test_copy_font("DejaVuSans.ttf");
    uint32_t smiley = test_glyph_index("DejaVuSans.ttf", 0x1F600);
    uint32_t block = test_glyph_index("DejaVuSans.ttf", 0x2588);
    const uint32_t colr[] = {1, 14, 20, 1 << 16 | smiley, 1, block << 16};
    const uint32_t cpal[] = {1, 1 << 16 | 1, 16, 0, 0x0000FFFF};
    uint8_t *at = test_font_table(font, "GDEF");
    for (size_t i = 0; i < DMD_COUNT(colr) + DMD_COUNT(cpal); i++) {
        test_put_be32(at + 4 * i, i < DMD_COUNT(colr) ? colr[i] : cpal[i - DMD_COUNT(colr)]);
    }
    const uint32_t offset = (uint32_t)(at - font.bytes);
    const uint32_t entries[] = {test_be32((const uint8_t *)"COLR"),
                                0,
                                offset,
                                sizeof colr,
                                test_be32((const uint8_t *)"CPAL"),
                                0,
                                offset + sizeof colr,
                                sizeof cpal};
    for (size_t i = 0; i < DMD_COUNT(entries); i++) {
        test_put_be32(font.bytes + 12 + 4 * i, entries[i]);
    }
    test_write("layers.ttf", font.bytes, font.size);
    dmd_canvas canvas = drawn("😀", with_fallback("bold", 0, "layers.ttf"), colour);
    CHECK_EQUAL(canvas.height, 16);
    CHECK_TEXT(hue_at(canvas, 5, 5), "r");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(an_emoji_is_as_tall_as_the_line_and_does_not_make_it_taller),
        TEST_CASE(emoji_have_their_own_colours),
        TEST_CASE(a_sequence_is_one_picture_even_with_letter_spacing),
        TEST_CASE(a_row_of_flags_wraps_between_flags),
        TEST_CASE(a_selector_chooses_between_the_letters_font_and_the_emoji_font),
        TEST_CASE(without_colours_an_emoji_is_its_silhouette_with_details_cut_out),
        TEST_CASE(a_font_without_sequences_drops_a_skin_tone_and_spells_a_flag),
        TEST_CASE(a_font_of_coloured_layers_is_drawn_in_them),
    };
    return test_run("emoji", cases, DMD_COUNT(cases));
}
