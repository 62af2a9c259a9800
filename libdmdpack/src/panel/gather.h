/* The table that takes a picture's samples into the order of a tile's data lines, as runs. */
#ifndef DMD_PANEL_GATHER_H
#define DMD_PANEL_GATHER_H

#include "panel/wall.h"

/* Samples that are evenly spaced both in the picture and in their lane. */
typedef struct {
    uint32_t position; /* of the first in the lane */
    uint16_t x, y;     /* of the first in the tile's box */
    int16_t step_x, step_y;
    uint16_t length;
    uint8_t channel;
    uint8_t spacing; /* in the lane */
} dmd_run;

/* What one lane sends for one address. */
typedef struct {
    const dmd_run *runs;
    uint32_t run_count;
    bool has_gaps; /* some positions have no LED */
    bool in_place; /* it is a stretch of one row of the picture */
} dmd_lane_runs;

typedef struct {
    dmd_box box;      /* the part of the picture that the tile shows */
    bool transposed;  /* most panels lie sideways in the picture, so runs have x and y exchanged */
    size_t positions; /* in each lane, in whole blocks of the kernels */
    const dmd_lane_runs *lanes; /* for each address, then each lane */
    /* For chips that take words, positions are in the picture's order, so that runs are long. This
     * gives the word at each position of each address. Otherwise a position is a field of the row.
     */
    const uint32_t *order;
} dmd_gather;

/* False when memory runs out. */
bool dmd_gather_new(dmd_arena *arena, const dmd_wall *wall, const dmd_tile *tile, dmd_gather *out);

/* A lane's light, from a canvas of the tile's box, which is transposed if the runs are. It is
 * copied to `spare` if it is not in place. */
const uint16_t *dmd_gather_lane(const dmd_gather *gather, const dmd_lane_runs *lane,
                                const dmd_canvas *canvas, uint16_t *spare);

#endif
