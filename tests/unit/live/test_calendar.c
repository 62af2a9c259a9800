/* Pages and zones with conditions, from the script through to the player core. A page is known by
 * the red of its background. */
#include "support/playing.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define DARK 0
#define MONDAY "2027-03-01T"

static const char *display(void) {
    return TEST_TEXT("%sfps: 10\nmenu: false\n", test_color_display(4, 2));
}

static const char *page(int red, const char *keys) {
    return TEST_TEXT("{background: '#%02x0000', duration: 1s, %s}", red, keys);
}

static int red_at(dmd_simulator *simulator, size_t x) {
    return dmd_simulator_plain(simulator)[x * 3];
}

/* Each red that shows at `x` in some seconds, with its ticks: "100x10 200x20". */
static const char *film(dmd_pack_set packs, dmd_simulation_options board, size_t x, int seconds) {
    dmd_simulator *simulator = test_play(packs, board, 0);
    const char *text = "";
    for (int tick = 0, ticks = 1, red = red_at(simulator, x); tick < seconds * 10;
         tick++, ticks++) {
        REQUIRE(dmd_simulator_step(simulator));
        if (red_at(simulator, x) != red || tick + 1 == seconds * 10) {
            text = TEST_TEXT("%s%s%dx%d", text, text[0] ? " " : "", red, ticks);
            red = red_at(simulator, x);
            ticks = 0;
        }
    }
    return text;
}

static dmd_pack_set three_pages(const char *first, const char *second, const char *third) {
    return test_packs(display(), TEST_TEXT("pages: [%s, %s, %s]\n", page(100, first),
                                           page(150, second), page(200, third)));
}

static void a_page_is_passed_over_and_the_rest_keep_their_time(void) {
    dmd_pack_set packs = three_pages("", "when: {days: sat}", "when: {time: 09:00-17:00}");
    CHECK_TEXT(film(packs, test_at(MONDAY "10:00Z"), 0, 4), "100x10 200x10 100x10 200x10");
    CHECK_TEXT(film(packs, test_at("2027-03-06T10:00Z"), 0, 4), "100x10 150x10 200x10 100x10");
    CHECK_TEXT(film(packs, test_at("2027-03-06T18:00Z"), 0, 3), "100x10 150x10 100x10");
    CHECK_TEXT(film(packs, (dmd_simulation_options){0}, 0, 3), "100x30");
    CHECK_TEXT(film(packs, (dmd_simulation_options){.every_page = true}, 0, 3),
               "100x10 150x10 200x10");
}

static void a_page_ends_with_its_condition_and_another_plays_on(void) {
    dmd_pack_set packs = three_pages("", "when: {time: 09:00-10:00}", "");
    dmd_simulation_options board = test_at(MONDAY "09:59:58Z");
    board.utc_ms = 700;
    CHECK_TEXT(film(packs, board, 0, 4), "100x10 150x3 200x10 100x10 200x7");
    board.utc_s = test_utc(MONDAY "08:59:59Z");
    CHECK_TEXT(film(packs, board, 0, 3), "100x10 150x10 200x10");
    /* The last page keeps its place, though the loop gets shorter in front of it. */
    board.utc_s = test_utc(MONDAY "09:59:57Z");
    CHECK_TEXT(film(packs, board, 0, 5), "100x10 150x10 200x10 100x10 200x10");
}

static void with_no_page_to_show_the_sign_is_dark_until_there_is_one(void) {
    dmd_pack_set packs =
        three_pages("when: {input: 1}", "when: {time: 09:00-09:01}", "when: {time: 09:02-09:03}");
    CHECK_TEXT(film(packs, test_at(MONDAY "08:59:59Z"), 0, 123), "0x10 150x600 0x600 200x20");
    CU_ASSERT(!dmd_simulator_state(test_play(packs, (dmd_simulation_options){0}, 5)).playing);
    CHECK_TEXT(film(packs, (dmd_simulation_options){.inputs = 1}, 0, 2), "100x20");
}

