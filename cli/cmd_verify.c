/* dmdpack verify */
#include "command.h"
#include "report.h"

#include "pack/verify.h"

static int run(cli_call *call) {
    dmd_pack_set packs;
    if (!dmd_pack_set_open(&call->context, call->operands[0], &packs)) {
        return CLI_BAD_INPUT;
    }
    dmd_buffer result = {0};
    for (size_t i = 0; i < packs.count; i++) {
        if (dmd_pack_verify(&call->context, packs.packs[i])) {
            cli_append_plain(&result, packs.packs[i]->path);
            dmd_buffer_printf(&result, ": ok\n");
        }
    }
    cli_flush(&result, cli_prints_json(call) ? stderr : stdout);
    return dmd_error_count(call->diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
}

const cli_command cli_verify = {
    .name = "verify",
    .operands = "PACK|DIR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Check every byte of a pack or a card",
    .details = "DIR is a card, a folder that build wrote, or the folder of a wall's tiles.",
    .options = (const cli_option[]){CLI_FORMAT_OPTION, {0}},
    .run = run,
};
