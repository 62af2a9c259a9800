/* Programs, brightness and alarms by the rules. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <string.h>
#include <time.h>

#define NEW_YORK "EST5EDT,M3.2.0,M11.1.0"

enum {
    SATURDAY = 1 << 5,
    WEEKDAYS = 0x1F,
    MINUTE_MS = 60000
};

static spec_pack pack;
static fake_board board;

/* Programs 0 to 3 show "zero" to "three". A NULL `utc` leaves the board with no time. */
static void start(const dmd_rule *rules, size_t count, const char *zone, const char *utc) {
    static const char *const NAMES[] = {"zero", "one", "two", "three"};
    for (size_t i = 0; i < DMD_COUNT(NAMES); i++) {
        spec_pack_still(&pack, NAMES[i]);
    }
    spec_pack_rules(&pack, rules, count);
    spec_pack_zone(&pack, zone);
    spec_pack_finish(&pack);
    if (utc) {
        fake_board_set_chip(&board, spec_utc(utc), 0);
    }
    fake_board_start(&board, &pack);
    /* From here on the board's own counter keeps the time, to the millisecond. */
    board.has_chip = false;
    if (utc) {
        dmd_player_set_time(&board.player, spec_utc(utc), 0);
    }
}

static void finish(void) {
    fake_board_free(&board);
    spec_pack_free(&pack);
    board = (fake_board){0};
    pack = (spec_pack){0};
}

static void skip_to(const char *utc) {
    fake_board_skip(&board, (spec_utc(utc) - dmd_player_describe(&board.player).utc_s) * 1000);
}

static void a_daily_program_follows_summer_time_with_no_restart(void) {
    const dmd_rule rule = {DMD_RULE_PROGRAM, 1, DMD_RULE_TIMED, .from_minute = 18 * 60,
                           .minutes = 60};
    start(&rule, 1, NEW_YORK, "2026-10-31 21:59:59");
    CHECK_SHOWS(&board, "zero");
    skip_to("2026-10-31 22:00:00");
    CHECK_SHOWS(&board, "one");
    skip_to("2026-11-01 22:59:59");
    CHECK_SHOWS(&board, "zero");
    skip_to("2026-11-01 23:00:00");
    CHECK_SHOWS(&board, "one");
    finish();
}

static void a_range_past_midnight_belongs_to_the_day_that_it_starts(void) {
    const dmd_rule rules[] = {
        {DMD_RULE_PROGRAM, 1, DMD_RULE_TIMED, SATURDAY, .from_minute = 22 * 60, .minutes = 240},
        {DMD_RULE_PROGRAM, DMD_NO_PROGRAM, .flags = 0},
    };
    start(rules, DMD_COUNT(rules), "UTC0", "2026-03-01 01:00:00");
    CHECK_SHOWS(&board, "one");
    skip_to("2026-03-01 01:59:59");
    CHECK_SHOWS(&board, "one");
    skip_to("2026-03-01 02:00:00");
    CHECK_SHOWS(&board, "(dark)");
    skip_to("2026-03-07 01:00:00");
    CHECK_SHOWS(&board, "(dark)");
    CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_OK);
    finish();
}

static const char *program_by_libc(time_t utc) {
    struct tm local;
    REQUIRE(localtime_r(&utc, &local));
    int minute = local.tm_hour * 60 + local.tm_min;
    if (local.tm_year == 128 && (local.tm_mon == 1 || (local.tm_mon == 2 && local.tm_mday == 1))) {
        return "three";
    }
    if (local.tm_mon == 11 && local.tm_mday <= 24) {
        return "two";
    }
    bool open = local.tm_wday >= 1 && local.tm_wday <= 5 && minute >= 540 && minute < 1050;
    return open ? "one" : "zero";
}

static void the_first_rule_that_holds_agrees_with_libc_for_three_years(void) {
    static const char *const ZONES[] = {NEW_YORK, "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0"};
    const dmd_rule rules[] = {
        {DMD_RULE_PROGRAM, 3, DMD_RULE_TIMED, .first_date = 28 * 512 + 2 * 32 + 1,
         .last_date = 28 * 512 + 3 * 32 + 1},
        {DMD_RULE_PROGRAM, 2, DMD_RULE_TIMED | DMD_RULE_YEARLY, .first_date = 12 * 32 + 1,
         .last_date = 12 * 32 + 24},
        {DMD_RULE_PROGRAM, 1, DMD_RULE_TIMED, WEEKDAYS, .from_minute = 540, .minutes = 510},
    };
    for (size_t zone = 0; zone < DMD_COUNT(ZONES); zone++) {
        start(rules, DMD_COUNT(rules), ZONES[zone], "2027-01-01 00:00:00");
        time_t end = spec_utc("2030-01-01 00:00:00");
        for (time_t utc = spec_utc("2027-01-01 00:00:00"); utc < end; utc += 30 * 60) {
            REQUIRE(strcmp(fake_board_text(&board), program_by_libc(utc)) == 0);
            fake_board_skip(&board, 30 * MINUTE_MS);
        }
        finish();
    }
}

