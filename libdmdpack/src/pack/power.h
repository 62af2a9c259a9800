/* Current: estimating it, and keeping it under `power_limit`. */
#ifndef DMD_PACK_POWER_H
#define DMD_PACK_POWER_H

#include "pack/plan.h"

/* Fills in `field_ma` and `page_dims`, and lowers the gains of the scene's pages. */
bool dmd_power_plan(dmd_plan *plan);

/* What the whole wall draws at the script's brightness while it shows a moment's canvas. */
uint32_t dmd_power_ma(const dmd_plan *plan, const dmd_scene_moment *moment,
                      const dmd_canvas *canvas);

#endif
