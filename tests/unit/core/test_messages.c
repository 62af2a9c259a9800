/* Messages on a board: setting them, scrolling them in time, and passing them round a wall. What
 * should show is a frame of a built `text` page. */
#include "core/crc32.h"
#include "support/playing.h"

#include <string.h>

#define DISPLAY "display: {panel: p10, grid: 2x1}\n"
#define WALL "display: {panel: dmg1083, grid: 2x1, bits: 2}\n"
#define TOP "fps: 25\nmenu: false\ndefaults: {font: small, wrap: false, scroll: auto}\n"
#define ONE_MESSAGE TOP "pages: [{message: {name: m, initial: Hello}, duration: 1s}]"
#define LONG_TEXT "Mind the gap between the train and the platform"

enum {
    TICK_MS = 40,
    CACHE_BYTES = 20001, /* odd, so that the section has to be aligned */
    BYTES_PER_MS = 11,
};

typedef struct {
    fake_board board;
    spec_pack card;
} player;

static void start(player *one, dmd_pack_set packs, size_t tile) {
    one->board.cache_bytes = one->board.cache_bytes ? one->board.cache_bytes : CACHE_BYTES;
    test_start_board(&one->board, &one->card, (dmd_pack_set){packs.packs + tile, 1});
    fake_board_run(&one->board, 0);
}

static dmd_simulator *text_page(const char *display, const char *text) {
    return test_play(test_packs(display, TEST_TEXT(TOP "pages: [{text: '%s'}]", text)),
                     (dmd_simulation_options){0}, 0);
}

static bool shows(const player *one, dmd_simulator *expected, size_t tile, uint32_t tick) {
    REQUIRE(dmd_simulator_go_to(expected, tick));
    return one->board.shown && memcmp(one->board.shown, dmd_simulator_wire(expected, tile),
                                      one->board.frame_bytes) == 0;
}

static void put_byte(void *line, uint8_t byte) {
    dmd_buffer_u8(line, byte);
}

typedef struct {
    uint32_t result, detail;
} reply;

/* As docs/serial.md has it: type 14, with the name's CRC and then the text. */
static reply send(player *one, const char *name, const char *text) {
    dmd_message message = {.type = 14};
    message.payload.words[0] = dmd_crc32(0, (const uint8_t *)name, strlen(name));
    memcpy(message.payload.bytes + 4, text, strlen(text));
    size_t from = one->board.uart_out.size;
    dmd_message_send(&message, 4 + strlen(text), put_byte, &one->board.uart_in);
    fake_board_skip(&one->board, 0);
    dmd_receiver heard = {0};
    for (size_t i = from; i < one->board.uart_out.size; i++) {
        if (dmd_message_receive(&heard, one->board.uart_out.bytes[i]) &&
            heard.message.type == 128 + 14) {
            CHECK_EQUAL(heard.payload_bytes, 4);
            return (reply){heard.message.argument, heard.message.payload.words[0]};
        }
    }
    test_stop("a reply", __FILE__, __LINE__);
}

static const char *repeated(char letter, size_t count) {
    char *text = dmd_arena_alloc(test_context()->arena, count + 1, 1);
    REQUIRE(text);
    return memset(text, letter, count);
}

static void a_section_written_from_the_specification_plays(void) {
    spec_pack pack = {0};
    spec_pack_field(&pack, &(spec_slot){0}, 0);
    spec_pack_frame(&pack, (spec_frame){.text = "<........>", .hold = 100, .field_mask = 1});
    spec_pack_message(&pack, 1, "i?i");
    spec_pack_finish(&pack);
    player one = {.board.cache_bytes = CACHE_BYTES};
    fake_board_start(&one.board, &pack);
    fake_board_run(&one.board, 0);
    CHECK_SHOWS(&one.board, "<I.III.I.>");
    send(&one, "a", "iiiii");
    fake_board_run(&one.board, 3 * TICK_MS);
    CHECK_SHOWS(&one.board, "<.....I.I>");
    fake_board_free(&one.board);
    spec_pack_free(&pack);
}

