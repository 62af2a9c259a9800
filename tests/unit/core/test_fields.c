/* Live fields, and the clock behind them. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static void start_with_fields(fake_board *board, spec_pack *pack, const char *text, uint16_t mask) {
    spec_pack_frame(pack, (spec_frame){.text = text, .hold = 250, .field_mask = mask});
    spec_pack_finish(pack);
    fake_board_start(board, pack);
}

static void set_time(fake_board *board, const char *utc) {
    dmd_player_set_time(&board->player, spec_utc(utc), 0);
    fake_board_skip(board, 0);
}

static void finish(fake_board *board, spec_pack *pack) {
    fake_board_free(board);
    spec_pack_free(pack);
}

static spec_slot digit(uint8_t source, uint32_t argument, uint32_t divisor, uint16_t place) {
    return (spec_slot){source, argument, 0, INT32_MAX, divisor, SPEC_DIGITS, .place = place};
}

static void a_clock_shows_dashes_until_it_is_set_and_then_runs(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    spec_pack_clock(&pack, 0);
    start_with_fields(&board, &pack, "  :  :  ", 1);
    CHECK_SHOWS(&board, "--:--:--");
    set_time(&board, "2026-12-31 23:59:58");
    fake_board_run(&board, 1999);
    CHECK_SHOWS(&board, "23:59:59");
    fake_board_run(&board, 1);
    CHECK_SHOWS(&board, "00:00:00");
    CHECK_EQUAL(board.presents, 4);
    finish(&board, &pack);
}

static spec_slot on_seconds(uint8_t first, uint8_t last, uint32_t block) {
    spec_slot slot = digit(DMD_SOURCE_HALF_SECONDS, 0, 2, 0);
    slot.branch = block;
    slot.first_glyph = first;
    slot.last_glyph = last;
    return slot;
}

static void the_last_branch_that_holds_is_taken_and_a_circle_of_them_is_damage(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    const spec_slot left = digit(DMD_SOURCE_HALF_SECONDS, 0, 2, 0);
    const spec_slot right = digit(DMD_SOURCE_HALF_SECONDS, 0, 2, 1);
    const spec_slot circle = on_seconds(0, 9, SPEC_ITSELF);
    spec_slot branches[3];
    branches[0] = on_seconds(1, 3, spec_pack_further(&pack, &left, 1));
    branches[1] = on_seconds(2, 2, spec_pack_further(&pack, &right, 1));
    branches[2] = on_seconds(4, 4, spec_pack_further(&pack, &circle, 1));
    spec_pack_field(&pack, branches, DMD_COUNT(branches));
    spec_pack_field(&pack, &(spec_slot){.glyphs = "!", .place = 2}, 1);
    start_with_fields(&board, &pack, "...", 3);
    CHECK_SHOWS(&board, "..!");
    set_time(&board, "2026-01-01 00:00:00");
    static const char *const shown[] = {"1.!", ".2!", "3.!", "3.!", "..!"};
    for (size_t i = 0; i < DMD_COUNT(shown); i++) {
        fake_board_run(&board, 1000);
        CHECK_SHOWS(&board, shown[i]);
    }
    finish(&board, &pack);
}

static void add_date(spec_pack *pack) {
    const spec_slot slots[] = {
        digit(DMD_SOURCE_YEAR, 0, 10, 9),
        digit(DMD_SOURCE_YEAR, 0, 1, 10),
        digit(DMD_SOURCE_MONTH, 0, 10, 11),
        digit(DMD_SOURCE_MONTH, 0, 1, 12),
        digit(DMD_SOURCE_DAY, 0, 10, 13),
        digit(DMD_SOURCE_DAY, 0, 1, 14),
        digit(DMD_SOURCE_HOUR_12, 0, 10, 15),
        digit(DMD_SOURCE_HOUR_12, 0, 1, 16),
        digit(DMD_SOURCE_DAY_OF_YEAR, 0, 100, 17),
        digit(DMD_SOURCE_DAY_OF_YEAR, 0, 10, 18),
        digit(DMD_SOURCE_DAY_OF_YEAR, 0, 1, 19),
        {DMD_SOURCE_WEEKDAY, .high = 6, .glyphs = "1234567", .place = 20},
    };
    spec_pack_field(pack, slots, DMD_COUNT(slots));
}

static void check_against_libc(const fake_board *board, time_t utc) {
    struct tm local;
    char want[32];
    REQUIRE(localtime_r(&utc, &local));
    REQUIRE(strftime(want, sizeof want, "%H:%M:%S %y%m%d%I%j%u", &local) > 0);
    CHECK_SHOWS(board, want);
}

static void local_time_agrees_with_libc_in_many_zones_through_2099(void) {
    static const char *const ZONES[] = {
        "UTC0",
        "EST5EDT,M3.2.0,M11.1.0",
        "CET-1CEST,M3.5.0,M10.5.0/3",
        "<+0545>-5:45",
        "<+14>-14",
        "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0",
        "NST3:30NDT,M3.2.0,M11.1.0",
    };
    uint32_t seed = 2;
    for (size_t zone = 0; zone < DMD_COUNT(ZONES); zone++) {
        spec_pack pack = {.max_patches = 18};
        fake_board board = {.cache_bytes = zone * 60};
        spec_pack_clock(&pack, 0);
        add_date(&pack);
        spec_pack_zone(&pack, ZONES[zone]);
        start_with_fields(&board, &pack, "  :  :   ", 3);
        uint32_t first = spec_utc("2020-01-02 00:00:00");
        for (int i = 0; i < 1000; i++) {
            uint32_t utc = first + test_random(&seed) % (spec_utc("2099-12-31 00:00:00") - first);
            dmd_player_set_time(&board.player, utc, 0);
            dmd_player_jump(&board.player, 0);
            check_against_libc(&board, utc);
        }
        finish(&board, &pack);
    }
}

static void over_animation_every_frame_has_the_time_of_its_own_tick(void) {
    spec_pack pack = {.fps = 30, .max_patches = 18};
    fake_board board = {0};
    spec_pack_clock(&pack, 0);
    add_date(&pack);
    spec_pack_zone(&pack, "EST5EDT,M3.2.0,M11.1.0");
    for (int i = 0; i < 7; i++) {
        spec_pack_frame(&pack, (spec_frame){.text = "  :  :   ", .field_mask = 3});
    }
    spec_pack_finish(&pack);
    fake_board_start(&board, &pack);
    uint32_t utc = spec_utc("2026-11-01 05:59:57");
    dmd_player_set_time(&board.player, utc, 0);
    dmd_player_jump(&board.player, 0);
    board.presents = 0;
    for (uint32_t ms = 1; ms <= 6000; ms++) {
        fake_board_skip(&board, 1);
        check_against_libc(&board, utc + ms / 1000);
    }
    CHECK_EQUAL(board.presents, 180);
    finish(&board, &pack);
}

static unsigned seeks_in_a_second_of_animation(size_t cache_bytes) {
    static const spec_slot MINUTE = {DMD_SOURCE_HALF_SECONDS, .high = INT32_MAX, .divisor = 120,
                                     .glyphs = SPEC_DIGITS};
    spec_pack pack = {0};
    fake_board board = {.cache_bytes = cache_bytes};
    spec_pack_field(&pack, &MINUTE, 1);
    for (int i = 0; i < 100; i++) {
        spec_pack_frame(&pack, (spec_frame){.text = "", .field_mask = 1});
    }
    start_with_fields(&board, &pack, "", 1);
    set_time(&board, "2026-01-01 10:07:00");
    fake_board_run(&board, 1000);
    board.seeks = 0;
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "7");
    finish(&board, &pack);
    return board.seeks;
}

/* Twice a second the slots are read again: their list, their block, and the way back. */
static void a_patch_costs_one_seek_and_the_way_back_or_none_from_the_cache(void) {
    CU_ASSERT(seeks_in_a_second_of_animation(0) <= 25 * 2 + 2 * 3);
    CU_ASSERT(seeks_in_a_second_of_animation(100) <= 2 * 3);
}

