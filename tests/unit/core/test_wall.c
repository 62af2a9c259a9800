/* Tiles that follow a leader, each on its own crystal. */
#include "support/fake_board.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_TILES = 64,
    FPS = 60,
    LOOP_TICKS = 600,
    BYTE_US = 87
};

typedef struct {
    spec_pack packs[2]; /* the leader's, and one for all the followers */
    fake_board tiles[MAX_TILES];
    int count;
    int64_t now_us;
    bool cut; /* the leader's wire */
} tile_wall;

static tile_wall wall;

static void make_pack(spec_pack *pack, uint16_t tile, uint32_t hash) {
    static const spec_slot SCORE = {DMD_SOURCE_VALUE, 0, 0, 9, 1, SPEC_DIGITS, .place = 6};
    *pack =
        (spec_pack){.frame_bytes = 8, .fps = FPS, .tile = tile, .tiles = MAX_TILES, .hash = hash};
    for (unsigned tick = 0; tick < LOOP_TICKS; tick += 10) {
        char text[16];
        snprintf(text, sizeof text, "%u", tick);
        spec_pack_frame(pack, (spec_frame){.text = text, .hold = 10});
    }
    spec_pack_end_program(pack);
    spec_pack_frame(pack, (spec_frame){.text = "score ", .hold = 60, .field_mask = 1});
    spec_pack_end_program(pack);
    spec_pack_frame(pack, (spec_frame){.text = "A", .hold = 60, .flags = DMD_RECORD_REST});
    spec_pack_frame(pack, (spec_frame){.text = "B", .hold = 60, .flags = DMD_RECORD_REST});
    spec_pack_field(pack, &SCORE, 1);
    spec_pack_names(pack, DMD_TABLE_VALUES, (const char *[]){"score"}, 1, 0);
    spec_pack_finish(pack);
}

/* The leader is 100 ppm slow, tile 1 is 100 ppm fast, and the others lie between. */
static uint32_t counter_ms(int tile, int64_t us) {
    int ppm = tile == 0 ? -100 : 100 - (tile - 1) * 200 / (MAX_TILES - 2);
    return (uint32_t)((us + us * ppm / 1000000) / 1000) + (uint32_t)tile * 0x7654321U;
}

static void poll_at(int tile, int64_t us) {
    wall.tiles[tile].now_ms = counter_ms(tile, us);
    dmd_player_poll(&wall.tiles[tile].player);
}

static void start_builds(int count, uint32_t leader_hash, uint32_t follower_hash) {
    memset(&wall, 0, sizeof wall);
    wall.count = count;
    make_pack(&wall.packs[0], 0, leader_hash);
    make_pack(&wall.packs[1], 1, follower_hash);
    for (int tile = 0; tile < count; tile++) {
        wall.tiles[tile].now_ms = counter_ms(tile, 0);
        fake_board_start(&wall.tiles[tile], &wall.packs[tile > 0]);
    }
    wall.tiles[0].uart_out.size = 0;
}

static void start(int count) {
    start_builds(count, 1, 1);
}

static void finish(void) {
    for (int tile = 0; tile < wall.count; tile++) {
        fake_board_free(&wall.tiles[tile]);
    }
    spec_pack_free(&wall.packs[0]);
    spec_pack_free(&wall.packs[1]);
}

/* Polls every tile, and then again once what the leader sent has arrived and waited `late_us`. */
static void step(int64_t us, int64_t late_us) {
    dmd_buffer *sent = &wall.tiles[0].uart_out;
    wall.now_us += us;
    for (int tile = 0; tile < wall.count; tile++) {
        poll_at(tile, wall.now_us);
    }
    if (sent->size > 0) {
        wall.now_us += (int64_t)sent->size * BYTE_US + late_us;
    }
    for (int tile = 1; tile < wall.count; tile++) {
        fake_board *follower = &wall.tiles[tile];
        follower->uart_in = wall.cut ? (dmd_buffer){0} : *sent;
        follower->uart_taken = 0;
        poll_at(tile, wall.now_us);
        follower->uart_in = (dmd_buffer){0};
    }
    sent->size = 0;
    poll_at(0, wall.now_us);
}

static void run(int ms) {
    for (int64_t end_us = wall.now_us + (int64_t)ms * 1000; wall.now_us < end_us;) {
        step(1000, 0);
    }
}

static int ticks_apart(int tile) {
    int apart = abs((int)dmd_player_describe(&wall.tiles[tile].player).tick -
                    (int)dmd_player_describe(&wall.tiles[0].player).tick);
    return apart < LOOP_TICKS / 2 ? apart : LOOP_TICKS - apart;
}

/* To save time the tiles are polled only every three seconds, which is as if two messages in three
 * were lost. Each is read up to a frame late, as by a board that is busy with its card. */
static void sixty_four_tiles_stay_within_a_frame_for_a_day(void) {
    uint32_t seed = 4;
    int worst = 0;
    start(MAX_TILES);
    dmd_player_set_time(&wall.tiles[0].player, spec_utc("2026-06-01 00:00:00"), 0);
    while (wall.now_us < INT64_C(86400) * 1000000) {
        step(3000000, test_random(&seed) % 16000);
        for (int tile = 1; tile < MAX_TILES; tile++) {
            worst = ticks_apart(tile) > worst ? ticks_apart(tile) : worst;
        }
    }
    CU_ASSERT(worst <= 1);
    uint32_t leader_s = dmd_player_describe(&wall.tiles[0].player).utc_s;
    CU_ASSERT(labs((long)dmd_player_describe(&wall.tiles[1].player).utc_s - leader_s) <= 1);
    finish();
}

