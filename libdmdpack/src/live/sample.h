/* Samples: a reading as plain text for one case of each source, and where its parts then lie. */
#ifndef DMD_LIVE_SAMPLE_H
#define DMD_LIVE_SAMPLE_H

#include "live/arrange.h"

/* Which sample. */
typedef struct {
    const dmd_part *parts;
    size_t part_count;
    int32_t values[DMD_SOURCE_COUNT];
    char digit; /* stands for every digit */
} dmd_sample;

/* Where a part lies: a piece for each line that it has ink on. */
typedef struct {
    dmd_piece *pieces;
    size_t count;
} dmd_spot;

static inline bool dmd_sample_has(const dmd_sample *sample, const dmd_part *part) {
    return sample->values[part->source] >= part->low && sample->values[part->source] <= part->high;
}

/* With `only` other than DMD_SOURCE_ZERO, just that source's parts, on one line. NULL when memory
 * runs out, as below. */
const char *dmd_sample_text(const dmd_sample *sample, uint8_t only, dmd_arena *arena);

/* A spot for each part, from the block that the sample's text was laid out as. */
dmd_spot *dmd_sample_spots(const dmd_sample *sample, const dmd_text_block *block, dmd_arena *arena);

#endif
