/* Finding, loading and sizing fonts, and the pixels that they give. */
#include "base/file.h"
#include "base/limits.h"
#include "support/text.h"
#include "text/specimen.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define NINE_ROWS "#../.#./..#/###/#.#/###/..#/.#./#.."

static const test_glyph nine_tall[] = {{'A', 4, 0, -2, NINE_ROWS}, {0}};
static const test_glyph dot[] = {{'A', 2, 0, 0, "#"}, {0}};
static const test_glyph dash[] = {{'A', 3, 0, 0, "##"}, {0}};

static bool opens(dmd_font_spec spec) {
    spec.place = test_place(2);
    return dmd_font_open(test_fonts(), &spec) != NULL;
}

static void a_bitmap_font_has_its_pixel_height_as_its_size_whatever_its_point_size(void) {
    test_write_bdf("bare.bdf", 7, "FONT_ASCENT 7\nFONT_DESCENT 2\n", nine_tall);
    test_write_bdf("full.bdf", 7, "PIXEL_SIZE 9\nPOINT_SIZE 70\nFONT_ASCENT 7\nFONT_DESCENT 2\n",
                   nine_tall);
    const char *const names[] = {"bare.bdf", "full.bdf"};
    for (uint32_t i = 0; i < DMD_COUNT(names); i++) {
        CHECK_TEXT(test_ink_art("A", test_font(names[i], 0)), NINE_ROWS);
        CHECK_TEXT(test_ink_art("A", test_font(names[i], 9)), NINE_ROWS);
        CU_ASSERT(
            !opens((dmd_font_spec){.file = names[i], .size = 12, .size_place = test_place(7)}));
    }
    CU_ASSERT(
        test_reported("7:5: error: the bitmap font 'bare.bdf' has no size 12; its sizes are: 9"));
    CU_ASSERT(test_reported("'full.bdf' has no size 12; its sizes are: 9\n"));
}

static dmd_bytes read_file(const char *path) {
    dmd_bytes bytes;
    REQUIRE(dmd_file_read(test_context(), test_context()->arena, (dmd_place){0}, path,
                          (size_t)DMD_MAX_ASSET_BYTES, &bytes));
    return bytes;
}

static void a_bdf_reads_the_same_gzipped_or_as_a_windows_editor_saves_it(void) {
    test_write_bdf("plain.bdf", 7, TEST_BDF_PROPERTIES, nine_tall);
    dmd_bytes plain = read_file("plain.bdf");
    gzFile zipped = gzopen("zipped.bdf.gz", "wb");
    FILE *edited = fopen("edited.bdf", "wb");
    REQUIRE(zipped && edited);
    gzwrite(zipped, plain.bytes, (unsigned)plain.size);
    gzclose(zipped);
    fputs("\xEF\xBB\xBF", edited);
    for (size_t i = 0; i < plain.size; i++) {
        fputs(plain.bytes[i] == '\n' ? "\r" : "", edited);
        fputc(plain.bytes[i], edited);
    }
    fclose(edited);
    CHECK_TEXT(test_ink_art("A", test_font("zipped.bdf.gz", 0)), NINE_ROWS);
    CHECK_TEXT(test_ink_art("A", test_font("edited.bdf", 0)), NINE_ROWS);
    REQUIRE(truncate("zipped.bdf.gz", 40) == 0 && rename("zipped.bdf.gz", "cut.bdf.gz") == 0);
    CU_ASSERT(!opens((dmd_font_spec){.file = "cut.bdf.gz"}));
    CU_ASSERT(test_reported("2:5: error: 'cut.bdf.gz' is cut short"));
}

