/* Gives a period that varies a rule for each run of dates. One with no years must make do with the
 * same minutes in every year, which works where the sun's times change slowly. */
#include "live/plain_rules.h"

#include "base/numbers.h"
#include "pack/calendar.h"

/* With the half minute by which a published table rounds, this stays under two minutes. */
#define WITHIN_S 75
#define LEAP_YEAR_DAYS 366
#define DATES_IN_YEAR DMD_DATE(1, 0, 0)
#define NO_MINUTE INT32_MIN

/* 29 February goes with 1 March, so that the 28th is followed by the same times in every year. */
static uint16_t slot_of(uint16_t date) {
    date = dmd_date_in_year(date);
    return date == DMD_DATE(0, 2, 29) ? DMD_DATE(0, 3, 1) : date;
}

/* For each date, the first and the last minute that would serve in all years. */
static void find_leeway(const dmd_almanac *almanac, dmd_time_of_day time, dmd_minutes *leeway) {
    for (size_t slot = 0; slot < DATES_IN_YEAR; slot++) {
        leeway[slot] = (dmd_minutes){0, DMD_MINUTES_PER_DAY - 1};
    }
    int32_t within_s = time.base == DMD_AFTER_MIDNIGHT ? 0 : WITHIN_S;
    for (int32_t day = 0; day < DMD_ALMANAC_DAYS; day++) {
        dmd_sun_event event = dmd_almanac_time(almanac, day, time, true);
        dmd_minutes *own = &leeway[slot_of(almanac->days[day].date)];
        bool usual = event.course == DMD_SUN_CROSSES && event.seconds >= within_s;
        own->from = dmd_max(own->from, DMD_DIVIDE_UP(event.seconds - within_s, DMD_MINUTE_S));
        own->to = usual ? dmd_min(own->to, (event.seconds + within_s) / DMD_MINUTE_S) : -1;
    }
}

/* A minute for each day of a leap year, which changes as seldom as it can; or NO_MINUTE. */
static void fit_year(const dmd_almanac *almanac, dmd_time_of_day time, int32_t *minutes) {
    dmd_minutes leeway[DATES_IN_YEAR];
    find_leeway(almanac, time, leeway);
    for (int32_t day = 0; day < LEAP_YEAR_DAYS;) {
        dmd_minutes common = leeway[slot_of(almanac->days[day].date)];
        int32_t end = day + 1;
        for (; end < LEAP_YEAR_DAYS; end++) {
            dmd_minutes next = leeway[slot_of(almanac->days[end].date)];
            next = (dmd_minutes){dmd_max(common.from, next.from), dmd_min(common.to, next.to)};
            if (next.from > next.to) {
                break;
            }
            common = next;
        }
        for (; day < end; day++) {
            minutes[day] = common.from <= common.to ? (common.from + common.to) / 2 : NO_MINUTE;
        }
    }
}

typedef struct {
    dmd_buffer *out;
    dmd_rule rule; /* of the run in hand; there is none if it has no days */
} run_writer;

static void end_run(run_writer *self) {
    if (self->rule.days != 0) {
        dmd_buffer_append(self->out, &self->rule, sizeof self->rule);
    }
    self->rule.days = 0;
}

/* Takes the date after the last. False if no rule can have these minutes. */
static bool add_date(run_writer *self, const dmd_period *period, uint16_t date,
                     dmd_minutes minutes) {
    dmd_rule *rule = &self->rule;
    int32_t length = minutes.to - minutes.from;
    uint8_t days = dmd_date_is_odd(date) ? period->days.odd : period->days.even;
    days = length > 0 ? days : 0;
    if (days != rule->days || minutes.from != rule->from_minute || length != rule->minutes) {
        end_run(self);
        rule->days = days;
        rule->from_minute = (uint16_t)minutes.from;
        rule->minutes = (uint16_t)length;
        rule->first_date = date;
    }
    rule->last_date = date;
    return days == 0 || (minutes.from >= 0 && minutes.from < DMD_MINUTES_PER_DAY &&
                         length <= DMD_MINUTES_PER_DAY);
}

static bool add_yearly(const dmd_almanac *almanac, const dmd_period *period, run_writer *writer) {
    int32_t starts[LEAP_YEAR_DAYS];
    int32_t ends[LEAP_YEAR_DAYS];
    int32_t next_day = period->time.next_day;
    fit_year(almanac, period->time.from, starts);
    fit_year(almanac, period->time.to, ends);
    writer->rule.flags |= DMD_RULE_YEARLY;
    for (int32_t day = 0; day < LEAP_YEAR_DAYS; day++) {
        uint16_t date = almanac->days[day].date;
        dmd_minutes minutes = {starts[day], ends[(day + next_day) % LEAP_YEAR_DAYS]};
        if (!dmd_rule_has_date(&period->rule, date)) {
            continue;
        }
        if (minutes.from == NO_MINUTE || minutes.to == NO_MINUTE) {
            return false;
        }
        minutes.to = period->rule.kind == DMD_RULE_ALARM
                         ? minutes.from + 1
                         : minutes.to + next_day * DMD_MINUTES_PER_DAY;
        if (!add_date(writer, period, date, minutes)) {
            return false;
        }
    }
    return true;
}

static bool add_dated(const dmd_almanac *almanac, const dmd_period *period, run_writer *writer) {
    for (int32_t day = 0; day < DMD_ALMANAC_DAYS; day++) {
        uint16_t date = almanac->days[day].date;
        if (dmd_rule_has_date(&period->rule, date) &&
            !add_date(writer, period, date, dmd_period_minutes(almanac, period, day))) {
            return false;
        }
    }
    return true;
}

bool dmd_plain_rules_make(const dmd_almanac *almanac, const dmd_periods *periods, size_t most,
                          dmd_buffer *out) {
    bool fits = periods->count <= most;
    for (size_t i = 0; fits && i < periods->count; i++) {
        const dmd_period *period = &periods->items[i];
        const dmd_rule *rule = &period->rule;
        run_writer writer = {out, *rule};
        if (rule->flags & DMD_RULE_VARIES) {
            bool dated = !(rule->flags & DMD_RULE_YEARLY) && rule->last_date != UINT16_MAX;
            writer.rule.flags &= (uint8_t)~DMD_RULE_VARIES;
            writer.rule.days = 0;
            fits = (dated ? add_dated : add_yearly)(almanac, period, &writer);
        }
        end_run(&writer);
        fits = fits && out->size <= most * sizeof *rule;
    }
    return fits;
}