static void a_text_that_is_set_replaces_the_initial_one(void) {
    for (int single = 0; single < 2; single++) {
        player one = {.board.single_buffer = single};
        start(&one, test_packs(DISPLAY, ONE_MESSAGE), 0);
        CU_ASSERT(shows(&one, text_page(DISPLAY, "Hello"), 0, 0));
        fake_board_run(&one.board, 200);
        CHECK_EQUAL(send(&one, "m", "Zürich").result, 0);
        CU_ASSERT(shows(&one, text_page(DISPLAY, "Zürich"), 0, 0));
        CHECK_EQUAL(send(&one, "m", "").result, 0);
        CU_ASSERT(shows(&one, text_page(DISPLAY, " "), 0, 0));
        fake_board_free(&one.board);
    }
}

static void what_is_refused_changes_nothing_and_says_why(void) {
    static const struct {
        const char *name, *text;
        reply expected;
    } cases[] = {
        {"n", "Hi", {4, 0}},        {"m", "Z\xFCrich", {11, 1}},     {"m", "ab\xC3", {11, 2}},
        {"m", "\xC0\xAF", {11, 0}}, {"m", "é\xED\xA0\x80", {11, 2}}, {"m", NULL, {10, 255}},
    };
    player one = {0};
    start(&one, test_packs(DISPLAY, ONE_MESSAGE), 0);
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        reply got = send(&one, cases[i].name, cases[i].text ? cases[i].text : repeated('x', 256));
        CHECK_EQUAL(got.result, cases[i].expected.result);
        CHECK_EQUAL(got.detail, cases[i].expected.detail);
    }
    fake_board_run(&one.board, 200);
    CHECK_EQUAL(one.board.presents, 1);
    CHECK_EQUAL(send(&one, "m", repeated('x', 255)).result, 0);
    fake_board_free(&one.board);
}

static void many_messages_share_their_room_without_touching(void) {
    const char *pages = TOP "pages:\n";
    for (int i = 0; i < 32; i++) {
        pages = TEST_TEXT("%s- {message: m%d, duration: 1s, scroll: none}\n", pages, i);
    }
    player one = {0};
    start(&one, test_packs(DISPLAY, pages), 0);
    CHECK_EQUAL(send(&one, "m1", "Two").result, 0);
    CHECK_EQUAL(send(&one, "m0", repeated('x', 96)).detail, 95);
    CHECK_EQUAL(send(&one, "m0", repeated('x', 95)).result, 0);
    CHECK_EQUAL(send(&one, "m31", repeated('x', 95)).result, 0);
    fake_board_run(&one.board, 1500);
    CU_ASSERT(shows(&one, text_page(DISPLAY, "Two"), 0, 0));
    fake_board_free(&one.board);
}

static void a_character_outside_the_set_shows_as_a_box_and_is_reported(void) {
    dmd_pack_set packs =
        test_packs(test_mono_display(16, 8), TOP
                   "pages: [{message: {name: m, characters: '0..9'}, align: left, valign: top}]");
    player one = {0};
    start(&one, packs, 0);
    reply got = send(&one, "m", "1€");
    CHECK_EQUAL(got.result, 9);
    CHECK_EQUAL(got.detail, 0x20AC);
    CHECK_EQUAL(send(&one, "m", "A").detail, 'A');
    test_write_art("box.png",
                   "####............/#..#............/#..#............/#..#............/"
                   "#..#............/#..#............/####............/................");
    dmd_pack_set box = test_packs(test_mono_display(16, 8), "pages: [{image: box.png}]");
    CU_ASSERT(shows(&one, test_play(box, (dmd_simulation_options){0}, 0), 0, 0));
    fake_board_free(&one.board);
}

