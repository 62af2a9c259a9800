/* The computer's time. */
#ifndef DMD_PLATFORM_CLOCK_H
#define DMD_PLATFORM_CLOCK_H

#include <stdint.h>

#define DMD_NS_PER_MS 1000000
#define DMD_NS_PER_S 1000000000

/* From no particular moment; it never goes back. */
int64_t dmd_os_now_ms(void);

/* How long it is until that clock reads `until_ms`; 0 once it has. */
int dmd_os_ms_until(int64_t until_ms);
void dmd_os_sleep_until(int64_t until_ms);

/* Since 1970. */
int64_t dmd_os_utc_ns(void);

#endif
