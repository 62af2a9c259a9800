/* Taking over the terminal, and giving it back however the program ends. */
#ifndef DMD_CLI_TERMINAL_H
#define DMD_CLI_TERMINAL_H

#include "preview/text_art.h"

/* Keys other than these are their own character. */
enum {
    CLI_KEY_NONE = 0,
    CLI_KEY_ESCAPE = 27,
    CLI_KEY_UP = 256,
    CLI_KEY_DOWN,
    CLI_KEY_RIGHT,
    CLI_KEY_LEFT,
    CLI_KEY_REDRAW, /* the window changed size, or the program was resumed */
};

/* The size of standard output's terminal, or of COLUMNS and LINES, or else 80 columns. */
dmd_text_screen cli_terminal_screen(void);

/* Switches to the alternate screen, and to reading keys as they are pressed. */
void cli_terminal_enter(void);
void cli_terminal_leave(void);

/* Waits at most that long for a key. */
int cli_terminal_key(double timeout_s);

#endif