static void the_mask_picks_fields_and_a_colon_blinks(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    for (uint16_t i = 0; i < 18; i++) {
        spec_slot slot = {DMD_SOURCE_HALF_SECONDS, .high = INT32_MAX, .glyphs = ":_", .place = i};
        spec_pack_field(&pack, &slot, 1);
    }
    spec_pack_frame(&pack, (spec_frame){.text = "..................",
                                        .hold = 99,
                                        .first_field = 2,
                                        .field_mask = 0x8005});
    start_with_fields(&board, &pack, "", 0);
    set_time(&board, "2026-01-01 10:00:00");
    fake_board_run(&board, 499);
    CHECK_SHOWS(&board, "..:.:............:");
    fake_board_run(&board, 1);
    CHECK_SHOWS(&board, ".._._............_");
    finish(&board, &pack);
}

/* Three places, with no leading zeros, a sign, and # for what does not fit. */
static void add_number(spec_pack *pack, uint8_t source, uint32_t argument) {
    const spec_slot slots[] = {
        {source, argument, -99, 999, 1, SPEC_DIGITS, .place = 2},
        {source, argument, 10, 999, 10, SPEC_DIGITS, .place = 1},
        {source, argument, -99, -10, 10, SPEC_DIGITS, .place = 1},
        {source, argument, 100, 999, 100, SPEC_DIGITS, .place = 0},
        {source, argument, -9, -1, 1, "-", .place = 1},
        {source, argument, -99, -10, 1, "-", .place = 0},
        {source, argument, 1000, INT32_MAX, 1, "#", .place = 2},
        {source, argument, INT32_MIN, INT32_MIN, 1, "?", .place = 2},
    };
    spec_pack_field(pack, slots, DMD_COUNT(slots));
}

