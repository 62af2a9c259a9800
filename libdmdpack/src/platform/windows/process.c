/* Processes through CreateProcessW. Only .exe files are run: a .bat or .cmd file would have
 * cmd.exe read its arguments, by other rules. */
#include "platform/process.h"

#include "platform/folder.h"
#include "platform/handle.h"
#include "platform/spawn.h"
#include "platform/system.h"
#include "platform/windows/command_line.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <io.h>
#include <stdlib.h>

#define MAX_PATH_UNITS 32768
#define PIPE_BYTES 65536

char *dmd_os_program_path(void) {
    wchar_t *wide = calloc(MAX_PATH_UNITS, sizeof *wide);
    char *path =
        wide && GetModuleFileNameW(NULL, wide, MAX_PATH_UNITS) ? dmd_win_narrow(wide) : NULL;
    char *real = path ? dmd_os_real_path(path) : NULL;
    free(wide);
    free(path);
    return real;
}

/* The caller frees it. NULL if that folder lacks the program. */
static char *program_in(const char *folder, size_t length, const char *name) {
    size_t room = length + strlen(name) + sizeof "\\.exe";
    char *path = length > 0 ? malloc(room) : NULL;
    if (path) {
        snprintf(path, room, "%.*s\\%s.exe", (int)length, folder, name);
        if (dmd_os_status(path).kind == DMD_PATH_FILE) {
            return path;
        }
    }
    free(path);
    return NULL;
}

/* Beside this program, and then on the PATH. Windows itself would look in the current folder too,
 * which may be a sign from anyone. */
static char *find_program(const char *name) {
    char *own = dmd_os_program_path();
    char *found = own ? program_in(own, (size_t)(strrchr(own, '/') - own), name) : NULL;
    free(own);
    for (const char *rest = dmd_os_variable("PATH"); !found && rest && *rest;) {
        bool quoted = *rest == '"';
        rest += quoted;
        size_t length = strcspn(rest, quoted ? "\"" : DMD_LIST_SEPARATOR);
        found = program_in(rest, length, name);
        rest += length + (rest[length] != '\0');
    }
    return found;
}

bool dmd_os_has_program(const char *name) {
    char *path = find_program(name);
    bool found = path != NULL;
    free(path);
    return found;
}

static HANDLE handle_of(FILE *stream) {
    return dmd_win_handle(_get_osfhandle(_fileno(stream)));
}

/* The child gets these three handles and no others, though other threads start children too. */
static int create(const wchar_t *program, wchar_t *line, HANDLE standard[3], intptr_t *id) {
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = standard[0],
                                            .hStdOutput = standard[1],
                                            .hStdError = standard[2]}};
    for (int i = 0; i < 3; i++) {
        SetHandleInformation(standard[i], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    }
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    start.lpAttributeList = size > 0 ? malloc(size) : NULL;
    if (!start.lpAttributeList) {
        return ENOMEM;
    }
    InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
    PROCESS_INFORMATION child;
    bool started =
        UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                  (void *)standard, 3 * sizeof(HANDLE), NULL, NULL) &&
        CreateProcessW(program, line, NULL, NULL, TRUE, EXTENDED_STARTUPINFO_PRESENT, NULL, NULL,
                       &start.StartupInfo, &child);
    int fault = started ? 0 : dmd_win_fault();
    if (started) {
        CloseHandle(child.hThread);
        *id = (intptr_t)child.hProcess;
    }
    DeleteProcThreadAttributeList(start.lpAttributeList);
    free(start.lpAttributeList);
    return fault;
}

static int spawn(const char *const *arguments, HANDLE standard[3], intptr_t *id) {
    char *path = find_program(arguments[0]);
    char *line = dmd_command_line_join(arguments);
    wchar_t *wide_path = path ? dmd_win_wide(path) : NULL;
    wchar_t *wide_line = line ? dmd_win_wide(line) : NULL;
    int fault = path ? ENOMEM : ENOENT;
    if (wide_path && wide_line) {
        fault = create(wide_path, wide_line, standard, id);
    }
    free(path);
    free(line);
    free(wide_path);
    free(wide_line);
    return fault;
}

int dmd_os_spawn(const char *const *arguments, FILE *input, dmd_os_process *process) {
    HANDLE reading;
    HANDLE writing;
    if (!CreatePipe(&reading, &writing, NULL, PIPE_BYTES)) {
        return dmd_win_fault();
    }
    process->output = dmd_win_stream(reading, "rb");
    HANDLE standard[] = {handle_of(input), writing, handle_of(process->log)};
    int fault = process->output ? spawn(arguments, standard, &process->id) : errno;
    CloseHandle(writing);
    return fault;
}

dmd_os_exit dmd_os_process_wait(dmd_os_process *process) {
    if (process->output) {
        fclose(process->output);
        process->output = NULL;
    }
    if (process->id == 0) {
        return DMD_EXIT_UNKNOWN;
    }
    HANDLE child = dmd_win_handle(process->id);
    DWORD status = 1;
    WaitForSingleObject(child, INFINITE);
    GetExitCodeProcess(child, &status);
    CloseHandle(child);
    process->id = 0;
    return status == 0 ? DMD_EXIT_SUCCESS : DMD_EXIT_FAILURE;
}

char *dmd_os_process_log(const dmd_os_process *process) {
    /* Reading through the child's handle would move the place where it writes. */
    HANDLE file = ReOpenFile(handle_of(process->log), GENERIC_READ, DMD_SHARE_ALL, 0);
    size_t size = (size_t)dmd_handle_size((dmd_handle)file);
    char *log = malloc(size + 1);
    if (log) {
        ptrdiff_t count = dmd_handle_read((dmd_handle)file, 0, log, size);
        char *end = log;
        for (ptrdiff_t i = 0; i < count; i++) {
            if (log[i] != '\r' || i + 1 == count || log[i + 1] != '\n') {
                *end++ = log[i];
            }
        }
        *end = '\0';
    }
    CloseHandle(file);
    return log;
}

void dmd_os_process_close(dmd_os_process *process) {
    if (process->id != 0) {
        TerminateProcess(dmd_win_handle(process->id), 1);
    }
    dmd_os_process_wait(process);
    fclose(process->log);
}
