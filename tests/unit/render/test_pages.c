/* Pages and zones: what they show, and for how long. */
#include "support/sign.h"

#include <string.h>

static void durations_become_ticks_and_default_to_three_seconds(void) {
    const dmd_scene *scene =
        test_scene(test_mono_display(8, 1),
                   "pages: [{}, {duration: 500ms}, {duration: 1m30s}, {duration: 1ms}]");
    const uint32_t expected[] = {90, 15, 2700, 1};
    REQUIRE(scene->page_count == DMD_COUNT(expected));
    for (size_t i = 0; i < DMD_COUNT(expected); i++) {
        CHECK_EQUAL(scene->pages[i].ticks, expected[i]);
    }
}

static void zones_are_drawn_in_order_and_show_through_without_a_background(void) {
    test_write_art("dot.png", "#");
    const dmd_scene *scene = test_scene(test_mono_display(8, 1),
                                        "pages:\n- zones:\n"
                                        "  - {box: [0, 0, 6, 1], background: white}\n"
                                        "  - {box: [1, 0, 2, 1], background: black}\n"
                                        "  - {box: [4, 0, 4, 1], image: dot.png, align: right}\n");
    CHECK_ART(scene, 0, "#..###.#");
}

static void a_page_lasts_as_long_as_its_longest_zone_whose_own_pages_loop(void) {
    const dmd_scene *scene = test_scene(
        test_mono_display(2, 1),
        "fps: 1\npages:\n- zones:\n"
        "  - {box: [0, 0, 1, 1], background: white, duration: 7s}\n"
        "  - {box: [1, 0, 1, 1], pages: [{background: white, duration: 1s}, {duration: 2s}]}\n");
    const char *expected[] = {"##", "#.", "#.", "##", "#.", "#.", "##"};
    REQUIRE(scene->ticks == DMD_COUNT(expected));
    for (uint32_t tick = 0; tick < scene->ticks; tick++) {
        CHECK_ART(scene, tick, expected[tick]);
    }
}

static void invert_swaps_lit_and_dark_whatever_the_colour(void) {
    const char *display = test_mono_display(32, 16);
    const dmd_scene *plain = test_scene(display, "pages: [{text: Hi, color: red}]");
    const dmd_scene *inverse = test_scene(display, "pages: [{text: Hi, color: red, invert: true}]");
    char *expected = dmd_arena_printf(test_context()->arena, "%s", test_art(plain, 0));
    REQUIRE(expected && strchr(expected, '#'));
    for (char *at = expected; *at; at++) {
        *at = (char)(*at == '/' ? '/' : '#' + '.' - *at);
    }
    CHECK_ART(inverse, 0, expected);
}

static void invert_keeps_the_threshold_between_127_and_128(void) {
    const dmd_scene *scene =
        test_scene(test_mono_display(1, 1), "defaults: {invert: true, duration: 1s}\npages: "
                                            "[{background: 7f7f7f}, {background: 808080}]");
    CHECK_ART(scene, 0, "#");
    CHECK_ART(scene, 30, ".");
}

static void blink_hides_the_content_for_half_of_each_period(void) {
    test_write_art("dot.png", "#");
    const dmd_scene *scene =
        test_scene(test_mono_display(1, 1), "fps: 4\npages: [{image: dot.png, blink: 1s}]");
    for (uint32_t tick = 0; tick < scene->ticks; tick++) {
        CHECK_ART(scene, tick, tick % 4 < 2 ? "#" : ".");
    }
}

static void a_border_stands_or_marches_clockwise(void) {
    const char *display = test_mono_display(6, 4);
    CHECK_ART(test_scene(display, "pages: [{border: true}]"), 5, "######/#....#/#....#/######");
    const dmd_scene *scene = test_scene(display, "pages: [{border: {style: marching, speed: 30}}]");
    CHECK_ART(scene, 0, "##..##/....../....../##..##");
    CHECK_ART(scene, 1, ".##..#/.....#/#...../#..##.");
}

static void overflow_pages_gives_each_boxful_a_page(void) {
    const char *display = test_mono_display(32, 8);
    const dmd_scene *split = test_scene(
        display, "pages: [{text: ONE TWO SIX, font: small, overflow: pages, duration: 1s}]");
    const dmd_scene *apart = test_scene(
        display,
        "defaults: {font: small, duration: 1s}\npages: [{text: ONE}, {text: TWO}, {text: SIX}]");
    const dmd_scene *zoned =
        test_scene(display, "pages: [{zones: [{box: [0, 0, 32, 8], text: ONE TWO SIX, font: small, "
                            "overflow: pages, duration: 1s}]}]");
    REQUIRE(split->page_count == 3);
    for (uint32_t tick = 0; tick < 90; tick += 30) {
        CHECK_ART(split, tick, test_art(apart, tick));
        CHECK_ART(zoned, tick, test_art(apart, tick));
    }
}

