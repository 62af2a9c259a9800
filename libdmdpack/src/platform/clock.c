/* Time, as far as it is the same on every system. */
#include "platform/clock.h"

int dmd_os_ms_until(int64_t until_ms) {
    int64_t left = until_ms - dmd_os_now_ms();
    return left > 0 ? (int)left : 0;
}
