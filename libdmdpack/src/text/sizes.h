/* `size`: a font at another size, and the search for the largest at which something fits. */
#ifndef DMD_TEXT_SIZES_H
#define DMD_TEXT_SIZES_H

#include "text/font.h"

/* A size that is as large as will fit. Any other is in pixels, and 0 is none. */
#define DMD_SIZE_FILL INT32_MAX

typedef enum {
    DMD_FITS,
    DMD_TOO_LARGE,
    DMD_LACKS_GLYPHS,
    DMD_LAYOUT_FAILED, /* and reported */
} dmd_text_fit;

typedef struct {
    const dmd_builtin_font *builtin; /* for text that names no font; else NULL */
    int32_t size;
} dmd_size_step;

typedef struct {
    int32_t size;
    bool or_less;   /* as `overflow: shrink` allows; DMD_SIZE_FILL always does */
    bool built_in;  /* whether a built-in is to be chosen too */
    int32_t height; /* of the room, in the font's own pixels */
    dmd_text_fit (*trial)(dmd_size_step step, void *user);
    void *user;
} dmd_size_request;

/* Gives `trial` a few steps, and ends on the best that fits. A fixed size that does not fit ends on
 * the step that comes nearest; a search that finds nothing ends on no step in particular. */
dmd_text_fit dmd_size_search(const dmd_size_request *request);

/* `font`, or for NULL the step's built-in, as large as it can be drawn within the step's size; or
 * else at its smallest. NULL after an error. */
const dmd_font *dmd_font_at_step(dmd_fonts *fonts, const dmd_font *font, dmd_size_step step);

/* Reports a size in pixels that is too small for `font`, or for NULL, for every built-in. */
bool dmd_font_check_size(dmd_fonts *fonts, const dmd_font *font, int32_t size, dmd_place place);

/* Whether it is an outline font that was opened by `size_optional`, and has no size of its own. */
bool dmd_font_lacks_size(const dmd_font *font);

#endif
