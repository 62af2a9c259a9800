/* Makes the man page and the shells' completions from the tables of commands and options. */
#ifndef DMD_CLI_GENERATE_H
#define DMD_CLI_GENERATE_H

#include "base/buffer.h"
#include "command.h"

void cli_generate_manual(dmd_buffer *out);
void cli_generate_bash(dmd_buffer *out);
void cli_generate_zsh(dmd_buffer *out);

typedef enum {
    CLI_NO_PATHS,
    CLI_FOLDERS,
    CLI_FILES, /* and the folders that lead to them */
} cli_paths;

/* Appends the words that the value of `option` may be, each after a space, and says which paths it
 * may be as well. With no option, the same for the command's operands. */
cli_paths cli_offer(const cli_command *command, const cli_option *option, dmd_buffer *words);

#endif