static void a_hold_never_outlasts_its_picture(void) {
    const dmd_scene *scene = test_scene(
        test_mono_display(32, 16),
        "pages:\n- {text: A, enter: wipe, exit: snow, blink: 700ms}\n- duration: 4s\n  zones:\n"
        "  - {box: [0, 0, 32, 8], text: Slow, scroll: left, loop: true, speed: 5}\n"
        "  - {box: [0, 8, 16, 8], pages: [{text: a, duration: 0.7s}, {text: b, enter: push up, "
        "duration: 1s}]}\n"
        "  - {box: [16, 8, 16, 8], border: marching, duration: 2s, exit: fade}\n");
    size_t moments = 0;
    for (uint32_t tick = 0; tick < scene->ticks; moments++) {
        const char *first = test_art(scene, tick);
        for (uint32_t end = tick + dmd_scene_at(scene, tick).hold_ticks; tick < end; tick++) {
            CHECK_ART(scene, tick, first);
        }
    }
    CU_ASSERT(moments < scene->ticks);
}

static void a_live_field_shows_except_while_it_blinks_or_an_effect_runs(void) {
    const dmd_scene *scene = test_scene(test_mono_display(64, 16),
                                        "fps: 10\npages:\n- enter: wipe\n  zones:\n"
                                        "  - {box: [0, 0, 32, 16], clock: '%H:%M'}\n"
                                        "  - {box: [32, 0, 32, 16], temperature: C, blink: 2s}\n");
    CU_ASSERT(test_reported("a live field cannot take part in an effect"));
    CHECK_EQUAL(dmd_scene_at(scene, 4).field_mask, 0);
    CHECK_EQUAL(dmd_scene_at(scene, 5).field_mask, 3);
    CHECK_EQUAL(dmd_scene_at(scene, 10).field_mask, 1);
}

static void errors_in_fonts_text_and_images_come_in_one_run(void) {
    test_write_text("bad.png", "\x89PNG and nothing more");
    CU_ASSERT_PTR_NULL(test_try_scene(test_mono_display(32, 16),
                                      "fonts: {f: {file: absent.ttf, size: 9}}\npages:\n- {txet: "
                                      "a}\n- {text: 白}\n- {image: bad.png}\n- {qr: hello}\n"));
    CU_ASSERT(test_reported("sign.yaml:2:"));
    CU_ASSERT(test_reported("did you mean 'text'"));
    CU_ASSERT(test_reported("U+767D"));
    CU_ASSERT(test_reported("6:11: error: the PNG 'bad.png' is damaged"));
    CU_ASSERT(test_reported("7:8: error: the QR code needs 29x29 pixels"));
}

static void a_sign_longer_than_a_day_is_refused(void) {
    CU_ASSERT_PTR_NULL(
        test_try_scene(test_mono_display(8, 8), "pages: [{duration: 20h}, {duration: 5h}]"));
    CU_ASSERT(
        test_reported("2:37: error: with this page the sign is longer than the limit of 24 hours"));
}

static void a_scene_is_not_extended_by_a_page_that_fails(void) {
    static const char longer[] = "display: {panel: p10}\nprograms: [{when: manual, pages: [{}]},"
                                 " {pages: [{text: Incomprehensibilities, scroll: none}]}]";
    dmd_scene *scene = test_scene("display: {panel: p10}\n", "pages: [{}]");
    const dmd_sign *sign = dmd_sign_parse(test_context(), "longer.yaml", longer, sizeof longer - 1);
    REQUIRE(sign && dmd_error_count(test_context()->diag) == 0);
    CU_ASSERT_FALSE(dmd_scene_extend(scene, sign));
    CU_ASSERT(test_reported("longer.yaml:2"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(durations_become_ticks_and_default_to_three_seconds),
        TEST_CASE(zones_are_drawn_in_order_and_show_through_without_a_background),
        TEST_CASE(a_page_lasts_as_long_as_its_longest_zone_whose_own_pages_loop),
        TEST_CASE(invert_swaps_lit_and_dark_whatever_the_colour),
        TEST_CASE(invert_keeps_the_threshold_between_127_and_128),
        TEST_CASE(blink_hides_the_content_for_half_of_each_period),
        TEST_CASE(a_border_stands_or_marches_clockwise),
        TEST_CASE(overflow_pages_gives_each_boxful_a_page),
        TEST_CASE(a_hold_never_outlasts_its_picture),
        TEST_CASE(a_live_field_shows_except_while_it_blinks_or_an_effect_runs),
        TEST_CASE(errors_in_fonts_text_and_images_come_in_one_run),
        TEST_CASE(a_sign_longer_than_a_day_is_refused),
        TEST_CASE(a_scene_is_not_extended_by_a_page_that_fails),
    };
    return test_run("pages", cases, DMD_COUNT(cases));
}
