/* A live field that is drawn and not written, such as a bar, has *figures* in its reading in place
 * of parts. A figure is a shape in one colour, which shows while the reading's source is in a
 * range, and becomes one slot. It may have several glyphs, as a hand has one for each way that it
 * points. */
#ifndef DMD_LIVE_FIGURES_H
#define DMD_LIVE_FIGURES_H

#include "base/buffer.h"
#include "base/canvas.h"

#define DMD_FIGURE_MEASURES 6

typedef struct dmd_figure {
    int32_t low, high;         /* of the source, v */
    uint32_t divisor, modulus; /* it shows glyph (v / divisor) mod modulus */
    /* With any, it shows nothing itself. This many figures follow it, counting their own members,
     * and the player reads them only while it is in range. Such groups' ranges must not overlap. */
    size_t member_count;
    dmd_box box;  /* in the field's box */
    dmd_box hole; /* in a solid reading: the part of `box` that later figures write */
    dmd_color color;
    /* How much of a pixel a glyph covers, up to DMD_FULL_LIGHT. `x` and `y` start at the corner of
     * `box`. It must depend on nothing but `box` and `measures`. */
    uint16_t (*cover)(const struct dmd_figure *figure, uint32_t glyph, int32_t x, int32_t y);
    int32_t measures[DMD_FIGURE_MEASURES];
} dmd_figure;

/* Adds a figure to a key for a hash table. */
void dmd_figure_key(const dmd_figure *figure, dmd_buffer *key);

#endif
