/* The serial protocol, on a player that has a live sign or no card. The input is a byte for the
 * board and a byte for the card, and then events: each is a letter and what that letter takes. */
#include "fuzz/support/harness.h"

#include "core/serial.h"
#include "fuzz/support/hardware.h"
#include "live/section.h"

#include <string.h>

enum {
    EVENT_MESSAGE = 'M', /* type, argument u16, count, payload; framed here with a good CRC */
    EVENT_LONG = 'L',    /* the same, with a count of 16 bits */
    EVENT_WAIT = 'W',    /* a byte, whose square is the ms */
    EVENT_KEYS = 'K',    /* a byte of keys */
    EVENT_CARD = 'C', /* a byte that chooses the card; any other byte goes on the line as it is */
};

enum {
    CARD_ALONE,
    CARD_LEADER,
    CARD_FOLLOWER,
    CARD_NONE,
    CARD_COUNT,
    MAX_EVENTS = 200,
    REPLY_POLLS = 100,
};

static void make_pack(spec_pack *pack) {
    static const char *const names[] = {"a", "b"};
    static const dmd_menu_item item = {DMD_SETTING_BRIGHTNESS, 10, 2, 10, 100};
    static const dmd_rule alarm = {
        DMD_RULE_ALARM,  1,          DMD_RULE_TIMED | DMD_RULE_BUZZER, .from_minute = 60,
        .snooze_min = 1, .ring_s = 5};
    static const spec_slot slots[] = {
        {DMD_SOURCE_VALUE, .low = -99, .high = INT32_MAX, .glyphs = SPEC_DIGITS, .steps = 2},
        {DMD_SOURCE_FAHRENHEIT, 10, -999, 999, .glyphs = "01", .place = 4},
        {DMD_SOURCE_DAY_OF_YEAR, .high = 366, .glyphs = "01", .place = 5},
    };
    spec_pack_field(pack, slots, DMD_COUNT(slots));
    spec_pack_names(pack, DMD_TABLE_VALUES, names, DMD_COUNT(names), 5);
    spec_pack_names(pack, DMD_TABLE_PROGRAMS, names, DMD_COUNT(names), 0);
    spec_pack_message(pack, 8, "i?i");
    spec_pack_menu(pack, &item, 1);
    spec_pack_rules(pack, &alarm, 1);
    spec_pack_frame(pack, (spec_frame){.text = "one", .field_mask = 1});
    spec_pack_frame(pack, (spec_frame){.text = "two", .hold = 50, .flags = DMD_RECORD_REST});
    spec_pack_end_program(pack);
    spec_pack_still(pack, "other");
    spec_pack_still(pack, "menu");
    pack->menu_programs = 1;
    spec_pack_finish(pack);
}

/* A board that is alone keeps its values, and a wall has a timer. */
static void add_definitions(spec_pack *pack) {
    static const dmd_kept_entry kept[] = {{{1}, 1}, {{2}, 3}};
    static const dmd_timer_entry timer = {5, 0, 1, {1, 1, 2}};
    pack->extra_type = pack->tiles == 0 ? "KEEP" : "TIME";
    if (pack->tiles == 0) {
        dmd_block_add(&pack->extra, kept, sizeof kept);
    } else {
        dmd_block_add(&pack->extra, &timer, sizeof timer);
    }
}

static const spec_pack *card(uint32_t choice) {
    static spec_pack packs[CARD_NONE] = {
        [CARD_LEADER] = {.tiles = 2}, [CARD_FOLLOWER] = {.tile = 1, .tiles = 2}};
    if (choice % CARD_COUNT == CARD_NONE) {
        return NULL;
    }
    spec_pack *pack = &packs[choice % CARD_COUNT];
    if (pack->file.size == 0) {
        add_definitions(pack);
        make_pack(pack);
    }
    return pack;
}

static void put_byte(void *line, uint8_t byte) {
    dmd_buffer_u8(line, byte);
}

static unsigned count_replies(const fake_board *board, size_t from, const dmd_message *message) {
    dmd_receiver receiver = {0};
    unsigned count = 0;
    for (size_t i = from; i < board->uart_out.size; i++) {
        count += dmd_message_receive(&receiver, board->uart_out.bytes[i]) &&
                 receiver.message.type == (message->type | DMD_MESSAGE_REPLY) &&
                 receiver.message.sequence == message->sequence;
    }
    return count;
}

/* Whatever came before it, a message gets one reply, or none if its type is one that never does. */
static void send_message(fake_board *board, dmd_bytes *input, size_t count_bytes, uint8_t number) {
    dmd_message message = {.type = (uint8_t)fuzz_take(input, 1), .sequence = number};
    message.argument = (uint16_t)fuzz_take(input, 2);
    size_t count = fuzz_take(input, count_bytes) % (DMD_MAX_PAYLOAD + 1);
    for (size_t i = 0; i < count && input->size > 0; i++) {
        message.payload.bytes[i] = (uint8_t)fuzz_take(input, 1);
    }
    size_t from = board->uart_out.size;
    dmd_message_send(&message, count, put_byte, &board->uart_in);
    unsigned due = message.type < DMD_MESSAGE_SYNC;
    int polls = 0;
    do {
        fake_board_skip(board, 1);
    } while (++polls < REPLY_POLLS && count_replies(board, from, &message) < due);
    FUZZ_REQUIRE(count_replies(board, from, &message) == due);
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    (void)context;
    dmd_bytes input = {bytes, size};
    fake_board board = fuzz_board(fuzz_take(&input, 1));
    static uint8_t store[FAKE_STORE_BYTES];
    board.store = memset(store, UINT8_MAX, sizeof store);
    fake_board_start(&board, card(fuzz_take(&input, 1)));
    for (uint8_t events = 0; input.size > 0 && events < MAX_EVENTS;) {
        uint32_t letter = fuzz_take(&input, 1);
        if (letter == EVENT_MESSAGE || letter == EVENT_LONG) {
            send_message(&board, &input, letter == EVENT_LONG ? 2 : 1, ++events);
        } else if (letter == EVENT_WAIT) {
            uint32_t root = fuzz_take(&input, 1);
            fake_board_skip(&board, root * root);
            events++;
        } else if (letter == EVENT_KEYS) {
            board.keys = (uint8_t)(fuzz_take(&input, 1) % (2 * DMD_KEY_BACK));
        } else if (letter == EVENT_CARD) {
            fake_board_insert(&board, card(fuzz_take(&input, 1)));
        } else {
            dmd_buffer_u8(&board.uart_in, letter);
        }
    }
    fake_board_skip(&board, 1);
    fake_board_free(&board);
}
