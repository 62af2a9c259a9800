/* Playing a sign in the terminal. */
#ifndef DMD_CLI_THEATRE_H
#define DMD_CLI_THEATRE_H

#include "playback.h"

typedef struct {
    const char *path;
    const cli_playback *playback;
    bool watch;           /* build again when a file changes, and show errors instead of ending */
    bool once;            /* end after one loop */
    uint32_t duration_ms; /* end after this long; 0 for no limit */
} cli_performance;

/* Returns the exit status. Standard output must be a terminal. */
int cli_theatre_play(const cli_performance *performance);

#endif
