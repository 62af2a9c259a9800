/* The keys of live signs: programs, conditions, alarms, fields and the menu. */
#include "live/definitions.h"
#include "live/reading.h"
#include "live/section.h"
#include "script/calendar.h"
#include "support/script.h"

#include <string.h>
#include <time.h>

#define HOUR 3600
#define PROGRAMS "display: {panel: p10}\nprograms:\n"

static const dmd_when *when_of(const char *when) {
    const char *text =
        dmd_arena_printf(test_context()->arena, PROGRAMS "  - pages: [{}]\n    when: %s", when);
    return &test_good_script(text)->programs[0].when;
}

static void days_are_names_ranges_and_lists(void) {
    static const struct {
        const char *when;
        uint8_t days;
    } cases[] = {
        {"{days: mon-fri}", 0x1F},
        {"\n      days: sat, sun", 0x60},
        {"{days: [Tues, THURSDAY]}", 0x0A},
        {"{days: fri - mon}", 0x71},
        {"{days: 'we, weekends'}", 0x64},
        {"{days: mon to wed}", 0x07},
        {"{input: 2}", 0x7F},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        CHECK_EQUAL(when_of(cases[i].when)->conditions[0].days.odd, cases[i].days);
        CHECK_EQUAL(when_of(cases[i].when)->conditions[0].days.even, cases[i].days);
    }
}

static void a_range_past_midnight_ends_in_the_next_day(void) {
    static const struct {
        const char *when;
        int32_t start_s, end_s;
    } cases[] = {
        {"{time: 12:30-13:00}", 25 * HOUR / 2, 13 * HOUR},
        {"{time: 22:00-02:00}", 22 * HOUR, 26 * HOUR},
        {"{time: 18:00 – 00:00}", 18 * HOUR, 24 * HOUR},
        {"{time: 12am-12PM}", 0, 12 * HOUR},
        {"{time: 9.00..24:00}", 9 * HOUR, 24 * HOUR},
        {"{days: sat}", 0, 24 * HOUR},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        const dmd_condition *condition = when_of(cases[i].when)->conditions;
        CHECK_EQUAL(condition->time.from.seconds, cases[i].start_s);
        CHECK_EQUAL(condition->time.to.seconds + condition->time.next_day * 24 * HOUR,
                    cases[i].end_s);
        CU_ASSERT(condition->timed && condition->input == DMD_NO_INPUT);
    }
}

static void a_range_with_the_sun_goes_by_the_halves_of_the_day(void) {
    static const struct {
        const char *time;
        dmd_time_range range;
    } cases[] = {
        {"sunset-23:00", {{0, DMD_AFTER_SUNSET}, {23 * HOUR, DMD_AFTER_MIDNIGHT}, false}},
        {"sunset-15m-23h30",
         {{-900, DMD_AFTER_SUNSET}, {47 * HOUR / 2, DMD_AFTER_MIDNIGHT}, false}},
        {"sunset-1h30", {{0, DMD_AFTER_SUNSET}, {3 * HOUR / 2, DMD_AFTER_MIDNIGHT}, true}},
        {"Sunset + 1h30m to sunrise − 5 min",
         {{5400, DMD_AFTER_SUNSET}, {-300, DMD_AFTER_SUNRISE}, true}},
        {"{from: '07:00', to: sunrise}",
         {{7 * HOUR, DMD_AFTER_MIDNIGHT}, {0, DMD_AFTER_SUNRISE}, false}},
        {"10pm..sunrise", {{22 * HOUR, DMD_AFTER_MIDNIGHT}, {0, DMD_AFTER_SUNRISE}, true}},
        {"sunrise-24:00", {{0, DMD_AFTER_SUNRISE}, {0, DMD_AFTER_MIDNIGHT}, true}},
        {"sunset-1h..sunset", {{-HOUR, DMD_AFTER_SUNSET}, {0, DMD_AFTER_SUNSET}, false}},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        const char *when = dmd_arena_printf(test_context()->arena, "{time: %s}", cases[i].time);
        const dmd_time_range *range = &when_of(when)->conditions->time;
        CU_ASSERT(memcmp(&range->from, &cases[i].range.from, sizeof range->from) == 0);
        CU_ASSERT(memcmp(&range->to, &cases[i].range.to, sizeof range->to) == 0);
        CHECK_EQUAL(range->next_day, cases[i].range.next_day);
    }
}

