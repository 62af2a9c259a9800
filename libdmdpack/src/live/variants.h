/* A player shows a page whole or passes it over. So a page whose zones have conditions is stored
 * once for each combination of them that occurs: a variant. This numbers the pages and zones that
 * have a `when`, and makes the variants that a set of those numbers calls for. */
#ifndef DMD_LIVE_VARIANTS_H
#define DMD_LIVE_VARIANTS_H

#include "base/hash_table.h"
#include "live/periods.h"

typedef DMD_ARRAY(uint32_t) dmd_numbers;

typedef struct {
    dmd_almanac *almanac;
    dmd_periods periods; /* each `owner` is the number of a node, and they rise */
    DMD_ARRAY(struct dmd_condition_node) nodes;
    dmd_hash_table known; /* from the nodes that hold in a page to its variant */
    uint32_t count;       /* of variants; they are numbered from 1 */
    uint32_t zoned_count; /* those of pages with conditions inside them */
    uint32_t round;       /* how often variants have been chosen */
} dmd_variants;

/* Finds the nodes of the almanac's sign, and their periods. A page with a `when` and none inside it
 * has one variant, which it shares with the pages next to it that have the same `when`. */
void dmd_variants_start(dmd_almanac *almanac, dmd_variants *out);

/* Adds the variants that show while just these nodes hold, in the order of their pages. The nodes
 * are in rising order, and some may be dropped. False after an error. */
bool dmd_variants_choose(dmd_variants *variants, dmd_numbers *holding, dmd_numbers *out);

/* A copy of the sign with all the variants that were chosen, in which each page has its `variant`
 * and `when_digest`. Warns of what never shows. NULL when memory runs out. */
const dmd_sign *dmd_variants_finish(dmd_variants *variants);

#endif
