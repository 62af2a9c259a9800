/* Steps through each different day, from one start or end of a condition to the next. */
#include "live/lineups.h"

/* Conditions tried on minutes, in all: a few seconds. */
#define MAX_TRIES 2000000000
/* Pages in all the different lineups, and changes in all the different days: about 150 MB. */
#define MAX_ENTRIES 8000000U

typedef struct {
    dmd_lineups *out;
    dmd_arena *arena;
    dmd_hash_table known; /* from the nodes that hold to a lineup's number */
    dmd_numbers holding;
    uint64_t tries, entries;
} finder;

static void list_holding(finder *self, const dmd_day_plan *plan, uint8_t inputs, uint16_t minute) {
    const dmd_period *periods = self->out->variants.periods.items;
    dmd_numbers *holding = &self->holding;
    holding->count = 0;
    for (const dmd_stretch *at = plan->stretches; at < plan->stretches + plan->count; at++) {
        if (minute < at->from || minute >= at->to || (periods[at->period].rule.inputs & ~inputs)) {
            continue;
        }
        uint32_t node = periods[at->period].owner;
        if (holding->count == 0 || holding->items[holding->count - 1] != node) {
            holding->items[holding->count++] = node;
        }
    }
    self->tries += plan->count;
}

/* The number of the lineup for the nodes in hand; NULL after an error. */
static const uint32_t *find_lineup(finder *self) {
    dmd_lineups *out = self->out;
    void **number = dmd_hash_table_at(&self->known, self->holding.items,
                                      self->holding.count * sizeof *self->holding.items);
    if (!number || *number) {
        return number ? *number : NULL;
    }
    dmd_numbers lineup = {0};
    self->entries += self->holding.count;
    if (dmd_variants_choose(&out->variants, &self->holding, &lineup)) {
        *number = dmd_arena_copy(self->arena, &(uint32_t){(uint32_t)out->lineups.count}, 1,
                                 sizeof(uint32_t));
        DMD_ARRAY_ADD_IN(&out->lineups, self->arena, lineup);
    }
    return dmd_arena_exhausted(self->arena) ? NULL : *number;
}

static bool add_changes(finder *self, const dmd_day_plan *plan, const bool *is_edge, uint8_t inputs,
                        dmd_lineup_day *day) {
    const uint32_t *last = NULL;
    for (uint16_t minute = 0; minute < (uint16_t)DMD_MINUTES_PER_DAY; minute++) {
        if (!is_edge[minute]) {
            continue;
        }
        if (self->tries > MAX_TRIES || self->entries > MAX_ENTRIES) {
            return dmd_calendar_too_large(self->out->variants.almanac);
        }
        list_holding(self, plan, inputs, minute);
        const uint32_t *lineup = find_lineup(self);
        if (!lineup) {
            return false;
        }
        if (lineup != last) {
            DMD_ARRAY_ADD_IN(day, self->arena, (dmd_lineup_change){minute, inputs, *lineup});
            self->entries++;
        }
        last = lineup;
    }
    return true;
}

static bool find_day(finder *self, const dmd_day_plan *plan, dmd_lineup_day *day) {
    bool is_edge[DMD_MINUTES_PER_DAY + 1] = {true};
    int used = 0;
    for (const dmd_stretch *at = plan->stretches; at < plan->stretches + plan->count; at++) {
        is_edge[at->from] = is_edge[at->to] = true;
        used |= self->out->variants.periods.items[at->period].rule.inputs;
    }
    for (int inputs = used; inputs >= 0; inputs--) {
        if ((inputs & ~used) == 0 && !add_changes(self, plan, is_edge, (uint8_t)inputs, day)) {
            return false;
        }
    }
    return true;
}

static bool find_days(dmd_arena *arena, dmd_lineups *out) {
    finder self = {.out = out, .arena = arena, .known.arena = arena};
    self.holding.items = dmd_arena_alloc(arena, out->variants.nodes.count, sizeof(uint32_t));
    out->days = dmd_arena_alloc(arena, out->plans.plans.count, sizeof *out->days);
    bool found = self.holding.items && out->days;
    for (size_t i = 0; found && i < out->plans.plans.count; i++) {
        found = find_day(&self, &out->plans.plans.items[i], &out->days[i]);
    }
    return found && !dmd_arena_exhausted(arena);
}

void dmd_lineups_find(dmd_almanac *almanac, dmd_lineups *out) {
    dmd_context *context = almanac->context;
    *out = (dmd_lineups){.sign = almanac->sign};
    dmd_variants_start(almanac, &out->variants);
    if (out->variants.nodes.count == 0 || dmd_error_count(context->diag) > 0 ||
        dmd_arena_exhausted(context->arena)) {
        return;
    }
    bool found = dmd_periods_plan(almanac, &out->variants.periods, &out->plans) &&
                 find_days(context->arena, out);
    const dmd_sign *sign = found ? dmd_variants_finish(&out->variants) : NULL;
    out->sign = sign ? sign : out->sign;
}
