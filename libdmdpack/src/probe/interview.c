/* Weighs the answers against every wiring that is still possible. */
#include "probe/interview.h"

#define NO_STEP SIZE_MAX
/* A few steps may fall on dead LEDs. More mean that the label is wrong. */
#define MAX_BLIND_STEPS 3U
#define MAX_TOLERANCE 3U

/* The sightings that a search needs before chance agreements are rare, by its tolerance. */
static const size_t enough_sightings[MAX_TOLERANCE + 1] = {0, 14, 20, 26};

/* What each of the rival wirings would show at each step from `first` to before `end`. */
typedef struct {
    dmd_sight shows[DMD_MAX_FITS][DMD_MAX_SIGHTINGS];
    size_t count;
    size_t first, end;
} rivals;

static dmd_turn ask(size_t step) {
    return (dmd_turn){DMD_TURN_ASK, step};
}

static dmd_turn fail(const dmd_interview *interview, const char *message, const char *hint) {
    dmd_error(interview->context->diag, (dmd_place){0}, "%s", message);
    dmd_hint(interview->context->diag, "%s", hint);
    return (dmd_turn){.kind = DMD_TURN_FAILED};
}

/* How many times its answer was given, if that is not what the rival would show. */
static uint32_t objection(const dmd_interview *interview, const dmd_sight *shows, size_t step) {
    dmd_answer answer = interview->answers[step];
    bool counts = step < DMD_PROBE_AREA_STEPS || dmd_sight_is_led(answer.sight);
    return counts && answer.sight != shows[step] ? answer.times : 0;
}

/* The step that best thins the rivals out; NO_STEP when none can. */
static size_t telling_step(const dmd_interview *interview, const rivals *all) {
    size_t fresh = NO_STEP;
    size_t doubted = NO_STEP;
    size_t most_doubters = 0;
    for (size_t step = all->first; step < all->end; step++) {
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
        if (differ && fresh == NO_STEP && interview->answers[step].times == 0) {
            fresh = step;
        }
    }
    return most_doubters == all->count || fresh == NO_STEP ? doubted : fresh;
}

