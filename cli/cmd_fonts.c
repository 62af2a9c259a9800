/* dmdpack fonts: lists the built-in fonts, describes one font, or draws its specimen sheet. */
#include "dmdpack/catalog.h"
#include "output.h"

static int list_builtins(cli_call *call) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    const dmdpack_font *font = NULL;
    printf("%-12s %6s %8s  %s\n", "name", "height", "capitals", "characters");
    for (size_t i = 0; catalog && (font = dmdpack_catalog_font(catalog, i, call->diag)); i++) {
        printf("%-12s %3u px %5u px  %s\n", font->name, font->height, font->capital_height,
               font->coverage);
    }
    int status = catalog && dmdpack_diagnostics_count(call->diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
    dmdpack_catalog_free(catalog);
    return status;
}

static int run(cli_call *call) {
    long size = 0;
    if (!cli_number(call, "size", 1, DMDPACK_MAX_FONT_SIZE, &size)) {
        return CLI_BAD_USAGE;
    }
    const char *output = cli_value(call, "output", NULL);
    if (call->operand_count == 0 && (output || size != 0)) {
        return cli_usage_error(call, "name the font: a built-in or a file");
    }
    if (!output && (cli_has(call, "text") || cli_has(call, "smooth"))) {
        return cli_usage_error(call, "--text and --smooth are for a sheet; add -o FILE.png");
    }
    if (output && !cli_has_extension(output, ".png")) {
        return cli_usage_error(call, "a sheet is a PNG file, so its name must end in .png");
    }
    if (call->operand_count == 0) {
        return list_builtins(call);
    }
    const dmdpack_parameter sheet[] = {CLI_PARAMETER(call, "output"),
                                       CLI_PARAMETER(call, "text"),
                                       CLI_PARAMETER(call, "smooth"),
                                       {0}};
    return cli_print(
        dmdpack_font_describe(call->operands[0], (uint32_t)size, sheet, NULL, call->diag), stdout);
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "draw a specimen sheet as a PNG file"},
    {"size", 0, "N", "pixels to the em (default: a pixel font's own, or 16)"},
    {"text", 0, "TEXT", "put this on the sheet in place of the usual samples"},
    {"smooth", 0, NULL, "anti-alias the sheet, as on a panel with grey levels"},
    {0},
};

const cli_command cli_fonts = {
    .name = "fonts",
    .operands = "[NAME|FILE]",
    .max_operands = 1,
    .summary = "List the built-in fonts, describe a font, or draw its specimen",
    .details = "A bare file name is looked for in the current folder, then in the folders of\n"
               "DMDPACK_FONT_PATH, then in the system's font folders.",
    .options = options,
    .run = run,
};
