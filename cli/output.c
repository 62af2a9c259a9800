/* Chooses the stream and the form of what is printed, and draws the progress bar. */
#include "output.h"

#include "platform/clock.h"

#include <math.h>
#include <string.h>

/* A build that is over sooner than this shows no bar at all. */
#define FIRST_DRAW_MS 500
#define REDRAW_MS 100
#define BAR_CELLS 30
#define ERASE_LINE "\r\033[K"

static bool format_is(const cli_call *call, const char *name) {
    return strcmp(cli_value(call, "format", "text"), name) == 0;
}

bool cli_check_format(const cli_call *call) {
    if (format_is(call, "text") || format_is(call, "github") || format_is(call, "json")) {
        return true;
    }
    cli_usage_error(call, "--format is text, github or json, not '%s'",
                    cli_value(call, "format", ""));
    return false;
}

FILE *cli_result_stream(const cli_call *call) {
    return format_is(call, "json") ? stderr : stdout;
}

void cli_print_diagnostics(cli_call *call) {
    dmdpack_format format = dmd_os_wants_color(stderr) ? DMDPACK_FORMAT_COLOR : DMDPACK_FORMAT_TEXT;
    if (!format_is(call, "text")) {
        format = format_is(call, "json") ? DMDPACK_FORMAT_JSON : DMDPACK_FORMAT_GITHUB;
    }
    /* Asked for by name, diagnostics are the result, which a program reads. */
    cli_print(dmdpack_diagnostics_format(call->diag, call->printed, format),
              format_is(call, "text") ? stderr : stdout);
    call->printed = dmdpack_diagnostics_count(call->diag);
}

int cli_print(char *text, FILE *stream) {
    if (!text) {
        return CLI_BAD_INPUT;
    }
    fputs(text, stream);
    dmdpack_free(text);
    return CLI_DONE;
}

void cli_print_plain(const char *text, const char *after, FILE *stream) {
    cli_print(dmdpack_printable(text), stream);
    fputs(after, stream);
}

bool cli_progress_draw(void *state, uint32_t done_frames, uint32_t frames) {
    cli_progress_bar *bar = state;
    int64_t now_ms = dmd_os_now_ms();
    bar->started_ms = bar->started_ms ? bar->started_ms : now_ms;
    if (now_ms - bar->started_ms < FIRST_DRAW_MS || now_ms - bar->drawn_ms < REDRAW_MS ||
        !dmd_os_is_terminal(stderr)) {
        return true;
    }
    double done = (double)done_frames / frames;
    char cells[BAR_CELLS + 1] = "";
    for (int cell = 0; cell < BAR_CELLS; cell++) {
        cells[cell] = cell < done * BAR_CELLS ? '#' : '.';
    }
    char *left = dmdpack_duration_describe(
        ceil((double)(now_ms - bar->started_ms) / 1000 * (1 - done) / done));
    fprintf(stderr, ERASE_LINE "[%s] %3d%%, %s left", cells, (int)(done * 100), left ? left : "?");
    dmdpack_free(left);
    bar->drawn_ms = now_ms;
    return true;
}

void cli_progress_erase(const cli_progress_bar *bar) {
    if (bar->drawn_ms) {
        fputs(ERASE_LINE, stderr);
    }
}
