/* A lineup is the set of conditional pages that show at some moment. This finds the lineup for
 * every minute of every day, and for every state of the inputs, so that a player need only look it
 * up. */
#ifndef DMD_LIVE_LINEUPS_H
#define DMD_LIVE_LINEUPS_H

#include "live/variants.h"

/* It lasts until the next starts, or until midnight. */
typedef struct {
    uint16_t from;
    uint8_t inputs; /* just these are active, of those that matter on the day */
    uint32_t lineup;
} dmd_lineup_change;

/* For each state of the inputs, from all active down to none: the changes from minute 0 on. */
typedef DMD_ARRAY(dmd_lineup_change) dmd_lineup_day;

typedef struct {
    const dmd_sign *sign; /* with its variants */
    dmd_variants variants;
    DMD_ARRAY(dmd_numbers)
    lineups; /* each lists variants; there are none if no page has a `when` */
    dmd_day_plans plans;
    dmd_lineup_day *days; /* for each of the plans */
} dmd_lineups;

/* In the context's arena. If the script has errors, or gets one here, `sign` is the almanac's. */
void dmd_lineups_find(dmd_almanac *almanac, dmd_lineups *out);

#endif
