/* The saved settings of earlier releases, which tests/compatibility keeps. */
#include "support/playing.h"

#include <string.h>

#define KEPT TEST_SOURCE_DIR "/tests/compatibility/format-1/"

enum {
    FIRE,
    WAKE
};

static fake_board board;
static spec_pack card;

static void store_kept_settings(void) {
    dmd_context *context = test_context();
    dmd_bytes kept;
    board = (fake_board){0};
    REQUIRE(dmd_file_read(context, context->arena, (dmd_place){0}, KEPT "settings.bin",
                          sizeof board.storage, &kept));
    REQUIRE(kept.size == sizeof board.storage);
    memcpy(board.storage, kept.bytes, kept.size);
}

static void check_plays(uint16_t program, uint8_t brightness) {
    dmd_pack_set packs;
    REQUIRE(dmd_pack_set_open(test_context(), KEPT "p10/SIGN.DMD", &packs));
    test_start_board(&board, &card, packs);
    fake_board_run(&board, 100);
    CHECK_EQUAL(dmd_player_describe(&board.player).program, program);
    CHECK_EQUAL(board.brightness, brightness);
    fake_board_free(&board);
}

static void the_newer_copy_of_version_1_settings_is_loaded(void) {
    store_kept_settings();
    check_plays(WAKE, UINT8_MAX / 5);
}

static void the_older_copy_serves_when_the_newer_is_damaged(void) {
    store_kept_settings();
    board.storage[0][DMD_SETTINGS_BYTES - 1] ^= 1;
    check_plays(FIRE, UINT8_MAX);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(the_newer_copy_of_version_1_settings_is_loaded),
        TEST_CASE(the_older_copy_serves_when_the_newer_is_damaged),
    };
    return test_run("compatibility", cases, DMD_COUNT(cases));
}
