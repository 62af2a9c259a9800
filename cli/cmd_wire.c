/* dmdpack wire */
#include "playback.h"
#include "report.h"

#include "preview/wire.h"

static int run(cli_call *call) {
    cli_playback playback;
    cli_show show;
    if (!cli_playback_read(call, "none", &playback)) {
        return CLI_BAD_USAGE;
    }
    if (!cli_show_open(&call->context, call->operands[0], &playback, &show)) {
        return CLI_BAD_INPUT;
    }
    if (show.packs.count > 1) {
        dmd_file_error(call->diag, call->operands[0],
                       "this is a wall of %zu tiles, each with wires of its own", show.packs.count);
        dmd_hint(call->diag, "name the pack in one tile's folder");
        return CLI_BAD_INPUT;
    }
    cli_explain_darkness(call, &show);
    dmd_buffer result = {0};
    dmd_wire_print(&result, show.simulator, 0);
    cli_flush(&result, stdout);
    return CLI_DONE;
}

const cli_command cli_wire = {
    .name = "wire",
    .operands = "SCRIPT|PACK|DIR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Print the bits on the data lines",
    .details =
        "Each line covers one row address, one bit plane (from 0, the dimmest) and one data line.\n"
        "The hex gives the levels as they are clocked out, top bit first, filled up with zeros.",
    .options = (const cli_option[]){CLI_PLAYBACK_OPTIONS, {0}},
    .run = run,
};
