/* The dependency file that make and ninja read. */
#ifndef DMD_PACK_DEPFILE_H
#define DMD_PACK_DEPFILE_H

#include "pack/image.h"

/* Writes a rule that makes the packs and images depend on each of the context's inputs. */
bool dmd_depfile_write(dmd_context *context, const char *path, const dmd_pack_set *packs,
                       const dmd_card_images *images);

#endif
