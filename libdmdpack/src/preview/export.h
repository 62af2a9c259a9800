/* Previews as picture files. */
#ifndef DMD_PREVIEW_EXPORT_H
#define DMD_PREVIEW_EXPORT_H

#include "preview/look.h"

/* Goes to `tick`. If its frame is damaged, that is an error of the file at `path`. */
bool dmd_go_to_sound_frame(dmd_simulator *simulator, uint32_t tick, dmd_diag *diag,
                           const char *path);

/* The tick that the simulator stands at. `plain` is one pixel for each LED position. */
bool dmd_export_png(dmd_context *context, const dmd_viewer *viewer, bool plain, const char *path);

/* That tick and those after it, `ticks` in all. */
bool dmd_export_gif(dmd_context *context, const dmd_viewer *viewer, bool plain, uint32_t ticks,
                    const char *path);

#endif
