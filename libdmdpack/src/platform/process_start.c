/* Starts a process with scratch files for its input and its log. */
#include "platform/spawn.h"

#include <errno.h>

/* The input is a file, since a pipe would have to be filled while the output is read. */
int dmd_os_process_start(const char *const *arguments, const void *input, size_t input_size,
                         dmd_os_process *out) {
    *out = (dmd_os_process){.log = dmd_os_open_scratch_stream()};
    if (!out->log) {
        return errno;
    }
    FILE *source = dmd_os_open_scratch_stream();
    bool filled = source && (input_size == 0 || fwrite(input, input_size, 1, source) == 1) &&
                  fseek(source, 0, SEEK_SET) == 0;
    int fault = filled ? dmd_os_spawn(arguments, source, out) : errno;
    if (source) {
        fclose(source);
    }
    if (fault != 0) {
        dmd_os_process_close(out);
    }
    return fault;
}
