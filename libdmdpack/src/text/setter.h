/* The steps from a passage to blocks, and the state that they share; for text/ alone. In order:
 * coverage.c picks faces, wrap.c finds lines by trying them in shape.c, and block.c places them. */
#ifndef DMD_TEXT_SETTER_H
#define DMD_TEXT_SETTER_H

#include "base/buffer.h"
#include "text/library.h"
#include "text/passage.h"

/* Positions stop growing here, far past any box, so that sums of a few stay in 32 bits. */
#define DMD_FAR (1 << 28)

typedef struct dmd_placed_glyph {
    const dmd_glyph *glyph;
    dmd_box box; /* its ink, scaled */
    int32_t scale;
    dmd_light color;
    uint32_t character; /* the first of its cluster */
    uint32_t order;     /* from the left of its line */
    int32_t pen_x, advance;
} dmd_placed_glyph;

typedef struct {
    dmd_face *face;
    int32_t scale;
    bool missing;
    bool tabular; /* a digit, in a face whose digits share one advance */
} dmd_face_choice;

/* Measured from where the pen starts, on the baseline. */
typedef struct {
    uint32_t start, end;
    bool hyphenated;     /* it ends at a soft hyphen, which shows */
    int32_t left, right; /* of its ink and of any spaces at its ends */
    int32_t advance;
    dmd_box ink; /* with every digit as large as all ten */
    int32_t ascent, descent;
} dmd_line;

/* Lines one under another, measured from the top of the first one's line box. */
typedef struct {
    size_t count;
    int32_t baseline; /* of the last */
    int32_t height;
    int32_t widest;
    dmd_box ink; /* only its rows mean anything */
} dmd_stack;

typedef struct {
    dmd_fonts *fonts;
    dmd_text_style style;
    dmd_passage passage;
    dmd_arena *scratch;
    const dmd_font **span_fonts; /* the ones being tried */
    dmd_face_choice *choices;    /* for each character */
    size_t missing_count;
    FriBidiLevel *line_levels; /* room for ordering one line */
    FriBidiStrIndex *line_order;
    int32_t *advances; /* for each character, as last shaped */
    dmd_buffer glyphs; /* dmd_placed_glyph: the line last shaped */
    dmd_buffer lines;  /* dmd_line */
    bool failed;       /* memory ran out */
} dmd_setter;

static inline int32_t dmd_not_far(int64_t position) {
    return position > DMD_FAR ? DMD_FAR : position < -DMD_FAR ? -DMD_FAR : (int32_t)position;
}

static inline const dmd_line *dmd_setter_lines(const dmd_setter *setter, size_t *count) {
    *count = setter->lines.size / sizeof(dmd_line);
    return (const dmd_line *)(const void *)setter->lines.bytes;
}

/* coverage.c: fills in `choices` and `missing_count` from `span_fonts`. False after an error. */
bool dmd_choose_faces(dmd_setter *setter);

/* Reports missing glyphs and damaged fonts; true if there are none. */
bool dmd_check_glyphs(const dmd_setter *setter);

/* shape.c: shapes characters in one face into the library's buffer. `line` is their context. */
void dmd_shape_run(dmd_setter *setter, dmd_face *face, const dmd_line *line, uint32_t start,
                   uint32_t end);

/* Orders and shapes the characters from `start` to `end` into `glyphs`, and measures them. */
dmd_line dmd_shape_line(dmd_setter *setter, uint32_t start, uint32_t end, bool hyphenated);

/* wrap.c */
typedef enum {
    DMD_WRAP_TRIAL,     /* stop as soon as it is plain that the text does not fit */
    DMD_WRAP_WHOLE,     /* a word that is too wide overhangs */
    DMD_WRAP_CUT_WORDS, /* a word that is too wide is cut */
} dmd_wrap;

/* Fills in `lines`, and returns them as a stack. */
dmd_stack dmd_wrap_lines(dmd_setter *setter, dmd_wrap how);
void dmd_stack_add(dmd_stack *stack, const dmd_line *line, const dmd_text_style *style);
bool dmd_stack_fits(const dmd_stack *stack, const dmd_text_style *style);

/* block.c: aligns some of `lines` in the box. False after an error. */
bool dmd_block_align(dmd_setter *setter, dmd_arena *arena, const dmd_line *lines, size_t count,
                     dmd_text_block *out);

/* As dmd_block_align, for one line at a given place. */
bool dmd_block_place(dmd_setter *setter, dmd_arena *arena, const dmd_line *line, int32_t pen_x,
                     int32_t baseline, dmd_text_block *out);

/* draw.c: `box` with room for an outline, if there is one. */
dmd_box dmd_outlined_box(dmd_box box, bool outlined);

#endif
