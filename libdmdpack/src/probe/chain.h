/* Panels whose lanes and addresses follow digits, but whose clocks do not: blocks are out of order,
 * or some outputs have no LED. Each kind guesses the simplest chain that explains the answers, and
 * names a step that would prove the guess or narrow it. */
#ifndef DMD_PROBE_CHAIN_H
#define DMD_PROBE_CHAIN_H

#include "probe/interview.h"

/* False if no such chain explains the answers, or no step can prove it. Otherwise `step` is the one
 * to ask about, or DMD_NO_STEP if `fit` is proved; its lists are in `scratch`. `fresh` is the next
 * step of the sample. With `gaps_only`, blocks are taken to be in order. */
bool dmd_chain_solve(const dmd_interview *interview, size_t fresh, bool gaps_only,
                     dmd_arena *scratch, dmd_map_fit *fit, size_t *step);

/* The ways in which real panels weave their rows: blocks of columns, then rows, then the columns of
 * a block, each in either direction. `rest` is from dmd_map_search_rows. Gives each way in turn,
 * for an `index` from 0; false after the last. */
bool dmd_usual_clock(const dmd_map_number *rest, uint32_t index, dmd_map_number *out);

/* The size of block whose order is checked: a chip or half of one, or more on a long chain. It is
 * the whole chain where that is one row of pixels. */
uint32_t dmd_probe_check_block(const dmd_probe_shape *shape);

/* ---- For the kinds ---- */

#define DMD_NO_DEPTH UINT32_MAX

typedef struct {
    size_t step;
    uint32_t depth;  /* of the output */
    uint32_t rank;   /* the depth that the digits alone give its LED */
    uint32_t weight; /* the times that it was seen */
} dmd_chain_sighting;

typedef struct {
    const dmd_interview *interview;
    dmd_arena *scratch;
    const uint32_t *depths; /* for each step; DMD_NO_DEPTH unless it lights just one output */
    dmd_chain_sighting sightings[DMD_MAX_SIGHTINGS];
    size_t count;
    uint32_t digits; /* of the weave that gave the ranks */
    bool gaps_only;
} dmd_chain_evidence;

typedef struct {
    uint32_t cost; /* in hundredths of a wrong answer */
    dmd_ranges blocks, unused;
    bool proved;
    size_t step; /* to ask about if it is not; DMD_NO_STEP if there is none */
} dmd_chain_guess;

/* Each replaces `best` if it has a guess that costs less. Gaps that no step can prove are no guess.
 */
void dmd_guess_blocks(const dmd_chain_evidence *seen, dmd_chain_guess *best);
void dmd_guess_gaps(const dmd_chain_evidence *seen, dmd_chain_guess *best);

/* `count` depths from `first`, and the same in each later `period`, up to the depth `end`. */
typedef struct {
    uint32_t first, count, period, end;
} dmd_chain_span;

/* How many times a pixel was seen there. */
uint32_t dmd_chain_support(const dmd_chain_evidence *seen, dmd_chain_span span);

/* The step there that has been asked least, or DMD_NO_STEP if all have been asked twice. */
size_t dmd_chain_step(const dmd_chain_evidence *seen, dmd_chain_span span);

#endif
