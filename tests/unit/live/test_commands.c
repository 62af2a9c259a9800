/* Plain commands on signs that the compiler built: messages, timers and kept values. */
#include "support/playing.h"

#include <string.h>

#define DISPLAY "display: {panel: p10, grid: 2x1}\n"
#define LOOK "font: tiny, align: left"

static fake_board board;
static spec_pack card;

static const char *send(const char *lines) {
    dmd_buffer_free(&board.uart_out);
    dmd_buffer_append(&board.uart_in, lines, strlen(lines));
    fake_board_run(&board, 100);
    return dmd_buffer_text(&board.uart_out);
}

static void start(const char *page) {
    board = (fake_board){.cache_bytes = 100000};
    test_start_board(&board, &card,
                     test_packs(DISPLAY, TEST_TEXT("commands: true\npages: [%s]", page)));
    fake_board_run(&board, 10);
}

static bool shows(const char *page) {
    dmd_simulator *expected = test_play(test_packs(DISPLAY, TEST_TEXT("pages: [%s]", page)),
                                        (dmd_simulation_options){0}, 0);
    return memcmp(board.shown, dmd_simulator_wire(expected, 0), board.frame_bytes) == 0;
}

static bool shows_rows(const char *first, const char *second) {
    return shows(TEST_TEXT("{" LOOK ", stack: [{text: '%s'}, {text: '%s'}]}", first, second));
}

static void a_message_takes_the_rest_of_the_line(void) {
    start("{" LOOK ", stack: [{message: dest}, {message: {name: Gate 2, characters: A..Z0..9}}]}");
    CHECK_TEXT(send("set dest PLATFORM 4\nset gate 2 1 A\n"), "ok\r\nok\r\n");
    CU_ASSERT(shows_rows("PLATFORM 4", "1 A"));
    CHECK_TEXT(send("\"set dest \"A\" OR \"B\"\" \r\nset \"Gate 2\" \"  7\"\n"), "ok\r\nok\r\n");
    CU_ASSERT(shows_rows("\"A\" OR \"B\"", "  7"));
    CHECK_TEXT(send(TEST_TEXT("set dest %0256d\n", 0)),
               "error: the message holds at most 255 bytes\r\n");
    CU_ASSERT(shows_rows("\"A\" OR \"B\"", "  7"));
    CHECK_TEXT(send("set Gate 2 Ł\nset Gate 2 🚂\n"),
               "ok, but the message lacks U+0141, which shows as a box\r\n"
               "ok, but the message lacks U+1F682, which shows as a box\r\n");
    CHECK_TEXT(send("set Gate 2 \"\"\nset dest 1.50\n"), "ok\r\nok\r\n");
    CU_ASSERT(shows_rows("1.50", " "));
    fake_board_free(&board);
}

static int32_t first_value(void) {
    return board.player.fields.variables[DMD_VARIABLE_FIRST_VALUE];
}

static void a_timer_is_started_stopped_set_and_reset(void) {
    start("{timer: {name: Shot clock, from: 24s, to: 0s}}");
    CHECK_TEXT(send("timer shot clock start\n"), "ok\r\n");
    fake_board_run(&board, 3000);
    CHECK_TEXT(send("TIMER \"Shot clock\" STOP\n"), "ok\r\n");
    fake_board_run(&board, 3000);
    CHECK_EQUAL(first_value(), 21);
    CHECK_TEXT(send("set Shot clock 14\n"), "ok\r\n");
    CHECK_EQUAL(first_value(), 14);
    CHECK_TEXT(send("timer Shot clock reset\n"), "ok\r\n");
    CHECK_EQUAL(first_value(), 24);
    fake_board_free(&board);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_message_takes_the_rest_of_the_line),
        TEST_CASE(a_timer_is_started_stopped_set_and_reset),
    };
    return test_run("live.commands", cases, DMD_COUNT(cases));
}
