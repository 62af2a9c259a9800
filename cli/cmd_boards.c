/* dmdpack boards: lists the built-in boards, or prints one with its wiring. */
#include "dmdpack/board.h"
#include "output.h"

#define CELL_BYTES 32

static int list_builtins(cli_call *call) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    const dmdpack_board *board = NULL;
    printf("%-21s %-11s %-5s %-8s %-5s %-11s %s\n", "name", "chip", "data", "address", "card",
           "for a sign", "what it is");
    for (size_t i = 0; catalog && (board = dmdpack_catalog_board(catalog, i, call->diag)); i++) {
        char room[CELL_BYTES] = "-";
        if (board->sign_room_bytes > 0) {
            snprintf(room, sizeof room, "%.1f MB", board->sign_room_bytes / 1e6);
        }
        printf("%-21s %-11s %-5u %-8u %-5s %-11s %s\n", board->name, board->microcontroller,
               board->data_lines, board->address_lines, board->has_card ? "yes" : "no", room,
               board->description);
    }
    int status = catalog && dmdpack_diagnostics_count(call->diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
    dmdpack_catalog_free(catalog);
    return status;
}

static int run(cli_call *call) {
    return call->operand_count > 0
               ? cli_print(dmdpack_board_describe(call->operands[0], NULL, call->diag), stdout)
               : list_builtins(call);
}

const cli_command cli_boards = {
    .name = "boards",
    .operands = "[NAME|FILE]",
    .max_operands = 1,
    .summary = "List the built-in boards, or print one with its wiring",
    .details =
        "The list gives each board's data and address lines, whether it has pins for a card,\n"
        "and the room for a sign in its flash. A profile is checked and printed whole, ready\n"
        "to be saved and edited. No board has been tried on hardware.",
    .run = run,
};
