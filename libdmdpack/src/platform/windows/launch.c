/* main's own arguments are in the system's old code page, which lacks most characters. */
#include "platform/launch.h"

#include "platform/terminal.h"
#include "platform/windows/command_line.h"
#include "platform/windows/win32.h"

#include <stdlib.h>

bool dmd_os_read_arguments(int *count, char ***arguments) {
    char *line = dmd_win_narrow(GetCommandLineW());
    *arguments = line ? dmd_command_line_split(line, count) : NULL;
    free(line);
    return *arguments != NULL;
}

bool dmd_os_owns_window(void) {
    DWORD process = 0;
    return GetConsoleProcessList(&process, 1) == 1 && dmd_os_is_interactive(stdin) &&
           dmd_os_is_interactive(stdout);
}
