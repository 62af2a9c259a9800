/* Names in the file system: what is at a path, what a folder holds, and changing that. */
#ifndef DMD_PLATFORM_FOLDER_H
#define DMD_PLATFORM_FOLDER_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    DMD_PATH_ABSENT,
    DMD_PATH_FILE,
    DMD_PATH_FOLDER,
    DMD_PATH_DEVICE, /* or a pipe */
} dmd_path_kind;

/* All 0 when nothing is there. */
typedef struct {
    dmd_path_kind kind;
    uint64_t volume, number; /* together, which file it is */
    uint64_t size;
    int64_t changed_ns; /* as dmd_os_utc_ns counts */
} dmd_path_status;

/* Of what any links lead to. */
dmd_path_status dmd_os_status(const char *path);

static inline bool dmd_same_file(dmd_path_status a, dmd_path_status b) {
    return a.kind != DMD_PATH_ABSENT && a.volume == b.volume && a.number == b.number;
}

/* Whether anything has the name, even a link that leads nowhere. */
bool dmd_os_is_taken(const char *path);

/* From the root, with no links, and with slashes. The caller frees it. NULL when nothing is there.
 */
char *dmd_os_real_path(const char *path);

/* Gives `visit` each name in the folder, in no order. */
void dmd_os_list(const char *folder, void (*visit)(void *state, const char *name), void *state);

/* Makes the folders that a file at `path` needs. Returns 0 or an errno value. */
int dmd_os_make_folders(const char *path);

/* 0, or the errno value that renaming a file to `path` is known to give: on Windows, EBUSY while
 * another program has it open. */
int dmd_os_check_replaceable(const char *path);

/* Replaces `to` in one step that outlives a power cut. Returns 0 or an errno value. */
int dmd_os_rename(const char *from, const char *to);

/* Makes `path` a link that leads to the file at `target`, in place of any link that it was.
 * Always false on Windows, where that takes a privilege. */
bool dmd_os_link(const char *path, const char *target);

void dmd_os_remove(const char *path);

#endif
