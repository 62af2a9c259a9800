/* Gradients. The colour display is linear, so a pixel's light is its stored colour times 257. */
#include "support/playing.h"
#include "support/sign.h"

#include <string.h>

#define BICOLOR "display: {panel: p10-bicolor}\n"

static uint32_t color_at(const dmd_canvas *canvas, int32_t x, int32_t y) {
    uint32_t rgb = 0;
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        rgb = rgb << 8 | dmd_canvas_row(canvas, plane, y)[x] / 257U;
    }
    return rgb;
}

static const dmd_scene *scene_of(int width, int height, const char *page) {
    return test_scene(test_color_display(width, height), TEST_TEXT("fps: 10\npages: [%s]", page));
}

/* The pixels of a frame in reading order. */
static const char *colors_of(const dmd_scene *scene, uint32_t tick) {
    dmd_canvas canvas = test_draw(scene, tick);
    const char *text = "";
    for (int32_t i = 0; i < canvas.width * canvas.height; i++) {
        text = TEST_TEXT("%s%s%06x", text, i > 0 ? " " : "",
                         color_at(&canvas, i % canvas.width, i / canvas.width));
    }
    return text;
}

/* Checks that `text` has the pixels of the white `shape`, each as `colors` has it at that tick. */
static void check_painted(const dmd_scene *text, const dmd_scene *shape, const dmd_scene *colors,
                          uint32_t tick) {
    const dmd_canvas frames[] = {test_draw(text, tick), test_draw(shape, tick),
                                 test_draw(colors, tick)};
    int lit = 0;
    int wrong = 0;
    for (int32_t y = 0; y < text->height; y++) {
        for (int32_t x = 0; x < text->width; x++) {
            uint32_t plain = color_at(&frames[1], x, y);
            lit += plain == 0xFFFFFF;
            wrong += color_at(&frames[0], x, y) !=
                     (plain == 0xFFFFFF ? color_at(&frames[2], x, y) : plain);
        }
    }
    CU_ASSERT(lit > 0);
    CHECK_EQUAL(wrong, 0);
}

static void colours_are_evenly_spaced_from_edge_to_edge_in_any_direction(void) {
    CHECK_TEXT(colors_of(scene_of(5, 1, "{background: {gradient: [red, lime, blue]}}"), 0),
               "ff0000 808000 00ff00 008080 0000ff");
    CHECK_TEXT(colors_of(scene_of(1, 4, "{background: {gradient: [000, 00f], direction: up}}"), 0),
               "0000ff 0000aa 000055 000000");
    CHECK_TEXT(
        colors_of(scene_of(2, 2, "{background: {gradient: [000, 400], direction: down-left}}"), 0),
        "220000 000000 440000 220000");
    CHECK_TEXT(colors_of(scene_of(6, 1, "{background: rainbow}"), 0),
               "ff0000 ffff00 00ff00 00ffff 0060ff ff00ff");
    CHECK_TEXT(colors_of(scene_of(1, 1, "{background: {gradient: [red, blue], speed: 1}}"), 5),
               "0000ff");
    CHECK_TEXT(colors_of(scene_of(2, 1, "{background: {gradient: [red, blue]}, invert: true}"), 0),
               "00ffff ffff00");
}

static void a_moving_gradient_comes_round_with_no_seam_and_holds_between_its_steps(void) {
    const dmd_scene *scene = scene_of(3, 1, "{background: {gradient: [000, 400], speed: 1}}");
    CHECK_EQUAL(scene->ticks, 40);
    const char *const rounds[] = {"000000 220000 440000", "220000 000000 220000",
                                  "440000 220000 000000", "220000 440000 220000"};
    for (uint32_t tick = 0; tick < scene->ticks; tick++) {
        CHECK_TEXT(colors_of(scene, tick), rounds[tick / 10]);
        CHECK_EQUAL(dmd_scene_at(scene, tick).hold_ticks, 10 - tick % 10);
        CU_ASSERT(!dmd_scene_at(scene, tick).rest);
    }
    scene = scene_of(3, 1, "{background: {gradient: [000, 400], speed: -1}, duration: 5s}");
    CHECK_TEXT(colors_of(scene, 49), rounds[1]);
    CU_ASSERT(dmd_scene_at(scene_of(3, 1, "{background: rainbow}"), 0).rest);
}

static void a_gradient_spans_the_text_that_inherits_it_or_its_own_span(void) {
    const char *zones = "{color: %s, outline: 010101, zones: [{box: [0, 0, 32, 10], font: small, "
                        "align: left, text: [H, {text: H, color: %s}, H]}]}";
    const dmd_scene *shape = scene_of(32, 10, TEST_TEXT(zones, "white", "white"));
    check_painted(scene_of(32, 10, TEST_TEXT(zones, "rainbow", "{gradient: [red, blue]}")), shape,
                  scene_of(32, 10,
                           "{zones: [{box: [0, 0, 18, 10], background: rainbow}, {box: [5, 0, 7, "
                           "10], background: {gradient: [red, blue]}}]}"),
                  0);
}