/* Lists each polarity and count of line sets that the answers allow, and adopts the last. */
static void list_area_rivals(dmd_interview *interview, uint32_t tolerance, rivals *out) {
    const dmd_probe_series *series = interview->series;
    for (uint32_t kind = 0; kind < 2 * series->line_sets; kind++) {
        dmd_probe_shape shape = dmd_probe_shape_of(series, kind / 2 + 1);
        bool negative = kind % 2;
        dmd_sight blank = negative ? DMD_SIGHT_ALL : DMD_SIGHT_NONE;
        dmd_sight *shows = out->shows[out->count];
        uint32_t objections = 0;
        for (size_t step = 0; step < DMD_PROBE_AREA_STEPS; step++) {
            dmd_cell cell;
            shows[step] =
                dmd_probe_step_output(series, step, &shape, &cell) ? DMD_SIGHT_SOME : blank;
            objections += objection(interview, shows, step);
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
        return ask(interview->answers[0].times == 0 ? 0 : DMD_PROBE_LIFE_STEP);
    }
    if (life.sight == DMD_SIGHT_NONE && life.times > 1) {
        return (dmd_turn){.kind = DMD_TURN_DARK};
    }
    rivals all = {.end = DMD_PROBE_AREA_STEPS};
    for (uint32_t tolerance = 1; all.count == 0 && tolerance < MAX_TOLERANCE; tolerance++) {
        list_area_rivals(interview, tolerance, &all);
    }
    if (all.count == 0) {
        return fail(interview, "no panel would show what the first steps were seen to",
                    "check --connector, --colors, --size and --scan, and the cable");
    }
    size_t step = telling_step(interview, &all);
    interview->areas_done = step == NO_STEP;
    return ask(step);
}

static dmd_cell output_of(const dmd_interview *interview, size_t step) {
    dmd_cell cell = {0};
    dmd_probe_step_output(interview->series, step, &interview->shape, &cell);
    return cell;
}

static dmd_turn adopt(dmd_interview *interview, const dmd_map_fits *found) {
    size_t count = dmd_probe_output_count(&interview->shape);
    const dmd_sight *leds =
        dmd_arena_copy(interview->context->arena, found->fits[0].leds, count, sizeof *leds);
    interview->fit = found->fits[0];
    interview->fit.leds = leds;
    return (dmd_turn){.kind = leds ? DMD_TURN_DONE : DMD_TURN_FAILED};
}

static size_t telling_pixel_step(const dmd_interview *interview, const dmd_map_fits *found) {
    rivals all = {
        .count = found->count, .first = DMD_PROBE_AREA_STEPS, .end = interview->series->step_count};
    for (size_t step = all.first; step < all.end; step++) {
        size_t output = dmd_probe_output_index(&interview->shape, output_of(interview, step));
        for (size_t i = 0; i < all.count; i++) {
            all.shows[i][step] = found->fits[i].leds[output];
        }
    }
    return telling_step(interview, &all);
}

typedef struct {
    dmd_sighting sightings[DMD_MAX_SIGHTINGS];
    size_t count;
    size_t blind_steps;
    size_t unsure; /* a step that showed no single pixel, and was looked at only once */
    size_t fresh;  /* the first step that has no answer */
} evidence;

static void gather(const dmd_interview *interview, evidence *out) {
    *out = (evidence){.unsure = NO_STEP, .fresh = NO_STEP};
    for (size_t step = interview->series->step_count; step-- > DMD_PROBE_AREA_STEPS;) {
        dmd_answer answer = interview->answers[step];
        if (answer.times == 0) {
            out->fresh = step;
        } else if (dmd_sight_is_led(answer.sight)) {
            out->sightings[out->count++] =
                (dmd_sighting){output_of(interview, step),
                               dmd_sight_led(&interview->shape, answer.sight), answer.times};
        } else if (answer.times == 1) {
            out->unsure = step;
        } else {
            out->blind_steps++;
        }
    }
}

/* A tolerance above 1 only finds which answers to doubt: its maps all disagree with some. */
static dmd_turn weigh(dmd_interview *interview, const evidence *seen, dmd_arena *scratch) {
    for (uint32_t tolerance = 1; tolerance <= MAX_TOLERANCE; tolerance++) {
        if (seen->count < enough_sightings[tolerance] && seen->fresh != NO_STEP) {
            return ask(seen->fresh);
        }
        const dmd_map_fits *found =
            dmd_map_search(scratch, &interview->shape, seen->sightings, seen->count, tolerance);
        if (found == NULL) {
            return (dmd_turn){.kind = DMD_TURN_FAILED};
        }
        if (found->count == 0 && !found->too_many) {
            continue;
        }
        size_t step = found->too_many ? seen->fresh : telling_pixel_step(interview, found);
        if (step != NO_STEP) {
            return ask(step);
        }
        return found->count == 1 && !found->too_many
                   ? adopt(interview, found)
                   : fail(interview, "several maps fit the answers, and no step tells them apart",
                          "--walk visits every line, address and clock");
    }
    return fail(interview, "no map in the notation fits the answers",
                "check --size and --scan, and that columns count from 1 at the left; if the panel "
                "follows no pattern, --walk makes a table of its pixels");
}

static dmd_turn next_pixel(dmd_interview *interview, dmd_arena *scratch) {
    evidence seen;
    gather(interview, &seen);
    if (seen.unsure != NO_STEP) {
        return ask(seen.unsure);
    }
    if (seen.blind_steps > MAX_BLIND_STEPS) {
        return fail(interview, "too many steps light no pixel, or more than one",
                    "check --size and --scan; if they are right, try another --addressing");
    }
    return weigh(interview, &seen, scratch);
}

dmd_turn dmd_interview_next(dmd_interview *interview) {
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
        .shape = dmd_probe_shape_of(series, 1),
    };
    return out->answers != NULL;
}

dmd_question dmd_interview_question(const dmd_interview *interview, size_t step) {
    return (dmd_question){&interview->shape, step < DMD_PROBE_AREA_STEPS, interview->negative};
}

const char *dmd_interview_answer(dmd_interview *interview, size_t step, const char *text) {
    dmd_sight sight = DMD_SIGHT_NONE;
    const char *complaint =
        dmd_question_read(dmd_interview_question(interview, step), text, &sight);
    if (complaint == NULL) {
        dmd_answer *answer = &interview->answers[step];
        *answer = (dmd_answer){sight, answer->sight == sight ? answer->times + 1 : 1};
        interview->answer_count++;
    }
    return complaint;
}
