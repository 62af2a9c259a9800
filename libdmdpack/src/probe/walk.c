/* Adds up the answers of a walk into a table. A wrong one moves a whole line, address or clock, so
 * its LEDs land on others or off the panel, and that shows which step to doubt. */
#include "probe/interview.h"

#include "base/numbers.h"
#include "probe/chain.h"

#include <string.h>

#define FIRST_STEP DMD_PROBE_AREA_STEPS
/* Second looks that change nothing, after which the panel is taken not to add up. */
#define MAX_CONFIRMATIONS 8U

enum {
    BY_LANE,
    BY_ADDRESS,
    BY_STAGE,
    PARTS,
};

typedef struct {
    const dmd_interview *interview;
    size_t outputs;
    dmd_sight *leds;  /* for each output; DMD_SIGHT_NONE off the panel */
    uint32_t *claims; /* for each LED: how many outputs lead to it */
    uint32_t *faults; /* for each step: in proportion to the share of its outputs that are wrong */
} table;

/* The steps that showed an output's lane, address and stage. */
static void steps_for(const dmd_interview *interview, size_t output, size_t steps[PARTS]) {
    const dmd_probe_shape *shape = &interview->shape;
    dmd_cell cell = dmd_probe_output_at(shape, output);
    size_t last_lane = FIRST_STEP + interview->series->lanes - 1;
    size_t back = shape->stages - 1 - cell.stage;
    steps[BY_LANE] = FIRST_STEP + cell.lane;
    steps[BY_ADDRESS] = cell.address > 0 ? last_lane + cell.address : FIRST_STEP;
    steps[BY_STAGE] = back > 0 ? last_lane + shape->addresses - 1 + back : FIRST_STEP;
}

static dmd_sight locate(const dmd_interview *interview, size_t output) {
    const dmd_probe_shape *shape = &interview->shape;
    size_t steps[PARTS];
    steps_for(interview, output, steps);
    dmd_seen_led origin = dmd_sight_led(shape, interview->answers[FIRST_STEP].sight);
    dmd_seen_led led = dmd_sight_led(shape, interview->answers[steps[BY_LANE]].sight);
    bool valid = true;
    for (size_t part = BY_ADDRESS; part < PARTS; part++) {
        dmd_seen_led moved = dmd_sight_led(shape, interview->answers[steps[part]].sight);
        led.x += moved.x - origin.x;
        led.y += moved.y - origin.y;
        valid = valid && moved.channel == origin.channel;
    }
    valid = valid && led.x >= 0 && led.x < shape->width && led.y >= 0 && led.y < shape->height;
    return valid ? dmd_sight_of(shape, led) : DMD_SIGHT_NONE;
}

static void fill(const table *all) {
    const dmd_interview *interview = all->interview;
    const dmd_probe_shape *shape = &interview->shape;
    const uint32_t shares[PARTS] = {shape->lanes, shape->addresses, shape->stages};
    for (size_t i = 0; i < all->outputs; i++) {
        all->leds[i] = locate(interview, i);
        if (all->leds[i] != DMD_SIGHT_NONE) {
            all->claims[all->leds[i]]++;
        }
    }
    for (size_t i = 0; i < all->outputs; i++) {
        size_t steps[PARTS];
        steps_for(interview, i, steps);
        bool wrong = all->leds[i] == DMD_SIGHT_NONE || all->claims[all->leds[i]] > 1;
        for (size_t part = 0; wrong && part < PARTS; part++) {
            all->faults[steps[part]] += shares[part];
            all->faults[FIRST_STEP] = (uint32_t)all->outputs + 1; /* all else is measured from it */
        }
    }
    for (size_t step = interview->series->step_count - DMD_PROBE_WALK_CHECKS;
         all->faults[FIRST_STEP] == 0 && step < interview->series->step_count; step++) {
        dmd_cell cell = {0};
        dmd_probe_step_output(interview->series, step, shape, &cell);
        all->faults[step] =
            all->leds[dmd_probe_output_index(shape, cell)] != interview->answers[step].sight;
    }
}

/* Takes `base` with a list of blocks, if that gives the table and is the shortest so far. */
static void try_blocks(const table *all, dmd_map_fit base, dmd_arena *scratch, dmd_map_fit *fit) {
    const dmd_probe_shape *shape = &all->interview->shape;
    uint16_t order[DMD_PROBE_MAX_CLOCKS];
    for (size_t i = 0; i < all->outputs; i++) {
        dmd_cell cell = dmd_probe_output_at(shape, i);
        dmd_cell own = dmd_map_cell(shape, &base, dmd_sight_led(shape, all->leds[i]));
        if (own.lane != cell.lane || own.address != cell.address ||
            (i >= shape->stages && own.stage != order[cell.stage])) {
            return;
        }
        order[cell.stage] = own.stage;
    }
    base.blocks = dmd_ranges_of(scratch, order, shape->stages);
    if (base.blocks.count > 0 && (fit->only_table || base.blocks.count < fit->blocks.count)) {
        *fit = base;
        fit->blocks = dmd_ranges_of(all->interview->context->arena, order, shape->stages);
    }
}

