/* Thin wrappers round the build and the simulator. */
#include "support/playing.h"

#include "script/calendar.h"

#include <stdio.h>
#include <string.h>

uint32_t test_utc(const char *text) {
    dmd_moment moment = {0};
    REQUIRE(dmd_moment_type.parse(&dmd_moment_type, text, &moment));
    return (uint32_t)moment.seconds;
}

dmd_simulator *test_play(dmd_pack_set packs, dmd_simulation_options options, uint32_t tick) {
    dmd_simulator *simulator = dmd_simulator_open(test_context(), &packs, &options);
    REQUIRE(simulator && dmd_simulator_go_to(simulator, tick));
    return simulator;
}

dmd_simulation_options test_at(const char *utc) {
    return (dmd_simulation_options){.has_time = true, .utc_s = test_utc(utc)};
}

static void print_picture(dmd_simulator *simulator) {
    const dmd_layout *layout = dmd_simulator_layout(simulator, 0);
    const uint8_t *pixel = dmd_simulator_plain(simulator);
    for (size_t y = 0; y < (size_t)layout->height; y++) {
        for (size_t x = 0; x < (size_t)layout->width; x++, pixel += 3) {
            putchar(".-+#"[dmd_max(pixel[0], dmd_max(pixel[1], pixel[2])) / 64]);
        }
        putchar('\n');
    }
}

bool test_same_picture(dmd_simulator *actual, dmd_simulator *expected, size_t tiles,
                       const char *label) {
    size_t size = dmd_simulator_layout(actual, 0)->drive.frame_bytes;
    for (size_t tile = 0; tile < tiles; tile++) {
        if (memcmp(dmd_simulator_wire(actual, tile), dmd_simulator_wire(expected, tile), size) !=
            0) {
            printf("\n%s shows:\n", label);
            print_picture(actual);
            printf("in place of:\n");
            print_picture(expected);
            return false;
        }
    }
    return true;
}

bool test_builds(const char *display, const char *rest) {
    const char *script = TEST_TEXT("%s%s", display, rest);
    REQUIRE(script);
    const dmd_sign *sign = dmd_sign_parse(test_context(), "sign.yaml", script, strlen(script));
    dmd_pack_set none;
    return sign &&
           dmd_build(test_context(), sign, &(dmd_build_options){.target = DMD_BUILD_CHECK}, &none);
}

void test_start_board(fake_board *board, spec_pack *card, dmd_pack_set packs) {
    const dmd_pack_file *pack = packs.packs[0];
    *card = (spec_pack){.file.size = pack->size};
    card->file.bytes = dmd_arena_alloc(test_context()->arena, pack->size, 1);
    REQUIRE(card->file.bytes && dmd_pack_read(pack, 0, card->file.bytes, pack->size));
    fake_board_start(board, card);
}
