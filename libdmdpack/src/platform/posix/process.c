/* Processes through posix_spawn. */
#include "platform/process.h"

#include "platform/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

bool dmd_os_has_program(const char *name) {
    const char *folders = getenv("PATH");
    while (folders) {
        char path[PATH_MAX];
        int length = (int)strcspn(folders, ":");
        snprintf(path, sizeof path, "%.*s%s%s", length, folders, length > 0 ? "/" : "", name);
        if (access(path, X_OK) == 0) {
            return true;
        }
        folders = folders[length] ? folders + length + 1 : NULL;
    }
    return false;
}

static int spawn(const char *const *arguments, int input, int output, dmd_os_process *process) {
    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (fault == 0) {
        pid_t child = 0;
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, fileno(process->log), STDERR_FILENO);
        fault =
            posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
        process->id = fault == 0 ? child : 0;
    }
    return fault;
}

int dmd_os_spawn(const char *const *arguments, FILE *input, dmd_os_process *process) {
    int ends[2];
    if (pipe(ends) != 0) {
        return errno;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    process->output = fdopen(ends[0], "rb");
    int fault = process->output ? spawn(arguments, fileno(input), ends[1], process) : ENOMEM;
    close(ends[1]);
    if (!process->output) {
        close(ends[0]);
    }
    return fault;
}

dmd_os_exit dmd_os_process_wait(dmd_os_process *process) {
    if (process->output) {
        fclose(process->output);
        process->output = NULL;
    }
    int status = 0;
    pid_t ended = -1;
    while (process->id != 0 && (ended = waitpid((pid_t)process->id, &status, 0)) < 0 &&
           errno == EINTR) {
    }
    process->id = 0;
    if (ended < 0) {
        return DMD_EXIT_UNKNOWN;
    }
    return status == 0 ? DMD_EXIT_SUCCESS : DMD_EXIT_FAILURE;
}

char *dmd_os_process_log(const dmd_os_process *process) {
    struct stat status = {0};
    fstat(fileno(process->log), &status);
    char *log = malloc((size_t)status.st_size + 1);
    if (log) {
        ssize_t count = pread(fileno(process->log), log, (size_t)status.st_size, 0);
        log[count > 0 ? count : 0] = '\0';
    }
    return log;
}

void dmd_os_process_close(dmd_os_process *process) {
    if (process->id != 0) {
        kill((pid_t)process->id, SIGKILL);
    }
    dmd_os_process_wait(process);
    fclose(process->log);
}
