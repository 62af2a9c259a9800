/* Logos on panels with few levels. Each picture is drawn here from text, with a letter for each
 * colour, and what should be lit is drawn beside it. */
#include "support/sign.h"

#include <gif_lib.h>
#include <png.h>
#include <string.h>

#define MAX_PIXELS (256 * 128)
#define RING "......../.aaaaaa./.abbbba./.abbbba./.abbbba./.aaaaaa./........"
#define LIT_RING "......../.######./.#....#./.#....#./.#....#./.######./........"
#define DARK_RING "########/#......#/#.####.#/#.####.#/#.####.#/#......#/########"

/* Red, green, blue and alpha. */
#define CLEAR 0x00000000U
#define BLACK 0x000000FFU
#define WHITE 0xFFFFFFFFU
#define RED 0xE01020FFU
#define NAVY 0x102070FFU
#define YELLOW 0xFFE000FFU
#define GREEN 0x00A000FFU

typedef struct {
    uint32_t ground, a, b, c;
} colors;

typedef struct {
    int32_t width, height;
    uint8_t pixels[MAX_PIXELS][4];
} picture;

static picture drawn;

static void put(int32_t x, int32_t y, uint32_t color) {
    for (int i = 0; i < 4; i++) {
        drawn.pixels[y * drawn.width + x][i] = (uint8_t)(color >> (24 - 8 * i));
    }
}

static void draw(const char *art, colors inks, int32_t scale) {
    int32_t columns = (int32_t)strcspn(art, "/");
    drawn.width = columns * scale;
    drawn.height = ((int32_t)strlen(art) + 1) / (columns + 1) * scale;
    for (int32_t y = 0; y < drawn.height; y++) {
        for (int32_t x = 0; x < drawn.width; x++) {
            char letter = art[y / scale * (columns + 1) + x / scale];
            put(x, y,
                letter == 'a'   ? inks.a
                : letter == 'b' ? inks.b
                : letter == 'c' ? inks.c
                                : inks.ground);
        }
    }
}

static const dmd_scene *scene_of(const char *display, const char *file, const char *keys) {
    return test_scene(
        display, dmd_arena_printf(test_context()->arena, "pages: [{image: %s, %s}]", file, keys));
}

static const dmd_scene *shown(const char *display, const char *keys) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)drawn.width,
                       .height = (png_uint_32)drawn.height,
                       .format = PNG_FORMAT_RGBA};
    REQUIRE(png_image_write_to_file(&image, "a.png", 0, drawn.pixels, 0, NULL));
    return scene_of(display, "a.png", keys);
}

static const char *on_mono(int width, int height, const char *keys) {
    return test_art(shown(test_mono_display(width, height), keys), 0);
}

static void a_logo_shows_in_any_colours_and_at_any_size(void) {
    const colors logos[] = {
        {WHITE, RED, WHITE, 0},
        {CLEAR, NAVY, CLEAR, 0},
        {CLEAR, BLACK, CLEAR, 0},
        {GREEN, 0xFF3030FF, GREEN, 0},           /* about the same luminance */
        {WHITE, 0xF8F4E8FF, WHITE, 0},           /* pale */
        {0x101018FF, 0x182030FF, 0x101018FF, 0}, /* dark */
        {CLEAR, 0xFFFFFF20, CLEAR, 0},           /* faint */
        {WHITE, RED, YELLOW, 0},                 /* a shape in a shape */
        {CLEAR, RED, WHITE, 0},
        {BLACK, WHITE, RED, 0},
    };
    for (size_t i = 0; i < DMD_COUNT(logos); i++) {
        for (int32_t scale = 1; scale <= 9; scale += 4) {
            draw(RING, logos[i], scale);
            CHECK_TEXT(on_mono(8, 7, ""), LIT_RING);
        }
    }
}

static void noise_and_gradients_are_not_shapes(void) {
    draw(RING, (colors){0xE0E0E0FF, 0xE03030FF, 0xE0E0E0FF, 0}, 8);
    for (uint32_t i = 0; i < (uint32_t)(drawn.width * drawn.height) * 3; i++) {
        drawn.pixels[i / 3][i % 3] += (uint8_t)(dmd_hash32(i) % 41 - 20);
    }
    CHECK_TEXT(on_mono(8, 7, ""), LIT_RING);

    draw(RING, (colors){0x0000FFFF, WHITE, 0x0000FFFF, 0}, 16);
    for (int32_t i = 0; i < drawn.width * drawn.height; i++) {
        drawn.pixels[i][0] |= (uint8_t)(2 * (i % drawn.width));
    }
    CHECK_TEXT(on_mono(8, 7, ""), LIT_RING);
}

static void a_light_background_stays_lit_under_dark_ink(void) {
    draw("........./.aaa.bbb./.aaa.bbb./.........", (colors){WHITE, BLACK, RED, 0}, 4);
    CHECK_TEXT(on_mono(9, 4, ""), "#########/#...#...#/#...#...#/#########");
}

