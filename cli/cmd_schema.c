/* dmdpack schema: what a script or a panel profile may hold, for editors or for people. */
#include "base/output.h"
#include "command.h"
#include "script/describe.h"

#include <stdio.h>
#include <strings.h>

static const cli_option options[] = {
    {"output", 'o', "FILE", "write to FILE instead of standard output"},
    {"reference", 0, NULL, "describe all keys in Markdown instead"},
    {0},
};

static int run(cli_call *call) {
    const char *kind = call->operand_count > 0 ? call->operands[0] : "sign";
    bool panel = strcasecmp(kind, "panel") == 0;
    if (!panel && strcasecmp(kind, "sign") != 0) {
        return cli_usage_error(call, "there is a schema for 'sign' and for 'panel', not '%s'",
                               kind);
    }
    dmd_buffer text = {0};
    bool good = cli_has(call, "reference")
                    ? dmd_reference_write(&text)
                    : dmd_schema_write(panel ? DMD_SCHEMA_PANEL : DMD_SCHEMA_SIGN, &text);
    const char *path = cli_value(call, "output", NULL);
    if (!good) {
        dmd_out_of_memory(call->diag);
    } else if (path) {
        good = dmd_output_save(path, text.bytes, text.size, call->diag);
    } else {
        fputs(dmd_buffer_text(&text), stdout);
    }
    dmd_buffer_free(&text);
    return good ? CLI_DONE : CLI_BAD_INPUT;
}

const cli_command cli_schema = {
    .name = "schema",
    .operands = "[sign|panel]",
    .max_operands = 1,
    .summary = "Print the JSON Schema of scripts or of panel profiles",
    .details =
        "Editors use it for completion and hover text. Save it beside a script, and start the\n"
        "script with the line: # yaml-language-server: $schema=sign.schema.json",
    .options = options,
    .run = run,
};
