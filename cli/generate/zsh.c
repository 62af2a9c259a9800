/* Completion for zsh, as specifications for its _arguments function. */
#include "generate.h"

#include <string.h>

/* Appends text inside single quotes, with a backslash before each of `special`. */
static void add_quoted(FILE *out, const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'') {
            fprintf(out, "'\\''");
        } else {
            fprintf(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static void add_offer(FILE *out, const cli_command *command, const cli_option *option) {
    static const char *const actions[] = {
        [CLI_NO_PATHS] = " ", [CLI_FOLDERS] = "_files -/", [CLI_FILES] = "_files"};
    cli_offers offers = cli_offer(command, option);
    fputc(':', out);
    add_quoted(out, option ? option->value : command->operands, ":");
    if (!offers.words[0]) {
        fprintf(out, ":%s", actions[offers.paths]);
    } else if (offers.paths == CLI_NO_PATHS) {
        fprintf(out, ":(%s)", offers.words);
    } else {
        fprintf(out, ":{compadd --%s; %s}", offers.words, actions[offers.paths]);
    }
}

/* The star lets an option be repeated, as the command does. */
static void add_option(FILE *out, const cli_command *command, const cli_option *option) {
    const char *equals = option->value ? "=" : "";
    if (option->letter) {
        fprintf(out, " \\\n        '*'{-%c%s,--%s%s}'[", option->letter, option->value ? "+" : "",
                option->name, equals);
    } else {
        fprintf(out, " \\\n        '*--%s%s[", option->name, equals);
    }
    add_quoted(out, option->help, "[]\\");
    fputc(']', out);
    if (option->value) {
        add_offer(out, command, option);
    }
    fputc('\'', out);
}

static void add_command(FILE *out, const cli_command *command) {
    fprintf(out, "%s)\n    _arguments -S '(- *)'{-h,--help}'[print the help]'", command->name);
    for (const cli_option *option = command->options; option && option->name; option++) {
        add_option(out, command, option);
    }
    for (size_t i = 0; i < command->max_operands; i++) {
        fprintf(out, " \\\n        '%s", i < command->min_operands ? "" : ":");
        add_offer(out, command, NULL);
        fputc('\'', out);
    }
    fprintf(out, "\n    ;;\n");
}

void cli_generate_zsh(FILE *out) {
    fprintf(out, "#compdef dmdpack\n"
                 "# Made from dmdpack's tables of commands and options.\n"
                 "local -a verbs=(\n    'help:Describe a command'\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        fprintf(out, "    '%s:", (*command)->name);
        add_quoted(out, (*command)->summary, "");
        fprintf(out, "'\n");
    }
    fprintf(out, ")\n"
                 "if [[ $CURRENT == 2 && $PREFIX == -* ]]; then\n"
                 "    compadd -- --help --version\n"
                 "    return\n"
                 "elif [[ $CURRENT == 2 || $words[2] == help ]]; then\n"
                 "    _describe command verbs\n"
                 "    return\n"
                 "fi\n"
                 "shift words\n"
                 "((CURRENT--))\n"
                 "case $words[1] in\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        add_command(out, *command);
    }
    fprintf(out, "esac\n");
}