/* From the middle of a tick, in which the scroll stands at `first`. */
static void check_scroll(player *one, dmd_simulator *expected, uint32_t first, uint32_t ticks) {
    unsigned presents = one->board.presents;
    for (uint32_t tick = first; tick < first + ticks; tick++) {
        REQUIRE(shows(one, expected, 0, tick));
        fake_board_run(&one->board, TICK_MS);
    }
    CHECK_EQUAL(one->board.presents - presents, ticks);
}

static void a_long_text_scrolls_a_pixel_a_tick_on_a_still_page_and_a_short_one_rests(void) {
    dmd_simulator *expected = text_page(DISPLAY, LONG_TEXT);
    player one = {.board = {.seek_ms = 1, .swap_ms = 3}};
    start(&one, test_packs(DISPLAY, ONE_MESSAGE), 0);
    dmd_player_set(&one.board.player, DMD_SETTING_INTERVAL, 2);
    fake_board_run(&one.board, 10 * TICK_MS + TICK_MS / 2);
    send(&one, "m", LONG_TEXT);
    check_scroll(&one, expected, 0, 40);
    /* A feed that repeats itself does not start it again. */
    send(&one, "m", LONG_TEXT);
    check_scroll(&one, expected, 40, 400);
    dmd_player_set(&one.board.player, DMD_SETTING_INTERVAL, DMD_DEFAULT);
    send(&one, "m", "Stop");
    fake_board_run(&one.board, 200);
    unsigned presents = one.board.presents;
    fake_board_run(&one.board, 3000);
    CHECK_EQUAL(one.board.presents, presents);
    CU_ASSERT(shows(&one, text_page(DISPLAY, "Stop"), 0, 0));
    fake_board_free(&one.board);
}

static void a_scroll_starts_with_its_page_or_goes_on_if_that_is_too_short(void) {
    static const struct {
        const char *keys;
        uint32_t page_ticks, second_start;
    } cases[] = {{"duration: 20s", 500, 0},
                 {"duration: 4s", 100, 100},
                 {"duration: 4s}, {text: B, when: {input: 1}", 100, 100}};
    dmd_simulator *expected = text_page(DISPLAY, LONG_TEXT);
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        player one = {0};
        start(&one,
              test_packs(DISPLAY, TEST_TEXT(TOP "pages: [{text: A, duration: 1s}, "
                                                "{message: {name: m, initial: " LONG_TEXT "}, %s}]",
                                            cases[i].keys)),
              0);
        fake_board_run(&one.board, 25 * TICK_MS + TICK_MS / 2);
        check_scroll(&one, expected, 0, cases[i].page_ticks);
        fake_board_run(&one.board, 25 * TICK_MS);
        check_scroll(&one, expected, cases[i].second_start, 90);
        fake_board_free(&one.board);
    }
}

static void a_text_outlasts_a_card_that_is_out_but_not_another_sign(void) {
    player one = {0};
    player other = {0};
    start(&one, test_packs(DISPLAY, ONE_MESSAGE), 0);
    start(&other, test_packs(DISPLAY, TOP "pages: [{message: {name: m, initial: New}}]"), 0);
    send(&one, "m", "Set");
    const spec_pack *cards[] = {&one.card, &other.card};
    const char *texts[] = {"Set", "New"};
    for (size_t i = 0; i < DMD_COUNT(cards); i++) {
        fake_board_insert(&one.board, NULL);
        fake_board_run(&one.board, 2000);
        CHECK_EQUAL(send(&one, "m", "Lost").result, 4);
        fake_board_insert(&one.board, cards[i]);
        fake_board_run(&one.board, 2000);
        CU_ASSERT(one.board.brightness > 0 && shows(&one, text_page(DISPLAY, texts[i]), 0, 0));
    }
    fake_board_free(&one.board);
    fake_board_free(&other.board);
}

