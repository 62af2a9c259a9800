/* Time through the host. */
#include "platform/clock.h"

#include "platform/wasm/host.h"

int64_t dmd_os_now_ms(void) {
    return dmd_host_now_ms();
}

/* The end of the millisecond, so that no file seems to have been saved in the future. */
int64_t dmd_os_utc_ns(void) {
    return (dmd_host_utc_ms() + 1) * DMD_NS_PER_MS - 1;
}

void dmd_os_sleep_until(int64_t until_ms) {
    while (dmd_os_ms_until(until_ms) > 0) {
        dmd_host_pause(dmd_os_ms_until(until_ms));
    }
}
