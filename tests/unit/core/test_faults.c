/* Cards that are missing, changed or damaged. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

static void check_fault(fake_board board, spec_pack *pack, dmd_status status, const char *line) {
    fake_board_start(&board, pack);
    /* Two groups, each of flashes of 512 ms and a pause. */
    fake_board_run(&board, 2 * (status * 512 + 1280) - 10);
    CHECK_EQUAL(dmd_player_describe(&board.player).status, status);
    CHECK_EQUAL(board.flashes, 2 * status);
    CU_ASSERT_STRING_EQUAL(dmd_buffer_text(&board.uart_out), line);
    CHECK_EQUAL(board.presents, 0);
    CHECK_SHOWS(&board, "(dark)");
    fake_board_free(&board);
}

static void check_pack_fault(spec_pack pack, fake_board board, dmd_status status,
                             const char *line) {
    spec_pack_still(&pack, "sign");
    spec_pack_finish(&pack);
    check_fault(board, &pack, status, line);
    spec_pack_free(&pack);
}

static void each_fault_has_its_own_blink_code_and_one_line(void) {
    static const char *const FROM_BOARD[] = {
        [DMD_STATUS_NO_CARD] = "dmdpack: error 1: no card\r\n",
        [DMD_STATUS_NO_FILE_SYSTEM] = "dmdpack: error 2: unknown file system\r\n",
        [DMD_STATUS_EXFAT] = "dmdpack: error 3: exFAT is not supported\r\n",
        [DMD_STATUS_NO_PACK] = "dmdpack: error 4: no SIGN.DMD\r\n",
    };
    for (dmd_status status = DMD_STATUS_NO_CARD; status <= DMD_STATUS_NO_PACK; status++) {
        check_pack_fault((spec_pack){0}, (fake_board){.open_status = status}, status,
                         FROM_BOARD[status]);
    }
    const char *newer = "dmdpack: error 5: newer format\r\n";
    const char *too_big = "dmdpack: error 7: pack too big\r\n";
    const fake_board plain = {0};
    check_pack_fault((spec_pack){.version = 2}, plain, DMD_STATUS_NEWER_FORMAT, newer);
    check_pack_fault((spec_pack){.extra_type = "Xtra"}, plain, DMD_STATUS_NEWER_FORMAT, newer);
    check_pack_fault((spec_pack){.fps = 241}, plain, DMD_STATUS_DAMAGED,
                     "dmdpack: error 6: damaged pack\r\n");
    check_pack_fault((spec_pack){0}, (fake_board){.max_frame_bytes = 60}, DMD_STATUS_TOO_BIG,
                     too_big);
    check_pack_fault((spec_pack){.live_flags = 1, .max_patches = 129}, plain, DMD_STATUS_TOO_BIG,
                     too_big);
    check_pack_fault((spec_pack){.driver = 9}, plain, DMD_STATUS_UNSUPPORTED_PANEL,
                     "dmdpack: error 8: unsupported panel\r\n");
}

/* A real card takes up to a second to start, and is started again for each try. */
static void a_slow_card_leaves_the_blink_code_whole(void) {
    for (uint32_t open_ms = 150; open_ms < 1200; open_ms += 250) {
        fake_board board = {.open_ms = open_ms, .open_status = DMD_STATUS_NO_PACK};
        spec_pack pack = {0};
        spec_pack_still(&pack, "sign");
        spec_pack_finish(&pack);
        fake_board_start(&board, &pack);
        while (board.opens < 4) {
            bool was_lit = board.led;
            unsigned opens = board.opens;
            unsigned flashes = board.flashes;
            fake_board_skip(&board, 1);
            CU_ASSERT(board.opens == opens || (!was_lit && flashes == 4 * opens));
        }
        board.open_status = DMD_STATUS_OK;
        fake_board_run(&board, 5000);
        CHECK_SHOWS(&board, "sign");
        fake_board_free(&board);
        spec_pack_free(&pack);
    }
}

static void a_card_that_falls_silent_while_it_opens_is_soon_tried_again(void) {
    fake_board board = {.open_ms = 300, .open_status = DMD_STATUS_NO_CARD};
    spec_pack pack = {0};
    spec_pack_still(&pack, "sign");
    spec_pack_finish(&pack);
    fake_board_start(&board, &pack);
    board.open_status = DMD_STATUS_OK;
    fake_board_run(&board, 900);
    CHECK_SHOWS(&board, "sign");
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void a_pack_cut_short_anywhere_is_damaged(void) {
    spec_pack pack = {0};
    spec_pack_still(&pack, "sign");
    spec_pack_finish(&pack);
    while (pack.file.size-- > 0) {
        fake_board board = {0};
        fake_board_start(&board, &pack);
        CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_DAMAGED);
        fake_board_free(&board);
    }
    spec_pack_free(&pack);
}

