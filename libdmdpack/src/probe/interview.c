/* Weighs the answers against every wiring that is still possible. */
#include "probe/interview.h"

#include "base/numbers.h"
#include "probe/chain.h"

/* A few steps may fall on dead LEDs. More mean that the label is wrong. */
#define MAX_BLIND_STEPS 3U
#define MAX_TOLERANCE 3U
/* Outputs with no LED waste steps of the sample, so they are looked for early. */
#define SIGHTINGS_FOR_GAPS 9U
#define MAX_AREA_STEP (DMD_PROBE_USUAL_STEPS + 2)
#define FAR_END_STAGES 2U

/* The sightings that a search needs before chance agreements are rare, by its tolerance. */
static const size_t enough_sightings[MAX_TOLERANCE + 1] = {0, 14, 20, 26};

/* What each of the rival wirings would show at each step of one kind. */
typedef struct {
    dmd_sight *shows[DMD_MAX_FITS];
    size_t count;
    dmd_step_kind kind;
} rivals;

static dmd_turn ask(size_t step) {
    return (dmd_turn){DMD_TURN_ASK, step, false};
}

static dmd_turn fail(const dmd_interview *interview, const char *message, const char *hint) {
    dmd_error(interview->context->diag, (dmd_place){0}, "%s", message);
    dmd_hint(interview->context->diag, "%s", hint);
    return (dmd_turn){.kind = DMD_TURN_FAILED};
}

/* How many times its answer was given, if that is not what the rival would show. */
static uint32_t objection(const dmd_interview *interview, const dmd_sight *shows, size_t step) {
    dmd_answer answer = interview->answers[step];
    bool counts =
        interview->series->steps[step].kind == DMD_STEP_AREA || dmd_sight_is_led(answer.sight);
    return counts && answer.sight != shows[step] ? answer.times : 0;
}

/* The step that best thins the rivals out; DMD_NO_STEP when none can. */
static size_t telling_step(const dmd_interview *interview, const rivals *all) {
    size_t fresh = DMD_NO_STEP;
    size_t doubted = DMD_NO_STEP;
    size_t most_doubters = 0;
    for (size_t step = 0; step < interview->series->step_count; step++) {
        if (interview->series->steps[step].kind != all->kind) {
            continue;
        }
        size_t doubters = 0;
        bool differ = false;
        for (size_t i = 0; i < all->count; i++) {
            doubters += objection(interview, all->shows[i], step) > 0;
            differ = differ || all->shows[i][step] != all->shows[0][step];
        }
        if (doubters > most_doubters) {
            most_doubters = doubters;
            doubted = step;
        }
        if (differ && fresh == DMD_NO_STEP && interview->answers[step].times == 0) {
            fresh = step;
        }
    }
    return most_doubters == all->count || fresh == DMD_NO_STEP ? doubted : fresh;
}

/* Lists each polarity and count of line sets that the answers allow, and adopts the last. */
static void list_area_rivals(dmd_interview *interview, uint32_t tolerance, rivals *out) {
    const dmd_probe_series *series = interview->series;
    uint32_t max_sets = series->max_sets - (interview->checks_skipped ? 1 : 0);
    for (uint32_t kind = 2 * series->min_sets; kind < 2 * (max_sets + 1); kind++) {
        dmd_probe_shape shape = dmd_probe_shape_of(series, kind / 2);
        bool negative = kind % 2;
        dmd_sight blank = negative ? DMD_SIGHT_ALL : DMD_SIGHT_NONE;
        dmd_sight *shows = out->shows[out->count];
        uint32_t objections = 0;
        for (size_t step = 0; step < MAX_AREA_STEP && step < series->step_count; step++) {
            dmd_cell cell;
            shows[step] =
                dmd_probe_step_output(series, step, &shape, &cell) ? DMD_SIGHT_SOME : blank;
            objections +=
                series->steps[step].kind == DMD_STEP_AREA ? objection(interview, shows, step) : 0;
        }
        if (objections <= tolerance) {
            interview->negative = negative;
            interview->shape = shape;
            out->count++;
        }
    }
}

