/* Run by the build: writes the man page and the completions into the current folder. */
#include "generate.h"

#include "base/numbers.h"
#include "base/output.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *path;
    void (*generate)(dmd_buffer *out);
} files[] = {
    {"dmdpack.1", cli_generate_manual},
    {"dmdpack.bash", cli_generate_bash},
    {"_dmdpack", cli_generate_zsh},
};

int main(void) {
    dmd_diag *diag = dmdpack_diagnostics_new();
    bool good = diag != NULL;
    for (size_t i = 0; good && i < DMD_COUNT(files); i++) {
        dmd_buffer text = {0};
        files[i].generate(&text);
        good = text.failed ? dmd_out_of_memory(diag)
                           : dmd_output_save(files[i].path, text.bytes, text.size, diag);
        dmd_buffer_free(&text);
        if (!good) {
            fprintf(stderr, "%s: %s\n", files[i].path, dmdpack_diagnostics_get(diag, 0)->message);
        }
    }
    dmdpack_diagnostics_free(diag);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
