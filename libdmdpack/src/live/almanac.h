/* Every local day that a clock chip can hold, with its date, its weekday and its sun. Day 0 is
 * 1 January 2000. */
#ifndef DMD_LIVE_ALMANAC_H
#define DMD_LIVE_ALMANAC_H

#include "live/sun.h"
#include "live/time_zone.h"
#include "script/sign.h"

#define DMD_ALMANAC_DAYS 36525
/* A range that follows the sun can reach this many days from its own, so the almanac has as many
 * more at either end. */
#define DMD_ALMANAC_MARGIN 2

typedef struct {
    uint16_t date;   /* as DMD_DATE makes it; before 2000, with a year of 0 as a player has it */
    uint8_t weekday; /* Monday is 0 */
    dmd_sun_day exact;
    /* In whole minutes, each within a minute of the exact time. Years share a month's times
     * wherever they can, and so share its rules. */
    dmd_sun_day rounded;
} dmd_almanac_day;

/* Start from the context and the sign, and load the time zone. */
typedef struct {
    dmd_context *context;
    const dmd_sign *sign;
    dmd_time_zone time_zone;
    dmd_almanac_day *days; /* NULL until it is prepared */
    bool has_sun;
} dmd_almanac;

/* Makes the days, and with `sun` their sunrise and sunset at the sign's location, unless that has
 * been done. False when memory runs out. */
bool dmd_almanac_prepare(dmd_almanac *almanac, bool sun);

static inline uint16_t dmd_date_in_year(uint16_t date) {
    return date & (DMD_DATE(1, 0, 0) - 1);
}

static inline bool dmd_date_is_odd(uint16_t date) {
    return date & 1;
}

/* At noon UTC of a day, in minutes east. */
int32_t dmd_almanac_offset_min(const dmd_almanac *almanac, int32_t day);

/* What the wall clock reads at `time`, in seconds after the day's midnight. An offset applies only
 * to a sun that crosses the horizon. */
dmd_sun_event dmd_almanac_time(const dmd_almanac *almanac, int32_t day, dmd_time_of_day time,
                               bool exact);

#endif
