/* Where the parts of a reading go. A *case* is a range of one source in which the same parts are
 * there. Each case is laid out as ordinary text, which is why a field looks like a static page. */
#ifndef DMD_LIVE_ARRANGE_H
#define DMD_LIVE_ARRANGE_H

#include "live/reading.h"

typedef struct {
    const char *text;
    int32_t pen_x, baseline; /* in the field's box */
    uint32_t radix;          /* of a digit, whose text is its glyphs */
} dmd_piece;

/* What one slot shows. All its pieces show together. */
typedef struct {
    dmd_part_kind kind;
    uint8_t source;
    int32_t low, high;
    uint32_t divisor, modulus;
    const dmd_piece *pieces;
    size_t piece_count;
    size_t layout; /* the one that it belongs to; see dmd_arrangement */
} dmd_mark;

typedef struct {
    uint8_t source; /* as a part has it */
    int32_t low, high;
} dmd_case;

/* The cases of one source, in order. */
typedef struct {
    const dmd_case *cases;
    size_t count;
} dmd_fork;

typedef struct {
    dmd_text_span span;    /* with the font that `auto` or shrinking came to, and no text */
    dmd_text_style style;  /* with the scale likewise */
    bool in_pairs;         /* two digits make one mark where they can */
    int32_t digit_advance; /* of the widest; narrower ones are centred in as much */
    const dmd_mark *marks; /* those of one source are in the order of its cases */
    size_t mark_count;
    /* Where sources share a reading, each moves the parts of the others. There is then a *layout*
     * for each choice of one case from every fork, numbered with the last fork counting fastest.
     * The dashes come after them all. With no forks, every mark is in layout 0. */
    dmd_fork forks[DMD_SOURCE_COUNT];
    size_t fork_count;
} dmd_arrangement;

/* `out` comes with the span, the style and `in_pairs` that the script asks for. The result lives in
 * the reading's arena. False after an error, such as a reading that does not fit. */
bool dmd_arrange(dmd_diag *diag, dmd_fonts *fonts, const dmd_reading *reading,
                 dmd_arrangement *out);

#endif
