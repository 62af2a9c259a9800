/* dmdpack panels: lists the built-in panels, prints one profile, or shows how a wall is wired. */
#include "dmdpack/catalog.h"
#include "output.h"

#define CELL_BYTES 32

static int list_builtins(cli_call *call) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    const dmdpack_panel *panel = NULL;
    printf("%-32s %-7s %-7s %-5s %-5s %-9s %s\n", "name", "size", "colors", "scan", "bits",
           "rests on", "what it is");
    for (size_t i = 0; catalog && (panel = dmdpack_catalog_panel(catalog, i, call->diag)); i++) {
        char size[CELL_BYTES];
        snprintf(size, sizeof size, "%ux%u", panel->width, panel->height);
        printf("%-32s %-7s %-7s 1/%-3u %-5u %-9s %s\n", panel->name, size, panel->colors,
               panel->scan, panel->bits, panel->evidence, panel->description);
    }
    int status = catalog && dmdpack_diagnostics_count(call->diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
    dmdpack_catalog_free(catalog);
    return status;
}

static int run(cli_call *call) {
    const char *script = cli_value(call, "wall", NULL);
    const char *output = cli_value(call, "output", NULL);
    if (cli_has(call, "chips")) {
        return script != NULL || output != NULL || call->operand_count > 0
                   ? cli_usage_error(call, "--chips lists all markings, and takes nothing else")
                   : cli_print(dmdpack_chips_describe(), stdout);
    }
    if (script != NULL && call->operand_count > 0) {
        return cli_usage_error(call, "give either a panel's name or --wall SCRIPT");
    }
    if (output != NULL && script == NULL) {
        return cli_usage_error(call, "-o is for the wiring diagram; add --wall SCRIPT");
    }
    if (output != NULL && !cli_has_extension(output, ".png")) {
        return cli_usage_error(call, "the diagram is a PNG file, so its name must end in .png");
    }
    if (script != NULL) {
        return cli_print(dmdpack_wall_describe(script, output, call->options, call->diag), stdout);
    }
    return call->operand_count > 0
               ? cli_print(dmdpack_panel_describe(call->operands[0], NULL, call->diag), stdout)
               : list_builtins(call);
}

static const cli_option options[] = {
    {"chips", 0, NULL, "list the chips' markings that a profile can name"},
    {"wall", 0, "SCRIPT", "show the order in which the script's panels are cabled"},
    {"output", 'o', "FILE", "with --wall, draw the wiring as a PNG file"},
    CLI_SET_OPTION,
    {0},
};

const cli_command cli_panels = {
    .name = "panels",
    .operands = "[NAME|FILE]",
    .max_operands = 1,
    .summary = "List the built-in panels, print a profile, or draw a wall's wiring",
    .details = "The list says what each map rests on: recorded from a working driver, read from a\n"
               "source, or assumed. A profile is checked and printed whole, with its base worked\n"
               "in, ready to be saved and edited.",
    .options = options,
    .run = run,
};
