/* What a command needs of its terminal, such as taking it over and giving it back however the
 * program ends. Only dmd_os_character_width is for the library, which keeps no global state. */
#ifndef DMD_PLATFORM_TERMINAL_H
#define DMD_PLATFORM_TERMINAL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Keys other than these are their own character. */
enum {
    DMD_TYPED_NONE = 0,
    DMD_TYPED_ESCAPE = 27,
    DMD_TYPED_UP = 256,
    DMD_TYPED_DOWN,
    DMD_TYPED_RIGHT,
    DMD_TYPED_LEFT,
    DMD_TYPED_REDRAW, /* the window changed size, or the program was resumed */
};

/* Alternate screen, no cursor, no wrapping; and the way back. */
#define DMD_TERMINAL_ENTER "\033[?1049h\033[?25l\033[?7l\033[2J"
#define DMD_TERMINAL_LEAVE "\033[0m\033[?7h\033[?25h\033[?1049l"

/* Sets the process up as a command: its locale, its signals and its limits. */
void dmd_os_start_command(void);

/* From here on, standard input gives the very bytes of a file or a pipe. */
void dmd_os_take_raw_input(void);

/* The cells that a character takes. */
int dmd_os_character_width(uint32_t code);

/* Whether `stream` is any terminal; one that can move its cursor; and one that wants colour. */
bool dmd_os_is_interactive(FILE *stream);
bool dmd_os_is_terminal(FILE *stream);
bool dmd_os_wants_color(FILE *stream);

typedef struct {
    uint32_t columns, rows;
} dmd_terminal_size;

/* The size of standard output's terminal; 0 by 0 if it is none. */
dmd_terminal_size dmd_os_window_size(void);

/* That size, or that of COLUMNS and LINES, or else 80 columns. */
dmd_terminal_size dmd_os_terminal_size(void);

/* Switches to the alternate screen, and to reading keys as they are pressed. */
void dmd_os_terminal_enter(void);
void dmd_os_terminal_leave(void);

/* Waits at most that long for a key. */
int dmd_os_terminal_key(int timeout_ms);

#endif
