/* Effects: what all of them have in common, and a worked frame for each kind of motion. */
#include "support/sign.h"

#include <string.h>

/* One page of a.png at 4 fps, whose effect takes ticks 0 to 3 or 8 to 11. */
static const dmd_scene *with_effect(int width, int height, const char *key, const char *effect) {
    return test_scene(
        test_mono_display(width, height),
        dmd_arena_printf(test_context()->arena,
                         "fps: 4\npages: [{image: a.png, %s: {effect: %s, duration: 1s}}]", key,
                         effect));
}

static const char *film_of(const dmd_scene *scene, uint32_t first) {
    return dmd_arena_printf(test_context()->arena, "%s %s %s", test_art(scene, first),
                            test_art(scene, first + 1), test_art(scene, first + 2));
}

static void there_are_over_fifty_and_each_runs_from_dark_to_whole_in_its_own_way(void) {
    test_write_noise("a.png", 32, 16, 1);
    const char *whole =
        test_art(test_scene(test_mono_display(32, 16), "pages: [{image: a.png}]"), 0);
    const char *films[DMD_EFFECT_COUNT * DMD_DIRECTION_COUNT];
    size_t count = 0;
    for (int kind = DMD_EFFECT_NONE + 1; kind < DMD_EFFECT_COUNT; kind++) {
        const dmd_effect_family *family = &dmd_effect_families[kind];
        for (int way = 0; way < DMD_DIRECTION_COUNT; way++) {
            /* With no page to shove, a push is a slide. */
            if (kind == DMD_EFFECT_PUSH ||
                !(family->directions ? family->directions >> way & 1 : way == 0)) {
                continue;
            }
            const char *effect =
                dmd_arena_printf(test_context()->arena, "%s%s%s", family->name,
                                 way ? ", direction: " : "", dmd_directions[way].name);
            const dmd_scene *in = with_effect(32, 16, "enter", effect);
            const dmd_scene *out = with_effect(32, 16, "exit", effect);
            CHECK_EQUAL(test_lit_count(in, 0), 0);
            CHECK_ART(in, 4, whole);
            CHECK_ART(out, 7, whole);
            CHECK_EQUAL(test_lit_count(out, 11), 0);
            CU_ASSERT(test_lit_count(in, 2) > 0 && strcmp(test_art(in, 2), whole) != 0);
            CU_ASSERT(test_lit_count(out, 9) > 0 && strcmp(test_art(out, 9), whole) != 0);
            films[count] = film_of(in, 1);
            for (size_t other = 0; other < count; other++) {
                CU_ASSERT_STRING_NOT_EQUAL(films[other], films[count]);
            }
            count++;
        }
    }
    CU_ASSERT(count >= 50);
}

static void check_film(const char *key, const char *effect, const char *expected) {
    test_same_text(film_of(with_effect(8, 1, key, effect), strcmp(key, "enter") == 0 ? 1 : 8),
                   expected, effect, __LINE__);
}

static void edges_and_pictures_move_the_way_that_is_named(void) {
    test_write_art("a.png", "####.#.#");
    check_film("enter", "wipe, direction: left", ".......# .....#.# ..##.#.#");
    check_film("exit", "wipe, direction: left", "####.#.. ####.... ##......");
    check_film("enter", "slide, direction: left", "......## ....#### ..####.#");
    check_film("exit", "slide, direction: right", "..####.# ....#### ......##");
    check_film("enter", "curtain, direction: open", "...#.... ..##.#.. .###.#..");
    check_film("enter", "curtain, direction: close", "#......# ##.....# ###..#.#");
    check_film("enter", "laser, direction: right", "######## ######## ####.###");
}

static void push_shoves_the_page_before_and_wipe_covers_it(void) {
    test_write_art("a.png", "#...");
    test_write_art("b.png", ".###");
    const char *format = "fps: 4\ndefaults: {duration: 1s}\npages: [{image: a.png}, {image: b.png, "
                         "enter: {effect: %s, direction: right, duration: 1s}}]";
    const char *display = test_mono_display(4, 1);
    test_same_text(
        film_of(test_scene(display, dmd_arena_printf(test_context()->arena, format, "push")), 4),
        "#... ##.. ###.", __FILE__, __LINE__);
    test_same_text(
        film_of(test_scene(display, dmd_arena_printf(test_context()->arena, format, "wipe")), 4),
        "#... .... .#..", __FILE__, __LINE__);
}

