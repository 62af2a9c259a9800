/* A card or wires that misread, a card or panel that sticks, and how little the card is read. */
#include "support/fake_board.h"
#include "support/unit.h"

enum {
    FRAME_MS = 40
};

static spec_pack pack;
static fake_board board;
static uint32_t offsets[3];

/* "a", "b" and "c", for `hold` ticks each. */
static void make_pack(uint32_t hold) {
    pack = (spec_pack){0};
    for (int i = 0; i < 3; i++) {
        char text[] = {(char)('a' + i), '\0'};
        offsets[i] = spec_pack_frame(&pack, (spec_frame){.text = text, .hold = hold, .raw = true});
    }
    spec_pack_finish(&pack);
}

static void start(fake_board hardware) {
    board = hardware;
    fake_board_start(&board, &pack);
}

static void finish(void) {
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static dmd_status status(void) {
    return dmd_player_describe(&board.player).status;
}

static void one_misreading_of_any_byte_costs_no_frame_and_gives_no_code(void) {
    make_pack(1);
    unsigned retries = 0;
    for (uint32_t at = 0; at < 3 * pack.file.size; at++) {
        start((fake_board){.misreads = 1,
                           .misread_at = at / 3,
                           .single_buffer = at % 3 == 1,
                           .cache_bytes = at % 3 == 2 ? pack.file.size : 0});
        for (int frame = 0; frame < 6; frame++) {
            fake_board_run(&board, frame == 0 ? 2 : FRAME_MS);
            REQUIRE(fake_board_text(&board)[0] == 'a' + frame % 3);
        }
        CU_ASSERT_STRING_EQUAL(dmd_buffer_text(&board.uart_out), "dmdpack: playing\r\n");
        CHECK_EQUAL(board.checks[DMD_CARD_MISREAD], board.player.faults.retries);
        retries += board.player.faults.retries;
        fake_board_free(&board);
    }
    CU_ASSERT(retries > pack.file.size);
    spec_pack_free(&pack);
}

static void damage_is_not_blamed_on_the_wires(void) {
    make_pack(1);
    pack.file.bytes[offsets[1] + 30] ^= 1;
    pack.file.bytes[offsets[2] + 3] ^= 1;
    start((fake_board){0});
    fake_board_run(&board, 3000);
    CHECK_EQUAL(dmd_player_describe(&board.player).skipped_frames, 50);
    CHECK_EQUAL(board.checks[DMD_CARD_MISREAD], 0);
    CHECK_EQUAL(board.opens, 1);
    finish();
}

static void a_card_that_answers_but_gives_nothing_is_restarted(void) {
    make_pack(1);
    start((fake_board){0});
    board.wedged = true;
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "b");
    CHECK_EQUAL(board.player.faults.restarts, 1);
    CHECK_EQUAL(board.player.faults.restart_cause, DMD_RESTART_READ_ERRORS);
    CU_ASSERT(!fake_board_said(&board, "error"));
    finish();
}

static void so_is_one_that_sticks_before_the_first_frame(void) {
    make_pack(1);
    start((fake_board){.wedged_opens = 1});
    CHECK_SHOWS(&board, "a");
    CU_ASSERT(!fake_board_said(&board, "error"));
    fake_board_start(&board, NULL);
    fake_board_insert(&board, &pack);
    CHECK_EQUAL(dmd_player_open(&board.player), DMD_STATUS_OK);
    board.wedged = true;
    fake_board_run(&board, 2000);
    CHECK_EQUAL(status(), DMD_STATUS_OK);
    finish();
}

