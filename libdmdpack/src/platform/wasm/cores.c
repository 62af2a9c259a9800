/* The module has one thread, since a page that is opened from a file can share no memory. */
#include "platform/workers.h"

size_t dmd_core_count(void) {
    return 1;
}