static void dates_may_name_their_months_and_their_ends(void) {
    static const struct {
        const char *when;
        int32_t first_year, last_year;
    } cases[] = {
        {"{dates: 24 Dec..2 Jan}", 0, 0},
        {"{dates: December 24 to January 2}", 0, 0},
        {"{dates: {from: 24-Dec, to: 01-02}}", 0, 0},
        {"{dates: 24 Dec 2026 - 2 Jan 2027}", 2026, 2027},
        {"{dates: [{from: 2026-12-24, to: Jan 2 2027}]}", 2026, 2027},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        dmd_date_range dates = when_of(cases[i].when)->conditions->dates;
        CU_ASSERT(dates.first.year == cases[i].first_year && dates.first.month == 12 &&
                  dates.first.day == 24);
        CU_ASSERT(dates.last.year == cases[i].last_year && dates.last.month == 1 &&
                  dates.last.day == 2);
    }
    test_write_text("t.csv", "from,to\n24 Dez,2 Januar\n");
    const dmd_page *page = test_good_pages(
        "  - {each: t.csv, when: {dates: {from: '{from}', to: '{to}'}}, clock: '%B',\n"
        "     months: [Januar, b, c, d, e, f, g, h, i, j, k, Dez]}\n");
    dmd_date_range dates = page->when.conditions->dates;
    CU_ASSERT(dates.first.year == 0 && dates.first.month == 12 && dates.last.day == 2);
}

static void several_times_and_dates_make_a_condition_for_each_pair(void) {
    const dmd_when *when = when_of(
        "[{time: '09:00-12:00, 13:00-17:00', dates: [02-29, 2026-12-01..2027-01-06]}, {input: 0}]");
    REQUIRE(!when->manual && when->condition_count == 5);
    const dmd_condition *all = when->conditions;
    CU_ASSERT(all[1].time.from.seconds == 13 * HOUR && all[1].dates.first.year == 0 &&
              all[1].dates.last.day == 29);
    CU_ASSERT(all[2].time.from.seconds == 9 * HOUR && all[2].dates.first.month == 12 &&
              all[2].dates.last.year == 2027);
    CU_ASSERT(!all[4].timed && all[4].input == 0 && all[4].dates.last.month == 12);
    CU_ASSERT(when_of("manual")->manual);
    CU_ASSERT(!when_of("always")->manual && when_of("always")->condition_count == 0);
}

static dmd_moment moment_of(const char *text) {
    dmd_moment moment = {0};
    REQUIRE(dmd_moment_type.parse(&dmd_moment_type, text, &moment));
    return moment;
}

static void moments_agree_with_the_c_library(void) {
    /* From 1901 to 2099, in steps that visit every month, hour and second. */
    for (time_t moment = -2145916800; moment < 4102444800; moment += 31234567) {
        struct tm parts;
        char text[32];
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", gmtime_r(&moment, &parts));
        CHECK_EQUAL(moment_of(text).seconds, moment);
        CU_ASSERT(!moment_of(text).utc);
    }
    CU_ASSERT(moment_of("1970-01-02T05:30+05:30").utc);
    CHECK_EQUAL(moment_of("1970-01-02T05:30+05:30").seconds, 24 * HOUR);
    CHECK_EQUAL(moment_of("1970-01-03").seconds, 48 * HOUR);
}

