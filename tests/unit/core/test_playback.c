/* Frames, their timing and their buffers. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each frame shows its own first tick. */
static void add_counting(spec_pack *pack, unsigned frames, uint32_t hold) {
    for (unsigned i = 0; i < frames; i++) {
        char text[16];
        snprintf(text, sizeof text, "%u", i * hold);
        spec_pack_frame(pack, (spec_frame){.text = text, .hold = hold, .raw = i % 2});
    }
    spec_pack_finish(pack);
}

static long number_on(const fake_board *board) {
    return strtol(fake_board_text(board), NULL, 10);
}

static void check_every_millisecond(fake_board board) {
    spec_pack pack = {.fps = 30};
    add_counting(&pack, 20, 1);
    fake_board_start(&board, &pack);
    for (long ms = 0; ms < 3000; ms++) {
        REQUIRE(number_on(&board) == ms * 30 / 1000 % 20);
        fake_board_skip(&board, 1);
    }
    CHECK_EQUAL(board.presents, 91);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void frames_show_on_their_ticks_and_loop(void) {
    check_every_millisecond((fake_board){.swap_ms = 5});
    check_every_millisecond((fake_board){.single_buffer = true});
}

static void the_counter_may_wrap(void) {
    check_every_millisecond((fake_board){.now_ms = UINT32_MAX - 1500});
}

static void frames_are_read_ahead_and_in_order(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    add_counting(&pack, 100, 1);
    fake_board_start(&board, &pack);
    unsigned seeks = board.seeks;
    for (long tick = 1; tick < 90; tick++) {
        board.stall_ms = 30; /* of the tick's 40 */
        fake_board_run(&board, (uint32_t)tick * 40 - board.now_ms);
        CHECK_EQUAL(number_on(&board), tick);
        CHECK_EQUAL(board.presented_ms, tick * 40);
    }
    CHECK_EQUAL(board.seeks, seeks);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void a_stall_holds_the_frame_and_pace_is_regained(void) {
    for (uint32_t stall_ms = 50; stall_ms < 3000; stall_ms *= 2) {
        spec_pack pack = {0};
        fake_board board = {.swap_ms = 3};
        add_counting(&pack, 200, 1);
        fake_board_start(&board, &pack);
        fake_board_run(&board, 410);
        board.stall_ms = stall_ms;
        fake_board_run(&board, 40);
        CHECK_SHOWS(&board, "11");
        fake_board_run(&board, 50);
        CHECK_EQUAL(number_on(&board), board.now_ms / 40);
        fake_board_free(&board);
        spec_pack_free(&pack);
    }
}

static void a_board_too_slow_for_the_sign_drops_frames_and_keeps_time(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    add_counting(&pack, 200, 1);
    fake_board_start(&board, &pack);
    while (board.now_ms < 6000) {
        board.stall_ms = 100;
        fake_board_skip(&board, 1);
    }
    CU_ASSERT(board.presents >= 59);
    CU_ASSERT(board.now_ms / 40 - number_on(&board) <= 3);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void any_tick_is_reached_in_a_few_seeks(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    uint32_t seed = 7;
    add_counting(&pack, 5000, 3);
    fake_board_start(&board, &pack);
    for (int i = 0; i < 300; i++) {
        uint32_t tick = test_random(&seed) % 40000;
        board.seeks = 0;
        dmd_player_jump(&board.player, tick);
        CHECK_EQUAL(number_on(&board), tick % 15000 / 3 * 3);
        CHECK_EQUAL(dmd_player_describe(&board.player).tick, tick % 15000);
        CU_ASSERT(board.seeks < 25);
    }
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void one_poll_after_any_step_gives_that_moment(void) {
    spec_pack pack = {.fps = 240};
    fake_board board = {0};
    uint32_t seed = 3;
    add_counting(&pack, 777, 1);
    fake_board_start(&board, &pack);
    for (int i = 0; i < 300; i++) {
        fake_board_skip(&board, test_random(&seed) % (1U << (i % 23)));
        CHECK_EQUAL(number_on(&board), board.now_ms * UINT64_C(240) / 1000 % 777);
    }
    fake_board_free(&board);
    spec_pack_free(&pack);
}

/* Noise, runs, and copies from near and far: all the kinds of LZ4 sequence. */
static void make_picture(uint8_t *bytes, size_t size, uint32_t *seed) {
    for (size_t at = 0; at < size;) {
        size_t length = 1 + test_random(seed) % (1U << test_random(seed) % 11);
        size_t distance = test_random(seed) % (1U << test_random(seed) % 14);
        for (; length > 0 && at < size; length--, at++) {
            bytes[at] =
                distance == 0 || distance > at ? (uint8_t)test_random(seed) : bytes[at - distance];
        }
    }
}

static void large_frames_arrive_whole_through_any_staging_buffer(void) {
    enum {
        SIZE = 38400,
        FRAMES = 8
    };
    static uint8_t pictures[FRAMES][SIZE];
    static const size_t STAGING_BYTES[] = {0, 17, 512, SIZE};
    spec_pack pack = {.frame_bytes = SIZE};
    uint32_t seed = 5;
    for (int i = 0; i < FRAMES; i++) {
        make_picture(pictures[i], SIZE, &seed);
        spec_pack_frame(&pack, (spec_frame){.bytes = pictures[i], .raw = i == 3});
    }
    spec_pack_finish(&pack);
    CU_ASSERT(pack.file.size < (FRAMES - 1) * SIZE);
    for (size_t way = 0; way < 2 * DMD_COUNT(STAGING_BYTES); way++) {
        fake_board board = {.staging_bytes = STAGING_BYTES[way / 2], .single_buffer = way % 2};
        fake_board_start(&board, &pack);
        for (int i = 0; i < FRAMES; i++) {
            CU_ASSERT(memcmp(board.shown, pictures[i], SIZE) == 0);
            fake_board_skip(&board, 40);
        }
        CHECK_EQUAL(board.longest_read, SIZE);
        fake_board_free(&board);
    }
    spec_pack_free(&pack);
}

static void speed_scales_the_pace(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    add_counting(&pack, 200, 1);
    fake_board_start(&board, &pack);
    CU_ASSERT(dmd_player_set(&board.player, DMD_SETTING_SPEED, 50));
    fake_board_run(&board, 2000);
    CHECK_SHOWS(&board, "25");
    CU_ASSERT(dmd_player_set(&board.player, DMD_SETTING_SPEED, 400));
    CU_ASSERT_FALSE(dmd_player_set(&board.player, DMD_SETTING_SPEED, 0));
    fake_board_run(&board, 1000);
    CHECK_SHOWS(&board, "125");
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void the_page_interval_replaces_only_the_pauses(void) {
    for (int16_t interval_s = 1; interval_s <= 7; interval_s += 6) {
        spec_pack pack = {0};
        fake_board board = {0};
        spec_pack_frame(&pack, (spec_frame){.text = "page", .hold = 75, .flags = DMD_RECORD_REST});
        spec_pack_frame(&pack, (spec_frame){.text = "wipe", .hold = 5});
        spec_pack_finish(&pack);
        fake_board_start(&board, &pack);
        dmd_player_set(&board.player, DMD_SETTING_INTERVAL, interval_s);
        for (int loop = 0; loop < 2; loop++) {
            fake_board_run(&board, (uint32_t)interval_s * 1000 - 1);
            CHECK_SHOWS(&board, "page");
            fake_board_run(&board, 200);
            CHECK_SHOWS(&board, "wipe");
            fake_board_run(&board, 1);
            CHECK_SHOWS(&board, "page");
        }
        fake_board_free(&board);
        spec_pack_free(&pack);
    }
}

static void check_the_limit_is_in_force(fake_board *board) {
    CU_ASSERT(strcmp((const char *)board->shown, "heavy") != 0 || board->brightness <= 55);
}

static void a_frame_that_asks_to_be_dim_is_never_brighter(void) {
    spec_pack pack = {0};
    fake_board board = {.on_present = check_the_limit_is_in_force};
    spec_pack_frame(&pack, (spec_frame){.text = "light"});
    spec_pack_frame(&pack, (spec_frame){.text = "heavy", .dim = 200});
    spec_pack_finish(&pack);
    fake_board_start(&board, &pack);
    dmd_player_set(&board.player, DMD_SETTING_BRIGHTNESS, 100);
    fake_board_run(&board, 40);
    CHECK_EQUAL(board.brightness, 55);
    fake_board_run(&board, 40);
    CHECK_EQUAL(board.brightness, 255);
    fake_board_free(&board);
    spec_pack_free(&pack);
}

static void a_board_needs_only_the_basic_callbacks(void) {
    spec_pack pack = {0};
    fake_board board = {0};
    add_counting(&pack, 20, 1);
    fake_board_start(&board, &pack);
    const dmd_board basics = {
        .open = board.calls.open,
        .seek = board.calls.seek,
        .read = board.calls.read,
        .milliseconds = board.calls.milliseconds,
        .configure = board.calls.configure,
        .present = board.calls.present,
        .set_brightness = board.calls.set_brightness,
    };
    dmd_player_init(&board.player, &basics, &board);
    dmd_player_set_time(&board.player, 1000000000, 0);
    dmd_player_set(&board.player, DMD_SETTING_REFRESH, 100);
    fake_board_run(&board, 400);
    CHECK_SHOWS(&board, "10");
    fake_board_free(&board);
    spec_pack_free(&pack);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(frames_show_on_their_ticks_and_loop),
        TEST_CASE(the_counter_may_wrap),
        TEST_CASE(frames_are_read_ahead_and_in_order),
        TEST_CASE(a_stall_holds_the_frame_and_pace_is_regained),
        TEST_CASE(a_board_too_slow_for_the_sign_drops_frames_and_keeps_time),
        TEST_CASE(any_tick_is_reached_in_a_few_seeks),
        TEST_CASE(one_poll_after_any_step_gives_that_moment),
        TEST_CASE(large_frames_arrive_whole_through_any_staging_buffer),
        TEST_CASE(speed_scales_the_pace),
        TEST_CASE(the_page_interval_replaces_only_the_pauses),
        TEST_CASE(a_frame_that_asks_to_be_dim_is_never_brighter),
        TEST_CASE(a_board_needs_only_the_basic_callbacks),
    };
    return test_run("core.playback", cases, DMD_COUNT(cases));
}