static void make_letters(spec_pack *pack, uint32_t offsets[26]) {
    for (int i = 0; i < 26; i++) {
        char text[] = {(char)('a' + i), '\0'};
        offsets[i] = spec_pack_frame(pack, (spec_frame){.text = text, .hold = 2, .raw = i % 2});
    }
    spec_pack_finish(pack);
}

static void a_damaged_frame_or_header_costs_only_itself(void) {
    for (int single = 0; single < 2; single++) {
        spec_pack pack = {0};
        fake_board board = {.single_buffer = single};
        uint32_t offsets[26];
        char seen[27] = "";
        make_letters(&pack, offsets);
        pack.file.bytes[offsets['c' - 'a'] + 29] ^= 1;
        pack.file.bytes[offsets['f' - 'a'] + 28] ^= 1;
        pack.file.bytes[offsets['k' - 'a'] + 8] ^= 1;
        pack.file.bytes[offsets['l' - 'a'] + 2] ^= 1;
        pack.file.bytes[offsets['z' - 'a'] + 25] ^= 1;
        fake_board_start(&board, &pack);
        for (int i = 0; i < 26; i++) {
            seen[i] = fake_board_text(&board)[0];
            fake_board_run(&board, 80);
        }
        CU_ASSERT_STRING_EQUAL(seen, "abbdeeghijjjmnopqrstuvwxyy");
        CHECK_SHOWS(&board, "a");
        CHECK_EQUAL(dmd_player_describe(&board.player).skipped_frames, 5);
        CU_ASSERT_STRING_EQUAL(dmd_buffer_text(&board.uart_out),
                               "dmdpack: playing\r\ndmdpack: damaged frame skipped\r\n");
        fake_board_free(&board);
        spec_pack_free(&pack);
    }
}

static void a_still_page_that_was_misread_is_read_again(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    uint32_t offset = spec_pack_frame(&pack, (spec_frame){.text = "still", .hold = 100000});
    spec_pack_finish(&pack);
    pack.file.bytes[offset + 30] ^= 1;
    fake_board_start(&board, &pack);
    CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_DAMAGED);
    pack.file.bytes[offset + 30] ^= 1;
    fake_board_run(&board, 500);
    CHECK_SHOWS(&board, "still");
    CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_OK);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void bad_lz4_with_a_good_crc_is_never_shown(void) {
    static const struct {
        uint8_t bytes[12];
        uint32_t size;
    } BLOCKS[] = {
        {{0x10, 'x'}, 2},                           /* too little */
        {{0x1F, 'x', 1, 0, 45, 0x00}, 6},           /* a match one byte too long */
        {{0x1F, 'x', 2, 0, 44, 0x00}, 6},           /* a match from before the start */
        {{0x1F, 'x', 0, 0, 44, 0x00}, 6},           /* a distance of 0 */
        {{0x1F, 'x', 1, 0, 43, 0x20, 'y', 'z'}, 8}, /* literals past the end */
        {{0x1F, 'x', 1, 0, 43, 0x10}, 6},           /* literals that are not there */
        {{0xFF, 255, 255, 255, 255, 255, 255}, 7},  /* a length with no end */
        {{0x1F, 'x', 1}, 3},                        /* half a distance */
    };
    for (size_t i = 0; i < 2 * DMD_COUNT(BLOCKS); i++) {
        spec_pack pack = {0};
        fake_board board = {.single_buffer = i % 2};
        spec_pack_frame(&pack, (spec_frame){.text = "good"});
        spec_pack_frame(&pack, (spec_frame){.block = BLOCKS[i / 2].bytes,
                                            .block_bytes = BLOCKS[i / 2].size,
                                            .hold = 9});
        spec_pack_finish(&pack);
        fake_board_start(&board, &pack);
        fake_board_run(&board, 100);
        CHECK_SHOWS(&board, "good");
        CHECK_EQUAL(dmd_player_describe(&board.player).skipped_frames, 1);
        fake_board_free(&board);
        spec_pack_free(&pack);
    }
}

