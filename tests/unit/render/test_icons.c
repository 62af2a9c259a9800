/* Icons and images in a line of text, and `icon` as content. */
#include "media/gif_write.h"
#include "support/sign.h"

#include <string.h>

#define FULL DMD_FULL_LIGHT
/* Red, green and blue LEDs, or the first two, each on or off. */
#define PANEL(colors, count)                                                                       \
    "display: {panel: {driver: shift-register, size: 16x16, colors: " colors ", lines: " colors    \
    ", map: {lane: 'c1:" count "', addr: 'y1:1', clock: 'y1:16 x1:16'}, lit: 1, enable: high,"     \
    " bits: 1}}\n"

static const dmd_scene *page_on(const char *display, const char *page) {
    return test_scene(display, dmd_arena_printf(test_context()->arena, "pages: [{%s}]", page));
}

static const char *art_of(int width, int height, const char *page) {
    return test_art(page_on(test_mono_display(width, height), page), 0);
}

/* The least box round the pixels whose light is exactly this. */
static dmd_box box_of(const dmd_scene *scene, uint32_t tick, dmd_light light) {
    dmd_canvas canvas = test_draw(scene, tick);
    dmd_box box = {0};
    for (int32_t i = 0; i < canvas.width * canvas.height; i++) {
        dmd_light found =
            dmd_light_over(&canvas, i % canvas.width, i / canvas.width, (dmd_light){0});
        if (memcmp(&found, &light, sizeof light) == 0) {
            box = dmd_box_union(box, (dmd_box){i % canvas.width, i / canvas.width, 1, 1});
        }
    }
    return box;
}

static const dmd_light red = {{FULL, 0, 0}};
static const dmd_light green = {{0, FULL, 0}};
static const dmd_light yellow = {{FULL, FULL, 0}};
static const dmd_light white = {{FULL, FULL, FULL}};

static const char *place_of(const dmd_scene *scene, uint32_t tick, dmd_light light) {
    dmd_box box = box_of(scene, tick, light);
    return dmd_arena_printf(test_context()->arena, "%dx%d at %d,%d", box.width, box.height, box.x,
                            box.y);
}

static void check_rows(const char *row) {
    bool takes_color = strcspn(row, "#=") < strcspn(row, "=");
    const char *letters = takes_color ? ".#" : ".kwsroylgcbvpntWSROYLGCBVPNT";
    for (int y = 0; y < 16; y++) {
        REQUIRE(strspn(row, letters) == 16);
        row += 16;
        if (y < 8) {
            REQUIRE(*row == ' ' && strspn(row + 1, letters) == 8);
            row += 9;
        }
        REQUIRE(*row == '\n');
        row++;
    }
    CU_ASSERT(*row == '\0' || strncmp(row, "\n= ", 3) == 0);
}

/* The reader trusts these files, so this is their only check. */
static void every_icon_is_well_formed_and_has_its_own_name_and_shapes(void) {
    static const dmd_tone mono = {.bits = 1, .one_color = true};
    static struct {
        char name[DMD_ICON_WORD_BYTES];
        uint8_t small[8 * 8], large[16 * 16];
    } seen[256];
    size_t count = 0;
    for (dmd_icon icon = {0}; dmd_icon_next(&icon); count++) {
        REQUIRE(count < DMD_COUNT(seen) && dmd_icon_word(&icon, 0, seen[count].name));
        CHECK_EQUAL(strlen(seen[count].name), strcspn(icon.words, " \n"));
        check_rows(strchr(icon.words, '\n') + 1);
        dmd_icon_draw(&icon, 8, &mono, seen[count].small, NULL);
        dmd_icon_draw(&icon, 16, &mono, seen[count].large, NULL);
        for (size_t i = 0; i < count; i++) {
            CU_ASSERT(strcmp(seen[i].name, seen[count].name) != 0);
            CU_ASSERT(memcmp(seen[i].small, seen[count].small, sizeof seen->small) != 0);
            CU_ASSERT(memcmp(seen[i].large, seen[count].large, sizeof seen->large) != 0);
        }
    }
    CU_ASSERT(count >= 80);
}

static void one_colour_panels_get_the_drawing_with_its_details_dark(void) {
    CHECK_TEXT(art_of(8, 8, "icon: no-entry"),
               "..####../.######./########/#......#/#......#/########/.######./..####..");
    CHECK_TEXT(art_of(8, 8, "icon: No_Entry, background: white, color: black"),
               "##....##/#......#/......../.######./.######./......../#......#/##....##");
}

