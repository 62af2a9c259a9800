/* No key is ignored in silence. One that works only in some places says which with a flag, as its
 * `needs`, and a kind of content lists the flags that it `uses`. */
#ifndef DMD_SCRIPT_UNUSED_KEYS_H
#define DMD_SCRIPT_UNUSED_KEYS_H

#include "script/keys.h"

enum {
    DMD_USES_BLINK = 1 << 0,
    DMD_USES_ALIGN = 1 << 1,
    DMD_USES_COLOR = 1 << 2,
    DMD_USES_DITHER = 1 << 3,
    DMD_USES_FONT = 1 << 4,
    DMD_USES_WRAP = 1 << 5,
    DMD_USES_LINES = 1 << 6,
    DMD_USES_SCROLL = 1 << 7,
    DMD_USES_MOTION = 1 << 8, /* a page has this while it scrolls */
    DMD_USES_PICTURE = 1 << 9,
    DMD_USES_START = 1 << 10,
    DMD_USES_DIGITS = 1 << 11,
    DMD_USES_COLON = 1 << 12,
    DMD_USES_WEEKDAYS = 1 << 13,
    DMD_USES_MONTHS = 1 << 14,
    DMD_USES_AM_PM = 1 << 15,
    DMD_USES_OUTLINE = 1 << 28,
    DMD_USES_THRESHOLD = 1 << 27,
    /* For the keys of borders and effects. */
    DMD_USES_MARCHING = 1 << 16,
    DMD_USES_SEED = 1 << 17,
    DMD_USES_SEAMLESS = 1 << 18,
    /* Zones do not inherit these, so a page has them only for its own content. */
    DMD_USES_PADDING = 1 << 29,
    DMD_USES_GAP = 1 << 30,

    DMD_USES_LETTERS = DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_COLOR | DMD_USES_DITHER |
                       DMD_USES_FONT | DMD_USES_OUTLINE,
    DMD_USES_WORDS = DMD_USES_LETTERS | DMD_USES_WRAP | DMD_USES_LINES,
};

/* Warns of each key written in `mapping` that needs something other than `uses`. A key that came
 * through `<<`, or that only repeats its default, is let pass. */
void dmd_warn_of_unused_keys(dmd_diag *diag, const dmd_type *type, const dmd_node *mapping,
                             unsigned uses);

#endif
