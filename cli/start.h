/* Where in a sign --page and --frame ask a preview to start. */
#ifndef DMD_CLI_START_H
#define DMD_CLI_START_H

#include "command.h"
#include "dmdpack/preview.h"

typedef struct {
    long page;       /* from 1; 0 for none */
    bool in_program; /* that page counts from the first of the program that plays */
    long frame;      /* from the start of the page, if there is one; -1 for none */
    bool in_ms;      /* that is a time */
} cli_start;

static inline bool cli_start_is_given(const cli_start *start) {
    return start->page > 0 || start->frame >= 0;
}

/* False after a usage error was printed. */
bool cli_start_read(const cli_call *call, cli_start *out);

/* Moves a preview that has just been loaded. With neither option it stays where it is. */
bool cli_start_seek(const cli_start *start, dmdpack_preview *preview,
                    dmdpack_diagnostics *diagnostics);

#endif
