/* Font files as people have them: legacy character sets, loose BDFs, collections, and cut files. */
#include "base/buffer.h"
#include "support/text.h"

#include <string.h>

#define CORNER "STARTCHAR A\nENCODING 65\nDWIDTH 3 0\nBBX 2 2 0 0\nBITMAP\nC0\n80\nENDCHAR\n"
#define DOT "STARTCHAR B\nENCODING 66\nDWIDTH 2 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\n"
#define HEADER "STARTFONT 2.1\nFONT f\nSIZE 2 72 72\nFONTBOUNDINGBOX 2 2 0 0\n"
#define PROPERTIES "STARTPROPERTIES 2\nFONT_ASCENT 2\nFONT_DESCENT 0\nENDPROPERTIES\n"

static const dmd_text_style roomy = {.width = 200, .height = 64, .mono = true};

static const char *numbered(size_t number) {
    return dmd_arena_printf(test_context()->arena, "%zu.font", number);
}

static const dmd_font *open_spec(dmd_font_spec spec) {
    spec.place = test_place(2);
    spec.size_place = spec.weight_place = spec.index_place = test_place(3);
    return dmd_font_open(test_fonts(), &spec);
}

static bool refused(const char *file, const char *cause) {
    return !open_spec((dmd_font_spec){.file = file, .size = 16}) &&
           test_reported(
               dmd_arena_printf(test_context()->arena, "2:5: error: '%s' %s", file, cause));
}

/* The codes are those of the standards' own charts. */
static void a_bitmap_font_in_a_legacy_character_set_gives_its_letters(void) {
    static const struct {
        const char *registry, *encoding;
        uint32_t code;
        const char *letter;
    } sets[] = {
        {"KOI8", "R", 0xF0, "П"},
        {"koi8", "u", 0xA4, "є"},
        {"ISO8859", "2", 0xB1, "ą"},
        {"ISO8859", "7", 0xD9, "Ω"},
        {"ISO8859", "15", 0xA4, "€"},
        {"ISO-8859", "1", 0xE9, "é"},
        {"microsoft", "cp1251", 0xCF, "П"},
        {"CP1250", "0", 0xA3, "Ł"},
        {"windows", "1255", 0xF9, "ש"},
        {"RAWIN", "R", 0xDF, "Я"},
        {"IBM", "CP437", 0x9C, "£"},
        {"tis620", "0", 0xA1, "ก"},
        {"JISX0201.1976", "0", 0xB1, "ｱ"},
        {"JISX0208.1983", "0", 0x3021, "亜"},
        {"JISX0212.1990", "0", 0x3021, "丂"},
        {"GB2312.1980", "0", 0x3021, "啊"},
        {"KSC5601.1987", "0", 0x3021, "가"},
        {"Big5.ETen", "0", 0xA440, "一"},
        {"GBK", "0", 0x8140, "丂"},
    };
    for (size_t i = 0; i < DMD_COUNT(sets); i++) {
        const test_glyph glyphs[] = {{'A', 2, 0, 0, "#"}, {sets[i].code, 3, 0, 0, "##/#."}, {0}};
        test_write_bdf(numbered(i), 4,
                       dmd_arena_printf(test_context()->arena,
                                        "FONT_ASCENT 3\nFONT_DESCENT 1\n"
                                        "CHARSET_REGISTRY \"%s\"\nCHARSET_ENCODING \"%s\"\n",
                                        sets[i].registry, sets[i].encoding),
                       glyphs);
        CHECK_TEXT(test_ink_art(sets[i].letter, test_font(numbered(i), 0)), "##/#.");
        CHECK_TEXT(test_ink_art("A", test_font(numbered(i), 0)), "#");
    }
    CU_ASSERT(!test_lays_out("ð", test_font(numbered(0), 0), roomy));
}

