/* Some content, such as a table, stands for other pages, which cannot be made until the fonts are
 * open. They take its place before any layer is made, so that no later step knows of it. */
#ifndef DMD_RENDER_EXPAND_H
#define DMD_RENDER_EXPAND_H

#include "render/layer.h"

typedef struct dmd_pages {
    dmd_page *items;
    size_t count, capacity;
} dmd_pages;

/* A copy of `sign` with such content replaced, and with shared sizes settled. Errors leave `broken`
 * pages. NULL when memory runs out. */
const dmd_sign *dmd_sign_expand(dmd_scene_builder *builder, const dmd_sign *sign);

#endif