static long last_shown;

static void check_frames_go_forward(fake_board *board) {
    long shown = strtol((const char *)board->shown, NULL, 10);
    CHECK_EQUAL(shown, (last_shown + 10) % LOOP_TICKS);
    last_shown = shown;
}

static void a_steered_follower_shows_every_frame_once(void) {
    start(2);
    last_shown = 0;
    wall.tiles[1].on_present = check_frames_go_forward;
    run(200000);
    CU_ASSERT(wall.tiles[1].presents >= 1200);
    CU_ASSERT(ticks_apart(1) <= 1);
    finish();
}

static void a_message_read_after_a_stall_does_not_set_a_follower_back(void) {
    start(2);
    run(2500);
    step(600000, 250000);
    CU_ASSERT(ticks_apart(1) <= 1);
    finish();
}

static void a_follower_rejoins_after_either_end_is_reset(void) {
    for (int tile = 0; tile < 2; tile++) {
        start(2);
        run(4321);
        fake_board_start(&wall.tiles[tile], &wall.packs[tile]);
        wall.tiles[0].uart_out.size = 0;
        CU_ASSERT(ticks_apart(1) > 200);
        run(1090);
        CU_ASSERT(ticks_apart(1) <= 1);
        CHECK_SHOWS(&wall.tiles[1], fake_board_text(&wall.tiles[0]));
        finish();
    }
}

static void a_follower_plays_on_alone_and_drifts_until_the_leader_is_back(void) {
    start(2);
    run(2000);
    wall.cut = true;
    run(10000);
    CU_ASSERT(ticks_apart(1) <= 1);
    /* 200 ppm of an hour is 0.72 s. */
    step(INT64_C(3600) * 1000000, 0);
    CU_ASSERT(ticks_apart(1) >= 42 && ticks_apart(1) <= 44);
    wall.cut = false;
    run(1010);
    CU_ASSERT(ticks_apart(1) <= 1);
    finish();
}

static void the_leaders_program_values_and_brightness_reach_the_wall_at_once(void) {
    start(3);
    dmd_player *leader = &wall.tiles[0].player;
    run(1500);
    dmd_player_set(leader, DMD_SETTING_PROGRAM, 1);
    dmd_player_set(leader, DMD_SETTING_BRIGHTNESS, 20);
    dmd_player_set_value(leader, spec_name("score"), 8);
    run(10);
    CHECK_SHOWS(&wall.tiles[2], "score 8");
    CHECK_EQUAL(wall.tiles[2].brightness, 51);
    CHECK_EQUAL(wall.tiles[2].saves, 0);
    finish();
}

static void pages_turn_together_under_the_page_interval(void) {
    start(2);
    dmd_player_set(&wall.tiles[0].player, DMD_SETTING_PROGRAM, 2);
    dmd_player_set(&wall.tiles[0].player, DMD_SETTING_INTERVAL, 3);
    run(100);
    int apart_ms = 0;
    unsigned presents = wall.tiles[1].presents;
    while (wall.now_us < 61000000) {
        step(1000, 0);
        bool same = strcmp(fake_board_text(&wall.tiles[0]), fake_board_text(&wall.tiles[1])) == 0;
        apart_ms = same ? 0 : apart_ms + 1;
        REQUIRE(apart_ms <= 1000 / FPS);
    }
    CHECK_EQUAL(wall.tiles[1].presents - presents, 20);
    finish();
}

static void a_tile_of_another_build_is_dark_and_says_so_while_it_hears_the_leader(void) {
    start_builds(2, 1, 2);
    fake_board *follower = &wall.tiles[1];
    run(5000);
    CHECK_EQUAL(dmd_player_describe(&follower->player).status, 9);
    CHECK_EQUAL(follower->brightness, 0);
    CU_ASSERT(strcmp(dmd_buffer_text(&follower->uart_out),
                     "dmdpack: playing\r\ndmdpack: error 9: tile of another build\r\n") == 0);
    wall.cut = true;
    run(4000);
    CHECK_EQUAL(dmd_player_describe(&follower->player).status, 0);
    CHECK_EQUAL(follower->brightness, 255);
    finish();
}

static void a_pack_with_no_build_id_goes_with_any(void) {
    for (uint32_t hashes = 0; hashes < 3; hashes++) {
        start_builds(2, hashes & 1, hashes & 2);
        dmd_player_set(&wall.tiles[0].player, DMD_SETTING_PROGRAM, 1);
        run(1100);
        CHECK_SHOWS(&wall.tiles[1], "score 0");
        finish();
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(sixty_four_tiles_stay_within_a_frame_for_a_day),
        TEST_CASE(a_steered_follower_shows_every_frame_once),
        TEST_CASE(a_message_read_after_a_stall_does_not_set_a_follower_back),
        TEST_CASE(a_follower_rejoins_after_either_end_is_reset),
        TEST_CASE(a_follower_plays_on_alone_and_drifts_until_the_leader_is_back),
        TEST_CASE(the_leaders_program_values_and_brightness_reach_the_wall_at_once),
        TEST_CASE(pages_turn_together_under_the_page_interval),
        TEST_CASE(a_tile_of_another_build_is_dark_and_says_so_while_it_hears_the_leader),
        TEST_CASE(a_pack_with_no_build_id_goes_with_any),
    };
    return test_run("core.wall", cases, DMD_COUNT(cases));
}
