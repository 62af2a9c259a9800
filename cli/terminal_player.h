/* Playing a sign in the terminal. */
#ifndef DMD_CLI_TERMINAL_PLAYER_H
#define DMD_CLI_TERMINAL_PLAYER_H

#include "start.h"

typedef struct {
    const char *path;
    const dmdpack_options *options;
    cli_start start;      /* paused, if it is given */
    bool watch;           /* build again when a file changes, and show errors instead of ending */
    bool once;            /* end after one loop */
    uint32_t duration_ms; /* end after this long; 0 for no limit */
} cli_play_request;

/* Loads the sign into `preview`, and returns the exit status. Standard output must be a terminal
 * that nothing has been written to. */
int cli_play_in_terminal(dmdpack_preview *preview, const cli_play_request *request);

#endif
