/* Fitting and dithering, against results worked out by hand. */
#include "media/fit.h"
#include "media/png_write.h"
#include "support/sign.h"

static const dmd_scene *fitted(const char *display, const char *keys) {
    return test_scene(display,
                      dmd_arena_printf(test_context()->arena, "pages: [{image: a.png, %s}]", keys));
}

static void going_up_uses_whole_pixels(void) {
    test_write_art("a.png", "#./.#");
    const char *display = test_mono_display(7, 5);
    CHECK_ART(fitted(display, "fit: contain"), 0, ".##..../.##..../...##../...##../.......");
    CHECK_ART(fitted(display, "fit: cover"), 0, "####.../####.../####.../....###/....###");
    CHECK_ART(fitted(display, "fit: stretch"), 0, "###..../###..../...####/...####/...####");
    CHECK_ART(fitted(display, "fit: none, align: right, valign: bottom"), 0,
              "......./......./......./.....#./......#");
}

static void going_down_averages_light_and_not_stored_values(void) {
    test_write_art("a.png", "#./.#");
    CHECK_EQUAL(test_draw(fitted(test_mono_display(1, 1), "fit: contain"), 0).planes[DMD_RED][0],
                32768);
}

static void a_pixel_on_a_boundary_is_shared_by_area(void) {
    test_write_art("a.png", "##.");
    dmd_canvas canvas = test_draw(fitted(test_color_display(2, 1), "fit: stretch"), 0);
    CHECK_EQUAL(canvas.planes[DMD_RED][0], DMD_FULL_LIGHT);
    CHECK_EQUAL(canvas.planes[DMD_RED][1], DMD_FULL_LIGHT / 3);
}

static void a_scaled_side_is_the_nearest_whole_number(void) {
    const dmd_fit_box box = {.mode = DMD_FIT_CONTAIN, .x.size = 10, .y.size = 10};
    CHECK_EQUAL(dmd_fit_plan_for(&box, 100, 66).y.scaled, 7);
    CHECK_EQUAL(dmd_fit_plan_for(&box, 100, 64).y.scaled, 6);
    CHECK_EQUAL(dmd_fit_plan_for(&box, 100, 1).y.scaled, 1);
}

static void a_long_picture_scrolls_at_the_height_of_its_box(void) {
    test_write_noise("a.png", 100, 8, 1);
    CHECK_EQUAL(fitted(test_mono_display(10, 4), "scroll: left, loop: true")->ticks, 50);
}

static void both_dithers_keep_the_mean_light(void) {
    /* sRGB 137 is 25.0% light. With no dither it is over the threshold, and lights everything. */
    const uint8_t grey[] = {137, 137, 137};
    REQUIRE(dmd_png_save_rgb("a.png", grey, 1, 1, test_context()->diag));
    const char *display = test_mono_display(32, 32);
    CHECK_EQUAL(test_lit_count(fitted(display, "dither: none"), 0), 1024);
    CHECK_EQUAL(test_lit_count(fitted(display, "dither: ordered"), 0), 256);
    size_t diffused = test_lit_count(fitted(display, "dither: diffusion"), 0);
    CU_ASSERT(diffused > 240 && diffused < 272);
    CHECK_EQUAL(
        test_lit_count(test_scene(display, "pages: [{background: 898989, dither: ordered}]"), 0),
        256);
}

static void dithering_leaves_black_and_white_alone(void) {
    test_write_art("a.png", "#..#/.##.");
    CHECK_ART(fitted(test_mono_display(4, 2), "dither: ordered"), 0, "#..#/.##.");
    CHECK_ART(fitted(test_mono_display(4, 2), "dither: diffusion"), 0, "#..#/.##.");
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(going_up_uses_whole_pixels),
        TEST_CASE(going_down_averages_light_and_not_stored_values),
        TEST_CASE(a_pixel_on_a_boundary_is_shared_by_area),
        TEST_CASE(a_scaled_side_is_the_nearest_whole_number),
        TEST_CASE(a_long_picture_scrolls_at_the_height_of_its_box),
        TEST_CASE(both_dithers_keep_the_mean_light),
        TEST_CASE(dithering_leaves_black_and_white_alone),
    };
    return test_run("fit", cases, DMD_COUNT(cases));
}