/* The second implementation: FreeType alone, one glyph after another. */
static void draw_with_freetype(const char *path, unsigned size, const char *text, int32_t pen_x,
                               int32_t baseline, const dmd_canvas *canvas) {
    FT_Library library;
    FT_Face face;
    REQUIRE(FT_Init_FreeType(&library) == 0 && FT_New_Face(library, path, 0, &face) == 0);
    REQUIRE(FT_Set_Pixel_Sizes(face, 0, size) == 0);
    for (; *text; text++) {
        REQUIRE(FT_Load_Char(face, (FT_ULong)*text, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) == 0);
        const FT_Bitmap *bits = &face->glyph->bitmap;
        for (int32_t y = 0; y < (int32_t)bits->rows; y++) {
            for (int32_t x = 0; x < (int32_t)bits->width; x++) {
                dmd_box at = {pen_x + face->glyph->bitmap_left + x,
                              baseline - face->glyph->bitmap_top + y, 1, 1};
                dmd_canvas pixel = dmd_canvas_view(canvas, at);
                if (bits->buffer[y * bits->pitch + x / 8] & (0x80 >> x % 8)) {
                    dmd_canvas_fill(&pixel, (dmd_light){{1, 1, 1}});
                }
            }
        }
        pen_x += (int32_t)(face->glyph->advance.x / 64);
    }
    FT_Done_FreeType(library);
}

static void thin_strokes_are_mono_hinted_on_one_bit_panels_and_grey_on_others(void) {
    dmd_font_facts facts;
    REQUIRE(dmd_font_describe(test_fonts(), "DejaVuSans.ttf", 9, &facts));
    dmd_text_style style = {.width = 64, .height = 16, .mono = true};
    const dmd_text_cluster *first = test_lay_out("CO2 PM2.5", facts.font, style).blocks->clusters;
    dmd_canvas expected;
    REQUIRE(dmd_canvas_new(test_context()->arena, 64, 16, true, &expected));
    draw_with_freetype(facts.path, 9, "CO2 PM2.5", first->pen_x, first->baseline, &expected);
    CHECK_TEXT(test_box_art("CO2 PM2.5", facts.font, style), test_canvas_art(&expected));
    style.mono = false;
    CU_ASSERT(strchr(test_box_art("CO2 PM2.5", facts.font, style), '+') != NULL);
}

static void unifont_needs_no_size_and_is_sharp_beside_any_font(void) {
    const dmd_font_spec unifont = {.file = "unifont.otf"};
    const dmd_font_spec mains[] = {{.file = "small"}, {.file = "DejaVuSans.ttf", .size = 14}};
    dmd_text_style smooth = {.width = 16, .height = 16};
    const char *alone = test_box_art("白", test_font("unifont.otf", 16), smooth);
    CU_ASSERT(strchr(alone, '#') && !strchr(alone, '+'));
    for (size_t i = 0; i < DMD_COUNT(mains); i++) {
        dmd_font_spec spec = mains[i];
        spec.fallbacks = &unifont;
        spec.fallback_count = 1;
        const dmd_font *font = dmd_font_open(test_fonts(), &spec);
        REQUIRE(font);
        CHECK_TEXT(test_box_art("白", font, smooth), alone);
    }
    CHECK_TEXT(test_box_art("白", test_font("unifont.otf", 0), smooth), alone);
}

static void files_are_looked_for_beside_the_script_then_along_the_font_path(void) {
    test_write_bdf("near.bdf", 7, TEST_BDF_PROPERTIES, dot);
    test_write_bdf("one/near.bdf", 7, TEST_BDF_PROPERTIES, dash);
    test_write_bdf("one/b/DejaVuSans.ttf", 7, TEST_BDF_PROPERTIES, dash);
    test_write_bdf("one/a/deep/DejaVuSans.ttf", 7, TEST_BDF_PROPERTIES, dot);
    test_write_bdf("two/DejaVuSans.ttf", 7, TEST_BDF_PROPERTIES, dash);
    test_write_bdf("two/Last.bdf", 7, TEST_BDF_PROPERTIES, dash);
    REQUIRE(symlink("..", "one/a/loop") == 0);
    setenv("DMDPACK_FONT_PATH", "absent::one:two", 1);
    CHECK_TEXT(test_ink_art("A", test_font("near.bdf", 0)), "#");
    CHECK_TEXT(test_ink_art("A", test_font("DejaVuSans.ttf", 0)), "#");
    CHECK_TEXT(test_ink_art("A", test_font("one\\near.bdf", 0)), "##");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    CHECK_TEXT(test_ink_art("A", test_font("last.BDF", 0)), "##");
    CU_ASSERT(test_reported("warning: 'last.BDF' differs in letter case"));
    unsetenv("DMDPACK_FONT_PATH");
}

