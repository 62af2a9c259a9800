/* Keeps a file or a port open as most Windows programs do, letting others only read it, until its
 * own input ends. */
#include <windows.h>

#include <stdio.h>

int wmain(int count, wchar_t **arguments) {
    HANDLE file = CreateFileW(arguments[count - 1], GENERIC_READ, FILE_SHARE_READ, NULL,
                              OPEN_EXISTING, 0, NULL);
    puts((intptr_t)file == -1 ? "failed" : "held");
    fflush(stdout);
    getchar();
    return 0;
}
