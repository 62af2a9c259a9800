/* The system's side of platform/file.h, which says what each of these is for. */
#ifndef DMD_PLATFORM_HANDLE_H
#define DMD_PLATFORM_HANDLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A descriptor, or on Windows a HANDLE. */
typedef intptr_t dmd_handle;
#define DMD_NO_HANDLE (-1)

/* These give DMD_NO_HANDLE with errno set. */
dmd_handle dmd_handle_open(const char *path);
dmd_handle dmd_handle_open_scratch(void);
dmd_handle dmd_handle_open_locked(const char *path);

void dmd_handle_close(dmd_handle file);

/* As pread and pwrite: how many bytes were moved, or -1 with errno set. */
ptrdiff_t dmd_handle_read(dmd_handle file, uint64_t offset, void *bytes, size_t size);
ptrdiff_t dmd_handle_write(dmd_handle file, uint64_t offset, const void *bytes, size_t size);

/* These return 0 or an errno value. */
int dmd_handle_empty(dmd_handle file);
int dmd_handle_sync(dmd_handle file);

uint64_t dmd_handle_size(dmd_handle file);

/* It may put another handle in the place of this one. */
bool dmd_handle_forget_cache(dmd_handle *file);

#endif
