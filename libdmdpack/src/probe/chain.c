/* Tries each usual weave with each kind of irregular chain, and keeps the simplest. */
#include "probe/chain.h"

#include "base/numbers.h"

/* With fewer, a wrong weave may still explain them all. */
#define MIN_SIGHTINGS 14U
#define MIN_CHECK_BLOCK 8U
#define MAX_CHECK_BLOCKS 16U

enum {
    BLOCKS_DOWN = 1,
    ROWS_DOWN = 2,
    COLUMNS_DOWN = 4,
    ROWS_FLIP = 8,     /* from one block of columns to the next */
    COLUMNS_FLIP = 16, /* from one row to the next */
    DIRECTIONS = 32,
    MAX_WEAVES = 20 * DIRECTIONS, /* no side has more than 20 divisors */
};

/* The divisors of `number` from the largest; 0 after the last. */
static uint16_t nth_divisor(uint16_t number, uint32_t index) {
    uint16_t divisor = number;
    while (divisor > 0 && (number % divisor != 0 || index-- > 0)) {
        divisor--;
    }
    return divisor;
}

static void append(dmd_map_number *number, dmd_digit digit, bool down) {
    digit.down = down;
    if (digit.radix > 1) {
        number->digits[number->count++] = digit;
    }
}

bool dmd_usual_clock(const dmd_map_number *rest, uint32_t index, dmd_map_number *out) {
    if (rest->count == 0) {
        return false;
    }
    dmd_digit columns = rest->digits[rest->count - 1];
    uint16_t width = nth_divisor(columns.radix, index / DIRECTIONS);
    if (width == 0) {
        return false;
    }
    dmd_digit blocks = {.axis = columns.axis,
                        .step = (uint16_t)(columns.step * width),
                        .radix = (uint16_t)(columns.radix / width)};
    columns.radix = width;
    *out = (dmd_map_number){0};
    append(out, blocks, index & BLOCKS_DOWN);
    for (uint32_t i = 0; i + 1 < rest->count; i++) {
        dmd_digit rows = rest->digits[i];
        if (index & COLUMNS_FLIP) {
            columns.flip_axis = rows.axis;
            columns.flip_step = rows.step;
        }
        if (index & ROWS_FLIP) {
            rows.flip_axis = blocks.axis;
            rows.flip_step = blocks.step;
        }
        append(out, rows, index & ROWS_DOWN);
    }
    append(out, columns, index & COLUMNS_DOWN);
    return true;
}

uint32_t dmd_probe_check_block(const dmd_probe_shape *shape) {
    uint32_t size = shape->stages > (uint32_t)shape->width ? MIN_CHECK_BLOCK : shape->stages;
    while (size < shape->stages &&
           (shape->stages % size != 0 || shape->stages / size > MAX_CHECK_BLOCKS)) {
        size++;
    }
    return size < shape->stages ? size : shape->stages;
}

static bool is_within(dmd_chain_span span, uint32_t depth) {
    return depth < span.end && depth % span.period >= span.first &&
           depth % span.period < span.first + span.count;
}

uint32_t dmd_chain_support(const dmd_chain_evidence *seen, dmd_chain_span span) {
    uint32_t support = 0;
    for (size_t i = 0; i < seen->count; i++) {
        support += is_within(span, seen->sightings[i].depth) ? seen->sightings[i].weight : 0;
    }
    return support;
}

size_t dmd_chain_step(const dmd_chain_evidence *seen, dmd_chain_span span) {
    size_t chosen = DMD_NO_STEP;
    uint32_t fewest = 2;
    for (size_t step = 0; step < seen->interview->series->step_count; step++) {
        if (seen->interview->answers[step].times < fewest && is_within(span, seen->depths[step])) {
            fewest = seen->interview->answers[step].times;
            chosen = step;
        }
    }
    return chosen;
}

/* Fills in all of the evidence but the ranks, and the same sightings for a search. */
static bool gather(dmd_chain_evidence *seen, dmd_sighting *sightings) {
    const dmd_interview *interview = seen->interview;
    const dmd_probe_series *series = interview->series;
    const dmd_probe_shape *shape = &interview->shape;
    uint32_t *depths = dmd_arena_alloc(seen->scratch, series->step_count, sizeof *depths);
    seen->depths = depths;
    for (size_t step = 0; depths != NULL && step < series->step_count; step++) {
        dmd_answer answer = interview->answers[step];
        dmd_cell cell = {0};
        bool single = series->steps[step].kind == DMD_STEP_PIXEL &&
                      dmd_probe_step_outputs(series, step, shape, shape->max_chain, &cell) == 1;
        depths[step] = single ? shape->max_chain - 1 - cell.stage : DMD_NO_DEPTH;
        if (!single || answer.times == 0 || !dmd_sight_is_led(answer.sight)) {
            continue;
        }
        if (seen->count == DMD_MAX_SIGHTINGS) {
            return false;
        }
        sightings[seen->count] =
            (dmd_sighting){cell, dmd_sight_led(shape, answer.sight), answer.times};
        seen->sightings[seen->count++] = (dmd_chain_sighting){step, depths[step], 0, answer.times};
    }
    return depths != NULL;
}

