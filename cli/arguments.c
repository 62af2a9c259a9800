/* Reads a command line against a command's table of options. */
#include "output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_MESSAGE_BYTES 1024

int cli_usage_error(const cli_call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char message[MAX_MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    fprintf(stderr, "dmdpack %s: ", call->command->name);
    cli_print_plain(message, "", stderr);
    fprintf(stderr, "\nTry 'dmdpack %s --help'.\n", call->command->name);
    va_end(arguments);
    return CLI_BAD_USAGE;
}

const char *cli_operand(const cli_call *call, size_t index, const char *fallback) {
    return index < call->operand_count ? call->operands[index] : fallback;
}

const char *cli_value(const cli_call *call, const char *name, const char *fallback) {
    for (size_t i = call->given_count; i > 0; i--) {
        if (strcmp(call->given[i - 1].option->name, name) == 0) {
            return call->given[i - 1].value;
        }
    }
    return fallback;
}

bool cli_has(const cli_call *call, const char *name) {
    return cli_value(call, name, NULL) != NULL;
}

bool cli_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool cli_number(const cli_call *call, const char *name, long low, long high, long *value) {
    const char *text = cli_value(call, name, NULL);
    if (!text) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (errno != 0 || end == text || *end || number < low || number > high) {
        cli_usage_error(call, "--%s takes a whole number from %ld to %ld, not '%s'", name, low,
                        high, text);
        return false;
    }
    *value = number;
    return true;
}

/* Finds the option that `argument` names, and any value that is attached to it. */
static const cli_option *find_option(const cli_call *call, const char *argument,
                                     const char **attached) {
    bool is_long = argument[1] == '-';
    size_t length = strcspn(argument + 2, "=");
    const char *names[CLI_MAX_ARGUMENTS] = {0};
    for (const cli_option *option = call->command->options; option && option->name; option++) {
        if (is_long && strlen(option->name) == length &&
            strncmp(option->name, argument + 2, length) == 0) {
            *attached = argument[2 + length] ? argument + 3 + length : NULL;
            return option;
        }
        if (!is_long && option->letter == argument[1]) {
            *attached = argument[2] ? argument + 2 : NULL;
            return option;
        }
        names[option - call->command->options] = option->name;
    }
    const char *nearest = dmdpack_nearest(argument + (is_long ? 2 : 1), names);
    if (nearest) {
        cli_usage_error(call, "unknown option '%s'; did you mean '--%s'?", argument, nearest);
    } else {
        cli_usage_error(call, "unknown option '%s'", argument);
    }
    return NULL;
}

/* Takes the option at `*index`, and its value. */
static bool take_option(cli_call *call, int count, char **arguments, int *index) {
    const char *value = NULL;
    const cli_option *option = find_option(call, arguments[*index], &value);
    if (!option) {
        return false;
    }
    if (option->value && !value && *index + 1 < count) {
        value = arguments[++*index];
    }
    if ((option->value != NULL) != (value != NULL)) {
        cli_usage_error(call, "--%s %s value", option->name, value ? "takes no" : "needs a");
        return false;
    }
    call->given[call->given_count++] = (cli_given){option, value ? value : ""};
    return true;
}

bool cli_parse(cli_call *call, int count, char **arguments) {
    const cli_command *command = call->command;
    if (count > CLI_MAX_ARGUMENTS) {
        cli_usage_error(call, "more than %d arguments", CLI_MAX_ARGUMENTS);
        return false;
    }
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        if (only_operands || arguments[i][0] != '-' || arguments[i][1] == '\0') {
            call->operands[call->operand_count++] = arguments[i];
        } else if (strcmp(arguments[i], "--") == 0) {
            only_operands = true;
        } else if (strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0) {
            call->wants_help = true;
            return true;
        } else if (!take_option(call, count, arguments, &i)) {
            return false;
        }
    }
    if (call->operand_count < command->min_operands) {
        cli_usage_error(call, "expected %s", command->operands);
        return false;
    }
    if (call->operand_count > command->max_operands) {
        cli_usage_error(call, "unexpected argument '%s'", call->operands[command->max_operands]);
        return false;
    }
    return true;
}
