/* Schedules, brightness and alarms, from the script through to the player core. */
#include "support/playing.h"

#include "board/summary.h"

#include <stdlib.h>

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define P10 "display: {panel: p10}\nfps: 1\n"
#define DARK (-1)
#define MINUTE_MS 60000U

/* Each of `whens` is a program; NULL ends them. */
static const char *programs(const char *const *whens) {
    const char *text = "programs:\n";
    for (int i = 0; whens[i]; i++) {
        text =
            TEST_TEXT("%s- {name: p%d, when: %s, pages: [{text: '%d'}]}\n", text, i, whens[i], i);
    }
    return text;
}

#define PROGRAMS(...) programs((const char *const[]){__VA_ARGS__, NULL})

static int playing(const dmd_simulator *simulator) {
    dmd_simulation_state state = dmd_simulator_state(simulator);
    return state.playing ? state.program : DARK;
}

static int program_at(dmd_pack_set packs, const char *utc) {
    return playing(test_play(packs, test_at(utc), 0));
}

static void summer_time_moves_a_daily_start_with_no_restart(void) {
    dmd_pack_set packs =
        test_packs(P10 "timezone: America/New_York\n", PROGRAMS("{time: 18:00-19:00}", "always"));
    fake_board board = {0};
    spec_pack card;
    test_start_board(&board, &card, packs);
    dmd_player_set_time(&board.player, test_utc("2026-10-31T12:00:00Z"), 0);
    uint32_t starts_s[3] = {0};
    size_t count = 0;
    for (int minute = 0, before = 1; minute < 48 * 60 && count < 3; minute++) {
        fake_board_skip(&board, MINUTE_MS);
        dmd_player_report report = dmd_player_describe(&board.player);
        if (report.program == 0 && before == 1) {
            starts_s[count++] = report.utc_s;
        }
        before = report.program;
    }
    fake_board_free(&board);
    CHECK_EQUAL(count, 2);
    CHECK_EQUAL(starts_s[0], test_utc("2026-10-31T22:00:00Z"));
    CHECK_EQUAL(starts_s[1], test_utc("2026-11-01T23:00:00Z"));
}

static void a_range_past_midnight_plays_when_powered_on_the_next_day(void) {
    dmd_pack_set packs = test_packs(P10, PROGRAMS("{days: sat, time: 22:00-02:00}"));
    dmd_simulator *sunday = test_play(packs, test_at("2026-05-03T01:00:00Z"), 0);
    CHECK_EQUAL(playing(sunday), 0);
    REQUIRE(dmd_simulator_go_to(sunday, 3599));
    CHECK_EQUAL(playing(sunday), 0);
    REQUIRE(dmd_simulator_step(sunday));
    CHECK_EQUAL(playing(sunday), DARK);
    CHECK_EQUAL(program_at(packs, "2026-05-02T01:00:00Z"), DARK);
}

static void programs_agree_with_localtime_over_zones_and_years(void) {
    static const char *const zones[] = {"Australia/Lord_Howe", "Europe/Dublin", "America/Santiago",
                                        "Asia/Kathmandu"};
    uint32_t seed = 1;
    for (size_t i = 0; i < DMD_COUNT(zones); i++) {
        fake_board board = {0};
        spec_pack card;
        test_start_board(
            &board, &card,
            test_packs(TEST_TEXT(P10 "timezone: %s\n", zones[i]),
                       PROGRAMS("{dates: 12-20..01-06}", "{dates: 2040-02-01..2051-03-31}",
                                "{days: mon-fri, time: 09:00-17:30}", "always")));
        setenv("TZ", zones[i], 1);
        tzset();
        for (int tries = 0; tries < 2000; tries++) {
            time_t utc_s = 946684800 + (time_t)(dmd_hash32(test_random(&seed)) % 3155000000U);
            struct tm at;
            REQUIRE(localtime_r(&utc_s, &at));
            int day = (at.tm_mon + 1) * 100 + at.tm_mday;
            int date = (at.tm_year + 1900) * 10000 + day;
            int minute = at.tm_hour * 60 + at.tm_min;
            bool open = at.tm_wday % 6 != 0 && minute >= 540 && minute < 1050;
            int expected = date >= 20400201 && date <= 20510331 ? 1 : 3 - open;
            dmd_player_set_time(&board.player, (uint32_t)utc_s, 0);
            fake_board_skip(&board, 1);
            REQUIRE(dmd_player_describe(&board.player).program ==
                    (day >= 1220 || day <= 106 ? 0 : expected));
        }
        fake_board_free(&board);
    }
}

