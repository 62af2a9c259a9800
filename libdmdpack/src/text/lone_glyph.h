/* One character set on its own, for a player that puts lines together from such pieces. */
#ifndef DMD_TEXT_LONE_GLYPH_H
#define DMD_TEXT_LONE_GLYPH_H

#include "text/layout.h"

typedef enum {
    DMD_LONE_FOUND,
    DMD_LONE_MISSING, /* the font lacks it; or several letters make no ligature */
    DMD_LONE_FAILED,  /* and reported */
} dmd_lone_result;

/* Measured from the pen, on the baseline, as a line of text would measure it. */
typedef struct {
    dmd_box ink;
    int32_t advance, ascent, descent;
    bool space;        /* a line may end at it */
    bool may_join;     /* its font has rules that may put it into a ligature */
    dmd_canvas pixels; /* the size of `ink`, with alpha; black unless it has colours of its own */
} dmd_lone_glyph;

/* The span has a font, and one character or the letters of a ligature. With `substitutes`, plainer
 * characters may stand for one that the font lacks, as in text. The pixels live in `arena`. */
dmd_lone_result dmd_lone_glyph_make(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                                    const dmd_text_style *style, bool substitutes,
                                    dmd_lone_glyph *out);

/* Whether a character's form or place depends on its neighbours, so that it cannot be set alone. */
bool dmd_needs_shaping(uint32_t code);

#endif