static void damage_anywhere_in_the_section_is_code_6_and_too_little_ram_code_7(void) {
    dmd_pack_set packs =
        test_packs(DISPLAY, TOP "pages: [{message: {name: m, initial: '12', characters: '12'}}]");
    const dmd_section *section = dmd_pack_find(packs.packs[0], DMD_SECTION_MESSAGES);
    player one = {.board.cache_bytes = section->size};
    start(&one, packs, 0);
    CHECK_EQUAL(one.board.player.status, DMD_STATUS_TOO_BIG);
    fake_board_free(&one.board);
    for (uint32_t at = section->offset; at < section->offset + section->size; at++) {
        fake_board board = {.cache_bytes = CACHE_BYTES};
        one.card.file.bytes[at] ^= (uint8_t)(1U << at % 8);
        fake_board_start(&board, &one.card);
        fake_board_run(&board, 1);
        REQUIRE(board.player.status == DMD_STATUS_DAMAGED && board.presents == 0);
        one.card.file.bytes[at] ^= (uint8_t)(1U << at % 8);
        fake_board_free(&board);
    }
}

/* Runs a leader, and a follower that hears it at the line's speed if it has started. */
static void run_wall(player *tiles, size_t *sent, uint32_t ms) {
    for (; ms > 0; ms--) {
        fake_board_skip(&tiles[0].board, 1);
        const dmd_buffer *line = &tiles[0].board.uart_out;
        size_t count = dmd_min_size(line->size - *sent, BYTES_PER_MS);
        if (tiles[1].board.card) {
            dmd_buffer_append(&tiles[1].board.uart_in, line->bytes + *sent, count);
            fake_board_skip(&tiles[1].board, 1);
        }
        *sent += count;
    }
}

static void a_message_across_tiles_scrolls_in_step_also_on_one_that_starts_late(void) {
    dmd_pack_set packs = test_packs(WALL, TOP "pages: [{duration: 2s, zones: [{message: other,"
                                              " box: [0, 0, 9, 9]}, {message: m, box: [0, 0, 156, "
                                              "78]}]}]");
    dmd_simulator *expected = text_page(WALL, LONG_TEXT);
    player tiles[2] = {0};
    size_t sent = 0;
    start(&tiles[0], packs, 0);
    run_wall(tiles, &sent, TICK_MS / 2);
    send(&tiles[0], "m", LONG_TEXT);
    run_wall(tiles, &sent, 63 * TICK_MS);
    start(&tiles[1], packs, 1);
    run_wall(tiles, &sent, 32 * TICK_MS);
    for (uint32_t tick = 95; tick < 150; tick++) {
        REQUIRE(shows(&tiles[0], expected, 0, tick) && shows(&tiles[1], expected, 1, tick));
        run_wall(tiles, &sent, TICK_MS);
    }
    send(&tiles[0], "m", "Across both of the tiles");
    run_wall(tiles, &sent, 2 * TICK_MS);
    expected = text_page(WALL, "Across both of the tiles");
    CU_ASSERT(shows(&tiles[0], expected, 0, 0) && shows(&tiles[1], expected, 1, 0));
    fake_board_free(&tiles[0].board);
    fake_board_free(&tiles[1].board);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_section_written_from_the_specification_plays),
        TEST_CASE(a_text_that_is_set_replaces_the_initial_one),
        TEST_CASE(what_is_refused_changes_nothing_and_says_why),
        TEST_CASE(many_messages_share_their_room_without_touching),
        TEST_CASE(a_character_outside_the_set_shows_as_a_box_and_is_reported),
        TEST_CASE(a_long_text_scrolls_a_pixel_a_tick_on_a_still_page_and_a_short_one_rests),
        TEST_CASE(a_scroll_starts_with_its_page_or_goes_on_if_that_is_too_short),
        TEST_CASE(a_text_outlasts_a_card_that_is_out_but_not_another_sign),
        TEST_CASE(damage_anywhere_in_the_section_is_code_6_and_too_little_ram_code_7),
        TEST_CASE(a_message_across_tiles_scrolls_in_step_also_on_one_that_starts_late),
    };
    return test_run("messages", cases, DMD_COUNT(cases));
}
