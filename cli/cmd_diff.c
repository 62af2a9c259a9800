/* dmdpack diff */
#include "command.h"
#include "report.h"

#include "diff/diff.h"

#include <string.h>
#include <strings.h>

#define MAX_LINES 100U

static void describe(dmd_buffer *out, const dmd_diff *diff, bool all) {
    size_t shown = all || diff->count < MAX_LINES ? diff->count : MAX_LINES;
    for (size_t i = 0; i < shown; i++) {
        cli_append_plain(out, diff->changes[i].text);
        dmd_buffer_u8(out, '\n');
    }
    if (shown < diff->count) {
        dmd_buffer_printf(out, "and %zu more, which --all lists\n", diff->count - shown);
    }
    dmd_buffer_printf(out, "%s\n", diff->totals);
}

static int run(cli_call *call) {
    const char *picture = cli_value(call, "output", NULL);
    const char *dot = picture ? strrchr(picture, '.') : NULL;
    if (picture && (!dot || strcasecmp(dot, ".png") != 0)) {
        return cli_usage_error(call, "--output takes a file whose name ends in .png");
    }
    dmd_diff diff;
    if (!dmd_diff_signs(&call->context, call->operands[0], call->operands[1], &diff) ||
        (picture && !dmd_diff_draw(&call->context, &diff, picture))) {
        return CLI_BAD_INPUT;
    }
    dmd_buffer result = {0};
    describe(&result, &diff, cli_has(call, "all"));
    cli_print_diagnostics(call);
    cli_flush(&result, stdout);
    return diff.count > 0 && cli_has(call, "exit-code") ? CLI_BAD_INPUT : CLI_DONE;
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
            {0},
        },
    .run = run,
};
