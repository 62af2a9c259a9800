/* Paths and folders through the host. */
#include "platform/folder.h"

#include "platform/wasm/host.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static dmd_path_status status_of(const char *path, bool follow_links) {
    uint64_t facts[4] = {0};
    int kind = dmd_host_status(path, follow_links, facts);
    if (kind < 0) {
        return (dmd_path_status){0};
    }
    return (dmd_path_status){(dmd_path_kind)kind, facts[0], facts[1], facts[2], (int64_t)facts[3]};
}

dmd_path_status dmd_os_status(const char *path) {
    return status_of(path, true);
}

bool dmd_os_is_taken(const char *path) {
    return status_of(path, false).kind != DMD_PATH_ABSENT;
}

char *dmd_os_real_path(const char *path) {
    return dmd_host_real_path(path);
}

void dmd_os_list(const char *folder, void (*visit)(void *state, const char *name), void *state) {
    char *names = dmd_host_list(folder);
    for (char *name = names; name && *name; name += strlen(name) + 1) {
        name[strcspn(name, "/")] = '\0';
        visit(state, name);
    }
    free(names);
}

int dmd_os_make_folders(const char *path) {
    for (const char *at = strchr(path + 1, '/'); at; at = strchr(at + 1, '/')) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)(at - path), path);
        int fault = dmd_os_is_taken(folder) ? 0 : -dmd_host_make_folder(folder);
        if (fault != 0 && fault != EEXIST) {
            return fault;
        }
    }
    return 0;
}

int dmd_os_check_replaceable(const char *path) {
    (void)path;
    return 0;
}

int dmd_os_rename(const char *from, const char *to) {
    return -dmd_host_rename(from, to);
}

bool dmd_os_link(const char *path, const char *target) {
    return dmd_os_make_folders(path) == 0 && dmd_host_link(path, target) == 0;
}

void dmd_os_remove(const char *path) {
    dmd_host_remove(path);
}
