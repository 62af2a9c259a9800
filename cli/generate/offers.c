/* What completion offers for a value, mostly worked out from what help calls it. */
#include "generate.h"

#include "dmdpack/board.h"

#include <ctype.h>
#include <string.h>

static const char *panel_name(dmdpack_catalog *catalog, size_t index) {
    const dmdpack_panel *panel = dmdpack_catalog_panel(catalog, index, NULL);
    return panel ? panel->name : NULL;
}

static const char *board_name(dmdpack_catalog *catalog, size_t index) {
    const dmdpack_board *board = dmdpack_catalog_board(catalog, index, NULL);
    return board ? board->name : NULL;
}

static const char *font_name(dmdpack_catalog *catalog, size_t index) {
    const dmdpack_font *font = dmdpack_catalog_font(catalog, index, NULL);
    return font ? font->name : NULL;
}

static const char *icon_name(dmdpack_catalog *catalog, size_t index) {
    const dmdpack_icon *icon = dmdpack_catalog_icon(catalog, index, NULL);
    return icon ? icon->name : NULL;
}

/* What help does not spell out. `name` is an option's, or the command's for its operands. */
static const struct {
    const char *name;
    const char *words;
    /* A file of the user's may stand in for one of these. */
    const char *(*builtin)(dmdpack_catalog *catalog, size_t index);
} extras[] = {
    {"font", "", font_name},
    {"connector", "hub12 hub08 hub75", NULL},
    {"format", "text github json", NULL},
    {"at", "now none", NULL},
    {"key", "menu up down back", NULL},
    {"wiring", "rows serpentine", NULL},
    {"start", "bottom top", NULL},
    {"panel", "", panel_name},
    {"panels", "", panel_name},
    {"fonts", "", font_name},
    {"icons", "", icon_name},
    {"board", "", board_name},
    {"boards", "", board_name},
};

static const struct {
    const char *name;
    cli_paths paths;
} placeholders[] = {
    {"DIR", CLI_FOLDERS}, {"FILE", CLI_FILES},   {"SCRIPT", CLI_FILES},
    {"PACK", CLI_FILES},  {"DEVICE", CLI_FILES}, {"OLD", CLI_FILES},
};

static void add_word(cli_offers *offers, const char *word, size_t length) {
    size_t used = strlen(offers->words);
    snprintf(offers->words + used, sizeof offers->words - used, " %.*s", (int)length, word);
}

/* In such as "[sign|panel]" or "PACK|DIR", what is in lower case stands for itself. */
static void read_usage(const char *usage, cli_offers *offers) {
    while (*usage) {
        size_t length = strcspn(usage, "[]| .");
        if (islower((unsigned char)*usage)) {
            add_word(offers, usage, length);
        }
        for (size_t i = 0; i < CLI_COUNT(placeholders); i++) {
            if (strlen(placeholders[i].name) == length &&
                strncmp(placeholders[i].name, usage, length) == 0 &&
                placeholders[i].paths > offers->paths) {
                offers->paths = placeholders[i].paths;
            }
        }
        usage += length > 0 ? length : 1;
    }
}

cli_offers cli_offer(const cli_command *command, const cli_option *option) {
    const char *usage = option ? option->value : command->operands;
    cli_offers offers = {0};
    read_usage(usage ? usage : "", &offers);
    for (size_t i = 0; i < CLI_COUNT(extras); i++) {
        if (strcmp(extras[i].name, option ? option->name : command->name) != 0) {
            continue;
        }
        read_usage(extras[i].words, &offers);
        dmdpack_catalog *catalog = extras[i].builtin ? dmdpack_catalog_new() : NULL;
        const char *name = NULL;
        for (size_t index = 0; catalog && (name = extras[i].builtin(catalog, index)); index++) {
            add_word(&offers, name, strlen(name));
            offers.paths = CLI_FILES;
        }
        dmdpack_catalog_free(catalog);
    }
    return offers;
}
