/* A file is either the system's, through platform/handle.h, or bytes in memory. */
#include "platform/file.h"

#include "platform/handle.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define IN_MEMORY (-1)

struct dmd_os_file {
    dmd_handle handle; /* or IN_MEMORY, which the rest is for */
    uint8_t *bytes;
    size_t size, capacity;
};

int dmd_os_open_memory(dmd_os_file **out) {
    *out = calloc(1, sizeof **out);
    if (!*out) {
        return ENOMEM;
    }
    (*out)->handle = IN_MEMORY;
    return 0;
}

static int wrap(dmd_handle handle, dmd_os_file **out) {
    *out = NULL;
    if (handle == DMD_NO_HANDLE) {
        return errno;
    }
    if (dmd_os_open_memory(out) != 0) {
        dmd_handle_close(handle);
        return ENOMEM;
    }
    (*out)->handle = handle;
    return 0;
}

int dmd_os_open(const char *path, dmd_os_file **out) {
    return wrap(dmd_handle_open(path), out);
}

int dmd_os_open_scratch(dmd_os_file **out) {
    return wrap(dmd_handle_open_scratch(), out);
}

int dmd_os_open_locked(const char *path, dmd_os_file **out) {
    int fault = wrap(dmd_handle_open_locked(path), out);
    return *out ? dmd_handle_empty((*out)->handle) : fault;
}

void dmd_os_close(dmd_os_file *file) {
    if (file && file->handle != IN_MEMORY) {
        dmd_handle_close(file->handle);
    } else if (file) {
        free(file->bytes);
    }
    free(file);
}

int dmd_os_read_at(const dmd_os_file *file, uint64_t offset, void *bytes, size_t size) {
    if (file->handle == IN_MEMORY && size > 0) {
        if (offset > file->size || size > file->size - offset) {
            return EIO;
        }
        memcpy(bytes, file->bytes + offset, size);
        return 0;
    }
    for (size_t done = 0; done < size;) {
        ptrdiff_t count =
            dmd_handle_read(file->handle, offset + done, (char *)bytes + done, size - done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return count == 0 ? EIO : errno;
        }
    }
    return 0;
}

static int write_to_memory(dmd_os_file *file, uint64_t offset, const void *bytes, size_t size) {
    uint64_t end = offset + size;
    if (end > file->capacity) {
        uint8_t *larger = end < SIZE_MAX / 2 ? realloc(file->bytes, (size_t)(end + end / 2)) : NULL;
        if (!larger) {
            return ENOMEM;
        }
        file->bytes = larger;
        file->capacity = (size_t)(end + end / 2);
    }
    if (end > file->size) {
        memset(file->bytes + file->size, 0, (size_t)end - file->size);
        file->size = (size_t)end;
    }
    memcpy(file->bytes + offset, bytes, size);
    return 0;
}

int dmd_os_write_at(dmd_os_file *file, uint64_t offset, const void *bytes, size_t size) {
    if (file->handle == IN_MEMORY && size > 0) {
        return write_to_memory(file, offset, bytes, size);
    }
    for (size_t done = 0; done < size;) {
        ptrdiff_t count =
            dmd_handle_write(file->handle, offset + done, (const char *)bytes + done, size - done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return count == 0 ? ENOSPC : errno;
        }
    }
    return 0;
}

uint64_t dmd_os_size(const dmd_os_file *file) {
    return file->handle == IN_MEMORY ? file->size : dmd_handle_size(file->handle);
}

int dmd_os_sync(const dmd_os_file *file) {
    return dmd_handle_sync(file->handle);
}

bool dmd_os_forget_cache(dmd_os_file *file) {
    return dmd_handle_forget_cache(&file->handle);
}
