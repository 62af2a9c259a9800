/* Files through POSIX descriptors. */
#include "platform/file.h"

#include "platform/handle.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/magic.h>
#include <sys/vfs.h>
/* Older kernels' headers lack these two. */
#define EXFAT_MAGIC 0x2011BAB0
#define FUSE_MAGIC 0x65735546
#endif

dmd_handle dmd_handle_open(const char *path) {
    return open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

FILE *dmd_os_open_stream(const char *path) {
    return fopen(path, "rbe");
}

/* Whether the locked file still has its name: its last holder may have renamed it. */
static bool still_named(int descriptor, const char *path) {
    struct stat held;
    struct stat named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_ino == named.st_ino && held.st_dev == named.st_dev;
}

dmd_handle dmd_handle_open_locked(const char *path) {
    for (;;) {
        int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0 || flock(descriptor, LOCK_EX) != 0 || still_named(descriptor, path)) {
            return descriptor;
        }
        close(descriptor);
    }
}

void dmd_handle_close(dmd_handle file) {
    close((int)file);
}

ptrdiff_t dmd_handle_read(dmd_handle file, uint64_t offset, void *bytes, size_t size) {
    return pread((int)file, bytes, size, (off_t)offset);
}

ptrdiff_t dmd_handle_write(dmd_handle file, uint64_t offset, const void *bytes, size_t size) {
    return pwrite((int)file, bytes, size, (off_t)offset);
}

int dmd_handle_empty(dmd_handle file) {
    return ftruncate((int)file, 0) == 0 ? 0 : errno;
}

uint64_t dmd_handle_size(dmd_handle file) {
    struct stat status;
    return fstat((int)file, &status) == 0 ? (uint64_t)status.st_size : 0;
}

int dmd_handle_sync(dmd_handle file) {
#ifdef F_FULLFSYNC
    /* On macOS fsync leaves the bytes in the drive's own cache. Some file systems have only that.
     */
    if (fcntl((int)file, F_FULLFSYNC) == 0) {
        return 0;
    }
#endif
    return fsync((int)file) == 0 ? 0 : errno;
}

bool dmd_handle_forget_cache(dmd_handle *file) {
#ifdef __linux__
    struct statfs system = {0};
    fstatfs((int)*file, &system);
    if (system.f_type == MSDOS_SUPER_MAGIC || system.f_type == EXFAT_MAGIC ||
        system.f_type == FUSE_MAGIC) {
        posix_fadvise((int)*file, 0, 0, POSIX_FADV_DONTNEED);
    }
    return system.f_type != TMPFS_MAGIC;
#else
    (void)file;
    return true;
#endif
}
