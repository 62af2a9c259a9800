/* The table of commands, in the order that help lists them. */
#include "command.h"

extern const cli_command cli_panels;
extern const cli_command cli_fonts;

const cli_command *const cli_commands[] = {
    &cli_panels,
    &cli_fonts,
    NULL,
};
