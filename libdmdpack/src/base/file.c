/* Finding and reading input files. */
#include "base/file.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/suggest.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

/* The kernel stamps files from a clock that lags by up to one of its ticks. */
#define STAMP_LAG_S 0.01

void dmd_file_note(dmd_context *context, const char *path) {
    dmd_input *input = dmd_arena_alloc(context->arena, 1, sizeof *input);
    const char *copy = dmd_arena_text(context->arena, path, strlen(path));
    if (input && copy) {
        *input = (dmd_input){context->inputs, copy};
        context->inputs = input;
    }
}

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

const char *dmd_path_join(dmd_arena *arena, const char *folder, const char *name) {
    return dmd_arena_printf(arena, "%s%s%s", folder, folder[folder_length(folder)] ? "/" : "",
                            name);
}

static char *path_beside(dmd_context *context, dmd_place place, const char *name) {
    const char *base = place.source && name[0] != '/' && name[0] != '\\' ? place.source->path : "";
    size_t prefix = folder_length(base);
    char *path = dmd_arena_printf(context->arena, "%.*s%s", (int)prefix, base, name);
    if (path && access(path, F_OK) != 0) {
        for (char *at = strchr(path + prefix, '\\'); at; at = strchr(at, '\\')) {
            *at = '/';
        }
    }
    return path;
}

static DIR *open_folder(char *path, size_t length) {
    char saved = path[length];
    path[length] = '\0';
    DIR *folder = opendir(length > 0 ? path : ".");
    path[length] = saved;
    return folder;
}

/* Respells the last part of `path`, which starts at `start`, as its folder has it. Of several
 * spellings the first in byte order wins, so that the folder's own order has no say. */
static bool respell_last_part(char *path, size_t start) {
    DIR *folder = open_folder(path, start);
    if (!folder) {
        return false;
    }
    bool found = false;
    char *part = path + start;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (strcasecmp(entry->d_name, part) == 0 && (!found || strcmp(entry->d_name, part) < 0)) {
            memcpy(part, entry->d_name, strlen(part) + 1);
            found = true;
        }
    }
    closedir(folder);
    return found;
}

static bool respell(char *path) {
    for (size_t start = strspn(path, "/"); path[start];) {
        size_t end = start + strcspn(path + start, "/");
        char saved = path[end];
        path[end] = '\0';
        bool found = access(path, F_OK) == 0 || respell_last_part(path, start);
        path[end] = saved;
        if (!found) {
            return false;
        }
        start = end + strspn(path + end, "/");
    }
    return true;
}

const char *dmd_file_look(dmd_context *context, dmd_place place, const char *name) {
    char *path = name[0] ? path_beside(context, place, name) : NULL;
    if (!path || access(path, F_OK) == 0) {
        return path;
    }
    if (!respell(path)) {
        return NULL;
    }
    dmd_warning(context->diag, place, "'%s' differs in letter case from the file '%s'", name, path);
    dmd_hint(context->diag, "spell the name as the file has it");
    return path;
}

static bool hint_near_file(dmd_context *context, char *path) {
    size_t start = folder_length(path);
    DIR *folder = open_folder(path, start);
    if (!folder) {
        return false;
    }
    dmd_suggestion suggestion = dmd_suggestion_for(path + start);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        dmd_suggestion_offer(&suggestion, entry->d_name);
    }
    closedir(folder);
    return dmd_suggestion_hint(&suggestion, context->diag);
}

const char *dmd_file_find(dmd_context *context, dmd_place place, const char *name,
                          const char *kind) {
    const char *found = dmd_file_look(context, place, name);
    char *path = found ? NULL : path_beside(context, place, name);
    if (path) {
        dmd_file_note(context, path);
        dmd_error(context->diag, place, "cannot find the %s '%s'", kind, name);
        if (!hint_near_file(context, path)) {
            dmd_hint(context->diag, "there is no '%s'; paths start from the file that names them",
                     path);
        }
    }
    return found;
}

/* Returns 0 or an errno value. A pipe has no size, so the limit is also checked while reading. */
static int read_all(int descriptor, size_t max_bytes, dmd_buffer *contents) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return errno;
    }
    if (S_ISREG(status.st_mode) && (uint64_t)status.st_size > max_bytes) {
        return EFBIG;
    }
    for (;;) {
        uint8_t chunk[16384];
        ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count < 0 && errno == EINTR) {
            continue;
        }
        if (count < 0) {
            return errno;
        }
        dmd_buffer_append(contents, chunk, (size_t)count);
        if (contents->failed || contents->size > max_bytes) {
            return contents->failed ? ENOMEM : EFBIG;
        }
        if (count == 0) {
            return 0;
        }
    }
}

uint32_t dmd_file_stamp(uint32_t stamp, const char *path) {
    struct stat status = {0};
    stat(path, &status);
    const int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec};
    return libdeflate_crc32(stamp, facts, sizeof facts);
}

static double seconds_after(struct timespec time, struct timespec start) {
    return (double)(time.tv_sec - start.tv_sec) + (double)(time.tv_nsec - start.tv_nsec) / 1e9;
}

bool dmd_file_saved_since(const char *path, struct timespec since) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return false;
    }
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return seconds_after(status.st_ctim, since) > -STAMP_LAG_S &&
           seconds_after(now, status.st_ctim) >= 0;
}

bool dmd_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool dmd_file_read(dmd_context *context, dmd_arena *arena, dmd_place place, const char *path,
                   size_t max_bytes, dmd_bytes *out) {
    dmd_file_note(context, path);
    /* The command line may name a pipe, but one that a script names would wait for ever. */
    struct stat status;
    if (place.source && stat(path, &status) == 0 && !S_ISREG(status.st_mode) &&
        !S_ISDIR(status.st_mode)) {
        return dmd_error(context->diag, place, "'%s' is a pipe or a device, not a file", path);
    }
    dmd_buffer contents = {0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    int fault = descriptor < 0 ? errno : read_all(descriptor, max_bytes, &contents);
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (fault == 0) {
        *out = (dmd_bytes){contents.bytes, contents.size};
        return dmd_arena_defer(arena, free, contents.bytes) || dmd_out_of_memory(context->diag);
    }
    dmd_buffer_free(&contents);
    const dmd_source itself = {.path = path};
    if (!place.source) {
        place.source = &itself;
    }
    if (fault == EFBIG) {
        return dmd_error(context->diag, place, "'%s' is larger than the limit of %zu MiB", path,
                         max_bytes / (size_t)DMD_MIB);
    }
    return dmd_error(context->diag, place, "cannot read '%s': %s", path, strerror(fault));
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void dmd_paths_sort(const char **paths, size_t count) {
    qsort((void *)paths, count, sizeof *paths, by_text);
}
