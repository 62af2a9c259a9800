/* The long way, for a panel that follows no pattern. It takes every data line and row address to
 * repeat the same path of clocks, moved across the panel. */
#ifndef DMD_PROBE_WALK_H
#define DMD_PROBE_WALK_H

#include "probe/interview.h"

/* dmd_interview_next, once the first steps have given the panel's shape. */
dmd_turn dmd_walk_next(dmd_interview *interview, dmd_arena *scratch);

#endif
