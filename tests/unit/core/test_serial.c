/* Serial control. Messages are framed and read here from docs/serial.md, not by the core's code. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <lz4.h>
#include <string.h>

enum {
    END = 0xC0,
    ESCAPE = 0xDB,
    NO_REPLY = -1
};

static spec_pack pack;
static fake_board board;
static uint8_t reply[128]; /* the last one, without its framing */

static void start(bool with_card) {
    static const spec_slot QUEUE = {DMD_SOURCE_VALUE, 0, 0, 9, 1, SPEC_DIGITS, .place = 5};
    pack = (spec_pack){0};
    board = (fake_board){.swap_ms = 4};
    spec_pack_frame(&pack, (spec_frame){.text = "card ", .hold = 1000, .field_mask = 1});
    spec_pack_end_program(&pack);
    spec_pack_still(&pack, "closed");
    spec_pack_field(&pack, &QUEUE, 1);
    spec_pack_names(&pack, DMD_TABLE_VALUES, (const char *[]){"queue"}, 1, 0);
    spec_pack_names(&pack, DMD_TABLE_PROGRAMS, (const char *[]){"open", "closed"}, 2, 0);
    spec_pack_finish(&pack);
    fake_board_start(&board, with_card ? &pack : NULL);
}

static void finish(void) {
    fake_board_free(&board);
    spec_pack_free(&pack);
}

/* The sequence number is one that needs escaping. */
static void frame(dmd_buffer *line, int type, uint32_t argument, const void *payload, size_t size) {
    dmd_buffer plain = {0};
    dmd_buffer_u8(&plain, (uint32_t)type);
    dmd_buffer_u8(&plain, END);
    dmd_buffer_u16(&plain, argument);
    dmd_buffer_append(&plain, payload, size);
    dmd_buffer_u32(&plain, spec_crc(plain.bytes, plain.size));
    dmd_buffer_u8(line, END);
    for (size_t i = 0; i < plain.size; i++) {
        uint8_t byte = plain.bytes[i];
        if (byte == END || byte == ESCAPE) {
            dmd_buffer_u8(line, ESCAPE);
            byte = byte == END ? 0xDC : 0xDD;
        }
        dmd_buffer_u8(line, byte);
    }
    dmd_buffer_u8(line, END);
    dmd_buffer_free(&plain);
}

/* Runs the board, and returns the result in its reply. */
static int result(void) {
    dmd_buffer_free(&board.uart_out);
    fake_board_run(&board, 10);
    const uint8_t *at = (const uint8_t *)strchr(dmd_buffer_text(&board.uart_out), END);
    if (!at) {
        return NO_REPLY;
    }
    size_t size = 0;
    for (at++; *at != END; at++) {
        REQUIRE(size < sizeof reply);
        if (*at == ESCAPE) {
            at++;
            reply[size++] = *at == 0xDC ? END : ESCAPE;
        } else {
            reply[size++] = *at;
        }
    }
    REQUIRE(size >= 8 && dmd_get_u32(reply + size - 4) == spec_crc(reply, size - 4));
    return dmd_get_u16(reply + 2);
}

static int ask(int type, uint32_t argument, const void *payload, size_t size) {
    frame(&board.uart_in, type, argument, payload, size);
    int answer = result();
    CU_ASSERT(answer == NO_REPLY || (reply[0] == type + 128 && reply[1] == END));
    return answer;
}

static int ask_word(int type, uint32_t argument, uint32_t word) {
    return ask(type, argument, &word, sizeof word);
}

static int write_text(uint32_t offset, const char *text) {
    uint8_t payload[80];
    dmd_put_u32(payload, offset);
    memcpy(payload + 4, text, strlen(text) + 1);
    return ask(DMD_MESSAGE_WRITE, 0, payload, 4 + strlen(text));
}

static int swap(uint32_t timeout_s) {
    return ask(DMD_MESSAGE_SWAP, timeout_s, "", 0);
}

static const uint8_t *ask_status(void) {
    CHECK_EQUAL(ask(DMD_MESSAGE_STATUS, 0, "", 0), DMD_RESULT_OK);
    return reply + 4;
}

static void the_status_ends_with_the_faults(void) {
    start(true);
    fake_board_insert(&board, &pack);
    fake_board_run(&board, 1000);
    board.misreads = 1;
    board.misread_at = dmd_get_u32(pack.file.bytes + pack.index_offset + 4) + 30;
    CU_ASSERT(dmd_player_set_value(&board.player, spec_crc((const uint8_t *)"queue", 5), 4));
    fake_board_run(&board, 10);
    CU_ASSERT(memcmp(ask_status() + 48, "\1\0\1\0\1\0\xD4\x30\2\2\3\0", 12) == 0);
    finish();
}