static void inputs_choose_and_timed_or_manual_programs_are_passed_over(void) {
    dmd_pack_set packs =
        test_packs(P10, PROGRAMS("manual", "{time: 00:00-24:00}", "{input: 3}", "always"));
    CHECK_EQUAL(playing(test_play(packs, (dmd_simulation_options){.inputs = 4}, 0)), 2);
    CHECK_EQUAL(playing(test_play(packs, (dmd_simulation_options){.inputs = 3}, 0)), 3);
    CHECK_EQUAL(program_at(packs, "2026-05-02T01:00:00Z"), 1);
    CHECK_EQUAL(program_at(test_packs(P10, PROGRAMS("manual")), "2026-05-02T01:00:00Z"), DARK);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

static void a_program_that_can_never_play_is_warned_of(void) {
    const struct {
        const char *script, *warning;
    } rows[] = {
        {PROGRAMS("always", "{days: mon}"), "'p1' can never play: whenever it could, an earlier"},
        {PROGRAMS("{input: 1}", "{input: 1, days: mon}"), "'p1' can never play"},
        {PROGRAMS("{days: sat, time: 22:00-02:00}", "{time: 02:00-04:00}",
                  "{days: sun, time: 01:00-03:00}"),
         "'p2' can never play"},
        {PROGRAMS("{days: mon, dates: 2026-05-03}"), "its days and dates never meet"},
        {PROGRAMS("{dates: 1999-01-01..1999-12-31}"), "its days and dates never meet"},
        {PROGRAMS("{input: 6}"), "no board has input 6"},
        {PROGRAMS("{input: 0}"), "no board has input 0"},
        {PROGRAMS("{time: 09:00-17:00}", "{time: 09:00-17:01}"), NULL},
        {PROGRAMS("{input: 1}", "{days: mon, dates: 02-29}", "{input: 2}", "always"), NULL},
    };
    for (size_t i = 0; i < DMD_COUNT(rows); i++) {
        size_t before = dmd_warning_count(test_context()->diag);
        CU_ASSERT(test_builds(P10, rows[i].script));
        CHECK_EQUAL(dmd_warning_count(test_context()->diag) - before, rows[i].warning != NULL);
        CU_ASSERT(!rows[i].warning || test_reported(rows[i].warning));
    }
}

static void what_a_board_has_no_pin_for_is_warned_of(void) {
    const char *tile = "display: {panel: dmg1083}\npages: [{text: Hi}]\n";
    CU_ASSERT(test_builds(P10, PROGRAMS("{input: 5}")));
    CU_ASSERT(test_builds(tile, "alarms: [{time: '7:00', sound: none}]"));
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    CU_ASSERT(test_builds("display: {panel: p10, player: uno}\n", PROGRAMS("{input: 5}")));
    CU_ASSERT(test_reported("the Uno has no input 5"));
    CU_ASSERT(test_builds(tile, "alarms: [{time: '7:00'}]"));
    CU_ASSERT(test_reported("this alarm will be silent"));
}

static void the_verdict_on_the_uno_names_an_input_that_it_lacks(void) {
    dmd_summary summary;
    dmd_pack_set packs = test_packs(P10, PROGRAMS("{input: 5}", "{input: 1}"));
    REQUIRE(dmd_summary_read(test_context(), &packs, &summary));
    CU_ASSERT_STRING_EQUAL(test_verdict("uno", summary).remark, "without input 5, since it has 4");
    packs = test_packs(P10, PROGRAMS("{input: 4}"));
    REQUIRE(dmd_summary_read(test_context(), &packs, &summary));
    CU_ASSERT_STRING_EQUAL(test_verdict("uno", summary).remark, "");
}

static void alarms_with_no_time_are_not_said_to_clash(void) {
    CU_ASSERT_FALSE(test_builds(P10, "pages: [{text: Hi}]\nalarms: [{time: soon}, {days: mon}]"));
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

static int brightness(const char *setting, dmd_simulation_options board) {
    dmd_pack_set packs = test_packs(TEST_TEXT("display: {panel: p10, brightness: %s}\n", setting),
                                    "menu: false\npages: [{text: Hi}]");
    return dmd_simulator_state(test_play(packs, board, 0)).brightness;
}

static void brightness_follows_the_time_or_the_sensor(void) {
    const char *steps = "[{from: '22:00', level: 20%}, {from: '07:00', level: 80%}]";
    CHECK_EQUAL(brightness(steps, test_at("2026-05-02T06:59:00Z")), 51);
    CHECK_EQUAL(brightness(steps, test_at("2026-05-02T07:00:00Z")), 204);
    CHECK_EQUAL(brightness(steps, test_at("2026-05-02T22:00:00Z")), 51);
    CHECK_EQUAL(brightness(steps, (dmd_simulation_options){0}), 204);
    const dmd_simulation_options night = {.has_light = true};
    const dmd_simulation_options day = {.has_light = true, .light = 255};
    CHECK_EQUAL(brightness("{dark: 20%, bright: 80%}", night), 51);
    CHECK_EQUAL(brightness("{dark: 20%, bright: 80%}", day), 204);
    CU_ASSERT_FALSE(test_builds("display: {panel: p10, brightness: {dark: 80%, bright: 20%}}\n",
                                "pages: [{text: Hi}]"));
    CU_ASSERT(test_reported("sign.yaml:1:35: error: a light sensor can only dim"));
}

static void a_jump_lands_in_a_fade_where_stepping_does(void) {
    dmd_pack_set packs = test_packs("display: {panel: p10, brightness: [{from: '07:00', level: "
                                    "100%}, {from: '22:00', level: 1%}]}\n",
                                    "menu: false\nfps: 25\npages: [{text: Hi}]");
    dmd_simulator *stepped = test_play(packs, test_at("2026-05-02T21:59:55Z"), 0);
    for (uint32_t tick = 1; tick <= 8 * 25; tick++) {
        REQUIRE(dmd_simulator_step(stepped));
        int jumped =
            dmd_simulator_state(test_play(packs, test_at("2026-05-02T21:59:55Z"), tick)).brightness;
        /* A step of 40 ms is five levels. */
        CU_ASSERT(abs(jumped - dmd_simulator_state(stepped).brightness) <= 5);
    }
}

static void a_jump_of_many_days_counts_from_the_minute_that_its_program_began(void) {
    dmd_pack_set packs =
        test_packs(P10, "timezone: Asia/Kolkata\nprograms: [{when: {dates: 05-03..05-31}, "
                        "pages: [{text: Hi, duration: 7s}]}]");
    dmd_simulator *far = test_play(packs, test_at("2026-05-02T18:00:00Z"), 1800 + 7 * 50000 + 3);
    CHECK_EQUAL(dmd_simulator_state(far).program_tick, 3);
}

static void start_before_alarm(fake_board *board, spec_pack *card, const char *alarms) {
    test_start_board(board, card,
                     test_packs(TEST_TEXT(P10 "timezone: Europe/Berlin\nalarms: %s\n", alarms),
                                PROGRAMS("always", "manual")));
    dmd_player_set_time(&board->player, test_utc("2026-05-04T04:59:59Z"), 0);
    fake_board_run(board, 900);
}

static void an_alarm_plays_its_program_beeps_and_snoozes(void) {
    fake_board board = {0};
    spec_pack card;
    start_before_alarm(&board, &card,
                       "[{time: '07:00', enabled: false}, {time: '07:00', days: tue},"
                       " {time: '07:00', days: mon, program: p1, snooze: 2m, duration: 5s}]");
    CU_ASSERT_FALSE(dmd_player_describe(&board.player).ringing);
    fake_board_run(&board, 1500);
    CHECK_EQUAL(dmd_player_describe(&board.player).program, 1);
    CU_ASSERT(board.beeps > 0);
    fake_board_press(&board, DMD_KEY_UP);
    fake_board_skip(&board, MINUTE_MS);
    CHECK_EQUAL(dmd_player_describe(&board.player).program, 0);
    fake_board_skip(&board, MINUTE_MS);
    fake_board_run(&board, 4000);
    CU_ASSERT(dmd_player_describe(&board.player).ringing);
    fake_board_run(&board, 1100);
    CU_ASSERT_FALSE(dmd_player_describe(&board.player).ringing);
    fake_board_free(&board);
}

static void a_wav_tone_reaches_the_speaker_or_else_the_buzzer_sounds(void) {
    static const char header[] =
        "RIFF\0\0\0\0WAVEfmt \20\0\0\0\1\0\1\0\x80\x3E\0\0\x80\x3E\0\0\1\0\10\0"
        "data\0\10\0\0";
    uint8_t file[sizeof header - 1 + 2048];
    memcpy(file, header, sizeof header - 1);
    memset(file + sizeof header - 1, 'a', 1024);
    memset(file + sizeof header - 1 + 1024, 'b', 1024);
    test_write("tone.wav", file, sizeof file);
    for (int speaker = 0; speaker < 2; speaker++) {
        fake_board board = {.has_speaker = speaker};
        spec_pack card;
        start_before_alarm(&board, &card, "[{time: '07:00', sound: tone.wav}]");
        fake_board_run(&board, 1500);
        CHECK_EQUAL(strncmp(dmd_buffer_text(&board.tone), "abab", 4) == 0, speaker);
        CHECK_EQUAL(board.beeps == 0, speaker);
        fake_board_free(&board);
    }
}

static void one_run_reports_the_zone_the_alarms_and_the_formats(void) {
    test_write_text("song.wav", "ID3 this is an MP3");
    CU_ASSERT_FALSE(test_builds(P10, "timezone: Mars/Base\npages: [{clock: '%Q'}]\nalarms: [{time: "
                                     "'7:00', sound: song.wav, snooze: 30}, {time: '7:00'}]"));
    CU_ASSERT(test_reported("sign.yaml:3:11: error: unknown time zone"));
    CU_ASSERT(test_reported("is not a WAV file"));
    CU_ASSERT(test_reported("'snooze' is whole minutes"));
    CU_ASSERT(test_reported("only that one rings"));
    CU_ASSERT(test_reported("unknown conversion '%Q'"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(summer_time_moves_a_daily_start_with_no_restart),
        TEST_CASE(a_range_past_midnight_plays_when_powered_on_the_next_day),
        TEST_CASE(programs_agree_with_localtime_over_zones_and_years),
        TEST_CASE(inputs_choose_and_timed_or_manual_programs_are_passed_over),
        TEST_CASE(a_program_that_can_never_play_is_warned_of),
        TEST_CASE(what_a_board_has_no_pin_for_is_warned_of),
        TEST_CASE(the_verdict_on_the_uno_names_an_input_that_it_lacks),
        TEST_CASE(a_jump_lands_in_a_fade_where_stepping_does),
        TEST_CASE(a_jump_of_many_days_counts_from_the_minute_that_its_program_began),
        TEST_CASE(alarms_with_no_time_are_not_said_to_clash),
        TEST_CASE(brightness_follows_the_time_or_the_sensor),
        TEST_CASE(an_alarm_plays_its_program_beeps_and_snoozes),
        TEST_CASE(a_wav_tone_reaches_the_speaker_or_else_the_buzzer_sounds),
        TEST_CASE(one_run_reports_the_zone_the_alarms_and_the_formats),
    };
    return test_run("schedules", cases, DMD_COUNT(cases));
}
