/* Finding and reading input files. */
#include "base/file.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/normal_form.h"
#include "base/suggest.h"
#include "platform/clock.h"
#include "platform/file.h"

#include <errno.h>
#include <libdeflate.h>
#include <string.h>
#include <strings.h>

/* The kernel stamps files from a clock that lags by up to one of its ticks: 16 ms on Windows. */
#define STAMP_LAG_NS (16 * DMD_NS_PER_MS)

void dmd_file_note(dmd_context *context, const char *path) {
    dmd_input *input = dmd_arena_alloc(context->arena, 1, sizeof *input);
    const char *copy = dmd_arena_text(context->arena, path, strlen(path));
    if (input && copy) {
        *input = (dmd_input){context->inputs, copy};
        context->inputs = input;
    }
}

size_t dmd_path_folder_length(const char *path) {
    size_t root = dmd_os_root_length(path);
    size_t length = strlen(path);
    while (length > root && !dmd_is_separator(path[length - 1])) {
        length--;
    }
    return length;
}

const char *dmd_path_join(dmd_arena *arena, const char *folder, const char *name) {
    /* The separator is the one that the folder last used. */
    size_t parent = dmd_path_folder_length(folder);
    const char *separator = parent > 0 && folder[parent - 1] == '\\' ? "\\" : "/";
    return dmd_arena_printf(arena, "%s%s%s", folder, folder[parent] ? separator : "", name);
}

static bool starts_upward(const char *path) {
    return strncmp(path, "..", 2) == 0 && dmd_is_separator(path[2]);
}

/* Moves past separators, and past parts that are "." or that the next part, "..", takes back. */
static const char *skip_detours(const char *path) {
    for (;;) {
        path += strspn(path, DMD_SEPARATORS);
        size_t length = strcspn(path, DMD_SEPARATORS);
        if (length == 1 && path[0] == '.') {
            path++;
        } else if (path[length] && starts_upward(path + length + 1) && !starts_upward(path)) {
            path += length + 4;
        } else {
            return path;
        }
    }
}

/* The rest of `path` if it starts with the parts of `start`, else NULL. */
static const char *path_after(const char *path, const char *start) {
    if (dmd_is_separator(path[0]) != dmd_is_separator(start[0])) {
        return NULL;
    }
    for (;;) {
        path = skip_detours(path);
        start = skip_detours(start);
        size_t length = strcspn(start, DMD_SEPARATORS);
        if (length == 0) {
            return path;
        }
        if (strcspn(path, DMD_SEPARATORS) != length || strncmp(path, start, length) != 0) {
            return NULL;
        }
        path += length;
        start += length;
    }
}

const dmd_given_file *dmd_file_given(const dmd_context *context, const char *path) {
    for (const dmd_given_file *file = context->given; file; file = file->next) {
        const char *rest = path_after(file->path, path);
        if (rest && !rest[0]) {
            return file;
        }
    }
    return NULL;
}

dmd_path_kind dmd_file_kind(const dmd_context *context, const char *path) {
    for (const dmd_given_file *file = context->given; file; file = file->next) {
        const char *rest = path_after(file->path, path);
        if (rest) {
            return rest[0] ? DMD_PATH_FOLDER : DMD_PATH_FILE;
        }
    }
    return dmd_os_status(path).kind;
}

static bool exists(const dmd_context *context, const char *path) {
    return dmd_file_kind(context, path) != DMD_PATH_ABSENT;
}

typedef struct {
    dmd_arena *arena;
    dmd_names names;
} listing;

static void add_first_part(void *state, const char *path) {
    listing *list = state;
    const char *name = dmd_arena_text(list->arena, path, strcspn(path, DMD_SEPARATORS));
    DMD_ARRAY_ADD(&list->names, name ? name : "");
}

dmd_names dmd_folder_names(dmd_context *context, const char *folder) {
    listing list = {.arena = context->arena};
    dmd_os_list(folder[0] ? folder : ".", add_first_part, &list);
    for (const dmd_given_file *file = context->given; file; file = file->next) {
        const char *rest = path_after(file->path, folder);
        if (rest && rest[0]) {
            add_first_part(&list, rest);
        }
    }
    if (DMD_ARRAY_KEEP(&list.names, context->arena)) {
        dmd_paths_sort(list.names.items, list.names.count);
    }
    return list.names;
}

static dmd_names names_beside(dmd_context *context, const char *path) {
    const char *folder = dmd_arena_text(context->arena, path, dmd_path_folder_length(path));
    return folder ? dmd_folder_names(context, folder) : (dmd_names){0};
}

static char *path_beside(dmd_context *context, dmd_place place, const char *name) {
    bool is_relative = dmd_os_root_length(name) == 0 && name[0] != '\\';
    const char *base = place.source && is_relative ? place.source->path : "";
    size_t prefix = dmd_path_folder_length(base);
    char *path = dmd_arena_printf(context->arena, "%.*s%s", (int)prefix, base, name);
    if (path && !exists(context, path)) {
        for (char *at = strchr(path + prefix, '\\'); at; at = strchr(at, '\\')) {
            *at = '/';
        }
    }
    return path;
}

/* Spells the last part of `path` as its folder does; of several spellings, the first. */
static bool respell_last_part(dmd_context *context, char *path) {
    char *part = path + dmd_path_folder_length(path);
    dmd_names names = names_beside(context, path);
    for (size_t i = 0; i < names.count; i++) {
        if (strcasecmp(names.items[i], part) == 0) {
            memcpy(part, names.items[i], strlen(part) + 1);
            return true;
        }
    }
    return false;
}

