/* Noticing that a sign's files have changed. Polling works on every file system, network ones too,
 * and for editors that save by renaming. */
#ifndef DMD_PREVIEW_WATCH_H
#define DMD_PREVIEW_WATCH_H

#include "base/context.h"

#include <time.h>

/* A number that differs once any of the context's inputs is changed, replaced, made or removed. */
uint32_t dmd_inputs_stamp(const dmd_context *context);

/* Whether an input was saved between `since` on the real-time clock and now. What was read in that
 * time may be out of date already. */
bool dmd_inputs_saved_since(const dmd_context *context, struct timespec since);

#endif
