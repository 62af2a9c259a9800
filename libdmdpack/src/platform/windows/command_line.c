/* From arguments to a command line, and back. */
#include "platform/windows/command_line.h"

#include "platform/system.h"

#include <stdlib.h>

#define BLANKS " \t"

static char *repeat(char *out, char character, size_t count) {
    memset(out, character, count);
    return out + count;
}

static char *write_quoted(char *out, const char *argument) {
    *out++ = '"';
    for (;;) {
        size_t backslashes = strspn(argument, "\\");
        argument += backslashes;
        bool before_quote = *argument == '"' || *argument == '\0';
        out = repeat(out, '\\', backslashes * (before_quote ? 2 : 1) + (*argument == '"'));
        if (*argument == '\0') {
            *out++ = '"';
            return out;
        }
        *out++ = *argument++;
    }
}

char *dmd_command_line_join(const char *const *arguments) {
    size_t room = 1;
    for (size_t i = 0; arguments[i]; i++) {
        room += 2 * strlen(arguments[i]) + strlen(" \"\"");
    }
    char *line = calloc(room, 1);
    char *out = line;
    for (size_t i = 0; line && arguments[i]; i++) {
        out = write_quoted(repeat(out, ' ', i > 0), arguments[i]);
    }
    return line;
}

static bool starts_as_path(const char *text) {
    return strncmp(text, ".\\", 2) == 0 || strncmp(text, "..\\", 3) == 0 ||
           strncmp(text, "\\\\", 2) == 0 || (text[0] && strncmp(text + 1, ":\\", 2) == 0);
}

/* Copies one argument to `*out`, moves that past its end, and returns the rest of the line. */
static const char *read_argument(const char *line, bool has_escapes, char **out) {
    bool is_path = line[0] == '"' && starts_as_path(line + 1);
    bool quoted = false;
    while (*line && (quoted || !strchr(BLANKS, *line))) {
        size_t backslashes = has_escapes ? strspn(line, "\\") : 0;
        if (line[backslashes] != '"') {
            *out = backslashes > 0 ? repeat(*out, '\\', backslashes) : repeat(*out, *line, 1);
            line += backslashes > 0 ? backslashes : 1;
            continue;
        }
        line += backslashes + 1;
        *out = repeat(*out, '\\', backslashes / 2);
        bool escaped = backslashes % 2 == 1;
        if (escaped && is_path && (*line == '\0' || strchr(BLANKS, *line))) {
            *out = repeat(*out, '\\', 1);
            quoted = false;
        } else if (escaped || (has_escapes && quoted && *line == '"')) {
            *out = repeat(*out, '"', 1);
            line += !escaped;
        } else {
            quoted = !quoted;
        }
    }
    *out = repeat(*out, '\0', 1);
    return line;
}

char **dmd_command_line_split(const char *line, int *count) {
    /* Each argument but the first takes a blank and a character at least. */
    size_t places = strlen(line) / 2 + 2;
    char **arguments = calloc(1, places * sizeof *arguments + strlen(line) + 1);
    if (!arguments) {
        return NULL;
    }
    char *out = (char *)(arguments + places);
    for (*count = 0; *count == 0 || *line; ++*count) {
        arguments[*count] = out;
        line = read_argument(line, *count > 0, &out);
        line += strspn(line, BLANKS);
    }
    return arguments;
}
