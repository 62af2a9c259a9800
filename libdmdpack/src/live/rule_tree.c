/* Builds the tree from its leaves up. Equal blocks are stored once, so days, months and years that
 * are alike cost nothing. */
#include "live/rule_tree.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "live/section.h"
#include "pack/calendar.h"

#define MAX_BYTES ((size_t)128 * DMD_MIB)
#define LEAP_YEAR_DAYS 366
#define YEARS 100
/* More rules of programs than this are worth sorting by day, though none of them varies. */
#define MAX_UNSORTED_RULES 32U

typedef DMD_ARRAY(dmd_rule) rule_array;

typedef struct {
    dmd_almanac *almanac;
    dmd_arena *arena; /* for scratch */
    const dmd_lineups *lineups;
    const dmd_playlists *playlists;
    dmd_periods periods; /* those that are sorted by day */
    dmd_day_plans plans;
    rule_array leaf, changes;
    dmd_hash_table leaves, known;
    dmd_buffer *out;
} builder;

static uint32_t add_block(builder *self, const dmd_rule *rules, size_t count) {
    static const dmd_rule none;
    return dmd_block_add_once(&self->known, self->out, count > 0 ? rules : &none,
                              count * sizeof *rules);
}

/* One that always holds needs no clock. */
static dmd_rule between(dmd_rule rule, uint16_t from, uint16_t to) {
    rule.flags &= DMD_RULE_BUZZER;
    rule.flags |= to - from < DMD_MINUTES_PER_DAY ? DMD_RULE_TIMED : 0;
    rule.days = DMD_RULE_EVERY_DAY;
    rule.from_minute = from;
    rule.minutes = (uint16_t)(to - from);
    rule.first_date = 0;
    rule.last_date = UINT16_MAX;
    return rule;
}

static dmd_rule branch_to(uint32_t block) {
    return between((dmd_rule){.kind = DMD_RULE_BRANCH, .block = block}, 0, DMD_MINUTES_PER_DAY);
}

/* Of rules that follow one another in time, moves groups into blocks of their own until few enough
 * are left. Returns how many that is. */
static size_t add_levels(builder *self, dmd_rule *rules, size_t count) {
    while (count > DMD_SEARCH_BLOCK_ENTRIES) {
        size_t groups = DMD_DIVIDE_UP(count, DMD_SEARCH_BLOCK_ENTRIES);
        for (size_t i = 0; i < groups; i++) {
            const dmd_rule *first = &rules[i * count / groups];
            const dmd_rule *last = &rules[(i + 1) * count / groups - 1];
            dmd_rule branch = *first;
            branch.kind = DMD_RULE_BRANCH;
            branch.minutes = (uint16_t)(last->from_minute + last->minutes - first->from_minute);
            branch.last_date = last->last_date;
            branch.block = add_block(self, first, (size_t)(last + 1 - first));
            rules[i] = branch;
        }
        count = groups;
    }
    return count;
}

/* Lists the rules for the changes from `*at` on that have its inputs, and moves past them. */
static size_t list_changes(builder *self, const dmd_lineup_day *day, size_t *at) {
    uint8_t inputs = day->items[*at].inputs;
    self->changes.count = 0;
    for (; *at < day->count && day->items[*at].inputs == inputs; ++*at) {
        const dmd_lineup_change *change = &day->items[*at];
        bool is_last = *at + 1 == day->count || change[1].inputs != inputs;
        dmd_rule rule = {.kind = DMD_RULE_PLAYLIST,
                         .block = self->playlists->offsets[change->lineup]};
        DMD_ARRAY_ADD_IN(
            &self->changes, self->arena,
            between(rule, change->from, is_last ? DMD_MINUTES_PER_DAY : change[1].from));
    }
    return add_levels(self, self->changes.items, self->changes.count);
}

static void add_page_rules(builder *self, const dmd_lineup_day *day) {
    bool has_inputs = day->items[0].inputs != 0;
    for (size_t at = 0; at < day->count;) {
        uint8_t inputs = day->items[at].inputs;
        size_t count = list_changes(self, day, &at);
        if (has_inputs) {
            dmd_rule branch = branch_to(add_block(self, self->changes.items, count));
            branch.inputs = inputs;
            DMD_ARRAY_ADD_IN(&self->leaf, self->arena, branch);
        }
        for (size_t i = 0; !has_inputs && i < count; i++) {
            DMD_ARRAY_ADD_IN(&self->leaf, self->arena, self->changes.items[i]);
        }
    }
}

/* The block for a day with these plans: that of the periods, and that of the pages. */
static uint32_t add_leaf(builder *self, uint32_t plan_number, uint32_t page_plan) {
    const uint32_t key[] = {plan_number, page_plan};
    void **known = dmd_hash_table_at(&self->leaves, key, sizeof key);
    if (known && !*known && self->out->size <= MAX_BYTES) {
        const dmd_day_plan *plan = &self->plans.plans.items[plan_number];
        self->leaf.count = 0;
        for (const dmd_stretch *at = plan->stretches; at < plan->stretches + plan->count; at++) {
            DMD_ARRAY_ADD_IN(&self->leaf, self->arena,
                             between(self->periods.items[at->period].rule, at->from, at->to));
        }
        if (self->lineups->days) {
            add_page_rules(self, &self->lineups->days[page_plan]);
        }
        uint32_t block = add_block(self, self->leaf.items, self->leaf.count);
        *known = dmd_arena_copy(self->arena, &block, 1, sizeof block);
    }
    return known && *known ? *(const uint32_t *)*known : 0;
}

