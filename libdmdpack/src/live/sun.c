/* The sun's place from the mean elements of its orbit, good to about 0.01 degrees, and a search for
 * the moment at which it crosses the horizon. Angles are in degrees. */
#include "live/sun.h"

#include <math.h>

#define PI 3.14159265358979323846
#define SECONDS_PER_DEGREE 240.0
#define HALF_DAY_S 43200.0
#define CENTURY_DAYS 36525.0
/* Of the sun's centre at the event: 34' of refraction and 16' of radius. */
#define HORIZON_DEGREES (-50.0 / 60)
/* The error of the series is then under 1e-11. */
#define LAST_POWER 15
/* Half a day, halved this often, is under a second. */
#define HALVINGS 16

static double sine(double degrees) {
    double folded = degrees - 360 * floor((degrees + 90) / 360);
    double x = (folded > 90 ? 180 - folded : folded) * PI / 180;
    double sum = 1;
    for (int power = LAST_POWER; power > 1; power -= 2) {
        sum = 1 - sum * (x * x / (power * (power - 1)));
    }
    return x * sum;
}

static double cosine(double degrees) {
    return sine(degrees + 90);
}

typedef struct {
    double sine_declination;
    double ahead_s; /* the equation of time: how far a sundial is ahead of mean time */
} position;

/* `days` count from noon UTC on 1 January 2000. */
static position position_at(double days) {
    double centuries = days / CENTURY_DAYS;
    double mean_longitude = 280.46646 + centuries * (36000.76983 + centuries * 0.0003032);
    double anomaly = 357.52911 + centuries * (35999.05029 - centuries * 0.0001537);
    double eccentricity = 0.016708634 - centuries * 0.000042037;
    double moon_node = 125.04 - centuries * 1934.136;
    double centre = (1.914602 - centuries * 0.004817) * sine(anomaly) +
                    (0.019993 - centuries * 0.000101) * sine(2 * anomaly) +
                    0.000289 * sine(3 * anomaly);
    double longitude = mean_longitude + centre - 0.00569 - 0.00478 * sine(moon_node);
    double tilt = 23.4392911 - centuries * 0.0130042 + 0.00256 * cosine(moon_node);
    double y = (1 - cosine(tilt)) / (1 + cosine(tilt));
    double ahead = y * sine(2 * mean_longitude) -
                   2 * eccentricity * sine(anomaly) * (1 - 2 * y * cosine(2 * mean_longitude)) -
                   y * y / 2 * sine(4 * mean_longitude) -
                   1.25 * eccentricity * eccentricity * sine(2 * anomaly);
    return (position){sine(tilt) * sine(longitude), ahead * 180 / PI * SECONDS_PER_DEGREE};
}

/* The sun's way from noon to the midnight before or after it. */
typedef struct {
    double sine_latitude, cosine_latitude, sine_horizon;
    position noon, midnight;
} half_day;

static double between(double from, double to, double part) {
    return from + (to - from) * part;
}

/* `part` runs from 0 at noon to 1 at midnight. */
static bool is_up(const half_day *half, double part) {
    double north = between(half->noon.sine_declination, half->midnight.sine_declination, part);
    return half->sine_latitude * north +
               half->cosine_latitude * sqrt(1 - north * north) * cosine(180 * part) >
           half->sine_horizon;
}

/* `direction` is -1 for the morning and 1 for the evening. */
static dmd_sun_event find_event(const half_day *half, double mean_noon_s, int direction) {
    dmd_sun_course course = !is_up(half, 0)  ? DMD_SUN_STAYS_DOWN
                            : is_up(half, 1) ? DMD_SUN_STAYS_UP
                                             : DMD_SUN_CROSSES;
    double part = course == DMD_SUN_STAYS_UP ? 1 : 0;
    double step = 1;
    for (int i = 0; course == DMD_SUN_CROSSES && i < HALVINGS; i++) {
        step /= 2;
        part += is_up(half, part + step) ? step : 0;
    }
    double seconds = mean_noon_s + direction * part * HALF_DAY_S -
                     between(half->noon.ahead_s, half->midnight.ahead_s, part);
    return (dmd_sun_event){(int32_t)floor(seconds + 0.5), course};
}

dmd_sun_day dmd_sun_on(dmd_location location, int32_t day) {
    double mean_noon_s = HALF_DAY_S - location.longitude * SECONDS_PER_DEGREE;
    double lag_days = -location.longitude / 360;
    half_day morning = {sine(location.latitude), cosine(location.latitude), sine(HORIZON_DEGREES),
                        position_at(day + lag_days), position_at(day - 0.5 + lag_days)};
    half_day evening = morning;
    evening.midnight = position_at(day + 0.5 + lag_days);
    return (dmd_sun_day){find_event(&morning, mean_noon_s, -1),
                         find_event(&evening, mean_noon_s, 1)};
}
