/* Scratch files, which lose their names as soon as they are open. */
#include "platform/file.h"
#include "platform/handle.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

const char *dmd_os_scratch_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen && chosen[0] ? chosen : "/tmp";
}

dmd_handle dmd_handle_open_scratch(void) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/dmdpack-XXXXXX", dmd_os_scratch_folder());
    int descriptor = mkstemp(path);
    if (descriptor >= 0) {
        unlink(path);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    return descriptor;
}

FILE *dmd_os_open_scratch_stream(void) {
    int descriptor = (int)dmd_handle_open_scratch();
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (descriptor >= 0 && !stream) {
        close(descriptor);
    }
    return stream;
}
