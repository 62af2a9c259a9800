/* The options that say where a simulated board stands, for the commands that play a sign. */
#ifndef DMD_CLI_PLAYBACK_H
#define DMD_CLI_PLAYBACK_H

#include "command.h"

#include "pack/facts.h"
#include "simulate/simulator.h"

/* clang-format off */
#define CLI_PLAYBACK_OPTIONS \
    {"frame", 0, "N", "the tick to show, from 0, in the program that is playing"}, \
    {"at", 0, "TIME", "the board's clock at tick 0: 2026-03-29T01:30:00Z, now or none"}, \
    {"program", 0, "NAME", "play this program, whatever the schedule says"}, \
    {"temperature", 0, "DEGREES", "what the sensor reads: 21.5, 21.5C or 70F"}, \
    {"value", 0, "NAME=NUMBER", "set a value; may be repeated"}, \
    {"input", 0, "N", "hold trigger input N active; may be repeated"}, \
    {"light", 0, "PERCENT", "what the light sensor reads"}, \
    {"key", 0, "KEY[@TIME]", "press menu, up, down or back, as in menu@1.5s; may be repeated"}
/* clang-format on */

typedef struct {
    dmd_arena *arena; /* for the names of values */
    dmd_simulation_options board;
    bool at_now;
    const char *program; /* NULL to follow the schedule */
    bool has_frame;
    uint32_t frame;
    uint32_t settled_ms; /* when the last key press has had its effect */
    dmd_named_value values[CLI_MAX_ARGUMENTS];
    dmd_key_press presses[CLI_MAX_ARGUMENTS];
} cli_playback;

/* `default_time` stands in for --at. False after a usage error was printed. */
bool cli_playback_read(cli_call *call, const char *default_time, cli_playback *out);

/* A sign that is playing. */
typedef struct {
    dmd_pack_set packs;
    dmd_pack_facts facts;
    dmd_simulator *simulator;
} cli_show;

/* Opens a pack or a card, or builds a script, and goes to the chosen frame: by default the first,
 * or the first after the key presses. False after an error. */
bool cli_show_open(dmd_context *context, const char *path, const cli_playback *playback,
                   cli_show *out);

/* Warns if no program plays and no time was asked for, since the blank result would puzzle. */
void cli_explain_darkness(cli_call *call, const cli_show *show);

/* The page that is showing, counted through the whole sign; the number of pages if none is. */
size_t cli_show_page(const cli_show *show);

#endif
