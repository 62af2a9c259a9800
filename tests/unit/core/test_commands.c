/* Plain commands on a board's ports, as docs/commands.md specifies them. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <string.h>

static spec_pack pack;
static fake_board board;

/* The sign shows "card ", and then the last three digits of the price in hundredths. */
static void start_pack(spec_pack options) {
    static const spec_slot DIGITS[] = {
        {DMD_SOURCE_VALUE, 0, 0, 999, 100, SPEC_DIGITS, .place = 5},
        {DMD_SOURCE_VALUE, 0, 0, 999, 10, SPEC_DIGITS, .place = 6},
        {DMD_SOURCE_VALUE, 0, 0, 999, 1, SPEC_DIGITS, .place = 7},
    };
    static const char *const VALUES[] = {"price.00", "Unleaded 95.000", "queue", "größe",
                                         "queue.0"};
    pack = options;
    board = (fake_board){0};
    spec_pack_frame(&pack, (spec_frame){.text = "card ", .hold = 1000, .field_mask = 1});
    spec_pack_end_program(&pack);
    spec_pack_still(&pack, "closed");
    spec_pack_field(&pack, DIGITS, DMD_COUNT(DIGITS));
    spec_pack_names(&pack, DMD_TABLE_VALUES, VALUES, DMD_COUNT(VALUES), 0);
    spec_pack_names(&pack, DMD_TABLE_PROGRAMS, (const char *[]){"open", "happy hour"}, 2, 0);
    spec_pack_finish(&pack);
    fake_board_start(&board, &pack);
    fake_board_run(&board, 10);
}

static void start(void) {
    start_pack((spec_pack){.extra_type = "CMDS"});
}

static void finish(void) {
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static int32_t value(int index) {
    return board.player.fields.variables[DMD_VARIABLE_FIRST_VALUE + index];
}

/* Gives all that comes back. */
static const char *send_bytes(const void *bytes, size_t count) {
    dmd_buffer_free(&board.uart_out);
    dmd_buffer_append(&board.uart_in, bytes, count);
    fake_board_run(&board, 5);
    return dmd_buffer_text(&board.uart_out);
}

static const char *send(const char *text) {
    return send_bytes(text, strlen(text));
}

static void check_refused(const char *line, const char *why) {
    const char *reply = send(line);
    CHECK_TEXT(strncmp(reply, "error", 5) == 0 && strstr(reply, why) ? why : reply, why);
    CU_ASSERT(strchr(reply, '\n') == reply + strlen(reply) - 1);
}

static void a_value_is_set_however_its_sender_writes_the_line(void) {
    static const struct {
        const char *line;
        int32_t hundredths;
    } cases[] = {
        {"set price 1.79\n", 179},
        {"set price 1.8\r", 180},
        {"set price 2\r\n", 200},
        {"set price 1,65\n", 165},
        {"set price 1.500\n", 150},
        {"set price -.5\n", -50},
        {"\"set price 3.01\" \r\n", 301},
        {"set price 3.02 \r\n", 302},
        {"\xEF\xBB\xBFset price 3.03\r\n", 303},
        {"  SET\tPRICE   +3.04\n", 304},
        {"set \"price\" \"3.05\"\n", 305},
        {"set price 99999999\n", INT32_MAX},
    };
    start();
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        CHECK_TEXT(send(cases[i].line), "ok\r\n");
        CHECK_EQUAL(value(0), cases[i].hundredths);
    }
    CHECK_TEXT(send("\n \r\nset price 1.79\n"), "ok\r\n");
    CHECK_SHOWS(&board, "card 179");
    CHECK_TEXT(send("set unleaded 95 1.459\nset größe 7\nset queue 42\n"), "ok\r\nok\r\nok\r\n");
    CU_ASSERT(value(1) == 1459 && value(3) == 7 && value(2) == 42 && value(4) == 420);
    finish();
}

static void a_bad_line_says_why_and_changes_nothing(void) {
    static const char *const cases[][2] = {
        {"set cost 1\n", "no value or message 'cost'"},
        {"set price 1.799\n", "fewer decimals"},
        {"set price cheap\n", "takes a number"},
        {"set price 1.7.9\n", "takes a number"},
        {"set price 2147483648\n", "takes a number"},
        {"set price -\n", "takes a number"},
        {"set price\n", "a name and a value"},
        {"set price=1\n", "a name and a value"},
        {"program closed\n", "no program 'closed'"},
        {"program 3\n", "range"},
        {"program\n", "a name"},
        {"brightness 101\n", "0 to 100"},
        {"brightness -1\n", "0 to 100"},
        {"brightness 4.5\n", "0 to 100"},
        {"time 2027-01-31T09:00:00\n", "zone"},
        {"time 2027-02-29T09:00:00Z\n", "such as"},
        {"time 2027-01-31T24:00:00Z\n", "such as"},
        {"time 2000-01-01T00:30:00+01:00\n", "2000 to 2099"},
        {"time 2100-01-01T00:00:00Z\n", "2000 to 2099"},
        {"timer match go\n", "start, stop or reset"},
        {"timer match start\n", "no timer 'match'"},
        {"save now\n", "nothing"},
        {"AT+GCAP\r", "unknown command"},
        {"set gr\xF6\xDF"
         "e 9\n",
         "not UTF-8"},
        {"set price 1\xED\xA0\x80\n", "not UTF-8"},
        {"set price 17\x7F"
         "9\n",
         "control character"},
    };
    start();
    const dmd_player before = board.player;
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        check_refused(cases[i][0], cases[i][1]);
    }
    CU_ASSERT(!memcmp(before.fields.variables, board.player.fields.variables,
                      sizeof before.fields.variables));
    CU_ASSERT(!memcmp(&before.settings, &board.player.settings, sizeof before.settings));
    CU_ASSERT(!board.player.clock.valid && board.saves == 0);
    finish();
}