static void a_card_put_back_goes_on_from_the_tick_that_is_due(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    uint32_t offsets[26];
    make_letters(&pack, offsets);
    fake_board_start(&board, &pack);
    fake_board_run(&board, 600);
    fake_board_insert(&board, NULL);
    fake_board_run(&board, 400);
    CHECK_SHOWS(&board, "(dark)");
    CU_ASSERT(fake_board_said(&board, "no card"));
    fake_board_insert(&board, &pack);
    fake_board_run(&board, 600);
    CHECK_SHOWS(&board, "u");
    CHECK_EQUAL(board.configures, 1);
    CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_OK);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void a_card_swapped_during_a_long_still_page_plays_within_a_second(void) {
    spec_pack first = {0};
    spec_pack second = {.frame_bytes = 16};
    fake_board board = {0};
    spec_pack_frame(&first, (spec_frame){.text = "first", .hold = 15000});
    spec_pack_finish(&first);
    spec_pack_still(&second, "second");
    spec_pack_finish(&second);
    fake_board_start(&board, &first);
    fake_board_run(&board, 5000);
    fake_board_insert(&board, &second);
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "second");
    CHECK_EQUAL(board.frame_bytes, 16);
    fake_board_free(&board);
    spec_pack_free(&first);
    spec_pack_free(&second);
}

/* A sign that uses every table. At LIVE_TIME it plays its second program. */
static void make_live_sign(spec_pack *pack) {
    static const spec_slot VALUE = {DMD_SOURCE_VALUE, .high = 9, .glyphs = "0123", .place = 0};
    static const spec_slot HOUR = {DMD_SOURCE_HOUR_12, .high = 12, .glyphs = "xyz", .place = 1};
    static const dmd_rule RULES[] = {
        {DMD_RULE_PROGRAM, 1, DMD_RULE_TIMED, .from_minute = 13 * 60, .minutes = 60},
        {DMD_RULE_BRIGHTNESS, 99, .flags = 0},
    };
    pack->frame_bytes = 32;
    spec_pack_field(pack, &VALUE, 1);
    spec_pack_field(pack, &HOUR, 1);
    spec_pack_rules(pack, RULES, DMD_COUNT(RULES));
    spec_pack_names(pack, DMD_TABLE_VALUES, (const char *[]){"queue"}, 1, 2);
    spec_pack_zone(pack, "CET-1");
    spec_pack_still(pack, "wrong program");
    spec_pack_frame(pack, (spec_frame){.text = "..a", .field_mask = 3});
    spec_pack_frame(pack, (spec_frame){.text = "..b", .raw = true, .hold = 2});
    spec_pack_frame(pack, (spec_frame){.text = "..c", .first_field = 1, .field_mask = 1});
    spec_pack_finish(pack);
}

static bool shows_only_true_frames(fake_board *board) {
    static const char TRUE_FRAMES[][32] = {"2ya", "..b", ".yc"};
    bool seen = board->brightness == 0;
    for (size_t i = 0; !seen && i < DMD_COUNT(TRUE_FRAMES); i++) {
        seen = memcmp(board->front, TRUE_FRAMES[i], 32) == 0 && board->brightness == 99;
    }
    return seen;
}

static fake_board board_at_lunchtime(unsigned variety) {
    fake_board board = {.single_buffer = variety % 3 == 0,
                        .cache_bytes = variety % 3 == 1 ? 64 : 0};
    fake_board_set_chip(&board, spec_utc("2026-01-05 12:30:00"), 0);
    return board;
}

static void one_flipped_bit_anywhere_is_never_shown_as_a_wrong_frame(void) {
    spec_pack pack = {0};
    make_live_sign(&pack);
    unsigned unharmed = 0;
    for (unsigned bit = 0; bit < pack.file.size * 8; bit++) {
        fake_board board = board_at_lunchtime(bit);
        pack.file.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        fake_board_start(&board, &pack);
        for (int step = 0; step < 12; step++) {
            REQUIRE(shows_only_true_frames(&board));
            fake_board_skip(&board, step < 8 ? 40 : 290);
        }
        unharmed += board.presents >= 8;
        pack.file.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        fake_board_free(&board);
    }
    /* Bits in unused glyphs, the other program and the index do no harm; the others do. */
    CU_ASSERT(unharmed > pack.file.size && unharmed < pack.file.size * 6);
    spec_pack_free(&pack);
}

