/* Board profiles. One that is accepted must print as a profile with the same wiring. */
#include "fuzz/support/harness.h"

#include "script/board.h"

#include <string.h>

static const dmd_board_profile *parse(dmd_context *context, const void *bytes, size_t size) {
    const dmd_node *node = dmd_yaml_parse(context, FUZZ_ASSETS "board.yaml", bytes, size);
    const dmd_key key = {.name = "player", .type = &dmd_player_type};
    const dmd_board_profile *board = NULL;
    return node && dmd_read(&(dmd_reader){.context = context}, &key, node, &board) ? board : NULL;
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    const dmd_board_profile *board = parse(context, bytes, size);
    if (!fuzz_explained(context, board != NULL)) {
        return;
    }
    /* Only the pins are printed, since a user's texts may hold what YAML cannot. */
    dmd_board_profile bare = *board;
    bare.title = bare.description = bare.source = "";
    dmd_buffer text = {0};
    dmd_board_print(&bare, &text);
    const char *printed = dmd_buffer_give(&text, context->arena);
    const dmd_board_profile *again = parse(context, printed, strlen(printed));
    FUZZ_REQUIRE(again && memcmp(&again->wiring, &board->wiring, sizeof board->wiring) == 0);
}
