/* Files through the host's handles. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for fopencookie */
#include "platform/file.h"

#include "platform/handle.h"
#include "platform/wasm/host.h"

#include <errno.h>
#include <stdlib.h>

int dmd_host_result(int result) {
    if (result < 0) {
        errno = -result;
        return -1;
    }
    return result;
}

static ssize_t read_stream(void *handle, char *bytes, size_t size) {
    return dmd_host_result(dmd_host_read(*(int *)handle, DMD_HOST_NEXT, bytes, size));
}

static int close_stream(void *handle) {
    dmd_host_close(*(int *)handle);
    free(handle);
    return 0;
}

FILE *dmd_host_stream(int handle) {
    if (dmd_host_result(handle) < 0) {
        return NULL;
    }
    const cookie_io_functions_t functions = {.read = read_stream, .close = close_stream};
    int *kept = malloc(sizeof *kept);
    FILE *stream = kept ? fopencookie(kept, "r", functions) : NULL;
    if (!stream) {
        free(kept);
        dmd_host_close(handle);
        errno = ENOMEM;
        return NULL;
    }
    *kept = handle;
    return stream;
}

FILE *dmd_os_open_stream(const char *path) {
    return dmd_host_stream(dmd_host_open(path, DMD_HOST_STREAM));
}

dmd_handle dmd_handle_open(const char *path) {
    return dmd_host_result(dmd_host_open(path, DMD_HOST_READ));
}

dmd_handle dmd_handle_open_locked(const char *path) {
    return dmd_host_result(dmd_host_open(path, DMD_HOST_LOCKED));
}

void dmd_handle_close(dmd_handle file) {
    dmd_host_close(file);
}

ptrdiff_t dmd_handle_read(dmd_handle file, uint64_t offset, void *bytes, size_t size) {
    return dmd_host_result(dmd_host_read(file, (int64_t)offset, bytes, size));
}

ptrdiff_t dmd_handle_write(dmd_handle file, uint64_t offset, const void *bytes, size_t size) {
    return dmd_host_result(dmd_host_write(file, (int64_t)offset, bytes, size));
}

int dmd_handle_empty(dmd_handle file) {
    return -dmd_host_empty(file);
}

int dmd_handle_sync(dmd_handle file) {
    return -dmd_host_sync(file);
}

uint64_t dmd_handle_size(dmd_handle file) {
    return dmd_host_size(file);
}

/* JavaScript cannot drop the cache, but reading back still finds what the file system has lost. */
bool dmd_handle_forget_cache(dmd_handle *file) {
    (void)file;
    return true;
}
