/* Guesses that the chain has gaps: outputs with no LED. A sighting tells how many of them lie
 * nearer the connector, which is its shift. The cheapest gaps that give those shifts are a shortest
 * path over depths and shifts, on which a gap costs less where real panels have them.
 *
 * A gap of one output is proved by seeing it dark twice, and a longer one by seeing the LED on each
 * side twice. Seeing the farthest LED twice proves that there are no others. */
#include "probe/chain.h"

#include "base/numbers.h"

#include <stdlib.h>

enum {
    GAP_COST = 30,
    NEW_PLACE_COST = 10, /* where no chip has been seen to be dark */
    MID_CHIP_COST = 15,  /* at neither end of a chip */
    OFF_CENTRE_COST = 9, /* at most; so that a wrong guess halves the search */
    DOUBT_COST = 100,
    DEAD_LED_COST = 150,
    MAX_COST_OF_DOUBTS = 3 * DEAD_LED_COST,
    MAX_MISFITS = 2,
    MIN_REPEATS = 3,        /* sightings in later rows of pixels, to take them as like the first */
    MAX_LIT_CHIP_STEPS = 3, /* before each output is asked about alone */
    PROOF = 2,
};

/* The whole chain, or the part for one row of pixels if each has the same gaps. */
typedef struct {
    const dmd_chain_evidence *seen;
    uint32_t outputs, leds, rows;
    uint32_t lit[DMD_MAX_PANEL_SIDE], dark[DMD_MAX_PANEL_SIDE]; /* times seen so, for each depth */
    uint32_t dark_places; /* bit n: output n of some chip is dark */
    bool unused[DMD_MAX_PANEL_SIDE];
    uint32_t end; /* past the farthest LED */
    uint32_t gap_count;
} chain_part;

static bool is_dark(const dmd_interview *interview, size_t step) {
    dmd_answer answer = interview->answers[step];
    return answer.times > 0 &&
           answer.sight == (interview->negative ? DMD_SIGHT_ALL : DMD_SIGHT_NONE);
}

static dmd_chain_span span_at(const chain_part *part, uint32_t depth) {
    return (dmd_chain_span){depth, 1, part->outputs, part->outputs * part->rows};
}

/* -1 if no gaps could put the LED on that output. */
static int32_t shift_of(const chain_part *part, dmd_chain_sighting led) {
    int32_t shift = (int32_t)(led.depth % part->outputs) - (int32_t)(led.rank % part->leds);
    bool possible = led.depth / part->outputs == led.rank / part->leds && shift >= 0 &&
                    shift <= (int32_t)(part->outputs - part->leds);
    return possible ? shift : -1;
}

static bool may_fit(const chain_part *part) {
    size_t misfits = 0;
    size_t repeats = 0;
    for (size_t i = 0; i < part->seen->count; i++) {
        misfits += shift_of(part, part->seen->sightings[i]) < 0;
        repeats += part->seen->sightings[i].depth >= part->outputs;
    }
    return misfits <= MAX_MISFITS && (part->rows == 1 || repeats >= MIN_REPEATS);
}

static void count_answers(chain_part *part) {
    const dmd_chain_evidence *seen = part->seen;
    const dmd_probe_series *series = seen->interview->series;
    for (size_t i = 0; i < seen->count; i++) {
        part->lit[seen->sightings[i].depth % part->outputs] += seen->sightings[i].weight;
    }
    for (size_t step = 0; step < series->step_count; step++) {
        uint32_t times = is_dark(seen->interview, step) ? seen->interview->answers[step].times : 0;
        uint32_t depth = seen->depths[step];
        if (times > 0 && depth < part->outputs * part->rows) {
            part->dark[depth % part->outputs] += times;
            part->dark_places |= 1U << depth % DMD_CHIP_OUTPUTS;
        }
        for (size_t at = step - series->each_chip_step;
             series->steps[step].kind == DMD_STEP_EACH_CHIP && at < part->outputs;
             at += DMD_CHIP_OUTPUTS) {
            part->dark[at] += times;
        }
    }
}

static uint32_t led_cost(const chain_part *part, uint32_t depth, uint32_t shift) {
    uint32_t cost = (uint32_t)dmd_min((int32_t)part->dark[depth] * DOUBT_COST, DEAD_LED_COST);
    for (size_t i = 0; part->lit[depth] > 0 && i < part->seen->count; i++) {
        dmd_chain_sighting led = part->seen->sightings[i];
        if (led.depth % part->outputs == depth && shift_of(part, led) != (int32_t)shift) {
            cost += led.weight * DOUBT_COST;
        }
    }
    return cost;
}

