/* The packs of one sign, and the folders in which they lie. */
#ifndef DMD_PACK_SET_H
#define DMD_PACK_SET_H

#include "pack/reader.h"

/* One pack, or one for each tile. */
typedef struct {
    const dmd_pack_file **packs;
    size_t count;
} dmd_pack_set;

/* `path` is a pack, a folder with SIGN.DMD, or a folder of tile folders, which come in order.
 * A folder that holds more than one sign, or tiles of two builds, is an error. A pack that a player
 * would pass over, for its name or its place, gets a warning. */
bool dmd_pack_set_open(dmd_context *context, const char *path, dmd_pack_set *out);

/* Warns of the packs in `folder` that a build of the packs at `paths` does not replace. */
void dmd_warn_of_leftovers(dmd_context *context, const char *folder, const char *const *paths,
                           size_t count);

/* Whether `path` is a pack rather than a script. A folder is one unless it has the file
 * `script_name` and no pack; with both, it warns. */
bool dmd_is_pack(dmd_context *context, const char *path, const char *script_name);

/* Where under `folder` a tile's card goes: tile-r1c2 for row 0, column 1. */
const char *dmd_tile_folder(dmd_arena *arena, const char *folder, uint32_t column, uint32_t row);

/* Checks every byte, and reports each damaged section and frame with its place. */
bool dmd_pack_verify(dmd_context *context, const dmd_pack_file *pack);

#endif