static void no_effect_shows_a_page_that_is_passed_over(void) {
    dmd_pack_set packs =
        three_pages("exit: push", "when: {days: sat}", "enter: {effect: wipe, duration: 500ms}");
    for (size_t x = 0; x < 4; x++) {
        CU_ASSERT(!strstr(film(packs, test_at(MONDAY "10:00Z"), x, 4), "150"));
    }
    /* Pages that always show together still enter over one another. */
    packs = three_pages("", "when: {days: mon}", "when: {days: mon}, enter: wipe");
    for (size_t x = 0; x < 4; x++) {
        CU_ASSERT(!strstr(film(packs, test_at(MONDAY "10:00Z"), x, 3), " 0x"));
    }
}

static void the_page_interval_counts_only_pages_that_show(void) {
    fake_board board = {0};
    spec_pack card;
    test_start_board(&board, &card, three_pages("", "when: {days: sat}", ""));
    dmd_player_set_time(&board.player, test_utc(MONDAY "10:00Z"), 0);
    dmd_player_set(&board.player, DMD_SETTING_INTERVAL, 3);
    fake_board_run(&board, 2900);
    CHECK_EQUAL(dmd_player_describe(&board.player).stored_tick / 10, 0);
    fake_board_run(&board, 200);
    CHECK_EQUAL(dmd_player_describe(&board.player).stored_tick / 10, 2);
    fake_board_run(&board, 3000);
    CHECK_EQUAL(dmd_player_describe(&board.player).stored_tick / 10, 0);
    fake_board_free(&board);
}

static void a_zone_plays_the_pages_that_hold(void) {
    dmd_pack_set packs = test_packs(
        display(),
        TEST_TEXT("pages:\n- zones:\n  - {box: [0, 0, 2, 2], pages: [%s, %s, %s]}\n  - %s\n- %s\n",
                  page(100, "when: {days: mon}"), page(120, "when: {days: mon-tue}"),
                  page(140, "when: {input: 2}"), page(200, "box: [2, 0, 2, 2], when: {days: tue}"),
                  page(250, "")));
    CHECK_TEXT(film(packs, test_at(MONDAY "10:00Z"), 0, 4), "100x10 120x10 250x10 100x10");
    CHECK_TEXT(film(packs, test_at(MONDAY "10:00Z"), 2, 3), "0x20 250x10");
    CHECK_TEXT(film(packs, test_at("2027-03-02T10:00Z"), 0, 3), "120x10 250x10 120x10");
    CHECK_TEXT(film(packs, test_at("2027-03-02T10:00Z"), 2, 2), "200x10 250x10");
    CHECK_TEXT(film(packs, test_at("2027-03-03T10:00Z"), 0, 3), "250x30");
    CHECK_TEXT(film(packs, (dmd_simulation_options){.inputs = 2}, 0, 2), "140x10 250x10");
}

static void a_cell_that_does_not_hold_leaves_the_others_in_their_places(void) {
    static const char *const table =
        "pages:\n- table: {file: t.csv, header: false, columns: [{width: 16, %s}, '{b}']}\n";
    static const char *const p10 = "display: {panel: p10}\n";
    test_write_text("t.csv", "a,b\nA,B\nC,D\n");
    dmd_pack_set packs = test_packs(p10, TEST_TEXT(table, "text: '{a}', when: {days: mon}"));
    const dmd_simulation_options none = {0};
    CU_ASSERT(test_same_picture(
        test_play(packs, test_at(MONDAY "10:00Z"), 0),
        test_play(test_packs(p10, TEST_TEXT(table, "text: '{a}'")), none, 0), 1, "Monday"));
    CU_ASSERT(test_same_picture(test_play(packs, none, 0),
                                test_play(test_packs(p10, TEST_TEXT(table, "")), none, 0), 1,
                                "no clock"));
}

typedef struct {
    const char *days;
    int odd, even; /* bit 0 is Sunday, as in a struct tm */
} day_choice;

typedef struct {
    const day_choice *days;
    int from, minutes, first, last, input; /* dates are month * 100 + day, or with year * 10000 */
} model;

