/* dmdpack firmware: writes the file to flash onto a board. */
#include "dmdpack/board.h"
#include "output.h"

static dmdpack_sign *open_sign(cli_call *call, const char *path) {
    cli_progress_bar bar = {0};
    dmdpack_options_set_progress(call->options, cli_progress_draw, &bar);
    dmdpack_sign *sign = dmdpack_sign_open(path, call->options, call->diag);
    cli_progress_erase(&bar);
    return sign;
}

static int run(cli_call *call) {
    const char *board = cli_value(call, "board", NULL);
    const char *source = cli_value(call, "sign", NULL);
    const char *output = cli_value(call, "output", "");
    if (!board && !source) {
        return cli_usage_error(call, "name the board with --board; 'dmdpack boards' lists them");
    }
    if (!output[0]) {
        return cli_usage_error(call, "name the file to write with -o, such as -o sign.uf2");
    }
    if (source && cli_has(call, "panel")) {
        return cli_usage_error(call, "give either --sign or --panel: a sign names its own panel");
    }
    if (!source && cli_has(call, "set")) {
        return cli_usage_error(call, "--set goes with --sign");
    }
    dmdpack_sign *sign = source ? open_sign(call, source) : NULL;
    if (source && !sign) {
        return CLI_BAD_INPUT;
    }
    const dmdpack_parameter parameters[] = {CLI_PARAMETER(call, "panel"), {0}};
    dmdpack_firmware *firmware = dmdpack_firmware_new(board, sign, parameters, NULL, call->diag);
    dmdpack_sign_close(sign);
    char *report = firmware ? dmdpack_firmware_save(firmware, output, call->diag) : NULL;
    dmdpack_firmware_free(firmware);
    cli_print_diagnostics(call);
    return cli_print(report, stdout);
}

static const cli_option options[] = {
    {"board", 'b', "NAME|FILE", "a built-in board or a profile (default: the script's player)"},
    {"sign", 0, "SCRIPT|PACK", "put this sign into the board's flash"},
    {"panel", 0, "NAME|FILE", "without --sign, the panel to keep blank from the start"},
    {"output", 'o', "FILE", "the .uf2 or .hex file to write; one for each tile of a wall"},
    CLI_SET_OPTION,
    {0},
};

const cli_command cli_firmware = {
    .name = "firmware",
    .operands = "",
    .summary = "Write the file to flash onto a board, perhaps with a sign in it",
    .details =
        "It needs no compiler. A sign in flash plays whenever no card has one, and flashing\n"
        "keeps the board's saved settings. The images come with the program, or from the\n"
        "folder in DMDPACK_FIRMWARE_DIR.",
    .options = options,
    .run = run,
};
