/* Printing results and diagnostics. */
#ifndef DMD_CLI_OUTPUT_H
#define DMD_CLI_OUTPUT_H

#include "command.h"
#include "dmdpack/text.h"
#include "platform/terminal.h"

/* The row for a command's option table that lets users choose the format. */
#define CLI_FORMAT_OPTION                                                                          \
    { "format", 0, "FORMAT", "how to print errors and warnings: text (default), github or json" }

/* False after a usage error was printed. */
bool cli_check_format(const cli_call *call);

/* Standard output, unless that is taken up by diagnostics as JSON. */
FILE *cli_result_stream(const cli_call *call);

/* Prints the diagnostics that have not been printed yet. */
void cli_print_diagnostics(cli_call *call);

/* Prints text from the library, and frees it. Returns the exit status: NULL is a failure. */
int cli_print(char *text, FILE *stream);

/* Prints a user's text with nothing in it that a terminal or a CI log would obey, and then `after`.
 */
void cli_print_plain(const char *text, const char *after, FILE *stream);

typedef struct {
    int64_t started_ms, drawn_ms; /* 0 before the first report, and before the first drawing */
} cli_progress_bar;

/* A dmdpack_progress whose state is a zeroed cli_progress_bar. It draws on standard error, if that
 * is a terminal. */
bool cli_progress_draw(void *state, uint32_t done_frames, uint32_t frames);
void cli_progress_erase(const cli_progress_bar *bar);

#endif
