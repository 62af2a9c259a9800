/* Whole reads and writes at an offset of an open file. Threads may use one file at once. */
#ifndef DMD_BASE_IO_H
#define DMD_BASE_IO_H

#include <stddef.h>
#include <stdint.h>

/* Both return 0 or an errno value. Reading past the end is EIO. */
int dmd_read_at(int descriptor, uint64_t offset, void *bytes, size_t size);
int dmd_write_at(int descriptor, uint64_t offset, const void *bytes, size_t size);

#endif