static model random_model(uint32_t *seed) {
    static const day_choice days[] = {{"daily", 127, 127},      {"odd", 127, 0},
                                      {"even weekdays", 0, 62}, {"fri-mon", 99, 99},
                                      {"[odd, wed]", 127, 8},   {"daily", 127, 127}};
    static const int dates[][2] = {{101, 1231}, {101, 1231},          {1020, 410},
                                   {229, 704},  {20270301, 20281105}, {20280229, 20991231}};
    const int *range = dates[test_random(seed) % DMD_COUNT(dates)];
    model made = {.first = range[0], .last = range[1]};
    made.days = &days[test_random(seed) % DMD_COUNT(days)];
    made.from = (int)(test_random(seed) % 1440);
    made.minutes = 1 + (int)(test_random(seed) % 1439);
    made.input = dmd_max((int)(test_random(seed) % 8) - 5, 0);
    return made;
}

static const char *date_text(int date) {
    return TEST_TEXT("%s%d-%d", date > 9999 ? TEST_TEXT("%d-", date / 10000) : "", date / 100 % 100,
                     date % 100);
}

static const char *model_text(const model *own) {
    int to = (own->from + own->minutes) % 1440;
    return TEST_TEXT("when: {days: %s, time: {from: '%d:%02d', to: '%d:%02d'}, dates: %s..%s%s}",
                     own->days->days, own->from / 60, own->from % 60, to / 60, to % 60,
                     date_text(own->first), date_text(own->last),
                     own->input ? TEST_TEXT(", input: %d", own->input) : "");
}

static bool model_holds(const model *own, time_t utc_s, uint8_t inputs) {
    struct tm now;
    localtime_r(&utc_s, &now);
    int passed = now.tm_hour * 60 + now.tm_min - own->from;
    now.tm_mday -= passed < 0;
    now.tm_hour = 12;
    mktime(&now);
    int date = (now.tm_mon + 1) * 100 + now.tm_mday;
    date += own->first > 9999 ? (now.tm_year + 1900) * 10000 : 0;
    bool on_date = own->first <= own->last ? date >= own->first && date <= own->last
                                           : date >= own->first || date <= own->last;
    return on_date && (passed + 1440) % 1440 < own->minutes &&
           ((now.tm_mday % 2 ? own->days->odd : own->days->even) >> now.tm_wday & 1) &&
           (own->input == 0 || (inputs >> (own->input - 1) & 1));
}

/* Enough pages for playlists and days of several blocks. Jumps of many loops land in each. */
static void random_conditions_agree_with_localtime(void) {
    enum {
        PAGES = 60,
        FIRST_RED = 190
    };
    model models[PAGES];
    uint32_t seed = 7;
    const char *text = "timezone: Australia/Sydney\npages:\n";
    for (int i = 0; i < PAGES; i++) {
        models[i] = random_model(&seed);
        text = TEST_TEXT("%s- %s\n", text, page(FIRST_RED + i, model_text(&models[i])));
    }
    dmd_pack_set packs = test_packs(display(), text);
    setenv("TZ", "Australia/Sydney", 1);
    tzset();
    size_t shown = 0;
    for (int round = 0; round < 150; round++) {
        uint32_t minute = test_random(&seed) % ((round % 2 ? 3U : 72U) * 365 * 1440);
        const dmd_simulation_options board = {.has_time = true,
                                              .utc_s = test_utc("2027-01-01T00:00Z") + minute * 60,
                                              .inputs = (uint8_t)(test_random(&seed) % 4)};
        int reds[PAGES] = {DARK};
        uint32_t count = 0;
        for (int i = 0; i < PAGES; i++) {
            if (model_holds(&models[i], board.utc_s, board.inputs)) {
                reds[count++] = FIRST_RED + i;
            }
        }
        dmd_simulator *simulator = test_play(packs, board, 0);
        CHECK_EQUAL(dmd_simulator_state(simulator).loop_ticks, count * 10);
        for (uint32_t tick = 0; tick < 600; tick += 1 + test_random(&seed) % 40) {
            REQUIRE(dmd_simulator_go_to(simulator, tick));
            CHECK_EQUAL(red_at(simulator, 0), reds[count > 0 ? tick / 10 % count : 0]);
        }
        shown += count;
    }
    CU_ASSERT(shown > 500);
}

