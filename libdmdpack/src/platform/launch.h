/* How the command was started. */
#ifndef DMD_PLATFORM_LAUNCH_H
#define DMD_PLATFORM_LAUNCH_H

#include <stdbool.h>

/* Turns main's arguments into UTF-8. False when memory runs out. */
bool dmd_os_read_arguments(int *count, char ***arguments);

/* Whether a window was opened for this program alone, as by a double click on Windows. It closes,
 * with all that was printed, when the program ends. */
bool dmd_os_owns_window(void);

#endif
