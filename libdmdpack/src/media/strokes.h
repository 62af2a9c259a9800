/* Thin strokes in a shrunken picture. A canvas of *coverage* holds how much of each pixel is lit in
 * the larger picture, and a stroke, light or dark, is a ridge or a valley in it. */
#ifndef DMD_MEDIA_STROKES_H
#define DMD_MEDIA_STROKES_H

#include "base/canvas.h"

/* In pixels along the strokes and the edges. */
typedef struct {
    uint64_t edges;
    uint64_t lost;
} dmd_stroke_count;

/* Adds to `count` the strokes of one plane of `coverage` that `shown` lacks. */
void dmd_strokes_count(const dmd_canvas *coverage, const dmd_canvas *shown, int plane,
                       dmd_stroke_count *count);

/* Makes each pixel of one plane of `out` dark or full: whichever it mostly is, unless it is the
 * middle of a stroke. A pixel that is half of each goes against `lit_background`. */
void dmd_strokes_snap(const dmd_canvas *coverage, int plane, bool lit_background,
                      const dmd_canvas *out);

#endif