static void a_line_may_have_320_bytes_and_no_part_of_a_longer_one_counts(void) {
    char line[400];
    start();
    snprintf(line, sizeof line, "%-320s\n", "set price 1");
    CHECK_TEXT(send(line), "ok\r\n");
    snprintf(line, sizeof line, "%-321s\n", "set price 2");
    check_refused(line, "longer than 320");
    snprintf(line, sizeof line, "%340s\n", "set price 3");
    check_refused(line, "longer than 320");
    CHECK_EQUAL(value(0), 100);
    finish();
}

static void the_program_the_brightness_and_the_time_are_set_and_told(void) {
    start();
    CHECK_TEXT(send("status\n"), "ok state=playing program=1 brightness=100\r\n");
    CHECK_TEXT(send("program Happy Hour\nbrightness 40\n"), "ok\r\nok\r\n");
    CHECK_SHOWS(&board, "closed");
    CHECK_EQUAL(board.brightness, 102);
    CHECK_TEXT(send("time 2027-01-31T09:00:00Z\n"), "ok\r\n");
    CHECK_EQUAL(board.player.clock.utc_s, spec_utc("2027-01-31 09:00:00"));
    dmd_player_set_temperature(&board.player, -25);
    CHECK_TEXT(send("time 2028-03-01 00:15:07.250000+05:45\nstatus\n"),
               "ok\r\nok state=playing program=2 brightness=40 time=2028-02-29T18:30:07Z "
               "temperature=-0.25\r\n");
    CHECK_EQUAL(board.player.clock.ms, 250 + 5);
    CHECK_TEXT(send("time 1999-12-31T20:00-0500\n"), "ok\r\n");
    CHECK_EQUAL(board.player.clock.utc_s, spec_utc("2000-01-01 01:00:00"));
    CHECK_TEXT(send("program auto\nbrightness auto\n"), "ok\r\nok\r\n");
    CHECK_SHOWS(&board, "card 000");
    CHECK_EQUAL(board.brightness, 255);
    CHECK_TEXT(send("program 2\nbrightness 20%\nsave\n"), "ok\r\nok\r\nok\r\n");
    fake_board_start(&board, &pack);
    fake_board_run(&board, 10);
    CHECK_SHOWS(&board, "closed");
    CHECK_EQUAL(board.brightness, 51);
    finish();
}

static void with_the_card_out_a_command_gives_the_fault(void) {
    start();
    fake_board_insert(&board, NULL);
    fake_board_run(&board, 3000);
    CHECK_TEXT(send("status\nset price 1\n"), "error 1: no card\r\nerror 1: no card\r\n");
    finish();
}

static void only_a_sign_that_asks_takes_them_and_never_a_walls_follower(void) {
    const spec_pack others[] = {{0}, {.extra_type = "CMDS", .tile = 1, .tiles = 2}};
    for (size_t i = 0; i < DMD_COUNT(others); i++) {
        start_pack(others[i]);
        CHECK_TEXT(send("set price 1\n"), "");
        CHECK_EQUAL(value(0), 0);
        finish();
    }
}

static void put_byte(void *line, uint8_t byte) {
    dmd_buffer_u8(line, byte);
}

/* It asks for the status, and its payload is all commands. */
static dmd_buffer frame_of_commands(void) {
    static const char payload[] = "set price 6\nset price 6\r\nset price 6\n";
    dmd_message message = {.type = DMD_MESSAGE_STATUS, .sequence = '\n'};
    dmd_buffer frame = {0};
    memcpy(message.payload.bytes, payload, sizeof payload - 1);
    dmd_message_send(&message, sizeof payload - 1, put_byte, &frame);
    return frame;
}

