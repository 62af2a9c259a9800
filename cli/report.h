/* Printing diagnostics, for people and for machines. */
#ifndef DMD_CLI_REPORT_H
#define DMD_CLI_REPORT_H

#include "base/buffer.h"
#include "command.h"

#include <stdio.h>

/* The row for a command's option table that lets users choose the format. */
#define CLI_FORMAT_OPTION                                                                          \
    { "format", 0, "FORMAT", "how to print errors and warnings: text (default), github or json" }

/* False after a usage error was printed. */
bool cli_check_format(const cli_call *call);

/* Whether standard output is taken up by diagnostics as JSON. */
bool cli_prints_json(const cli_call *call);

/* Prints the diagnostics that have not been printed yet. */
void cli_print_diagnostics(cli_call *call);

/* Appends a diagnostic as people read it. */
void cli_describe(dmd_buffer *out, const dmdpack_diagnostic *item, bool color);

/* Appends users' text with nothing in it that a terminal or a CI log would obey. */
void cli_append_plain(dmd_buffer *out, const char *text);

/* Whether `stream` is a terminal that can move its cursor. */
bool cli_is_terminal(FILE *stream);

/* Whether `stream` is a terminal that wants colour. */
bool cli_wants_color(FILE *stream);

/* Writes the buffer to `stream` and frees it. */
void cli_flush(dmd_buffer *text, FILE *stream);

#endif