static void each_program_has_its_own_pages(void) {
    dmd_pack_set packs = test_packs(
        display(), TEST_TEXT("programs:\n- {when: {days: even}, pages: [%s, %s]}\n"
                             "- {when: manual, pages: [%s, %s]}\n- pages: [%s, %s]\n",
                             page(100, "when: {days: tue}"), page(120, ""), page(140, ""),
                             page(160, "when: {days: mon}"), page(180, ""), page(200, "")));
    dmd_simulation_options board = test_at(MONDAY "23:59:58Z");
    CHECK_TEXT(film(packs, board, 0, 4), "180x10 200x10 100x10 120x10");
    board.has_program = true;
    board.program = 1;
    CHECK_TEXT(film(packs, board, 0, 4), "140x10 160x10 140x20");
}

static void a_tile_shows_the_pages_that_its_leader_does(void) {
    dmd_pack_set packs = test_packs("display: {panel: dmg1083, grid: 2x1}\nfps: 10\nmenu: false\n",
                                    TEST_TEXT("pages: [%s, %s, %s]\n", page(100, ""),
                                              page(150, "when: {input: 1}"), page(200, "")));
    fake_board tiles[2] = {{0}};
    spec_pack cards[2];
    test_start_board(&tiles[0], &cards[0], packs);
    test_start_board(&tiles[1], &cards[1], (dmd_pack_set){packs.packs + 1, 1});
    int apart_ms = 0;
    int conditional_ms = 0;
    for (int ms = 0; ms < 7000; ms += 10) {
        tiles[0].inputs = ms > 500 && ms < 4500;
        fake_board_skip(&tiles[0], 10);
        dmd_buffer_append(&tiles[1].uart_in, tiles[0].uart_out.bytes, tiles[0].uart_out.size);
        tiles[0].uart_out.size = 0;
        fake_board_skip(&tiles[1], 10);
        uint32_t own = dmd_player_describe(&tiles[1].player).stored_tick / 10;
        apart_ms += own != dmd_player_describe(&tiles[0].player).stored_tick / 10 ? 10 : 0;
        conditional_ms += own == 1 ? 10 : 0;
    }
    CU_ASSERT(apart_ms <= 100);
    CU_ASSERT(abs(conditional_ms - 1550) <= 100);
    fake_board_free(&tiles[0]);
    fake_board_free(&tiles[1]);
}

static void what_can_never_show_is_warned_of(void) {
    three_pages("", "when: {days: even, dates: 12-25}",
                "when: {days: mon}, zones: [{box: [0, 0, 1, 1], when: {days: tue}}]");
    CU_ASSERT(test_reported("this can never show: its 'when' never holds in the years"));
    CU_ASSERT(test_reported("never holds while its page shows"));
}

static void zones_that_combine_in_too_many_ways_are_refused(void) {
    static const char *const zone = "%s  - {box: [0, 0, 1, 1], background: red, when: {%s}}\n";
    const char *text = "pages:\n- zones:\n";
    for (int i = 0; i < 50; i++) {
        text = TEST_TEXT(zone, text, TEST_TEXT("time: '00:%02d-00:%02d'", i, i + 1));
    }
    for (int i = 0; i < 220; i++) {
        text = TEST_TEXT(zone, text, TEST_TEXT("dates: %d-%d", 1 + i / 20, 1 + i % 20));
    }
    CU_ASSERT(!test_builds(display(), text));
    CU_ASSERT(test_reported("past the limit of 10000 combinations"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_page_is_passed_over_and_the_rest_keep_their_time),
        TEST_CASE(a_page_ends_with_its_condition_and_another_plays_on),
        TEST_CASE(with_no_page_to_show_the_sign_is_dark_until_there_is_one),
        TEST_CASE(no_effect_shows_a_page_that_is_passed_over),
        TEST_CASE(the_page_interval_counts_only_pages_that_show),
        TEST_CASE(a_zone_plays_the_pages_that_hold),
        TEST_CASE(a_cell_that_does_not_hold_leaves_the_others_in_their_places),
        TEST_CASE(random_conditions_agree_with_localtime),
        TEST_CASE(each_program_has_its_own_pages),
        TEST_CASE(a_tile_shows_the_pages_that_its_leader_does),
        TEST_CASE(what_can_never_show_is_warned_of),
        TEST_CASE(zones_that_combine_in_too_many_ways_are_refused),
    };
    return test_run("calendars", cases, DMD_COUNT(cases));
}
