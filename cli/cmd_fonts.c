/* dmdpack fonts: lists the built-in fonts, describes one font, or draws its specimen sheet. */
#include "command.h"

#include "media/png_write.h"
#include "text/specimen.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool list_builtins(dmd_fonts *fonts) {
    printf("%-6s %6s %8s  %s\n", "name", "height", "capitals", "characters");
    for (size_t i = 0; dmd_font_builtin_name(i); i++) {
        dmd_font_facts facts;
        if (!dmd_font_describe(fonts, dmd_font_builtin_name(i), 0, &facts)) {
            return false;
        }
        printf("%-6s %3d px %5d px  %s\n", dmd_font_builtin_name(i), facts.ascent + facts.descent,
               facts.capital_height, facts.coverage);
    }
    return true;
}

static void print_facts(const dmd_font_facts *facts) {
    printf("font:       %s\n", facts->family);
    printf("file:       %s\n", facts->path ? facts->path : "built in");
    printf("sizes:      %s\n", facts->sizes);
    printf("height:     %d px at size %d (%d above the baseline, %d below; capitals %d)\n",
           facts->ascent + facts->descent, facts->size, facts->ascent, facts->descent,
           facts->capital_height);
    printf("characters: %zu: %s\n", facts->character_count, facts->coverage);
}

static bool show_font(const cli_call *call, dmd_fonts *fonts, int32_t size) {
    const char *output = cli_value(call, "output", NULL);
    dmd_font_facts facts;
    if (!dmd_font_describe(fonts, call->operands[0], size, &facts)) {
        return false;
    }
    dmd_canvas sheet;
    if (output && !(dmd_font_specimen(fonts, &facts, cli_value(call, "text", NULL),
                                      !cli_has(call, "smooth"), &sheet) &&
                    dmd_png_save_canvas(output, &sheet, call->diag))) {
        return false;
    }
    print_facts(&facts);
    return true;
}

static bool names_png(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && strcasecmp(extension, ".png") == 0;
}

static int run(cli_call *call) {
    long size = 0;
    if (!cli_number(call, "size", 1, DMD_MAX_FONT_SIZE, &size)) {
        return CLI_BAD_USAGE;
    }
    const char *output = cli_value(call, "output", NULL);
    if (call->operand_count == 0 && (output || size != 0)) {
        return cli_usage_error(call, "name the font: a built-in or a file");
    }
    if (!output && (cli_has(call, "text") || cli_has(call, "smooth"))) {
        return cli_usage_error(call, "--text and --smooth are for a sheet; add -o FILE.png");
    }
    if (output && !names_png(output)) {
        return cli_usage_error(call, "a sheet is a PNG file, so its name must end in .png");
    }
    dmd_context context = {.arena = dmd_arena_new(), .diag = call->diag};
    dmd_fonts *fonts = context.arena ? dmd_fonts_new(&context) : NULL;
    bool done = fonts && (call->operand_count == 0 ? list_builtins(fonts)
                                                   : show_font(call, fonts, (int32_t)size));
    if (!done && dmd_error_count(call->diag) == 0) {
        dmd_out_of_memory(call->diag);
    }
    dmd_arena_free(context.arena);
    return done ? CLI_DONE : CLI_BAD_INPUT;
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
