/* Fills in the days, and turns their sun from UTC into local time. */
#include "live/almanac.h"

#include "base/numbers.h"
#include "core/calendar.h"

#define FIRST_DAY (-DMD_ALMANAC_MARGIN)
#define END_DAY (DMD_ALMANAC_DAYS + DMD_ALMANAC_MARGIN)
#define NOON_S (DMD_SECONDS_PER_DAY / 2)
#define SECONDS_PER_DEGREE 240
#define YEARS 100
/* How far a month's rounded times may be from those of another year that borrows them. */
#define SHARED_WITHIN_S 60
/* The west of China is 3 h 05 min from its clocks, which is the most of any inhabited place. */
#define MAX_NOON_ERROR_S (200 * DMD_MINUTE_S)
/* 15 January and 15 July 2030: one of them is in standard time. */
#define JANUARY_DAY 10972
#define JULY_DAY 11153

static int32_t offset_s_at(const dmd_almanac *almanac, int32_t day, int32_t seconds) {
    const dmd_time_zone *zone = &almanac->time_zone;
    int64_t utc_s = (int64_t)DMD_FIRST_CHIP_TIME_S + (int64_t)day * DMD_SECONDS_PER_DAY + seconds;
    size_t low = 0;
    for (size_t high = zone->count; low + 1 < high;) {
        size_t middle = (low + high) / 2;
        *(zone->items[middle].from_utc <= utc_s ? &low : &high) = middle;
    }
    return zone->count > 0 ? zone->items[low].offset_min * DMD_MINUTE_S : 0;
}

int32_t dmd_almanac_offset_min(const dmd_almanac *almanac, int32_t day) {
    return offset_s_at(almanac, day, NOON_S) / DMD_MINUTE_S;
}

static int32_t divide_down(int32_t amount, int32_t unit) {
    return amount / unit - (amount % unit < 0);
}

/* What the wall clock reads at the mean noon of a day of UTC, from that day's midnight. */
static int32_t local_noon_s(const dmd_almanac *almanac, int32_t day) {
    return NOON_S - (int32_t)(almanac->sign->location.longitude * SECONDS_PER_DEGREE) +
           offset_s_at(almanac, day, NOON_S);
}

static void warn_of_wrong_zone(const dmd_almanac *almanac) {
    const dmd_sign *sign = almanac->sign;
    int32_t noon_s = 0;
    for (int32_t day = JANUARY_DAY; day <= JULY_DAY; day += JULY_DAY - JANUARY_DAY) {
        noon_s = (local_noon_s(almanac, day) + DMD_SECONDS_PER_DAY) % DMD_SECONDS_PER_DAY;
        if (abs(noon_s - NOON_S) <= MAX_NOON_ERROR_S) {
            return;
        }
    }
    dmd_diag *diag = almanac->context->diag;
    dmd_warning(diag, sign->location_place,
                "this place is far from the time zone %s: the sun is highest there at %02d:%02d",
                sign->timezone, noon_s / DMD_HOUR_S, noon_s % DMD_HOUR_S / DMD_MINUTE_S);
    dmd_hint(diag, "check 'timezone'; the latitude comes first, and a longitude is below 0 west "
                   "of Greenwich");
}

static dmd_sun_event to_minute(dmd_sun_event event) {
    event.seconds = divide_down(event.seconds + DMD_MINUTE_S / 2, DMD_MINUTE_S) * DMD_MINUTE_S;
    return event;
}

/* By days of UTC, with one to spare at each end. */
struct dmd_sun_table {
    dmd_location location;
    dmd_sun_day days[END_DAY - FIRST_DAY + 2];
};

/* Gives the context a table of its own: a copy of the last load's, if that is for the same place.
 */
static bool make_sun_table(dmd_context *context, dmd_location location) {
    const dmd_sun_table *earlier = context->sun;
    dmd_sun_table *table = dmd_arena_alloc(context->arena, 1, sizeof *table);
    if (!table) {
        return false;
    }
    bool known = earlier && earlier->location.latitude == location.latitude &&
                 earlier->location.longitude == location.longitude;
    table->location = location;
    for (size_t i = 0; i < DMD_COUNT(table->days); i++) {
        table->days[i] =
            known ? earlier->days[i] : dmd_sun_on(location, FIRST_DAY - 1 + (int32_t)i);
    }
    context->sun = table;
    return true;
}

/* Near the date line, a local day has the noon of the day of UTC before or after it. */
static void find_sun(const dmd_almanac *almanac, int32_t day) {
    int32_t shift = dmd_clamp(-divide_down(local_noon_s(almanac, day), DMD_SECONDS_PER_DAY), -1, 1);
    dmd_sun_day sun = almanac->context->sun->days[day + shift - FIRST_DAY + 1];
    sun.rise.seconds += shift * DMD_SECONDS_PER_DAY;
    sun.set.seconds += shift * DMD_SECONDS_PER_DAY;
    almanac->days[day].exact = sun;
    almanac->days[day].rounded = (dmd_sun_day){to_minute(sun.rise), to_minute(sun.set)};
}