static void a_character_set_may_stand_in_the_fonts_name_alone(void) {
    test_write_text(
        "named.bdf",
        "STARTFONT 2.1\nFONT -a-b-medium-r-normal--2-20-72-72-c-20-koi8-r\n"
        "SIZE 2 72 72\nFONTBOUNDINGBOX 2 2 0 0\n" PROPERTIES "CHARS 1\n"
        "STARTCHAR P\nENCODING 240\nDWIDTH 2 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\nENDFONT\n");
    CHECK_TEXT(test_ink_art("П", test_font("named.bdf", 0)), "#");
}

static void a_code_that_two_glyphs_claim_gives_neither(void) {
    static const test_glyph glyphs[] = {
        {0xA8, 2, 0, 0, "#"}, {0xC0, 2, 0, 0, "#"}, {0xA8, 3, 0, 0, "##"}, {0}};
    test_write_bdf("moved.bdf", 4, "CHARSET_REGISTRY \"microsoft\"\nCHARSET_ENCODING \"cp1251\"\n",
                   glyphs);
    CU_ASSERT(test_lays_out("А", test_font("moved.bdf", 0), roomy));
    CU_ASSERT(!test_lays_out("Ё", test_font("moved.bdf", 0), roomy));
}

static void a_font_without_a_space_gets_one_of_a_quarter_em(void) {
    test_write_text("tight.bdf", "PIXEL_SIZE 8\n" DOT);
    CHECK_TEXT(test_ink_art("B B\u00A0B", test_font("tight.bdf", 0)), "#...#...#");
}

static void an_unknown_character_set_gives_no_wrong_letter_and_is_named(void) {
    static const test_glyph glyphs[] = {{'A', 2, 0, 0, "#"}, {0xE9, 2, 0, 0, "#"}, {0}};
    test_write_bdf("odd.bdf", 4, "CHARSET_REGISTRY \"Martian\"\nCHARSET_ENCODING \"2\"\n", glyphs);
    CU_ASSERT(test_lays_out("A", test_font("odd.bdf", 0), roomy));
    CU_ASSERT(!test_lays_out("é", test_font("odd.bdf", 0), roomy));
    CU_ASSERT(test_reported("U+00E9 (é); 'odd.bdf' is in the character set 'Martian-2'"));
}

static void a_bdf_that_bends_the_rules_gives_the_same_pixels(void) {
    static const char *const files[] = {
        HEADER PROPERTIES "CHARS 2\n" CORNER DOT "ENDFONT\n",
        HEADER PROPERTIES CORNER DOT "ENDFONT\n",
        HEADER PROPERTIES CORNER DOT,
        HEADER PROPERTIES "CHARS 2\n" CORNER DOT,
        HEADER PROPERTIES "CHARS 1\n" CORNER DOT "ENDFONT\n",
        HEADER PROPERTIES "CHARS 99999\n" CORNER DOT "ENDFONT\n",
        HEADER
        "STARTPROPERTIES 2\nFONT_ASCENT 0\nFONT_DESCENT 0\nENDPROPERTIES\nCHARS 2\n" CORNER DOT
        "ENDFONT\n",
        "\nCOMMENT first\n" HEADER PROPERTIES "CHARS 2\n" CORNER DOT "ENDFONT\n\x1A",
        CORNER DOT,
        "SIZE 2 72 72 2\nSTARTCHAR A\nENCODING 65\nDWIDTH 3 0\nBBX 2 2 0 "
        "0\nBITMAP\nF0\nC0\nENDCHAR\n"
        "STARTCHAR B\nENCODING 66\nDWIDTH 2 0\nBBX 1 1 0 0\nBITMAP\nC0\nENDCHAR\n",
        "STARTFONT 2.2\rDWIDTH 3 0\r  STARTCHAR\r  ENCODING -1 65\r  BBX 2 2 0 0\r  BITMAP\r  c0 "
        "\r\r  80\r" DOT,
        HEADER "STARTCHAR x\nENCODING -1\nBBX 0 0 0 0\nENDCHAR\n" CORNER DOT,
    };
    for (size_t i = 0; i < DMD_COUNT(files); i++) {
        test_write_text(numbered(i), files[i]);
        CHECK_TEXT(test_ink_art("AB\nB", test_font(numbered(i), 0)), "##../#..#/..../.#..");
    }
}