/* Takes the notation in place of the table if there is one for it. */
static void find_notation(const table *all, dmd_arena *scratch, dmd_map_fit *fit) {
    const dmd_probe_shape *shape = &all->interview->shape;
    dmd_sighting sample[DMD_MAX_SIGHTINGS];
    for (uint32_t i = 0; i < DMD_MAX_SIGHTINGS; i++) {
        size_t output = dmd_hash32(i) % all->outputs;
        sample[i] = (dmd_sighting){dmd_probe_output_at(shape, output),
                                   dmd_sight_led(shape, all->leds[output]), 1};
    }
    const dmd_map_fits *found = dmd_map_search(scratch, shape, sample, DMD_MAX_SIGHTINGS, 0);
    *fit = (dmd_map_fit){.only_table = true, .colors = {DMD_RED, DMD_GREEN, DMD_BLUE}};
    for (size_t i = 0; found != NULL && i < found->count; i++) {
        if (memcmp(found->fits[i].leds, all->leds, all->outputs * sizeof *all->leds) == 0) {
            *fit = found->fits[i];
        }
    }
    found =
        fit->only_table ? dmd_map_search_rows(scratch, shape, sample, DMD_MAX_SIGHTINGS, 0) : NULL;
    for (size_t i = 0; found != NULL && i < found->count; i++) {
        dmd_map_fit base = found->fits[i];
        for (uint32_t n = 0; dmd_usual_clock(&found->fits[i].stage, n, &base.stage); n++) {
            try_blocks(all, base, scratch, fit);
        }
    }
    fit->leds = all->leds;
}

static dmd_turn doubt(const table *all) {
    const dmd_interview *interview = all->interview;
    size_t worst = DMD_NO_STEP;
    size_t confirmations = 0;
    bool faulty = false;
    for (size_t step = FIRST_STEP; step < interview->series->step_count; step++) {
        uint32_t times = interview->answers[step].times;
        faulty = faulty || all->faults[step] > 0;
        confirmations += times > 1;
        if (times == 1 && all->faults[step] > (worst != DMD_NO_STEP ? all->faults[worst] : 0)) {
            worst = step;
        }
    }
    if (!faulty || (worst != DMD_NO_STEP && confirmations < MAX_CONFIRMATIONS)) {
        return (dmd_turn){faulty ? DMD_TURN_ASK : DMD_TURN_DONE, worst, false};
    }
    dmd_error(interview->context->diag, (dmd_place){0},
              "the panel's rows do not all follow the path that the walk found");
    dmd_hint(interview->context->diag,
             "check --size and --scan; such a panel needs a 'table' in its map, written out");
    return (dmd_turn){.kind = DMD_TURN_FAILED};
}

/* The first step that this panel shows and that has no LED for an answer. */
static size_t open_step(const dmd_interview *interview) {
    for (size_t step = FIRST_STEP; step < interview->series->step_count; step++) {
        dmd_cell cell;
        dmd_answer answer = interview->answers[step];
        if (dmd_probe_step_output(interview->series, step, &interview->shape, &cell) &&
            (answer.times == 0 || !dmd_sight_is_led(answer.sight))) {
            return step;
        }
    }
    return DMD_NO_STEP;
}

dmd_turn dmd_walk_next(dmd_interview *interview, dmd_arena *scratch) {
    dmd_context *context = interview->context;
    size_t step = open_step(interview);
    if (step != DMD_NO_STEP && interview->answers[step].times > 1) {
        dmd_error(context->diag, (dmd_place){0}, "a walk needs one pixel from step %zu", step + 1);
        dmd_hint(context->diag, "check --size, --scan and --addressing; for a dead LED, give the "
                                "place where it is");
        return (dmd_turn){.kind = DMD_TURN_FAILED};
    }
    if (step != DMD_NO_STEP) {
        return (dmd_turn){DMD_TURN_ASK, step, false};
    }
    table all = {.interview = interview, .outputs = dmd_probe_output_count(&interview->shape)};
    all.leds = dmd_arena_alloc(context->arena, all.outputs, sizeof *all.leds);
    all.claims = dmd_arena_alloc(scratch, all.outputs, sizeof *all.claims);
    all.faults = dmd_arena_alloc(scratch, interview->series->step_count, sizeof *all.faults);
    if (all.leds == NULL || all.claims == NULL || all.faults == NULL) {
        return (dmd_turn){.kind = DMD_TURN_FAILED};
    }
    fill(&all);
    dmd_turn turn = doubt(&all);
    if (turn.kind == DMD_TURN_DONE) {
        find_notation(&all, scratch, &interview->fit);
    }
    return turn;
}
