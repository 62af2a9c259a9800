/* Time through POSIX. */
#include "platform/clock.h"

#include <poll.h>
#include <time.h>

static int64_t read_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * DMD_NS_PER_S + now.tv_nsec;
}

int64_t dmd_os_now_ms(void) {
    return read_ns(CLOCK_MONOTONIC) / DMD_NS_PER_MS;
}

int64_t dmd_os_utc_ns(void) {
    return read_ns(CLOCK_REALTIME);
}

void dmd_os_sleep_until(int64_t until_ms) {
    while (dmd_os_ms_until(until_ms) > 0) {
        poll(NULL, 0, dmd_os_ms_until(until_ms));
    }
}
