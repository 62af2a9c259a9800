/* A probe's steps as an ordinary sign, on a profile whose pixels are the raw outputs. */
#ifndef DMD_PROBE_CARD_H
#define DMD_PROBE_CARD_H

#include "probe/series.h"
#include "script/sign.h"

/* A program for each step, named by its number, and last the one that plays them all. Each step
 * flashes its number and then shows for `hold_s`. NULL after an error. */
const dmd_sign *dmd_probe_sign(dmd_context *context, const dmd_probe_series *series,
                               uint32_t hold_s);

/* The wire frame of one step, in the context's arena. NULL after an error. */
const uint8_t *dmd_probe_frame(dmd_context *context, const dmd_wall *wall,
                               const dmd_probe_step *step);

#endif
