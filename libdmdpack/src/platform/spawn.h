/* The part of starting a process that differs between POSIX and Windows. */
#ifndef DMD_PLATFORM_SPAWN_H
#define DMD_PLATFORM_SPAWN_H

#include "platform/process.h"

/* Fills in the `output` and `id` of a process that has its `log`. Returns 0 or an errno value. */
int dmd_os_spawn(const char *const *arguments, FILE *input, dmd_os_process *process);

#endif
