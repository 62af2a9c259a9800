/* From conditions to periods, and from periods to what holds on each day. */
#include "live/periods.h"

#include "base/hash_table.h"
#include "base/numbers.h"
#include "pack/calendar.h"
#include "script/board.h"

#include <libdeflate.h>

/* In all the different plans together: about 100 MB. */
#define MAX_STRETCHES 6000000U
#define DATE_VALUES (UINT16_MAX + 1U)

/* A date before the first that a clock can hold comes before them all. */
static uint16_t date_of(dmd_date date) {
    if (date.year == 0) {
        return DMD_DATE(0, date.month, date.day);
    }
    return date.year < DMD_DATE_BASE_YEAR
               ? 0
               : DMD_DATE(date.year - DMD_DATE_BASE_YEAR, date.month, date.day);
}

static void set_times(const dmd_sign *sign, dmd_period *period) {
    enum {
        PARTS_OF_DEGREE = 10000
    };
    const dmd_time_range *time = &period->time;
    dmd_rule *rule = &period->rule;
    bool sun = dmd_time_range_follows_sun(*time);
    rule->days = period->days.odd | period->days.even;
    if (!sun && period->days.odd == period->days.even) {
        int32_t end_s = time->to.seconds + time->next_day * DMD_SECONDS_PER_DAY;
        rule->from_minute = (uint16_t)(time->from.seconds / DMD_MINUTE_S);
        rule->minutes = (uint16_t)((end_s - time->from.seconds) / DMD_MINUTE_S);
        return;
    }
    const int32_t parts[] = {time->from.seconds,
                             (int32_t)time->from.base,
                             time->to.seconds,
                             (int32_t)time->to.base,
                             period->days.odd,
                             period->days.even,
                             sun * (int32_t)(sign->location.latitude * PARTS_OF_DEGREE),
                             sun * (int32_t)(sign->location.longitude * PARTS_OF_DEGREE)};
    uint32_t digest = libdeflate_crc32(0, parts, sizeof parts);
    rule->flags |= DMD_RULE_VARIES;
    rule->from_minute = (uint16_t)digest;
    rule->minutes = (uint16_t)(digest >> 16);
}

static bool can_tell(const dmd_almanac *almanac, const dmd_condition *condition) {
    dmd_context *context = almanac->context;
    const dmd_sign *sign = almanac->sign;
    if (dmd_time_range_follows_sun(condition->time) && !sign->location_place.source) {
        dmd_place place = condition->place;
        place.context = NULL;
        dmd_error(context->diag, place, "sunrise and sunset need the sign's 'location'");
        dmd_hint(context->diag, "give its latitude and longitude at the top of the script, as in "
                                "'location: [53.80, -1.55]'");
        return false;
    }
    return condition->input == DMD_NO_INPUT ||
           dmd_boards_check_input(dmd_boards_for(context, sign->display.player), condition->input,
                                  condition->input_place, context->diag);
}

void dmd_periods_add(dmd_almanac *almanac, dmd_periods *periods, dmd_period start,
                     const dmd_condition *condition) {
    dmd_arena *arena = almanac->context->arena;
    if (!can_tell(almanac, condition)) {
        return;
    }
    dmd_rule *rule = &start.rule;
    bool yearly = condition->dates.first.year == 0;
    /* With no dates at all, it holds on any. */
    bool dated = condition->dates.first.month != 0;
    start.time = condition->time;
    start.days = condition->days;
    set_times(almanac->sign, &start);
    rule->inputs = (uint8_t)(condition->input == DMD_NO_INPUT ? 0 : 1U << (condition->input - 1));
    rule->flags |= condition->timed ? DMD_RULE_TIMED | (yearly && dated ? DMD_RULE_YEARLY : 0) : 0;
    rule->first_date = date_of(condition->dates.first);
    rule->last_date = dated ? date_of(condition->dates.last) : UINT16_MAX;
    if (yearly && rule->last_date < rule->first_date) {
        dmd_period to_new_year = start;
        to_new_year.rule.last_date = UINT16_MAX;
        DMD_ARRAY_ADD_IN(periods, arena, to_new_year);
        rule->first_date = 0;
    }
    DMD_ARRAY_ADD_IN(periods, arena, start);
}

void dmd_periods_add_always(dmd_almanac *almanac, dmd_periods *periods, dmd_period start) {
    static const dmd_condition always = {
        .days = {DMD_EVERY_DAY, DMD_EVERY_DAY}, .time.next_day = true, .input = DMD_NO_INPUT};
    dmd_periods_add(almanac, periods, start, &always);
}

