/* dmdpack icons: lists the built-in icons, prints some, or draws their sheet. */
#include "dmdpack/catalog.h"
#include "output.h"

static int list_icons(cli_call *call) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    const dmdpack_icon *icon = NULL;
    printf("%-17s %-10s %s\n", "name", "group", "keywords");
    for (size_t i = 0; catalog && (icon = dmdpack_catalog_icon(catalog, i, call->diag)); i++) {
        printf("%-17s %-10s %s\n", icon->name, icon->group, icon->keywords);
    }
    int status = catalog && dmdpack_diagnostics_count(call->diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
    dmdpack_catalog_free(catalog);
    return status;
}

static int run(cli_call *call) {
    const char *name = call->operand_count > 0 ? call->operands[0] : NULL;
    const char *output = cli_value(call, "output", NULL);
    if (output && !cli_has_extension(output, ".png")) {
        return cli_usage_error(call, "a sheet is a PNG file, so its name must end in .png");
    }
    return name || output ? cli_print(dmdpack_icon_describe(name, output, call->diag), stdout)
                          : list_icons(call);
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "draw them as LEDs in a PNG file, in colour and in one colour"},
    {0},
};

const cli_command cli_icons = {
    .name = "icons",
    .operands = "[NAME|GROUP]",
    .max_operands = 1,
    .summary = "List the built-in icons, print one or a group, or draw their sheet",
    .details = "A page shows one with 'icon: NAME', and a line of text with\n"
               "'text: [{icon: NAME}, \" words\"]'.",
    .options = options,
    .run = run,
};
