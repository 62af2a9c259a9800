/* Bars and analog clocks, played through the core, against pixels that are worked out here. */
#include "support/playing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define P10 "display: {panel: p10, grid: 2x1}\n"
#define TURN (2 * 3.14159265358979323846)

static dmd_pack_set build(const char *display, const char *page) {
    return test_packs(display, TEST_TEXT("menu: false\npages: [%s]", page));
}

static dmd_simulator *play_with(dmd_pack_set packs, const char *typed) {
    dmd_named_value *value = dmd_arena_alloc(test_context()->arena, 1, sizeof *value);
    REQUIRE(dmd_value_parse(test_context()->arena, typed, value));
    return test_play(packs, (dmd_simulation_options){.values = value, .value_count = 1}, 0);
}

static bool is_lit(dmd_simulator *simulator, int32_t width, int32_t x, int32_t y) {
    const uint16_t *light = dmd_simulator_light(simulator)[y * width + x].channels;
    return (light[0] | light[1] | light[2]) != 0;
}

/* Whether `box` is lit, and nothing else. */
static bool shows_box(dmd_simulator *simulator, int32_t width, int32_t height, dmd_box box) {
    for (int32_t at = 0; at < width * height; at++) {
        const dmd_box pixel = {at % width, at / width, 1, 1};
        if (is_lit(simulator, width, pixel.x, pixel.y) !=
            (dmd_box_intersect(pixel, box).width > 0)) {
            printf("\nwrong at %d, %d of a bar of %dx%d", pixel.x, pixel.y, box.width, box.height);
            return false;
        }
    }
    return true;
}

static void a_bar_has_the_nearest_length_for_every_number(void) {
    static const struct {
        int32_t panels, length, min, max;
    } bars[] = {{1, 1, 0, 3}, {1, 7, -5, 5}, {1, 32, 0, 3}, {2, 64, -40, 60}, {6, 190, 1000, 1200}};
    for (size_t i = 0; i < DMD_COUNT(bars); i++) {
        int32_t range = bars[i].max - bars[i].min;
        dmd_pack_set packs =
            build(TEST_TEXT("display: {panel: p10, grid: %dx1}\n", bars[i].panels),
                  TEST_TEXT("{zones: [{box: [0, 3, %d, 5], bar: {name: n, min: %d, max: %d}}]}",
                            bars[i].length, bars[i].min, bars[i].max));
        for (int32_t above = -2; above <= range + 2; above++) {
            int32_t length =
                (2 * dmd_clamp(above, 0, range) * bars[i].length + range) / (2 * range);
            REQUIRE(shows_box(play_with(packs, TEST_TEXT("n=%d", bars[i].min + above)),
                              32 * bars[i].panels, 16, (dmd_box){0, 3, length, 5}));
        }
    }
}

static void a_bar_runs_between_the_ends_of_its_timer_unless_it_has_its_own(void) {
    static const struct {
        const char *keys;
        int32_t length;
    } bars[] = {{"", 8}, {", max: 240", 16}, {", min: 0", 32}};
    for (size_t i = 0; i < DMD_COUNT(bars); i++) {
        dmd_pack_set packs =
            build("display: {panel: p10}\n",
                  TEST_TEXT("{bar: {name: n%s}}, {value: n}, {timer: {name: n, from: 5m, to: 1m}}",
                            bars[i].keys));
        CU_ASSERT(
            shows_box(play_with(packs, "n=120"), 32, 16, (dmd_box){0, 0, bars[i].length, 16}));
    }
}

