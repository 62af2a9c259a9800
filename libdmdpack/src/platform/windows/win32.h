/* What the files of this folder share: Windows speaks UTF-16 and has its own error numbers, and
 * the rest of the program UTF-8 and errno. */
#ifndef DMD_PLATFORM_WINDOWS_WIN32_H
#define DMD_PLATFORM_WINDOWS_WIN32_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* An open file is then in no other program's way, as on POSIX. */
#define DMD_SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* The caller frees each. NULL on failure, which GetLastError explains. */
wchar_t *dmd_win_wide(const char *text);
char *dmd_win_narrow(const wchar_t *text);

/* The whole path, in the form that may be longer than MAX_PATH: \\?\C:\x or \\?\UNC\server\x. A
 * device, which "COM3" and "NUL" are in any folder, starts with \\.\ instead. */
wchar_t *dmd_win_path(const char *path);

/* CreateFileW on that path. */
HANDLE dmd_win_open(const char *path, DWORD access, DWORD sharing, DWORD disposition, DWORD flags);

/* A binary stream that owns `file`, which may be invalid. NULL with errno set. */
FILE *dmd_win_stream(HANDLE file, const char *mode);

/* The errno value for GetLastError. It sets errno too. */
int dmd_win_fault(void);

/* Virus scanners and Explorer hold a new file for a moment. If the last error may be that, this
 * waits a little and says to try again, up to a limit. `tries` starts at 0. */
bool dmd_win_should_retry(unsigned *tries);

static inline uint64_t dmd_win_join(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

/* Windows counts in steps of 100 ns from 1601. A time that does not fit wraps round. */
static inline int64_t dmd_win_utc_ns(int64_t steps) {
    const uint64_t steps_to_1970 = UINT64_C(116444736000000000);
    return (int64_t)(((uint64_t)steps - steps_to_1970) * 100);
}

static inline HANDLE dmd_win_handle(intptr_t number) {
    return (HANDLE)number; /* NOLINT(performance-no-int-to-ptr): a handle is only a number */
}

static inline bool dmd_win_is_open(HANDLE handle) {
    return (intptr_t)handle != -1;
}

#endif