static void a_font_that_is_absent_is_never_substituted_and_a_near_name_is_offered(void) {
    static const char *const slips[][2] = {
        {"DejaVuSans-Blod.ttf", "DejaVuSans-Bold.ttf"},
        {"dejavu sans mono", "DejaVuSansMono.ttf"},
        {"smal", "small"},
        {"shpo.bdf", "shop.bdf"},
    };
    test_write_bdf("shop.bdf", 7, TEST_BDF_PROPERTIES, dot);
    for (size_t i = 0; i < DMD_COUNT(slips); i++) {
        CU_ASSERT(!opens((dmd_font_spec){.file = slips[i][0], .size = 9}));
        CU_ASSERT(test_reported(dmd_arena_printf(test_context()->arena,
                                                 "cannot find the font '%s'\ndid you mean '%s'?",
                                                 slips[i][0], slips[i][1])));
    }
}

static void one_run_reports_every_fault_of_a_font_and_its_fallbacks(void) {
    test_write_text("notes.ttf", "not a font");
    const dmd_font_spec fallbacks[] = {
        {.file = "notes.ttf", .place = test_place(3)},
        {.file = "DejaVuSans.ttf", .size = 100000, .place = test_place(4)},

    };
    CU_ASSERT(!opens((dmd_font_spec){
        .file = "DejaVuSans.ttf", .fallbacks = fallbacks, .fallback_count = DMD_COUNT(fallbacks)}));
    CU_ASSERT(test_reported("2:5: error: the outline font 'DejaVuSans.ttf' needs a size"));
    CU_ASSERT(test_reported("3:5: error: 'notes.ttf' is not a font"));
    CU_ASSERT(test_reported("4:5: error: a font's size is 100000, and the limit is 512"));
}

static void a_pair_from_an_old_kern_table_is_as_close_as_one_from_gpos(void) {
    dmd_font_facts facts;
    REQUIRE(dmd_font_describe(test_fonts(), "DejaVuSans.ttf", 16, &facts));
    dmd_bytes original = read_file(facts.path);
    char *copy = dmd_arena_text(test_context()->arena, (const char *)original.bytes, original.size);
    REQUIRE(copy);
    /* The table directory starts at byte 12, with 16 bytes to an entry and the tag first. */
    size_t entry = 12;
    while (memcmp(copy + entry, "GPOS", 4) != 0) {
        entry += 16;
    }
    copy[entry + 3] = 'R';
    test_write("old.ttf", copy, original.size);
    CHECK_TEXT(test_ink_art("AVAIL", test_font("old.ttf", 16)), test_ink_art("AVAIL", facts.font));
}

static void a_font_that_is_its_own_fallback_is_refused(void) {
    dmd_font_spec spec = {.file = "tiny", .fallbacks = &spec, .fallback_count = 1};
    CU_ASSERT(!opens(spec));
    CU_ASSERT(test_reported("limited to 64 files"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_bitmap_font_has_its_pixel_height_as_its_size_whatever_its_point_size),
        TEST_CASE(a_bdf_reads_the_same_gzipped_or_as_a_windows_editor_saves_it),

        TEST_CASE(thin_strokes_are_mono_hinted_on_one_bit_panels_and_grey_on_others),
        TEST_CASE(unifont_needs_no_size_and_is_sharp_beside_any_font),
        TEST_CASE(files_are_looked_for_beside_the_script_then_along_the_font_path),
        TEST_CASE(a_font_that_is_absent_is_never_substituted_and_a_near_name_is_offered),
        TEST_CASE(one_run_reports_every_fault_of_a_font_and_its_fallbacks),
        TEST_CASE(a_pair_from_an_old_kern_table_is_as_close_as_one_from_gpos),
        TEST_CASE(a_font_that_is_its_own_fallback_is_refused),
    };
    return test_run("font", cases, DMD_COUNT(cases));
}
