/* Texts of one page that inherit the same `size: fill`, in boxes of one size, read as a list. So
 * they get one font: the largest in which they all fit. */
#ifndef DMD_RENDER_SHARED_SIZE_H
#define DMD_RENDER_SHARED_SIZE_H

#include "render/layer.h"

/* Where some of these pages have such texts, `*pages` becomes a copy with their fonts settled. */
void dmd_share_sizes(dmd_scene_builder *builder, const dmd_page **pages, size_t count);

#endif