static void clear_parts_are_judged_against_what_is_behind(void) {
    draw(RING, (colors){CLEAR, NAVY, CLEAR, 0}, 1);
    CHECK_TEXT(on_mono(8, 7, "background: white"), DARK_RING);
    CHECK_TEXT(on_mono(8, 7, "background: white, invert: true"), LIT_RING);
    draw(RING, (colors){CLEAR, RED, CLEAR, 0}, 1);
    CHECK_TEXT(on_mono(8, 7, "background: white"), DARK_RING);

    /* Over another zone it may be meant as a mask; beside others it is not. */
    draw(RING, (colors){CLEAR, BLACK, CLEAR, 0}, 1);
    shown(test_mono_display(8, 7), "");
    CHECK_ART(test_scene(test_mono_display(8, 7),
                         "pages: [{zones: [{box: [0, 0, 8, 7], background: "
                         "white}, {box: [0, 0, 8, 7], image: a.png}]}]"),
              0, DARK_RING);
    CHECK_EQUAL(
        test_lit_count(
            test_scene(test_mono_display(10, 7),
                       "pages: [{zones: [{box: [0, 0, 1, 7], background: black}, {box: [9, 0, 1, "
                       "7], background: black}, {box: [1, 0, 8, 7], image: a.png}]}]"),
            0),
        18);
}

static void lit_shapes_that_touch_get_a_line_between_them(void) {
    draw("............../.aaaaaaabbbbb./.aaaaaaabbbbb./.aaaaaaabbbbb./.aaaaaaabbbbb./"
         ".aaaaaaabbbbb./..............",
         (colors){WHITE, RED, GREEN, 0}, 8);
    CHECK_TEXT(on_mono(14, 7, ""), "............../.######.#####./.######.#####./.######.#####./"
                                   ".######.#####./.######.#####./..............");
}

static void what_shows_at_the_nearest_levels_is_kept(void) {
    draw(RING, (colors){WHITE, NAVY, WHITE, 0}, 1);
    CHECK_TEXT(on_mono(8, 7, ""), DARK_RING);

    /* A black outline on clear, which would turn the sprite inside out if it were lit. */
    draw(RING, (colors){CLEAR, BLACK, WHITE, 0}, 1);
    CHECK_TEXT(on_mono(8, 7, ""), "......../......../..####../..####../..####../......../........");

    /* The last column of each block is half white, and half the light is over the threshold. */
    draw("aaaaaaa...../aaaaaaa.....", (colors){BLACK, WHITE, 0, 0}, 1);
    CHECK_TEXT(on_mono(6, 1, ""), "####..");
    draw("aaaaaaa...../aaaaaaa.....", (colors){WHITE, BLACK, 0, 0}, 1);
    CHECK_TEXT(on_mono(6, 1, ""), "...###");
}

/* Five upright bars of `width` pixels, which fall differently on pixels 8 times the size. */
static const char *bars(uint32_t ground, uint32_t ink, int32_t width, const char *keys) {
    drawn.width = 256;
    drawn.height = 32;
    for (int32_t y = 0; y < drawn.height; y++) {
        for (int32_t x = 0; x < drawn.width; x++) {
            put(x, y, x >= 25 && (x - 25) % 50 < width ? ink : ground);
        }
    }
    return on_mono(32, 4, keys);
}

static void a_picture_and_its_negative_keep_the_same_strokes(void) {
    for (int32_t width = 1; width <= 9; width += 2) {
        const char *light = bars(BLACK, WHITE, width, "");
        size_t strokes = 0;
        for (const char *at = light; (at = strstr(at, ".#")) != NULL; at++) {
            strokes++;
        }
        CHECK_EQUAL(strokes, 4 * 5);
        CHECK_TEXT(bars(WHITE, BLACK, width, "invert: true"), light);
    }
    CHECK_TEXT(bars(WHITE, RED, 1, ""), bars(BLACK, WHITE, 1, ""));
}

static void a_two_colour_panel_keeps_the_colours_that_it_can(void) {
    const char *display = "display: {panel: p10-bicolor}\n";
    draw("......../.aaaaaa./.aaaaaa./.aabbaa./.aaaaaa./.aaaaaa./........",
         (colors){WHITE, YELLOW, RED, 0}, 1);
    dmd_canvas canvas = test_draw(shown(display, "fit: none, align: left, valign: top"), 0);
    const uint16_t reds[] = {0, DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT};
    const uint16_t greens[] = {0, DMD_FULL_LIGHT, DMD_FULL_LIGHT, 0};
    CU_ASSERT(memcmp(dmd_canvas_row(&canvas, DMD_RED, 3), reds, sizeof reds) == 0);
    CU_ASSERT(memcmp(dmd_canvas_row(&canvas, DMD_GREEN, 3), greens, sizeof greens) == 0);

    draw(RING, (colors){CLEAR, 0x0000FFFF, CLEAR, 0}, 1);
    canvas = test_draw(shown(display, "fit: none, align: left, valign: top"), 0);
    CHECK_EQUAL(dmd_canvas_row(&canvas, DMD_RED, 3)[1], DMD_FULL_LIGHT);
}