static void a_bdf_that_is_cut_anywhere_before_its_last_glyph_ends_is_refused(void) {
    static const char whole[] = HEADER PROPERTIES "CHARS 2\n" CORNER DOT;
    for (size_t size = strlen("STARTFONT"); size <= strlen(whole) - strlen("ENDCHAR\n");
         size += 3) {
        test_write(numbered(size), whole, size);
        CU_ASSERT(refused(numbered(size), "is cut short"));
    }
}

static void a_file_that_is_no_sound_font_is_refused_with_the_cause(void) {
    static const char *const files[][2] = {
        {"", "is not a font: it is empty"},
        {"\n\n<!DOCTYPE html>\nSTARTFONT 2.1\n", "is not a font but a web page"},
        {"version https://git-lfs.github.com/spec/v1\n", "is not a font but a Git LFS pointer"},
        {"PK\3\4", "is not a font but a ZIP archive"},
        {"const uint8_t font[] = {1, 2};\n", "is not a font\nfonts can be TTF"},
        {HEADER "STARTCHAR A\nENCODING 65\nBBX 2 2 0 0\nBITMAP\nC0\n#.\nENDCHAR\n",
         "is damaged at line 10: a row of a glyph is not hexadecimal"},
        {HEADER "STARTCHAR A\nENCODING 65\nBBX 2 2 0 0\nBITMAP\nC0\nENDCHAR\n" DOT,
         "is damaged at line 10: a glyph has fewer rows"},
        {HEADER "STARTCHAR A\nENCODING 65\nBBX 99999 2 0 0\nBITMAP\n" DOT,
         "is damaged at line 7: a BBX line"},
        {"\1fcp\1\1\1\1", "is cut short"},
    };
    for (size_t i = 0; i < DMD_COUNT(files); i++) {
        test_write_text(numbered(i), files[i][0]);
        CU_ASSERT(refused(numbered(i), files[i][1]));
    }
}

static void an_outline_font_that_lacks_even_its_last_table_is_refused(void) {
    test_font_copy font = test_copy_font("DejaVuSans.ttf");
    const size_t sizes[] = {8, 100, font.size / 2, font.size - 100};
    for (size_t i = 0; i < DMD_COUNT(sizes); i++) {
        test_write(numbered(i), font.bytes, sizes[i]);
        CU_ASSERT(refused(numbered(i), "is cut short: it has"));
    }
    memset(test_font_table(font, "head"), 0, 54);
    test_write("headless.ttf", font.bytes, font.size);
    CU_ASSERT(refused("headless.ttf", "is damaged: "));
}

static void index_picks_a_face_of_a_collection(void) {
    static const char *const names[] = {"DejaVuSans.ttf", "DejaVuSerif-Bold.ttf"};
    dmd_buffer collection = {0};
    dmd_buffer_append(&collection, "ttcf\0\1\0\0\0\0\0\2\0\0\0\0\0\0\0\0", 20);
    for (size_t i = 0; i < DMD_COUNT(names); i++) {
        test_font_copy font = test_copy_font(names[i]);
        test_put_be32(collection.bytes + 12 + 4 * i, collection.size);
        for (size_t table = 0; table < font.bytes[5]; table++) {
            uint8_t *offset = font.bytes + 12 + 16 * table + 8;
            test_put_be32(offset, test_be32(offset) + collection.size);
        }
        dmd_buffer_append(&collection, font.bytes, font.size);
    }
    test_write("two.ttc", collection.bytes, collection.size);
    dmd_buffer_free(&collection);
    for (int32_t i = 0; i < 2; i++) {
        const dmd_font *font =
            open_spec((dmd_font_spec){.file = "two.ttc", .size = 14, .index = i});
        REQUIRE(font);
        CHECK_TEXT(test_ink_art("AVAIL fi", font),
                   test_ink_art("AVAIL fi", test_font(names[i], 14)));
    }
    CU_ASSERT(!open_spec((dmd_font_spec){.file = "two.ttc", .size = 14, .index = 2}));
    CU_ASSERT(test_reported("3:5: error: the font 'two.ttc' has no index 2: it holds 2 faces\n"
                            "its faces are 0 (DejaVu Sans Book), 1 (DejaVu Serif Bold)"));
}