static dmd_reading reading_of(const dmd_page *page, dmd_name_table *values) {
    dmd_sign_definitions definitions = {0};
    const dmd_field_request request = {
        .context = test_context(), .page = page, .values = values, .definitions = &definitions};
    dmd_reading reading = {.arena = test_context()->arena};
    REQUIRE(page->content->make_reading(&request, &reading));
    dmd_buffer_free(&reading.placeholder);
    return reading;
}

static void fields_have_short_and_long_forms(void) {
    const dmd_page *pages = test_good_pages(
        "  - {clock: '%a', blink_colon: true, digit_change: roll, am_pm: [vm, nm]}\n"
        "  - temperature: f\n"
        "  - value: queue\n"
        "  - value: {initial: -1.15, name: price, digits: 4, decimals: 2}\n"
        "weekdays: [Mo, Di, Mi, Do, Fr, Sa, So]\n");
    dmd_name_table values = {0};
    CHECK_EQUAL(reading_of(&pages[0], &values).source, DMD_SOURCE_WEEKDAY);
    CU_ASSERT(pages[0].look.blink_colon && pages[0].look.digit_change == DMD_DIGITS_ROLL);
    CU_ASSERT_STRING_EQUAL(pages[0].look.names.short_weekdays[1], "Di");
    CU_ASSERT_STRING_EQUAL(pages[0].look.names.short_months[11], "Dec");
    CU_ASSERT_STRING_EQUAL(pages[0].look.names.am_pm[1], "nm");
    CHECK_EQUAL(reading_of(&pages[1], &values).source, DMD_SOURCE_FAHRENHEIT);
    CHECK_EQUAL(reading_of(&pages[2], &values).high, 999);
    CHECK_EQUAL(reading_of(&pages[3], &values).high, 9999);
    const dmd_name_entry *entries = values.items;
    CHECK_EQUAL(entries[0].name_crc, dmd_name_crc("queue"));
    CHECK_EQUAL(entries[0].number, 0);
    CHECK_EQUAL(entries[1].name_crc, dmd_name_crc("price.00"));
    CHECK_EQUAL(entries[1].number, -115);
}

static void alarms_find_their_programs_and_sounds(void) {
    test_write_text("bell.wav", "");
    const dmd_sign *sign = test_good_script(
        "alarms:\n"
        "  - {time: 6:30, days: weekdays, program: WAKE, sound: bell.wav, snooze: none}\n"
        "  - {time: 1pm}\n"
        "menu: {words: {on: An}}\n" PROGRAMS "  - {pages: [{}]}\n"
        "  - {name: wake, when: manual, pages: [{}]}\n");
    REQUIRE(sign->alarm_count == 2);
    const dmd_alarm *alarms = sign->alarms;
    CU_ASSERT(alarms[0].time.seconds == 13 * HOUR / 2 && alarms[0].days.odd == 0x1F &&
              alarms[0].program == 1);
    CU_ASSERT(alarms[0].sound.kind == DMD_SOUND_WAV && alarms[0].snooze_ms == 0);
    CU_ASSERT(alarms[1].program == -1 && alarms[1].days.even == DMD_EVERY_DAY && alarms[1].enabled);
    CU_ASSERT(alarms[1].sound.kind == DMD_SOUND_BUZZER && alarms[1].duration_ms == 60000);
    CU_ASSERT(sign->menu.enabled && !sign->menu.words[DMD_WORD_OFF]);
    CU_ASSERT_STRING_EQUAL(sign->menu.words[DMD_WORD_ON], "An");
}

