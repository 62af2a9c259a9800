/* Nameless scratch files. */
#include "base/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen && chosen[0] ? chosen : "/tmp";
}

bool dmd_temporary_fault(dmd_diag *diag, int fault) {
    dmd_file_error(diag, folder(), "cannot write a temporary file: %s", strerror(fault));
    dmd_hint(diag, "set TMPDIR to a folder that has room");
    return false;
}

int dmd_temporary_file(dmd_diag *diag) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/dmdpack-XXXXXX", folder());
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        dmd_temporary_fault(diag, errno);
        return -1;
    }
    unlink(path);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}