/* Branches by date, each of which holds until the next. */
typedef struct {
    dmd_rule rules[LEAP_YEAR_DAYS];
    size_t count;
} date_choice;

static void choose_from(date_choice *choice, uint16_t date, uint8_t flags, uint32_t block) {
    dmd_rule *last = choice->count > 0 ? &choice->rules[choice->count - 1] : NULL;
    if (last && last->block == block) {
        return;
    }
    dmd_rule rule = branch_to(block);
    rule.flags = DMD_RULE_TIMED | flags;
    if (last) {
        last->last_date = (uint16_t)(date - 1);
        rule.first_date = date;
    }
    choice->rules[choice->count++] = rule;
}

static uint32_t add_choice(builder *self, date_choice *choice) {
    return choice->count == 1
               ? choice->rules[0].block
               : add_block(self, choice->rules, add_levels(self, choice->rules, choice->count));
}

/* Adds the days from `*day` on whose dates are under `end`, and moves past them. */
static void choose_days(builder *self, int32_t *day, uint16_t end, date_choice *choice) {
    choice->count = 0;
    for (; self->almanac->days[*day].date < end; ++*day) {
        uint32_t page_plan = self->lineups->days ? self->lineups->plans.plan_of_day[*day] : 0;
        choose_from(choice, dmd_date_in_year(self->almanac->days[*day].date), DMD_RULE_YEARLY,
                    add_leaf(self, self->plans.plan_of_day[*day], page_plan));
    }
}

/* A year with many changes is split into months, which other years may share. */
static uint32_t add_year(builder *self, int32_t *day, int years) {
    date_choice year;
    date_choice month;
    int32_t first_day = *day;
    choose_days(self, day, DMD_DATE(years + 1, 0, 0), &year);
    if (year.count > DMD_SEARCH_BLOCK_ENTRIES) {
        year.count = 0;
        for (int number = 1; number <= DMD_YEAR_MONTHS; number++) {
            choose_days(self, &first_day, DMD_DATE(years, number + 1, 0), &month);
            choose_from(&year, DMD_DATE(0, number, 0), DMD_RULE_YEARLY, add_choice(self, &month));
        }
    }
    return add_choice(self, &year);
}

static void add_years(builder *self, rule_array *root) {
    date_choice all = {.count = 0};
    int32_t day = 0;
    for (int years = 0; years < YEARS; years++) {
        choose_from(&all, DMD_DATE(years, 0, 0), 0, add_year(self, &day, years));
    }
    all.rules[all.count - 1].last_date = DMD_DATE(YEARS, 0, 0);
    size_t count = add_levels(self, all.rules, all.count);
    for (size_t i = 0; i < count; i++) {
        DMD_ARRAY_ADD_IN(root, self->arena, all.rules[i]);
    }
    DMD_ARRAY_ADD_IN(root, self->arena, branch_to(add_leaf(self, 0, 0)));
}

/* The order of rules counts only within a kind, so a kind that is the same on all days stays in the
 * root. */
static void split_periods(builder *self, const dmd_periods *periods, rule_array *root) {
    size_t programs = 0;
    unsigned sorted_kinds = 0;
    for (size_t i = 0; i < periods->count; i++) {
        const dmd_rule *rule = &periods->items[i].rule;
        bool many = rule->kind == DMD_RULE_PROGRAM && ++programs > MAX_UNSORTED_RULES;
        sorted_kinds |= many || (rule->flags & DMD_RULE_VARIES) ? 1U << rule->kind : 0;
    }
    for (size_t i = 0; i < periods->count; i++) {
        const dmd_period *period = &periods->items[i];
        if (sorted_kinds >> period->rule.kind & 1) {
            DMD_ARRAY_ADD_IN(&self->periods, self->arena, *period);
        } else {
            DMD_ARRAY_ADD_IN(root, self->arena, period->rule);
        }
    }
}

bool dmd_rule_tree_make(dmd_almanac *almanac, const dmd_periods *periods,
                        const dmd_lineups *lineups, const dmd_playlists *playlists, dmd_buffer *out,
                        uint32_t *root) {
    dmd_context scratch = dmd_subcontext_open(almanac->context->diag);
    builder self = {.almanac = almanac,
                    .arena = scratch.arena,
                    .lineups = lineups,
                    .playlists = playlists,
                    .leaves.arena = scratch.arena,
                    .known.arena = scratch.arena,
                    .out = out};
    rule_array rules = {0};
    split_periods(&self, periods, &rules);
    dmd_day_plans plans;
    bool made = dmd_periods_plan(almanac, &self.periods, &plans);
    if (made) {
        self.plans = plans;
        add_years(&self, &rules);
        *root = add_block(&self, rules.items, rules.count);
        made = out->size <= MAX_BYTES || dmd_calendar_too_large(almanac);
    }
    return dmd_subcontext_close(&scratch, made && !dmd_arena_exhausted(scratch.arena));
}