static dmd_map_fit plainest(const dmd_map_fits *found) {
    const dmd_map_fit *best = found->fits;
    for (size_t i = 1; i < found->count; i++) {
        best = dmd_map_clutter(&found->fits[i]) < dmd_map_clutter(best) ? &found->fits[i] : best;
    }
    return *best;
}

/* The step of a sighting that is not on the fit's lane and address, or DMD_NO_STEP. */
static size_t stray_step(const dmd_chain_evidence *seen, const dmd_sighting *sightings,
                         const dmd_map_fit *fit) {
    for (size_t i = 0; i < seen->count; i++) {
        dmd_cell cell = dmd_map_cell(&seen->interview->shape, fit, sightings[i].led);
        if (cell.lane != sightings[i].output.lane || cell.address != sightings[i].output.address) {
            return seen->sightings[i].step;
        }
    }
    return DMD_NO_STEP;
}

/* Sets the fit's stage and lists to those of the guess. */
static dmd_chain_guess guess(dmd_chain_evidence *seen, const dmd_sighting *sightings,
                             dmd_map_fit *fit) {
    const dmd_probe_shape *shape = &seen->interview->shape;
    const dmd_map_number rest = fit->stage;
    dmd_chain_guess best = {.cost = UINT32_MAX, .step = DMD_NO_STEP};
    dmd_map_fit trial = *fit;
    uint32_t tried[MAX_WEAVES]; /* many give the same ranks */
    for (uint32_t index = 0; index < MAX_WEAVES && dmd_usual_clock(&rest, index, &trial.stage);
         index++) {
        tried[index] = 0;
        for (size_t i = 0; i < seen->count; i++) {
            seen->sightings[i].rank =
                shape->stages - 1 - dmd_map_cell(shape, &trial, sightings[i].led).stage;
            tried[index] = dmd_hash32(tried[index] + 1) ^ seen->sightings[i].rank;
        }
        uint32_t first = 0;
        while (tried[first] != tried[index]) {
            first++;
        }
        if (first < index) {
            continue;
        }
        uint32_t cost = best.cost;
        seen->digits = trial.stage.count;
        dmd_guess_gaps(seen, &best);
        if (!seen->gaps_only) {
            dmd_guess_blocks(seen, &best);
        }
        fit->stage = best.cost < cost ? trial.stage : fit->stage;
    }
    fit->blocks = best.blocks;
    fit->unused = best.unused;
    return best;
}

bool dmd_chain_solve(const dmd_interview *interview, size_t fresh, bool gaps_only,
                     dmd_arena *scratch, dmd_map_fit *fit, size_t *step) {
    const dmd_probe_shape *shape = &interview->shape;
    dmd_chain_evidence seen = {.interview = interview, .scratch = scratch, .gaps_only = gaps_only};
    dmd_sighting sightings[DMD_MAX_SIGHTINGS];
    if (!gather(&seen, sightings)) {
        return false;
    }
    const dmd_map_fits *exact = dmd_map_search_rows(scratch, shape, sightings, seen.count, 0);
    const dmd_map_fits *near = dmd_map_search_rows(scratch, shape, sightings, seen.count, 1);
    const dmd_map_fits *rows = exact != NULL && exact->count > 0 ? exact : near;
    if (near == NULL || rows->count == 0 || rows->too_many) {
        return false;
    }
    *fit = plainest(rows);
    *step = stray_step(&seen, sightings, fit);
    dmd_chain_guess best = guess(&seen, sightings, fit);
    if (best.cost == UINT32_MAX || dmd_arena_exhausted(scratch)) {
        return false;
    }
    if (*step != DMD_NO_STEP) {
        return true;
    }
    if (best.proved && near->count == 1 && !near->too_many && seen.count >= MIN_SIGHTINGS) {
        return true;
    }
    *step = best.proved ? fresh : best.step;
    return *step != DMD_NO_STEP;
}
