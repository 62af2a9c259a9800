/* Other programs, started with a list of arguments and never through a shell. */
#ifndef DMD_PLATFORM_PROCESS_H
#define DMD_PLATFORM_PROCESS_H

#include "platform/file.h"

typedef struct {
    FILE *output; /* its standard output */
    FILE *log;    /* collects its standard error */
    intptr_t id;  /* 0 once it has ended */
} dmd_os_process;

typedef enum {
    DMD_EXIT_SUCCESS,
    DMD_EXIT_FAILURE,
    DMD_EXIT_UNKNOWN, /* the host program ignores SIGCHLD, or has collected the status itself */
} dmd_os_exit;

/* Whether the program is on the PATH. */
bool dmd_os_has_program(const char *name);

/* The running program's own file, with no links. The caller frees it. NULL if it is not known. */
char *dmd_os_program_path(void);

/* `arguments` starts with the program's name and ends with NULL. `input` is all of its standard
 * input. Returns 0, and then the caller closes it; or an errno value. */
int dmd_os_process_start(const char *const *arguments, const void *input, size_t input_size,
                         dmd_os_process *out);

/* Closes its output, and waits for it to end. */
dmd_os_exit dmd_os_process_wait(dmd_os_process *process);

/* Its standard error so far, which the caller frees. NULL when memory runs out. */
char *dmd_os_process_log(const dmd_os_process *process);

/* Ends it if it is still running. */
void dmd_os_process_close(dmd_os_process *process);

#endif