static void a_fade_is_dithered_on_one_bit_and_smooth_on_eight(void) {
    const char *page = "fps: 4\npages: [{background: white, enter: {effect: fade, duration: 1s}}]";
    const dmd_scene *coarse = test_scene(test_mono_display(8, 8), page);
    const dmd_scene *fine = test_scene(test_color_display(8, 8), page);
    for (uint32_t tick = 0; tick <= 4; tick++) {
        CHECK_EQUAL(test_lit_count(coarse, tick), 16 * tick);
        CHECK_EQUAL(test_draw(fine, tick).planes[DMD_GREEN][9],
                    (DMD_FULL_LIGHT * tick * tick + 8) / 16);
    }
}

static void a_random_effect_repeats_until_its_seed_changes(void) {
    test_write_noise("a.png", 32, 16, 1);
    const char *first = test_art(with_effect(32, 16, "enter", "dissolve"), 2);
    CHECK_ART(with_effect(32, 16, "enter", "dissolve"), 2, first);
    CU_ASSERT_STRING_NOT_EQUAL(test_art(with_effect(32, 16, "enter", "dissolve, seed: 7"), 2),
                               first);
}

static void the_typewriter_adds_whole_letters(void) {
    const char *display = test_mono_display(32, 8);
    const dmd_scene *typed =
        test_scene(display, "fps: 4\npages: [{text: ABCD, font: small, align: left, enter: "
                            "{effect: typewriter, duration: 1s}}]");
    CHECK_ART(typed, 2,
              test_art(test_scene(display, "pages: [{text: AB, font: small, align: left}]"), 0));
}

static void an_effect_in_a_zone_leaves_what_is_under_it_in_place(void) {
    test_write_art("a.png", "#.......");
    test_write_art("dot.png", "#");
    const dmd_scene *scene = test_scene(
        test_mono_display(8, 1), "fps: 4\npages:\n- zones:\n  - {box: [0, 0, 8, 1], image: a.png}\n"
                                 "  - {box: [0, 0, 8, 1], image: dot.png, enter: {effect: slide, "
                                 "direction: left, duration: 1s}}\n");
    CHECK_ART(scene, 3, "#....#..");
}

static void effects_longer_than_their_page_are_an_error(void) {
    CU_ASSERT_PTR_NULL(
        test_try_scene(test_mono_display(8, 8),
                       "pages: [{duration: 600ms, enter: {effect: wipe, duration: 1s}}]"));
    CU_ASSERT(test_reported("the effects take 1 s, but the page lasts only 0.6 s"));
}

static void effects_of_the_default_length_leave_a_short_page_time_to_show(void) {
    const dmd_scene *scene =
        test_scene(test_mono_display(4, 1), "fps: 10\npages: [{background: white, duration: 600ms, "
                                            "enter: wipe right, exit: wipe right}]");
    const char *expected[] = {"....", "##..", "####", "####", "..##", "...."};
    REQUIRE(scene->ticks == DMD_COUNT(expected));
    for (uint32_t tick = 0; tick < scene->ticks; tick++) {
        CHECK_ART(scene, tick, expected[tick]);
    }
}

static void a_first_page_enters_over_the_last_only_once_that_has_shown_or_if_seamless(void) {
    const char *display = test_mono_display(4, 1);
    dmd_arena *arena = test_context()->arena;
    const char *pages =
        "pages: [{duration: 1s, enter: {effect: wipe%s}}, {duration: 1s, background: white}]";
    const char *plain = dmd_arena_printf(arena, pages, "");
    CHECK_ART(test_scene(display, plain), 0, "....");
    CHECK_ART(test_scene(display, dmd_arena_printf(arena, pages, ", seamless: true")), 0, "####");
    const dmd_scene *zoned = test_scene(
        display, dmd_arena_printf(
                     arena, "pages: [{duration: 4s, zones: [{box: [0, 0, 4, 1], %s}]}]", plain));
    CHECK_ART(zoned, 0, "....");
    CHECK_ART(zoned, 60, "####");
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(there_are_over_fifty_and_each_runs_from_dark_to_whole_in_its_own_way),
        TEST_CASE(edges_and_pictures_move_the_way_that_is_named),
        TEST_CASE(push_shoves_the_page_before_and_wipe_covers_it),
        TEST_CASE(a_fade_is_dithered_on_one_bit_and_smooth_on_eight),
        TEST_CASE(a_random_effect_repeats_until_its_seed_changes),
        TEST_CASE(the_typewriter_adds_whole_letters),
        TEST_CASE(an_effect_in_a_zone_leaves_what_is_under_it_in_place),
        TEST_CASE(effects_longer_than_their_page_are_an_error),
        TEST_CASE(effects_of_the_default_length_leave_a_short_page_time_to_show),
        TEST_CASE(a_first_page_enters_over_the_last_only_once_that_has_shown_or_if_seamless),
    };
    return test_run("effects", cases, DMD_COUNT(cases));
}
