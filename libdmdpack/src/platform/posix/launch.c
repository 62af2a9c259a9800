/* Here a command is started from a shell, whose arguments need no change. */
#include "platform/launch.h"

bool dmd_os_read_arguments(int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    return true;
}

bool dmd_os_owns_window(void) {
    return false;
}
