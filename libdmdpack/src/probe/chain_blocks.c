/* Guesses that the chain is equal blocks in an order of their own. Any other order differs in two
 * blocks, so one sighting in each proves it against a wrong answer; it takes two if the blocks have
 * directions of their own as well. */
#include "probe/chain.h"

#include <string.h>

enum {
    UNKNOWN = UINT8_MAX,
    BLOCK_COST = 10,
    DIGIT_COST = 2,
    DOUBT_COST = 60,
};

/* Blocks count from the connector. */
typedef struct {
    uint32_t size, period; /* in outputs: of a block, and of the order, which repeats */
    bool may_reverse;
    size_t doubted;                        /* the sighting that is left out; `count` for none */
    uint8_t sources[DMD_PROBE_MAX_BLOCKS]; /* for each block, the one that the digits call it */
    bool reversed[DMD_PROBE_MAX_BLOCKS];
} ordering;

/* Returns the first sighting that does not go with those before it, or `count`. */
static size_t place_blocks(const dmd_chain_evidence *seen, ordering *order) {
    memset(order->sources, UNKNOWN, sizeof order->sources);
    memset(order->reversed, 0, sizeof order->reversed);
    for (size_t i = 0; i < seen->count; i++) {
        dmd_chain_sighting led = seen->sightings[i];
        uint32_t block = led.depth % order->period / order->size;
        uint8_t source = (uint8_t)(led.rank % order->period / order->size);
        bool reversed = led.depth % order->size != led.rank % order->size;
        bool mirrored = led.depth % order->size + led.rank % order->size == order->size - 1;
        if (i == order->doubted) {
            continue;
        }
        bool clashes = order->sources[block] == UNKNOWN
                           ? memchr(order->sources, source, sizeof order->sources) != NULL
                           : order->sources[block] != source || order->reversed[block] != reversed;
        if (clashes || led.depth / order->period != led.rank / order->period ||
            (reversed && !(mirrored && order->may_reverse))) {
            return i;
        }
        order->sources[block] = source;
        order->reversed[block] = reversed;
    }
    return seen->count;
}

/* Leaves out one sighting if it must. A clash is with that sighting or an earlier one. */
static bool explain(const dmd_chain_evidence *seen, ordering *order) {
    order->doubted = seen->count;
    size_t clash = place_blocks(seen, order);
    for (size_t i = clash + 1; clash < seen->count && i-- > 0;) {
        order->doubted = i;
        if (seen->sightings[i].weight == 1 && place_blocks(seen, order) == seen->count) {
            return true;
        }
    }
    return clash == seen->count;
}

/* Blocks that are not known yet are given those that are left. */
static dmd_ranges list_blocks(dmd_arena *arena, ordering order) {
    uint16_t clocks[DMD_MAX_PANEL_SIDE];
    uint8_t spare = 0;
    for (uint32_t depth = 0; depth < order.period; depth++) {
        uint32_t block = depth / order.size;
        for (; order.sources[block] == UNKNOWN; spare++) {
            order.sources[block] =
                memchr(order.sources, spare, sizeof order.sources) == NULL ? spare : UNKNOWN;
        }
        uint32_t place =
            order.reversed[block] ? order.size - 1 - depth % order.size : depth % order.size;
        uint32_t rank = order.sources[block] * order.size + place;
        clocks[order.period - 1 - depth] = (uint16_t)(order.period - 1 - rank);
    }
    return dmd_ranges_of(arena, clocks, order.period);
}

/* False if a block of `span` has fewer sightings than are needed, and then gives a step for it. */
static bool covers(const dmd_chain_evidence *seen, dmd_chain_span span, uint32_t needed,
                   size_t *step) {
    for (; span.first < span.period; span.first += span.count) {
        if (dmd_chain_support(seen, span) < needed) {
            *step = dmd_chain_step(seen, span);
            return false;
        }
    }
    return true;
}

static void prove(const dmd_chain_evidence *seen, const ordering *order, dmd_chain_guess *guess) {
    const dmd_probe_shape *shape = &seen->interview->shape;
    const dmd_chain_span blocks = {0, order->size, order->period, shape->stages};
    const dmd_chain_span checks = {0, dmd_probe_check_block(shape), shape->stages, shape->stages};
    if (order->doubted < seen->count) {
        guess->step = seen->sightings[order->doubted].step;
        return;
    }
    guess->proved = covers(seen, blocks, 1, &guess->step) &&
                    (covers(seen, checks, 1, &guess->step) || guess->step == DMD_NO_STEP) &&
                    (!order->may_reverse || covers(seen, blocks, 2, &guess->step));
}

static void try_ordering(const dmd_chain_evidence *seen, ordering order, dmd_chain_guess *best) {
    uint32_t cost = BLOCK_COST * (order.period / order.size) * (order.may_reverse ? 2 : 1);
    cost += DIGIT_COST * seen->digits;
    if (cost >= best->cost || !explain(seen, &order)) {
        return;
    }
    dmd_chain_guess guess = {.blocks = list_blocks(seen->scratch, order)};
    guess.cost =
        cost + (uint32_t)guess.blocks.count + (order.doubted < seen->count ? DOUBT_COST : 0);
    if (guess.cost < best->cost) {
        prove(seen, &order, &guess);
        *best = guess;
    }
}

void dmd_guess_blocks(const dmd_chain_evidence *seen, dmd_chain_guess *best) {
    uint32_t stages = seen->interview->shape.stages;
    for (uint32_t period = stages; period > 1; period--) {
        for (uint32_t count = 2; stages % period == 0 && count <= DMD_PROBE_MAX_BLOCKS; count++) {
            for (int reverses = 0; period % count == 0 && reverses < 2; reverses++) {
                try_ordering(
                    seen,
                    (ordering){.size = period / count, .period = period, .may_reverse = reverses},
                    best);
            }
        }
    }
}
