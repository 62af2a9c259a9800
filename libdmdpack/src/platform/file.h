/* Open files: on a disk, nameless, or only in memory. The platform layer is the only code that
 * calls the operating system. Paths are UTF-8, and a function that returns `int` gives 0 or an
 * errno value. */
#ifndef DMD_PLATFORM_FILE_H
#define DMD_PLATFORM_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct dmd_os_file dmd_os_file;

/* For reading at offsets. It does not wait for the writer of a pipe. */
int dmd_os_open(const char *path, dmd_os_file **out);

/* For reading from start to end, a pipe too. NULL with errno set. */
FILE *dmd_os_open_stream(const char *path);

/* An empty file with no name in dmd_os_scratch_folder, so nothing is left of it after a kill. */
int dmd_os_open_scratch(dmd_os_file **out);
FILE *dmd_os_open_scratch_stream(void); /* NULL with errno set */
const char *dmd_os_scratch_folder(void);

/* An empty file in memory. It may not be read while it is being written. */
int dmd_os_open_memory(dmd_os_file **out);

/* Creates or empties the file, once no other program has it open in this way. */
int dmd_os_open_locked(const char *path, dmd_os_file **out);

/* NULL is allowed. */
void dmd_os_close(dmd_os_file *file);

/* All of `size` or a fault; reading past the end is EIO. Threads may use one file at once. */
int dmd_os_read_at(const dmd_os_file *file, uint64_t offset, void *bytes, size_t size);
int dmd_os_write_at(dmd_os_file *file, uint64_t offset, const void *bytes, size_t size);

uint64_t dmd_os_size(const dmd_os_file *file);

/* Puts the contents on the medium. */
int dmd_os_sync(const dmd_os_file *file);

/* After a sync, makes reading come from the card if the file is on one. False if the file is only
 * in memory, where reading it back would prove nothing. */
bool dmd_os_forget_cache(dmd_os_file *file);

#endif
