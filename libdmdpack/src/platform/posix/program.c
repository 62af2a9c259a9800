/* Where the running program is. */
#include "platform/process.h"

#include <limits.h>
#include <stdlib.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#elif defined(__linux__)
#include <sys/auxv.h>
#endif

char *dmd_os_program_path(void) {
    char path[PATH_MAX] = "/proc/self/exe";
#ifdef __APPLE__
    uint32_t size = sizeof path;
    _NSGetExecutablePath(path, &size);
#endif
    char *real = realpath(path, NULL);
#ifdef __linux__
    /* A bare container may have no /proc. This is the path that the program was started by. */
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    real = real ? real : realpath((const char *)getauxval(AT_EXECFN), NULL);
#endif
    return real;
}
