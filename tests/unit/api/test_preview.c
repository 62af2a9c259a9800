/* A preview through the public headers alone, as an editor would use it. */
#include "dmdpack/preview.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

#define HUB75 "display: {panel: hub75-32x16}\nfps: 10\n"
#define RED 0xFF0000
#define GREEN 0x00FF00
#define BLUE 0x0000FF
#define FRAME_BYTES ((size_t)32 * 16 * 3)

static void close_preview(void *preview) {
    dmdpack_preview_close(preview);
}

static dmdpack_preview *new_preview(void) {
    dmdpack_preview *preview = dmdpack_preview_new();
    REQUIRE(preview && dmd_arena_defer(test_context()->arena, close_preview, preview));
    return preview;
}

/* The options are gone before the preview is used. */
static bool load(dmdpack_preview *preview, const char *script) {
    dmdpack_options *options = dmdpack_options_new();
    REQUIRE(options && dmdpack_options_set_file(options, "sign.yaml", script, strlen(script)));
    bool loaded = dmdpack_preview_load(preview, "sign.yaml", options, test_context()->diag);
    dmdpack_options_free(options);
    return loaded;
}

static const uint8_t *shown(dmdpack_preview *preview) {
    uint32_t frame = dmdpack_preview_position(preview)->frame;
    const uint8_t *rgb = dmdpack_preview_frame(preview, frame, test_context()->diag);
    REQUIRE(rgb);
    return rgb;
}

