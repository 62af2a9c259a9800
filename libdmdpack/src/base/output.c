/* Replacing a file safely. The temporary name is fixed, so what a killed build leaves is reused by
 * the next instead of filling the card; a lock on it keeps two builds from mixing their bytes. */
#include "base/output.h"

#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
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

struct dmd_output {
    dmd_arena *arena;
    char *path;
    char *temporary_path;
    int descriptor;
    atomic_int fault; /* the first errno, or 0 */
    bool committed;
};

bool dmd_output_fault(dmd_diag *diag, const char *path, int fault) {
    return dmd_file_error(diag, path, "cannot write the file: %s", strerror(fault));
}

/* A folder that cannot be made shows as a file that cannot be opened, with this cause. */
static int make_folders(char *path) {
    int fault = 0;
    for (char *at = strchr(path + 1, '/'); at && fault == 0; at = strchr(at + 1, '/')) {
        *at = '\0';
        if (access(path, F_OK) != 0 && mkdir(path, 0777) != 0 && errno != EEXIST) {
            fault = errno;
        }
        *at = '/';
    }
    return fault;
}

/* Whether the locked file still has the temporary name: its last holder may have renamed it. */
static bool still_named(int descriptor, const char *path) {
    struct stat held;
    struct stat named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_ino == named.st_ino && held.st_dev == named.st_dev;
}

static int open_temporary(dmd_output *output) {
    struct stat target;
    if (stat(output->path, &target) == 0 && !S_ISREG(target.st_mode)) {
        /* Renaming would replace a device or a pipe, not write to it. */
        return S_ISDIR(target.st_mode) ? EISDIR : ENOTSUP;
    }
    int fault = make_folders(output->path);
    while (fault == 0) {
        int descriptor =
            open(output->temporary_path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0) {
            return errno;
        }
        if (flock(descriptor, LOCK_EX) != 0 || still_named(descriptor, output->temporary_path)) {
            output->descriptor = descriptor;
            return ftruncate(descriptor, 0) == 0 ? 0 : errno;
        }
        close(descriptor);
    }
    return fault;
}

dmd_output *dmd_output_open(const char *path, dmd_diag *diag) {
    dmd_arena *arena = dmd_arena_new();
    dmd_output *output = arena ? dmd_arena_alloc(arena, 1, sizeof *output) : NULL;
    if (!output) {
        dmd_arena_free(arena);
        dmd_out_of_memory(diag);
        return NULL;
    }
    output->arena = arena;
    output->descriptor = -1;
    output->path = dmd_arena_printf(arena, "%s", path);
    output->temporary_path = dmd_arena_printf(arena, "%s.part", path);
    int fault = path[0] ? ENOMEM : ENOENT;
    if (path[0] && output->path && output->temporary_path) {
        fault = open_temporary(output);
    }
    if (fault != 0) {
        dmd_output_fault(diag, path, fault);
        dmd_output_close(output);
        return NULL;
    }
    return output;
}

bool dmd_output_write_at(dmd_output *output, uint64_t offset, const void *bytes, size_t size) {
    int fault = output->fault == 0 ? dmd_write_at(output->descriptor, offset, bytes, size) : 0;
    if (fault != 0) {
        output->fault = fault;
    }
    return output->fault == 0;
}

bool dmd_output_sync(dmd_output *output, dmd_diag *diag) {
    if (output->fault == 0 && fsync(output->descriptor) != 0) {
        output->fault = errno;
    }
    return output->fault == 0 || dmd_output_fault(diag, output->path, output->fault);
}

int dmd_output_share(const dmd_output *output, dmd_diag *diag) {
    int descriptor = fcntl(output->descriptor, F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0) {
        dmd_output_fault(diag, output->path, errno);
    }
    return descriptor;
}

bool dmd_output_forget_cache(const dmd_output *output) {
#ifdef __linux__
    struct statfs system = {0};
    fstatfs(output->descriptor, &system);
    if (system.f_type == MSDOS_SUPER_MAGIC || system.f_type == EXFAT_MAGIC ||
        system.f_type == FUSE_MAGIC) {
        posix_fadvise(output->descriptor, 0, 0, POSIX_FADV_DONTNEED);
    }
    return system.f_type != TMPFS_MAGIC;
#else
    (void)output;
    return true;
#endif
}

/* Makes the rename last. Some file systems cannot sync a folder, which is no reason to fail. */
static void sync_folder(dmd_output *output) {
    const char *slash = strrchr(output->path, '/');
    int length = slash ? (int)(slash - output->path) + 1 : 0;
    const char *folder = dmd_arena_printf(output->arena, "%.*s.", length, output->path);
    int descriptor = folder ? open(folder, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

bool dmd_output_commit(dmd_output *output, dmd_diag *diag) {
    if (!dmd_output_sync(output, diag)) {
        return false;
    }
    if (rename(output->temporary_path, output->path) != 0) {
        return dmd_output_fault(diag, output->path, errno);
    }
    output->committed = true;
    sync_folder(output);
    return true;
}

void dmd_output_close(dmd_output *output) {
    if (!output) {
        return;
    }
    if (output->descriptor >= 0) {
        if (!output->committed) {
            unlink(output->temporary_path);
        }
        close(output->descriptor);
    }
    dmd_arena_free(output->arena);
}

bool dmd_output_save(const char *path, const void *bytes, size_t size, dmd_diag *diag) {
    dmd_output *output = dmd_output_open(path, diag);
    if (!output) {
        return false;
    }
    dmd_output_write_at(output, 0, bytes, size);
    bool saved = dmd_output_commit(output, diag);
    dmd_output_close(output);
    return saved;
}
