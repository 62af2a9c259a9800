/* Sunrise and sunset, from the script through to the player core. Published times are from the
 * U.S. Naval Observatory's tables of the sun's rising and setting for 2019, in UTC. */
#include "support/playing.h"

#include <math.h>
#include <stdlib.h>

#define P10 "display: {panel: p10}\nfps: 1\nmenu: false\n"
#define NIGHT_THEN_DAY                                                                             \
    "programs: [{when: {time: sunset-sunrise}, pages: [{text: N}]}, {pages: [{text: D}]}]\n"
#define DEGREE (M_PI / 180)

static dmd_pack_set night_sign(const char *zone, double latitude, double longitude) {
    return test_packs(
        TEST_TEXT(P10 "timezone: %s\nlocation: [%.2f, %.2f]\n", zone, latitude, longitude),
        NIGHT_THEN_DAY);
}

static fake_board board;
static spec_pack card;

static void start(dmd_pack_set packs) {
    board = (fake_board){0};
    test_start_board(&board, &card, packs);
}

static dmd_player_report report_at(uint32_t utc_s) {
    dmd_player_set_time(&board.player, utc_s, 0);
    fake_board_skip(&board, 1);
    return dmd_player_describe(&board.player);
}

static bool is_night(uint32_t utc_s) {
    return report_at(utc_s).program == 0;
}

static bool needs_new_firmware(dmd_pack_set packs) {
    return dmd_pack_find(packs.packs[0], DMD_SECTION_CALENDAR) != NULL;
}

/* The change comes in a minute no more than two from the published one. */
static void check_event(const char *published, bool to_night) {
    uint32_t utc_s = test_utc(TEST_TEXT("2019-%sZ", published));
    CHECK_TEXT(is_night(utc_s - 121) != to_night && is_night(utc_s + 120) == to_night ? published
                                                                                      : "",
               published);
}

static void times_are_within_two_minutes_of_published_tables(void) {
    static const struct {
        const char *zone;
        double latitude, longitude;
        const char *events[8]; /* a rise and a set in turn */
    } places[] = {
        {"Europe/London",
         60,
         0,
         {"01-01T09:02", "01-01T15:05", "03-28T05:39", "04-01T18:43", "06-21T02:36", "06-21T21:28",
          "10-28T07:11", "10-21T16:35"}},
        {"America/New_York",
         29,
         -81,
         {"03-01T11:49", "03-21T23:36", "06-21T10:26", "06-21T00:26", "11-01T11:36",
          "11-21T22:27"}},
        {"Pacific/Kiritimati",
         -60,
         -150,
         {"01-01T12:43", "01-01T07:24", "06-21T19:06", "06-21T00:58", "09-21T15:51",
          "09-21T03:54"}},
        {"Arctic/Longyearbyen",
         80,
         0,
         {"02-28T09:15", "02-28T15:13", "04-12T01:25", "04-12T23:02", "09-01T01:29",
          "10-15T14:25"}},
        {"Etc/GMT+10",
         -80,
         -150,
         {"03-01T12:24", "03-01T08:04", "04-15T20:19", "04-15T23:39", "10-15T11:11",
          "10-15T08:18"}},
    };
    for (size_t i = 0; i < DMD_COUNT(places); i++) {
        start(night_sign(places[i].zone, places[i].latitude, places[i].longitude));
        for (size_t k = 0; k < DMD_COUNT(places[i].events) && places[i].events[k]; k++) {
            check_event(places[i].events[k], k % 2 == 1);
        }
        fake_board_free(&board);
    }
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

/* A second implementation: right ascension and sidereal time, with the C library's trigonometry. */
static bool is_sun_down(double latitude, double longitude, uint32_t utc_s) {
    double days = (utc_s - 946728000.0) / 86400;
    double anomaly = (357.528 + 0.9856003 * days) * DEGREE;
    double along =
        (280.460 + 0.9856474 * days + 1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly)) * DEGREE;
    double tilt = (23.439 - 0.0000004 * days) * DEGREE;
    double declination = asin(sin(tilt) * sin(along));
    double hour_angle = (280.46061837 + 360.98564736629 * days + longitude) * DEGREE -
                        atan2(cos(tilt) * sin(along), cos(along));
    return asin(sin(latitude * DEGREE) * sin(declination) +
                cos(latitude * DEGREE) * cos(declination) * cos(hour_angle)) < -50.0 / 60 * DEGREE;
}

