/* The number of processors. */
#include "platform/windows/win32.h"
#include "platform/workers.h"

size_t dmd_core_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}
