/* dmdpack init: starts a project, or adds a test card or a CI workflow to one. */
#include "report.h"

#include "init/project.h"

static int run(cli_call *call) {
    const dmd_project_request request = {
        .folder = cli_operand(call, 0, "."),
        .panel = cli_value(call, "panel", NULL),
        .grid = cli_value(call, "grid", NULL),
        .wiring = cli_value(call, "wiring", NULL),
        .start = cli_value(call, "start", NULL),
        .test_card = cli_has(call, "test-card"),
        .workflow = cli_has(call, "ci"),
    };
    if (request.folder[0] == '\0') {
        return cli_usage_error(call, "the folder's name is empty");
    }
    dmd_project_files files;
    if (!dmd_project_create(&call->context, &request, &files)) {
        return CLI_BAD_INPUT;
    }
    dmd_buffer out = {0};
    for (size_t i = 0; i < files.count; i++) {
        dmd_buffer_printf(&out, "wrote ");
        cli_append_plain(&out, files.paths[i]);
        dmd_buffer_printf(&out, "\n");
    }
    if (request.workflow) {
        dmd_buffer_printf(&out, "On GitHub, set the Actions variable DMDPACK_DEB_URL or "
                                "DMDPACK_REPOSITORY to say where dmdpack comes from.\n");
    }
    if (files.script != NULL) {
        dmd_buffer_printf(&out, "Next, give ");
        cli_append_plain(&out, files.script);
        dmd_buffer_printf(&out, " to 'dmdpack preview' and 'dmdpack build'.\n");
    }
    cli_flush(&out, stdout);
    return CLI_DONE;
}

const cli_command cli_init = {
    .name = "init",
    .operands = "[DIR]",
    .max_operands = 1,
    .summary = "Start a sign, a test card or a CI workflow",
    .details =
        "It writes sign.yaml, and the schemas for editors under .dmdpack, and never overwrites a\n"
        "script or a workflow. Where there is a sign.yaml already, --test-card writes\n"
        "test-card.yaml for the same display, and --ci adds only the workflow.",
    .options =
        (const cli_option[]){
            {"panel", 0, "NAME", "a built-in panel, or a profile's file (default: p10)"},
            {"grid", 0, "WxH", "panels across and down (default: 1x1)"},
            {"wiring", 0, "KIND", "rows (default) or serpentine"},
            {"start", 0, "ROW", "the controller's row: bottom (default) or top"},
            {"test-card", 0, NULL, "show the cable order, each panel's way up, and the colours"},
            {"ci", 0, NULL, "write a GitHub Actions workflow that checks, builds and previews"},
            {0},
        },
    .run = run,
};