/* At 90 s to either side of each event on a day. */
static size_t count_misses(double latitude, double longitude, uint32_t day_s) {
    size_t misses = 0;
    bool was_down = is_sun_down(latitude, longitude, day_s);
    for (uint32_t utc_s = day_s; utc_s < day_s + DMD_DAY_S; utc_s += 1800) {
        uint32_t event_s = utc_s;
        if (is_sun_down(latitude, longitude, utc_s + 1800) == was_down) {
            continue;
        }
        for (uint32_t step = 1024; step > 0; step /= 2) {
            event_s += is_sun_down(latitude, longitude, event_s + step) == was_down ? step : 0;
        }
        misses += is_night(event_s - 90) != was_down || is_night(event_s + 90) == was_down;
        was_down = !was_down;
    }
    return misses;
}

static void every_year_agrees_with_a_second_implementation(void) {
    static const struct {
        const char *zone;
        double latitude, longitude;
        bool is_tree;
    } places[] = {{"Europe/London", 53.8, -1.55, true},
                  {"Atlantic/Reykjavik", 64.15, -21.94, true},
                  {"Pacific/Auckland", -36.85, 174.76, true},
                  {"Asia/Singapore", 1.35, 103.82, false}};
    for (size_t i = 0; i < DMD_COUNT(places); i++) {
        dmd_pack_set packs = night_sign(places[i].zone, places[i].latitude, places[i].longitude);
        size_t misses = 0;
        CHECK_EQUAL(needs_new_firmware(packs), places[i].is_tree);
        start(packs);
        for (uint32_t day = 1; day < 36523; day += 23) {
            misses += count_misses(places[i].latitude, places[i].longitude,
                                   DMD_FIRST_CHIP_TIME_S + day * DMD_DAY_S);
        }
        CHECK_EQUAL(misses, 0);
        fake_board_free(&board);
    }
}

/* For how many minutes of a day of UTC each program plays, and an alarm rings. */
static void check_day(const char *date, int first, int second, int ringing) {
    int minutes[3] = {0};
    int rang = 0;
    dmd_player_set_time(&board.player, test_utc(TEST_TEXT("%sT00:00:30Z", date)) - 60, 0);
    for (int minute = 0; minute < 1440; minute++) {
        fake_board_skip(&board, 60000);
        dmd_player_report report = dmd_player_describe(&board.player);
        minutes[report.program]++;
        rang += report.ringing;
    }
    CHECK_EQUAL(minutes[0], first);
    CHECK_EQUAL(minutes[1], second);
    CHECK_EQUAL(rang, ringing);
}

static void under_the_midnight_sun_and_the_polar_night_no_event_is_made_up(void) {
    start(
        test_packs(P10 "location: [80, 0]\nalarms: [{time: sunrise+10m, duration: 20s}]\n",
                   "programs:\n- {when: {time: sunrise+1h..sunset-1h}, pages: [{text: D}]}\n"
                   "- {when: {time: 'sunset-15m..sunrise+15m, sunset-02:00'}, pages: [{text: N}]}\n"
                   "- pages: [{text: '-'}]\n"));
    check_day("2019-06-21", 1440, 0, 0);
    check_day("2019-12-21", 0, 1440, 0);
    /* Nor is there a gap at the sun's lowest point, where one month's times meet the next's. */
    size_t gaps = 0;
    for (int number = 0; number < 100 * 4; number++) {
        uint32_t utc_s =
            test_utc(TEST_TEXT("%d-%02d-01T00:00Z", 2000 + number / 4, 5 + number % 4));
        for (uint32_t at_s = utc_s - 600; at_s <= utc_s + 600; at_s += 60) {
            gaps += report_at(at_s).program != 0;
        }
    }
    CHECK_EQUAL(gaps, 0);
    /* The sun rises at 09:02 and sets at 15:25. */
    CU_ASSERT(report_at(test_utc("2019-03-01T09:30Z")).program == 2);
    fake_board_free(&board);
}

static void a_range_that_the_sun_overtakes_does_not_hold(void) {
    start(
        test_packs(P10 "location: [60, 0]\nalarms: [{time: sunset-5m, days: odd, duration: 20s}]\n",
                   "programs:\n- {when: {time: sunset-21:00}, pages: [{text: A}]}\n"
                   "- {when: {time: 06:00-sunrise}, pages: [{text: B}]}\n- pages: [{text: C}]\n"));
    check_day("2019-06-21", 0, 0, 1);
    check_day("2019-06-22", 0, 0, 0);
    CHECK_EQUAL(report_at(test_utc("2019-12-21T08:50Z")).program, 1);
    CHECK_EQUAL(report_at(test_utc("2019-12-21T15:00Z")).program, 0);
    fake_board_free(&board);
}