static void lines_and_frames_follow_each_other_with_no_gap(void) {
    dmd_buffer frame = frame_of_commands();
    start();
    dmd_buffer_printf(&board.uart_in, "set queue 1\nset price");
    dmd_buffer_append(&board.uart_in, frame.bytes, frame.size);
    send("set queue 2\n");
    const dmd_buffer *out = &board.uart_out;
    REQUIRE(out->size > 64);
    CU_ASSERT(memcmp(out->bytes, "ok\r\n\xC0\x81\n\0\0", 9) == 0);
    CU_ASSERT(memcmp(out->bytes + out->size - 5, "\xC0ok\r\n", 5) == 0);
    CU_ASSERT(value(0) == 0 && value(2) == 2);
    dmd_buffer_free(&frame);
    finish();
}

static void no_fault_in_a_frame_lets_its_payload_be_obeyed(void) {
    static const uint8_t wrong_bytes[] = {0xC0, '\n', 's', 0xDB, 0};
    dmd_buffer frame = frame_of_commands();
    start();
    for (size_t at = 0; at < frame.size; at++) {
        for (size_t fault = 0; fault < sizeof wrong_bytes + 2; fault++) {
            bool cut_short = fault == sizeof wrong_bytes + 1;
            dmd_buffer_append(&board.uart_in, frame.bytes, at);
            if (fault < sizeof wrong_bytes) {
                dmd_buffer_u8(&board.uart_in, wrong_bytes[fault]);
            }
            send_bytes(frame.bytes + at + 1, cut_short ? 0 : frame.size - at - 1);
            fake_board_skip(&board, 100);
            CHECK_TEXT(send("set queue 1\n"), "ok\r\n");
            CHECK_EQUAL(value(0), 0);
        }
    }
    dmd_buffer_free(&frame);
    finish();
}

static void after_noise_a_feed_that_never_pauses_is_taken_up_again(void) {
    start();
    CU_ASSERT(strstr(send_bytes("set price 1\0009\n", 14), "error: noise") != NULL);
    send("\xC0");
    for (int i = 0; i < 200; i++) {
        send("set price 2\n");
        CU_ASSERT(i > 80 || value(0) == 0);
    }
    CHECK_EQUAL(value(0), 200);
    finish();
}

/* Sends back all that the board says, with `prefix` in front. Gives how often that was. */
static int count_rounds(const char *prefix) {
    char said[200];
    int rounds = 0;
    for (const char *reply = send("what\n"); *reply && rounds < 1000; rounds++) {
        snprintf(said, sizeof said, "%s%s", prefix, reply);
        fake_board_run(&board, 10);
        reply = send(said);
    }
    return rounds;
}

static void a_port_that_answers_back_is_soon_left_alone(void) {
    start();
    CHECK_EQUAL(count_rounds(""), 1);
    CHECK_TEXT(send("ok\r\n\r\ndmdpack: playing\r\nerror 1: no card\r\n"), "");
    fake_board_run(&board, 1000);
    CHECK_EQUAL(count_rounds("sh: not found: "), 32);
    CHECK_TEXT(send("set price 1\n"), "ok\r\n");
    finish();
}

static void replies_that_the_uart_has_no_time_for_are_dropped_and_no_command_is(void) {
    start();
    for (int i = 0; i < 200; i++) {
        dmd_buffer_printf(&board.uart_in, "status\n");
    }
    send("set price 1\n");
    CHECK_EQUAL(value(0), 100);
    CU_ASSERT(board.uart_out.size > 1000 && board.uart_out.size < 1200);
    finish();
}

static void on_a_slow_card_each_poll_looks_up_one_name(void) {
    start();
    board.seek_ms = 2;
    dmd_buffer_printf(&board.uart_in, "set unleaded 95 1\n");
    int polls = 0;
    for (; !fake_board_said(&board, "ok") && polls < 100; polls++) {
        unsigned seeks = board.seeks;
        fake_board_skip(&board, 1);
        CU_ASSERT(board.seeks - seeks <= 4);
    }
    CU_ASSERT(polls > 9 && value(1) == 1000);
    finish();
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_value_is_set_however_its_sender_writes_the_line),
        TEST_CASE(a_bad_line_says_why_and_changes_nothing),
        TEST_CASE(a_line_may_have_320_bytes_and_no_part_of_a_longer_one_counts),
        TEST_CASE(the_program_the_brightness_and_the_time_are_set_and_told),
        TEST_CASE(with_the_card_out_a_command_gives_the_fault),
        TEST_CASE(only_a_sign_that_asks_takes_them_and_never_a_walls_follower),
        TEST_CASE(lines_and_frames_follow_each_other_with_no_gap),
        TEST_CASE(no_fault_in_a_frame_lets_its_payload_be_obeyed),
        TEST_CASE(after_noise_a_feed_that_never_pauses_is_taken_up_again),
        TEST_CASE(a_port_that_answers_back_is_soon_left_alone),
        TEST_CASE(replies_that_the_uart_has_no_time_for_are_dropped_and_no_command_is),
        TEST_CASE(on_a_slow_card_each_poll_looks_up_one_name),
    };
    return test_run("core.commands", cases, DMD_COUNT(cases));
}
