/* A second packer that places one bit at a time, straight from docs/format.md, and random walls to
 * compare the real one with it on. It needs no test library, so that it can be cross-compiled. */
#ifndef TEST_SUPPORT_PLAIN_PACKER_H
#define TEST_SUPPORT_PLAIN_PACKER_H

#include "panel/packer.h"

/* Writes the tile's wire frame, and returns the sum of its LEDs' levels. */
uint64_t test_pack_plainly(const dmd_wall *wall, size_t tile, const dmd_canvas *canvas,
                           uint8_t *frame);

/* A valid wall of a valid profile, of any driver. NULL only if the library refuses it. */
const dmd_wall *test_random_wall(dmd_context *context, uint32_t seed);

/* Fills the colour planes with noise that is rich in black and in full light. */
void test_fill_noise(const dmd_canvas *canvas, uint32_t seed);

/* Packs noise for the wall of each seed below `seeds` on `path` and plainly. Prints the seeds for
 * which they differ, and returns how many do; -1 if this processor lacks the path. */
int test_count_packer_faults(dmd_packer_path path, uint32_t seeds);

/* Gives a random profile its S-PWM chip, and returns the most grey bits that the chip shows. */
uint32_t test_choose_spwm_chip(dmd_context *context, uint32_t choice, dmd_profile *profile);

#endif
