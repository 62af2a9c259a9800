/* Text files as editors and spreadsheets save them. */
#ifndef DMD_BASE_ENCODING_H
#define DMD_BASE_ENCODING_H

#include "base/context.h"

/* Turns a file's bytes into UTF-8 with LF line ends and no byte-order mark, in the context's arena.
 * It reads UTF-8, UTF-16 and UTF-32; anything else is taken for Windows-1252, with a warning. NULL
 * after an error. */
const dmd_source *dmd_source_decode(dmd_context *context, const char *path, const void *bytes,
                                    size_t size);

/* The line and column of the byte at `offset`. It takes time in proportion to `offset`. */
dmd_place dmd_source_place(const dmd_source *source, size_t offset);

#endif
