/* Card images: a whole FAT32 volume with a pack on it, for dd or Etcher. */
#ifndef DMD_PACK_IMAGE_H
#define DMD_PACK_IMAGE_H

#include "pack/reader.h"

typedef struct {
    const char **paths; /* one for each pack, in the context's arena */
    size_t count;
} dmd_card_images;

/* Writes the image at `path`; for a wall, card.img stands for card-tile-r1c1.img and so on. The
 * packs are those of a build into a folder. No image is replaced until all are whole. */
bool dmd_card_images_write(dmd_context *context, const char *path, const dmd_pack_set *packs,
                           dmd_card_images *out);

#endif