static dmd_turn next_area(dmd_interview *interview) {
    dmd_answer life = interview->answers[DMD_PROBE_LIFE_STEP];
    if (life.times == 0) {
        return ask(interview->answers[0].times == 0 && !interview->on_trial ? 0
                                                                            : DMD_PROBE_LIFE_STEP);
    }
    if (life.sight == DMD_SIGHT_NONE && (life.times > 1 || interview->on_trial)) {
        return (dmd_turn){.kind = DMD_TURN_DARK};
    }
    dmd_sight shows[2 * DMD_PROBE_MAX_SETS][MAX_AREA_STEP];
    rivals all = {.kind = DMD_STEP_AREA};
    for (size_t i = 0; i < DMD_COUNT(shows); i++) {
        all.shows[i] = shows[i];
    }
    for (uint32_t tolerance = 1; all.count == 0 && tolerance < MAX_TOLERANCE; tolerance++) {
        list_area_rivals(interview, tolerance, &all);
    }
    if (all.count == 0 && interview->on_trial) {
        return (dmd_turn){.kind = DMD_TURN_BLIND};
    }
    if (all.count == 0) {
        return fail(interview, "no panel would show what the first steps were seen to",
                    "check --connector, --colors, --size and --scan, and the cable");
    }
    size_t step = telling_step(interview, &all);
    interview->areas_done = step == DMD_NO_STEP;
    /* A card from version 1.0 has no steps for a third set of lines. */
    return (dmd_turn){DMD_TURN_ASK, step,
                      step == DMD_PROBE_USUAL_STEPS && interview->answers[step].times == 0};
}

/* False unless the step lights one pixel of a panel that has an LED on every output. */
static bool output_of(const dmd_interview *interview, size_t step, dmd_cell *out) {
    return interview->series->steps[step].kind == DMD_STEP_PIXEL &&
           dmd_probe_step_output(interview->series, step, &interview->shape, out);
}

static dmd_turn adopt(dmd_interview *interview, dmd_map_fit fit) {
    dmd_arena *arena = interview->context->arena;
    dmd_sight *leds =
        dmd_arena_alloc(arena, dmd_probe_output_count(&interview->shape), sizeof *leds);
    dmd_ranges *lists[] = {&fit.blocks, &fit.unused};
    for (size_t i = 0; i < DMD_COUNT(lists); i++) {
        if (lists[i]->count > 0) {
            lists[i]->items =
                dmd_arena_copy(arena, lists[i]->items, lists[i]->count, sizeof(dmd_range));
        }
    }
    if (dmd_arena_exhausted(arena)) {
        return (dmd_turn){.kind = DMD_TURN_FAILED};
    }
    fit.leds = leds;
    interview->fit = fit;
    return dmd_map_wire(&interview->shape, &fit, leds) ? (dmd_turn){.kind = DMD_TURN_DONE}
                                                       : (dmd_turn){.kind = DMD_TURN_NO_FIT};
}

static size_t telling_pixel_step(const dmd_interview *interview, const dmd_map_fits *found,
                                 dmd_arena *scratch) {
    rivals all = {.count = found->count};
    for (size_t i = 0; i < all.count; i++) {
        all.shows[i] = dmd_arena_alloc(scratch, interview->series->step_count, sizeof(dmd_sight));
        if (all.shows[i] == NULL) {
            return DMD_NO_STEP;
        }
        for (size_t step = 0; step < interview->series->step_count; step++) {
            dmd_cell cell;
            all.shows[i][step] =
                output_of(interview, step, &cell)
                    ? found->fits[i].leds[dmd_probe_output_index(&interview->shape, cell)]
                    : DMD_SIGHT_NONE;
        }
    }
    return telling_step(interview, &all);
}

typedef struct {
    dmd_sighting sightings[DMD_MAX_SIGHTINGS];
    size_t count;
    size_t blind_steps;
    bool far_end_dark;
    uint32_t strays; /* answers that give a pixel for an output past the last LED */
    size_t unsure;   /* a step that showed no single pixel, and was looked at only once */
    size_t fresh;    /* the first step that has no answer */
} evidence;