static bool is_near(dmd_sun_event rounded, dmd_sun_event exact) {
    return rounded.course == exact.course &&
           abs(rounded.seconds - exact.seconds) <= SHARED_WITHIN_S;
}

static bool borrow_month(dmd_almanac_day *days, const dmd_almanac_day *lender, int32_t length) {
    for (int32_t i = 0; i < length; i++) {
        if (dmd_date_in_year(lender[i].date) != dmd_date_in_year(days[i].date) ||
            !is_near(lender[i].rounded.rise, days[i].exact.rise) ||
            !is_near(lender[i].rounded.set, days[i].exact.set)) {
            return false;
        }
    }
    for (int32_t i = 0; i < length; i++) {
        days[i].rounded = lender[i].rounded;
    }
    return true;
}

static void share_months(dmd_almanac_day *days) {
    const dmd_almanac_day *lenders[DMD_YEAR_MONTHS][YEARS];
    size_t lender_counts[DMD_YEAR_MONTHS] = {0};
    for (int32_t number = 0; number < YEARS * DMD_YEAR_MONTHS; number++) {
        int32_t month = number % DMD_YEAR_MONTHS;
        int32_t years = DMD_DATE_BASE_YEAR - DMD_EPOCH_YEAR + number / DMD_YEAR_MONTHS;
        int32_t length = dmd_month_days((uint8_t)years, (uint8_t)(month + 1));
        bool borrowed = false;
        for (size_t i = 0; i < lender_counts[month] && !borrowed; i++) {
            borrowed = borrow_month(days, lenders[month][i], length);
        }
        if (!borrowed) {
            lenders[month][lender_counts[month]++] = days;
        }
        days += length;
    }
}

/* Under the midnight sun, each day must end just as the next begins, though their months were
 * rounded apart. */
static void join_endless_days(dmd_almanac_day *days) {
    for (int32_t day = FIRST_DAY; day + 1 < END_DAY; day++) {
        dmd_sun_event *set = &days[day].rounded.set;
        dmd_sun_event rise = days[day + 1].rounded.rise;
        if (set->course == DMD_SUN_STAYS_UP && rise.course == DMD_SUN_STAYS_UP) {
            set->seconds = rise.seconds + DMD_SECONDS_PER_DAY;
        }
    }
}

static bool make_days(dmd_almanac *almanac) {
    dmd_almanac_day *days =
        dmd_arena_alloc(almanac->context->arena, END_DAY - FIRST_DAY, sizeof *days);
    if (!days) {
        return false;
    }
    almanac->days = days - FIRST_DAY;
    for (int32_t day = FIRST_DAY; day < END_DAY; day++) {
        dmd_civil civil;
        dmd_civil_from_seconds(&civil, DMD_FIRST_CHIP_TIME_S + (uint32_t)day * DMD_DAY_S);
        int years = day < 0 ? 0 : civil.years + DMD_EPOCH_YEAR - DMD_DATE_BASE_YEAR;
        almanac->days[day].date = DMD_DATE(years, civil.month, civil.day);
        almanac->days[day].weekday = civil.weekday;
    }
    return true;
}

bool dmd_almanac_prepare(dmd_almanac *almanac, bool sun) {
    if (!almanac->days && !make_days(almanac)) {
        return false;
    }
    if (sun && !almanac->has_sun) {
        if (!make_sun_table(almanac->context, almanac->sign->location)) {
            return false;
        }
        almanac->has_sun = true;
        if (dmd_error_count(almanac->context->diag) == 0) {
            warn_of_wrong_zone(almanac);
        }
        for (int32_t day = FIRST_DAY; day < END_DAY; day++) {
            find_sun(almanac, day);
        }
        share_months(almanac->days);
        join_endless_days(almanac->days);
    }
    return true;
}

dmd_sun_event dmd_almanac_time(const dmd_almanac *almanac, int32_t day, dmd_time_of_day time,
                               bool exact) {
    if (time.base == DMD_AFTER_MIDNIGHT) {
        return (dmd_sun_event){time.seconds, DMD_SUN_CROSSES};
    }
    const dmd_sun_day *sun = exact ? &almanac->days[day].exact : &almanac->days[day].rounded;
    dmd_sun_event event = time.base == DMD_AFTER_SUNRISE ? sun->rise : sun->set;
    event.seconds += event.course == DMD_SUN_CROSSES ? time.seconds : 0;
    event.seconds += offset_s_at(almanac, day, event.seconds);
    return event;
}
