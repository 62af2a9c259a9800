/* dmdpack schema: what a script or a profile may hold, for editors or for people. */
#include "dmdpack/catalog.h"
#include "output.h"

#include <string.h>
#include <strings.h>

static const cli_option options[] = {
    {"output", 'o', "FILE", "write to FILE instead of standard output"},
    {"reference", 0, NULL, "describe all keys in Markdown instead"},
    {0},
};

static int run(cli_call *call) {
    const char *kind = cli_operand(call, 0, "sign");
    if (strcasecmp(kind, "sign") != 0 && strcasecmp(kind, "panel") != 0 &&
        strcasecmp(kind, "board") != 0) {
        return cli_usage_error(call, "there is a schema for 'sign', 'panel' and 'board', not '%s'",
                               kind);
    }
    char *text = dmdpack_schema(cli_has(call, "reference") ? "reference" : kind);
    const char *path = cli_value(call, "output", NULL);
    if (!text || !path) {
        return cli_print(text, stdout);
    }
    bool good = dmdpack_save(path, text, strlen(text), call->diag);
    dmdpack_free(text);
    return good ? CLI_DONE : CLI_BAD_INPUT;
}

const cli_command cli_schema = {
    .name = "schema",
    .operands = "[sign|panel|board]",
    .max_operands = 1,
    .summary = "Print the JSON Schema of scripts, or of panel or board profiles",
    .details =
        "Editors use it for completion and hover text. Save it beside a script, and start the\n"
        "script with the line: # yaml-language-server: $schema=sign.schema.json",
    .options = options,
    .run = run,
};
