/* Run by the build: writes the man page and the completions into the current folder. */
#include "generate.h"

#include <stdlib.h>

static const struct {
    const char *path;
    void (*generate)(FILE *out);
} files[] = {
    {"dmdpack.1", cli_generate_manual},
    {"dmdpack.bash", cli_generate_bash},
    {"_dmdpack", cli_generate_zsh},
};

int main(void) {
    for (size_t i = 0; i < CLI_COUNT(files); i++) {
        FILE *out = fopen(files[i].path, "w");
        if (out) {
            files[i].generate(out);
        }
        if (!out || ferror(out) || fclose(out) != 0) {
            perror(files[i].path);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
