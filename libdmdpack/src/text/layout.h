/* Text laid out in a box: shaped, wrapped, ordered and aligned. Laying out uses the font library,
 * so it is for one thread at a time; any number of threads may draw the resulting blocks. */
#ifndef DMD_TEXT_LAYOUT_H
#define DMD_TEXT_LAYOUT_H

#include "base/ramp.h"
#include "text/picture.h"
#include "text/sizes.h"

/* One text: nearly three hours of scrolling at ten letters a second. */
#define DMD_MAX_TEXT_CHARACTERS 100000U
/* Either way, for letter and line spacing. */
#define DMD_MAX_TEXT_SPACING 1024

typedef struct {
    const char *text;     /* UTF-8 */
    const dmd_font *font; /* NULL for `auto`; all such spans of a text get the same built-in */
    dmd_light color;
    dmd_place place;
    const dmd_text_picture *picture; /* or NULL; with one, `text` is DMD_PICTURE_TEXT */
    int32_t size; /* 0 for the font's own; with no font, it chooses among all the built-ins */
} dmd_text_span;

/* START is left or top and END is right or bottom, whichever way the text reads. */
typedef enum {
    DMD_TEXT_CENTER,
    DMD_TEXT_START,
    DMD_TEXT_END,
} dmd_text_align;

typedef enum {
    DMD_TEXT_ERROR,
    DMD_TEXT_CLIP,
    DMD_TEXT_SHRINK,
    DMD_TEXT_PAGES,
} dmd_text_overflow;

/* Zero is the default of every member but the size. The caller keeps each within its limit. */
typedef struct {
    int32_t width, height; /* of the box */
    bool endless_x;        /* for a sideways scroll: any width fits, and only newlines break */
    bool endless_y;        /* for a scroll up or down: any height fits */
    bool vertical;         /* upright letters, one under another; a newline starts a column */
    bool no_wrap;
    bool no_kerning;
    bool short_capitals; /* built-ins keep accents within the height of a capital, even with room */
    dmd_text_align align, valign;
    int32_t letter_spacing, line_spacing; /* display pixels added; may be negative */
    int32_t scale;                        /* multiplies each font's own; 0 counts as 1 */
    bool outlined;                        /* by one pixel, which may fall outside the box */
    dmd_light outline;
    bool mono; /* for 1-bit panels: hinted for them, and every pixel clear or solid */
    dmd_emoji_style emoji;
    dmd_curve curve; /* for the colours of emoji */
    bool bordered;   /* the text keeps a pixel from the box's edges wherever it can */
    dmd_text_overflow overflow;
} dmd_text_style;

/* What a reader takes for one letter: a base with its marks, or a ligature. Spaces count, except at
 * a line's end. Positions are from the top left corner of the style's box. */
typedef struct {
    dmd_box box; /* all its pixels, outline included; empty for a space */
    int32_t pen_x, baseline;
    int32_t advance;    /* with kerning and letter spacing */
    uint32_t character; /* the index of its first code point in all the spans together */
    const dmd_text_picture *picture; /* or NULL */
} dmd_text_cluster;

/* Characters whose colour is a gradient's. */
typedef struct {
    uint32_t first, end; /* as a cluster counts them */
    const dmd_ramp *ramp;
    bool fixed; /* it lies over the canvas that is drawn on; else over the style's box */
} dmd_painted_run;

/* Layout leaves this empty. */
typedef struct {
    const dmd_painted_run *runs; /* in order */
    size_t run_count;
    uint32_t tick, ticks; /* for dmd_ramp_shift */
    int32_t x, y; /* of the canvas that is drawn on, if it is part of the one that is meant */
} dmd_text_paint;

/* One boxful of text. */
typedef struct {
    /* Where its pixels lie in the style's box; empty when there are none. Along an endless axis it
     * starts at 0 and has the text's whole length, with any spaces at its ends. */
    dmd_box box;
    /* Along an endless axis: how far on a second copy starts if it is to follow like more text. */
    int32_t period_x, period_y;
    const dmd_text_cluster *clusters; /* in reading order */
    size_t cluster_count;
    const struct dmd_placed_glyph *glyphs; /* these four are for drawing alone */
    size_t glyph_count;
    bool outlined;
    dmd_light outline;
    dmd_text_paint paint;
} dmd_text_block;

typedef struct {
    const dmd_text_block *blocks;
    size_t block_count;   /* 1, or more under DMD_TEXT_PAGES */
    bool right_to_left;   /* by the first letter that has a direction */
    const dmd_font *font; /* what the first span was set in, after `auto`, `size` and shrinking */
    int32_t scale;        /* the style's, after shrinking */
    bool short_capitals;  /* the style asked for them, or they were needed */
} dmd_text;

/* The result lives in `arena` and points into `fonts`; the spans and the style are not kept.
 * Missing glyphs and text that does not fit are errors at the spans' places.
 *
 * In a font whose digits share one advance, a digit is never kerned and is placed as if it were as
 * large as all ten together, so texts that differ only in their digits get the same pens and
 * baselines. */
bool dmd_text_layout(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *spans,
                     size_t span_count, const dmd_text_style *style, dmd_text *out);

/* Whether the text fits with no help from `overflow`. It reports nothing, and text with any other
 * fault counts as fitting, so that dmd_text_layout reports that fault. */
bool dmd_text_fits(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                   const dmd_text_style *style);

/* The same, but it tells the faults apart. Under `exact`, no plain character stands in for one that
 * the font lacks, and no line ends inside a word. */
dmd_text_fit dmd_text_trial(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                            const dmd_text_style *style, bool exact);

typedef struct dmd_text_extent {
    int32_t width;
    int32_t height, ink_height; /* of all its lines, and of their pixels alone */
    int32_t line_height;        /* of the tallest */
} dmd_text_extent;

/* The room that a text asks for, with no help from `overflow`. The style's height plays no part,
 * and with a width of 0 only newlines break. False, with no report, if the fonts lack some of it.
 */
bool dmd_text_measure(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                      const dmd_text_style *style, dmd_text_extent *out);

/* dmd_text_layout for one span. Missing glyphs and too little room are not reported. */
bool dmd_text_try(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                  const dmd_text_style *style, dmd_text *out);

/* What dmd_text.right_to_left will be. */
bool dmd_text_right_to_left(const dmd_text_span *spans, size_t span_count);

/* Sets one line with its pen starting at `pen_x` on `baseline`, cut to the style's box; alignment,
 * wrapping and overflow play no part. The span needs a font. `period_x` is the line's advance. */
bool dmd_text_place(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                    const dmd_text_style *style, int32_t pen_x, int32_t baseline,
                    dmd_text_block *out);

/* Draws the first `cluster_count` clusters (SIZE_MAX for all) over `target`, with the top left
 * corner of the style's box at x, y. Nothing is drawn outside the block's box or the target. */
void dmd_text_draw(const dmd_text_block *block, size_t cluster_count, const dmd_canvas *target,
                   int32_t x, int32_t y);

/* Draws a frame of an animation in the block, outlined if that is, with its top left corner at x,
 * y.
 */
void dmd_text_draw_frame(const dmd_text_block *block, const dmd_canvas *frame,
                         const dmd_canvas *target, int32_t x, int32_t y);

/* The block as a canvas with alpha, which belongs at `block->box`. False when memory runs out. */
bool dmd_text_canvas(const dmd_text_block *block, dmd_arena *arena, dmd_canvas *out);

#endif