static uint32_t gap_cost(const chain_part *part, uint32_t first, uint32_t end) {
    uint32_t cost = 0;
    for (uint32_t depth = first; depth < end; depth++) {
        cost += part->lit[depth] * DOUBT_COST;
    }
    if (end == part->outputs && part->rows == 1) {
        return cost; /* the chain has ended */
    }
    int32_t before = 0;
    int32_t after = 0;
    while (before < (int32_t)first && part->lit[(int32_t)first - before - 1] == 0) {
        before++;
    }
    while (end + (uint32_t)after < part->outputs && part->lit[end + (uint32_t)after] == 0) {
        after++;
    }
    cost += GAP_COST + (uint32_t)(OFF_CENTRE_COST * abs(before - after) / (before + after + 1));
    if (!(part->dark_places >> first % DMD_CHIP_OUTPUTS & 1)) {
        bool at_edge = first % DMD_CHIP_OUTPUTS == 0 || end % DMD_CHIP_OUTPUTS == 0;
        cost += at_edge ? NEW_PLACE_COST : NEW_PLACE_COST + MID_CHIP_COST;
    }
    return cost;
}

/* The cheapest way to have passed some LEDs and some unused outputs. */
typedef struct {
    uint32_t cost;
    uint32_t gap; /* the outputs of the gap that it ends with; 0 for an LED */
} path;

/* Sets `unused`, `end` and `gap_count`, and returns their cost. */
static uint32_t find_gaps(chain_part *part) {
    const uint32_t shifts = part->outputs - part->leds + 1;
    path *paths =
        dmd_arena_alloc(part->seen->scratch, (size_t)(part->leds + 1) * shifts, sizeof *paths);
    if (paths == NULL) {
        return UINT32_MAX;
    }
    uint32_t last = (part->leds + 1) * shifts - 1;
    for (uint32_t i = 1; i <= last; i++) {
        uint32_t shift = i % shifts;
        uint32_t end = i / shifts + shift;
        paths[i].cost =
            i < shifts ? UINT32_MAX : paths[i - shifts].cost + led_cost(part, end - 1, shift);
        for (uint32_t gap = 1; gap <= shift; gap++) {
            uint32_t cost = paths[i - gap].cost;
            cost += cost < paths[i].cost ? gap_cost(part, end - gap, end) : 0;
            paths[i] = cost < paths[i].cost ? (path){cost, gap} : paths[i];
        }
    }
    for (uint32_t i = last; i > 0; i -= paths[i].gap > 0 ? paths[i].gap : shifts) {
        uint32_t end = i / shifts + i % shifts;
        for (uint32_t k = 1; k <= paths[i].gap; k++) {
            part->unused[end - k] = true;
        }
        part->end = part->end == 0 && paths[i].gap == 0 ? end : part->end;
        part->gap_count += paths[i].gap > 0 && (part->end != 0 || part->rows > 1);
    }
    return paths[last].cost;
}

/* False if the answers rule the gaps out. `doubted` is a step whose one answer goes against them.
 */
static bool check_answers(const chain_part *part, size_t *doubted) {
    const dmd_chain_evidence *seen = part->seen;
    const dmd_interview *interview = seen->interview;
    uint32_t cost = 0;
    for (size_t i = 0; i < seen->count; i++) {
        dmd_chain_sighting led = seen->sightings[i];
        int32_t shift = 0;
        for (uint32_t depth = 0; depth < led.depth % part->outputs; depth++) {
            shift += part->unused[depth];
        }
        if (part->unused[led.depth % part->outputs] || shift_of(part, led) != shift) {
            cost += led.weight > 1 ? MAX_COST_OF_DOUBTS + 1 : DEAD_LED_COST;
            *doubted = led.step;
        }
    }
    for (size_t step = 0; step < interview->series->step_count; step++) {
        uint32_t depth = seen->depths[step];
        bool each_chip = interview->series->steps[step].kind == DMD_STEP_EACH_CHIP;
        bool has_led = depth < part->outputs * part->rows && !part->unused[depth % part->outputs];
        if (is_dark(interview, step) && (has_led || each_chip)) {
            cost += has_led ? DEAD_LED_COST : 0;
            *doubted = interview->answers[step].times == 1 ? step : *doubted;
        }
    }
    return cost <= MAX_COST_OF_DOUBTS;
}

/* True if the step is fresh, or if its one answer is in doubt since two chips are dark there. */
static bool is_worth_asking(const chain_part *part, size_t step, uint32_t place) {
    const dmd_interview *interview = part->seen->interview;
    uint32_t dark_chips = 0;
    for (uint32_t depth = place; depth < part->outputs; depth += DMD_CHIP_OUTPUTS) {
        dark_chips += part->dark[depth] > 0;
    }
    uint32_t times = interview->answers[step].times;
    return times == 0 || (times == 1 && dark_chips >= PROOF);
}

