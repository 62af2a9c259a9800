/* What a command is: a table of options, which also makes its help, and a function. Each command's
 * file defines one cli_command, and commands.c lists them. */
#ifndef DMD_CLI_COMMAND_H
#define DMD_CLI_COMMAND_H

#include "dmdpack.h"
#include "platform/printf.h"

#define CLI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    CLI_DONE = 0,
    CLI_BAD_INPUT = 1,
    CLI_BAD_USAGE = 2,
};

#define CLI_MAX_ARGUMENTS 128
#define CLI_DEFAULT_SCRIPT "sign.yaml"
#define CLI_DEFAULT_FOLDER "sdcard"

typedef struct {
    const char *name;  /* without the dashes; NULL ends a table */
    char letter;       /* the short form, or 0 */
    const char *value; /* what help calls its value, such as "FILE"; NULL for a switch */
    const char *help;
} cli_option;

/* The row for the table of a command that reads a script. */
#define CLI_SET_OPTION                                                                             \
    { "set", 0, "NAME=VALUE", "override one of the script's vars; may be repeated" }

typedef struct cli_call cli_call;

typedef struct {
    const char *name;
    const char *operands; /* as help shows them, such as "[SCRIPT]" */
    size_t min_operands, max_operands;
    const char *summary; /* one line */
    const char *details; /* more for --help, or NULL */
    const cli_option *options;
    int (*run)(cli_call *call); /* returns the exit status */
} cli_command;

typedef struct {
    const cli_option *option;
    const char *value; /* "" for a switch */
} cli_given;

struct cli_call {
    const cli_command *command;
    const char *operands[CLI_MAX_ARGUMENTS];
    size_t operand_count;
    cli_given given[CLI_MAX_ARGUMENTS]; /* in the order typed; an option may repeat */
    size_t given_count;
    dmdpack_diagnostics *diag; /* whatever it holds when `run` returns is printed */
    dmdpack_options *options;  /* with what --set gave, for whatever reads a script */
    bool wants_help;
    size_t printed; /* how many diagnostics cli_print_diagnostics has dealt with */
};

/* Ends with NULL. */
extern const cli_command *const cli_commands[];

const char *cli_operand(const cli_call *call, size_t index, const char *fallback);

/* The last value given for an option, or `fallback`. */
const char *cli_value(const cli_call *call, const char *name, const char *fallback);
bool cli_has(const cli_call *call, const char *name);

/* The row of a list of dmdpack_parameter that passes an option on. */
#define CLI_PARAMETER(call, name)                                                                  \
    { name, cli_value(call, name, NULL) }

/* Whether a path ends in such as ".png", in any letter case. */
bool cli_has_extension(const char *path, const char *extension);

/* Leaves `*value` alone if the option is absent. False after a usage error was printed. */
bool cli_number(const cli_call *call, const char *name, long low, long high, long *value);

/* Prints the fault and where help is, and returns CLI_BAD_USAGE. */
int cli_usage_error(const cli_call *call, const char *format, ...) DMD_PRINTF(2, 3);

/* Fills in the operands and options. False after a usage error was printed. */
bool cli_parse(cli_call *call, int count, char **arguments);

#endif
