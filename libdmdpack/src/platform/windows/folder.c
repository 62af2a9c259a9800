/* Paths and folders on Windows. */
#include "platform/folder.h"

#include "platform/system.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <stdlib.h>
#include <wchar.h>

/* Since Windows 10, on NTFS, a file can be replaced while it is open, as on POSIX. MinGW's headers
 * lack the names. */
#define RENAME_INFO_EX ((FILE_INFO_BY_HANDLE_CLASS)22)
#define RENAME_REPLACE_IF_EXISTS 0x1
#define RENAME_POSIX_SEMANTICS 0x2
#define VOLUME_SUPPORTS_POSIX_RENAME 0x400

/* It asks for no access, and so is in nobody's way. The flag lets it be a folder. */
static HANDLE open_to_ask(const char *path) {
    return dmd_win_open(path, 0, DMD_SHARE_ALL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

/* Told by the name alone, since opening a serial port may reset the board on it. */
static bool is_device(const char *path) {
    wchar_t *wide = dmd_win_path(path);
    bool device = wide && wide[2] == L'.';
    free(wide);
    return device;
}

static DWORD attributes_of(const char *path) {
    wchar_t *wide = dmd_win_path(path);
    DWORD attributes = wide ? GetFileAttributesW(wide) : INVALID_FILE_ATTRIBUTES;
    free(wide);
    return attributes;
}

/* Some network and cloud drives number no files. The 64-bit FNV-1a of its path stands in. */
static uint64_t number_from_name(const char *path) {
    char *real = dmd_os_real_path(path);
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (const char *at = real ? real : path; *at; at++) {
        hash = (hash ^ (uint8_t)*at) * UINT64_C(0x100000001B3);
    }
    free(real);
    return hash;
}

dmd_path_status dmd_os_status(const char *path) {
    if (is_device(path)) {
        return (dmd_path_status){.kind = DMD_PATH_DEVICE};
    }
    HANDLE file = open_to_ask(path);
    if (!dmd_win_is_open(file)) {
        return (dmd_path_status){0};
    }
    BY_HANDLE_FILE_INFORMATION facts = {0};
    FILE_BASIC_INFO times = {0};
    GetFileInformationByHandle(file, &facts);
    GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times);
    CloseHandle(file);
    uint64_t number = dmd_win_join(facts.nFileIndexHigh, facts.nFileIndexLow);
    /* FAT keeps only the time of the last write. */
    LARGE_INTEGER changed = times.ChangeTime.QuadPart != 0 ? times.ChangeTime : times.LastWriteTime;
    return (dmd_path_status){
        .kind = facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? DMD_PATH_FOLDER : DMD_PATH_FILE,
        .volume = facts.dwVolumeSerialNumber,
        .number = number != 0 && number != UINT64_MAX ? number : number_from_name(path),
        .size = dmd_win_join(facts.nFileSizeHigh, facts.nFileSizeLow),
        .changed_ns = dmd_win_utc_ns(changed.QuadPart)};
}

bool dmd_os_is_taken(const char *path) {
    return is_device(path) || attributes_of(path) != INVALID_FILE_ATTRIBUTES;
}

/* From \\?\C:\x to C:/x, and from \\?\UNC\server\x to //server/x. */
static char *plain_path(wchar_t *path) {
    for (wchar_t *at = wcschr(path, L'\\'); at; at = wcschr(at, L'\\')) {
        *at = L'/';
    }
    if (wcsncmp(path, L"//?/UNC/", 8) == 0) {
        path[6] = L'/';
        return dmd_win_narrow(path + 6);
    }
    return dmd_win_narrow(path + 4);
}

char *dmd_os_real_path(const char *path) {
    HANDLE file = is_device(path) ? dmd_win_handle(-1) : open_to_ask(path);
    if (!dmd_win_is_open(file)) {
        return NULL;
    }
    /* Some RAM disks and cloud drives cannot say. */
    DWORD room = GetFinalPathNameByHandleW(file, NULL, 0, 0);
    wchar_t *wide = room > 0 ? calloc(room + 1, sizeof *wide) : dmd_win_path(path);
    bool known = wide && (room == 0 || GetFinalPathNameByHandleW(file, wide, room + 1, 0) <= room);
    CloseHandle(file);
    char *real = known && wide[0] ? plain_path(wide) : NULL;
    free(wide);
    return real;
}

void dmd_os_list(const char *folder, void (*visit)(void *state, const char *name), void *state) {
    size_t length = strlen(folder);
    size_t room = length + sizeof "\\*";
    char *pattern = malloc(room);
    if (!pattern) {
        return;
    }
    bool is_root = length <= 2 && dmd_os_root_length(folder) == length; /* "\" or "C:" */
    snprintf(pattern, room, "%s%s", folder, is_root ? "*" : "\\*");
    wchar_t *wide = dmd_win_path(pattern);
    WIN32_FIND_DATAW entry;
    HANDLE entries = wide ? FindFirstFileW(wide, &entry) : dmd_win_handle(-1);
    if (dmd_win_is_open(entries)) {
        do {
            char *name = dmd_win_narrow(entry.cFileName);
            if (name) {
                visit(state, name);
            }
            free(name);
        } while (FindNextFileW(entries, &entry));
        FindClose(entries);
    }
    free(wide);
    free(pattern);
}

static int make_folder(const char *path) {
    if (attributes_of(path) != INVALID_FILE_ATTRIBUTES) {
        return 0;
    }
    wchar_t *wide = dmd_win_path(path);
    int fault = wide && CreateDirectoryW(wide, NULL) ? 0 : dmd_win_fault();
    free(wide);
    return fault == EEXIST ? 0 : fault;
}

int dmd_os_make_folders(const char *path) {
    char *folder = _strdup(path);
    if (!folder) {
        return ENOMEM;
    }
    int fault = 0;
    for (char *at = strpbrk(folder + dmd_os_root_length(path), DMD_SEPARATORS); at && fault == 0;
         at = strpbrk(at + 1, DMD_SEPARATORS)) {
        *at = '\0';
        fault = make_folder(folder);
        *at = '\\';
    }
    free(folder);
    return fault;
}

static bool can_replace_open_files(const char *path) {
    HANDLE file = open_to_ask(path);
    DWORD abilities = 0;
    if (dmd_win_is_open(file)) {
        GetVolumeInformationByHandleW(file, NULL, 0, NULL, NULL, &abilities, NULL, 0);
        CloseHandle(file);
    }
    return abilities & VOLUME_SUPPORTS_POSIX_RENAME;
}

int dmd_os_check_replaceable(const char *path) {
    DWORD attributes = attributes_of(path);
    if (attributes == INVALID_FILE_ATTRIBUTES) {
        return 0;
    }
    if (attributes & FILE_ATTRIBUTE_READONLY) {
        return EACCES;
    }
    DWORD sharing = can_replace_open_files(path) ? DMD_SHARE_ALL : 0;
    for (unsigned tries = 0;;) {
        HANDLE file =
            dmd_win_open(path, DELETE, sharing, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT);
        if (dmd_win_is_open(file)) {
            CloseHandle(file);
            return 0;
        }
        if (!dmd_win_should_retry(&tries)) {
            return GetLastError() == ERROR_SHARING_VIOLATION ? EBUSY : 0;
        }
    }
}

static bool replace_open_file(const char *from, const wchar_t *to) {
    size_t name_bytes = wcslen(to) * sizeof *to;
    FILE_RENAME_INFO *request = calloc(1, sizeof *request + name_bytes);
    HANDLE file = dmd_win_open(from, DELETE, DMD_SHARE_ALL, OPEN_EXISTING, 0);
    bool replaced = false;
    if (request && dmd_win_is_open(file)) {
        /* The flags take the place of this field and its padding. */
        request->ReplaceIfExists = RENAME_REPLACE_IF_EXISTS | RENAME_POSIX_SEMANTICS;
        request->FileNameLength = (DWORD)name_bytes;
        memcpy((char *)request + offsetof(FILE_RENAME_INFO, FileName), to, name_bytes + sizeof *to);
        replaced = SetFileInformationByHandle(file, RENAME_INFO_EX, request,
                                              (DWORD)(sizeof *request + name_bytes));
    }
    if (dmd_win_is_open(file)) {
        CloseHandle(file);
    }
    free(request);
    return replaced;
}

int dmd_os_rename(const char *from, const char *to) {
    wchar_t *wide_from = dmd_win_path(from);
    wchar_t *wide_to = dmd_win_path(to);
    int fault = wide_from && wide_to ? 0 : ENOMEM;
    unsigned tries = 0;
    while (fault == 0 &&
           !MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
        DWORD error = GetLastError();
        if (error == ERROR_ACCESS_DENIED && replace_open_file(from, wide_to)) {
            break;
        }
        SetLastError(error);
        fault = dmd_win_should_retry(&tries) ? 0 : dmd_win_fault();
    }
    free(wide_from);
    free(wide_to);
    return fault;
}

bool dmd_os_link(const char *path, const char *target) {
    (void)path;
    (void)target;
    return false;
}

void dmd_os_remove(const char *path) {
    wchar_t *wide = dmd_win_path(path);
    if (wide) {
        DeleteFileW(wide);
    }
    free(wide);
}
