/* Completion for zsh, as specifications for its _arguments function. */
#include "generate.h"

#include <string.h>

/* Appends text inside single quotes, with a backslash before each of `special`. */
static void add_quoted(dmd_buffer *out, const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'') {
            dmd_buffer_printf(out, "'\\''");
        } else {
            dmd_buffer_printf(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static void add_offer(dmd_buffer *out, const cli_command *command, const cli_option *option) {
    static const char *const actions[] = {
        [CLI_NO_PATHS] = " ", [CLI_FOLDERS] = "_files -/", [CLI_FILES] = "_files"};
    dmd_buffer words = {0};
    cli_paths paths = cli_offer(command, option, &words);
    dmd_buffer_u8(out, ':');
    add_quoted(out, option ? option->value : command->operands, ":");
    if (words.size == 0) {
        dmd_buffer_printf(out, ":%s", actions[paths]);
    } else if (paths == CLI_NO_PATHS) {
        dmd_buffer_printf(out, ":(%s)", dmd_buffer_text(&words));
    } else {
        dmd_buffer_printf(out, ":{compadd --%s; %s}", dmd_buffer_text(&words), actions[paths]);
    }
    out->failed |= words.failed;
    dmd_buffer_free(&words);
}

/* The star lets an option be repeated, as the command does. */
static void add_option(dmd_buffer *out, const cli_command *command, const cli_option *option) {
    const char *equals = option->value ? "=" : "";
    if (option->letter) {
        dmd_buffer_printf(out, " \\\n        '*'{-%c%s,--%s%s}'[", option->letter,
                          option->value ? "+" : "", option->name, equals);
    } else {
        dmd_buffer_printf(out, " \\\n        '*--%s%s[", option->name, equals);
    }
    add_quoted(out, option->help, "[]\\");
    dmd_buffer_u8(out, ']');
    if (option->value) {
        add_offer(out, command, option);
    }
    dmd_buffer_u8(out, '\'');
}

static void add_command(dmd_buffer *out, const cli_command *command) {
    dmd_buffer_printf(out, "%s)\n    _arguments -S '(- *)'{-h,--help}'[print the help]'",
                      command->name);
    for (const cli_option *option = command->options; option && option->name; option++) {
        add_option(out, command, option);
    }
    for (size_t i = 0; i < command->max_operands; i++) {
        dmd_buffer_printf(out, " \\\n        '%s", i < command->min_operands ? "" : ":");
        add_offer(out, command, NULL);
        dmd_buffer_u8(out, '\'');
    }
    dmd_buffer_printf(out, "\n    ;;\n");
}

void cli_generate_zsh(dmd_buffer *out) {
    dmd_buffer_printf(out, "#compdef dmdpack\n"
                           "# Made from dmdpack's tables of commands and options.\n"
                           "local -a verbs=(\n    'help:Describe a command'\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        dmd_buffer_printf(out, "    '%s:", (*command)->name);
        add_quoted(out, (*command)->summary, "");
        dmd_buffer_printf(out, "'\n");
    }
    dmd_buffer_printf(out, ")\n"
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
    dmd_buffer_printf(out, "esac\n");
}