static void a_bar_grows_in_its_direction_and_stops_at_both_ends(void) {
    static const struct {
        const char *direction;
        dmd_box quarter;
    } bars[] = {{"right", {0, 0, 16, 16}},
                {"left", {48, 0, 16, 16}},
                {"up", {0, 12, 64, 4}},
                {"down", {0, 0, 64, 4}}};
    for (size_t i = 0; i < DMD_COUNT(bars); i++) {
        dmd_pack_set packs =
            build(P10, TEST_TEXT("{bar: {name: n, direction: %s}}", bars[i].direction));
        CU_ASSERT(shows_box(play_with(packs, "n=25"), 64, 16, bars[i].quarter));
        CU_ASSERT(shows_box(play_with(packs, "n=2147483647"), 64, 16, (dmd_box){0, 0, 64, 16}));
        CU_ASSERT(shows_box(play_with(packs, "n=-2147483647"), 64, 16, (dmd_box){0}));
    }
    CU_ASSERT_FALSE(test_reported("dashes"));
}

static void a_bar_takes_the_decimals_and_the_start_of_a_later_value(void) {
    dmd_pack_set packs =
        build(P10, "{bar: {name: n, max: 2}}, {value: {name: n, decimals: 2, initial: 0.75}}");
    CU_ASSERT(shows_box(test_play(packs, (dmd_simulation_options){0}, 0), 64, 16,
                        (dmd_box){0, 0, 24, 16}));
    CU_ASSERT(shows_box(play_with(packs, "n=1.03"), 64, 16, (dmd_box){0, 0, 33, 16}));
    packs = build(P10, "{bar: {name: n, min: 0.5, max: 1.3}}");
    CU_ASSERT(shows_box(play_with(packs, "n=0.6"), 64, 16, (dmd_box){0, 0, 8, 16}));
}

/* Twelve P10 panels are single-buffered on an Uno, and a DMG1083 wall has tiles. */
static void a_bar_has_the_pixels_of_a_zone_of_its_length(void) {
    static const char *const displays[] = {"{panel: hub75-64x32, grid: 2x1}",
                                           "{panel: p10, grid: 4x3}",
                                           "{panel: dmg1083, grid: 2x1}"};
    static const char *const page =
        "{zones: [{box: [4, 2, 104, 12], color: lime, background: '#002', "
        "border: {color: red}, invert: %s, %s}]}";
    for (size_t i = 0; i < 2 * DMD_COUNT(displays); i++) {
        const char *display = TEST_TEXT("display: %s\n", displays[i / 2]);
        const char *invert = i % 2 ? "true" : "false";
        dmd_pack_set live = build(display, TEST_TEXT(page, invert, "bar: n"));
        for (int32_t number = 1; number <= 100; number += 33) {
            const char *zone = TEST_TEXT("zones: [{box: [2, 2, %d, 8], background: lime}]", number);
            dmd_pack_set still = build(display, TEST_TEXT(page, invert, zone));
            CU_ASSERT(test_same_picture(play_with(live, TEST_TEXT("n=%d", number)),
                                        test_play(still, (dmd_simulation_options){0}, 0),
                                        live.count, zone));
        }
    }
}

/* The frame on the card is spoiled once it shows, so drawing it again would fail. */
static void a_single_buffer_changes_a_bar_without_drawing_the_page_again(void) {
    dmd_pack_set packs = build("display: {panel: p10, grid: 5x2}\n", "{bar: n, duration: 1h}");
    fake_board board = {.single_buffer = true};
    spec_pack card;
    test_start_board(&board, &card, packs);
    fake_board_run(&board, 100);
    const dmd_section *frames = dmd_pack_find(packs.packs[0], DMD_SECTION_FRAMES);
    REQUIRE(frames);
    card.file.bytes[frames->offset + DMD_RECORD_BYTES] ^= 1;
    static const int32_t numbers[] = {100, 3, 71, 70, 0, 44};
    for (size_t i = 0; i < DMD_COUNT(numbers); i++) {
        dmd_name_entry entry = dmd_value_entry(&(dmd_named_value){"n", numbers[i], 0}, 0);
        REQUIRE(dmd_player_set_value(&board.player, entry.name_crc, entry.number));
        fake_board_run(&board, 20);
        dmd_simulator *fresh = play_with(packs, TEST_TEXT("n=%d", numbers[i]));
        CU_ASSERT(memcmp(board.shown, dmd_simulator_wire(fresh, 0), board.frame_bytes) == 0);
    }
    fake_board_free(&board);
}