static void gather(const dmd_interview *interview, evidence *out) {
    *out = (evidence){.unsure = DMD_NO_STEP, .fresh = DMD_NO_STEP};
    for (size_t step = interview->series->step_count; step-- > DMD_PROBE_AREA_STEPS;) {
        dmd_answer answer = interview->answers[step];
        bool is_led = answer.times > 0 && dmd_sight_is_led(answer.sight);
        dmd_cell cell;
        if (!output_of(interview, step, &cell)) {
            out->strays += is_led ? answer.times : 0;
        } else if (answer.times == 0) {
            out->fresh = step < DMD_PROBE_USUAL_STEPS ? step : DMD_NO_STEP;
        } else if (is_led && out->count < DMD_MAX_SIGHTINGS) {
            out->sightings[out->count++] =
                (dmd_sighting){cell, dmd_sight_led(&interview->shape, answer.sight), answer.times};
        } else if (answer.times == 1 && !is_led) {
            out->unsure = step;
        } else {
            out->blind_steps++;
            out->far_end_dark = out->far_end_dark || cell.stage < FAR_END_STAGES;
        }
    }
}

/* The sample may have missed two blocks that are exchanged, or outputs with no LED near the far
 * end. Returns the first fresh step that looks where it has not, or DMD_NO_STEP. */
static size_t checking_step(const dmd_interview *interview, const evidence *seen) {
    const dmd_probe_shape *shape = &interview->shape;
    uint32_t size = dmd_probe_check_block(shape);
    uint32_t unseen = (1U << shape->stages / size) - 1;
    size_t at_far_end = 0;
    for (size_t i = 0; i < seen->count; i++) {
        unseen &= ~(1U << seen->sightings[i].output.stage / size);
        at_far_end += seen->sightings[i].output.stage < FAR_END_STAGES;
    }
    /* One block alone cannot be out of order. */
    unseen = (unseen & (unseen - 1)) != 0 ? unseen : 0;
    bool wants_far_end = shape->max_chain > shape->stages && at_far_end < FAR_END_STAGES;
    for (size_t step = DMD_PROBE_AREA_STEPS; step < interview->series->step_count; step++) {
        dmd_cell cell;
        if (interview->answers[step].times == 0 && output_of(interview, step, &cell) &&
            ((unseen >> cell.stage / size & 1) || (wants_far_end && cell.stage < FAR_END_STAGES))) {
            return step;
        }
    }
    return DMD_NO_STEP;
}

static dmd_turn choose(dmd_interview *interview, const evidence *seen, const dmd_map_fits *found,
                       dmd_arena *scratch) {
    size_t step = found->too_many ? seen->fresh : telling_pixel_step(interview, found, scratch);
    if (step != DMD_NO_STEP) {
        return ask(step);
    }
    if (found->count > 1 || found->too_many) {
        return fail(interview, "several maps fit the answers, and no step tells them apart",
                    "--walk visits every line, address and clock");
    }
    step = interview->checks_skipped ? DMD_NO_STEP : checking_step(interview, seen);
    dmd_cell cell;
    if (step != seen->fresh && seen->fresh != DMD_NO_STEP &&
        output_of(interview, seen->fresh, &cell)) {
        interview->passed_over =
            found->fits[0].leds[dmd_probe_output_index(&interview->shape, cell)];
    }
    return step != DMD_NO_STEP ? (dmd_turn){DMD_TURN_ASK, step, true}
                               : adopt(interview, found->fits[0]);
}

/* The maps of digits alone that the answers allow. NULL when memory runs out. */
static const dmd_map_fits *regular_fits(const dmd_interview *interview, const evidence *seen,
                                        uint32_t tolerance, dmd_arena *scratch) {
    return seen->strays > tolerance ? dmd_arena_alloc(scratch, 1, sizeof(dmd_map_fits))
                                    : dmd_map_search(scratch, &interview->shape, seen->sightings,
                                                     seen->count, tolerance - seen->strays);
}

static bool is_empty(const dmd_map_fits *found) {
    return found != NULL && found->count == 0 && !found->too_many;
}

/* A tolerance above 1 only finds which answers to doubt: its maps all disagree with some. `found`
 * is those for a tolerance of 1, if there are enough sightings for that. */
static dmd_turn weigh(dmd_interview *interview, const evidence *seen, const dmd_map_fits *found,
                      dmd_arena *scratch) {
    for (uint32_t tolerance = 1; tolerance <= MAX_TOLERANCE; tolerance++) {
        if (seen->count < enough_sightings[tolerance] && seen->fresh != DMD_NO_STEP) {
            return ask(seen->fresh);
        }
        found = tolerance == 1 ? found : regular_fits(interview, seen, tolerance, scratch);
        if (!is_empty(found)) {
            return found != NULL ? choose(interview, seen, found, scratch)
                                 : (dmd_turn){.kind = DMD_TURN_FAILED};
        }
    }
    return (dmd_turn){.kind = DMD_TURN_NO_FIT};
}

