/* The environment, the roots of paths and the font folders of Windows. */
#include "platform/system.h"

#include "platform/windows/win32.h"

#include <ctype.h>
#include <stdlib.h>

const dmd_os_place dmd_os_font_folders[] = {
    {"LOCALAPPDATA", "\\Microsoft\\Windows\\Fonts"},
    {"SystemRoot", "\\Fonts"},
    {0},
};

typedef struct known_value {
    struct known_value *next;
    char *text;
} known_value;

/* Callers free nothing, so each value that has been seen is kept, once. It takes `text`. */
static const char *keep(char *text) {
    static SRWLOCK lock = SRWLOCK_INIT;
    static known_value *known;
    AcquireSRWLockExclusive(&lock);
    known_value *value = known;
    while (value && strcmp(value->text, text) != 0) {
        value = value->next;
    }
    if (!value && (value = malloc(sizeof *value))) {
        *value = (known_value){known, text};
        known = value;
    } else {
        free(text);
    }
    ReleaseSRWLockExclusive(&lock);
    return value ? value->text : NULL;
}

const char *dmd_os_variable(const char *name) {
    wchar_t *wide_name = dmd_win_wide(name);
    const wchar_t *value = wide_name ? _wgetenv(wide_name) : NULL;
    char *text = value ? dmd_win_narrow(value) : NULL;
    free(wide_name);
    return text ? keep(text) : NULL;
}

/* Moves past so many parts of a path, with their separators. */
static const char *skip_parts(const char *path, int count) {
    for (int i = 0; i < count; i++) {
        path += strcspn(path, DMD_SEPARATORS);
        path += strspn(path, DMD_SEPARATORS);
    }
    return path;
}

size_t dmd_os_root_length(const char *path) {
    if (isalpha((unsigned char)path[0]) && path[1] == ':') {
        return 2 + strspn(path + 2, DMD_SEPARATORS);
    }
    size_t separators = strspn(path, DMD_SEPARATORS);
    if (separators != 2) {
        return separators;
    }
    /* \\server\share\ and \\?\C:\ have two parts, and \\?\UNC\server\share\ has four. */
    return (size_t)(skip_parts(path + 2, _strnicmp(path + 2, "?\\UNC\\", 6) == 0 ? 4 : 2) - path);
}