static void with_no_time_timed_rules_are_passed_over_and_inputs_still_work(void) {
    const dmd_rule rules[] = {
        {DMD_RULE_PROGRAM, 1, .flags = DMD_RULE_TIMED},
        {DMD_RULE_PROGRAM, 2, .inputs = 2},
    };
    start(rules, DMD_COUNT(rules), "UTC0", NULL);
    for (int bounce = 0; bounce < 10; bounce++) {
        board.inputs ^= 2;
        fake_board_run(&board, 5);
        CHECK_SHOWS(&board, "zero");
    }
    board.inputs = 3;
    fake_board_run(&board, 25);
    CHECK_SHOWS(&board, "two");
    CU_ASSERT(dmd_player_describe(&board.player).tick == 0);
    board.inputs = 1;
    fake_board_run(&board, 25);
    CHECK_SHOWS(&board, "zero");
    finish();
}

static void brightness_moves_to_the_night_level_one_step_at_a_time(void) {
    const dmd_rule rule = {DMD_RULE_BRIGHTNESS, 51, DMD_RULE_TIMED, .from_minute = 22 * 60,
                           .minutes = 8 * 60};
    start(&rule, 1, "UTC0", "2026-01-01 21:59:59");
    fake_board_run(&board, 999);
    CHECK_EQUAL(board.brightness, 255);
    for (int ms = 0; ms < 2000; ms++) {
        int before = board.brightness;
        fake_board_skip(&board, 1);
        REQUIRE(before - board.brightness == 0 || before - board.brightness == 1);
    }
    CHECK_EQUAL(board.brightness, 51);
    dmd_player_set(&board.player, DMD_SETTING_BRIGHTNESS, 40);
    fake_board_skip(&board, 0);
    CHECK_EQUAL(board.brightness, 102);
    finish();
}

static void the_light_sensor_dims_the_sign_and_its_noise_does_not(void) {
    pack = (spec_pack){.brightness = 220, .live_flags = DMD_LIVE_LIGHT_SENSOR, .dark_level = 20};
    start(NULL, 0, "UTC0", NULL);
    CHECK_EQUAL(board.brightness, 20);
    board.light = 102;
    fake_board_run(&board, 2000);
    for (int i = 0; i < 20; i++) {
        board.light = (uint8_t)(99 + i % 7);
        fake_board_run(&board, 50);
        CHECK_EQUAL(board.brightness, 100);
    }
    board.light = 255;
    fake_board_run(&board, 2000);
    CHECK_EQUAL(board.brightness, 220);
    finish();
}

static dmd_rule alarm_at(int minute) {
    return (dmd_rule){DMD_RULE_ALARM,
                      3,
                      DMD_RULE_TIMED | DMD_RULE_BUZZER,
                      .from_minute = (uint16_t)minute,
                      .snooze_min = 5,
                      .ring_s = 30};
}

static void an_alarm_plays_its_program_and_beeps_for_its_time(void) {
    const dmd_rule rules[] = {alarm_at(7 * 60), {DMD_RULE_BRIGHTNESS, 0, .flags = 0}};
    start(rules, DMD_COUNT(rules), "UTC0", "2026-01-01 06:59:59");
    fake_board_run(&board, 999);
    CHECK_EQUAL(board.beeps, 0);
    fake_board_run(&board, 30000);
    CHECK_SHOWS(&board, "three");
    CU_ASSERT(board.beeps > 80 && board.beeps < 95);
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "(dark)");
    CU_ASSERT_FALSE(board.buzzer);
    finish();
}

