/* The man page. It has no date, so that a build is repeatable. */
#include "generate.h"

#include <ctype.h>

static const char opening[] =
    ".TH DMDPACK 1 \"\" \"dmdpack " DMDPACK_VERSION_STRING "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\ndmdpack \\- compile LED signs for an SD card\n"
    ".SH SYNOPSIS\n.B dmdpack\n.I COMMAND\n.RI [ ARGUMENTS ]\n.br\n"
    ".B dmdpack\n.BR \\-\\-help \" | \" \\-\\-version\n"
    ".SH DESCRIPTION\n"
    "dmdpack compiles a sign, written in YAML, into the file SIGN.DMD, which an Arduino Uno or a\n"
    "Raspberry Pi Pico plays from an SD card on LED panels.\n"
    "Results go to standard output, and all else to standard error.\n"
    "Every command takes\n.BR \\-h \" or \" \\-\\-help .\n"
    ".SH COMMANDS\n";

static const struct {
    const char *section; /* NULL to go on with the last */
    const char *term, *meaning;
} notes[] = {
    {"EXIT STATUS", "0", "Done."},
    {NULL, "1", "The input is at fault."},
    {NULL, "2", "Wrong usage."},
    {"ENVIRONMENT", "DMDPACK_FONT_PATH", "Folders to look for fonts in, with colons between them."},
    {NULL, "NO_COLOR", "Unless it is empty, nothing is printed in colour."},
    {NULL, "TMPDIR", "Where scratch files go; /tmp by default."},
    {"FILES", "PREFIX/share/doc/dmdpack", "The manual, and example signs."},
    {NULL, "PREFIX/share/dmdpack/schemas", "JSON Schemas of scripts and of panel profiles."},
    {NULL, "PREFIX/share/dmdpack/firmware", "The players' firmware, if it was built."},
    {"EXAMPLES", "dmdpack init --panel p10", "Start sign.yaml."},
    {NULL, "dmdpack preview --watch", "Play it in the terminal while you edit it."},
    {NULL, "dmdpack build -o /media/CARD", "Put it on a card."},
    {NULL, "dmdpack schema --reference", "Describe every key of a script."},
};

/* Writes ASCII text so that troff prints it as it is. */
static void add_text(FILE *out, const char *text) {
    for (bool line_start = true; *text; text++) {
        char code = *text;
        if (code == '-') {
            fprintf(out, "\\-");
        } else if (code == '\'') {
            fprintf(out, "\\(aq");
        } else if (code == '\\') {
            fprintf(out, "\\e");
        } else {
            fprintf(out, "%s%c", line_start && code == '.' ? "\\&" : "", code);
        }
        line_start = code == '\n';
    }
}

static void add_option(FILE *out, const cli_option *option) {
    fprintf(out, ".TP\n");
    if (option->letter) {
        fprintf(out, "\\fB\\-%c\\fR, ", option->letter);
    }
    fprintf(out, "\\fB\\-\\-");
    add_text(out, option->name);
    if (option->value) {
        fprintf(out, " \\fI");
        add_text(out, option->value);
    }
    fprintf(out, "\\fR\n");
    add_text(out, option->help);
    fputc('\n', out);
}

static void add_command(FILE *out, const cli_command *command) {
    fprintf(out, ".SS dmdpack %s [OPTIONS] ", command->name);
    add_text(out, command->operands ? command->operands : "");
    fprintf(out, "\n%c", toupper((unsigned char)command->summary[0]));
    add_text(out, command->summary + 1);
    fprintf(out, ".\n");
    if (command->details) {
        add_text(out, command->details);
        fputc('\n', out);
    }
    for (const cli_option *option = command->options; option && option->name; option++) {
        add_option(out, option);
    }
}

void cli_generate_manual(FILE *out) {
    fprintf(out, "%s", opening);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        add_command(out, *command);
    }
    for (size_t i = 0; i < CLI_COUNT(notes); i++) {
        if (notes[i].section) {
            fprintf(out, ".SH %s\n", notes[i].section);
        }
        fprintf(out, ".TP\n\\fB");
        add_text(out, notes[i].term);
        fprintf(out, "\\fR\n");
        add_text(out, notes[i].meaning);
        fputc('\n', out);
    }
}
