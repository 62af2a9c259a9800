/* Card images: a whole FAT32 volume with a pack on it, for dd or Etcher. */
#ifndef DMD_CARD_IMAGE_H
#define DMD_CARD_IMAGE_H

#include "base/output.h"
#include "pack/set.h"

/* Opens and fills an output at `path` for each pack, which notes it as its `image_path`; for a
 * wall, card.img stands for card-tile-r1c1.img and so on. The packs are those of a build into a
 * folder. */
bool dmd_card_images_write(dmd_context *context, const char *path, dmd_pack_file *const *packs,
                           size_t count);

/* The name of the folder that a tile's pack is in, such as tile-r1c2. */
const char *dmd_tile_name(dmd_arena *arena, const dmd_pack_file *pack);

/* `path` with the tile's name before its extension. */
const char *dmd_tile_path(dmd_arena *arena, const char *path, const char *tile);

/* Writes all of the smallest FAT32 volume that holds `file_bytes` but the file's contents, and
 * returns the offset at which those go, in one piece. What is 0 stays a hole. `label` is cut to 11
 * characters. A failure shows when `output` is synced. */
uint64_t dmd_fat32_format(dmd_output *output, uint32_t file_bytes, const char *label,
                          uint32_t serial);

#endif
