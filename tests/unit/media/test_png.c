/* PNG in its many forms, written here with libpng. */
#include "support/sign.h"

#include <png.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

typedef struct {
    int type, depth, interlace;
    const char *row; /* of two pixels */
    png_fixed_point gamma;
    bool srgb;
} png_form;

static void write_form(png_form form) {
    FILE *file = fopen("a.png", "wb");
    REQUIRE(file);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, 2, 1, form.depth, form.type, form.interlace, 0, 0);
    if (form.type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{255, 255, 255}, {255, 0, 0}}, 2);
        png_set_tRNS(png, info, (png_byte[]){0}, 1, NULL);
    }
    if (form.srgb) {
        png_set_sRGB_gAMA_and_cHRM(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    } else if (form.gamma) {
        png_set_gAMA_fixed(png, info, form.gamma);
    }
    png_write_info(png, info);
    png_write_image(png, (png_bytep[]){(png_bytep)form.row});
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

static dmd_canvas shown(const char *gamma) {
    const char *display =
        dmd_arena_printf(test_context()->arena, "display: {panel: dmg1083, gamma: %s}\n", gamma);
    return test_draw(
        test_scene(
            display,
            "pages: [{image: a.png, fit: none, align: left, valign: top, background: blue}]"),
        0);
}

static void every_form_of_one_picture_lets_the_background_through(void) {
    /* Red, then white that is wholly clear. */
    const png_form forms[] = {
        {.type = PNG_COLOR_TYPE_PALETTE, .depth = 1, .row = "\x80"},
        {.type = PNG_COLOR_TYPE_RGBA, .depth = 8, .row = "\xFF\0\0\xFF\xFF\xFF\xFF\0"},
        {.type = PNG_COLOR_TYPE_RGBA,
         .depth = 8,
         .interlace = 1,
         .row = "\xFF\0\0\xFF\xFF\xFF\xFF\0"},
        {.type = PNG_COLOR_TYPE_RGBA,
         .depth = 16,
         .row = "\xFF\xFF\0\0\0\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0"},
    };
    for (size_t i = 0; i < DMD_COUNT(forms); i++) {
        write_form(forms[i]);
        dmd_canvas canvas = shown("srgb");
        for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
            CHECK_EQUAL(canvas.planes[plane][0], plane == DMD_RED ? DMD_FULL_LIGHT : 0);
            CHECK_EQUAL(canvas.planes[plane][1], plane == DMD_BLUE ? DMD_FULL_LIGHT : 0);
        }
    }
}

static void sixteen_bits_keep_their_depth(void) {
    write_form((png_form){.type = PNG_COLOR_TYPE_GRAY, .depth = 16, .row = "\x12\x34\x12\x38"});
    CHECK_EQUAL(shown("linear").planes[DMD_GREEN][0], 0x1234);
    CHECK_EQUAL(shown("linear").planes[DMD_GREEN][1], 0x1238);
}

static void a_gamma_chunk_counts_only_under_srgb_and_without_an_srgb_chunk(void) {
    png_form form = {.type = PNG_COLOR_TYPE_GRAY, .depth = 8, .row = "\x80\x80", .gamma = PNG_FP_1};
    write_form(form);
    CHECK_EQUAL(shown("srgb").planes[0][0], 0x8080);
    /* L* of 50.2 is 18.6% light: 47 of 255. */
    CHECK_EQUAL((shown("cie").planes[0][0] + 128) / 257, 47);
    CHECK_EQUAL((shown("2").planes[0][0] + 128) / 257, 64);
    form.srgb = true;
    write_form(form);
    /* sRGB 128 is 21.6% light: 55 of 255. */
    CHECK_EQUAL((shown("srgb").planes[0][0] + 128) / 257, 55);
}

static void a_file_cut_short_is_an_error_at_its_place(void) {
    test_write_noise("a.png", 32, 16, 1);
    REQUIRE(truncate("a.png", 500) == 0);
    CU_ASSERT_PTR_NULL(test_try_scene(test_mono_display(32, 16), "pages: [{image: a.png}]"));
    CU_ASSERT(
        test_reported("sign.yaml:2:17: error: the PNG 'a.png' is damaged: the file is cut short"));
}

static void a_vast_picture_is_refused_from_its_header(void) {
    uint8_t file[] =
        "\x89PNG\r\n\x1A\n\0\0\0\x0DIHDR\0\x01\0\0\0\x01\0\0\x08\x02\0\0\0CRC!\0\0\0\x10IDAT";
    png_save_uint_32(file + 29, (png_uint_32)crc32(0, file + 12, 17));
    test_write("a.png", file, sizeof file);
    CU_ASSERT_PTR_NULL(test_try_scene(test_mono_display(32, 16), "pages: [{image: a.png}]"));
    CU_ASSERT(test_reported("an image of 65536x65536 is past the limit"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(every_form_of_one_picture_lets_the_background_through),
        TEST_CASE(sixteen_bits_keep_their_depth),
        TEST_CASE(a_gamma_chunk_counts_only_under_srgb_and_without_an_srgb_chunk),
        TEST_CASE(a_file_cut_short_is_an_error_at_its_place),
        TEST_CASE(a_vast_picture_is_refused_from_its_header),
    };
    return test_run("png", cases, DMD_COUNT(cases));
}
