/* Finding and reading the files that a sign names. */
#ifndef DMD_BASE_FILE_H
#define DMD_BASE_FILE_H

#include "base/context.h"

#include <time.h>

typedef struct {
    const uint8_t *bytes; /* followed by a zero that `size` does not count */
    size_t size;
} dmd_bytes;

/* Looks for `name` beside the file that `place` is in. Backslashes count as slashes, and a path
 * that differs only in letter case is taken with a warning. NULL, with no report, when absent. */
const char *dmd_file_look(dmd_context *context, dmd_place place, const char *name);

/* As dmd_file_look, but absence is an error that suggests a near name. `kind` is such as "image".
 */
const char *dmd_file_find(dmd_context *context, dmd_place place, const char *name,
                          const char *kind);

/* Reads all of `path` into `arena` and notes it as an input. A fault is an error at `place`, or of
 * the file itself when that is no place. */
bool dmd_file_read(dmd_context *context, dmd_arena *arena, dmd_place place, const char *path,
                   size_t max_bytes, dmd_bytes *out);

/* `name` in `folder`, with one slash between them. NULL when memory runs out. */
const char *dmd_path_join(dmd_arena *arena, const char *folder, const char *name);

/* By their bytes, whatever the locale. */
void dmd_paths_sort(const char **paths, size_t count);

/* Folds a file's identity, size and time into `stamp`, so that saving it changes the result. */
uint32_t dmd_file_stamp(uint32_t stamp, const char *path);

/* Whether the file was saved after `since`, or so shortly before it that another save might leave
 * its stamp the same. */
bool dmd_file_saved_since(const char *path, struct timespec since);

bool dmd_is_folder(const char *path);

/* Notes an input that something else reads, for dependency files and for watching. */
void dmd_file_note(dmd_context *context, const char *path);

#endif
