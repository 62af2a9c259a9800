/* Time on Windows. */
#include "platform/clock.h"

#include "platform/windows/win32.h"

int64_t dmd_os_now_ms(void) {
    LARGE_INTEGER count;
    LARGE_INTEGER per_s;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&per_s);
    return count.QuadPart / per_s.QuadPart * 1000 +
           count.QuadPart % per_s.QuadPart * 1000 / per_s.QuadPart;
}

int64_t dmd_os_utc_ns(void) {
    FILETIME now;
    GetSystemTimePreciseAsFileTime(&now);
    return dmd_win_utc_ns((int64_t)dmd_win_join(now.dwHighDateTime, now.dwLowDateTime));
}

void dmd_os_sleep_until(int64_t until_ms) {
    while (dmd_os_ms_until(until_ms) > 0) {
        Sleep((DWORD)dmd_os_ms_until(until_ms));
    }
}
