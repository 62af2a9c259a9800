/* The two lists of a map that move a clock to its output: `blocks`, and then `unused`. */
#ifndef DMD_PANEL_MAP_RANGES_H
#define DMD_PANEL_MAP_RANGES_H

#include "base/buffer.h"
#include "base/context.h"

/* Written as `16-31`, as `31-16` to count down, or as `16` alone. */
typedef struct {
    uint16_t first, last;
} dmd_range;

typedef struct {
    const dmd_range *items;
    size_t count;
    dmd_place place;
} dmd_ranges;

bool dmd_range_parse(const char *text, dmd_range *out);

/* Appends a YAML list. */
void dmd_ranges_print(dmd_ranges list, dmd_buffer *out);

/* How many numbers the ranges hold. */
uint64_t dmd_ranges_length(dmd_ranges list);

/* The shortest list that holds `values` in their order. It is empty if memory runs out. */
dmd_ranges dmd_ranges_of(dmd_arena *arena, const uint16_t *values, size_t count);

/* The stage of each of a map's `clocks`, in the arena. The chain has one more stage for each unused
 * output. NULL after an error. */
const uint16_t *dmd_map_stages(dmd_context *context, uint32_t clocks, dmd_ranges blocks,
                               dmd_ranges unused);

#endif
