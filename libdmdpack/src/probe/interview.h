/* Decides which step to ask about next, until the answers leave one way for the panel to be wired.
 *
 * It ends only when every other map disagrees with two answers or more. So a single wrong answer
 * cannot give a wrong map: it is left as the odd one out, and its step is asked again. */
#ifndef DMD_PROBE_INTERVIEW_H
#define DMD_PROBE_INTERVIEW_H

#include "probe/search.h"

/* Only `on_trial` and `checks_skipped` are for its user to set. */
typedef struct {
    dmd_context *context;
    const dmd_probe_series *series;
    dmd_answer *answers; /* for each step */
    size_t answer_count; /* with those that were given again */
    bool areas_done;     /* and so the next two are known */
    bool negative;       /* the data level that lights an LED is not the usual one */
    bool on_trial; /* the label is a guess, to be dropped at the first sign that it is wrong */
    bool checks_skipped; /* an optional question had no answer */
    bool confirming;     /* the last turn was about outputs with no LED */
    /* After a check that jumps ahead, what the next step in order shows; otherwise no LED. */
    dmd_sight passed_over;
    dmd_probe_shape shape;
    dmd_map_fit fit; /* once it is done */
} dmd_interview;

typedef enum {
    DMD_TURN_ASK,
    DMD_TURN_DONE,
    DMD_TURN_DARK,   /* the panel shows nothing at all; not reported yet */
    DMD_TURN_BLIND,  /* many steps light no pixel, or several; not reported yet */
    DMD_TURN_NO_FIT, /* no map explains the answers; not reported yet */
    DMD_TURN_FAILED, /* after an error */
} dmd_turn_kind;

typedef struct {
    dmd_turn_kind kind;
    size_t step;   /* to ask about, from 0; it may have an answer that is in doubt */
    bool optional; /* there is a result without it: set `checks_skipped` to have that */
} dmd_turn;

#define DMD_PROBE_DARK_HINT                                                                        \
    "many chips stay dark until they are set up: give the markings on them, as in --chip fm6126a " \
    "or --chip icn2053, and --row-chip. Check too the other --enable, the cable and the power"

bool dmd_interview_start(dmd_context *context, const dmd_probe_series *series, dmd_interview *out);
dmd_turn dmd_interview_next(dmd_interview *interview);
dmd_question dmd_interview_question(const dmd_interview *interview, size_t step);

/* Returns NULL, or what is wrong with `text`, which then does not count. */
const char *dmd_interview_answer(dmd_interview *interview, size_t step, const char *text);

/* The long way, for a panel that follows no pattern. It takes every data line and row address to
 * repeat the same path of clocks, moved across the panel. It stands in for dmd_interview_next once
 * the first steps have given the panel's shape. */
dmd_turn dmd_walk_next(dmd_interview *interview, dmd_arena *scratch);

/* The outputs of one line of a finished interview's panel, as far as the farthest LED. */
uint32_t dmd_probe_seen_clocks(const dmd_interview *interview);

/* Appends the profile that a finished interview has found, as YAML. `raw` is the profile of the
 * sign that showed the steps. `clocks` is the outputs of one line, or 0 if nobody has said. */
bool dmd_probe_result(const dmd_interview *interview, const dmd_profile *raw, uint32_t clocks,
                      dmd_buffer *out);

#endif