/* Where most chips have a gap, one step may show it for them all. */
static size_t each_chip_step(const chain_part *part) {
    const dmd_interview *interview = part->seen->interview;
    size_t first = interview->series->each_chip_step;
    size_t lit_steps = 0;
    for (size_t step = first; step < first + DMD_CHIP_OUTPUTS; step++) {
        lit_steps += interview->answers[step].times > 0 && !is_dark(interview, step);
    }
    if (lit_steps >= MAX_LIT_CHIP_STEPS || part->gap_count < 2 ||
        part->gap_count < part->leds / DMD_CHIP_OUTPUTS / 2) {
        return DMD_NO_STEP;
    }
    for (uint32_t depth = 0; depth < part->end; depth++) {
        const dmd_chain_span chips = {depth % DMD_CHIP_OUTPUTS, 1, DMD_CHIP_OUTPUTS, DMD_NO_DEPTH};
        if (part->unused[depth] && is_worth_asking(part, first + chips.first, chips.first) &&
            dmd_chain_support(part->seen, chips) == 0) {
            return first + chips.first;
        }
    }
    return DMD_NO_STEP;
}

/* An output that has been seen fewer times than `needed`, and that the proof of the gap from
 * `first` to before `end` rests on; or DMD_NO_DEPTH. */
static uint32_t unproved_in_gap(const chain_part *part, uint32_t first, uint32_t end,
                                uint32_t needed) {
    uint32_t depth = first;
    while (depth < end && part->dark[depth] >= needed) {
        depth++;
    }
    if (depth == end || end - first == 1) {
        return depth < end ? depth : DMD_NO_DEPTH;
    }
    if (first > 0 && part->lit[first - 1] < needed) {
        return first - 1;
    }
    return end < part->outputs && part->lit[end] < needed ? end : DMD_NO_DEPTH;
}

static uint32_t unproved_depth(const chain_part *part, uint32_t needed) {
    if (part->rows == 1 && part->lit[part->end - 1] < needed) {
        return part->end - 1;
    }
    for (uint32_t first = 0; first < (part->rows == 1 ? part->end : part->outputs); first++) {
        uint32_t end = first;
        while (end < part->outputs && part->unused[end]) {
            end++;
        }
        uint32_t depth = unproved_in_gap(part, first, end, needed);
        if (depth != DMD_NO_DEPTH) {
            return depth;
        }
        first = end;
    }
    return DMD_NO_DEPTH;
}

static void prove(const chain_part *part, dmd_chain_guess *guess) {
    guess->step = guess->step != DMD_NO_STEP ? guess->step : each_chip_step(part);
    guess->proved = guess->step == DMD_NO_STEP;
    for (uint32_t needed = 1; guess->proved && needed <= PROOF; needed++) {
        uint32_t depth = unproved_depth(part, needed);
        guess->proved = depth == DMD_NO_DEPTH;
        guess->step =
            guess->proved ? DMD_NO_STEP : dmd_chain_step(part->seen, span_at(part, depth));
    }
}

/* Stage 0 is the farthest LED. */
static dmd_ranges list_unused(const chain_part *part) {
    uint16_t stages[DMD_MAX_PANEL_SIDE];
    size_t count = 0;
    uint32_t end = part->outputs * (part->rows - 1) + part->end;
    for (uint32_t stage = 0; stage < end; stage++) {
        if (part->unused[(end - 1 - stage) % part->outputs]) {
            stages[count++] = (uint16_t)stage;
        }
    }
    return dmd_ranges_of(part->seen->scratch, stages, count);
}

static void try_part(const dmd_chain_evidence *seen, uint32_t rows, uint32_t outputs,
                     dmd_chain_guess *best) {
    chain_part part = {.seen = seen,
                       .outputs = outputs,
                       .leds = seen->interview->shape.stages / rows,
                       .rows = rows};
    if (outputs <= part.leds || !may_fit(&part)) {
        return;
    }
    count_answers(&part);
    dmd_chain_guess guess = {.cost = find_gaps(&part), .step = DMD_NO_STEP};
    if (guess.cost < best->cost && part.gap_count > 0 && check_answers(&part, &guess.step)) {
        prove(&part, &guess);
        guess.unused = list_unused(&part);
        *best = guess.proved || guess.step != DMD_NO_STEP ? guess : *best;
    }
}

void dmd_guess_gaps(const dmd_chain_evidence *seen, dmd_chain_guess *best) {
    const dmd_probe_shape *shape = &seen->interview->shape;
    uint32_t rows =
        shape->stages % (uint32_t)shape->width == 0 ? shape->stages / (uint32_t)shape->width : 1;
    for (uint32_t outputs = DMD_CHIP_OUTPUTS; rows > 1 && outputs * rows <= shape->max_chain;
         outputs += DMD_CHIP_OUTPUTS) {
        try_part(seen, rows, outputs, best);
    }
    try_part(seen, 1, shape->max_chain, best);
}
