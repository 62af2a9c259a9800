/* Where the module is. */
#include "platform/process.h"
#include "platform/wasm/host.h"

char *dmd_os_program_path(void) {
    return dmd_host_program_path();
}
