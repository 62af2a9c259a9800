/* Converts between seconds and dates, by counting: on an 8-bit chip that is smallest. */
#include "calendar.h"

#include <stdbool.h>

enum {
    FEBRUARY = 2,
    AUGUST = 8,
    COMMON_YEAR_DAYS = 365,
    EPOCH_WEEKDAY = 3, /* 1 January 1970 was a Thursday */
    SIXTY = 60,
};

static bool is_leap(uint8_t years) {
    return years % 4 == 1972 - DMD_EPOCH_YEAR && years != 2100 - DMD_EPOCH_YEAR;
}

static uint16_t year_days(uint8_t years) {
    return (uint16_t)(COMMON_YEAR_DAYS + (is_leap(years) ? 1 : 0));
}

uint8_t dmd_month_days(uint8_t years, uint8_t month) {
    if (month == FEBRUARY) {
        return is_leap(years) ? 29 : 28;
    }
    /* The odd months are long until July, and the even ones from August. */
    return (uint8_t)(30 + ((month + month / AUGUST) & 1));
}

void dmd_civil_from_seconds(dmd_civil *civil, uint32_t seconds) {
    uint32_t minutes = seconds / SIXTY;
    uint16_t days = (uint16_t)(minutes / (DMD_HOURS * SIXTY));
    uint16_t minute_of_day = (uint16_t)(minutes % (DMD_HOURS * SIXTY));
    civil->second = (uint8_t)(seconds % SIXTY);
    civil->minute = (uint8_t)(minute_of_day % SIXTY);
    civil->hour = (uint8_t)(minute_of_day / SIXTY);
    civil->weekday = (uint8_t)((uint16_t)(days + EPOCH_WEEKDAY) % DMD_WEEKDAYS);
    uint8_t years = 0;
    for (; days >= year_days(years); years++) {
        days = (uint16_t)(days - year_days(years));
    }
    civil->day_of_year = (uint16_t)(days + 1);
    uint8_t month = 1;
    for (; days >= dmd_month_days(years, month); month++) {
        days = (uint16_t)(days - dmd_month_days(years, month));
    }
    civil->years = years;
    civil->month = month;
    civil->day = (uint8_t)(days + 1);
}

uint32_t dmd_civil_to_seconds(const dmd_civil *civil) {
    uint16_t days = (uint16_t)(civil->day - 1);
    for (uint8_t years = 0; years < civil->years; years++) {
        days = (uint16_t)(days + year_days(years));
    }
    for (uint8_t month = 1; month < civil->month; month++) {
        days = (uint16_t)(days + dmd_month_days(civil->years, month));
    }
    uint16_t minutes = (uint16_t)(civil->hour * SIXTY + civil->minute);
    return days * DMD_DAY_S + (uint32_t)minutes * SIXTY + civil->second;
}
