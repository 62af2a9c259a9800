/* Finds the packs in a card's folder. */
#include "pack/reader.h"

#include "base/buffer.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool dmd_is_pack(const char *path) {
    const char *dot = strrchr(path, '.');
    struct stat status;
    if (is_folder(path) || (dot && strcasecmp(dot, ".dmd") == 0)) {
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

/* Lists the tiles' packs row by row. A wall is a full rectangle, so each row ends at a gap. */
static void list_tiles(dmd_arena *arena, const char *folder, dmd_buffer *paths) {
    for (unsigned row = 1, column = 2; column > 1; row++) {
        for (column = 1;; column++) {
            const char *tile = dmd_tile_folder(arena, folder, column - 1, row - 1);
            const char *path = tile ? pack_in(arena, tile) : NULL;
            if (!path) {
                break;
            }
            dmd_buffer_append(paths, (const void *)&path, sizeof path);
        }
    }
}

const char *dmd_tile_folder(dmd_arena *arena, const char *folder, uint32_t column, uint32_t row) {
    const char *name = dmd_arena_printf(arena, "tile-r%uc%u", row + 1, column + 1);
    return name ? dmd_path_join(arena, folder, name) : NULL;
}

static bool has_every_tile(dmd_context *context, const char *folder, const dmd_pack_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        dmd_bytes play;
        if (!dmd_pack_load(context, set->packs[i], DMD_SECTION_PLAY, DMD_PLAY_BYTES, &play)) {
            return false;
        }
        unsigned tile = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE);
        unsigned count = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE_COUNT);
        if (tile != i || count != set->count) {
            dmd_file_error(context->diag, set->packs[i]->path,
                           "this is tile %u of %u, but in '%s' it stands as tile %zu of %zu",
                           tile + 1, count, folder, i + 1, set->count);
            dmd_hint(context->diag, "build the sign again");
            return false;
        }
    }
    return true;
}

bool dmd_pack_set_open(dmd_context *context, const char *path, dmd_pack_set *out) {
    dmd_buffer paths = {0};
    const char *only = is_folder(path) ? pack_in(context->arena, path) : path;
    if (only) {
        dmd_buffer_append(&paths, (const void *)&only, sizeof only);
    } else {
        list_tiles(context->arena, path, &paths);
    }
    out->count = paths.size / sizeof only;
    out->packs = dmd_arena_alloc(context->arena, out->count, sizeof(const dmd_pack_file *));
    bool opened = (out->packs && !paths.failed) || dmd_out_of_memory(context->diag);
    for (size_t i = 0; out->packs && i < out->count; i++) {
        out->packs[i] = dmd_pack_open(context, ((const char **)(void *)paths.bytes)[i]);
        opened = opened && out->packs[i];
    }
    dmd_buffer_free(&paths);
    if (opened && out->count == 0) {
        dmd_file_error(context->diag, path, "there is no %s in this folder", DMD_PACK_NAME);
        dmd_hint(context->diag, "'dmdpack build -o FOLDER' writes one");
        return false;
    }
    return opened && (only || has_every_tile(context, path, out));
}