static void an_icon_is_the_largest_multiple_of_eight_in_its_box_and_is_aligned(void) {
    const char *cases[][2] = {
        {"", "32x32 at 9,3"},
        {"align: right, valign: bottom", "32x32 at 18,7"},
        {"align: left, valign: top, padding: {top: 8}", "24x24 at 0,8"},
        {"border: {width: 10, color: red}", "16x16 at 17,11"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        const char *page = dmd_arena_printf(test_context()->arena,
                                            "icon: pharmacy, color: white, %s", cases[i][0]);
        CHECK_TEXT(place_of(page_on(test_color_display(50, 39), page), 0, white), cases[i][1]);
    }
    CU_ASSERT(!test_try_scene(test_mono_display(20, 7), "pages: [{icon: cup}]"));
    CU_ASSERT(test_reported("the icon does not fit its box of 20x7 pixels: it needs 8x8"));
}

static void enlarging_keeps_corners_square_and_makes_slopes_smooth(void) {
    /* Two bars of 6 by 16 that cross. */
    for (size_t size = 16; size <= 48; size += 16) {
        size_t bar = size * 6 / 16;
        const dmd_scene *cross = page_on(test_mono_display((int)size, (int)size), "icon: pharmacy");
        CHECK_EQUAL(test_lit_count(cross, 0), 2 * bar * size - bar * bar);
    }
    /* The edge of an arrow's head steps by one pixel a row, where doubling would step by two. */
    const char *arrow = art_of(32, 32, "icon: arrow-left");
    for (size_t y = 3; y < 14; y++) {
        CHECK_EQUAL(strcspn(arrow + y * 33, "#") + 1, strcspn(arrow + (y - 1) * 33, "#"));
    }
    const char *bell = art_of(24, 24, "icon: bell");
    for (size_t i = 0; i < (size_t)24 * 24; i++) {
        CHECK_EQUAL(bell[i / 24 * 25 + i % 24], bell[i / 24 * 25 + 23 - i % 24]);
    }
}

static void only_a_color_beside_it_replaces_an_icons_own(void) {
    const char *display = PANEL("[R, G, B]", "3");
    const char *kept[] = {"defaults: {color: lime}\npages: [{icon: no-entry}]",
                          "pages: [{color: lime, stack: [{icon: no-entry}]}]",
                          "pages: [{color: lime, text: [{icon: no-entry}]}]"};
    for (size_t i = 0; i < DMD_COUNT(kept); i++) {
        CHECK_TEXT(place_of(test_scene(display, kept[i]), 0, red), "16x16 at 0,0");
        CHECK_TEXT(place_of(test_scene(display, kept[i]), 0, white), "12x4 at 2,6");
    }
    const char *replaced[] = {"icon: no-entry, color: lime",
                              "text: [{icon: no-entry, color: lime}]",
                              "text: [{icon: arrow-up}], color: lime"};
    for (size_t i = 0; i < DMD_COUNT(replaced); i++) {
        CHECK_TEXT(place_of(page_on(display, replaced[i]), 0, green), "16x16 at 0,0");
        CHECK_EQUAL(box_of(page_on(display, replaced[i]), 0, white).width, 0);
    }
}

static void a_two_colour_panel_loses_no_part(void) {
    const char *display = PANEL("[R, G]", "2");
    CHECK_TEXT(place_of(page_on(display, "icon: parking"), 0, green), "16x16 at 0,0");
    CHECK_TEXT(place_of(page_on(display, "icon: parking"), 0, yellow), "9x12 at 4,2");
    /* White stripes on orange would both be yellow. */
    CHECK_TEXT(test_art(page_on(display, "icon: cone"), 0), art_of(16, 16, "icon: cone"));
}

static void a_span_is_as_tall_as_its_font_and_counts_in_auto(void) {
    const char *line = "text: [{icon: parking, color: red}, H], align: left, valign: top";
    CHECK_TEXT(place_of(page_on(test_color_display(32, 16), line), 0, red), "16x16 at 0,0");
    /* A bold H would fit here alone. */
    CHECK_TEXT(place_of(page_on(test_color_display(20, 16), line), 0, red), "8x8 at 0,0");
    CHECK_TEXT(place_of(page_on(test_color_display(20, 16), line), 0, white), "5x7 at 9,0");
    const char *doubled = "text: [{icon: parking, color: red}], font: bold, scale: 2";
    CHECK_TEXT(place_of(page_on(test_color_display(40, 40), doubled), 0, red), "32x32 at 4,4");
    CU_ASSERT(
        !test_try_scene(test_mono_display(12, 16), "pages: [{text: [{icon: cup}], font: bold}]"));
    CU_ASSERT(test_reported("where '[picture]' is too wide"));
}

static void a_span_fits_the_rows_that_its_letters_fit(void) {
    const dmd_scene *scene =
        test_scene(test_color_display(64, 16),
                   "fonts: {d: {file: DejaVuSans-Bold.ttf, size: 16}}\n"
                   "pages: [{font: d, align: left, text: [{icon: parking, color: red}, Hgy]}]");
    CHECK_TEXT(place_of(scene, 0, red), "16x16 at 0,0");
}

static void a_span_grows_with_fill_and_stands_in_vertical_text(void) {
    const char *filled = "text: [{icon: parking, color: red}, H], size: fill, align: left";
    CHECK_TEXT(place_of(page_on(test_color_display(80, 32), filled), 0, red), "32x32 at 0,0");
    const dmd_scene *upright =
        page_on(test_color_display(16, 32),
                "text: [{icon: parking, color: red}, H], vertical: true, valign: top");
    CHECK_TEXT(place_of(upright, 0, red), "16x16 at 0,0");
    CHECK_EQUAL(box_of(upright, 0, white).height, 13);
}

static void a_span_wraps_and_follows_the_direction_of_the_writing(void) {
    const char *wrapped = "text: ['HH ', {icon: parking, color: red}], font: small, align: right";
    CHECK_TEXT(place_of(page_on(test_color_display(16, 16), wrapped), 0, red), "8x8 at 8,8");
    const dmd_scene *hebrew = test_scene(test_color_display(64, 16),
                                         "fonts: {u: {file: unifont.otf, size: 16}}\n"
                                         "pages: [{font: u, text: [{icon: parking, color: red}, "
                                         "' שלום']}]");
    dmd_box word = box_of(hebrew, 0, white);
    CU_ASSERT(word.width > 0 && box_of(hebrew, 0, red).x > word.x + word.width);
}

static void a_span_scrolls_blinks_and_is_outlined_with_its_line(void) {
    const char *display = test_color_display(16, 10);
    const dmd_scene *scroll = page_on(display, "text: [{icon: parking, color: red}], scroll: left");
    CHECK_TEXT(place_of(scroll, 3, red), "3x8 at 13,1");
    CHECK_TEXT(place_of(scroll, 12, red), "8x8 at 4,1");
    const dmd_scene *blink =
        page_on(display, "text: [{icon: parking, color: red}], blink: 1s, outline: lime");
    CHECK_TEXT(place_of(blink, 0, green), "10x10 at 3,0");
    CHECK_EQUAL(test_lit_count(blink, 15), 0);
}

static void an_image_keeps_its_shape_at_the_height_of_the_line(void) {
    test_write_art("flag.png", "###/#..");
    CHECK_TEXT(art_of(9, 6, "text: [{image: flag.png}], font: tiny"),
               "#########/#########/#########/###....../###....../###......");
    /* In bold and in small it is too wide. */
    CHECK_TEXT(place_of(page_on(test_color_display(11, 16), "text: [{image: flag.png}]"), 0, white),
               "9x6 at 1,5");
    page_on(test_mono_display(16, 8), "text: [{image: flag.png, color: red}]");
    CU_ASSERT(test_reported("'color' has no effect here"));
    test_write_art("dark.png", "../..");
    page_on(test_mono_display(16, 8), "text: [a, {image: dark.png}]");
    CU_ASSERT(test_reported("this picture shows no shapes"));
}

/* A square that is red for two seconds and green for two. */
static void write_animation(void) {
    dmd_gif_writer *gif = dmd_gif_begin(test_context(), "lamp.gif", 1, 1);
    REQUIRE(gif && dmd_gif_add(gif, (const uint8_t[]){255, 0, 0}, 0) &&
            dmd_gif_add(gif, (const uint8_t[]){0, 255, 0}, 2000) && dmd_gif_finish(gif, 4000));
}

static void an_animated_image_plays_in_its_line(void) {
    write_animation();
    const char *display = test_color_display(20, 10);
    const dmd_scene *still =
        page_on(display, "text: [H, {image: lamp.gif}], font: small, outline: yellow, align: left");
    CHECK_EQUAL(still->ticks, 120);
    CHECK_EQUAL(dmd_scene_at(still, 0).hold_ticks, 60);
    CHECK_TEXT(place_of(still, 59, red), "8x8 at 6,1");
    CHECK_TEXT(place_of(still, 60, green), "8x8 at 6,1");
    CHECK_TEXT(place_of(still, 60, yellow), "15x10 at 0,0");
    const dmd_scene *moving =
        page_on(display, "text: [{image: lamp.gif}], font: small, scroll: left, speed: 5");
    CHECK_TEXT(place_of(moving, 54, red), "8x8 at 11,1");
    CHECK_TEXT(place_of(moving, 60, green), "8x8 at 10,1");
    const dmd_scene *typed = page_on(
        display,
        "text: [H, {image: lamp.gif}], font: small, enter: {effect: typewriter, duration: 1s}");
    CHECK_EQUAL(box_of(typed, 10, red).width, 0);
    CHECK_EQUAL(box_of(typed, 20, red).width, 8);
}

static void a_cell_names_an_icon_or_leaves_it_out(void) {
    test_write_text("days.csv", "day,sky\nMon,sun\nTue,\nWed,none\n");
    const dmd_scene *scene =
        test_scene(test_mono_display(8, 8), "fps: 1\ndefaults: {duration: 1s}\n"
                                            "pages: [{each: days.csv, icon: '{sky}'},"
                                            " {each: days.csv, text: [{icon: '{sky}'}]}]");
    REQUIRE(scene->ticks == 6);
    for (uint32_t tick = 0; tick < scene->ticks; tick += 3) {
        CHECK_ART(scene, tick, art_of(8, 8, "icon: sun"));
        CHECK_EQUAL(test_lit_count(scene, tick + 1) + test_lit_count(scene, tick + 2), 0);
    }
}

static void a_table_makes_room_for_a_column_of_icons_or_images(void) {
    test_write_text("one.csv", "icon\nparking\n");
    test_write_art("flag.png", "##/#.");
    const dmd_scene *scene =
        page_on(test_color_display(64, 16),
                "font: bold, table: {file: one.csv, columns: [{icon: '{icon}', color: red}, "
                "{text: [{icon: '{icon}', color: lime}]}, {text: [{image: flag.png}]}]}");
    const dmd_box boxes[] = {box_of(scene, 0, red), box_of(scene, 0, green),
                             box_of(scene, 0, white)};
    for (size_t i = 0; i < DMD_COUNT(boxes); i++) {
        CU_ASSERT(boxes[i].width == 16 && boxes[i].height == 16);
        CU_ASSERT(i == 0 || boxes[i].x > boxes[i - 1].x + 16);
    }
}

static void mistakes_name_their_place_and_cause(void) {
    const char *cases[][2] = {
        {"icon: weelchair", "2:16: error: unknown icon 'weelchair'\ndid you mean 'wheelchair'?"},
        {"text: [{icon: coffee}]", "unknown icon 'coffee'\ndid you mean 'cup'?"},
        {"icon: logo.png", "a picture of your own goes under 'image'"},
        {"icon: [cup]", "'icon' must be the name of an icon"},
        {"text: [{text: a, icon: cup}]", "the span needs just one of 'text', 'icon' and 'image'"},
        {"text: [{color: red}]", "the span needs one of 'text', 'icon' and 'image'"},
        {"text: [{image: absent.png}]", "absent.png"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        const char *script = dmd_arena_printf(test_context()->arena, "pages: [{%s}]", cases[i][0]);
        CU_ASSERT(!test_try_scene(test_mono_display(32, 16), script));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(every_icon_is_well_formed_and_has_its_own_name_and_shapes),
        TEST_CASE(one_colour_panels_get_the_drawing_with_its_details_dark),
        TEST_CASE(an_icon_is_the_largest_multiple_of_eight_in_its_box_and_is_aligned),
        TEST_CASE(enlarging_keeps_corners_square_and_makes_slopes_smooth),
        TEST_CASE(only_a_color_beside_it_replaces_an_icons_own),
        TEST_CASE(a_two_colour_panel_loses_no_part),
        TEST_CASE(a_span_is_as_tall_as_its_font_and_counts_in_auto),
        TEST_CASE(a_span_fits_the_rows_that_its_letters_fit),
        TEST_CASE(a_span_grows_with_fill_and_stands_in_vertical_text),
        TEST_CASE(a_span_wraps_and_follows_the_direction_of_the_writing),
        TEST_CASE(a_span_scrolls_blinks_and_is_outlined_with_its_line),
        TEST_CASE(an_image_keeps_its_shape_at_the_height_of_the_line),
        TEST_CASE(an_animated_image_plays_in_its_line),
        TEST_CASE(a_cell_names_an_icon_or_leaves_it_out),
        TEST_CASE(a_table_makes_room_for_a_column_of_icons_or_images),
        TEST_CASE(mistakes_name_their_place_and_cause),
    };
    return test_run("icons", cases, DMD_COUNT(cases));
}
