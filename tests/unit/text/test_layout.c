/* Where text lands in its box, which font `auto` picks, and how blocks are drawn. */
#include "support/text.h"

#include <string.h>

static const dmd_light red = {{DMD_FULL_LIGHT, 0, 0}};
static const dmd_light green = {{0, DMD_FULL_LIGHT, 0}};

/* Letters are two pixels wide with a gap of one; 'j' reaches back, and 'T' above the line. */
static const dmd_font *blocks(void) {
    static const test_glyph glyphs[] = {{' ', 2, 0, 0, ""},
                                        {'A', 3, 0, 0, "##/##/##"},
                                        {'L', 3, 0, 0, "#./#./##"},
                                        {'j', 2, -1, -1, ".#/.#/##"},
                                        {'T', 3, 0, 0, "##/#./#./#."},
                                        {'i', 3, 1, 0, "#/#"},
                                        {0}};
    test_write_bdf("blocks.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    return test_font("blocks.bdf", 0);
}

static const char *in_box(const char *text, dmd_text_style style) {
    return test_box_art(text, blocks(), style);
}

static dmd_text_style box(int32_t width, int32_t height) {
    return (dmd_text_style){.width = width, .height = height, .mono = true};
}

static void the_gap_after_the_last_letter_counts_for_neither_fit_nor_centring(void) {
    CHECK_TEXT(in_box("AL", box(5, 4)), "##.#./##.#./##.##/.....");
    CHECK_TEXT(in_box("AL", box(7, 4)), ".##.#../.##.#../.##.##./.......");
    CU_ASSERT(!test_lays_out("AL", blocks(), box(4, 4)));
}

static void accented_capitals_of_tiny_are_short_only_where_rows_are_lacking(void) {
    const dmd_font *tiny = test_font("tiny", 0);
    const char *short_form = "..#/###/##./#../###";
    CHECK_TEXT(test_box_art("É", tiny, box(3, 6)), "..#/###/#../##./#../###");
    CHECK_TEXT(test_box_art("É", tiny, box(3, 5)), short_form);
    CHECK_TEXT(test_box_art("E\u0301", NULL, box(3, 5)), short_form);
    dmd_text_style clipped = box(3, 5);
    clipped.overflow = DMD_TEXT_CLIP;
    CHECK_TEXT(test_box_art("ÉCOLE", tiny, clipped), short_form);
    CU_ASSERT(test_lays_out("ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ\nÀÁÂÃÄÅÆÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞ", tiny, box(200, 11)));
}

static void text_aligns_to_each_edge(void) {
    dmd_text_style style = box(4, 6);
    CHECK_TEXT(in_box("L", style), "..../.#../.#../.##./..../....");
    style.align = style.valign = DMD_TEXT_START;
    CHECK_TEXT(in_box("L", style), "#.../#.../##../..../..../....");
    CHECK_TEXT(in_box("i", style), "..../.#../.#../..../..../....");
    style.align = style.valign = DMD_TEXT_END;
    CHECK_TEXT(in_box("L", style), "..../..../..#./..#./..##/....");
}

static void ink_that_reaches_past_the_pen_or_the_line_is_moved_in_and_never_cut(void) {
    dmd_text_style style = box(3, 4);
    style.align = DMD_TEXT_START;
    CHECK_TEXT(in_box("j", style), ".../.#./.#./##.");
    CHECK_TEXT(in_box("T", style), "##./#../#../#..");
    style.width = 9;
    CU_ASSERT(!test_lays_out("Tj", blocks(), style));
    CU_ASSERT(test_reported("it needs 4x5 on 1 line"));
}

static void spacing_and_scale_are_in_display_pixels(void) {
    dmd_text_style style = box(6, 8);
    style.letter_spacing = 1;
    style.line_spacing = 1;
    style.valign = DMD_TEXT_START;
    CHECK_TEXT(in_box("LL\nA", style), "#...#./#...#./##..##/....../....../..##../..##../..##..");
    style = box(9, 6);
    style.scale = 2;
    style.letter_spacing = -1;
    CHECK_TEXT(in_box("LL", style), "##...##../##...##../##...##../##...##../####.####/####.####");
}

static void kerning_closes_a_pair_unless_it_is_off(void) {
    const dmd_font *font = test_font("DejaVuSans.ttf", 32);
    dmd_text_style style = box(128, 64);
    int32_t apart = test_lay_out("A", font, style).blocks->clusters->advance;
    /* The font's pair is -131 of 2048 units, which is 2 pixels here. */
    CHECK_EQUAL(test_lay_out("AV", font, style).blocks->clusters->advance, apart - 2);
    style.no_kerning = true;
    CHECK_EQUAL(test_lay_out("AV", font, style).blocks->clusters->advance, apart);
}

static void an_outline_surrounds_the_text_and_never_covers_it(void) {
    dmd_text_style style = box(6, 6);
    style.outlined = true;
    style.outline = red;
    style.letter_spacing = -1;
    CHECK_TEXT(in_box("LL", style), "rrrrr./r#r#r./r#r#rr/r####r/rrrrrr/......");
}

static void spans_have_their_own_colour_and_font_on_one_baseline(void) {
    blocks();
    const dmd_font *doubled =
        dmd_font_open(test_fonts(), &(dmd_font_spec){.file = "blocks.bdf", .scale = 2});
    const dmd_text_span spans[] = {{"L", blocks(), .color = red}, {"i", doubled, .color = green}};
    dmd_text_style style = box(32, 16);
    dmd_text text;
    dmd_canvas canvas;
    REQUIRE(dmd_text_layout(test_fonts(), test_context()->arena, spans, 2, &style, &text));
    REQUIRE(dmd_text_canvas(text.blocks, test_context()->arena, &canvas));
    CHECK_TEXT(test_canvas_art(&canvas), ".....gg/r....gg/r....gg/rr...gg");
}

static void a_block_can_be_drawn_a_cluster_at_a_time_and_partly_off_its_target(void) {
    const dmd_text_block *block = test_lay_out("LA L", blocks(), box(10, 4)).blocks;
    dmd_canvas canvas;
    REQUIRE(dmd_canvas_new(test_context()->arena, 9, 2, true, &canvas));
    dmd_text_draw(block, 0, &canvas, -1, -1);
    CHECK_TEXT(test_canvas_art(&canvas), "........./.........");
    dmd_text_draw(block, 3, &canvas, -1, -1);
    CHECK_TEXT(test_canvas_art(&canvas), "..##...../#.##.....");
    dmd_text_draw(block, 4, &canvas, -1, -1);
    CHECK_TEXT(test_canvas_art(&canvas), "..##...#./#.##...##");
}

static void a_scrolling_text_has_its_whole_length_and_a_period_with_the_gap(void) {
    dmd_text_style style = box(4, 6);
    style.endless_x = true;
    const dmd_text_block *block = test_lay_out("AL A", blocks(), style).blocks;
    CU_ASSERT(memcmp(&block->box, &(dmd_box){0, 1, 10, 3}, sizeof block->box) == 0);
    CHECK_EQUAL(block->period_x, 11);
    CHECK_EQUAL(test_lay_out(" A  ", blocks(), style).blocks->box.width, 9);
    style = box(5, 2);
    style.endless_y = true;
    style.line_spacing = 1;
    block = test_lay_out("AL A L", blocks(), style).blocks;
    CU_ASSERT(memcmp(&block->box, &(dmd_box){0, 0, 5, 14}, sizeof block->box) == 0);
    CHECK_EQUAL(block->period_y, 15);
}

static void clipping_keeps_the_beginning(void) {
    dmd_text_style style = box(4, 5);
    style.overflow = DMD_TEXT_CLIP;
    CHECK_TEXT(in_box("LAA L A", style), "#..#/#..#/##.#/..../.#..");
    dmd_text text = test_lay_out("שלום", test_font("unifont.otf", 0), style);
    CHECK_EQUAL(text.blocks->clusters->box.x + text.blocks->clusters->box.width, 4);
}

static void empty_text_is_an_empty_block(void) {
    const char *const blanks[] = {"", "\n", "  ", "\u200B", "\n\n \n"};
    for (size_t i = 0; i < DMD_COUNT(blanks); i++) {
        dmd_text text = test_lay_out(blanks[i], NULL, box(1, 1));
        CHECK_EQUAL(text.block_count, 1);
        CHECK_EQUAL(text.blocks->box.width, 0);
    }
}

static bool is_set_in(const char *name, const char *text, dmd_text_style style) {
    return test_lay_out(text, NULL, style).font == dmd_font_builtin(test_fonts(), name);
}

static void auto_is_the_largest_built_in_that_fits_and_has_the_glyphs(void) {
    CU_ASSERT(is_set_in("bold", "HI", box(32, 16)));
    CU_ASSERT(is_set_in("small", "Open today", box(32, 16)));
    CU_ASSERT(is_set_in("tiny", "HI", box(32, 6)));
    dmd_text_style style = box(32, 16);
    style.endless_x = true;
    CU_ASSERT(is_set_in("bold", "Fresh bread every morning", style));
    style.height = 8;
    CU_ASSERT(is_set_in("small", "Fresh bread every morning", style));
    style = box(32, 16);
    style.overflow = DMD_TEXT_PAGES;
    CU_ASSERT(is_set_in("small", "Fresh bread every day from six to noon", style));
    CU_ASSERT(!test_lays_out("Ж", NULL, box(32, 6)));
    CU_ASSERT(test_reported("does not fit its box of 32x6"));
}

static void asking_whether_text_fits_reports_nothing(void) {
    dmd_text_style style = box(5, 4);
    style.overflow = DMD_TEXT_CLIP;
    CU_ASSERT(
        dmd_text_fits(test_fonts(), &(dmd_text_span){"AL", blocks(), .color = red}, 1, &style));
    CU_ASSERT(
        !dmd_text_fits(test_fonts(), &(dmd_text_span){"ALA", blocks(), .color = red}, 1, &style));
    CU_ASSERT(
        dmd_text_fits(test_fonts(), &(dmd_text_span){"???", blocks(), .color = red}, 1, &style));
    CHECK_EQUAL(dmd_error_count(test_context()->diag), 0);
}

static void shrinking_stops_at_the_largest_size_that_fits(void) {
    dmd_text_style plain = box(32, 16);
    dmd_text_style style = plain;
    style.overflow = DMD_TEXT_SHRINK;
    int32_t size = 24;
    while (!test_lays_out("OPEN", test_font("DejaVuSans.ttf", size), plain)) {
        size--;
    }
    CU_ASSERT(size < 16);
    CHECK_TEXT(test_box_art("OPEN", test_font("DejaVuSans.ttf", 24), style),
               test_box_art("OPEN", test_font("DejaVuSans.ttf", size), plain));
    style.scale = 3;
    CHECK_TEXT(test_box_art("Open today", test_font("bold", 0), style),
               test_box_art("Open today", test_font("small", 0), plain));
    style.height = 6;
    CU_ASSERT(!test_lays_out("Ж", test_font("bold", 0), style));
    CU_ASSERT(test_reported("it needs 7x7 on 1 line in the font 'small'"));
}

static void an_outline_font_fits_by_its_ink_and_keeps_its_baseline_when_there_is_room(void) {
    for (int32_t size = 14; size <= 16; size += 2) {
        const dmd_font *font = test_font("DejaVuSans-Bold.ttf", size);
        dmd_box cut = test_lay_out("Opening", font, box(96, 16)).blocks->box;
        dmd_box whole = test_lay_out("Opening", font, box(96, 64)).blocks->box;
        CHECK_EQUAL(cut.height, whole.height);
        dmd_box capitals = test_lay_out("OPEN", font, box(96, 16)).blocks->box;
        CHECK_EQUAL(capitals.y, 16 - capitals.y - capitals.height);
        CHECK_EQUAL(test_lay_out("ace", font, box(96, 20)).blocks->clusters->baseline,
                    test_lay_out("Égy", font, box(96, 20)).blocks->clusters->baseline);
    }
}

/* This is how a clock is made: one layout gives the pens, and each digit is drawn alone. */
static void digits_placed_one_by_one_match_the_same_text_as_a_page(void) {
    const dmd_font *const fonts[] = {NULL, test_font("DejaVuSans-Bold.ttf", 12)};
    dmd_text_style style = box(64, 16);
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        dmd_text model = test_lay_out("00:00", fonts[i], style);
        dmd_canvas canvas;
        REQUIRE(dmd_canvas_new(test_context()->arena, style.width, style.height, true, &canvas));
        for (size_t at = 0; at < strlen("17:41"); at++) {
            const dmd_text_cluster *cell = &model.blocks->clusters[at];
            const char glyph[] = {"17:41"[at], '\0'};
            dmd_text_span span = {glyph, model.font, .color = {{1, 1, 1}}};
            dmd_text_block block;
            REQUIRE(dmd_text_place(test_fonts(), test_context()->arena, &span, &style, cell->pen_x,
                                   cell->baseline, &block));
            dmd_text_draw(&block, SIZE_MAX, &canvas, 0, 0);
        }
        CHECK_TEXT(test_canvas_art(&canvas), test_box_art("17:41", fonts[i], style));
    }
}

