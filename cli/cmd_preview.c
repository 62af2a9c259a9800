/* dmdpack preview */
#include "playback.h"
#include "report.h"
#include "terminal.h"
#include "theatre.h"

#include "base/numbers.h"
#include "preview/export.h"
#include "script/values.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

/* Of a longer sign, a GIF shows this much unless it is asked for more. */
#define DEFAULT_GIF_SECONDS 120U

typedef struct {
    const char *path;
    const char *output; /* NULL for the terminal */
    bool gif, plain;
    long scale;
    uint32_t duration_ms;
    cli_playback playback;
} request;

static bool ends_with(const char *text, const char *ending) {
    size_t length = strlen(text);
    return length >= strlen(ending) && strcasecmp(text + length - strlen(ending), ending) == 0;
}

static uint32_t gif_ticks(cli_call *call, const request *asked, const cli_show *show) {
    dmd_simulation_state state = dmd_simulator_state(show->simulator);
    uint32_t fps = show->facts.fps;
    if (asked->duration_ms > 0) {
        return (uint32_t)(((uint64_t)asked->duration_ms * fps + 999) / 1000);
    }
    if (asked->playback.has_frame) {
        return 1;
    }
    if (state.loop_ticks > DEFAULT_GIF_SECONDS * fps) {
        dmd_warning(call->diag, (dmd_place){0}, "the GIF shows the first %u s of the sign's %u s",
                    DEFAULT_GIF_SECONDS, state.loop_ticks / fps);
        dmd_hint(call->diag, "--duration chooses how much");
        return DEFAULT_GIF_SECONDS * fps;
    }
    return state.loop_ticks > 0 ? state.loop_ticks : 1;
}

static void print_still(const dmd_viewer *viewer) {
    dmd_text_screen screen = cli_terminal_screen();
    dmd_buffer art = {0};
    screen.rows = dmd_max(1, screen.rows - 1);
    dmd_text_art(&art, dmd_viewer_colors(viewer), viewer->width, viewer->height, &screen);
    cli_flush(&art, stdout);
}

static bool export(cli_call *call, const request *asked) {
    dmd_context *context = &call->context;
    cli_show show;
    dmd_viewer viewer;
    if (!cli_show_open(context, asked->path, &asked->playback, &show) ||
        !dmd_viewer_new(context, show.simulator,
                        asked->plain || !asked->output ? 1 : (int32_t)asked->scale, &viewer)) {
        return false;
    }
    cli_explain_darkness(call, &show);
    if (asked->gif) {
        /* A film shows the key presses happen, where a still shows what they led to. */
        return (asked->playback.has_frame || dmd_simulator_go_to(show.simulator, 0)) &&
               dmd_export_gif(context, &viewer, asked->plain, gif_ticks(call, asked, &show),
                              asked->output);
    }
    /* A scroll or an effect has yet to start at tick 0, so the middle of the page says more. */
    size_t page = cli_show_page(&show);
    const cli_playback *playback = &asked->playback;
    bool chosen =
        asked->plain || playback->has_frame || playback->settled_ms > 0 || playback->board.has_time;
    if (!chosen && page < show.facts.page_count &&
        !dmd_simulator_go_to(show.simulator, show.facts.pages[page].ticks / 2)) {
        return false;
    }
    if (asked->output) {
        return dmd_export_png(context, &viewer, asked->plain, asked->output);
    }
    print_still(&viewer);
    return true;
}

static int check_usage(cli_call *call, request *asked) {
    const char *duration = cli_value(call, "duration", NULL);
    if (duration &&
        !(dmd_parse_duration(duration, &asked->duration_ms) && asked->duration_ms > 0)) {
        return cli_usage_error(call, "--duration takes a time such as 10s or 1m30s, not '%s'",
                               duration);
    }
    if (asked->output && !asked->gif && !ends_with(asked->output, ".png")) {
        return cli_usage_error(
            call, "the output's name must end in .png or .gif, and '%s' does not", asked->output);
    }
    if (asked->plain && !asked->output) {
        return cli_usage_error(call, "--plain is for a file: add -o FILE.png");
    }
    if (cli_has(call, "watch") && (asked->output || !cli_is_terminal(stdout))) {
        return cli_usage_error(call,
                               "--watch plays in a terminal, and cannot write to a file or a pipe");
    }
    return cli_number(call, "scale", 1, DMD_MAX_LED_SCALE, &asked->scale) ? CLI_DONE
                                                                          : CLI_BAD_USAGE;
}

static int run(cli_call *call) {
    request asked = {.path = cli_operand(call, 0, CLI_DEFAULT_SCRIPT),
                     .output = cli_value(call, "output", NULL),
                     .plain = cli_has(call, "plain")};
    asked.gif = asked.output && ends_with(asked.output, ".gif");
    bool watch = cli_has(call, "watch");
    bool plays = !asked.output && cli_is_terminal(stdout) && (watch || !cli_has(call, "frame"));
    if (check_usage(call, &asked) != CLI_DONE ||
        !cli_playback_read(call, plays ? "now" : "none", &asked.playback)) {
        return CLI_BAD_USAGE;
    }
    if (plays) {
        bool once = cli_has(call, "once") || (!watch && !isatty(STDIN_FILENO));
        return cli_theatre_play(
            &(cli_performance){asked.path, &asked.playback, watch, once, asked.duration_ms});
    }
    return export(call, &asked) ? CLI_DONE : CLI_BAD_INPUT;
}

const cli_command cli_preview = {
    .name = "preview",
    .operands = "[SCRIPT|PACK|DIR]",
    .max_operands = 1,
    .summary = "Show a sign in the terminal, or as a PNG or GIF",
    .details = "The real player runs against a model of the panel's chips. In the terminal, space "
               "pauses, left\n"
               "and right step, up and down turn pages and q quits; the clock is the computer's. "
               "With --frame,\n"
               "into a pipe or into a file, the clock is not set unless --at is given.",
    .options =
        (const cli_option[]){
            {"output", 'o', "FILE", "write a .png of one frame, or a .gif of one loop"},
            {"plain", 0, NULL,
             "no LED look: a pixel for each position, in the script's 8-bit colours"},
            {"scale", 0, "N", "pixels for each LED in a file (default: to suit the sign)"},
            {"duration", 0, "TIME", "how long a GIF is, or the terminal plays"},
            {"once", 0, NULL, "play one loop in the terminal, and end"},
            {"watch", 'w', NULL, "build again whenever the script or one of its files is saved"},
            CLI_PLAYBACK_OPTIONS,
            {0},
        },
    .run = run,
};
