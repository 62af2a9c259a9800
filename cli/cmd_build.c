/* dmdpack build and dmdpack check, which does the same work and writes nothing. */
#include "dmdpack/sign.h"
#include "output.h"
#include "platform/system.h"

#include <string.h>

#define STRICT_OPTION                                                                              \
    { "strict", 0, NULL, "fail on warnings too" }
#define JOBS_OPTION                                                                                \
    { "jobs", 'j', "N", "threads to use (default: one for each core)" }
#define EACH_OPTION                                                                                \
    { "each", 0, "FILE", "one sign for each row of a CSV table, whose columns are vars" }

/* Builds into `folder`, or with NULL only checks. */
static int compile(cli_call *call, const char *folder) {
    const char *script = cli_operand(call, 0, CLI_DEFAULT_SCRIPT);
    long jobs = 0;
    if (!cli_number(call, "jobs", 1, DMDPACK_MAX_JOBS, &jobs)) {
        return CLI_BAD_USAGE;
    }
    cli_progress_bar bar = {0};
    dmdpack_sign *sign = NULL;
    const char *table = cli_value(call, "each", NULL);
    char *fleet_report = NULL;
    dmdpack_options *options = call->options;
    bool done = dmdpack_options_set_image(options, cli_value(call, "image", NULL)) &&
                dmdpack_options_set_depfile(options, cli_value(call, "depfile", NULL));
    dmdpack_options_set_jobs(options, (unsigned)jobs);
    dmdpack_options_set_strict(options, cli_has(call, "strict"));
    dmdpack_options_set_progress(options, cli_progress_draw, &bar);
    if (done && table) {
        fleet_report = dmdpack_build_each(script, table, folder, options, call->diag);
        done = fleet_report != NULL;
    } else if (done) {
        sign = folder ? dmdpack_sign_build(script, folder, options, call->diag) : NULL;
        done = folder ? sign != NULL : dmdpack_check(script, options, call->diag);
    }
    cli_progress_erase(&bar);
    /* The result goes under any warnings, where the eye comes to rest. */
    FILE *stream = cli_result_stream(call);
    if (stream == stdout) {
        cli_print_diagnostics(call);
    }
    if (table) {
        cli_print(fleet_report, stream);
    } else if (sign) {
        cli_print(dmdpack_sign_describe(sign, DMDPACK_DESCRIBE_BRIEFLY), stream);
    } else if (done) {
        cli_print_plain(script, ": ok\n", stream);
    }
    dmdpack_sign_close(sign);
    return done ? CLI_DONE : CLI_BAD_INPUT;
}

/* The option's name could be taken to mean a picture, which would then be overwritten. */
static bool names_card_image(const char *path) {
    static const char *const pictures[] = {".png", ".gif", ".jpg", ".jpeg", ".webp", ".bmp"};
    for (size_t i = 0; i < CLI_COUNT(pictures); i++) {
        if (cli_has_extension(path, pictures[i])) {
            return false;
        }
    }
    return path[0] && !dmd_is_separator(path[strlen(path) - 1]);
}

static int run_build(cli_call *call) {
    const char *image = cli_value(call, "image", NULL);
    const char *folder = cli_value(call, "output", CLI_DEFAULT_FOLDER);
    if (image && !names_card_image(image)) {
        return cli_usage_error(call, "--image takes the card image to write, such as card.img");
    }
    return folder[0] ? compile(call, folder) : cli_usage_error(call, "--output needs a folder");
}

static int run_check(cli_call *call) {
    return compile(call, NULL);
}

const cli_command cli_build = {
    .name = "build",
    .operands = "[SCRIPT]",
    .max_operands = 1,
    .summary = "Compile a script into SIGN.DMD",
    .details =
        "SCRIPT is " CLI_DEFAULT_SCRIPT " unless given, and a folder stands for the one in it.\n"
        "DIR may be a mounted card: its other files are left alone, and the old pack stays\n"
        "until the new one has been written and read back.\n"
        "With --each, {column} in DIR and in --image stands for a row's cell, as in\n"
        "-o \"out/{branch}\", and no pack is replaced unless every row builds.",
    .options =
        (const cli_option[]){
            {"output", 'o', "DIR", "the folder to write to (default: " CLI_DEFAULT_FOLDER ")"},
            {"image", 0, "FILE", "also write a FAT32 card image; one for each tile of a wall"},
            CLI_SET_OPTION,
            EACH_OPTION,
            STRICT_OPTION,
            JOBS_OPTION,
            {"depfile", 0, "FILE", "write the files that the pack depends on, for make or ninja"},
            CLI_FORMAT_OPTION,
            {0},
        },
    .run = run_build,
};

const cli_command cli_check = {
    .name = "check",
    .operands = "[SCRIPT]",
    .max_operands = 1,
    .summary = "Find every error that build would, and write nothing",
    .details =
        "SCRIPT is " CLI_DEFAULT_SCRIPT " unless given, and a folder stands for the one in it.",
    .options =
        (const cli_option[]){
            CLI_SET_OPTION, EACH_OPTION, STRICT_OPTION, JOBS_OPTION, CLI_FORMAT_OPTION, {0}},
    .run = run_check,
};