bool dmd_rule_has_date(const dmd_rule *rule, uint16_t date) {
    date = rule->flags & DMD_RULE_YEARLY ? dmd_date_in_year(date) : date;
    return !(rule->flags & DMD_RULE_TIMED) || (date >= rule->first_date && date <= rule->last_date);
}

bool dmd_period_starts_on(const dmd_period *period, const dmd_almanac_day *day) {
    uint8_t weekdays = dmd_date_is_odd(day->date) ? period->days.odd : period->days.even;
    return (weekdays >> day->weekday & 1) && dmd_rule_has_date(&period->rule, day->date);
}

/* Whether the dark that a range needs, or its daylight, never comes. */
static bool waits_in_vain(dmd_time_base base, dmd_sun_course course, bool is_start) {
    bool needs_dark = (base == DMD_AFTER_SUNSET) == is_start;
    return course == (needs_dark ? DMD_SUN_STAYS_UP : DMD_SUN_STAYS_DOWN);
}

dmd_minutes dmd_period_minutes(const dmd_almanac *almanac, const dmd_period *period, int32_t day) {
    const dmd_time_range *time = &period->time;
    dmd_sun_event from = dmd_almanac_time(almanac, day, time->from, false);
    int32_t first = from.seconds / DMD_MINUTE_S;
    if (period->rule.kind == DMD_RULE_ALARM) {
        return (dmd_minutes){first, first + (from.course == DMD_SUN_CROSSES)};
    }
    dmd_sun_event to = dmd_almanac_time(almanac, day + time->next_day, time->to, false);
    /* The steps of brightness must leave no gap. */
    if (period->rule.kind != DMD_RULE_BRIGHTNESS &&
        (waits_in_vain(time->from.base, from.course, true) ||
         waits_in_vain(time->to.base, to.course, false))) {
        return (dmd_minutes){0};
    }
    return (dmd_minutes){first, to.seconds / DMD_MINUTE_S + time->next_day * DMD_MINUTES_PER_DAY};
}

bool dmd_calendar_too_large(const dmd_almanac *almanac) {
    dmd_diag *diag = almanac->context->diag;
    dmd_error(diag, almanac->sign->place,
              "the sign's conditions combine in too many ways for a pack to list them");
    dmd_hint(diag, "have fewer of them hold at once, or give fewer of them sunrise or sunset");
    return false;
}

/* What the periods can tell apart about a day. */
typedef struct {
    bool weekdays, parity, sun;
    /* For dates with a year and without: how many times the periods' dates change up to each. */
    uint32_t changes[2][DATE_VALUES + 1];
} distinctions;

typedef struct {
    dmd_almanac *almanac;
    const dmd_periods *periods;
    dmd_day_plans *out;
    distinctions *seen;
    dmd_hash_table by_traits, by_stretches; /* each leads to a plan's number */
    DMD_ARRAY(dmd_stretch) stretches;       /* of the day in hand */
    size_t total;
} planner;

static void find_distinctions(const dmd_periods *periods, distinctions *out) {
    for (size_t i = 0; i < periods->count; i++) {
        const dmd_period *period = &periods->items[i];
        uint32_t *changes = out->changes[(period->rule.flags & DMD_RULE_YEARLY) != 0];
        out->weekdays |= period->days.odd != DMD_EVERY_DAY || period->days.even != DMD_EVERY_DAY;
        out->parity |= period->days.odd != period->days.even;
        out->sun |= dmd_time_range_follows_sun(period->time);
        changes[period->rule.first_date] = changes[period->rule.last_date + 1] = 1;
    }
    for (size_t date = 1; date < DATE_VALUES; date++) {
        out->changes[0][date] += out->changes[0][date - 1];
        out->changes[1][date] += out->changes[1][date - 1];
    }
}

static void add_stretch(planner *self, size_t index, int32_t day, int32_t days_ago) {
    const dmd_period *period = &self->periods->items[index];
    if (!dmd_period_starts_on(period, &self->almanac->days[day - days_ago])) {
        return;
    }
    dmd_minutes minutes = dmd_period_minutes(self->almanac, period, day - days_ago);
    int32_t from = dmd_max(minutes.from - days_ago * DMD_MINUTES_PER_DAY, 0);
    int32_t to = dmd_min(minutes.to - days_ago * DMD_MINUTES_PER_DAY, DMD_MINUTES_PER_DAY);
    if (from < to) {
        DMD_ARRAY_ADD(&self->stretches,
                      (dmd_stretch){(uint32_t)index, (uint16_t)from, (uint16_t)to});
    }
}

