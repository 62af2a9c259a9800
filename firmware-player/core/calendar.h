/* The Gregorian calendar over the whole range of a u32 of seconds: 1970 to 2106. */
#ifndef DMD_CORE_CALENDAR_H
#define DMD_CORE_CALENDAR_H

#include <stdint.h>

#define DMD_DAY_S UINT32_C(86400)

/* What a clock chip can hold: the years 2000 to 2099. */
#define DMD_FIRST_CHIP_TIME_S UINT32_C(946684800)
#define DMD_LAST_CHIP_TIME_S UINT32_C(4102444799)

enum {
    DMD_EPOCH_YEAR = 1970,
    DMD_YEAR_MONTHS = 12,
    DMD_WEEKDAYS = 7,
    DMD_HOURS = 24,
    DMD_HOUR_S = 3600,
    DMD_MINUTE_S = 60,
    DMD_SECOND_MS = 1000,
};

typedef struct {
    uint8_t years; /* since DMD_EPOCH_YEAR */
    uint8_t month; /* from 1 */
    uint8_t day;   /* from 1 */
    uint8_t hour;
    uint8_t minute;
    uint8_t second;
    uint8_t weekday;      /* Monday is 0 */
    uint16_t day_of_year; /* from 1 */
} dmd_civil;

uint8_t dmd_month_days(uint8_t years, uint8_t month);
void dmd_civil_from_seconds(dmd_civil *civil, uint32_t seconds);
/* Ignores the weekday and the day of the year. */
uint32_t dmd_civil_to_seconds(const dmd_civil *civil);

#endif
