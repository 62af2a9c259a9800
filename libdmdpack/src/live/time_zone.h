/* A board keeps UTC. To show local time it looks the offset up in a table that the pack holds,
 * which is compiled from the tz database. */
#ifndef DMD_LIVE_TIME_ZONE_H
#define DMD_LIVE_TIME_ZONE_H

#include "base/array.h"
#include "base/file.h"
#include "core/live.h"

/* With no entries it is UTC. */
typedef DMD_ARRAY(dmd_time_zone_entry) dmd_time_zone;

/* Reads a file of the tz database: TZif versions 1 to 4, as RFC 9636 specifies them. Adds an entry
 * for 1970, and for each change of offset from then through 2099. Returns NULL, or what is wrong
 * with the file. */
const char *dmd_tzif_read(dmd_arena *arena, dmd_bytes file, dmd_time_zone *out);

/* Compiles a time zone from 1970 through 2099. The tz database is the one in TZDIR, or else the
 * program's own, or else the system's. False after an error at `place`. */
bool dmd_time_zone_load(dmd_context *context, const char *name, dmd_place place,
                        dmd_time_zone *out);

/* Of a time that comes twice, the first. One that is skipped counts by the offset before it. */
int64_t dmd_time_zone_to_utc(const dmd_time_zone *time_zone, int64_t local_s);

#endif