/* The number of the plan that has the stretches in hand; NULL after an error. */
static uint32_t *keep_plan(planner *self) {
    dmd_arena *arena = self->almanac->context->arena;
    size_t count = self->stretches.count;
    /* A last one that is empty gives a day with nothing in it some bytes to be known by. */
    DMD_ARRAY_ADD(&self->stretches, (dmd_stretch){0});
    const dmd_stretch *items = self->stretches.items;
    if (self->stretches.failed) {
        dmd_out_of_memory(self->almanac->context->diag);
        return NULL;
    }
    self->stretches.count = 0;
    void **number = dmd_hash_table_at(&self->by_stretches, items, (count + 1) * sizeof *items);
    if (!number || *number) {
        return number ? *number : NULL;
    }
    self->total += count;
    if (self->total > MAX_STRETCHES) {
        dmd_calendar_too_large(self->almanac);
        return NULL;
    }
    *number =
        dmd_arena_copy(arena, &(uint32_t){(uint32_t)self->out->plans.count}, 1, sizeof(uint32_t));
    DMD_ARRAY_ADD_IN(&self->out->plans, arena,
                     (dmd_day_plan){dmd_arena_copy(arena, items, count + 1, sizeof *items), count});
    return dmd_arena_exhausted(arena) ? NULL : *number;
}

static uint32_t *plan_without_clock(planner *self) {
    for (size_t i = 0; i < self->periods->count; i++) {
        if (!(self->periods->items[i].rule.flags & DMD_RULE_TIMED)) {
            DMD_ARRAY_ADD(&self->stretches, (dmd_stretch){(uint32_t)i, 0, DMD_MINUTES_PER_DAY});
        }
    }
    return keep_plan(self);
}

static uint32_t *plan_day(planner *self, int32_t day) {
    for (size_t i = 0; i < self->periods->count; i++) {
        const dmd_time_range *time = &self->periods->items[i].time;
        bool sun = dmd_time_range_follows_sun(*time);
        int32_t most_ago = sun ? DMD_ALMANAC_MARGIN : time->next_day && time->to.seconds > 0;
        for (int32_t days_ago = most_ago; days_ago >= -sun; days_ago--) {
            add_stretch(self, i, day, days_ago);
        }
    }
    return keep_plan(self);
}

/* Where the number of a day's plan is kept, together with those of all days that no period can tell
 * from it. */
static void **find_like_days(planner *self, int32_t day) {
    const distinctions *seen = self->seen;
    struct {
        uint32_t weekday, odd, dated, yearly;
        int32_t offset_min;
        dmd_sun_day sun;
    } traits[2 * DMD_ALMANAC_MARGIN + 1] = {0};
    for (int32_t i = 0; i < (int32_t)DMD_COUNT(traits); i++) {
        int32_t other = day + i - DMD_ALMANAC_MARGIN;
        const dmd_almanac_day *facts = &self->almanac->days[other];
        if (!seen->sun && other != day && other != day - 1) {
            continue;
        }
        traits[i].weekday = seen->weekdays ? facts->weekday : 0;
        traits[i].odd = seen->parity && dmd_date_is_odd(facts->date);
        traits[i].dated = seen->changes[0][facts->date];
        traits[i].yearly = seen->changes[1][dmd_date_in_year(facts->date)];
        if (seen->sun) {
            traits[i].offset_min = dmd_almanac_offset_min(self->almanac, other);
            traits[i].sun = facts->rounded;
        }
    }
    return dmd_hash_table_at(&self->by_traits, traits, sizeof traits);
}

static bool plan_all(planner *self) {
    find_distinctions(self->periods, self->seen);
    if (!dmd_almanac_prepare(self->almanac, self->seen->sun) || !plan_without_clock(self)) {
        return false;
    }
    for (int32_t day = 0; day < DMD_ALMANAC_DAYS; day++) {
        void **number = find_like_days(self, day);
        if (number && !*number) {
            *number = plan_day(self, day);
        }
        if (!number || !*number) {
            return false;
        }
        self->out->plan_of_day[day] = *(const uint32_t *)*number;
    }
    return true;
}

bool dmd_periods_plan(dmd_almanac *almanac, const dmd_periods *periods, dmd_day_plans *out) {
    dmd_context scratch = dmd_subcontext_open(almanac->context->diag);
    *out = (dmd_day_plans){.plan_of_day = dmd_arena_alloc(almanac->context->arena, DMD_ALMANAC_DAYS,
                                                          sizeof *out->plan_of_day)};
    planner self = {.almanac = almanac,
                    .periods = periods,
                    .out = out,
                    .seen = dmd_arena_alloc(scratch.arena, 1, sizeof *self.seen),
                    .by_traits.arena = scratch.arena,
                    .by_stretches.arena = scratch.arena};
    bool planned = out->plan_of_day && self.seen && plan_all(&self);
    DMD_ARRAY_FREE(&self.stretches);
    return dmd_subcontext_close(&scratch, planned);
}
