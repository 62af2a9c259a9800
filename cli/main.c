/* The dmdpack command: finds the command, prints help, and reports how it went. */
#include "command.h"
#include "report.h"

#include "base/suggest.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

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
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        dmd_suggestion_offer(&suggestion, (*command)->name);
    }
    fprintf(stderr, "dmdpack: unknown command '%s'", name);
    if (suggestion.best[0]) {
        fprintf(stderr, "; did you mean '%s'?", suggestion.best);
    }
    fputs("\nTry 'dmdpack --help'.\n", stderr);
    return NULL;
}

static bool is_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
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
    if (!dmd_context_open(&call.context)) {
        fputs("dmdpack: error: out of memory\n", stderr);
        return CLI_BAD_INPUT;
    }
    call.diag = call.context.diag;
    int status = command->run(&call);
    if (dmd_arena_exhausted(call.context.arena)) {
        dmd_out_of_memory(call.diag);
        status = CLI_BAD_INPUT;
    }
    cli_print_diagnostics(&call);
    dmd_context_close(call.context);
    return status;
}

static int dispatch(int count, char **arguments) {
    if (count == 0) {
        print_overview(stderr);
        return CLI_BAD_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        puts("dmdpack " DMDPACK_VERSION_STRING);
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

/* Each tile of a wall keeps its pack open, and a large wall has more than the usual 1,024 allow. */
static void allow_more_files(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

int main(int count, char **arguments) {
    /* Only for the widths of characters, so that a caret lines up under Chinese text. */
    if (!setlocale(LC_CTYPE, "C.UTF-8")) {
        setlocale(LC_CTYPE, "");
    }
    /* A file-size limit then fails a write, as a full disk does, and is reported. */
    signal(SIGXFSZ, SIG_IGN);
    allow_more_files();
    int status = dispatch(count - 1, arguments + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "dmdpack: error: cannot write the output: %s\n", strerror(errno));
        return CLI_BAD_INPUT;
    }
    return status;
}
