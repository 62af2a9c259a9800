/* Sunrise and sunset as almanacs define them: the top of the sun is on a level horizon, with the
 * usual refraction. The same on every platform, since no library's trigonometry is used. */
#ifndef DMD_LIVE_SUN_H
#define DMD_LIVE_SUN_H

#include "script/when.h"

typedef enum {
    DMD_SUN_CROSSES,
    DMD_SUN_STAYS_UP,   /* the time is that of its lowest point */
    DMD_SUN_STAYS_DOWN, /* the time is that of its highest */
} dmd_sun_course;

typedef struct {
    int32_t seconds; /* after 00:00 UTC of the day; it may lie in the day before or after */
    dmd_sun_course course;
} dmd_sun_event;

typedef struct {
    dmd_sun_event rise, set;
} dmd_sun_day;

/* On either side of the noon that falls in a day of UTC. Day 0 is 1 January 2000. */
dmd_sun_day dmd_sun_on(dmd_location location, int32_t day);

#endif
