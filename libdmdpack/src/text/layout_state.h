/* The steps from characters to blocks, and the state that they share; for text/ alone. In order:
 * fit.c and fit_size.c try fonts, fallback.c picks faces, wrap.c finds lines by trying them in
 * shape.c, and block.c places them. */
#ifndef DMD_TEXT_LAYOUT_STATE_H
#define DMD_TEXT_LAYOUT_STATE_H

#include "base/array.h"
#include "text/characters.h"
#include "text/library.h"

/* Positions stop growing here, far past any box, so that sums of a few stay in 32 bits. */
#define DMD_MAX_POSITION (1 << 28)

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
    dmd_stand_in stand_in; /* of length 0 where the character itself is drawn */
    bool missing;
    bool tabular; /* a digit, in a face whose digits share one advance */
} dmd_face_choice;

/* Measured from where the pen starts, on the baseline. */
typedef struct {
    uint32_t start, end;
    bool hyphenated;     /* it ends at a soft hyphen, which shows */
    bool starts_column;  /* of vertical text */
    int32_t left, right; /* of its ink and of any spaces at its ends */
    int32_t advance;
    dmd_box ink; /* with every digit as large as all ten */
    int32_t ascent, descent;
} dmd_line;

/* The size of lines one under another, measured from the top of the first one's line box. */
typedef struct {
    size_t count;
    int32_t baseline, bottom; /* of the last */
    int32_t column_x;         /* where its column starts */
    int32_t height;
    int32_t widest;
    dmd_box ink; /* only its rows mean anything */
} dmd_text_size;

typedef struct {
    dmd_fonts *fonts;
    dmd_text_style style;
    dmd_box room;        /* the style's box, less any gap inside a border */
    bool stand_ins;      /* whether they may be used */
    bool short_capitals; /* as the style asks, or as the room does */
    bool whole_words;    /* lines do not end at hyphens, or where that is discouraged */
    bool shrinking;      /* a size in pixels is only the most */
    bool paged;
    dmd_characters text;
    dmd_arena *scratch;
    int32_t largest_size; /* of the spans */
    const dmd_font *
        *settled_fonts; /* for each span: its own, at its size if that is not the largest */
    const dmd_font **given_fonts; /* those, with the size being tried; NULL for `auto` */
    const dmd_font **span_fonts;  /* the ones being tried */
    dmd_face_choice *choices;     /* for each character */
    size_t missing_count;
    FriBidiLevel *line_levels; /* room for ordering one line */
    FriBidiStrIndex *line_order;
    int32_t *advances;                  /* for each character, as last shaped */
    DMD_ARRAY(dmd_placed_glyph) glyphs; /* of the line last shaped */
    DMD_ARRAY(dmd_line) lines;
    bool out_of_memory;
} dmd_layout_state;

static inline int32_t dmd_clamp_position(int64_t position) {
    return position > DMD_MAX_POSITION    ? DMD_MAX_POSITION
           : position < -DMD_MAX_POSITION ? -DMD_MAX_POSITION
                                          : (int32_t)position;
}

/* layout.c. End the state with dmd_layout_close, whatever dmd_layout_open returns. */
bool dmd_layout_open(dmd_layout_state *state, dmd_fonts *fonts, const dmd_text_span *spans,
                     size_t span_count, const dmd_text_style *style);
void dmd_layout_close(dmd_layout_state *state);

/* fit_size.c: settles `given_fonts`, and then does as dmd_try_given_fonts. */
dmd_text_fit dmd_try_sizes(dmd_layout_state *state);

/* fit.c: dmd_choose_fonts for `given_fonts` and `stand_ins` as they are. */
dmd_text_fit dmd_try_given_fonts(dmd_layout_state *state);

/* Settles `span_fonts` with no help from `overflow`, and fills in `lines` if they fit. */
dmd_text_fit dmd_choose_fonts(dmd_layout_state *state);

/* The same with that help, and with a gap inside a border. */
dmd_text_fit dmd_fit_text(dmd_layout_state *state);

/* fallback.c: fills in `choices` and `missing_count` from `span_fonts`. False after an error. */
bool dmd_choose_faces(dmd_layout_state *state);

/* missing.c: reports missing glyphs and damaged fonts; true if there are none. */
bool dmd_check_glyphs(dmd_layout_state *state);

/* shape.c: shapes characters in one face into the library's buffer. `line` is their context. */
void dmd_shape_run(dmd_layout_state *state, dmd_face *face, const dmd_line *line, uint32_t start,
                   uint32_t end);

/* Orders and shapes the characters from `start` to `end` into `glyphs`, and measures them. */
dmd_line dmd_shape_line(dmd_layout_state *state, uint32_t start, uint32_t end, bool hyphenated);

/* picture.c: adds the picture that is character `index` to `glyphs` and `line`, with no pixels. */
void dmd_shape_picture(dmd_layout_state *state, uint32_t index, dmd_line *line);

/* Adds the pictures to the ink of a line that is shaped. Each first moves up or down by the least
 * that lets it share the room with the letters' accents and tails. */
void dmd_settle_pictures(dmd_layout_state *state, dmd_line *line);

/* Gives the pictures among `glyphs` their pixels. False after an error. */
bool dmd_draw_pictures(const dmd_layout_state *state, dmd_arena *arena, dmd_placed_glyph *glyphs,
                       size_t count);

/* wrap.c */
typedef enum {
    DMD_WRAP_TRIAL,     /* stop as soon as it is plain that the text does not fit */
    DMD_WRAP_WHOLE,     /* a word that is too wide overhangs */
    DMD_WRAP_CUT_WORDS, /* a word that is too wide is cut */
} dmd_wrap;

/* Fills in `lines`, and returns their size. */
dmd_text_size dmd_wrap_lines(dmd_layout_state *state, dmd_wrap how);
void dmd_text_size_add(dmd_text_size *size, const dmd_line *line, const dmd_text_style *style);
bool dmd_text_size_fits(const dmd_text_size *size, const dmd_layout_state *state);

/* vertical.c: the line of the next letter before `stop`, which `*start` moves past. */
dmd_line dmd_take_letter(dmd_layout_state *state, uint32_t *start, uint32_t stop);

/* The width of the column that the first of `lines` starts, and the gap before that column. */
int32_t dmd_column_width(const dmd_line *lines, size_t count);
int32_t dmd_column_gap(const dmd_line *line);

/* block.c: aligns some of `lines` in the box. False after an error. */
bool dmd_block_align(dmd_layout_state *state, dmd_arena *arena, const dmd_line *lines, size_t count,
                     dmd_text_block *out);

/* As dmd_block_align, for one line at a given place. */
bool dmd_block_place(dmd_layout_state *state, dmd_arena *arena, const dmd_line *line, int32_t pen_x,
                     int32_t baseline, dmd_text_block *out);

/* draw.c: `box` with room for an outline, if there is one. */
dmd_box dmd_outlined_box(dmd_box box, bool outlined);

#endif
