/* dmdpack diff */
#include "dmdpack/diff.h"
#include "output.h"

#define MAX_LINES 100U

static int run(cli_call *call) {
    const char *picture = cli_value(call, "output", NULL);
    if (picture && !cli_has_extension(picture, ".png")) {
        return cli_usage_error(call, "--output takes a file whose name ends in .png");
    }
    dmdpack_diff *diff =
        dmdpack_diff_open(call->operands[0], call->operands[1], call->options, call->diag);
    if (!diff || (picture && !dmdpack_diff_save_png(diff, picture, call->diag))) {
        dmdpack_diff_close(diff);
        return CLI_BAD_INPUT;
    }
    cli_print_diagnostics(call);
    size_t shown = cli_has(call, "all") ? SIZE_MAX : MAX_LINES;
    size_t count = 0;
    for (; dmdpack_diff_change(diff, count); count++) {
        if (count < shown) {
            cli_print_plain(dmdpack_diff_change(diff, count), "\n", stdout);
        }
    }
    if (count > shown) {
        printf("and %zu more, which --all lists\n", count - shown);
    }
    puts(dmdpack_diff_totals(diff));
    dmdpack_diff_close(diff);
    return count > 0 && cli_has(call, "exit-code") ? CLI_BAD_INPUT : CLI_DONE;
}

const cli_command cli_diff = {
    .name = "diff",
    .operands = "OLD NEW",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Say which pages differ between two signs, and show them",
    .details = "OLD and NEW are each a script, a pack or a card's folder. What they play is "
               "compared, not\n"
               "how they are written. A removed page has its number in OLD, and any other its "
               "number in NEW.",
    .options =
        (const cli_option[]){
            {"output", 'o', "FILE", "draw the changes, before and after, as a .png"},
            {"all", 0, NULL, "list every change, not only the first 100"},
            {"exit-code", 0, NULL, "exit with 1 if the signs differ"},
            CLI_SET_OPTION,
            {0},
        },
    .run = run,
};