static size_t stem_width(int32_t weight) {
    const dmd_font *font =
        open_spec((dmd_font_spec){.file = "Inter.var.ttf", .size = 48, .weight = weight});
    REQUIRE(font);
    return strcspn(test_ink_art("I", font), "/");
}

static void weight_sets_the_strokes_of_a_variable_font_and_is_refused_by_others(void) {
    CU_ASSERT(stem_width(100) < stem_width(400) && stem_width(400) < stem_width(700) &&
              stem_width(700) < stem_width(900));
    CHECK_EQUAL(stem_width(0), stem_width(400));
    CU_ASSERT(!open_spec((dmd_font_spec){.file = "Inter.var.ttf", .size = 9, .weight = 950}));
    CU_ASSERT(test_reported(
        "3:5: error: the font 'Inter.var.ttf' has no weight 950; its weights run from 100 to 900"));
    REQUIRE(open_spec((dmd_font_spec){.file = "DejaVuSans-Bold.ttf", .size = 9, .weight = 700}));
    CU_ASSERT(!open_spec((dmd_font_spec){.file = "DejaVuSans.ttf", .size = 9, .weight = 700}));
    CU_ASSERT(test_reported("'DejaVuSans.ttf' is not variable: its one weight is 400"));
}

static void a_pixel_font_off_its_grid_gets_a_warning_with_the_sharp_sizes(void) {
    test_font("unifont.otf", 32);
    test_font("DejaVuSansMono.ttf", 10);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    REQUIRE(open_spec((dmd_font_spec){.file = "unifont.otf", .size = 10}));
    CU_ASSERT(test_reported("3:5: warning: 'unifont.otf' is a pixel font, whose letters are "
                            "mangled at size 10; it is sharp at 16, 32"));
}