static void conditions_that_could_be_misread_are_refused(void) {
    static const test_refusal cases[] = {
        {"{time: 9-5}", "such as 09:00-17:30"},
        {"{time: 09:00}", "from one time to another"},
        {"{time: 09:00-09:00}", "'time' must be"},
        {"{time: 09:00-24:01}", "'time' must be"},
        {"{time: 09:60-11:00}", "'time' must be"},
        {"{time: 09:00:30-11:00}", "'time' must be"},
        {"{days: mon-fry}", "such as mon-fri"},
        {"{days: []}", "an empty list"},
        {"{dates: 30 Feb}", "real dates"},
        {"{dates: {from: 2027-01-02, to: 2027-01-01}}", "'to' is before 'from'"},
        {"{dates: {from: 2027-01-02, to: 01-03}}", "must both have a year"},
        {"{dates: 24-12}", "month first"},
        {"{dates: 01/02}", "month first"},
        {"{dates: 26-01-02}", "month first"},
        {"{dates: 2027-02-29}", "real dates"},
        {"{dates: 2026-12-01..12-24}", "'dates' must be"},
        {"{dates: 2027-01-01..2026-12-24}", "'dates' must be"},
        {"manaul", "did you mean 'manual'?"},
    };
    test_refusals(PROGRAMS "  - pages: [{}]\n    when: ", cases, DMD_COUNT(cases));
}

static void faults_in_programs_alarms_and_fields_are_named(void) {
    static const test_refusal cases[] = {
        {"  - {name: Day, pages: [{}]}", "4:5: error: the program on line 3 is also called 'Day'"},
        {"  - {name: night}", "the program needs the key 'pages'"},
        {"alarms: [{time: 7am, program: dya}]", "unknown program 'dya'\ndid you mean 'day'?"},
        {"alarms: [{time: 7am, sound: bell.wav}]", "cannot find the sound 'bell.wav'"},
        {"alarms: [{days: mon}]", "the alarm needs the key 'time'"},
        {"months: [Jan, Feb]", "a list of 12 items"},
        {"  - pages: [{countdown: {format: x}}]", "needs either 'to' or 'from'"},
        {"  - pages: [{countdown: 12-25}]", "such as 2026-12-31 18:00"},
        {"  - pages: [{value: {name: n, initial: 1000}}]", "1000 does not fit 3 digits"},
        {"  - pages: [{value: {name: n, initial: 1.5}}]", "1.5 does not fit"},
        {"  - pages: [{value: {name: n, decimals: 3}}]", "make it at least 4"},
    };
    test_refusals(PROGRAMS "  - {name: day, pages: [{}]}\n", cases, DMD_COUNT(cases));
}

static void a_date_is_read_in_each_form_that_has_only_one_meaning(void) {
    static const char *const same[] = {
        "2030/03/04", "2030/3/4 0:00", "2030.03.04",   "04.03.2030",  "4.3.2030 00:00",
        "4 Mar 2030", "04-MAR-2030",   "4 March 2030", "Mar 4, 2030", "March 4 2030 12am"};
    static const char *const refused[] = {"04/03/2030", "04-03-2030", "04.03.30", "4 Ma 2030",
                                          "30.02.2030", "03-04",      "47546"};
    for (size_t i = 0; i < DMD_COUNT(same); i++) {
        CHECK_EQUAL(moment_of(same[i]).seconds, 1898812800); /* date -ud 2030-03-04 +%s */
    }
    for (size_t i = 0; i < DMD_COUNT(refused); i++) {
        CU_ASSERT_FALSE(dmd_moment_type.parse(&dmd_moment_type, refused[i], &(dmd_moment){0}));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(days_are_names_ranges_and_lists),
        TEST_CASE(a_range_past_midnight_ends_in_the_next_day),
        TEST_CASE(a_range_with_the_sun_goes_by_the_halves_of_the_day),
        TEST_CASE(dates_may_name_their_months_and_their_ends),
        TEST_CASE(several_times_and_dates_make_a_condition_for_each_pair),
        TEST_CASE(moments_agree_with_the_c_library),
        TEST_CASE(fields_have_short_and_long_forms),
        TEST_CASE(alarms_find_their_programs_and_sounds),
        TEST_CASE(conditions_that_could_be_misread_are_refused),
        TEST_CASE(faults_in_programs_alarms_and_fields_are_named),
        TEST_CASE(a_date_is_read_in_each_form_that_has_only_one_meaning),
    };
    return test_run("schedule", cases, DMD_COUNT(cases));
}
