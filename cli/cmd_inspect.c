/* dmdpack inspect */
#include "dmdpack/sign.h"
#include "output.h"

static int run(cli_call *call) {
    dmdpack_description how =
        cli_has(call, "json") ? DMDPACK_DESCRIBE_AS_JSON : DMDPACK_DESCRIBE_FULLY;
    dmdpack_sign *sign = dmdpack_sign_open_packs(call->operands[0], NULL, call->diag);
    int status = cli_print(sign ? dmdpack_sign_describe(sign, how) : NULL, stdout);
    dmdpack_sign_close(sign);
    return status;
}

const cli_command cli_inspect = {
    .name = "inspect",
    .operands = "PACK|DIR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Say what is inside a pack",
    .options = (const cli_option[]){{"json", 0, NULL, "print it as JSON"}, {0}},
    .run = run,
};
