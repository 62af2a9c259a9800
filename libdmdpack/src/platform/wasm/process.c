/* Other programs through the host. A process's `id` is the handle of its output, and the host keeps
 * its log. */
#include "platform/process.h"

#include "platform/wasm/host.h"

bool dmd_os_has_program(const char *name) {
    return dmd_host_has_program(name);
}

dmd_os_exit dmd_os_process_wait(dmd_os_process *process) {
    return dmd_host_wait(process->id) ? DMD_EXIT_SUCCESS : DMD_EXIT_FAILURE;
}

char *dmd_os_process_log(const dmd_os_process *process) {
    return dmd_host_log(process->id);
}

void dmd_os_process_close(dmd_os_process *process) {
    fclose(process->output);
}
