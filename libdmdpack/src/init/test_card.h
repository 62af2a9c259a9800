/* The pages of a test card, which shows whether a wall is wired as its script says. */
#ifndef DMD_INIT_TEST_CARD_H
#define DMD_INIT_TEST_CARD_H

#include "base/buffer.h"
#include "panel/wall.h"

/* Appends `pages` as YAML. */
void dmd_test_card_pages(const dmd_wall *wall, dmd_buffer *out);

#endif
