/* COM ports. */
#include "platform/port.h"

#include "platform/clock.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <string.h>

/* An Uno resets when DTR rises, and Windows drops the line when a port is closed. So it is never
 * raised, or each command would wipe the values that the last one set. No player looks at it. */
static bool set_up(HANDLE port) {
    DCB mode = {.DCBlength = sizeof mode,
                .BaudRate = CBR_115200,
                .fBinary = TRUE,
                .fDtrControl = DTR_CONTROL_DISABLE,
                .fRtsControl = RTS_CONTROL_DISABLE,
                .ByteSize = 8,
                .Parity = NOPARITY,
                .StopBits = ONESTOPBIT,
                /* Unused, but some drivers insist that they differ. */
                .XonChar = 0x11,
                .XoffChar = 0x13};
    return SetCommState(port, &mode) && PurgeComm(port, PURGE_RXCLEAR);
}

int dmd_os_port_open(const char *path, dmd_os_port *out) {
    /* Only COM1 to COM9 are devices without the prefix. */
    char device[MAX_PATH];
    size_t digits = _strnicmp(path, "COM", 3) == 0 ? strspn(path + 3, "0123456789") : 0;
    if (digits > 0 && (path[3 + digits] == '\0' || strcmp(path + 3 + digits, ":") == 0)) {
        snprintf(device, sizeof device, "\\\\.\\%.*s", (int)(3 + digits), path);
        path = device;
    }
    HANDLE port = dmd_win_open(path, GENERIC_READ | GENERIC_WRITE, 0, OPEN_EXISTING, 0);
    if (!dmd_win_is_open(port)) {
        /* A port has no permissions: that is how Windows says that it is in use. */
        int fault = dmd_win_fault();
        return fault == EACCES ? EWOULDBLOCK : fault;
    }
    DCB mode = {.DCBlength = sizeof mode};
    int fault = GetCommState(port, &mode) ? 0 : ENOTTY;
    if (fault == 0 && !set_up(port)) {
        fault = dmd_win_fault();
    }
    if (fault != 0) {
        CloseHandle(port);
    }
    *out = (dmd_os_port)port;
    return fault;
}

void dmd_os_port_close(dmd_os_port port) {
    CloseHandle(dmd_win_handle(port));
}

/* With these two at their greatest, a read ends with the first bytes. A time of 0 is for ever. */
static bool wait_until(HANDLE port, int64_t until_ms) {
    int left_ms = dmd_os_ms_until(until_ms);
    DWORD wait_ms = left_ms > 0 ? (DWORD)left_ms : 1;
    return SetCommTimeouts(port, &(COMMTIMEOUTS){.ReadIntervalTimeout = MAXDWORD,
                                                 .ReadTotalTimeoutMultiplier = MAXDWORD,
                                                 .ReadTotalTimeoutConstant = wait_ms,
                                                 .WriteTotalTimeoutConstant = wait_ms});
}

/* Some drivers report a timeout as a failure. */
static ptrdiff_t moved(bool succeeded, DWORD count) {
    return succeeded || GetLastError() == ERROR_SEM_TIMEOUT || GetLastError() == ERROR_TIMEOUT
               ? (ptrdiff_t)count
               : -1;
}

ptrdiff_t dmd_os_port_write(dmd_os_port port, const uint8_t *bytes, size_t size, int64_t until_ms) {
    HANDLE handle = dmd_win_handle(port);
    DWORD count = 0;
    bool done = wait_until(handle, until_ms) && WriteFile(handle, bytes, (DWORD)size, &count, NULL);
    return moved(done, count);
}

ptrdiff_t dmd_os_port_read(dmd_os_port port, uint8_t *bytes, size_t size, int64_t until_ms) {
    HANDLE handle = dmd_win_handle(port);
    DWORD count = 0;
    bool done = wait_until(handle, until_ms) && ReadFile(handle, bytes, (DWORD)size, &count, NULL);
    return moved(done, count);
}