static void the_clock_chip_is_reported_and_so_is_a_write_that_it_refuses(void) {
    start(true);
    CHECK_EQUAL(ask_status()[53], 0);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_TIME, 0, 1800000000), 0);
    fake_board_set_chip(&board, 1700000000, 0);
    board.chip[0x0F] = 0x80; /* its oscillator has stopped */
    fake_board_run(&board, 1000);
    CHECK_EQUAL(ask_status()[53], 2);
    board.chip_refuses_writes = true;
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_TIME, 0, 1800000000), 8);
    board.chip_refuses_writes = false;
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_TIME, 0, 1800000000), 0);
    fake_board_run(&board, 1000);
    CHECK_EQUAL(ask_status()[53], 1);
    board.has_chip = false;
    fake_board_run(&board, 1000);
    CHECK_EQUAL(ask_status()[53], 3);
    finish();
}

static void the_documented_request_gets_the_status(void) {
    start(true);
    fake_board_run(&board, 400);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_TIME, 0, 4102444700), DMD_RESULT_OK);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET, DMD_SETTING_BRIGHTNESS, 20), DMD_RESULT_OK);
    dmd_buffer_append(&board.uart_in, "\xC0\x01\x00\x00\x00\x79\xB8\xF8\x99\xC0", 10);
    CHECK_EQUAL(result(), DMD_RESULT_OK);
    const uint8_t *status = reply + 4;
    CU_ASSERT(memcmp(status, "\x01\x00\x00\x33\x04\x04\x00\x00", 8) == 0);
    CHECK_EQUAL(dmd_get_u32(status + 8), SPEC_PANEL_ID);
    CHECK_EQUAL(dmd_get_u32(status + 16), 64);
    CHECK_EQUAL(dmd_get_u32(status + 20), 10);
    CHECK_EQUAL(dmd_get_u32(status + 24), 4102444700);
    CHECK_EQUAL(dmd_get_u32(status + 28), 0x80000000);
    CHECK_EQUAL(dmd_get_u16(status + 36), 20);
    finish();
}

static void values_and_programs_are_set_by_name(void) {
    start(true);
    uint32_t value[] = {spec_name("queue"), 7};
    CHECK_EQUAL(ask(DMD_MESSAGE_SET_VALUE, 0, value, sizeof value), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "card 7");
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_PROGRAM, 0, spec_name("closed")), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "closed");
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_PROGRAM, 0, spec_name("lunch")), DMD_RESULT_UNKNOWN_NAME);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET, DMD_SETTING_PROGRAM, UINT32_MAX), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "card 7");
    finish();
}

static void settings_are_kept_only_when_asked(void) {
    start(true);
    ask_word(DMD_MESSAGE_SET, DMD_SETTING_BRIGHTNESS, 20);
    CHECK_EQUAL(ask(DMD_MESSAGE_SAVE, 0, "", 0), DMD_RESULT_OK);
    ask_word(DMD_MESSAGE_SET, DMD_SETTING_BRIGHTNESS, 0);
    CHECK_SHOWS(&board, "(dark)");
    fake_board_skip(&board, 60000);
    fake_board_start(&board, &pack);
    CHECK_EQUAL(board.brightness, 51);
    ask_word(DMD_MESSAGE_SET, DMD_SETTING_RESET, 0);
    fake_board_start(&board, &pack);
    CHECK_EQUAL(board.brightness, 255);
    finish();
}

static void bad_requests_are_refused_and_change_nothing(void) {
    start(true);
    CHECK_EQUAL(ask(63, 0, "", 0), DMD_RESULT_UNKNOWN_MESSAGE);
    CHECK_EQUAL(ask(DMD_MESSAGE_REPLY + 1, 0, "", 0), NO_REPLY);
    CHECK_EQUAL(ask(DMD_MESSAGE_WRITE, 0, "\0\0", 3), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(write_text(62, "abc"), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(write_text(UINT32_MAX, "abc"), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask(DMD_MESSAGE_WRITE_LZ4, 9, "\0\0\0\0\x10x", 6), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET_TIME, 0, 4102444800), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET, DMD_SETTING_PROGRAM, 2), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET, DMD_SETTING_BRIGHTNESS, 0x10001),
                DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SET, 256 + 1, 1), DMD_RESULT_BAD_ARGUMENT);
    CHECK_EQUAL(ask(DMD_MESSAGE_DRIVE, 0, "\1\1", 2), DMD_RESULT_BAD_ARGUMENT);
    CHECK_SHOWS(&board, "card 0");
    CU_ASSERT_FALSE(dmd_player_describe(&board.player).streaming);
    finish();
}

