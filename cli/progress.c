/* Draws the bar on one line of standard error, with the time left at the rate so far. */
#include "progress.h"

#include "report.h"
#include "summary.h"

#include <math.h>
#include <time.h>

/* A build that is over sooner than this shows no bar at all. */
#define FIRST_DRAW_S 0.5
#define REDRAW_S 0.1
#define BAR_CELLS 30
#define ERASE_LINE "\r\033[K"

double cli_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool draw(void *state, uint32_t done_ticks, uint32_t ticks) {
    cli_progress_bar *bar = state;
    double now_s = cli_now_s();
    if (bar->started_s == 0) {
        bar->started_s = now_s;
    }
    if (now_s - bar->started_s < FIRST_DRAW_S || now_s - bar->drawn_s < REDRAW_S) {
        return true;
    }
    double done = (double)done_ticks / ticks;
    dmd_buffer line = {0};
    dmd_buffer_printf(&line, ERASE_LINE "[");
    for (int cell = 0; cell < BAR_CELLS; cell++) {
        dmd_buffer_u8(&line, cell < done * BAR_CELLS ? '#' : '.');
    }
    dmd_buffer_printf(&line, "] %3d%%, ", (int)(done * 100));
    cli_append_duration(&line, ceil((now_s - bar->started_s) * (1 - done) / done));
    dmd_buffer_printf(&line, " left");
    cli_flush(&line, stderr);
    bar->drawn_s = now_s;
    bar->showing = true;
    return true;
}

dmd_progress cli_progress_start(cli_progress_bar *bar) {
    *bar = (cli_progress_bar){0};
    return (dmd_progress){cli_is_terminal(stderr) ? draw : NULL, bar};
}

void cli_progress_end(const cli_progress_bar *bar) {
    if (bar->showing) {
        fputs(ERASE_LINE, stderr);
    }
}
