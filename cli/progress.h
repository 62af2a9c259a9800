/* A progress bar for long builds. */
#ifndef DMD_CLI_PROGRESS_H
#define DMD_CLI_PROGRESS_H

#include "pack/frames.h"

typedef struct {
    double started_s, drawn_s;
    bool showing;
} cli_progress_bar;

/* Draws nothing unless standard error is a terminal. `bar` must last as long as the build. */
dmd_progress cli_progress_start(cli_progress_bar *bar);

/* Rubs the bar out. */
void cli_progress_end(const cli_progress_bar *bar);

/* Seconds on a clock that never goes back. */
double cli_now_s(void);

#endif
