/* Paths and folders through POSIX. */
#include "platform/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

dmd_path_status dmd_os_status(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return (dmd_path_status){0};
    }
    dmd_path_kind other = S_ISDIR(status.st_mode) ? DMD_PATH_FOLDER : DMD_PATH_DEVICE;
    return (dmd_path_status){S_ISREG(status.st_mode) ? DMD_PATH_FILE : other,
                             (uint64_t)status.st_dev, status.st_ino, (uint64_t)status.st_size,
                             status.st_ctim.tv_sec * INT64_C(1000000000) + status.st_ctim.tv_nsec};
}

bool dmd_os_is_taken(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

char *dmd_os_real_path(const char *path) {
    return realpath(path, NULL);
}

void dmd_os_list(const char *folder, void (*visit)(void *state, const char *name), void *state) {
    DIR *entries = opendir(folder);
    if (entries) {
        for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
            visit(state, entry->d_name);
        }
        closedir(entries);
    }
}

int dmd_os_make_folders(const char *path) {
    for (const char *at = strchr(path + 1, '/'); at; at = strchr(at + 1, '/')) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)(at - path), path);
        if (access(folder, F_OK) != 0 && mkdir(folder, 0777) != 0 && errno != EEXIST) {
            return errno;
        }
    }
    return 0;
}

int dmd_os_check_replaceable(const char *path) {
    (void)path;
    return 0;
}

int dmd_os_rename(const char *from, const char *to) {
    if (rename(from, to) != 0) {
        return errno;
    }
    /* Some file systems cannot sync a folder, which is no reason to fail. */
    const char *slash = strrchr(to, '/');
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash - to) + 1 : 0, to);
    int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    return 0;
}

bool dmd_os_link(const char *path, const char *target) {
    char *real = realpath(target, NULL);
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISLNK(status.st_mode)) {
        unlink(path);
    }
    bool linked = real && dmd_os_make_folders(path) == 0 && symlink(real, path) == 0;
    free(real);
    return linked;
}

void dmd_os_remove(const char *path) {
    unlink(path);
}
