/* Plain commands, and the parallel bus. The input is a byte for the board, a byte for the port, and
 * then what comes on it. On the bus, each transfer has a byte of length in front. */
#include "fuzz/support/harness.h"

#include "core/utf8.h"
#include "fuzz/support/hardware.h"

#include <string.h>

enum {
    PORT_UART,
    PORT_USB,
    PORT_BUS,
    PORT_COUNT,
    MAX_POLLS = 100, /* for one command or transfer */
};

static dmd_bytes transfers;

static const spec_pack *card(void) {
    static const char *const values[] = {"a", "a.0", "Big name.00"};
    static const spec_slot slot = {DMD_SOURCE_VALUE, .high = INT32_MAX, .glyphs = SPEC_DIGITS};
    static spec_pack pack = {.extra_type = "CMDS"};
    if (pack.file.size == 0) {
        spec_pack_field(&pack, &slot, 1);
        spec_pack_names(&pack, DMD_TABLE_VALUES, values, DMD_COUNT(values), 5);
        spec_pack_names(&pack, DMD_TABLE_PROGRAMS, (const char *[]){"a", "b"}, 2, 0);
        spec_pack_frame(&pack, (spec_frame){.text = "one", .field_mask = 1});
        spec_pack_end_program(&pack);
        spec_pack_still(&pack, "other");
        spec_pack_finish(&pack);
    }
    return &pack;
}

/* All that a command can change. */
typedef struct {
    int32_t values[DMD_MAX_VALUES];
    int16_t settings[DMD_SETTING_COUNT];
    unsigned saves;
} effects;

static effects effects_of(const fake_board *board) {
    effects now = {.saves = board->saves};
    memcpy(now.values, board->player.fields.variables + DMD_VARIABLE_FIRST_VALUE,
           sizeof now.values);
    memcpy(now.settings, board->player.settings.values, sizeof now.settings);
    return now;
}

static bool has_changed(const fake_board *board, const effects *before) {
    effects now = effects_of(board);
    return now.saves != before->saves ||
           memcmp(now.values, before->values, sizeof now.values) != 0 ||
           memcmp(now.settings, before->settings, sizeof now.settings) != 0;
}

static void put_on_line(fake_board *board, const uint8_t *bytes, size_t size) {
    const dmd_remote_state *remote = &board->player.remote;
    dmd_buffer_free(&board->uart_out);
    dmd_buffer_append(&board->uart_in, bytes, size);
    for (int polls = 0; board->uart_taken < board->uart_in.size || remote->uart.commands.busy ||
                        remote->usb.commands.busy;
         polls++) {
        FUZZ_REQUIRE(polls < MAX_POLLS * (int)size);
        fake_board_skip(board, 1);
    }
}

static void check_reply(const dmd_buffer *reply) {
    const char *text = (const char *)reply->bytes;
    FUZZ_REQUIRE(reply->size >= 4 && memcmp(text + reply->size - 2, "\r\n", 2) == 0);
    FUZZ_REQUIRE(strncmp(text, "ok", 2) == 0 || strncmp(text, "error", 5) == 0);
    for (size_t at = 0; at < reply->size - 2;) {
        uint32_t code = 0;
        size_t bytes = dmd_utf8_decode(reply->bytes + at, reply->size - at, &code);
        FUZZ_REQUIRE(bytes > 0 && (!dmd_is_control(code) || code == '\t'));
        at += bytes;
    }
}

/* A line at a time, as a sender that waits for its replies. */
static void send_lines(fake_board *board, dmd_bytes input) {
    for (size_t start = 0, end = 0; end < input.size; start = end) {
        do {
            end++;
        } while (end < input.size && input.bytes[end - 1] != '\r' && input.bytes[end - 1] != '\n');
        const effects before = effects_of(board);
        put_on_line(board, input.bytes + start, end - start);
        bool has_frame = memchr(input.bytes + start, DMD_SLIP_END, end - start) != NULL;
        if (!has_frame && board->uart_out.size > 0) {
            check_reply(&board->uart_out);
        }
        FUZZ_REQUIRE(has_frame || !has_changed(board, &before) || fake_board_said(board, "ok"));
        fake_board_skip(board, DMD_REPLY_MAX_BYTES / 10);
    }
}

/* The input again, inside a frame that never ends. */
static void send_as_payload(fake_board *board, dmd_bytes input) {
    if (input.size > 0 && !memchr(input.bytes, DMD_SLIP_END, input.size)) {
        const effects before = effects_of(board);
        dmd_buffer_append(&board->uart_in, "\xC0\xC0", 2);
        put_on_line(board, input.bytes,
                    input.size < DMD_MAX_PAYLOAD ? input.size : DMD_MAX_PAYLOAD);
        FUZZ_REQUIRE(!has_changed(board, &before));
    }
}

static bool bus_has_transfer(void *context) {
    (void)context;
    return transfers.size > 0;
}

static size_t bus_take(void *context, uint8_t *bytes, size_t room) {
    (void)context;
    size_t size = fuzz_take(&transfers, 1);
    for (size_t at = 0; at < size && at < room; at++) {
        bytes[at] = (uint8_t)fuzz_take(&transfers, 1);
    }
    return size;
}

static void bus_set_status(void *context, uint8_t status) {
    (void)context;
    FUZZ_REQUIRE(status >> 3 == 0x10 && transfers.size == 0);
}

static void send_transfers(fake_board *board, dmd_bytes input) {
    transfers = input;
    board->calls.bus_has_transfer = bus_has_transfer;
    board->calls.bus_take = bus_take;
    board->calls.bus_set_status = bus_set_status;
    for (size_t polls = 0; transfers.size > 0; polls++) {
        FUZZ_REQUIRE(polls < MAX_POLLS * input.size);
        fake_board_skip(board, 1);
    }
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    (void)context;
    dmd_bytes input = {bytes, size};
    fake_board board = fuzz_board(fuzz_take(&input, 1));
    uint32_t port = fuzz_take(&input, 1) % PORT_COUNT;
    fake_board_start(&board, card());
    fake_board_skip(&board, 1);
    if (port == PORT_USB) {
        board.calls.usb_read = board.calls.uart_read;
        board.calls.usb_write = board.calls.uart_write;
        board.calls.uart_read = NULL;
        board.calls.uart_write = NULL;
    }
    if (port == PORT_BUS) {
        send_transfers(&board, input);
    } else {
        send_lines(&board, input);
        send_as_payload(&board, input);
    }
    fake_board_free(&board);
}
