/* The table of commands, in the order that help lists them. */
#include "command.h"

const cli_command *const cli_commands[] = {
    NULL,
};