static void a_picture_that_cannot_be_read_blinks_its_cause_until_one_can(void) {
    for (int wires = 0; wires < 2; wires++) {
        make_pack(250);
        pack.file.bytes[offsets[1] + 30] ^= wires ? 0 : 1;
        start((fake_board){.misreads = wires ? 100000 : 0, .misread_at = offsets[1] + 30});
        fake_board_run(&board, 11000);
        CHECK_SHOWS(&board, "a");
        fake_board_run(&board, 1000);
        CHECK_EQUAL(status(), wires ? DMD_STATUS_NO_CARD : DMD_STATUS_DAMAGED);
        CHECK_SHOWS(&board, "(dark)");
        fake_board_run(&board, 8000);
        CHECK_EQUAL(status(), DMD_STATUS_OK);
        CHECK_SHOWS(&board, "c");
        CHECK_EQUAL(board.opens, 4);
        finish();
    }
}

static void stick_at_second_frame(fake_board *stuck) {
    stuck->panel_stuck = stuck->presents == 2;
}

static void a_panel_that_keeps_its_old_frame_is_configured_again(void) {
    make_pack(1);
    start((fake_board){.on_present = stick_at_second_frame});
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "b");
    CHECK_EQUAL(board.configures, 2);
    CHECK_EQUAL(board.player.faults.restart_cause, DMD_RESTART_PANEL_STUCK);
    finish();
}

static void a_very_slow_card_is_not_taken_for_a_stuck_one(void) {
    make_pack(1);
    start((fake_board){.seek_ms = 900, .swap_ms = 5});
    fake_board_run(&board, 20000);
    CU_ASSERT(board.presents > 5);
    CHECK_EQUAL(board.opens, 1);
    finish();
}

static void check_reads_nothing_until_the_card_goes(void) {
    unsigned reads = board.reads;
    fake_board_run(&board, 20000);
    CHECK_EQUAL(board.reads, reads);
    fake_board_insert(&board, NULL);
    fake_board_run(&board, 500);
    CHECK_EQUAL(status(), DMD_STATUS_NO_CARD);
    CHECK_EQUAL(board.player.faults.restart_cause, DMD_RESTART_CARD_SILENT);
    finish();
}

static void a_still_sign_is_read_once(void) {
    pack = (spec_pack){0};
    spec_pack_still(&pack, "still");
    spec_pack_finish(&pack);
    start((fake_board){0});
    check_reads_nothing_until_the_card_goes();
}

static void a_pack_that_fits_the_cache_is_read_only_when_it_is_opened(void) {
    make_pack(1);
    start((fake_board){.cache_bytes = pack.file.size});
    check_reads_nothing_until_the_card_goes();
    CU_ASSERT(board.presents >= 500);
}

static void an_unknown_encoding_needs_a_newer_player(void) {
    make_pack(5);
    uint8_t *header = pack.file.bytes + offsets[1];
    header[12] = 2;
    dmd_put_u32(header + 24, spec_crc(header, 24));
    start((fake_board){0});
    fake_board_run(&board, 5 * FRAME_MS - 1);
    CHECK_SHOWS(&board, "a");
    fake_board_run(&board, 3400);
    CHECK_SHOWS(&board, "(dark)");
    CHECK_EQUAL(status(), DMD_STATUS_NEWER_FORMAT);
    CHECK_EQUAL(board.flashes, 5);
    CHECK_EQUAL(dmd_player_describe(&board.player).skipped_frames, 0);
    finish();
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(one_misreading_of_any_byte_costs_no_frame_and_gives_no_code),
        TEST_CASE(damage_is_not_blamed_on_the_wires),
        TEST_CASE(a_card_that_answers_but_gives_nothing_is_restarted),
        TEST_CASE(so_is_one_that_sticks_before_the_first_frame),
        TEST_CASE(a_picture_that_cannot_be_read_blinks_its_cause_until_one_can),
        TEST_CASE(a_panel_that_keeps_its_old_frame_is_configured_again),
        TEST_CASE(a_very_slow_card_is_not_taken_for_a_stuck_one),
        TEST_CASE(a_still_sign_is_read_once),
        TEST_CASE(a_pack_that_fits_the_cache_is_read_only_when_it_is_opened),
        TEST_CASE(an_unknown_encoding_needs_a_newer_player),
    };
    return test_run("core.recovery", cases, DMD_COUNT(cases));
}