static void frames_show_at_the_swap_and_the_card_returns_after_the_time_out(void) {
    start(true);
    CHECK_EQUAL(write_text(0, "live \xC0\xDB"), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "card 0");
    CHECK_EQUAL(swap(2), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "live \xC0\xDB");
    write_text(5, "on");
    swap(2);
    swap(2);
    fake_board_run(&board, 1900);
    CHECK_SHOWS(&board, "live on");
    fake_board_run(&board, 100);
    CHECK_SHOWS(&board, "card 0");
    finish();
}

static void with_no_time_out_a_frame_stays_until_it_is_released(void) {
    start(true);
    write_text(0, "live");
    swap(0);
    fake_board_skip(&board, 100000000);
    CHECK_SHOWS(&board, "live 0");
    CHECK_EQUAL(ask(DMD_MESSAGE_RELEASE, 0, "", 0), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "card 0");
    finish();
}

static void a_write_straight_after_a_swap_waits_for_the_buffer(void) {
    start(true);
    fake_board_run(&board, 10);
    board.swap_ms = 8;
    frame(&board.uart_in, DMD_MESSAGE_WRITE, 0, "\0\0\0\0a", 5);
    frame(&board.uart_in, DMD_MESSAGE_SWAP, 5, "", 0);
    frame(&board.uart_in, DMD_MESSAGE_WRITE, 0, "\1\0\0\0b", 5);
    frame(&board.uart_in, DMD_MESSAGE_SWAP, 5, "", 0);
    fake_board_run(&board, 7);
    CHECK_SHOWS(&board, "aard 0");
    fake_board_run(&board, 1);
    CHECK_SHOWS(&board, "abrd 0");
    finish();
}

static void a_compressed_frame_shows_only_with_the_right_crc(void) {
    const char wire[64] = "ha ha ha ha ha ha ha ha";
    char payload[80] = {0};
    int size = LZ4_compress_default(wire, payload + 4, sizeof wire, sizeof payload - 4);
    start(true);
    CHECK_EQUAL(ask(DMD_MESSAGE_WRITE_LZ4, 64, payload, 4 + (size_t)size), DMD_RESULT_OK);
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SWAP, 5, spec_crc(wire, 63)), DMD_RESULT_WRONG_CRC);
    CHECK_SHOWS(&board, "card 0");
    CHECK_EQUAL(ask_word(DMD_MESSAGE_SWAP, 5, spec_crc(wire, 64)), DMD_RESULT_OK);
    CHECK_SHOWS(&board, wire);
    finish();
}

