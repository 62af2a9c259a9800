/* Files through Windows handles. */
#include "platform/file.h"

#include "platform/handle.h"
#include "platform/system.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <wchar.h>

#define READ_AND_WRITE (GENERIC_READ | GENERIC_WRITE)
/* The lock of dmd_os_open_locked is that no one else may write. */
#define SHARE_LOCKED (FILE_SHARE_READ | FILE_SHARE_DELETE)
#define LOCK_WAIT_MS 20
/* Some drivers refuse far larger transfers. */
#define MAX_TRANSFER_BYTES ((size_t)16 << 20)

static dmd_handle checked(HANDLE file) {
    if (!dmd_win_is_open(file)) {
        dmd_win_fault();
    }
    return (dmd_handle)file;
}

static HANDLE open_to_read(const char *path) {
    return dmd_win_open(path, GENERIC_READ, DMD_SHARE_ALL, OPEN_EXISTING, 0);
}

dmd_handle dmd_handle_open(const char *path) {
    return checked(open_to_read(path));
}

FILE *dmd_os_open_stream(const char *path) {
    return dmd_win_stream(open_to_read(path), "rb");
}

/* In the order of GetTempPath. */
const char *dmd_os_scratch_folder(void) {
    static const char *const variables[] = {DMD_SCRATCH_VARIABLE, "TEMP", "USERPROFILE"};
    for (size_t i = 0; i < ARRAYSIZE(variables); i++) {
        const char *folder = dmd_os_variable(variables[i]);
        if (folder && folder[0]) {
            return folder;
        }
    }
    return ".";
}

/* It keeps its name, but Windows removes it when the program ends in any way. */
static HANDLE create_scratch(void) {
    static atomic_uint count;
    const char *folder = dmd_os_scratch_folder();
    for (;;) {
        char path[4 * MAX_PATH];
        snprintf(path, sizeof path, "%s\\dmdpack-%lu-%u", folder, GetCurrentProcessId(), count++);
        HANDLE file = dmd_win_open(path, READ_AND_WRITE, DMD_SHARE_ALL, CREATE_NEW,
                                   FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
        if (dmd_win_is_open(file) || GetLastError() != ERROR_FILE_EXISTS) {
            return file;
        }
    }
}

dmd_handle dmd_handle_open_scratch(void) {
    return checked(create_scratch());
}

FILE *dmd_os_open_scratch_stream(void) {
    return dmd_win_stream(create_scratch(), "w+b");
}

dmd_handle dmd_handle_open_locked(const char *path) {
    for (unsigned tries = 0;;) {
        HANDLE file = dmd_win_open(path, READ_AND_WRITE, SHARE_LOCKED, OPEN_ALWAYS,
                                   FILE_FLAG_OPEN_REPARSE_POINT);
        if (!dmd_win_is_open(file) && GetLastError() == ERROR_SHARING_VIOLATION) {
            Sleep(LOCK_WAIT_MS);
        } else if (dmd_win_is_open(file) || !dmd_win_should_retry(&tries)) {
            return checked(file);
        }
    }
}

void dmd_handle_close(dmd_handle file) {
    CloseHandle(dmd_win_handle(file));
}

static OVERLAPPED at_offset(uint64_t offset) {
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

static DWORD one_transfer(size_t size) {
    return (DWORD)(size < MAX_TRANSFER_BYTES ? size : MAX_TRANSFER_BYTES);
}

ptrdiff_t dmd_handle_read(dmd_handle file, uint64_t offset, void *bytes, size_t size) {
    OVERLAPPED place = at_offset(offset);
    DWORD count = 0;
    if (!ReadFile(dmd_win_handle(file), bytes, one_transfer(size), &count, &place) &&
        GetLastError() != ERROR_HANDLE_EOF) {
        dmd_win_fault();
        return -1;
    }
    return (ptrdiff_t)count;
}

ptrdiff_t dmd_handle_write(dmd_handle file, uint64_t offset, const void *bytes, size_t size) {
    OVERLAPPED place = at_offset(offset);
    DWORD count = 0;
    if (!WriteFile(dmd_win_handle(file), bytes, one_transfer(size), &count, &place)) {
        dmd_win_fault();
        return -1;
    }
    return (ptrdiff_t)count;
}

int dmd_handle_empty(dmd_handle file) {
    /* Its position is still the start. */
    return SetEndOfFile(dmd_win_handle(file)) ? 0 : dmd_win_fault();
}

int dmd_handle_sync(dmd_handle file) {
    return FlushFileBuffers(dmd_win_handle(file)) ? 0 : dmd_win_fault();
}

uint64_t dmd_handle_size(dmd_handle file) {
    LARGE_INTEGER size;
    return GetFileSizeEx(dmd_win_handle(file), &size) ? (uint64_t)size.QuadPart : 0;
}

/* The FAT driver drops a file's cache when the only handles left are unbuffered ones. Should the
 * file not open again, reading it back fails, and so does the build. */
bool dmd_handle_forget_cache(dmd_handle *file) {
    HANDLE buffered = dmd_win_handle(*file);
    wchar_t format[MAX_PATH + 1] = L"";
    GetVolumeInformationByHandleW(buffered, NULL, 0, NULL, NULL, NULL, format, ARRAYSIZE(format));
    if (wcsstr(format, L"FAT")) {
        HANDLE unbuffered =
            ReOpenFile(buffered, GENERIC_READ, DMD_SHARE_ALL, FILE_FLAG_NO_BUFFERING);
        if (dmd_win_is_open(unbuffered)) {
            CloseHandle(buffered);
            unsigned tries = 0;
            do {
                buffered = ReOpenFile(unbuffered, READ_AND_WRITE, SHARE_LOCKED, 0);
            } while (!dmd_win_is_open(buffered) && dmd_win_should_retry(&tries));
            CloseHandle(unbuffered);
            *file = (dmd_handle)buffered;
        }
    }
    return true;
}
