/* Keys, the menu and stored settings. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <string.h>

static spec_pack pack;
static fake_board board;

static const dmd_menu_item ITEMS[] = {
    {DMD_SETTING_BRIGHTNESS, 20, 2, 20, 80}, {DMD_SETTING_REFRESH, 200, 3, 100, 700},
    {DMD_SETTING_MONTH, 1, 4, 0, 0},         {DMD_SETTING_DAY, 1, 5, 0, 0},
    {DMD_SETTING_MINUTE, 1, 6, 0, 0},        {DMD_SETTING_RESET, 1, 7, 0, 0},
};

static void start(void) {
    static const spec_slot LEVEL[] = {
        {DMD_SOURCE_SETTING, DMD_SETTING_BRIGHTNESS, 0, 99, 10, SPEC_DIGITS, .place = 6},
        {DMD_SOURCE_SETTING, DMD_SETTING_BRIGHTNESS, -1, -1, 1, "A", .place = 6},
    };
    static const char *const LABELS[] = {"refresh", "month", "day", "minute", "reset"};
    pack = (spec_pack){.menu_programs = DMD_COUNT(ITEMS)};
    board = (fake_board){0};
    memset(board.storage, 0xFF, sizeof board.storage);
    spec_pack_still(&pack, "first");
    spec_pack_still(&pack, "second");
    spec_pack_frame(&pack, (spec_frame){.text = "light ", .hold = 100, .field_mask = 1});
    spec_pack_end_program(&pack);
    for (size_t i = 0; i < DMD_COUNT(LABELS); i++) {
        spec_pack_still(&pack, LABELS[i]);
    }
    spec_pack_field(&pack, LEVEL, DMD_COUNT(LEVEL));
    spec_pack_menu(&pack, ITEMS, DMD_COUNT(ITEMS));
    spec_pack_zone(&pack, "<+0530>-5:30");
    spec_pack_finish(&pack);
    fake_board_start(&board, &pack);
}

static void finish(void) {
    fake_board_free(&board);
    spec_pack_free(&pack);
}

/* M is MENU, B is BACK, and + and - are UP and DOWN. */
static void press(const char *keys) {
    static const char NAMES[] = "M+-B";
    for (; *keys != '\0'; keys++) {
        fake_board_press(&board, (uint8_t)(1 << (strchr(NAMES, *keys) - NAMES)));
    }
}

static void wait_for_the_save(void) {
    fake_board_skip(&board, 2000);
}

static void up_and_down_choose_the_program_and_back_returns_to_the_schedule(void) {
    start();
    press("++");
    CHECK_SHOWS(&board, "second");
    press("+");
    CHECK_SHOWS(&board, "first");
    press("-");
    CHECK_SHOWS(&board, "second");
    press("B");
    CHECK_SHOWS(&board, "first");
    finish();
}

static void a_bouncing_key_counts_once(void) {
    start();
    for (int edge = 0; edge < 18; edge++) {
        board.keys ^= DMD_KEY_MENU;
        fake_board_run(&board, edge % 9 == 8 ? 900 : 2);
    }
    CHECK_SHOWS(&board, "light A");
    finish();
}

static void an_item_goes_round_its_choices_and_takes_effect_at_once(void) {
    start();
    press("M++");
    CHECK_SHOWS(&board, "light 4");
    CHECK_EQUAL(board.brightness, 102);
    press("---");
    CHECK_SHOWS(&board, "light 8");
    press("+M++");
    CHECK_EQUAL(board.brightness, 255);
    CHECK_EQUAL(board.refresh_hz, 300);
    press("++");
    CHECK_EQUAL(board.refresh_hz, 600);
    press("+");
    CHECK_EQUAL(board.refresh_hz, 200);
    finish();
}

static void the_menu_shuts_at_its_end_on_back_and_when_left_alone(void) {
    start();
    press("MMMMMM");
    CHECK_SHOWS(&board, "reset");
    press("M");
    CHECK_SHOWS(&board, "first");
    press("MMB");
    CHECK_SHOWS(&board, "first");
    press("M");
    fake_board_skip(&board, 19000);
    CHECK_SHOWS(&board, "light A");
    fake_board_skip(&board, 1000);
    CHECK_SHOWS(&board, "first");
    CHECK_EQUAL(board.saves, 0);
    finish();
}