static void noise_and_half_messages_never_reach_even_a_single_buffer(void) {
    dmd_buffer whole = {0};
    uint32_t seed = 9;
    start(true);
    board.single_buffer = true;
    fake_board_start(&board, &pack);
    frame(&whole, DMD_MESSAGE_WRITE, 0, "\0\0\0\0live", 8);
    for (size_t cut = 0; cut + 1 < whole.size; cut++) {
        dmd_buffer_append(&board.uart_in, whole.bytes, cut);
    }
    for (size_t bit = 8; bit < 8 * (whole.size - 1); bit++) {
        dmd_buffer_append(&board.uart_in, whole.bytes, whole.size);
        board.uart_in.bytes[board.uart_in.size - whole.size + bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    for (int i = 0; i < 30000; i++) {
        dmd_buffer_u8(&board.uart_in, test_random(&seed) % (i < 20000 ? 256 : 128));
    }
    CHECK_EQUAL(result(), NO_REPLY);
    CHECK_EQUAL(board.uart_taken, board.uart_in.size);
    CHECK_SHOWS(&board, "card 0");
    CHECK_EQUAL(write_text(0, "live"), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "live 0");
    dmd_buffer_free(&whole);
    finish();
}

static int describe_panel(uint32_t frame_bytes) {
    dmd_buffer drive = {0};
    spec_pack_drive(&(spec_pack){.frame_bytes = frame_bytes}, &drive);
    int answer = ask(DMD_MESSAGE_DRIVE, 0, drive.bytes, drive.size);
    dmd_buffer_free(&drive);
    return answer;
}

static void a_drive_message_streams_with_no_card_or_to_another_panel(void) {
    for (int with_card = 0; with_card < 2; with_card++) {
        start(with_card);
        board.max_frame_bytes = 64;
        CHECK_EQUAL(write_text(0, "x"), with_card ? DMD_RESULT_OK : DMD_RESULT_NO_PANEL);
        CHECK_EQUAL(describe_panel(128), DMD_RESULT_TOO_BIG);
        CHECK_EQUAL(describe_panel(8), DMD_RESULT_OK);
        write_text(0, "probe");
        CHECK_SHOWS(&board, "(dark)");
        swap(3);
        fake_board_run(&board, 2900);
        CHECK_SHOWS(&board, "probe");
        fake_board_run(&board, 200);
        CHECK_SHOWS(&board, with_card ? "card 0" : "(dark)");
        finish();
    }
}

static dmd_buffer usb_in, usb_out;
static size_t usb_taken;
static unsigned bootsel_requests;

static int usb_read(void *context) {
    (void)context;
    return usb_taken < usb_in.size ? usb_in.bytes[usb_taken++] : -1;
}

static void usb_write(void *context, uint8_t byte) {
    (void)context;
    dmd_buffer_u8(&usb_out, byte);
}

static void request_bootsel(void *context) {
    (void)context;
    bootsel_requests++;
}

/* Whether `line` holds just the reply "done" to a message of that type. It is emptied. */
static bool is_answered(dmd_buffer *line, int type) {
    dmd_buffer wanted = {0};
    frame(&wanted, type + 128, DMD_RESULT_OK, "", 0);
    bool same = line->size == wanted.size && memcmp(line->bytes, wanted.bytes, wanted.size) == 0;
    dmd_buffer_free(&wanted);
    dmd_buffer_free(line);
    return same;
}

static void messages_that_cross_on_usb_and_the_uart_are_each_answered_where_they_came(void) {
    start(true);
    board.calls.usb_read = usb_read;
    board.calls.usb_write = usb_write;
    dmd_buffer by_usb = {0};
    dmd_buffer by_uart = {0};
    frame(&by_usb, DMD_MESSAGE_WRITE, 0, "\0\0\0\0usb", 8);
    frame(&by_uart, DMD_MESSAGE_SET, DMD_SETTING_BRIGHTNESS, "\x32\0\0\0", 4);
    dmd_buffer_free(&board.uart_out);
    for (size_t i = 0; i < by_usb.size; i++) {
        dmd_buffer_u8(&usb_in, by_usb.bytes[i]);
        dmd_buffer_u8(&board.uart_in, i < by_uart.size ? by_uart.bytes[i] : 0);
        fake_board_run(&board, 1);
    }
    CU_ASSERT(is_answered(&usb_out, DMD_MESSAGE_WRITE));
    CU_ASSERT(is_answered(&board.uart_out, DMD_MESSAGE_SET));
    CHECK_EQUAL(swap(5), DMD_RESULT_OK);
    CHECK_SHOWS(&board, "usb");
    CHECK_EQUAL(usb_out.size, 0);
    dmd_buffer_free(&by_usb);
    dmd_buffer_free(&by_uart);
    dmd_buffer_free(&usb_in);
    finish();
}

static void only_a_board_that_has_bootsel_takes_the_request(void) {
    start(true);
    CHECK_EQUAL(ask(12, 0, "", 0), DMD_RESULT_UNKNOWN_MESSAGE);
    board.calls.request_bootsel = request_bootsel;
    CHECK_EQUAL(ask(12, 0, "", 0), DMD_RESULT_OK);
    CHECK_EQUAL(bootsel_requests, 1);
    finish();
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(the_status_ends_with_the_faults),
        TEST_CASE(the_clock_chip_is_reported_and_so_is_a_write_that_it_refuses),
        TEST_CASE(the_documented_request_gets_the_status),
        TEST_CASE(values_and_programs_are_set_by_name),
        TEST_CASE(settings_are_kept_only_when_asked),
        TEST_CASE(bad_requests_are_refused_and_change_nothing),
        TEST_CASE(frames_show_at_the_swap_and_the_card_returns_after_the_time_out),
        TEST_CASE(with_no_time_out_a_frame_stays_until_it_is_released),
        TEST_CASE(a_write_straight_after_a_swap_waits_for_the_buffer),
        TEST_CASE(a_compressed_frame_shows_only_with_the_right_crc),
        TEST_CASE(noise_and_half_messages_never_reach_even_a_single_buffer),
        TEST_CASE(a_drive_message_streams_with_no_card_or_to_another_panel),
        TEST_CASE(messages_that_cross_on_usb_and_the_uart_are_each_answered_where_they_came),
        TEST_CASE(only_a_board_that_has_bootsel_takes_the_request),
    };
    return test_run("core.serial", cases, DMD_COUNT(cases));
}
