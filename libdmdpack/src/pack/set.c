/* Finds the packs in a card's folder. */
#include "pack/set.h"

#include "base/numbers.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* FAT ignores letter case, so a mounted card may show the name in either. */
static const char *pack_in(dmd_context *context, const char *folder) {
    dmd_names names = dmd_folder_names(context, folder);
    for (size_t i = 0; i < names.count; i++) {
        if (strcasecmp(names.items[i], DMD_PACK_NAME) == 0) {
            return dmd_path_join(context->arena, folder, names.items[i]);
        }
    }
    return NULL;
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
static dmd_names list_packs(dmd_context *context, const char *folder) {
    dmd_names paths = {0};
    const char *own = pack_in(context, folder);
    if (own) {
        DMD_ARRAY_ADD_IN(&paths, context->arena, own);
    }
    dmd_names names = dmd_folder_names(context, folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *tile = names_tile(name) ? dmd_path_join(context->arena, folder, name) : NULL;
        const char *path = tile ? pack_in(context, tile) : NULL;
        if (path) {
            DMD_ARRAY_ADD_IN(&paths, context->arena, path);
        }
    }
    return paths;
}

/* Reading a pipe to find out would take the start of a script away. */
static bool starts_as_pack(dmd_context *context, const char *path) {
    uint8_t magic[4] = {0};
    return dmd_file_kind(context, path) == DMD_PATH_FILE &&
           dmd_file_peek(context, path, 0, magic, &(size_t){sizeof magic}) == 0 &&
           dmd_get_u32(magic) == DMD_MAGIC;
}

bool dmd_is_pack(dmd_context *context, const char *path, const char *script_name) {
    const char *dot = strrchr(path, '.');
    if (dmd_file_kind(context, path) == DMD_PATH_FOLDER) {
        const char *script = dmd_path_join(context->arena, path, script_name);
        if (!script || dmd_file_kind(context, script) == DMD_PATH_ABSENT) {
            return true;
        }
        if (list_packs(context, path).count == 0) {
            return false;
        }
        dmd_warning(context->diag, (dmd_place){.source = &(dmd_source){.path = path}},
                    "this folder has a pack as well as %s, and the pack is used", script_name);
        dmd_hint(context->diag, "for the script as it is now, give '%s'", script);
        return true;
    }
    if (dot && (strcasecmp(dot, ".dmd") == 0 || strcasecmp(dot, ".img") == 0)) {
        return true;
    }
    return starts_as_pack(context, path);
}

/* The file names are left out, since their letter case may differ. */
static bool in_same_folder(const char *pack, const char *other) {
    size_t length = strlen(pack);
    return strlen(other) == length && strncmp(pack, other, length - strlen(DMD_PACK_NAME)) == 0;
}

void dmd_warn_of_leftovers(dmd_context *context, const char *folder, const char *const *paths,
                           size_t count) {
    dmd_names found = list_packs(context, folder);
    for (size_t i = 0; i < found.count; i++) {
        bool replaced = false;
        for (size_t tile = 0; tile < count && !replaced; tile++) {
            replaced = in_same_folder(found.items[i], paths[tile]);
        }
        if (!replaced) {
            const dmd_source file = {.path = found.items[i]};
            dmd_warning(context->diag, (dmd_place){.source = &file},
                        "this pack is left from an earlier sign of another shape");
            dmd_hint(context->diag, "remove it, or build into another folder");
        }
    }
}

static void warn_of_stray(dmd_context *context, const char *path, const char *fault) {
    const dmd_source file = {.path = path};
    dmd_warning(context->diag, (dmd_place){.source = &file}, "a player ignores this pack: %s",
                fault);
    dmd_hint(context->diag, "if it is the one to play, make it %s in the card's top folder",
             DMD_PACK_NAME);
}

/* Names what copying by hand leaves on a card: "SIGN (1).DMD", "SIGN.DMD.txt", "sdcard/SIGN.DMD".
 * Hidden files are the system's: macOS puts a "._SIGN.DMD" beside each copy. */
static void warn_of_strays(dmd_context *context, const char *folder, bool may_have_tiles) {
    dmd_names names = dmd_folder_names(context, folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *path = dmd_path_join(context->arena, folder, name);
        if (!path || name[0] == '.' || strcasecmp(name, DMD_PACK_NAME) == 0) {
            continue;
        }
        if (dmd_file_kind(context, path) != DMD_PATH_FOLDER) {
            if (starts_as_pack(context, path)) {
                warn_of_stray(context, path, "its name is not " DMD_PACK_NAME);
            }
        } else if (may_have_tiles && names_tile(name)) {
            warn_of_strays(context, path, false);
        } else {
            dmd_names inside = list_packs(context, path);
            if (inside.count > 0) {
                warn_of_stray(context, inside.items[0], "it is inside a folder");
            }
        }
    }
}

static uint32_t section_crc(const dmd_pack_file *pack, uint32_t type) {
    const dmd_section *section = dmd_pack_find(pack, type);
    return section ? section->crc : 0;
}

static bool are_of_one_build(dmd_context *context, const dmd_pack_set *set) {
    /* Each of these is the same in all of a wall's tiles. Older packs have only the last three. */
    static const uint32_t shared[] = {DMD_SECTION_HASH, DMD_SECTION_DRIVE, DMD_SECTION_NAMES,
                                      DMD_SECTION_PAGES};
    for (size_t tile = 1; tile < set->count; tile++) {
        for (size_t i = 0; i < DMD_COUNT(shared); i++) {
            if (section_crc(set->packs[tile], shared[i]) != section_crc(set->packs[0], shared[i])) {
                dmd_file_error(context->diag, set->packs[tile]->path,
                               "this tile is from another build than '%s'", set->packs[0]->path);
                dmd_hint(context->diag, "build the wall again, and copy every tile");
                return false;
            }
        }
    }
    return true;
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
    dmd_names found = {.items = &path, .count = 1};
    bool has_own = true;
    if (dmd_file_kind(context, path) == DMD_PATH_FOLDER) {
        found = list_packs(context, path);
        has_own = pack_in(context, path) != NULL;
        warn_of_strays(context, path, true);
    }
    out->count = found.count;
    out->packs = dmd_arena_alloc(context->arena, out->count, sizeof(const dmd_pack_file *));
    if (dmd_arena_exhausted(context->arena)) {
        return false;
    }
    if (found.count == 0) {
        dmd_file_error(context->diag, path, "there is no %s in this folder", DMD_PACK_NAME);
        dmd_hint(context->diag, "'dmdpack build -o FOLDER' writes one");
        return false;
    }
    /* Nothing says which of two signs is the newer: copying a folder changes its files' times. */
    if (has_own && found.count > 1) {
        dmd_file_error(context->diag, path,
                       "this folder holds two signs: '%s', and a wall with '%s'", found.items[0],
                       found.items[1]);
        dmd_hint(context->diag, "remove the one that is left from an earlier build");
        return false;
    }
    if (has_own) {
        out->packs[0] = dmd_pack_open(context, found.items[0]);
        return out->packs[0] != NULL;
    }
    bool opened = true;
    for (size_t i = 0; opened && i < found.count; i++) {
        opened = add_tile(context, path, found.items[i], out);
    }
    return opened && are_of_one_build(context, out);
}
