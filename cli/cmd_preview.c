/* dmdpack preview and dmdpack wire, which both show what a simulated board plays. */
#include "output.h"
#include "terminal_player.h"

#include <string.h>
#include <strings.h>

/* Of a longer sign, a GIF shows this much unless it is asked for more. */
#define DEFAULT_GIF_SECONDS 120U

/* clang-format off */
#define BOARD_OPTIONS \
    {"frame", 0, "N", "the frame to show, from 0, or its time, such as 3s"}, \
    {"page", 0, "N", "show this page at rest, whatever its `when`; --frame then counts from its start"}, \
    {"at", 0, "TIME", "the board's clock at tick 0: 2026-03-29T01:30:00Z, now or none"}, \
    {"program", 0, "NAME", "play this program, whatever the schedule says"}, \
    {"temperature", 0, "DEGREES", "what the sensor reads: 21.5, 21.5C or 70F"}, \
    {"value", 0, "NAME=TEXT", "set a value or a message; may be repeated"}, \
    {"input", 0, "N", "hold trigger input N active; may be repeated"}, \
    {"timer", 0, "NAME=ACTION[@TIME]", "start, stop, reset or set a timer, as in game=start; may be repeated"}, \
    {"light", 0, "PERCENT", "what the light sensor reads"}, \
    {"key", 0, "KEY[@TIME]", "press menu, up, down or back, as in menu@1.5s; may be repeated"}
/* clang-format on */

static const cli_option wire_options[] = {BOARD_OPTIONS, CLI_SET_OPTION, {0}};

typedef struct {
    dmdpack_preview *preview;
    cli_play_request play;
    const char *output; /* NULL for the terminal */
    bool gif, plain;
    long scale;
} request;

static bool is_control(const char *name) {
    const cli_option *option = wire_options;
    while (option->name && strcmp(option->name, name) != 0) {
        option++;
    }
    return option->name && strcmp(name, "frame") != 0 && strcmp(name, "page") != 0 &&
           strcmp(name, "set") != 0;
}

/* `default_time` stands in for --at. Returns the exit status. */
static int set_controls(cli_call *call, const char *default_time, request *asked) {
    asked->play.path = cli_operand(call, 0, CLI_DEFAULT_SCRIPT);
    asked->play.options = call->options;
    if (!cli_start_read(call, &asked->play.start)) {
        return CLI_BAD_USAGE;
    }
    asked->preview = dmdpack_preview_new();
    if (!asked->preview) {
        return CLI_BAD_INPUT;
    }
    dmdpack_preview_set(asked->preview, "at", default_time);
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        const char *name = given->option->name;
        const char *expected =
            is_control(name) ? dmdpack_preview_set(asked->preview, name, given->value) : NULL;
        if (expected) {
            return cli_usage_error(call, "--%s takes %s, not '%s'", name, expected, given->value);
        }
    }
    return CLI_DONE;
}

/* Goes to the chosen frame: by default the first, or the first after the key presses. */
static bool load(cli_call *call, const request *asked) {
    const dmdpack_position *at = dmdpack_preview_position(asked->preview);
    if (!dmdpack_preview_load(asked->preview, asked->play.path, call->options, call->diag) ||
        !cli_start_seek(&asked->play.start, asked->preview, call->diag)) {
        return false;
    }
    if (!cli_has(call, "at") && !at->playing) {
        dmdpack_diagnostics_add(
            call->diag, DMDPACK_WARNING, "",
            "the sign is dark: with the clock not set, no program's or page's 'when' holds",
            "add --at now, a time such as --at 2026-03-29T09:30:00Z, --input or --program");
    }
    return true;
}

static uint32_t gif_frames(cli_call *call, const request *asked) {
    const dmdpack_position *at = dmdpack_preview_position(asked->preview);
    const dmdpack_page *page = dmdpack_sign_page(dmdpack_preview_sign(asked->preview), at->page);
    uint32_t loop_frames = page && asked->play.start.page > 0 ? page->frames : at->loop_frames;
    uint32_t fps = dmdpack_preview_info(asked->preview)->fps;
    if (asked->play.duration_ms > 0) {
        return (uint32_t)(((uint64_t)asked->play.duration_ms * fps + 999) / 1000);
    }
    if (asked->play.start.frame >= 0) {
        return 1;
    }
    if (loop_frames > DEFAULT_GIF_SECONDS * fps) {
        char message[100];
        snprintf(message, sizeof message, "the GIF shows the first %u s of the sign's %u s",
                 DEFAULT_GIF_SECONDS, loop_frames / fps);
        dmdpack_diagnostics_add(call->diag, DMDPACK_WARNING, "", message,
                                "--duration chooses how much");
        return DEFAULT_GIF_SECONDS * fps;
    }
    return loop_frames;
}

static bool is_dark(dmdpack_preview *preview) {
    const dmdpack_info *info = dmdpack_preview_info(preview);
    const uint8_t *rgb =
        dmdpack_preview_frame(preview, dmdpack_preview_position(preview)->frame, NULL);
    size_t samples = rgb ? (size_t)info->width * info->height * 3 : 0;
    while (samples > 0 && rgb[samples - 1] == 0) {
        samples--;
    }
    return samples == 0;
}

/* A scroll or an effect has yet to start at tick 0, so the middle of the page says more. With
 * --plain or --at, tick 0 is kept unless it is dark. */
