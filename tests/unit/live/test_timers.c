/* Timers and kept values, from a script to the player. */
#include "live/section.h"
#include "live/time_span.h"
#include "support/playing.h"

#include <string.h>

#define DISPLAY                                                                                    \
    "display: {panel: p10, grid: 2x1}\nfps: 10\ndefaults: {font: small, kerning: false}\n"
#define WALL "display: {panel: dmg1083, grid: 2x1}\nmenu: false\n"

static fake_board board;
static spec_pack card;

static void start(const char *pages) {
    board = (fake_board){.store = dmd_arena_alloc(test_context()->arena, FAKE_STORE_BYTES, 1)};
    test_start_board(&board, &card, test_packs(DISPLAY, pages));
}

static void put_byte(void *line, uint8_t byte) {
    dmd_buffer_u8(line, byte);
}

/* Runs the board until it answers, and gives the result. */
static int request(uint8_t type, uint16_t argument, const char *name, int32_t number) {
    dmd_message message = {.type = type,
                           .argument = argument,
                           .payload.words = {dmd_name_crc(name), (uint32_t)number}};
    dmd_message_send(&message, sizeof message.payload.words, put_byte, &board.uart_in);
    dmd_receiver receiver = {0};
    size_t at = board.uart_out.size;
    for (int polls = 0; polls < 1000; polls++) {
        fake_board_skip(&board, 0);
        while (at < board.uart_out.size) {
            if (dmd_message_receive(&receiver, board.uart_out.bytes[at++]) &&
                receiver.message.type == (type | DMD_MESSAGE_REPLY)) {
                return receiver.message.argument;
            }
        }
    }
    return -1;
}

static void command(dmd_timer_action action) {
    CHECK_EQUAL(request(DMD_MESSAGE_TIMER, (uint16_t)action, "t", 0), DMD_RESULT_OK);
}

static void set(const char *name, int32_t number) {
    CHECK_EQUAL(request(DMD_MESSAGE_SET_VALUE, 0, name, number), DMD_RESULT_OK);
}

static int32_t value_of(const fake_board *tile, size_t place) {
    return tile->player.fields.variables[DMD_VARIABLE_FIRST_VALUE + place];
}

static int32_t after(uint32_t ms) {
    fake_board_skip(&board, ms);
    return value_of(&board, 0);
}

static void a_timer_has_the_pixels_of_its_text_at_every_moment(void) {
    static const struct {
        const char *keys;
        uint32_t tick;
        const char *text;
    } moments[] = {
        {"from: 10m", 9, "10:00"},
        {"from: 10m", 10, "09:59"},
        {"from: 10m", 5999, "00:01"},
        {"from: 10m", 90000, "00:00"},
        {"from: 45m, to: '1:30:00'", 90000, "90:00"},
        {"from: 2h", 10, "01:59:59"},
        {"from: '10:00', format: '%-M:%S'", 10, "9:59"},
        {"from: 24, format: '%-S'", 150, "9"},
        {"from: 120, to: 100, format: '%Ss'", 900, "100s"},
        {"from: 0", 900000, "99:59"},
    };
    dmd_timer_event event = {0};
    REQUIRE(dmd_timer_command_parse(test_context()->arena, "t", 1, &event.command));
    const dmd_simulation_options started = {.timer_events = &event, .timer_event_count = 1};
    for (size_t i = 0; i < DMD_COUNT(moments); i++) {
        const char *timer = TEST_TEXT("pages: [{timer: {name: t, %s}}]", moments[i].keys);
        const char *text = TEST_TEXT("pages: [{text: '%s'}]", moments[i].text);
        CU_ASSERT(test_same_picture(
            test_play(test_packs(DISPLAY, timer), started, moments[i].tick),
            test_play(test_packs(DISPLAY, text), (dmd_simulation_options){0}, 0), 1, timer));
    }
}

static void it_keeps_time_through_stops_speed_the_clock_and_a_pulled_card(void) {
    start("pages: [{timer: {name: t, to: 24h}}]");
    CHECK_EQUAL(after(5000), 0);
    uint32_t seed = 1;
    uint32_t run_ms = 0;
    for (int turn = 0; turn < 3000; turn++) {
        uint32_t ms = test_random(&seed) % (turn % 100 == 0 ? 200000 : 1500);
        command(DMD_TIMER_ACTION_START);
        command(DMD_TIMER_ACTION_START);
        dmd_player_set(&board.player, DMD_SETTING_SPEED, (int16_t)(10 + turn % 390));
        dmd_player_set_time(&board.player, test_random(&seed), 7);
        after(ms);
        run_ms += ms;
        command(DMD_TIMER_ACTION_STOP);
        REQUIRE(after(777) == (int32_t)(run_ms / 1000));
    }
    command(DMD_TIMER_ACTION_RESET);
    command(DMD_TIMER_ACTION_START);
    fake_board_insert(&board, NULL);
    fake_board_run(&board, 3000);
    CHECK_EQUAL(board.player.status, DMD_STATUS_NO_CARD);
    after(100000);
    fake_board_insert(&board, &card);
    fake_board_run(&board, 2000);
    CHECK_EQUAL(board.player.status, DMD_STATUS_OK);
    CHECK_EQUAL(after(0), 105);
    fake_board_free(&board);
}