static void check_utc(const char *utc) {
    CHECK_EQUAL(dmd_player_describe(&board.player).utc_s / 60, spec_utc(utc) / 60);
}

static void keys_set_local_time_without_carrying_into_other_parts(void) {
    start();
    press("MMM+");
    check_utc("2026-01-01 12:00:00");
    dmd_player_set_time(&board.player, spec_utc("2028-01-30 20:28:10"), 0); /* the 31st, 01:58 */
    press("+");
    check_utc("2028-02-28 20:28:00");
    press("M+");
    check_utc("2028-01-31 20:28:00");
    press("M++");
    check_utc("2028-01-31 19:30:00");
    /* One press, and repeats after 500, 650, 800 and 950 ms. */
    board.keys = DMD_KEY_UP;
    fake_board_run(&board, 1000);
    check_utc("2028-01-31 19:35:00");
    finish();
}

static void settings_are_saved_once_and_outlast_a_power_cut(void) {
    start();
    press("++M+M+B");
    wait_for_the_save();
    CHECK_EQUAL(board.saves, 1);
    fake_board_start(&board, &pack);
    CHECK_SHOWS(&board, "second");
    CHECK_EQUAL(board.brightness, 51);
    CHECK_EQUAL(board.refresh_hz, 100);
    finish();
}

static void another_sign_keeps_the_brightness_but_not_the_program(void) {
    spec_pack other = {0};
    spec_pack_still(&other, "other first");
    spec_pack_still(&other, "other second");
    spec_pack_finish(&other);
    start();
    press("++M+B");
    wait_for_the_save();
    fake_board_start(&board, &other);
    CHECK_SHOWS(&board, "other first");
    CHECK_EQUAL(board.brightness, 51);
    finish();
    spec_pack_free(&other);
}

static void a_factory_reset_needs_yes_and_then_menu(void) {
    start();
    press("M+MMMMM+B");
    press("MMMMMMM");
    CHECK_EQUAL(board.brightness, 51);
    wait_for_the_save();
    press("MMMMMM+M");
    fake_board_start(&board, &pack);
    CHECK_EQUAL(board.brightness, 255);
    finish();
}

/* Enough saves to take the sequence number round, each of them first cut short. */
static void a_power_cut_at_any_byte_of_a_save_leaves_the_settings_before_it(void) {
    static const uint8_t LEVELS[] = {255, 51, 102, 153, 204};
    start();
    for (size_t save = 0; save < 300; save++) {
        for (int whole = 0; whole < 2; whole++) {
            board.cut_after = whole ? 0 : 1 + save / 2 % DMD_SETTINGS_BYTES;
            press("M+");
            wait_for_the_save();
            fake_board_start(&board, &pack);
            REQUIRE(board.brightness == LEVELS[(save + (size_t)whole) % DMD_COUNT(LEVELS)]);
        }
    }
    CHECK_EQUAL(board.saves, 600);
    finish();
}

static void the_menu_keeps_its_own_pace(void) {
    start();
    CU_ASSERT(dmd_player_set(&board.player, DMD_SETTING_SPEED, 200));
    press("M");
    dmd_player_report before = dmd_player_describe(&board.player);
    fake_board_run(&board, 1000);
    CHECK_EQUAL(dmd_player_describe(&board.player).tick - before.tick, before.fps);
    finish();
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(up_and_down_choose_the_program_and_back_returns_to_the_schedule),
        TEST_CASE(a_bouncing_key_counts_once),
        TEST_CASE(an_item_goes_round_its_choices_and_takes_effect_at_once),
        TEST_CASE(the_menu_shuts_at_its_end_on_back_and_when_left_alone),
        TEST_CASE(keys_set_local_time_without_carrying_into_other_parts),
        TEST_CASE(settings_are_saved_once_and_outlast_a_power_cut),
        TEST_CASE(another_sign_keeps_the_brightness_but_not_the_program),
        TEST_CASE(a_factory_reset_needs_yes_and_then_menu),
        TEST_CASE(a_power_cut_at_any_byte_of_a_save_leaves_the_settings_before_it),
        TEST_CASE(the_menu_keeps_its_own_pace),
    };
    return test_run("core.menu", cases, DMD_COUNT(cases));
}
