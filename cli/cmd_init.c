/* dmdpack init: starts a project, or adds a test card or a CI workflow to one. */
#include "dmdpack/catalog.h"
#include "output.h"

static int run(cli_call *call) {
    if (cli_has(call, "templates")) {
        return cli_print(dmdpack_templates_describe(), stdout);
    }
    if (cli_has(call, "template") && cli_has(call, "test-card")) {
        return cli_usage_error(call, "give either --template or --test-card");
    }
    const char *folder = cli_operand(call, 0, ".");
    const dmdpack_parameter parameters[] = {
        CLI_PARAMETER(call, "panel"),     CLI_PARAMETER(call, "grid"),
        CLI_PARAMETER(call, "wiring"),    CLI_PARAMETER(call, "start"),
        CLI_PARAMETER(call, "test-card"), CLI_PARAMETER(call, "ci"),
        CLI_PARAMETER(call, "gitlab"),    CLI_PARAMETER(call, "pin"),
        CLI_PARAMETER(call, "template"),  {0}};
    return folder[0] ? cli_print(dmdpack_project_create(folder, parameters, call->diag), stdout)
                     : cli_usage_error(call, "the folder's name is empty");
}

const cli_command cli_init = {
    .name = "init",
    .operands = "[DIR]",
    .max_operands = 1,
    .summary = "Start a sign, a test card or a CI workflow",
    .details =
        "It writes sign.yaml, and the schemas for editors under .dmdpack, and never overwrites a\n"
        "script or a workflow. Where there is a sign.yaml already, --test-card writes\n"
        "test-card.yaml for the same display, and --ci adds only the workflow, with a\n"
        "pinned copy of dmdpack for it to run.",
    .options =
        (const cli_option[]){
            {"template", 0, "NAME", "start from an example, on its own display or the one given"},
            {"templates", 0, NULL, "list the examples"},
            {"panel", 0, "NAME", "a built-in panel, or a profile's file (default: p10)"},
            {"grid", 0, "WxH", "panels across and down (default: 1x1)"},
            {"wiring", 0, "KIND", "rows (default) or serpentine"},
            {"start", 0, "ROW", "the controller's row: bottom (default) or top"},
            {"test-card", 0, NULL, "show the cable order, each panel's way up, and the colours"},
            {"ci", 0, NULL, "write a GitHub Actions workflow that checks, builds and previews"},
            {"gitlab", 0, NULL, "as --ci, but for GitLab"},
            {"pin", 0, NULL, "only put this version of dmdpack in .dmdpack, for CI to run"},
            {0},
        },
    .run = run,
};
