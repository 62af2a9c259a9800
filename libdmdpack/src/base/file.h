/* Finding and reading the files that a sign names, whether they are on a disk or given in memory.
 */
#ifndef DMD_BASE_FILE_H
#define DMD_BASE_FILE_H

#include "base/array.h"
#include "base/context.h"
#include "platform/folder.h"
#include "platform/system.h"

typedef struct {
    const uint8_t *bytes; /* followed by a zero that `size` does not count */
    size_t size;
} dmd_bytes;

typedef DMD_ARRAY(const char *) dmd_names;

/* What is at `path`. */
dmd_path_kind dmd_file_kind(const dmd_context *context, const char *path);

/* NULL for a file that is not given in memory, and which another program can therefore read. */
const dmd_given_file *dmd_file_given(const dmd_context *context, const char *path);

/* The names in a folder, in byte order and in the context's arena. "" is the current folder. */
dmd_names dmd_folder_names(dmd_context *context, const char *folder);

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

/* Reads up to `*size` bytes of a file from `offset`, and leaves their count there. It never waits
 * for a pipe. Returns 0 or an errno value. */
int dmd_file_peek(const dmd_context *context, const char *path, uint64_t offset, void *bytes,
                  size_t *size);

/* 0 for a file that is absent. */
uint64_t dmd_file_size(const dmd_context *context, const char *path);

/* The length of the path's folder, with its last separator. */
size_t dmd_path_folder_length(const char *path);

/* `name` in `folder`, with one separator between them. NULL when memory runs out. */
const char *dmd_path_join(dmd_arena *arena, const char *folder, const char *name);

/* By their bytes, whatever the locale. */
void dmd_paths_sort(const char **paths, size_t count);

/* Folds a file's identity, size and time into `stamp`, so that saving it changes the result. */
uint32_t dmd_file_stamp(const dmd_context *context, uint32_t stamp, const char *path);

/* Whether the file was saved after `since_ns` of dmd_os_utc_ns, or so shortly before it that
 * another save might leave its stamp the same. */
bool dmd_file_saved_since(const char *path, int64_t since_ns);

/* Notes an input that something else reads, for dependency files and for watching. */
void dmd_file_note(dmd_context *context, const char *path);

#endif
