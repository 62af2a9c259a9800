/* A survey of a picture or of an animation's frames: a fair sample of its edges and of the places
 * between them, of a bounded size. */
#ifndef DMD_MEDIA_SURVEY_H
#define DMD_MEDIA_SURVEY_H

#include "base/numbers.h"
#include "media/fit.h"

#include <stdlib.h>

#define DMD_SHADE_CHANNELS 4
#define DMD_FULL_SHADE 255

/* A pixel's premultiplied colour and its alpha as 8-bit stored values, whose steps look about even.
 * Clear is a colour like any other, and as far from black as white is. */
typedef struct {
    uint8_t channels[DMD_SHADE_CHANNELS];
} dmd_shade;

typedef enum {
    DMD_PAIR_EDGE,      /* the two sides of an edge, past its blur */
    DMD_PAIR_TEXTURE,   /* the same, among edges too close for the display, as in a dither */
    DMD_PAIR_NEIGHBORS, /* a point of the grid, and the neighbour that is least like it */
    DMD_PAIR_RIM,       /* the same, on the picture's rim */
} dmd_pair_kind;

typedef struct {
    dmd_shade a, b;
    uint8_t kind;
} dmd_shade_pair;

typedef struct {
    uint16_t lights[DMD_FULL_SHADE + 1]; /* of each stored value */
    uint8_t values[DMD_FULL_LIGHT + 1];  /* the reverse */
    dmd_shade_pair *pairs;
    size_t count;
    uint64_t seen;        /* pairs, of which `count` are kept */
    int32_t lines_per_px; /* how many of the grid's lines cross a pixel of the display */
    uint32_t frames;
    dmd_shade *line; /* scratch */
} dmd_survey;

/* For frames of the plan's source size. NULL when memory runs out. */
dmd_survey *dmd_survey_new(dmd_arena *arena, dmd_curve curve, const dmd_fit_plan *plan);

void dmd_survey_add(dmd_survey *survey, const dmd_fit_plan *plan, const dmd_canvas *frame);

void dmd_shades_of_row(const dmd_survey *survey, const dmd_canvas *frame, int32_t y,
                       dmd_shade *shades);

static inline dmd_shade dmd_shade_at(const dmd_survey *survey, const dmd_canvas *frame, int32_t x,
                                     int32_t y) {
    dmd_shade shade = {{0, 0, 0, DMD_FULL_SHADE}};
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        shade.channels[channel] = survey->values[dmd_canvas_row(frame, channel, y)[x]];
    }
    if (frame->planes[DMD_ALPHA]) {
        shade.channels[DMD_ALPHA] = (uint8_t)(dmd_canvas_row(frame, DMD_ALPHA, y)[x] >> 8);
    }
    return shade;
}

/* The largest difference in any channel. */
static inline int32_t dmd_shade_distance(dmd_shade a, dmd_shade b) {
    int32_t distance = 0;
    for (int channel = 0; channel < DMD_SHADE_CHANNELS; channel++) {
        distance = dmd_max(distance, abs(a.channels[channel] - b.channels[channel]));
    }
    return distance;
}

#endif