static void the_room_that_a_bar_takes_grows_with_its_length(void) {
    uint64_t sizes[2];
    for (int i = 0; i < 2; i++) {
        sizes[i] = build(TEST_TEXT("display: {panel: hub75-32x16, grid: %dx1}\n", i ? 32 : 4),
                         "{bar: {name: n, max: 9999}}")
                       .packs[0]
                       ->size;
    }
    /* Eight times the length. A patch for each length would take 64 times the room. */
    CU_ASSERT(sizes[1] < 16 * sizes[0]);
}

typedef struct {
    double turns, length, half_width; /* the last two as shares of the radius */
} hand;

static double distance_from(const hand *from, double radius, double x, double y) {
    double right = sin(from->turns * TURN);
    double down = -cos(from->turns * TURN);
    double along = fmin(fmax(x * right + y * down, 0), from->length * radius);
    return hypot(x - along * right, y - along * down);
}

/* Inside the marks, pixels on a hand's first half are lit, and those well off all hands are dark.
 */
static bool shows_hands(dmd_simulator *simulator, int32_t width, int32_t side, const hand *hands,
                        size_t count) {
    double radius = side / 2.0;
    int32_t centre = side / 2;
    for (int32_t at = 0; at < side * side; at++) {
        int32_t x = at % side - centre;
        int32_t y = at / side - centre;
        bool on = x == 0 && y == 0;
        bool near = hypot(x, y) < radius / 5 + 1 || hypot(x, y) > radius * 0.75;
        for (const hand *own = hands; own < hands + count; own++) {
            on |= distance_from(&(hand){own->turns, own->length * 0.7, 0}, radius, x, y) < 0.3;
            near |= distance_from(own, radius, x, y) < own->half_width * radius + 1;
        }
        if (is_lit(simulator, width, x + centre, y + centre) ? !near : on) {
            printf("\nwrong at %d, %d from the centre of a face of %d", x, y, side);
            return false;
        }
    }
    return true;
}

static void hands_point_where_the_time_puts_them(void) {
    static const struct {
        const char *display;
        int32_t width, side;
        size_t hands;
    } faces[] = {
        {"p10", 32, 15, 2},         {"p10, grid: 1x2", 32, 31, 2}, {"p10, grid: 2x3", 64, 47, 3},
        {"hub75-32x16", 32, 15, 2}, {"hub75-32x32", 32, 31, 3},    {"hub75-64x64", 64, 63, 3}};
    for (size_t i = 0; i < DMD_COUNT(faces); i++) {
        dmd_pack_set packs =
            build(TEST_TEXT("display: {panel: %s}\ntimezone: Asia/Kolkata\n", faces[i].display),
                  "{clock: {face: analog}, align: left, valign: top}");
        /* These times meet every position of the hour and the second hand. */
        for (uint32_t step = 0; step < 60; step++) {
            uint32_t s = step * 720 + step * 7 % 12 * 60 + step * 13 % 60 + step % 2 * 43200;
            const hand hands[] = {{floor(s / 720.0) / 60, 0.55, 0.075},
                                  {floor(s / 60.0) / 60, 0.8, 0.06},
                                  {s / 60.0, 0.8, 0.02}};
            dmd_simulation_options board = test_at("2027-03-01T18:30:00Z");
            board.utc_s += s;
            REQUIRE(shows_hands(test_play(packs, board, 0), faces[i].width, faces[i].side, hands,
                                faces[i].hands));
        }
        dmd_simulator *unset = test_play(packs, (dmd_simulation_options){0}, 0);
        CU_ASSERT(shows_hands(unset, faces[i].width, faces[i].side, NULL, 0));
        CU_ASSERT(is_lit(unset, faces[i].width, faces[i].side / 2, 0));
    }
}

