/* The number of processors. */
#include "platform/workers.h"

#include <unistd.h>

size_t dmd_core_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}