static void a_blank_placeholder_falls_back_or_is_an_error(void) {
    static const test_glyph glyphs[] = {{' ', 2, 0, 0, ""},
                                        {'x', 4, 0, 0, "../.."},
                                        {'y', 4, 0, 0, ""},
                                        {0x2800, 4, 0, 0, ""},
                                        {0}};
    test_write_bdf("gaps.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    const dmd_font_spec tiny = {.file = "tiny"};
    CHECK_TEXT(
        test_ink_art("xy", open_spec((dmd_font_spec){
                               .file = "gaps.bdf", .fallbacks = &tiny, .fallback_count = 1})),
        test_ink_art("xy", test_font("tiny", 0)));
    CU_ASSERT(test_lays_out(" \u2800", test_font("gaps.bdf", 0), roomy));
    CU_ASSERT(!test_lays_out("x", test_font("gaps.bdf", 0), roomy));
    CU_ASSERT(test_reported("no glyph for U+0078 (x); 'gaps.bdf' has only a blank placeholder"));
    CU_ASSERT(test_lays_out(".,'", test_font("DejaVuSans-ExtraLight.ttf", 2), roomy));
}

/* Colour fonts give such outlines to glyphs whose pictures are in another table. */
static void an_outline_that_encloses_nothing_is_a_placeholder(void) {
    /* One contour, its box, its last point, no hints, and three points at the origin. */
    static const uint8_t points[] = {0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0x31, 0x31, 0x31};
    test_font_copy font = test_copy_font("DejaVuSans.ttf");
    size_t glyph = test_glyph_index("DejaVuSans.ttf", 'H');
    memcpy(test_font_table(font, "glyf") + test_be32(test_font_table(font, "loca") + 4 * glyph),
           points, sizeof points);
    test_write("points.ttf", font.bytes, font.size);
    CU_ASSERT(!test_lays_out("Hi", test_font("points.ttf", 16), roomy));
    CU_ASSERT(test_reported("no glyph for U+0048 (H); 'points.ttf' has only a blank"));
}

/* As in the DSEG fonts, where '!' is a digit with every segment off. */
static void a_blank_mark_that_is_several_spaces_wide_is_a_spacer(void) {
    static const test_glyph glyphs[] = {
        {' ', 1, 0, 0, ""}, {'1', 4, 0, 0, "#"}, {'!', 4, 0, 0, ""}, {';', 2, 0, 0, ""}, {0}};
    test_write_bdf("segments.bdf", 4, TEST_BDF_PROPERTIES, glyphs);
    const dmd_font_spec tiny = {.file = "tiny"};
    const dmd_font_spec spec = {.file = "segments.bdf", .fallbacks = &tiny, .fallback_count = 1};
    CHECK_TEXT(test_ink_art("1!1", open_spec(spec)), "#.......#");
    CU_ASSERT(test_lays_out("!1", test_font("segments.bdf", 0), roomy));
    CU_ASSERT(!test_lays_out("1;", test_font("segments.bdf", 0), roomy));
}

/* As an icon font's letters do. Each glyph starts with its count of contours. */
static void blank_letters_still_make_their_ligature(void) {
    test_font_copy font = test_copy_font("DejaVuSans.ttf");
    for (const char *letter = "fi"; *letter; letter++) {
        size_t glyph = test_glyph_index("DejaVuSans.ttf", (uint32_t)*letter);
        memset(test_font_table(font, "glyf") + test_be32(test_font_table(font, "loca") + 4 * glyph),
               0, 2);
    }
    test_write("icons.ttf", font.bytes, font.size);
    CHECK_TEXT(test_ink_art("fi", test_font("icons.ttf", 16)),
               test_ink_art("ﬁ", test_font("DejaVuSans.ttf", 16)));
    CU_ASSERT(!test_lays_out("if", test_font("icons.ttf", 16), roomy));
    CU_ASSERT(test_reported("no glyph for U+0069 (i), U+0066 (f); 'icons.ttf' has only a blank"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_bitmap_font_in_a_legacy_character_set_gives_its_letters),
        TEST_CASE(a_character_set_may_stand_in_the_fonts_name_alone),
        TEST_CASE(a_code_that_two_glyphs_claim_gives_neither),
        TEST_CASE(a_font_without_a_space_gets_one_of_a_quarter_em),
        TEST_CASE(an_unknown_character_set_gives_no_wrong_letter_and_is_named),
        TEST_CASE(a_bdf_that_bends_the_rules_gives_the_same_pixels),
        TEST_CASE(a_bdf_that_is_cut_anywhere_before_its_last_glyph_ends_is_refused),
        TEST_CASE(a_file_that_is_no_sound_font_is_refused_with_the_cause),
        TEST_CASE(an_outline_font_that_lacks_even_its_last_table_is_refused),
        TEST_CASE(index_picks_a_face_of_a_collection),
        TEST_CASE(weight_sets_the_strokes_of_a_variable_font_and_is_refused_by_others),
        TEST_CASE(a_pixel_font_off_its_grid_gets_a_warning_with_the_sharp_sizes),
        TEST_CASE(a_blank_placeholder_falls_back_or_is_an_error),
        TEST_CASE(an_outline_that_encloses_nothing_is_a_placeholder),
        TEST_CASE(a_blank_mark_that_is_several_spaces_wide_is_a_spacer),
        TEST_CASE(blank_letters_still_make_their_ligature),
    };
    return test_run("font_files", cases, DMD_COUNT(cases));
}