static void text_scrolls_through_its_gradient_and_takes_part_in_effects(void) {
    static const char *const keys[] = {"scroll: left, loop: true",
                                       "scroll: left, loop: true, enter: typewriter left",
                                       "scroll: left, loop: true, enter: wipe"};
    for (size_t i = 0; i < DMD_COUNT(keys); i++) {
        const char *page = TEST_TEXT("{text: Open daily, duration: 4s, %s, color: %%s}", keys[i]);
        const char *moving = "{gradient: rainbow, speed: 10}";
        for (uint32_t tick = 4; tick < 40; tick += 12) {
            check_painted(
                scene_of(24, 8, TEST_TEXT(page, moving)), scene_of(24, 8, TEST_TEXT(page, "white")),
                scene_of(24, 8, TEST_TEXT("{duration: 4s, background: %s}", moving)), tick);
        }
    }
}

static void a_border_takes_the_gradient_of_its_page(void) {
    check_painted(scene_of(12, 4, "{border: marching, color: rainbow}"),
                  scene_of(12, 4, "{border: marching}"), scene_of(12, 4, "{background: rainbow}"),
                  3);
}

static void a_panel_with_few_colours_shows_every_pixel_of_the_text(void) {
    const char *const displays[] = {test_mono_display(32, 16), BICOLOR};
    const char *const colors[] = {"rainbow", "{gradient: [black, red, blue, lime]}",
                                  "{gradient: [red, 222], speed: 9}"};
    for (size_t i = 0; i < DMD_COUNT(displays) * DMD_COUNT(colors); i++) {
        const char *page = "pages: [{text: HHH, color: %s}]";
        const dmd_scene *plain = test_scene(displays[i % 2], TEST_TEXT(page, "white"));
        const dmd_scene *scene = test_scene(displays[i % 2], TEST_TEXT(page, colors[i / 2]));
        const dmd_canvas frames[] = {test_draw(scene, 7), test_draw(plain, 7)};
        int wrong = 0;
        for (int32_t at = 0; at < 32 * 16; at++) {
            dmd_light light = dmd_light_over(&frames[0], at % 32, at / 32, (dmd_light){{0}});
            wrong += dmd_tone_alike(&scene->tone, light, (dmd_light){{0}}) !=
                     (color_at(&frames[1], at % 32, at / 32) == 0);
        }
        CHECK_EQUAL(wrong, 0);
    }
}

static void dithering_shows_a_gradient_on_one_colour_whether_or_not_it_moves(void) {
    const char *page =
        "pages: [{text: HHH, dither: ordered, color: {gradient: [white, 444], speed: %d}}]";
    size_t solid = test_lit_count(test_scene(test_mono_display(32, 16), "pages: [{text: HHH}]"), 0);
    for (int speed = 0; speed <= 10; speed += 10) {
        size_t lit =
            test_lit_count(test_scene(test_mono_display(32, 16), TEST_TEXT(page, speed)), 0);
        CU_ASSERT(lit > solid / 4 && lit < solid / 2);
    }
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void what_means_nothing_or_cannot_be_seen_is_reported(void) {
    test_scene(BICOLOR, "pages: [{text: A, color: rainbow}]");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    test_scene(test_mono_display(32, 16), "pages: [{text: A, color: rainbow}]");
    CU_ASSERT(test_reported("this display shows all of the rainbow as one colour"));
    test_scene(BICOLOR, "pages: [{text: A, background: rainbow}]");
    CU_ASSERT(test_reported("this text cannot be seen where"));
}

static void mistakes_are_named(void) {
    static const char *const cases[][2] = {
        {"color: {gradient: [red]}", "must be a list of 2 to 32 colours, or rainbow"},
        {"color: [red, blue]", "for several colours write {gradient: [red, blue]}"},
        {"background: {gradient: [red, bleu]}", "did you mean 'blue'?"},
        {"color: {gradient: rainbow, direction: round}", "'direction' must be"},
        {"color: rainbw", "did you mean 'rainbow'?"},
        {"color: rainbow, qr: A", "this needs a plain colour"},
        {"color: rainbow, message: m", "2:35: error: this needs a plain colour"},
        {"color: {gradient: rainbow, speed: 5}, clock: '%H'",
         "a live field cannot have the moving gradient"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        test_try_scene(test_color_display(32, 32), TEST_TEXT("pages: [{%s}]", cases[i][0]));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(colours_are_evenly_spaced_from_edge_to_edge_in_any_direction),
        TEST_CASE(a_moving_gradient_comes_round_with_no_seam_and_holds_between_its_steps),
        TEST_CASE(a_gradient_spans_the_text_that_inherits_it_or_its_own_span),
        TEST_CASE(text_scrolls_through_its_gradient_and_takes_part_in_effects),
        TEST_CASE(a_border_takes_the_gradient_of_its_page),
        TEST_CASE(a_panel_with_few_colours_shows_every_pixel_of_the_text),
        TEST_CASE(dithering_shows_a_gradient_on_one_colour_whether_or_not_it_moves),
        TEST_CASE(what_means_nothing_or_cannot_be_seen_is_reported),
        TEST_CASE(mistakes_are_named),
    };
    return test_run("gradient", cases, DMD_COUNT(cases));
}
