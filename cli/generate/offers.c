/* What completion offers for a value, mostly worked out from what help calls it. */
#include "generate.h"

#include "base/embedded.h"
#include "base/numbers.h"

#include <ctype.h>
#include <string.h>

/* What help does not spell out. `name` is an option's, or the command's for its operands. */
static const struct {
    const char *name;
    const char *words;
    const dmd_embedded_file *builtins; /* a file of the user's may stand in for one of these */
} extras[] = {
    {"font", "", dmd_embedded_fonts},      {"connector", " hub12 hub08 hub75", NULL},
    {"format", " text github json", NULL}, {"at", " now none", NULL},
    {"key", " menu up down back", NULL},   {"wiring", " rows serpentine", NULL},
    {"start", " bottom top", NULL},        {"panel", "", dmd_embedded_panels},
    {"panels", "", dmd_embedded_panels},   {"fonts", "", dmd_embedded_fonts},
};

static const struct {
    const char *name;
    cli_paths paths;
} placeholders[] = {
    {"DIR", CLI_FOLDERS}, {"FILE", CLI_FILES},   {"SCRIPT", CLI_FILES},
    {"PACK", CLI_FILES},  {"DEVICE", CLI_FILES}, {"OLD", CLI_FILES},
};

/* In such as "[sign|panel]" or "PACK|DIR", what is in lower case stands for itself. */
static cli_paths read_usage(const char *usage, dmd_buffer *words) {
    cli_paths paths = CLI_NO_PATHS;
    while (*usage) {
        size_t length = strcspn(usage, "[]| .");
        if (islower((unsigned char)*usage)) {
            dmd_buffer_printf(words, " %.*s", (int)length, usage);
        }
        for (size_t i = 0; i < DMD_COUNT(placeholders); i++) {
            if (strlen(placeholders[i].name) == length &&
                strncmp(placeholders[i].name, usage, length) == 0 &&
                placeholders[i].paths > paths) {
                paths = placeholders[i].paths;
            }
        }
        usage += length > 0 ? length : 1;
    }
    return paths;
}

cli_paths cli_offer(const cli_command *command, const cli_option *option, dmd_buffer *words) {
    const char *usage = option ? option->value : command->operands;
    cli_paths paths = read_usage(usage ? usage : "", words);
    for (size_t i = 0; i < DMD_COUNT(extras); i++) {
        if (strcmp(extras[i].name, option ? option->name : command->name) != 0) {
            continue;
        }
        dmd_buffer_printf(words, "%s", extras[i].words);
        for (const dmd_embedded_file *file = extras[i].builtins; file && file->name; file++) {
            dmd_buffer_printf(words, " %s", file->name);
            paths = CLI_FILES;
        }
    }
    return paths;
}