static void a_value_shows_as_printf_would_and_outlasts_a_card_put_back(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    add_number(&pack, DMD_SOURCE_VALUE, 1);
    spec_pack_names(&pack, DMD_TABLE_VALUES, (const char *[]){"home", "away"}, 2, 40);
    start_with_fields(&board, &pack, "   ", 1);
    CHECK_SHOWS(&board, " 41");
    CU_ASSERT_FALSE(dmd_player_set_value(&board.player, spec_name("other"), 1));
    for (int value = -99; value <= 1000; value++) {
        char want[16];
        snprintf(want, sizeof want, "%3d", value);
        REQUIRE(dmd_player_set_value(&board.player, spec_name("away"), value));
        fake_board_skip(&board, 0);
        CHECK_SHOWS(&board, value < 1000 ? want : "  #");
    }
    fake_board_insert(&board, &pack);
    fake_board_run(&board, 1100);
    CHECK_EQUAL(board.opens, 2);
    CHECK_SHOWS(&board, "  #");
    finish(&board, &pack);
}

static void temperature_comes_from_the_chip_in_either_scale(void) {
    static const struct {
        uint8_t source, unit, degrees, quarters;
        const char *text;
    } CASES[] = {
        {DMD_SOURCE_CELSIUS, 100, 21, 0x40, " 21"},   {DMD_SOURCE_CELSIUS, 100, 21, 0x80, " 22"},
        {DMD_SOURCE_CELSIUS, 10, 21, 0xC0, "218"},    {DMD_SOURCE_CELSIUS, 100, 0xFF, 0xC0, "  0"},
        {DMD_SOURCE_CELSIUS, 100, 0xF5, 0x80, "-11"}, {DMD_SOURCE_FAHRENHEIT, 100, 0xD8, 0, "-40"},
        {DMD_SOURCE_FAHRENHEIT, 10, 21, 0x40, "703"}, {DMD_SOURCE_FAHRENHEIT, 100, 100, 0, "212"},
    };
    for (size_t i = 0; i < DMD_COUNT(CASES); i++) {
        spec_pack pack = {0};
        fake_board board = {.chip = {[0x11] = CASES[i].degrees, [0x12] = CASES[i].quarters}};
        add_number(&pack, CASES[i].source, CASES[i].unit);
        start_with_fields(&board, &pack, "   ", 1);
        CHECK_SHOWS(&board, "  ?");
        fake_board_set_chip(&board, spec_utc("2026-01-01 00:00:00"), 0);
        fake_board_run(&board, 1000);
        CHECK_SHOWS(&board, CASES[i].text);
        finish(&board, &pack);
    }
}

static void a_countdown_stops_at_zero_and_a_count_up_starts_there(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    uint32_t moment = spec_utc("2099-01-01 00:00:00");
    const spec_slot slots[] = {digit(DMD_SOURCE_UNTIL, moment, 1, 0),
                               digit(DMD_SOURCE_SINCE, moment, 1, 1)};
    spec_pack_field(&pack, slots, DMD_COUNT(slots));
    start_with_fields(&board, &pack, "", 1);
    set_time(&board, "2098-12-31 23:59:57");
    CHECK_SHOWS(&board, "30");
    fake_board_run(&board, 3000);
    CHECK_SHOWS(&board, "00");
    fake_board_run(&board, 2000);
    CHECK_SHOWS(&board, "02");
    finish(&board, &pack);
}

/* While it moves, a glyph shows as itself, the step, and the glyph that leaves. */
static void only_digits_that_change_roll(void) {
    static const spec_slot SLOTS[] = {
        {DMD_SOURCE_HALF_SECONDS, 0, 0, INT32_MAX, 20, "012345", 0, .steps = 3},
        {DMD_SOURCE_HALF_SECONDS, 0, 0, INT32_MAX, 2, SPEC_DIGITS, 4, .steps = 3},
        {DMD_SOURCE_VALUE, 0, 0, INT32_MAX, 1, SPEC_DIGITS, 8, .steps = 3},
    };
    spec_pack pack = {0};
    fake_board board = {0};
    spec_pack_field(&pack, SLOTS, DMD_COUNT(SLOTS));
    spec_pack_names(&pack, DMD_TABLE_VALUES, (const char *[]){"queue"}, 1, 4);
    start_with_fields(&board, &pack, "...........", 1);
    set_time(&board, "2026-01-01 10:00:59");
    CHECK_SHOWS(&board, "5...908.4..");
    fake_board_run(&board, 1110);
    CHECK_SHOWS(&board, "015.019.4..");
    dmd_player_set_value(&board.player, spec_name("queue"), 7);
    fake_board_run(&board, 220);
    CHECK_SHOWS(&board, "0...0...724");
    fake_board_run(&board, 100);
    CHECK_SHOWS(&board, "0...0...7..");
    finish(&board, &pack);
}