static void keys_snooze_and_stop_an_alarm(void) {
    const dmd_rule rule = alarm_at(7 * 60);
    start(&rule, 1, "UTC0", "2026-01-01 07:00:00");
    fake_board_press(&board, DMD_KEY_UP);
    fake_board_skip(&board, 5 * MINUTE_MS - 200);
    CHECK_SHOWS(&board, "zero");
    fake_board_run(&board, 200);
    CHECK_SHOWS(&board, "three");
    fake_board_press(&board, DMD_KEY_MENU);
    for (int minute = 0; minute < 20; minute++) {
        CHECK_SHOWS(&board, "zero");
        fake_board_skip(&board, MINUTE_MS);
    }
    finish();
}

static void a_stopped_alarm_stays_stopped_when_the_rules_are_read_again(void) {
    const dmd_rule rule = alarm_at(7 * 60);
    start(&rule, 1, "UTC0", "2026-01-01 07:00:00");
    fake_board_press(&board, DMD_KEY_BACK);
    board.inputs = 1;
    fake_board_insert(&board, &pack);
    fake_board_run(&board, 2000);
    CHECK_SHOWS(&board, "zero");
    dmd_player_set(&board.player, DMD_SETTING_ALARMS, 0);
    skip_to("2026-01-02 07:00:00");
    CHECK_SHOWS(&board, "zero");
    finish();
}

/* The last of 32 alarms is the one under test. */
static void check_rings_once(int minute, const char *from_utc, const char *rings_utc) {
    dmd_rule rules[32];
    for (int i = 0; i < 32; i++) {
        rules[i] = alarm_at(i == 31 ? minute : 12 * 60 + i);
    }
    start(rules, DMD_COUNT(rules), NEW_YORK, from_utc);
    int rings = 0;
    for (int i = 0; i < 6 * 60; i++) {
        fake_board_skip(&board, MINUTE_MS);
        dmd_player_report report = dmd_player_describe(&board.player);
        rings += report.ringing;
        CU_ASSERT(!report.ringing || report.utc_s == spec_utc(rings_utc));
    }
    CHECK_EQUAL(rings, 1);
    finish();
}

static void an_alarm_in_a_skipped_or_repeated_hour_rings_once(void) {
    check_rings_once(119, "2026-03-08 04:00:00", "2026-03-08 06:59:00");
    check_rings_once(120, "2026-03-08 04:00:00", "2026-03-08 07:00:00");
    check_rings_once(150, "2026-03-08 04:00:00", "2026-03-08 07:00:00");
    check_rings_once(181, "2026-03-08 04:00:00", "2026-03-08 07:01:00");
    check_rings_once(60, "2026-11-01 03:00:00", "2026-11-01 05:00:00");
    check_rings_once(119, "2026-11-01 03:00:00", "2026-11-01 05:59:00");
    check_rings_once(120, "2026-11-01 03:00:00", "2026-11-01 07:00:00");
}

static void a_tone_loops_where_there_is_a_speaker_and_beeps_elsewhere(void) {
    for (int speaker = 0; speaker < 2; speaker++) {
        dmd_rule rule = alarm_at(7 * 60);
        rule.tone = spec_pack_tone(&pack, 3);
        rule.tone_chunks = 3;
        board.has_speaker = speaker;
        start(&rule, 1, "UTC0", "2026-01-01 07:00:00");
        board.misreads = 1; /* which is read again */
        board.misread_at = pack.live_offset + rule.tone + 2500;
        fake_board_run(&board, 300);
        CU_ASSERT_STRING_EQUAL(dmd_buffer_text(&board.tone), speaker ? "\1\2\3\1\2" : "");
        CHECK_EQUAL(board.beeps > 0, !speaker);
        finish();
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_daily_program_follows_summer_time_with_no_restart),
        TEST_CASE(a_range_past_midnight_belongs_to_the_day_that_it_starts),
        TEST_CASE(the_first_rule_that_holds_agrees_with_libc_for_three_years),
        TEST_CASE(with_no_time_timed_rules_are_passed_over_and_inputs_still_work),
        TEST_CASE(brightness_moves_to_the_night_level_one_step_at_a_time),
        TEST_CASE(the_light_sensor_dims_the_sign_and_its_noise_does_not),
        TEST_CASE(an_alarm_plays_its_program_and_beeps_for_its_time),
        TEST_CASE(keys_snooze_and_stop_an_alarm),
        TEST_CASE(a_stopped_alarm_stays_stopped_when_the_rules_are_read_again),
        TEST_CASE(an_alarm_in_a_skipped_or_repeated_hour_rings_once),
        TEST_CASE(a_tone_loops_where_there_is_a_speaker_and_beeps_elsewhere),
    };
    return test_run("core.schedule", cases, DMD_COUNT(cases));
}
