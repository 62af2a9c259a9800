/* `rainbow` and `{gradient: ...}`, which go where the colour of text or of a background does. */
#ifndef DMD_SCRIPT_GRADIENT_H
#define DMD_SCRIPT_GRADIENT_H

#include "script/effects.h"

/* More would be under a pixel each on a small sign. */
#define DMD_MAX_GRADIENT_COLORS 32

typedef struct {
    dmd_color colors[DMD_MAX_GRADIENT_COLORS]; /* evenly spaced */
    size_t count;
    bool rainbow;
    dmd_direction direction; /* from the first colour to the last */
    double speed;            /* pixels a second, in that direction; 0 if it is still */
    dmd_place place;
} dmd_gradient;

extern const dmd_type dmd_rainbow_type;
extern const dmd_type dmd_gradient_type;
extern const dmd_type dmd_gradient_speed_type; /* double: pixels a second, either way, or 0 */

/* The `forms` of a type that takes a colour or a gradient. */
#define DMD_PAINT_FORMS &dmd_color_type, &dmd_rainbow_type, &dmd_gradient_type

/* Reads one of those. `*gradient` is NULL for a plain colour. For a gradient, `*color` is the
 * brightest of its colours. */
bool dmd_read_paint(dmd_reader *reader, const dmd_key *key, const dmd_node *node, dmd_color *color,
                    const dmd_gradient **gradient);

#endif