static int corner(dmdpack_preview *preview) {
    const uint8_t *rgb = shown(preview);
    return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

static void a_rebuild_keeps_the_moment_of_the_page(void) {
    dmdpack_preview *preview = new_preview();
    const dmdpack_position *at = dmdpack_preview_position(preview);
    REQUIRE(load(preview, HUB75 "pages: [{duration: 1s}, {background: red, duration: 2s}]"));
    REQUIRE(dmdpack_preview_seek(preview, 17, NULL));
    CU_ASSERT(at->page == 1 && at->page_frame == 7);
    REQUIRE(load(preview, "display: {panel: hub75-32x16}\nfps: 20\n"
                          "pages: [{duration: 5s}, {background: blue, duration: 2s}]"));
    CU_ASSERT(at->page == 1 && at->page_frame == 14 && at->frame == 114);
    CHECK_EQUAL(corner(preview), BLUE);
    REQUIRE(load(preview, HUB75 "pages: [{duration: 1s}, {duration: 300ms}]"));
    CU_ASSERT(at->page == 1 && at->page_frame == 2);
}

static void a_failed_rebuild_leaves_the_last_sign_playing(void) {
    dmdpack_preview *preview = new_preview();
    CU_ASSERT_FALSE(load(preview, "pages: ["));
    CU_ASSERT(!dmdpack_preview_sign(preview) && !dmdpack_preview_colors(preview));
    CU_ASSERT(!dmdpack_preview_seek(preview, 0, NULL) && !dmdpack_preview_wire(preview, NULL));
    REQUIRE(load(preview, HUB75 "pages: [{background: red}]"));
    CU_ASSERT_FALSE(load(preview, HUB75 "pages: [{background: rde}]"));
    CHECK_EQUAL(corner(preview), RED);
}

static void the_clock_an_input_and_a_name_each_choose_the_program(void) {
    dmdpack_preview *preview = new_preview();
    REQUIRE(load(preview, HUB75 "programs:\n"
                                "- {when: {input: 2}, pages: [{background: red}]}\n"
                                "- {when: {time: 09:00-10:00}, pages: [{background: lime}]}\n"
                                "- {name: Rest, pages: [{background: blue}]}\n"));
    REQUIRE(dmdpack_preview_seek(preview, 5, NULL));
    CHECK_EQUAL(corner(preview), BLUE);
    CU_ASSERT_PTR_NULL(dmdpack_preview_set(preview, "at", "2027-01-04T09:30:00Z"));
    CHECK_EQUAL(corner(preview), GREEN);
    CU_ASSERT_PTR_NULL(dmdpack_preview_set(preview, "input", "2"));
    CHECK_EQUAL(corner(preview), RED);
    CHECK_TEXT(dmdpack_preview_set(preview, "input", "9"), "a number from 1 to 8");
    CHECK_EQUAL(corner(preview), RED);
    CU_ASSERT_PTR_NULL(dmdpack_preview_set(preview, "input", NULL));
    CHECK_EQUAL(corner(preview), GREEN);
    CU_ASSERT_PTR_NULL(dmdpack_preview_set(preview, "program", "rest"));
    CHECK_EQUAL(corner(preview), BLUE);
    CHECK_EQUAL(dmdpack_preview_position(preview)->frame, 5);
    dmdpack_preview_set(preview, "program", "Lunch");
    CU_ASSERT_FALSE(dmdpack_preview_seek(preview, 0, test_context()->diag));
    CU_ASSERT(test_reported("Lunch"));
    CU_ASSERT_PTR_NOT_NULL(dmdpack_preview_set(preview, "volume", "11"));
}

static void a_value_shows_as_its_text_would(void) {
    dmdpack_preview *live = new_preview();
    dmdpack_preview *still = new_preview();
    dmdpack_preview_set(live, "value", "queue=7");
    REQUIRE(load(live, HUB75 "pages: [{value: {name: queue, digits: 2}, font: small}]"));
    REQUIRE(load(still, HUB75 "pages: [{text: '42', font: small}]"));
    CU_ASSERT(memcmp(shown(live), shown(still), FRAME_BYTES) != 0);
    dmdpack_preview_set(live, "value", "queue=42");
    CU_ASSERT(memcmp(shown(live), shown(still), FRAME_BYTES) == 0);
}

static void a_key_opens_the_menu(void) {
    dmdpack_preview *preview = new_preview();
    const dmdpack_position *at = dmdpack_preview_position(preview);
    dmdpack_preview_set(preview, "key", "menu@1s");
    REQUIRE(load(preview, HUB75 "pages: [{background: red}]"));
    CU_ASSERT(at->frame == 13 && at->playing && at->page == DMDPACK_NO_PAGE);
    CU_ASSERT(dmdpack_preview_seek(preview, 9, NULL) && at->page == 0);
}

static void pages_turn_both_ways_and_round_the_loop(void) {
    dmdpack_preview *preview = new_preview();
    const dmdpack_position *at = dmdpack_preview_position(preview);
    REQUIRE(load(preview, HUB75 "pages: [{duration: 1s}, {duration: 2s}, {duration: 3s}]"));
    CU_ASSERT(dmdpack_preview_turn_page(preview, false, NULL) && at->frame == 30);
    CU_ASSERT(dmdpack_preview_turn_page(preview, false, NULL) && at->frame == 10);
    CU_ASSERT(dmdpack_preview_seek(preview, -1, NULL) && at->frame == 59 && at->page == 2);
    CU_ASSERT(dmdpack_preview_turn_page(preview, true, NULL) && at->frame == 60);
    CU_ASSERT(at->page == 0 && at->loop_frame == 0 && at->loop_frames == 60);
}

static void a_file_that_a_failed_load_lacked_makes_it_stale(void) {
    dmdpack_preview *preview = new_preview();
    CU_ASSERT_FALSE(load(preview, HUB75 "pages: [{each: menu.csv, text: '{dish}'}]"));
    CU_ASSERT_FALSE(dmdpack_preview_is_stale(preview));
    test_write_text("menu.csv", "dish\nTea\n");
    CU_ASSERT(dmdpack_preview_is_stale(preview));
}

static void timers_are_listed_and_worked_from_where_the_preview_stands(void) {
    dmdpack_preview *preview = new_preview();
    REQUIRE(load(preview, HUB75 "pages: [{timer: {name: game, from: 1m, to: 5}}]"));
    CU_ASSERT(dmdpack_preview_set(preview, "timer", "gaem=start") != NULL);
    REQUIRE(dmdpack_preview_seek(preview, 100, NULL) &&
            !dmdpack_preview_set(preview, "timer", "game"));
    REQUIRE(!dmdpack_preview_set(preview, "timer", "game=stop@30s"));
    REQUIRE(dmdpack_preview_seek(preview, 999, NULL) && !dmdpack_preview_timer(preview, 1));
    const dmdpack_timer *timer = dmdpack_preview_timer(preview, 0);
    REQUIRE(timer);
    CHECK_TEXT(timer->name, "game");
    CU_ASSERT(timer->from_seconds == 60 && timer->to_seconds == 5);
    CU_ASSERT(timer->seconds == 40 && !timer->running);

    /* This takes the place of the stop, which is now still to come. */
    REQUIRE(dmdpack_preview_seek(preview, 200, NULL));
    REQUIRE(!dmdpack_preview_set(preview, "timer", "game=2:00") &&
            dmdpack_preview_seek(preview, 999, NULL));
    timer = dmdpack_preview_timer(preview, 0);
    CU_ASSERT(timer && timer->seconds == 41 && timer->running);
    CU_ASSERT(load(preview, HUB75 "pages: [{timer: renamed}]"));

    preview = new_preview();
    REQUIRE(!dmdpack_preview_set(preview, "timer", "gaem=start"));
    CU_ASSERT_FALSE(load(preview, HUB75 "pages: [{timer: game}]"));
    CU_ASSERT(test_reported("the sign has no timer 'gaem'\ndid you mean 'game'?"));
}

static void a_loop_lists_only_the_pages_that_hold(void) {
    dmdpack_preview *preview = new_preview();
    REQUIRE(load(preview, HUB75 "defaults: {duration: 1s}\n"
                                "pages: [{text: A}, {text: B, when: {input: 1}}, {text: C}]"));
    CU_ASSERT(dmdpack_preview_page_at(preview, 9) == 0 &&
              dmdpack_preview_page_at(preview, 10) == 2);
    CU_ASSERT(dmdpack_preview_page_at(preview, 20) == DMDPACK_NO_PAGE);
    REQUIRE(!dmdpack_preview_set(preview, "input", "1") && dmdpack_preview_seek(preview, 25, NULL));
    CU_ASSERT(dmdpack_preview_page_at(preview, 10) == 1 &&
              dmdpack_preview_page_at(preview, 20) == 2);
}

static void a_sign_names_its_values_and_says_what_it_needs(void) {
    dmdpack_preview *preview = new_preview();
    REQUIRE(load(preview, HUB75 "pages: [{text: A}]"));
    const dmdpack_summary *summary = dmdpack_sign_summary(dmdpack_preview_sign(preview));
    CU_ASSERT(summary->firmware_need[0] == '\0' && summary->last_date[0] == '\0');
    REQUIRE(load(preview, HUB75 "pages: [{bar: game}, {timer: game}, {bar: tank}, {value: tank},\n"
                                "  {text: A, when: {dates: 2027-03-01}}]"));
    const dmdpack_sign *sign = dmdpack_preview_sign(preview);
    REQUIRE(dmdpack_sign_value(sign, 0) && !dmdpack_sign_value(sign, 1));
    CU_ASSERT_STRING_EQUAL(dmdpack_sign_value(sign, 0), "tank");
    CU_ASSERT_STRING_EQUAL(dmdpack_sign_summary(sign)->last_date, "2027-03-01");
    CU_ASSERT(strstr(dmdpack_sign_summary(sign)->firmware_need, "timers") != NULL);
}

static void a_table_names_a_kept_value_for_each_row(void) {
    dmdpack_preview *preview = new_preview();
    test_write_text("pumps.csv", "pump\nA\nB\n");
    REQUIRE(load(preview, HUB75 "pages: [{table: {file: pumps.csv, columns: [\n"
                                "  {value: {name: 'pump{pump}', digits: 2, keep: true}}]}}]"));
    const char *second = dmdpack_sign_value(dmdpack_preview_sign(preview), 1);
    CU_ASSERT(second && strcmp(second, "pumpB") == 0);
}

static void a_rebuild_follows_the_sun_of_its_own_place(void) {
    static const struct {
        const char *location;
        bool is_day;
    } loads[] = {{"[51, 0]", true}, {"[51, 0]", true}, {"[-51, 0]", false}, {"[51, 0]", true}};
    dmdpack_preview *preview = new_preview();
    REQUIRE(!dmdpack_preview_set(preview, "at", "2027-06-21T18:00:00Z"));
    for (size_t i = 0; i < DMD_COUNT(loads); i++) {
        REQUIRE(
            load(preview, dmd_arena_printf(test_context()->arena,
                                           HUB75 "timezone: UTC\nlocation: %s\n"
                                                 "pages: [{text: A, when: {time: sunrise-sunset}}]",
                                           loads[i].location)));
        CU_ASSERT(dmdpack_preview_position(preview)->playing == loads[i].is_day);
    }
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_rebuild_keeps_the_moment_of_the_page),
        TEST_CASE(timers_are_listed_and_worked_from_where_the_preview_stands),
        TEST_CASE(a_failed_rebuild_leaves_the_last_sign_playing),
        TEST_CASE(the_clock_an_input_and_a_name_each_choose_the_program),
        TEST_CASE(a_value_shows_as_its_text_would),
        TEST_CASE(a_key_opens_the_menu),
        TEST_CASE(a_rebuild_follows_the_sun_of_its_own_place),
        TEST_CASE(a_table_names_a_kept_value_for_each_row),
        TEST_CASE(a_loop_lists_only_the_pages_that_hold),
        TEST_CASE(a_sign_names_its_values_and_says_what_it_needs),
        TEST_CASE(pages_turn_both_ways_and_round_the_loop),
        TEST_CASE(a_file_that_a_failed_load_lacked_makes_it_stale),
    };
    return test_run("previews", cases, DMD_COUNT(cases));
}
