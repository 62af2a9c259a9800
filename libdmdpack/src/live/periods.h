/* A period is a rule as the script gives it, before the sun and odd days are worked out. This finds
 * the minutes in which each of a list of periods holds, on every day of the almanac. */
#ifndef DMD_LIVE_PERIODS_H
#define DMD_LIVE_PERIODS_H

#include "live/almanac.h"

typedef struct {
    dmd_rule rule; /* with DMD_RULE_VARIES, its days and minutes are only a digest of these two */
    dmd_time_range time;
    dmd_days days;
    uint32_t owner; /* of a page's period: which page */
} dmd_period;

typedef DMD_ARRAY(dmd_period) dmd_periods;

/* Adds those of a condition to an array in the context's arena, or reports why it cannot. `start`
 * has the owner, and the rule's fields that do not say when it holds. */
void dmd_periods_add(dmd_almanac *almanac, dmd_periods *periods, dmd_period start,
                     const dmd_condition *condition);

/* A condition with no dates and no input. */
static inline dmd_condition dmd_condition_at(dmd_time_range time, dmd_days days, dmd_place place) {
    return (dmd_condition){
        .days = days, .time = time, .timed = true, .input = DMD_NO_INPUT, .place = place};
}

/* Adds one that needs nothing in order to hold. */
void dmd_periods_add_always(dmd_almanac *almanac, dmd_periods *periods, dmd_period start);

/* Minutes of the wall clock after a day's midnight; the end is excluded. */
typedef struct {
    int32_t from, to;
} dmd_minutes;

/* Whether a rule's dates take in this one. */
bool dmd_rule_has_date(const dmd_rule *rule, uint16_t date);

/* Whether its days and dates take in this day. */
bool dmd_period_starts_on(const dmd_period *period, const dmd_almanac_day *day);

/* The minutes of a period on a day, whatever its days and dates. They may lie outside that day, and
 * are none if `to` is not after `from`. */
dmd_minutes dmd_period_minutes(const dmd_almanac *almanac, const dmd_period *period, int32_t day);

/* The part of a period that lies in one day. */
typedef struct {
    uint32_t period;
    uint16_t from, to;
} dmd_stretch;

/* All that holds in a day, in the order of the periods. */
typedef struct {
    const dmd_stretch *stretches;
    size_t count;
} dmd_day_plan;

/* Days that are alike share a plan. Plan 0 is for a clock that is not set. */
typedef struct {
    DMD_ARRAY(dmd_day_plan) plans;
    uint32_t *plan_of_day;
} dmd_day_plans;

/* In the context's arena. False after an error. */
bool dmd_periods_plan(dmd_almanac *almanac, const dmd_periods *periods, dmd_day_plans *out);

/* The error for conditions that would take too much time or memory. Returns false. */
bool dmd_calendar_too_large(const dmd_almanac *almanac);

#endif
