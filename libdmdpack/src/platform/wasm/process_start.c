/* The host takes a process's input whole, so it needs no scratch files. */
#include "platform/process.h"
#include "platform/wasm/host.h"

#include <errno.h>

int dmd_os_process_start(const char *const *arguments, const void *input, size_t input_size,
                         dmd_os_process *out) {
    int handle = dmd_host_start(arguments, input, input_size);
    *out = (dmd_os_process){.output = dmd_host_stream(handle), .id = handle};
    return out->output ? 0 : errno;
}