static dmd_turn next_pixel(dmd_interview *interview, dmd_arena *scratch) {
    evidence seen;
    gather(interview, &seen);
    bool may_have_gaps = interview->shape.max_chain > interview->shape.stages;
    const dmd_map_fits *found = NULL;
    if (seen.count >= (may_have_gaps ? SIGHTINGS_FOR_GAPS : enough_sightings[1]) ||
        seen.fresh == DMD_NO_STEP) {
        found = regular_fits(interview, &seen, 1, scratch);
    }
    dmd_map_fit fit;
    size_t step = DMD_NO_STEP;
    /* That is a dead LED, or else the chain goes on past outputs that have none. */
    bool may_go_on =
        found != NULL && may_have_gaps && seen.far_end_dark && !interview->checks_skipped;
    bool irregular = (is_empty(found) || may_go_on) &&
                     dmd_chain_solve(interview, seen.fresh, !is_empty(found), scratch, &fit, &step);
    interview->confirming = irregular && fit.unused.count > 0;
    if (irregular) {
        return step != DMD_NO_STEP ? (dmd_turn){DMD_TURN_ASK, step, !is_empty(found)}
                                   : adopt(interview, fit);
    }
    if (seen.unsure != DMD_NO_STEP) {
        return ask(seen.unsure);
    }
    bool starts_blind = interview->on_trial && seen.count == 0 && seen.blind_steps > may_have_gaps;
    if (starts_blind || seen.blind_steps > MAX_BLIND_STEPS + (may_have_gaps ? seen.count : 0)) {
        return (dmd_turn){.kind = DMD_TURN_BLIND};
    }
    return weigh(interview, &seen, found, scratch);
}

dmd_turn dmd_interview_next(dmd_interview *interview) {
    interview->passed_over = DMD_SIGHT_NONE;
    if (!interview->areas_done) {
        dmd_turn turn = next_area(interview);
        if (!interview->areas_done) {
            return turn;
        }
    }
    dmd_context scratch = dmd_subcontext_open(interview->context->diag);
    dmd_turn turn = interview->series->label.walk ? dmd_walk_next(interview, scratch.arena)
                                                  : next_pixel(interview, scratch.arena);
    return dmd_subcontext_close(&scratch, true) ? turn : (dmd_turn){.kind = DMD_TURN_FAILED};
}

bool dmd_interview_start(dmd_context *context, const dmd_probe_series *series, dmd_interview *out) {
    *out = (dmd_interview){
        .context = context,
        .series = series,
        .answers = dmd_arena_alloc(context->arena, series->step_count, sizeof(dmd_answer)),
        .passed_over = DMD_SIGHT_NONE,
        .shape = dmd_probe_shape_of(series, series->min_sets),
    };
    return out->answers != NULL;
}

dmd_question dmd_interview_question(const dmd_interview *interview, size_t step) {
    bool is_area = interview->series->steps[step].kind != DMD_STEP_PIXEL;
    return (dmd_question){&interview->shape, is_area, interview->negative};
}

const char *dmd_interview_answer(dmd_interview *interview, size_t step, const char *text) {
    dmd_sight sight = DMD_SIGHT_NONE;
    const char *complaint =
        dmd_question_read(dmd_interview_question(interview, step), text, &sight);
    /* One output of each chip may come to a single pixel. */
    const dmd_question pixel = {&interview->shape, false, interview->negative};
    if (complaint != NULL && interview->series->steps[step].kind == DMD_STEP_EACH_CHIP &&
        dmd_question_read(pixel, text, &sight) == NULL) {
        sight = DMD_SIGHT_SOME;
        complaint = NULL;
    }
    /* A pipe may list every step in order, whatever is asked. */
    if (complaint == NULL && dmd_sight_is_led(sight) && sight == interview->passed_over) {
        interview->checks_skipped = true;
    } else if (complaint == NULL) {
        dmd_answer *answer = &interview->answers[step];
        *answer = (dmd_answer){sight, answer->sight == sight ? answer->times + 1 : 1};
        interview->answer_count++;
    }
    return complaint;
}
