/* Makes the man page and the shells' completions from the tables of commands and options. */
#ifndef DMD_CLI_GENERATE_H
#define DMD_CLI_GENERATE_H

#include "command.h"

#include <stdio.h>

void cli_generate_manual(FILE *out);
void cli_generate_bash(FILE *out);
void cli_generate_zsh(FILE *out);

typedef enum {
    CLI_NO_PATHS,
    CLI_FOLDERS,
    CLI_FILES, /* and the folders that lead to them */
} cli_paths;

#define CLI_MAX_WORDS_BYTES 4096

typedef struct {
    char words[CLI_MAX_WORDS_BYTES]; /* each after a space */
    cli_paths paths;
} cli_offers;

/* What the value of `option` may be. With no option, the same for the command's operands. */
cli_offers cli_offer(const cli_command *command, const cli_option *option);

#endif
