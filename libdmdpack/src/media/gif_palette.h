/* Choosing the 256 colours of a GIF's frame. */
#ifndef DMD_MEDIA_GIF_PALETTE_H
#define DMD_MEDIA_GIF_PALETTE_H

#include "base/curve.h"

#include <stddef.h>

#define DMD_GIF_COLORS 256

/* Fills `palette`, and `indexes` with an entry of it for each pixel. It is exact for up to 256
 * colours. Returns how many entries it used; 0 when memory runs out. */
int dmd_gif_palette_make(const dmd_color *pixels, size_t count, dmd_color *palette,
                         uint8_t *indexes);

#endif
