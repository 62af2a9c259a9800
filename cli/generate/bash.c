/* Completion for bash 3.2 and later. It needs nothing from the bash-completion package. */
#include "generate.h"

static const char opening[] =
    "# bash completion for dmdpack, made from its tables of commands and options.\n"
    "_dmdpack() {\n"
    "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local command=${COMP_WORDS[1]} options=--help words='' paths='' match\n"
    "    # bash splits --name=value into three words.\n"
    "    if [[ $current == = ]]; then\n"
    "        current=''\n"
    "    elif [[ $previous == = ]]; then\n"
    "        previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    fi\n"
    "    ((COMP_CWORD > 1)) || command=help\n"
    "    case $command in\n";

static const char closing[] = "    esac\n"
                              "    if [[ $current == -* ]]; then\n"
                              "        words=$options paths=''\n"
                              "    fi\n"
                              "    COMPREPLY=()\n"
                              "    for match in $words; do\n"
                              "        [[ $match != \"$current\"* ]] || COMPREPLY+=(\"$match\")\n"
                              "    done\n"
                              "    if [[ -n $paths ]]; then\n"
                              "        compopt -o filenames 2>/dev/null\n"
                              "        while IFS= read -r match; do\n"
                              "            COMPREPLY+=(\"$match\")\n"
                              "        done < <(compgen -A \"$paths\" -- \"$current\")\n"
                              "    fi\n"
                              "}\n"
                              "complete -F _dmdpack dmdpack\n";

static void add_offer(FILE *out, const cli_command *command, const cli_option *option) {
    static const char *const actions[] = {
        [CLI_NO_PATHS] = "", [CLI_FOLDERS] = "directory", [CLI_FILES] = "file"};
    cli_offers offers = cli_offer(command, option);
    fprintf(out, ") words='%s' paths='%s' ;;\n", offers.words, actions[offers.paths]);
}

static void add_command(FILE *out, const cli_command *command) {
    fprintf(out, "    %s)\n        options+='", command->name);
    for (const cli_option *option = command->options; option && option->name; option++) {
        fprintf(out, " --%s", option->name);
    }
    fprintf(out, "'\n        case $previous in\n");
    for (const cli_option *option = command->options; option && option->name; option++) {
        if (!option->value) {
            continue;
        }
        fprintf(out, "        --%s", option->name);
        if (option->letter) {
            fprintf(out, " | -%c", option->letter);
        }
        add_offer(out, command, option);
    }
    fprintf(out, "        *");
    add_offer(out, command, NULL);
    fprintf(out, "        esac\n        ;;\n");
}

void cli_generate_bash(FILE *out) {
    fprintf(out, "%s    help) options+=' --version' words='help", opening);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        fprintf(out, " %s", (*command)->name);
    }
    fprintf(out, "' ;;\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        add_command(out, *command);
    }
    fprintf(out, "%s", closing);
}