static unsigned level_at(dmd_pack_set packs, const char *utc) {
    return dmd_simulator_state(test_play(packs, test_at(utc), 0)).brightness;
}

static void brightness_follows_the_sun_and_the_clock_wins(void) {
    dmd_pack_set packs =
        test_packs("display:\n  panel: p10\n  brightness: [{from: sunrise, level: 100%}, "
                   "{from: sunset+30m, level: 40%}, {from: '21:00', level: 20%}]\n",
                   "location: [60N, 0]\npages: [{text: A}]\n");
    CHECK_EQUAL(level_at(packs, "2019-01-01T08:59Z"), 51);
    CHECK_EQUAL(level_at(packs, "2019-01-01T15:32Z"), 255);
    CHECK_EQUAL(level_at(packs, "2019-01-01T15:38Z"), 102);
    CHECK_EQUAL(level_at(packs, "2019-06-21T21:10Z"), 51);
    CHECK_EQUAL(level_at(packs, "2019-06-21T22:30Z"), 51);
    CHECK_EQUAL(dmd_simulator_state(test_play(packs, (dmd_simulation_options){0}, 0)).brightness,
                255);
}

static void few_enough_rules_are_a_plain_list(void) {
    static const char *const sign = "timezone: Europe/London\nlocation: [60, 0]\n"
                                    "programs: [{when: {%s}, pages: [{text: A, %s}]}]\n";
    dmd_pack_set packs =
        test_packs(P10, TEST_TEXT(sign, "dates: 2019-03-20..2019-04-10, time: sunset-23:00", ""));
    CU_ASSERT(!needs_new_firmware(packs));
    start(packs);
    check_event("03-28T18:33", true);
    check_event("04-01T18:43", true);
    fake_board_free(&board);
    packs = test_packs(P10, TEST_TEXT(sign, "days: odd", ""));
    CU_ASSERT(!needs_new_firmware(packs));
    start(packs);
    CU_ASSERT(is_night(test_utc("2028-02-29T12:00Z")) && is_night(test_utc("2028-03-01T12:00Z")));
    CU_ASSERT(!is_night(test_utc("2028-03-02T12:00Z")));
    fake_board_free(&board);
    CU_ASSERT(needs_new_firmware(test_packs(P10, TEST_TEXT(sign, "days: odd", "scroll: left"))));
}

static void mistakes_are_reported(void) {
    CU_ASSERT(!test_builds(P10, NIGHT_THEN_DAY));
    CU_ASSERT(test_reported("4:19: error: sunrise and sunset need the sign's 'location'"));
    CU_ASSERT(!test_builds(P10 "location: [-122.4, 37.8]\n", NIGHT_THEN_DAY));
    CU_ASSERT(test_reported("a latitude is degrees from -90 to 90"));
    CU_ASSERT(!test_builds("display:\n  panel: p10\n  brightness: [{from: sunset, level: 1}, "
                           "{from: '07:00', level: 2}, {from: '22:00', level: 3}, "
                           "{from: sunrise, level: 4}]\n",
                           "location: [0, 0]\npages: [{text: A}]\n"));
    CU_ASSERT(test_reported("the brightness steps are out of order"));
}

static void a_place_far_from_its_time_zone_is_warned_of(void) {
    night_sign("Asia/Shanghai", 39.47, 75.99);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    night_sign("America/New_York", 40.71, 74.01);
    CU_ASSERT(test_reported(
        "far from the time zone America/New_York: the sun is highest there at 03:03"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(times_are_within_two_minutes_of_published_tables),
        TEST_CASE(every_year_agrees_with_a_second_implementation),
        TEST_CASE(under_the_midnight_sun_and_the_polar_night_no_event_is_made_up),
        TEST_CASE(a_range_that_the_sun_overtakes_does_not_hold),
        TEST_CASE(brightness_follows_the_sun_and_the_clock_wins),
        TEST_CASE(few_enough_rules_are_a_plain_list),
        TEST_CASE(mistakes_are_reported),
        TEST_CASE(a_place_far_from_its_time_zone_is_warned_of),
    };
    return test_run("the sun", cases, DMD_COUNT(cases));
}
