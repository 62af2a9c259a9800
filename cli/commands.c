/* The table of commands, in the order that help lists them. */
#include "command.h"

extern const cli_command cli_init;
extern const cli_command cli_build;
extern const cli_command cli_check;
extern const cli_command cli_preview;
extern const cli_command cli_wire;
extern const cli_command cli_inspect;
extern const cli_command cli_verify;
extern const cli_command cli_diff;
extern const cli_command cli_panels;
extern const cli_command cli_boards;
extern const cli_command cli_firmware;
extern const cli_command cli_probe;
extern const cli_command cli_fonts;
extern const cli_command cli_icons;
extern const cli_command cli_schema;
extern const cli_command cli_send;

const cli_command *const cli_commands[] = {
    &cli_init,   &cli_build, &cli_check,  &cli_preview, &cli_wire,     &cli_inspect,
    &cli_verify, &cli_diff,  &cli_panels, &cli_boards,  &cli_firmware, &cli_probe,
    &cli_fonts,  &cli_icons, &cli_schema, &cli_send,    NULL,
};