static void a_card_pulled_at_any_read_never_leaves_half_a_frame(void) {
    spec_pack pack = {0};
    make_live_sign(&pack);
    for (unsigned pull = 3; pull < 600; pull++) {
        fake_board board = board_at_lunchtime(pull);
        board.pull_after = pull / 3;
        fake_board_start(&board, &pack);
        for (int step = 0; step < 100; step++) {
            REQUIRE(shows_only_true_frames(&board));
            fake_board_skip(&board, 20);
        }
        CHECK_EQUAL(dmd_player_describe(&board.player).status, DMD_STATUS_NO_CARD);
        fake_board_insert(&board, &pack);
        fake_board_run(&board, 520);
        CU_ASSERT(board.brightness != 0 && shows_only_true_frames(&board));
        fake_board_free(&board);
    }
    spec_pack_free(&pack);
}

/* A CRC that passes everything lets nonsense through to all the code behind the checks. */
static uint32_t blind_crc(uint32_t crc, const uint8_t *bytes, size_t count) {
    (void)bytes;
    (void)count;
    return crc;
}

static void zero_the_crcs(dmd_buffer *file) {
    uint8_t original[2048];
    REQUIRE(file->size <= sizeof original);
    memcpy(original, file->bytes, file->size);
    for (size_t entry = 12; entry < 12 + 16 * (size_t)original[6]; entry += 16) {
        dmd_put_u32(file->bytes + entry + 12, 0);
    }
    for (size_t end = 4; end + 4 <= file->size; end++) {
        for (size_t start = end > 130 ? end - 130 : 0; start + 4 <= end; start++) {
            if (spec_crc(original + start, end - start) == dmd_get_u32(original + end)) {
                dmd_put_u32(file->bytes + end, 0);
            }
        }
    }
    for (size_t entry = 0; entry < 4; entry++) {
        size_t index = dmd_get_u32(original + 12 + 16 + 4);
        dmd_put_u32(file->bytes + dmd_get_u32(original + index + 8 * entry + 4) + 20, 0);
    }
}

static void nonsense_that_passes_every_crc_stays_in_bounds_and_ends(void) {
    static const uint8_t EDGES[] = {0, 1, 0x7F, 0x80, 0xFF};
    spec_pack pack = {0};
    uint32_t seed = 11;
    unsigned played = 0;
    make_live_sign(&pack);
    zero_the_crcs(&pack.file);
    for (unsigned round = 0; round < 6000; round++) {
        spec_pack copy = {0};
        dmd_buffer_append(&copy.file, pack.file.bytes, pack.file.size);
        for (unsigned i = 0; i <= round % 4; i++) {
            size_t at = test_random(&seed) % (pack.file.size - 3);
            memset(copy.file.bytes + at, EDGES[test_random(&seed) % 5], round % 5 == 0 ? 4 : 1);
        }
        fake_board board = board_at_lunchtime(round);
        board.max_frame_bytes = 4096;
        fake_board_start(&board, NULL);
        board.calls.crc32 = blind_crc;
        fake_board_insert(&board, &copy);
        for (int step = 0; step < 10; step++) {
            fake_board_skip(&board, step == 0 ? 600 : 40);
        }
        played += board.presents > 0;
        fake_board_free(&board);
        spec_pack_free(&copy);
    }
    CU_ASSERT(played > 3000);
    spec_pack_free(&pack);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(each_fault_has_its_own_blink_code_and_one_line),
        TEST_CASE(a_slow_card_leaves_the_blink_code_whole),
        TEST_CASE(a_card_that_falls_silent_while_it_opens_is_soon_tried_again),
        TEST_CASE(a_pack_cut_short_anywhere_is_damaged),
        TEST_CASE(a_damaged_frame_or_header_costs_only_itself),
        TEST_CASE(a_still_page_that_was_misread_is_read_again),
        TEST_CASE(bad_lz4_with_a_good_crc_is_never_shown),
        TEST_CASE(a_card_put_back_goes_on_from_the_tick_that_is_due),
        TEST_CASE(a_card_swapped_during_a_long_still_page_plays_within_a_second),
        TEST_CASE(one_flipped_bit_anywhere_is_never_shown_as_a_wrong_frame),
        TEST_CASE(a_card_pulled_at_any_read_never_leaves_half_a_frame),
        TEST_CASE(nonsense_that_passes_every_crc_stays_in_bounds_and_ends),
    };
    return test_run("core.faults", cases, DMD_COUNT(cases));
}
