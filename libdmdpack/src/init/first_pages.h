/* The pages of a new project's first sign, chosen for its display's size and colours. */
#ifndef DMD_INIT_FIRST_PAGES_H
#define DMD_INIT_FIRST_PAGES_H

#include "base/buffer.h"
#include "panel/wall.h"

/* Appends `pages` as YAML. */
void dmd_first_pages(const dmd_wall *wall, dmd_buffer *out);

#endif
