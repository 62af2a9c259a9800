/* dmdpack verify */
#include "dmdpack/sign.h"
#include "output.h"

static void print_passed(void *stream, const char *pack) {
    cli_print_plain(pack, ": ok\n", stream);
}

static int run(cli_call *call) {
    return dmdpack_verify_each(call->operands[0], print_passed, cli_result_stream(call), call->diag)
               ? CLI_DONE
               : CLI_BAD_INPUT;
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