static void a_small_face_at_three_o_clock_is_this_picture(void) {
    test_write_art("face.png", ".......#......./"
                               "...#.......#.../"
                               ".......#......./"
                               ".#.....#.....#./"
                               ".......#......./"
                               ".......#......./"
                               ".......#......./"
                               "#......####...#/"
                               ".............../"
                               ".............../"
                               ".............../"
                               ".#...........#./"
                               ".............../"
                               "...#.......#.../"
                               ".......#.......");
    const char *zone = "{zones: [{box: [0, 0, 15, 15], %s}]}";
    CU_ASSERT(test_same_picture(
        test_play(build(P10, TEST_TEXT(zone, "clock: analog")), test_at("2027-01-01T15:00:00Z"), 0),
        test_play(build(P10, TEST_TEXT(zone, "image: face.png")), (dmd_simulation_options){0}, 0),
        1, "3:00"));
}

static void with_greys_a_hand_has_soft_edges_and_the_second_hand_its_colour(void) {
    dmd_pack_set packs =
        build("display: {panel: hub75-64x64}\n", "{clock: {face: analog, second_color: blue}}");
    const dmd_light *light =
        dmd_simulator_light(test_play(packs, test_at("2027-01-01T00:08:45Z"), 0));
    int soft = 0;
    for (int at = 0; at < 64 * 64; at++) {
        bool inside = hypot(at % 64 - 31, floor(at / 64.0) - 31) < 24;
        soft += inside && light[at].channels[DMD_RED] > 8000 && light[at].channels[DMD_RED] < 56000;
    }
    CU_ASSERT(soft > 20);
    const uint16_t *west = light[31 * 64 + 15].channels;
    CU_ASSERT(west[DMD_RED] == 0 && west[DMD_BLUE] == DMD_FULL_LIGHT);
}

static void faults_are_reported_at_their_places(void) {
    static const char *const cases[][2] = {
        {"bar: n, color: black", "warning: this live field cannot be seen"},
        {"bar: {name: n, min: 100}", "2:15: error: the bar's 'min' is not below its 'max'"},
        {"bar: ''", "error: the value's name is empty"},
        {"bar: {name: n, max: 1000000000}", "up to 9 digits"},
        {"bar: {name: n, max: 1000, decimals: 7}", "1000 is past the limit of 9 digits"},
        {"bar: {name: n, initial: 0.5, decimals: 0}", "'initial' has more decimals than the 0"},
        {"clock: analog, padding: 3", "needs 11x11 pixels, and its box has 58x10"},
        {"clock: analog, font: tiny", "'font' has no effect"},
        {"clock: {face: analog, format: '%H'}", "'format' has no effect"},
        {"clock: {second_hand: true}", "'second_hand' has no effect"},
        {"clock: {face: analog, second_hand: no, second_color: red}",
         "'second_color' has no effect"},
        {"value: {name: n, signed: false, initial: -1}", "is not signed"},
        {"value: {name: n, signed: true, digits: 1}", "no room for a minus"},
        {"value: {name: n, decimals: 1, decimal_mark: ab}", "must be one character"},
        {"value: {name: n, decimal_mark: ','}", "'decimal_mark' has no effect"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        test_builds(P10, TEST_TEXT("pages: [{%s}]", cases[i][0]));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_bar_has_the_nearest_length_for_every_number),
        TEST_CASE(a_bar_runs_between_the_ends_of_its_timer_unless_it_has_its_own),
        TEST_CASE(a_bar_grows_in_its_direction_and_stops_at_both_ends),
        TEST_CASE(a_bar_takes_the_decimals_and_the_start_of_a_later_value),
        TEST_CASE(a_bar_has_the_pixels_of_a_zone_of_its_length),
        TEST_CASE(a_single_buffer_changes_a_bar_without_drawing_the_page_again),
        TEST_CASE(the_room_that_a_bar_takes_grows_with_its_length),
        TEST_CASE(hands_point_where_the_time_puts_them),
        TEST_CASE(a_small_face_at_three_o_clock_is_this_picture),
        TEST_CASE(with_greys_a_hand_has_soft_edges_and_the_second_hand_its_colour),
        TEST_CASE(faults_are_reported_at_their_places),
    };
    return test_run("bars and analog clocks", cases, DMD_COUNT(cases));
}
