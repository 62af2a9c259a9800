/* The dmdpack command: finds the command, prints help, and reports how it went. */
#include "output.h"
#include "platform/launch.h"
#include "platform/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define HELP_COLUMN 28

static void print_overview(FILE *stream) {
    fputs("Usage: dmdpack COMMAND [ARGUMENTS]\n\n"
          "Compiles an LED sign, written in YAML, into a pack for an SD card.\n\nCommands:\n",
          stream);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\n'dmdpack COMMAND --help' describes one; 'dmdpack --version' gives the version.\n"
          "It exits with 0 on success, 1 for bad input and 2 for a bad command line.\n",
          stream);
}

static void print_option(const cli_option *option) {
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s %s", option->name, option->value ? option->value : "");
    printf("%*s %s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", option->help);
}

static void print_help(const cli_command *command) {
    printf("Usage: dmdpack %s [OPTIONS]%s%s\n\n%s\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "", command->summary);
    if (command->details) {
        printf("\n%s\n", command->details);
    }
    printf("\nOptions:\n");
    for (const cli_option *option = command->options; option && option->name; option++) {
        print_option(option);
    }
    print_option(&(cli_option){"help", 'h', NULL, "print this help"});
}

static const cli_command *find_command(const char *name) {
    const char *names[CLI_MAX_ARGUMENTS] = {0};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        names[command - cli_commands] = (*command)->name;
    }
    const char *nearest = dmdpack_nearest(name, names);
    fputs("dmdpack: unknown command '", stderr);
    cli_print_plain(name, "'", stderr);
    if (nearest) {
        fprintf(stderr, "; did you mean '%s'?", nearest);
    }
    fputs("\nTry 'dmdpack --help'.\n", stderr);
    return NULL;
}

static int out_of_memory(void) {
    fputs("dmdpack: error: out of memory\n", stderr);
    return CLI_BAD_INPUT;
}

static bool is_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

/* Returns the exit status. */
static int set_vars(cli_call *call) {
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        if (strcmp(given->option->name, "set") != 0) {
            continue;
        }
        const char *equals = strchr(given->value, '=');
        if (!equals || equals == given->value) {
            return cli_usage_error(call, "--set takes NAME=VALUE, not '%s'", given->value);
        }
        char *name = strdup(given->value);
        if (name) {
            name[equals - given->value] = '\0';
        }
        bool kept = name && dmdpack_options_set_var(call->options, name, equals + 1);
        free(name);
        if (!kept) {
            return out_of_memory();
        }
    }
    return CLI_DONE;
}

static int run_command(const cli_command *command, int count, char **arguments) {
    cli_call call = {.command = command};
    if (!cli_parse(&call, count, arguments)) {
        return CLI_BAD_USAGE;
    }
    if (call.wants_help) {
        print_help(command);
        return CLI_DONE;
    }
    if (!cli_check_format(&call)) {
        return CLI_BAD_USAGE;
    }
    call.diag = dmdpack_diagnostics_new();
    call.options = dmdpack_options_new();
    int status = call.diag && call.options ? set_vars(&call) : out_of_memory();
    if (status == CLI_DONE) {
        status = command->run(&call);
        cli_print_diagnostics(&call);
    }
    dmdpack_options_free(call.options);
    dmdpack_diagnostics_free(call.diag);
    return status;
}

static int dispatch(int count, char **arguments) {
    if (count == 0) {
        print_overview(stderr);
        return CLI_BAD_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        printf("dmdpack %s\n", dmdpack_version());
        return CLI_DONE;
    }
    bool wants_help = is_help(arguments[0]) || strcmp(arguments[0], "help") == 0;
    if (wants_help && count == 1) {
        print_overview(stdout);
        return CLI_DONE;
    }
    const cli_command *command = find_command(arguments[wants_help ? 1 : 0]);
    if (!command) {
        return CLI_BAD_USAGE;
    }
    if (wants_help) {
        print_help(command);
        return CLI_DONE;
    }
    return run_command(command, count - 1, arguments + 1);
}

static int explain_double_click(void) {
    fputs(
        "dmdpack makes LED signs. It is a command that you type, and has no window of its own.\n\n"
        "  1. In Explorer, go to the folder that has dmdpack.exe.\n"
        "  2. Type cmd into the address bar, and press Enter.\n"
        "  3. In the window that opens, type these:\n\n"
        "       dmdpack init my-sign\n"
        "       dmdpack preview my-sign\n\n"
        "Press Enter to close this window.\n",
        stdout);
    fflush(stdout);
    getchar();
    return CLI_BAD_USAGE;
}

int main(int count, char **arguments) {
    dmd_os_start_command();
    if (!dmd_os_read_arguments(&count, &arguments)) {
        return out_of_memory();
    }
    /* A file that is dropped on the program comes as its whole path, which no command is. */
    if (dmd_os_owns_window() && (count == 1 || dmd_os_root_length(arguments[1]) > 0)) {
        return explain_double_click();
    }
    int status = dispatch(count - 1, arguments + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "dmdpack: error: cannot write the output: %s\n", strerror(errno));
        return CLI_BAD_INPUT;
    }
    return status;
}
