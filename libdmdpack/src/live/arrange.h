/* Arranging decides where the parts of a reading go. A *case* is a range of one source in which the
 * same parts are there, such as 10 to 99. Each case is laid out as ordinary text, which is why a
 * field looks like a static page. The result is a plan for each of the field's slots.
 *
 * Where several sources share a reading, each moves the parts of the others. There is then a
 * *layout* for each choice of one case from every source, which the player finds through one level
 * of branch slots for each source. */
#ifndef DMD_LIVE_ARRANGE_H
#define DMD_LIVE_ARRANGE_H

#include "live/reading.h"

typedef struct {
    const char *text;
    int32_t pen_x, baseline; /* in the field's box */
    uint32_t radix;          /* of a digit, whose text is its glyphs */
} dmd_placed_text;

typedef DMD_ARRAY(dmd_placed_text) dmd_placed_texts;

/* What one slot shows. */
typedef struct {
    dmd_part part;          /* when it shows, and which glyph; its text is not used */
    dmd_placed_texts texts; /* they all show together */
    size_t layout;
    const struct dmd_patch_set *patches; /* once it is painted */
} dmd_slot_plan;

typedef struct {
    uint8_t source; /* as a part has it */
    int32_t low, high;
} dmd_case;

/* The cases of one source, in order. */
typedef struct {
    const dmd_case *cases;
    size_t count;
} dmd_branch_level;

typedef struct {
    dmd_text_span span;    /* with the font that `auto` or shrinking came to, and no text */
    dmd_text_style style;  /* with the scale likewise */
    bool in_pairs;         /* two digits share a slot where they can */
    int32_t digit_advance; /* of the widest; narrower ones are centred in as much */
    DMD_ARRAY(dmd_slot_plan) plans; /* those of one source are in the order of its cases */
    /* Layouts are numbered with the last level counting fastest, and the placeholder comes after
     * them all. With no levels, every plan is in layout 0. */
    dmd_branch_level levels[DMD_SOURCE_COUNT];
    size_t level_count;
    dmd_box ink;           /* round all that it can show, in the field's box */
    dmd_painted_run paint; /* with no ramp for a plain colour; the caller gives it */
} dmd_arrangement;

/* `out` comes with the span, the style and `in_pairs` that the script asks for. The result lives in
 * the reading's arena. False after an error, such as a reading that does not fit. */
bool dmd_arrange(dmd_diag *diag, dmd_fonts *fonts, const dmd_reading *reading,
                 dmd_arrangement *out);

/* Room for the largest of the reading's cases, as dmd_text_measure gives it. */
bool dmd_arrange_measure(dmd_fonts *fonts, const dmd_reading *reading, dmd_arrangement *start,
                         dmd_text_extent *out);

/* An example is a reading as plain text, such as "88:88", for one value of each source. Laying it
 * out as any other text shows where each part of the reading lies. */
typedef struct {
    const dmd_part *parts;
    size_t part_count;
    int32_t values[DMD_SOURCE_COUNT];
    char digit; /* stands for every digit */
} dmd_example;

/* With `only` other than DMD_SOURCE_ZERO, just that source's parts, on one line. NULL when memory
 * runs out, as below. */
const char *dmd_example_text(const dmd_example *example, uint8_t only, dmd_arena *arena);

/* For each part, a text on each line that it has ink on. `block` is the example's text, laid out.
 */
dmd_placed_texts *dmd_example_place(const dmd_example *example, const dmd_text_block *block,
                                    dmd_arena *arena);

#endif
