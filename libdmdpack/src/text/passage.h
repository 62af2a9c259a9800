/* A text's characters with all that is known of them before a font is chosen; for text/ alone. */
#ifndef DMD_TEXT_PASSAGE_H
#define DMD_TEXT_PASSAGE_H

#include "text/layout.h"

#include <fribidi.h>
#include <hb.h>

#define DMD_SOFT_HYPHEN 0xADU
#define DMD_ZERO_WIDTH_SPACE 0x200BU
#define DMD_ZERO_WIDTH_JOINER 0x200DU

/* How good a place the start of a character is for a new line, worst first. */
typedef enum {
    DMD_BREAK_NEVER,     /* inside a cluster */
    DMD_BREAK_FORCED,    /* inside a word */
    DMD_BREAK_RELUCTANT, /* inside "9-5" or a run of Thai: only if nothing better fits */
    DMD_BREAK_FREE,
} dmd_break;

typedef struct {
    uint32_t span;
    hb_script_t script;
    hb_unicode_general_category_t category;
    FriBidiParType paragraph; /* the direction of the paragraph that it is in */
    dmd_break break_before;
} dmd_character;

/* The arrays are apart because FriBidi and HarfBuzz read them so. Every line end is a '\n'. */
typedef struct {
    const dmd_text_span *spans;
    size_t span_count;
    uint32_t count;
    uint32_t *codes;
    const uint32_t *forms; /* `codes`, with each joined Arabic letter as its presentation form */
    FriBidiCharType *types;
    FriBidiLevel *levels;
    dmd_character *characters;
    bool right_to_left;
} dmd_passage;

size_t dmd_passage_length(const dmd_text_span *spans, size_t span_count);

/* The length must be within DMD_MAX_TEXT_CHARACTERS. False when memory runs out. */
bool dmd_passage_read(dmd_arena *arena, const dmd_text_span *spans, size_t span_count,
                      dmd_passage *out);

/* Where the cluster that starts at `index` ends. */
uint32_t dmd_cluster_end(const dmd_passage *passage, uint32_t index);

/* breaks.c: fills in every `break_before`. */
void dmd_mark_breaks(dmd_passage *passage);

static inline bool dmd_is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

/* Whether it is a space at which a line may end. */
bool dmd_is_space(const dmd_passage *passage, uint32_t index);

#endif
