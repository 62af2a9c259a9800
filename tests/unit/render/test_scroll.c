/* Scrolling: where content is at each tick, and how long that takes. */
#include "support/sign.h"

#include <string.h>

static const dmd_scene *scrolling(int width, int height, const char *keys) {
    const char *page =
        dmd_arena_printf(test_context()->arena, "pages: [{image: a.png, fit: none, %s}]", keys);
    return test_scene(test_mono_display(width, height), page);
}

static void a_pass_starts_just_outside_and_ends_when_all_has_left(void) {
    test_write_art("a.png", "##.#");
    const dmd_scene *left = scrolling(3, 1, "scroll: left");
    const dmd_scene *right = scrolling(3, 1, "scroll: right");
    const char *leftwards[] = {"...", "..#", ".##", "##.", "#.#", ".#.", "#.."};
    const char *rightwards[] = {"...", "#..", ".#.", "#.#", "##.", ".##", "..#"};
    CHECK_EQUAL(left->ticks, DMD_COUNT(leftwards));
    CHECK_EQUAL(right->ticks, DMD_COUNT(rightwards));
    for (uint32_t tick = 0; tick < DMD_COUNT(leftwards); tick++) {
        CHECK_ART(left, tick, leftwards[tick]);
        CHECK_ART(right, tick, rightwards[tick]);
    }
}

static void up_and_down_scroll_likewise(void) {
    test_write_art("a.png", "#./.#");
    const dmd_scene *up = scrolling(2, 2, "scroll: up");
    const dmd_scene *down = scrolling(2, 2, "scroll: down");
    CHECK_EQUAL(up->ticks, 4);
    CHECK_ART(up, 1, "../#.");
    CHECK_ART(up, 3, ".#/..");
    CHECK_ART(down, 1, ".#/..");
    CHECK_ART(down, 3, "../#.");
}

static void a_loop_starts_filled_and_lasts_one_period(void) {
    test_write_art("a.png", "#..");
    const dmd_scene *scene = scrolling(7, 1, "scroll: left, loop: true");
    CHECK_EQUAL(scene->ticks, 3);
    CHECK_ART(scene, 0, "#..#..#");
    CHECK_ART(scene, 1, "..#..#.");
    CHECK_ART(scene, 2, ".#..#..");
}

static void half_the_frame_rate_holds_every_position_twice_across_the_join(void) {
    test_write_art("a.png", "#....");
    const dmd_scene *scene = test_scene(
        test_mono_display(5, 1),
        "fps: 60\npages: [{image: a.png, scroll: left, loop: true, speed: 30, duration: 1s}]");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    for (uint32_t tick = 0; tick < scene->ticks; tick++) {
        char expected[] = ".....";
        expected[(5 - tick / 2 % 5) % 5] = '#';
        CHECK_ART(scene, tick, expected);
    }
}

static void an_uneven_speed_warns_and_suggests_the_even_ones(void) {
    test_scene(test_mono_display(32, 16), "fps: 60\npages: [{text: Hi, scroll: left, speed: 25}]");
    CU_ASSERT(test_reported("3:41: warning: a speed of 25 at 60 fps moves in uneven steps"));
    CU_ASSERT(test_reported("use 20 or 30"));
}

static void a_fast_scroll_takes_several_pixels_a_frame(void) {
    test_write_art("a.png", "#");
    const dmd_scene *scene = scrolling(6, 1, "scroll: left, speed: 60");
    CHECK_EQUAL(scene->ticks, 4);
    CHECK_ART(scene, 1, "....#.");
    CHECK_ART(scene, 3, "#.....");
}

static void auto_scrolls_only_what_does_not_fit(void) {
    const char *display = test_mono_display(32, 16);
    const dmd_scene *still = test_scene(display, "pages: [{text: Hi, scroll: auto}]");
    CHECK_EQUAL(dmd_scene_at(still, 0).hold_ticks, 90);
    const dmd_scene *moving =
        test_scene(display, "pages: [{text: Extraordinarily long, scroll: auto}]");
    const dmd_scene *left =
        test_scene(display, "pages: [{text: Extraordinarily long, scroll: left}]");
    CHECK_EQUAL(moving->ticks, left->ticks);
    CHECK_ART(moving, 20, test_art(left, 20));
}

static void auto_moves_hebrew_rightwards(void) {
    const char *format = "fonts: {u: {file: unifont.otf, size: 16}}\npages: [{text: שלום עולם "
                         "שלום, font: u, scroll: %s}]";
    const char *display = test_mono_display(32, 16);
    const dmd_scene *chosen =
        test_scene(display, dmd_arena_printf(test_context()->arena, format, "auto"));
    const dmd_scene *right =
        test_scene(display, dmd_arena_printf(test_context()->arena, format, "right"));
    CU_ASSERT(test_lit_count(right, 20) > 0);
    CHECK_ART(chosen, 20, test_art(right, 20));
}

static void a_duration_that_cuts_text_short_warns(void) {
    test_scene(test_mono_display(32, 16),
               "pages: [{text: Fresh bread every morning, scroll: left, duration: 1s}]");
    CU_ASSERT(test_reported("before the end of this text has scrolled in"));
}

static void a_thousand_letters_cross_sixteen_panels(void) {
    char text[1001] = {0};
    memset(text, 'H', 1000);
    const char *display = "display: {panel: p10, grid: 16x1}\n";
    const char *format = "pages: [{font: small, scroll: left, text: %s}]";
    const dmd_scene *one =
        test_scene(display, dmd_arena_printf(test_context()->arena, format, "H"));
    const dmd_scene *two =
        test_scene(display, dmd_arena_printf(test_context()->arena, format, "HH"));
    const dmd_scene *all =
        test_scene(display, dmd_arena_printf(test_context()->arena, format, text));
    CHECK_EQUAL(all->ticks, one->ticks + 999 * (two->ticks - one->ticks));
    CHECK_ART(all, all->ticks - 2, test_art(one, one->ticks - 2));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_pass_starts_just_outside_and_ends_when_all_has_left),
        TEST_CASE(up_and_down_scroll_likewise),
        TEST_CASE(a_loop_starts_filled_and_lasts_one_period),
        TEST_CASE(half_the_frame_rate_holds_every_position_twice_across_the_join),
        TEST_CASE(an_uneven_speed_warns_and_suggests_the_even_ones),
        TEST_CASE(a_fast_scroll_takes_several_pixels_a_frame),
        TEST_CASE(auto_scrolls_only_what_does_not_fit),
        TEST_CASE(auto_moves_hebrew_rightwards),
        TEST_CASE(a_duration_that_cuts_text_short_warns),
        TEST_CASE(a_thousand_letters_cross_sixteen_panels),
    };
    return test_run("scroll", cases, DMD_COUNT(cases));
}