static bool respell(dmd_context *context, char *path) {
    for (size_t start = dmd_os_root_length(path); path[start];) {
        size_t end = start + strcspn(path + start, DMD_SEPARATORS);
        char saved = path[end];
        path[end] = '\0';
        bool found = exists(context, path) || respell_last_part(context, path);
        path[end] = saved;
        if (!found) {
            return false;
        }
        start = end + strspn(path + end, DMD_SEPARATORS);
    }
    return true;
}

const char *dmd_file_look(dmd_context *context, dmd_place place, const char *name) {
    char *path = name[0] ? path_beside(context, place, name) : NULL;
    if (!path || exists(context, path)) {
        return path;
    }
    const char *forms[DMD_MAX_NAME_FORMS];
    size_t form_count = dmd_name_forms(context->arena, name, forms);
    for (size_t i = 1; i < form_count; i++) {
        const char *other = path_beside(context, place, forms[i]);
        if (other && exists(context, other)) {
            return other;
        }
    }
    if (!respell(context, path)) {
        return NULL;
    }
    dmd_warning(context->diag, place, "'%s' differs in letter case from the file '%s'", name, path);
    dmd_hint(context->diag, "spell the name as the file has it");
    return path;
}

/* It looks like a plain space. macOS names screenshots with the narrow kind. */
static bool has_no_break_space(const char *name) {
    return strstr(name, "\xC2\xA0") || strstr(name, "\xE2\x80\xAF");
}

static bool hint_near_file(dmd_context *context, const char *path) {
    const char *typed = path + dmd_path_folder_length(path);
    size_t length = strlen(typed);
    dmd_suggestion suggestion = dmd_suggestion_for(typed);
    dmd_names names = names_beside(context, path);
    for (size_t i = 0; length > 0 && i < names.count; i++) {
        if (strncasecmp(names.items[i], typed, length) == 0 && names.items[i][length] == '.') {
            dmd_hint(context->diag,
                     "did you mean '%s'? Windows and macOS may hide the ending of a name",
                     names.items[i]);
            return true;
        }
        dmd_suggestion_offer(&suggestion, names.items[i]);
    }
    if (has_no_break_space(suggestion.best) && !has_no_break_space(typed)) {
        dmd_hint(context->diag, "'%s' has a no-break space in its name: rename the file",
                 suggestion.best);
        return true;
    }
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
static int read_all(const dmd_context *context, const char *path, size_t max_bytes,
                    dmd_buffer *contents) {
    const dmd_given_file *given = dmd_file_given(context, path);
    if ((given ? given->size : dmd_os_status(path).size) > max_bytes) {
        return EFBIG;
    }
    if (given) {
        dmd_buffer_append(contents, given->bytes, given->size);
        return contents->failed ? ENOMEM : 0;
    }
    FILE *stream = dmd_os_open_stream(path);
    if (!stream) {
        return errno;
    }
    int fault = 0;
    while (fault == 0 && !feof(stream)) {
        uint8_t chunk[16384];
        size_t count = fread(chunk, 1, sizeof chunk, stream);
        fault = ferror(stream) ? errno : 0;
        dmd_buffer_append(contents, chunk, count);
        if (contents->failed || contents->size > max_bytes) {
            fault = contents->failed ? ENOMEM : EFBIG;
        }
    }
    fclose(stream);
    return fault;
}

uint64_t dmd_file_size(const dmd_context *context, const char *path) {
    const dmd_given_file *given = dmd_file_given(context, path);
    return given ? given->size : dmd_os_status(path).size;
}

int dmd_file_peek(const dmd_context *context, const char *path, uint64_t offset, void *bytes,
                  size_t *size) {
    uint64_t file_size = dmd_file_size(context, path);
    offset = offset < file_size ? offset : file_size;
    *size = file_size - offset < *size ? (size_t)(file_size - offset) : *size;
    const dmd_given_file *given = dmd_file_given(context, path);
    if (given) {
        memcpy(bytes, given->bytes + offset, *size);
        return 0;
    }
    dmd_os_file *file = NULL;
    int fault = dmd_os_open(path, &file);
    if (fault == 0) {
        fault = dmd_os_read_at(file, offset, bytes, *size);
    }
    dmd_os_close(file);
    return fault;
}

uint32_t dmd_file_stamp(const dmd_context *context, uint32_t stamp, const char *path) {
    const dmd_given_file *given = dmd_file_given(context, path);
    dmd_path_status status =
        given ? (dmd_path_status){.number = given->crc, .size = given->size} : dmd_os_status(path);
    const uint64_t facts[] = {status.number, status.size, (uint64_t)status.changed_ns};
    return libdeflate_crc32(stamp, facts, sizeof facts);
}

bool dmd_file_saved_since(const char *path, int64_t since_ns) {
    int64_t changed_ns = dmd_os_status(path).changed_ns;
    return changed_ns > since_ns - STAMP_LAG_NS && changed_ns <= dmd_os_utc_ns();
}

bool dmd_file_read(dmd_context *context, dmd_arena *arena, dmd_place place, const char *path,
                   size_t max_bytes, dmd_bytes *out) {
    dmd_file_note(context, path);
    /* The command line may name a pipe, but one that a script names would wait for ever. */
    if (place.source && dmd_file_kind(context, path) == DMD_PATH_DEVICE) {
        return dmd_error(context->diag, place, "'%s' is a pipe or a device, not a file", path);
    }
    dmd_buffer contents = {0};
    int fault = read_all(context, path, max_bytes, &contents);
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
    dmd_error(context->diag, place, "cannot read '%s': %s", path, strerror(fault));
    if (fault == ENOENT) {
        hint_near_file(context, path);
    }
    return false;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void dmd_paths_sort(const char **paths, size_t count) {
    qsort((void *)paths, count, sizeof *paths, by_text);
}
