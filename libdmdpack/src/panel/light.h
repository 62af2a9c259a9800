/* The light that a wall's LEDs are asked for, which both packing and the current start from. */
#ifndef DMD_PANEL_LIGHT_H
#define DMD_PANEL_LIGHT_H

#include "panel/kernels.h"
#include "panel/packer.h"

/* NULL if this processor lacks the path. */
const dmd_kernels *dmd_kernels_for(dmd_packer_path path);

dmd_levels dmd_wall_levels(const dmd_wall *wall);

/* Whether the LEDs of `channel` take the canvas's samples as they are. */
bool dmd_light_is_plain(const dmd_wall *wall, int channel);

/* Writes the light of the `channel` LEDs for `count` pixels from `start`. */
void dmd_light_compute(const dmd_wall *wall, const dmd_kernels *kernels, const dmd_canvas *canvas,
                       int channel, dmd_point start, size_t count, uint16_t *out);

#endif
