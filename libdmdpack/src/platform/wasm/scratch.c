/* Scratch files, which the host makes. */
#include "platform/file.h"
#include "platform/handle.h"
#include "platform/wasm/host.h"

#include <stdlib.h>

const char *dmd_os_scratch_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen && chosen[0] ? chosen : "/tmp";
}

dmd_handle dmd_handle_open_scratch(void) {
    return dmd_host_result(dmd_host_open(dmd_os_scratch_folder(), DMD_HOST_SCRATCH));
}