/* Each frame is 6x4 digits, which count into the palette's 8 colours. */
static const dmd_scene *animation(const GifColorType *palette, const char *const *frames,
                                  size_t count) {
    int fault = 0;
    GifFileType *gif = EGifOpenFileName("a.gif", false, &fault);
    ColorMapObject *map = GifMakeMapObject(8, palette);
    REQUIRE(gif && map && EGifPutScreenDesc(gif, 6, 4, 3, 0, map) == GIF_OK);
    for (size_t i = 0; i < count; i++) {
        EGifPutImageDesc(gif, 0, 0, 6, 4, false, NULL);
        for (const char *digit = frames[i]; *digit != '\0'; digit++) {
            EGifPutPixel(gif, (GifPixelType)(*digit - '0'));
        }
    }
    GifFreeMapObject(map);
    REQUIRE(EGifCloseFile(gif, &fault) == GIF_OK);
    return scene_of(test_mono_display(6, 4), "a.gif", "");
}

/* By itself, the second frame would have a red background with a white shape lit on it. */
static void an_animation_gets_one_decision(void) {
    const GifColorType palette[8] = {{255, 255, 255}, {224, 16, 32}};
    const char *const frames[] = {"000000011000011000000000", "111110111110111111111111",
                                  "000000000110000110000000"};
    const dmd_scene *scene = animation(palette, frames, DMD_COUNT(frames));
    CHECK_ART(scene, 0, "....../.##.../.##.../......");
    CHECK_ART(scene, scene->ticks / 2, "#####./#####./######/######");
    CHECK_ART(scene, scene->ticks - 1, "....../...##./...##./......");
}

static void a_fade_that_ends_in_view_is_kept(void) {
    const GifColorType palette[8] = {{0, 0, 0},       {51, 51, 51},    {102, 102, 102},
                                     {153, 153, 153}, {204, 204, 204}, {255, 255, 255}};
    const char *const frames[] = {"000000011100011100000000", "000000022200022200000000",
                                  "000000033300033300000000", "000000044400044400000000",
                                  "000000055500055500000000"};
    const dmd_scene *scene = animation(palette, frames, DMD_COUNT(frames));
    CHECK_EQUAL(test_lit_count(scene, 0), 0);
    CHECK_EQUAL(test_lit_count(scene, scene->ticks - 1), 6);
}

static void threshold_is_the_least_level_that_is_lit(void) {
    draw(".abc", (colors){0x000000FF, 0x3F3F3FFF, 0x400000FF, 0xC8C8C8FF}, 1);
    CHECK_TEXT(on_mono(4, 1, "threshold: 1"), ".###");
    CHECK_TEXT(on_mono(4, 1, "threshold: 64"), "..##");
    CHECK_TEXT(on_mono(4, 1, "threshold: 200"), "...#");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    CHECK_TEXT(on_mono(4, 1, "threshold: 0"), "####");
    CHECK_TEXT(on_mono(4, 1, "threshold: 201"), "....");
}

static void a_picture_of_one_tone_gets_a_warning(void) {
    draw(RING, (colors){WHITE, RED, WHITE, 0}, 1);
    on_mono(8, 7, "threshold: auto");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    on_mono(8, 7, "threshold: 128");
    CU_ASSERT(test_reported("shows no shapes"));
    CU_ASSERT(test_reported("try another 'threshold'"));
}

static void so_does_a_picture_with_nothing_in_it(void) {
    draw(RING, (colors){NAVY, NAVY, NAVY, 0}, 1);
    on_mono(8, 7, "");
    CU_ASSERT(test_reported("more contrast"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_logo_shows_in_any_colours_and_at_any_size),
        TEST_CASE(noise_and_gradients_are_not_shapes),
        TEST_CASE(a_light_background_stays_lit_under_dark_ink),
        TEST_CASE(clear_parts_are_judged_against_what_is_behind),
        TEST_CASE(lit_shapes_that_touch_get_a_line_between_them),
        TEST_CASE(what_shows_at_the_nearest_levels_is_kept),
        TEST_CASE(a_picture_and_its_negative_keep_the_same_strokes),
        TEST_CASE(a_two_colour_panel_keeps_the_colours_that_it_can),
        TEST_CASE(an_animation_gets_one_decision),
        TEST_CASE(a_fade_that_ends_in_view_is_kept),
        TEST_CASE(threshold_is_the_least_level_that_is_lit),
        TEST_CASE(a_picture_of_one_tone_gets_a_warning),
        TEST_CASE(so_does_a_picture_with_nothing_in_it),
    };
    return test_run("reduce", cases, DMD_COUNT(cases));
}
