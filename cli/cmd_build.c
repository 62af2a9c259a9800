/* dmdpack build and dmdpack check, which does the same work and writes nothing. */
#include "command.h"
#include "progress.h"
#include "report.h"
#include "summary.h"

#include "base/numbers.h"
#include "base/workers.h"
#include "pack/build.h"
#include "pack/depfile.h"

#include <string.h>
#include <strings.h>

#define STRICT_OPTION                                                                              \
    { "strict", 0, NULL, "fail on warnings too" }
#define JOBS_OPTION                                                                                \
    { "jobs", 'j', "N", "threads to use (default: one for each core)" }

static int compile(cli_call *call, dmd_build_target target, dmd_pack_set *packs) {
    long jobs = 0;
    if (!cli_number(call, "jobs", 1, DMD_MAX_WORKERS, &jobs)) {
        return CLI_BAD_USAGE;
    }
    cli_progress_bar bar;
    const dmd_build_options options = {
        .target = target,
        .folder = cli_value(call, "output", CLI_DEFAULT_FOLDER),
        .strict = cli_has(call, "strict"),
        .jobs = (size_t)jobs,
        .progress = cli_progress_start(&bar),
    };
    if (!options.folder[0]) {
        return cli_usage_error(call, "--output needs a folder");
    }
    bool built =
        dmd_build_script(&call->context, cli_operand(call, 0, CLI_DEFAULT_SCRIPT), &options, packs);
    cli_progress_end(&bar);
    return built ? CLI_DONE : CLI_BAD_INPUT;
}

/* The result goes under any warnings, where the eye comes to rest. */
static int conclude(cli_call *call, dmd_buffer *result) {
    if (!cli_prints_json(call)) {
        cli_print_diagnostics(call);
    }
    cli_flush(result, cli_prints_json(call) ? stderr : stdout);
    return CLI_DONE;
}

/* The option's name could be taken to mean a picture, which would then be overwritten. */
static bool names_card_image(const char *path) {
    static const char *const pictures[] = {".png", ".gif", ".jpg", ".jpeg", ".webp", ".bmp"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < DMD_COUNT(pictures); i++) {
        if (strcasecmp(dot, pictures[i]) == 0) {
            return false;
        }
    }
    return path[0] && path[strlen(path) - 1] != '/';
}

static int run_build(cli_call *call) {
    const char *image = cli_value(call, "image", NULL);
    if (image && !names_card_image(image)) {
        return cli_usage_error(call, "--image takes the card image to write, such as card.img");
    }
    dmd_pack_set packs;
    int status = compile(call, DMD_BUILD_CARD, &packs);
    if (status != CLI_DONE) {
        return status;
    }
    const char *depfile = cli_value(call, "depfile", NULL);
    dmd_summary summary;
    dmd_card_images images = {0};
    if ((image && !dmd_card_images_write(&call->context, image, &packs, &images)) ||
        (depfile && !dmd_depfile_write(&call->context, depfile, &packs, &images)) ||
        !dmd_summary_read(&call->context, &packs, &summary)) {
        return CLI_BAD_INPUT;
    }
    dmd_buffer result = {0};
    cli_summarize(&result, &packs, &summary);
    for (size_t i = 0; i < images.count; i++) {
        dmd_buffer_printf(&result, "  image     ");
        cli_append_plain(&result, images.paths[i]);
        dmd_buffer_u8(&result, '\n');
    }
    return conclude(call, &result);
}

static int run_check(cli_call *call) {
    dmd_pack_set packs;
    int status = compile(call, DMD_BUILD_CHECK, &packs);
    if (status != CLI_DONE) {
        return status;
    }
    dmd_buffer result = {0};
    cli_append_plain(&result, cli_operand(call, 0, CLI_DEFAULT_SCRIPT));
    dmd_buffer_printf(&result, ": ok\n");
    return conclude(call, &result);
}

const cli_command cli_build = {
    .name = "build",
    .operands = "[SCRIPT]",
    .max_operands = 1,
    .summary = "Compile a script into SIGN.DMD",
    .details =
        "SCRIPT is " CLI_DEFAULT_SCRIPT " unless given, and a folder stands for the one in it.\n"
        "DIR may be a mounted card: its other files are left alone, and the old pack stays\n"
        "until the new one has been written and read back.",
    .options =
        (const cli_option[]){
            {"output", 'o', "DIR", "the folder to write to (default: " CLI_DEFAULT_FOLDER ")"},
            {"image", 0, "FILE", "also write a FAT32 card image; one for each tile of a wall"},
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
    .options = (const cli_option[]){STRICT_OPTION, JOBS_OPTION, CLI_FORMAT_OPTION, {0}},
    .run = run_check,
};