static void choose_still(const cli_call *call, const request *asked) {
    static const uint32_t sixteenths[] = {8, 5, 11, 2, 14, 0};
    dmdpack_preview *preview = asked->preview;
    const dmdpack_position at = *dmdpack_preview_position(preview);
    const dmdpack_page *page = dmdpack_sign_page(dmdpack_preview_sign(preview), at.page);
    bool may_stay = asked->plain || asked->play.start.page > 0 ||
                    strcasecmp(cli_value(call, "at", "none"), "none") != 0;
    if (!page || asked->play.start.frame >= 0 || cli_has(call, "key") ||
        (may_stay && !is_dark(preview))) {
        return;
    }
    for (size_t i = 0; i < CLI_COUNT(sixteenths) && (i == 0 || is_dark(preview)); i++) {
        dmdpack_preview_seek(
            preview, at.frame - at.page_frame + (int64_t)page->frames * sixteenths[i] / 16, NULL);
    }
}

static bool export(cli_call *call, const request *asked) {
    dmdpack_preview *preview = asked->preview;
    uint32_t scale = (uint32_t)asked->scale;
    if (asked->gif) {
        /* A film shows the key presses happen, where a still shows what they led to. */
        const dmdpack_position *at = dmdpack_preview_position(preview);
        if (asked->play.start.frame < 0) {
            dmdpack_preview_seek(preview,
                                 asked->play.start.page > 0 ? at->frame - at->page_frame : 0, NULL);
        }
        return dmdpack_preview_save_gif(preview, asked->output, asked->plain, scale,
                                        gif_frames(call, asked), call->diag);
    }
    choose_still(call, asked);
    if (asked->output) {
        return dmdpack_preview_save_png(preview, asked->output, asked->plain, scale, call->diag);
    }
    dmd_terminal_size screen = dmd_os_terminal_size();
    return cli_print(dmdpack_preview_text(preview, screen.columns, screen.rows - 1,
                                          dmd_os_wants_color(stdout)),
                     stdout) == CLI_DONE;
}

static int check_usage(cli_call *call, request *asked) {
    const char *duration = cli_value(call, "duration", NULL);
    if (duration && !(dmdpack_duration_read(duration, &asked->play.duration_ms) &&
                      asked->play.duration_ms > 0)) {
        return cli_usage_error(call, "--duration takes a time such as 10s or 1m30s, not '%s'",
                               duration);
    }
    if (asked->output && !asked->gif && !cli_has_extension(asked->output, ".png")) {
        return cli_usage_error(
            call, "the output's name must end in .png or .gif, and '%s' does not", asked->output);
    }
    if (asked->plain && !asked->output) {
        return cli_usage_error(call, "--plain is for a file: add -o FILE.png");
    }
    if (cli_has(call, "watch") && (asked->output || !dmd_os_is_terminal(stdout))) {
        return cli_usage_error(call,
                               "--watch plays in a terminal, and cannot write to a file or a pipe");
    }
    return cli_number(call, "scale", 1, DMDPACK_MAX_SCALE, &asked->scale) ? CLI_DONE
                                                                          : CLI_BAD_USAGE;
}

static int run(cli_call *call) {
    request asked = {.output = cli_value(call, "output", NULL), .plain = cli_has(call, "plain")};
    asked.gif = asked.output && cli_has_extension(asked.output, ".gif");
    bool watch = cli_has(call, "watch");
    bool plays = !asked.output && dmd_os_is_terminal(stdout) &&
                 (watch || !(cli_has(call, "frame") || cli_has(call, "page")));
    asked.play.watch = watch;
    asked.play.once = cli_has(call, "once") || (!watch && !dmd_os_is_interactive(stdin));
    int status = check_usage(call, &asked);
    status = status == CLI_DONE ? set_controls(call, plays ? "now" : "none", &asked) : status;
    if (status == CLI_DONE && plays) {
        status = cli_play_in_terminal(asked.preview, &asked.play);
    } else if (status == CLI_DONE && !(load(call, &asked) && export(call, &asked))) {
        status = CLI_BAD_INPUT;
    }
    dmdpack_preview_close(asked.preview);
    return status;
}

static int run_wire(cli_call *call) {
    request asked = {0};
    int status = set_controls(call, "none", &asked);
    if (status == CLI_DONE) {
        status = cli_print(
            load(call, &asked) ? dmdpack_preview_wire(asked.preview, call->diag) : NULL, stdout);
    }
    dmdpack_preview_close(asked.preview);
    return status;
}

const cli_command cli_preview = {
    .name = "preview",
    .operands = "[SCRIPT|PACK|DIR]",
    .max_operands = 1,
    .summary = "Show a sign in the terminal, or as a PNG or GIF",
    .details = "The real player runs against a model of the panel's chips. In the terminal, space "
               "pauses, left\n"
               "and right step, up and down turn pages, 1 to 8 start and stop timers, r resets "
               "them and q quits.\n"
               "The clock is the computer's, but with --frame, into a pipe or into a file it is "
               "not set unless\n"
               "--at is given.",
    .options =
        (const cli_option[]){
            {"output", 'o', "FILE", "write a .png of one frame, or a .gif of one loop"},
            {"plain", 0, NULL,
             "no LED look: a pixel for each position, in the script's 8-bit colours"},
            {"scale", 0, "N",
             "pixels for each LED in a file (default: to suit the sign, or 1 with --plain)"},
            {"duration", 0, "TIME", "how long a GIF is, or the terminal plays"},
            {"once", 0, NULL, "play one loop in the terminal, and end"},
            {"watch", 'w', NULL, "build again whenever the script or one of its files is saved"},
            BOARD_OPTIONS,
            CLI_SET_OPTION,
            {0},
        },
    .run = run,
};

const cli_command cli_wire = {
    .name = "wire",
    .operands = "SCRIPT|PACK|DIR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Print the bits on the data lines",
    .details =
        "Each line covers one row address, one bit plane (from 0, the dimmest) and one data line.\n"
        "The hex gives the levels as they are clocked out, top bit first, filled up with zeros.",
    .options = wire_options,
    .run = run_wire,
};
