/* The colours that a picture is drawn in, found from its survey. Colours that run smoothly into one
 * another, as in a gradient, make one *ink*; inks meet at edges. */
#ifndef DMD_MEDIA_PALETTE_H
#define DMD_MEDIA_PALETTE_H

#include "media/survey.h"

#define DMD_MAX_COLORS 32

/* Areas and borders are counts of the survey's pairs. An ink has the index of its main colour. */
typedef struct {
    int count;
    int32_t range;     /* the largest distance in the picture */
    int32_t tolerance; /* shades that are no further apart are one colour */
    int32_t softness;  /* and a step that is no larger is not an edge */
    dmd_shade colors[DMD_MAX_COLORS];
    int inks[DMD_MAX_COLORS];                        /* of each colour */
    int32_t areas[DMD_MAX_COLORS];                   /* of each ink */
    int32_t borders[DMD_MAX_COLORS][DMD_MAX_COLORS]; /* between inks */
    bool thin[DMD_MAX_COLORS]; /* whether an ink is strokes, of two pixels or so */
    int background;            /* the ink that has most of the rim */
    bool is_photo;             /* inks do not account for its edges */
} dmd_palette;

/* A shade as a mix of two colours, as at an anti-aliased edge. */
typedef struct {
    uint8_t from, to;
    uint8_t share; /* of `to`, up to DMD_FULL_SHADE */
} dmd_blend;

/* False when memory runs out. */
bool dmd_palette_find(const dmd_survey *survey, dmd_palette *out);

/* The ink of the nearest colour. */
int dmd_palette_ink(const dmd_palette *palette, dmd_shade shade);

/* For a shade that is one of the colours, `from` and `to` are the same. */
dmd_blend dmd_palette_blend(const dmd_palette *palette, dmd_shade shade);

/* Whether `color` is a mix of the background and `other`. */
bool dmd_palette_is_tint(const dmd_palette *palette, int color, int other);

static inline bool dmd_palette_is_edge(const dmd_palette *palette, const dmd_shade_pair *pair) {
    return pair->kind == DMD_PAIR_EDGE && dmd_shade_distance(pair->a, pair->b) > palette->softness;
}

#endif