static void shrinking_lowers_the_scale_before_auto_gives_up_a_font(void) {
    dmd_text_style style = box(128, 64);
    style.scale = 8;
    style.overflow = DMD_TEXT_SHRINK;
    dmd_text text = test_lay_out("OPEN", NULL, style);
    CU_ASSERT(text.font == dmd_font_builtin(test_fonts(), "bold"));
    CHECK_EQUAL(text.scale, 128 / (int32_t)strcspn(test_ink_art("OPEN", text.font), "/"));
    style.height = 8;
    CU_ASSERT(is_set_in("small", "OPEN", style));
}

static const char *in_border(const char *text, int32_t width, int32_t height) {
    dmd_text_style style = box(width, height);
    style.bordered = true;
    style.align = style.valign = DMD_TEXT_START;
    return in_box(text, style);
}

static void text_keeps_a_pixel_from_a_border_on_each_axis_that_has_room(void) {
    CHECK_TEXT(in_border("L", 4, 5), "..../.#../.#../.##./....");
    CHECK_TEXT(in_border("L", 3, 5), ".../#../#../##./...");
    CHECK_TEXT(in_border("L", 4, 4), ".#../.#../.##./....");
    CHECK_TEXT(in_border("L", 2, 3), "#./#./##");
    dmd_text_style style = box(62, 14);
    CU_ASSERT(is_set_in("bold", "OPEN", style));
    style.bordered = true;
    CU_ASSERT(is_set_in("small", "OPEN", style));
    style = box(5, 7);
    style.bordered = true;
    style.overflow = DMD_TEXT_PAGES;
    CHECK_TEXT(test_lines("L A", blocks(), style), "L|A");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(the_gap_after_the_last_letter_counts_for_neither_fit_nor_centring),
        TEST_CASE(accented_capitals_of_tiny_are_short_only_where_rows_are_lacking),
        TEST_CASE(text_aligns_to_each_edge),
        TEST_CASE(ink_that_reaches_past_the_pen_or_the_line_is_moved_in_and_never_cut),
        TEST_CASE(spacing_and_scale_are_in_display_pixels),
        TEST_CASE(kerning_closes_a_pair_unless_it_is_off),
        TEST_CASE(an_outline_surrounds_the_text_and_never_covers_it),
        TEST_CASE(spans_have_their_own_colour_and_font_on_one_baseline),
        TEST_CASE(a_block_can_be_drawn_a_cluster_at_a_time_and_partly_off_its_target),
        TEST_CASE(a_scrolling_text_has_its_whole_length_and_a_period_with_the_gap),
        TEST_CASE(clipping_keeps_the_beginning),
        TEST_CASE(empty_text_is_an_empty_block),
        TEST_CASE(auto_is_the_largest_built_in_that_fits_and_has_the_glyphs),
        TEST_CASE(asking_whether_text_fits_reports_nothing),
        TEST_CASE(shrinking_stops_at_the_largest_size_that_fits),
        TEST_CASE(an_outline_font_fits_by_its_ink_and_keeps_its_baseline_when_there_is_room),
        TEST_CASE(digits_placed_one_by_one_match_the_same_text_as_a_page),
        TEST_CASE(shrinking_lowers_the_scale_before_auto_gives_up_a_font),
        TEST_CASE(text_keeps_a_pixel_from_a_border_on_each_axis_that_has_room),
    };
    return test_run("layout", cases, DMD_COUNT(cases));
}
