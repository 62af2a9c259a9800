/* A time zone as the table of offsets that a pack holds. */
#ifndef DMD_LIVE_ZONE_H
#define DMD_LIVE_ZONE_H

#include "base/context.h"
#include "core/live.h"

/* With no entries it is UTC. */
typedef struct {
    const dmd_zone_entry *entries;
    size_t count;
} dmd_zone;

/* Compiles a zone of the system's tz database, which is in TZDIR if that is set, from 1970 through
 * 2099. False after an error at `place`. */
bool dmd_zone_load(dmd_context *context, const char *name, dmd_place place, dmd_zone *out);

/* Of a time that comes twice, the first. One that is skipped counts by the offset before it. */
int64_t dmd_zone_to_utc(const dmd_zone *zone, int64_t local_s);

#endif
