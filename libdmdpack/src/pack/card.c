/* Finds the packs in a card's folder. */
#include "pack/reader.h"

#include "base/buffer.h"
#include "script/sign.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* FAT ignores letter case, so a mounted card may show the name in either. */
static const char *pack_in(dmd_arena *arena, const char *folder) {
    const char *found = NULL;
    DIR *entries = opendir(folder);
    for (const struct dirent *entry = entries ? readdir(entries) : NULL; entry;
         entry = readdir(entries)) {
        if (strcmp(entry->d_name, DMD_PACK_NAME) == 0 ||
            (!found && strcasecmp(entry->d_name, DMD_PACK_NAME) == 0)) {
            found = dmd_path_join(arena, folder, entry->d_name);
        }
    }
    if (entries) {
        closedir(entries);
    }
    return found;
}

const char *dmd_tile_folder(dmd_arena *arena, const char *folder, uint32_t column, uint32_t row) {
    const char *name = dmd_arena_printf(arena, "tile-r%uc%u", row + 1, column + 1);
    return name ? dmd_path_join(arena, folder, name) : NULL;
}

/* Whether a name is such as tile-r1c2. */
static bool names_tile(const char *name) {
    int length = 0;
    sscanf(name, "tile-r%*[0-9]c%*[0-9]%n", &length);
    return length > 0 && name[length] == '\0';
}

/* The folder's own pack, if it has one, and then those in its tile folders. */
typedef struct {
    const char **paths;
    size_t count;
    bool has_own;
} pack_list;

static pack_list list_packs(dmd_arena *arena, const char *folder) {
    dmd_buffer paths = {0};
    const char *own = pack_in(arena, folder);
    if (own) {
        dmd_buffer_append(&paths, (const void *)&own, sizeof own);
    }
    DIR *entries = opendir(folder);
    for (const struct dirent *entry = entries ? readdir(entries) : NULL; entry;
         entry = readdir(entries)) {
        const char *tile =
            names_tile(entry->d_name) ? dmd_path_join(arena, folder, entry->d_name) : NULL;
        const char *path = tile ? pack_in(arena, tile) : NULL;
        if (path) {
            dmd_buffer_append(&paths, (const void *)&path, sizeof path);
        }
    }
    if (entries) {
        closedir(entries);
    }
    size_t count = paths.size / sizeof own;
    const char **list = dmd_buffer_give(&paths, arena);
    if (!list) {
        return (pack_list){0};
    }
    dmd_paths_sort(list, count);
    return (pack_list){list, count, own != NULL};
}

bool dmd_is_pack(dmd_arena *arena, const char *path) {
    const char *dot = strrchr(path, '.');
    struct stat status;
    if (dmd_is_folder(path)) {
        const char *script = dmd_path_join(arena, path, DMD_SCRIPT_NAME);
        return !script || stat(script, &status) != 0 || list_packs(arena, path).count > 0;
    }
    if (dot && (strcasecmp(dot, ".dmd") == 0 || strcasecmp(dot, ".img") == 0)) {
        return true;
    }
    /* Reading a pipe to find out would take the start of a script away. */
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    uint8_t magic[4] = {0};
    bool read = file && fread(magic, sizeof magic, 1, file) == 1;
    if (file) {
        fclose(file);
    }
    return read && dmd_get_u32(magic) == DMD_MAGIC;
}

/* The file names are left out, since their letter case may differ. */
static bool in_same_folder(const char *pack, const char *other) {
    size_t length = strlen(pack);
    return strlen(other) == length && strncmp(pack, other, length - strlen(DMD_PACK_NAME)) == 0;
}

void dmd_warn_of_leftovers(dmd_context *context, const char *folder, const char *const *paths,
                           size_t count) {
    pack_list found = list_packs(context->arena, folder);
    for (size_t i = 0; i < found.count; i++) {
        bool replaced = false;
        for (size_t tile = 0; tile < count && !replaced; tile++) {
            replaced = in_same_folder(found.paths[i], paths[tile]);
        }
        if (!replaced) {
            const dmd_source file = {.path = found.paths[i]};
            dmd_warning(context->diag, (dmd_place){.source = &file},
                        "this pack is left from an earlier sign of another shape");
            dmd_hint(context->diag, "remove it, or build into another folder");
        }
    }
}

/* Opens a tile's pack, and puts it at the place in `set` that it says is its own. */
static bool add_tile(dmd_context *context, const char *folder, const char *path,
                     dmd_pack_set *set) {
    const dmd_pack_file *pack = dmd_pack_open(context, path);
    dmd_bytes play;
    if (!pack || !dmd_pack_load(context, pack, DMD_SECTION_PLAY, DMD_PLAY_BYTES, &play)) {
        return false;
    }
    unsigned tile = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE);
    unsigned count = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE_COUNT);
    if (count != set->count || tile >= count) {
        dmd_file_error(context->diag, path, "this is tile %u of %u, but '%s' holds %zu", tile + 1,
                       count, folder, set->count);
    } else if (set->packs[tile]) {
        dmd_file_error(context->diag, path, "this is tile %u of %u, and so is '%s'", tile + 1,
                       count, set->packs[tile]->path);
    } else {
        set->packs[tile] = pack;
        return true;
    }
    dmd_hint(context->diag, "build the sign again: that names any pack left from an earlier one");
    return false;
}

bool dmd_pack_set_open(dmd_context *context, const char *path, dmd_pack_set *out) {
    pack_list found =
        dmd_is_folder(path) ? list_packs(context->arena, path) : (pack_list){&path, 1, true};
    out->count = found.count;
    out->packs = dmd_arena_alloc(context->arena, out->count, sizeof(const dmd_pack_file *));
    if (!out->packs || !found.paths) {
        return dmd_out_of_memory(context->diag);
    }
    if (found.count == 0) {
        dmd_file_error(context->diag, path, "there is no %s in this folder", DMD_PACK_NAME);
        dmd_hint(context->diag, "'dmdpack build -o FOLDER' writes one");
        return false;
    }
    /* Nothing says which of two signs is the newer: copying a folder changes its files' times. */
    if (found.has_own && found.count > 1) {
        dmd_file_error(context->diag, path,
                       "this folder holds two signs: '%s', and a wall with '%s'", found.paths[0],
                       found.paths[1]);
        dmd_hint(context->diag, "remove the one that is left from an earlier build");
        return false;
    }
    if (found.has_own) {
        out->packs[0] = dmd_pack_open(context, found.paths[0]);
        return out->packs[0] != NULL;
    }
    bool opened = true;
    for (size_t i = 0; opened && i < found.count; i++) {
        opened = add_tile(context, path, found.paths[i], out);
    }
    return opened;
}
