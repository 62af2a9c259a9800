/* Finds the programs that can never play, by trying each of their rules on every day that a clock
 * can show, with no other input active than the rule's own. A rule that follows the sun, or odd and
 * even days, is taken to shut no other out. */
#include "live/rules.h"

#include "base/numbers.h"
#include "core/calendar.h"
#include "pack/calendar.h"

#include <string.h>

/* Rules tried on days, in all: a fraction of a second. What is left after that is let pass. */
#define MAX_TRIES 20000000
#define CLOCK_DAYS ((DMD_LAST_CHIP_TIME_S - DMD_FIRST_CHIP_TIME_S) / DMD_DAY_S + 1)

typedef struct {
    const dmd_rule *rules;
    int64_t tries_left;
} schedule;

typedef enum {
    NEVER_HOLDS,
    SHADOWED,
    PLAYS,
} outcome;

static dmd_civil day_of(int64_t number) {
    dmd_civil civil;
    dmd_civil_from_seconds(&civil, (uint32_t)(DMD_FIRST_CHIP_TIME_S + number * DMD_DAY_S));
    return civil;
}

static bool starts_on(const dmd_rule *rule, const dmd_civil *day) {
    int years = rule->flags & DMD_RULE_YEARLY
                    ? 0
                    : dmd_max(day->years + DMD_EPOCH_YEAR - DMD_DATE_BASE_YEAR, 0);
    uint16_t date = DMD_DATE(years, day->month, day->day);
    return (rule->days >> day->weekday & 1) && date >= rule->first_date && date <= rule->last_date;
}

static bool comes_first(const dmd_rule *earlier, const dmd_rule *rule) {
    return earlier->target < rule->target && (earlier->inputs & ~rule->inputs) == 0 &&
           !(earlier->flags & DMD_RULE_VARIES);
}

/* Whether earlier rules take every minute of the period that starts on the middle one of `days`. */
static bool is_taken(schedule *all, const dmd_rule *rule, const dmd_civil days[3]) {
    int32_t free_from = rule->from_minute;
    for (int32_t before = -1;
         free_from > before && free_from < rule->from_minute + rule->minutes;) {
        before = free_from;
        for (const dmd_rule *earlier = all->rules; earlier < rule; earlier++) {
            all->tries_left--;
            for (int day = 0; day < 3 && comes_first(earlier, rule); day++) {
                int32_t start = earlier->from_minute + (day - 1) * DMD_MINUTES_PER_DAY;
                if (start <= free_from && starts_on(earlier, &days[day])) {
                    free_from = dmd_max(free_from, start + earlier->minutes);
                }
            }
        }
    }
    return free_from >= rule->from_minute + rule->minutes;
}

static outcome judge(schedule *all, const dmd_rule *rule) {
    bool shadowed = false;
    for (const dmd_rule *earlier = all->rules; earlier < rule && all->tries_left-- > 0; earlier++) {
        shadowed |= comes_first(earlier, rule) && !(earlier->flags & DMD_RULE_TIMED);
    }
    /* A rule that needs no time gets its turn while the clock is not set. */
    if (shadowed || !(rule->flags & DMD_RULE_TIMED)) {
        return shadowed ? SHADOWED : PLAYS;
    }
    if (rule->flags & DMD_RULE_VARIES) {
        return rule->days != 0 ? PLAYS : NEVER_HOLDS;
    }
    outcome result = NEVER_HOLDS;
    dmd_civil days[3] = {{0}, day_of(-1), day_of(0)};
    for (int64_t number = 1; number <= CLOCK_DAYS; number++) {
        memmove(days, days + 1, 2 * sizeof *days);
        days[2] = day_of(number);
        bool holds = starts_on(rule, &days[1]);
        if (all->tries_left-- <= 0 || (holds && !is_taken(all, rule, days))) {
            return PLAYS;
        }
        result = holds ? SHADOWED : result;
    }
    return result;
}

static bool has_alarm(const dmd_sign *sign, size_t program) {
    bool found = false;
    for (size_t i = 0; i < sign->alarm_count; i++) {
        found |= sign->alarms[i].program == (int32_t)program;
    }
    return found;
}

static void warn(dmd_diag *diag, const dmd_program *program, outcome how) {
    dmd_place place = program->when.place.source ? program->when.place : program->place;
    const char *gap = program->name[0] ? " '" : "";
    const char *end = program->name[0] ? "'" : "";
    dmd_warning(diag, place, "the program%s%s%s can never play: %s", gap, program->name, end,
                how == SHADOWED ? "whenever it could, an earlier one does"
                                : "its days and dates never meet in the years 2000 to 2099");
    dmd_hint(diag, "%s",
             how == SHADOWED ? "the first program whose 'when' holds plays: move this one up, or "
                               "give it 'when: manual'"
                             : "change 'days', 'time' or 'dates'");
}

void dmd_rules_warn(dmd_diag *diag, const dmd_sign *sign, const dmd_rules *rules) {
    schedule all = {rules->list.items, MAX_TRIES};
    const dmd_rule *end = all.rules + rules->list.count;
    for (const dmd_rule *rule = all.rules;
         rule < end && rule->kind == DMD_RULE_PROGRAM && rule->target != DMD_NO_PROGRAM;) {
        uint8_t program = rule->target;
        outcome best = NEVER_HOLDS;
        for (; rule < end && rule->kind == DMD_RULE_PROGRAM && rule->target == program; rule++) {
            outcome own = best == PLAYS ? PLAYS : judge(&all, rule);
            best = own > best ? own : best;
        }
        if (best != PLAYS && !has_alarm(sign, program)) {
            warn(diag, &sign->programs[program], best);
        }
    }
}