static void it_can_be_set_and_a_reset_stops_it(void) {
    start("pages: [{timer: {name: t, from: 60, to: 10}}, {value: v}]");
    command(DMD_TIMER_ACTION_START);
    after(900);
    set("t", 90);
    CHECK_EQUAL(after(999), 90);
    CHECK_EQUAL(after(1), 89);
    command(DMD_TIMER_ACTION_RESET);
    CHECK_EQUAL(after(5000), 60);
    command(DMD_TIMER_ACTION_START);
    CHECK_EQUAL(after(99000), 10);
    set("t", 20);
    CHECK_EQUAL(after(5000), 20);
    set("t", 5);
    command(DMD_TIMER_ACTION_START);
    CHECK_EQUAL(after(5000), 5);
    CHECK_EQUAL(request(DMD_MESSAGE_TIMER, DMD_TIMER_ACTION_START, "v", 0),
                DMD_RESULT_UNKNOWN_NAME);
    CHECK_EQUAL(request(DMD_MESSAGE_TIMER, 0, "t", 0), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(request(DMD_MESSAGE_TIMER, 257, "t", 0), DMD_RESULT_BAD_ARGUMENT);
    fake_board_free(&board);
}

static void keys_work_it_outside_the_menu_and_inputs_as_they_become_active(void) {
    start("pages: [{timer: {name: t, from: 60, start: {key: up, input: 5}, stop: up,"
          " reset: {key: back, input: 5}}}]");
    fake_board_press(&board, DMD_KEY_UP);
    CHECK_EQUAL(after(2000), 58);
    fake_board_press(&board, DMD_KEY_UP);
    CHECK_EQUAL(after(2000), 58);
    CHECK_EQUAL(board.player.settings.values[DMD_SETTING_PROGRAM], DMD_DEFAULT);
    fake_board_press(&board, DMD_KEY_MENU);
    fake_board_press(&board, DMD_KEY_UP);
    fake_board_press(&board, DMD_KEY_BACK);
    CHECK_EQUAL(after(2000), 58);
    fake_board_press(&board, DMD_KEY_BACK);
    CHECK_EQUAL(after(2000), 60);
    for (int pulse = 0; pulse < 2; pulse++) {
        board.inputs = 1 << 4;
        fake_board_run(&board, 3100);
        board.inputs = 0;
        fake_board_run(&board, 1000);
        CHECK_EQUAL(after(0), 56);
    }
    fake_board_free(&board);
}

static void a_kept_value_comes_back_by_its_name_and_no_other_does(void) {
    start(
        "pages: [{value: {name: a, initial: 1, keep: true}}, {value: {name: b, initial: 2}},"
        " {value: {name: c, initial: 3, keep: true}}, {value: {name: d, initial: 4, keep: true}}]");
    set("a", 10);
    set("b", 20);
    set("c", 3);
    fake_board_run(&board, 100);
    test_start_board(&board, &card,
                     test_packs(DISPLAY, "pages: [{value: {name: d, initial: 5, keep: true}},"
                                         " {value: {name: c, initial: 6, keep: true}},"
                                         " {value: {name: b, initial: 7, keep: true}},"
                                         " {value: {name: a, initial: 8}}]"));
    const int32_t expected[] = {5, 3, 7, 8};
    for (size_t i = 0; i < DMD_COUNT(expected); i++) {
        CHECK_EQUAL(value_of(&board, i), expected[i]);
    }
    fake_board_free(&board);
}

static void change_quickly(int32_t last) {
    for (int32_t number = last - 200; number <= last; number++) {
        set("a", number);
        fake_board_run(&board, 10);
    }
}

static void what_is_held_back_is_saved_by_save_or_when_the_card_goes(void) {
    start("commands: true\npages: [{value: {name: a, keep: true}}]");
    change_quickly(300);
    fake_board_start(&board, &card);
    CU_ASSERT(after(0) > 100 && after(0) < 300);

    change_quickly(500);
    CHECK_EQUAL(request(DMD_MESSAGE_SAVE, 0, "", 0), DMD_RESULT_OK);
    fake_board_start(&board, &card);
    CHECK_EQUAL(after(0), 500);

    change_quickly(700);
    fake_board_run(&board, 200);
    dmd_buffer_printf(&board.uart_in, "save\n");
    for (board.uart_out.size = 0; board.uart_out.size == 0;) {
        fake_board_skip(&board, 1);
    }
    CU_ASSERT(fake_board_said(&board, "ok\r\n"));
    fake_board_start(&board, &card);
    CHECK_EQUAL(after(0), 700);
    CHECK_EQUAL(board.saves, 1); /* of the settings, which are the same the second time */

    change_quickly(900);
    fake_board_insert(&board, NULL);
    fake_board_run(&board, 1100);
    fake_board_start(&board, &card);
    CHECK_EQUAL(after(0), 900);
    fake_board_free(&board);
}

static void a_wall_s_leader_passes_on_its_timer_and_what_it_kept(void) {
    static fake_board follower;
    static spec_pack other_card;
    dmd_pack_set packs =
        test_packs(WALL, "pages: [{stack: [{timer: t}, {value: {name: a, keep: true}}]}]");
    board = (fake_board){.store = dmd_arena_alloc(test_context()->arena, FAKE_STORE_BYTES, 1)};
    test_start_board(&board, &card, packs);
    set("a", 42);
    fake_board_run(&board, 100);
    fake_board_start(&board, &card);
    test_start_board(&follower, &other_card, (dmd_pack_set){packs.packs + 1, 1});
    command(DMD_TIMER_ACTION_START);
    unsigned apart_ms = 0;
    for (int ms = 0; ms < 5500; ms++) {
        board.uart_out.size = 0;
        fake_board_skip(&board, 1);
        dmd_buffer_append(&follower.uart_in, board.uart_out.bytes, board.uart_out.size);
        fake_board_skip(&follower, 1);
        apart_ms += value_of(&follower, 0) != value_of(&board, 0);
    }
    CHECK_EQUAL(value_of(&follower, 0), 5);
    CHECK_EQUAL(value_of(&follower, 1), 42);
    CU_ASSERT(apart_ms <= 5 * 24);
    fake_board_free(&follower);
    fake_board_free(&board);
}

static void the_verdict_names_a_board_s_missing_key(void) {
    dmd_pack_set packs =
        test_packs("display: {panel: hub75-32x16}\n", "pages: [{timer: {name: t, reset: down}}]");
    dmd_summary summary;
    REQUIRE(dmd_summary_read(test_context(), &packs, &summary));
    CHECK_TEXT(test_verdict("interstate75", summary).remark, "without a key that a timer needs");
    CHECK_TEXT(test_verdict("pico", summary).remark, "");
}

static void times_are_read_in_both_notations(void) {
    static const struct {
        const char *text;
        int32_t seconds;
    } times[] = {{"90", 90},       {"1h30m", 5400},   {"1.5m", 90},       {"12:30", 750},
                 {"120:00", 7200}, {"1:02:03", 3723}, {"1.5s", -1},       {"1:60", -1},
                 {"1:5", -1},      {":30", -1},       {"1:00:00:00", -1}, {"-5", -1},
                 {"1:00 ", -1},    {"", -1}};
    for (size_t i = 0; i < DMD_COUNT(times); i++) {
        int32_t seconds = 0;
        CHECK_EQUAL(dmd_time_span_parse(times[i].text, &seconds) ? seconds : -1, times[i].seconds);
    }
}

static void mistakes_are_reported(void) {
    static const char *const mistakes[][2] = {
        {"{timer: {name: t, from: 5s, to: '0:05'}}", "ends where it starts"},
        {"{timer: {name: t, from: 500ms}}", "whole seconds"},
        {"{timer: ''}", "name is empty"},
        {"{timer: {name: t, start: menu}}", "must be up, down or back"},
        {"{timer: {name: t, start: {input: 6}}}", "'input' must be"},
        {"{timer: {name: t, format: '%Y'}}", "unknown conversion '%Y' in a timer"},
        {"{timer: {name: t, from: 5}}, {timer: {name: t, from: 6}}", "another 'from' or 'to'"},
        {"{timer: a}, {timer: b}, {timer: c}, {timer: d}, {timer: e}, {timer: f}, {timer: g},"
         " {timer: h}, {timer: i}",
         "limit of 8 timers"},
        {"{value: {name: a, keep: true}}, {value: {name: a, decimals: 1, keep: true}}",
         "already kept with other 'decimals'"},
        {"{timer: t}, {bar: {name: t, keep: true}}", "follows the timer 't' cannot have 'keep'"},
        {"{value: {name: t, decimals: 1}}, {timer: t}", "cannot have 'decimals'"},
        {"{timer: t}, {value: {name: t, initial: 5}}", "cannot have 'initial'"},
    };
    for (size_t i = 0; i < DMD_COUNT(mistakes); i++) {
        CU_ASSERT_FALSE(test_builds(DISPLAY, TEST_TEXT("pages: [%s]", mistakes[i][0])));
        CU_ASSERT(test_reported(mistakes[i][1]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_timer_has_the_pixels_of_its_text_at_every_moment),
        TEST_CASE(it_keeps_time_through_stops_speed_the_clock_and_a_pulled_card),
        TEST_CASE(it_can_be_set_and_a_reset_stops_it),
        TEST_CASE(keys_work_it_outside_the_menu_and_inputs_as_they_become_active),
        TEST_CASE(a_kept_value_comes_back_by_its_name_and_no_other_does),
        TEST_CASE(what_is_held_back_is_saved_by_save_or_when_the_card_goes),
        TEST_CASE(a_wall_s_leader_passes_on_its_timer_and_what_it_kept),
        TEST_CASE(the_verdict_names_a_board_s_missing_key),
        TEST_CASE(times_are_read_in_both_notations),
        TEST_CASE(mistakes_are_reported),
    };
    return test_run("timers and kept values", cases, DMD_COUNT(cases));
}
