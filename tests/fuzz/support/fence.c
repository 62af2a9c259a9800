/* Keeps a fuzzed input to the assets folder. The linker's --wrap sends here every call by which the
 * library names a file: any other path does not exist, and no program can be started. */
#include "fuzz/support/harness.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool may_see(const char *path) {
    size_t length = strlen(FUZZ_ASSETS);
    if (!fuzz_in_target() ||
        (strncmp(path, FUZZ_ASSETS, length) == 0 && !strstr(path + length, ".."))) {
        return true;
    }
    errno = ENOENT;
    return false;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
int __real_access(const char *path, int mode);
int __real_open64(const char *path, int flags, ...);
FILE *__real_fopen64(const char *path, const char *mode);
int __real_stat64(const char *path, struct stat *status);
DIR *__real_opendir(const char *path);

int __wrap_access(const char *path, int mode) {
    return may_see(path) ? __real_access(path, mode) : -1;
}

int __wrap_open64(const char *path, int flags, ...) {
    FUZZ_REQUIRE((flags & O_ACCMODE) == O_RDONLY);
    return may_see(path) ? __real_open64(path, flags) : -1;
}

FILE *__wrap_fopen64(const char *path, const char *mode) {
    return may_see(path) ? __real_fopen64(path, mode) : NULL;
}

int __wrap_stat64(const char *path, struct stat *status) {
    return may_see(path) ? __real_stat64(path, status) : -1;
}

DIR *__wrap_opendir(const char *path) {
    return may_see(path) ? __real_opendir(path) : NULL;
}

int __wrap_posix_spawnp(void) {
    return ENOENT;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