static void solid_fields_change_in_a_single_buffer_without_loading_the_frame(void) {
    spec_pack pack = {0};
    fake_board board = {.single_buffer = true};
    spec_pack_clock(&pack, 0);
    uint32_t offset = spec_pack_frame(
        &pack,
        (spec_frame){
            .text = "  :  :  ", .hold = 999, .field_mask = 1, .flags = DMD_RECORD_SOLID_FIELDS});
    start_with_fields(&board, &pack, "", 0);
    pack.file.bytes[offset + 30] ^= 1;
    set_time(&board, "2026-01-01 10:20:30");
    CHECK_SHOWS(&board, "10:20:30");
    finish(&board, &pack);
}

static void a_chip_that_has_stopped_gives_no_time_until_it_is_set(void) {
    spec_pack pack = {0};
    fake_board board = {.chip = {[0x0E] = 0x9C, [0x0F] = 0x88}};
    fake_board_set_chip(&board, spec_utc("2026-01-01 10:20:30"), 0);
    spec_pack_clock(&pack, 0);
    start_with_fields(&board, &pack, "  :  :  ", 1);
    fake_board_run(&board, 3000);
    CHECK_SHOWS(&board, "--:--:--");
    set_time(&board, "2099-12-31 23:58:59");
    CHECK_EQUAL(board.chip[0x0E] & 0x80, 0);
    board.now_ms += 5000;
    fake_board_start(&board, &pack);
    CHECK_SHOWS(&board, "23:59:04");
    CHECK_EQUAL(dmd_player_describe(&board.player).utc_s, spec_utc("2099-12-31 23:59:04"));
    finish(&board, &pack);
}

static void a_chip_left_in_12_hour_mode_is_read_rightly(void) {
    for (uint32_t hour = 0; hour < 24; hour++) {
        fake_board board = {.chip = {[2] = 0x40}};
        uint32_t utc = spec_utc("2028-02-29 00:30:00") + hour * 3600;
        fake_board_set_chip(&board, utc, 0);
        fake_board_start(&board, NULL);
        CHECK_EQUAL(dmd_player_describe(&board.player).utc_s, utc);
        fake_board_free(&board);
    }
}

/* An Uno's ceramic resonator may be out by half a per cent. */
static void seconds_turn_with_the_chip_and_never_go_back(void) {
    for (int32_t ppm = -6000; ppm <= 6000; ppm += 6000) {
        fake_board board = {.chip_ppm = ppm};
        uint32_t start = spec_utc("2026-01-01 10:20:30");
        uint32_t last = start;
        fake_board_set_chip(&board, start, 400);
        fake_board_start(&board, NULL);
        while (board.now_ms < 120000) {
            fake_board_skip(&board, board.now_ms % 7919 < 3 ? 130 : 3);
            int64_t chip_ms = 400 + board.now_ms + (int64_t)board.now_ms * ppm / 1000000;
            uint32_t now = dmd_player_describe(&board.player).utc_s;
            REQUIRE(now >= last && now - start <= chip_ms / 1000);
            REQUIRE(now - start >= (chip_ms - 20) / 1000);
            last = now;
        }
        CU_ASSERT(board.chip_reads < 120 * 8);
        fake_board_free(&board);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_clock_shows_dashes_until_it_is_set_and_then_runs),
        TEST_CASE(the_last_branch_that_holds_is_taken_and_a_circle_of_them_is_damage),
        TEST_CASE(local_time_agrees_with_libc_in_many_zones_through_2099),
        TEST_CASE(over_animation_every_frame_has_the_time_of_its_own_tick),
        TEST_CASE(a_patch_costs_one_seek_and_the_way_back_or_none_from_the_cache),
        TEST_CASE(the_mask_picks_fields_and_a_colon_blinks),
        TEST_CASE(a_value_shows_as_printf_would_and_outlasts_a_card_put_back),
        TEST_CASE(temperature_comes_from_the_chip_in_either_scale),
        TEST_CASE(a_countdown_stops_at_zero_and_a_count_up_starts_there),
        TEST_CASE(only_digits_that_change_roll),
        TEST_CASE(solid_fields_change_in_a_single_buffer_without_loading_the_frame),
        TEST_CASE(a_chip_that_has_stopped_gives_no_time_until_it_is_set),
        TEST_CASE(a_chip_left_in_12_hour_mode_is_read_rightly),
        TEST_CASE(seconds_turn_with_the_chip_and_never_go_back),
    };
    return test_run("core.fields", cases, DMD_COUNT(cases));
}
