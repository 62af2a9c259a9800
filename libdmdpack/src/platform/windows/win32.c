/* Text, paths and errors, between the program's forms and those of Windows. */
#include "platform/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>

#define RETRY_MS 20
#define MAX_RETRIES 100

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) {
        SetLastError(ERROR_OUTOFMEMORY);
    }
    return memory;
}

wchar_t *dmd_win_wide(const char *text) {
    int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    wchar_t *wide = count > 0 ? allocate((size_t)count, sizeof *wide) : NULL;
    if (wide) {
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    }
    return wide;
}

char *dmd_win_narrow(const wchar_t *text) {
    int count = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = count > 0 ? allocate((size_t)count, 1) : NULL;
    if (narrow) {
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, count, NULL, NULL);
    }
    return narrow;
}

wchar_t *dmd_win_path(const char *path) {
    static const wchar_t on_drive[] = L"\\\\?\\";
    static const wchar_t on_server[] = L"\\\\?\\UNC"; /* in place of the first backslash */
    wchar_t *given = dmd_win_wide(path);
    DWORD room = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;
    wchar_t *full = room > 0 ? allocate(room + wcslen(on_server), sizeof *full) : NULL;
    if (full) {
        GetFullPathNameW(given, room, full, NULL);
    }
    free(given);
    if (full && wcsncmp(full, on_drive, 4) != 0 && wcsncmp(full, L"\\\\.\\", 4) != 0) {
        const wchar_t *prefix = full[0] == L'\\' ? on_server : on_drive;
        const wchar_t *rest = full[0] == L'\\' ? full + 1 : full;
        wmemmove(full + wcslen(prefix), rest, wcslen(rest) + 1);
        wmemcpy(full, prefix, wcslen(prefix));
    }
    return full;
}

HANDLE dmd_win_open(const char *path, DWORD access, DWORD sharing, DWORD disposition, DWORD flags) {
    wchar_t *wide = dmd_win_path(path);
    HANDLE file = wide ? CreateFileW(wide, access, sharing, NULL, disposition, flags, NULL)
                       : dmd_win_handle(-1);
    DWORD error = GetLastError();
    free(wide);
    SetLastError(error);
    return file;
}

FILE *dmd_win_stream(HANDLE file, const char *mode) {
    if (!dmd_win_is_open(file)) {
        dmd_win_fault();
        return NULL;
    }
    int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY | _O_NOINHERIT);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, mode);
    if (descriptor < 0) {
        CloseHandle(file);
    } else if (!stream) {
        _close(descriptor);
    }
    return stream;
}

int dmd_win_fault(void) {
    static const struct {
        DWORD error;
        int fault;
    } faults[] = {
        {ERROR_FILE_NOT_FOUND, ENOENT},
        {ERROR_PATH_NOT_FOUND, ENOENT},
        {ERROR_INVALID_DRIVE, ENOENT},
        {ERROR_BAD_NETPATH, ENOENT},
        {ERROR_BAD_NET_NAME, ENOENT},
        {ERROR_BAD_PATHNAME, ENOENT},
        {ERROR_INVALID_NAME, EINVAL},
        {ERROR_NO_UNICODE_TRANSLATION, EILSEQ},
        {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
        {ERROR_DIRECTORY, ENOTDIR},
        {ERROR_ALREADY_EXISTS, EEXIST},
        {ERROR_ACCESS_DENIED, EACCES},
        {ERROR_SHARING_VIOLATION, EACCES},
        {ERROR_LOCK_VIOLATION, EACCES},
        {ERROR_WRITE_PROTECT, EROFS},
        {ERROR_NOT_READY, ENODEV}, /* a reader with no card */
        {ERROR_DISK_FULL, ENOSPC},
        {ERROR_HANDLE_DISK_FULL, ENOSPC},
        {ERROR_FILE_TOO_LARGE, EFBIG},
        {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
        {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
        {ERROR_OUTOFMEMORY, ENOMEM},
        {ERROR_BAD_EXE_FORMAT, ENOEXEC},
    };
    DWORD error = GetLastError();
    int fault = EIO;
    for (size_t i = 0; i < ARRAYSIZE(faults); i++) {
        fault = faults[i].error == error ? faults[i].fault : fault;
    }
    errno = fault;
    return fault;
}

bool dmd_win_should_retry(unsigned *tries) {
    DWORD error = GetLastError();
    if ((error != ERROR_ACCESS_DENIED && error != ERROR_SHARING_VIOLATION) ||
        ++*tries > MAX_RETRIES) {
        return false;
    }
    Sleep(RETRY_MS);
    return true;
}
