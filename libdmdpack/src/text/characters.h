/* A text's characters with all that is known of them before a font is chosen; for text/ alone. */
#ifndef DMD_TEXT_CHARACTERS_H
#define DMD_TEXT_CHARACTERS_H

#include "text/layout.h"

#include <fribidi.h>
#include <hb.h>

#define DMD_SOFT_HYPHEN 0xADU
#define DMD_ZERO_WIDTH_SPACE 0x200BU
#define DMD_ZERO_WIDTH_JOINER 0x200DU
#define DMD_KEYCAP 0x20E3U
#define DMD_FIRST_REGIONAL_INDICATOR 0x1F1E6U
#define DMD_MAX_STAND_INS 4

/* How good a place the start of a character is for a new line, worst first. */
typedef enum {
    DMD_BREAK_NEVER,       /* inside a cluster */
    DMD_BREAK_IN_WORD,     /* only to cut a word that is wider than the box */
    DMD_BREAK_DISCOURAGED, /* inside "9-5" or a run of Thai: only if nothing better fits */
    DMD_BREAK_ALLOWED,
} dmd_break;

typedef struct {
    uint32_t span;
    hb_script_t script;
    hb_unicode_general_category_t category;
    FriBidiParType paragraph; /* the direction of the paragraph that it is in */
    dmd_break break_before;
} dmd_character_info;

/* The arrays are apart because FriBidi and HarfBuzz read them so. Every line end is a '\n'. */
typedef struct {
    const dmd_text_span *spans;
    size_t span_count;
    uint32_t count;
    uint32_t *codes;
    const uint32_t *forms; /* `codes`, with each joined Arabic letter as its presentation form */
    FriBidiCharType *types;
    FriBidiLevel *levels;
    dmd_character_info *info;
    bool right_to_left;
} dmd_characters;

size_t dmd_count_characters(const dmd_text_span *spans, size_t span_count);

/* The length must be within DMD_MAX_TEXT_CHARACTERS. False when memory runs out. */
bool dmd_characters_decode(dmd_arena *arena, const dmd_text_span *spans, size_t span_count,
                           dmd_characters *out);

/* Where the cluster that starts at `index` ends. */
uint32_t dmd_cluster_end(const dmd_characters *text, uint32_t index);

/* breaks.c: fills in every `break_before`. */
void dmd_find_breaks(dmd_characters *text);

/* Soft hyphens too. */
bool dmd_is_hyphen(uint32_t code);

/* NULL for a character of text. */
static inline const dmd_text_picture *dmd_picture_at(const dmd_characters *text, uint32_t index) {
    return text->spans[text->info[index].span].picture;
}

static inline bool dmd_is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

/* Two of these letters make a flag. */
static inline bool dmd_is_regional_indicator(uint32_t code) {
    return code >= DMD_FIRST_REGIONAL_INDICATOR && code <= 0x1F1FF;
}

static inline bool dmd_is_skin_tone(uint32_t code) {
    return code >= 0x1F3FB && code <= 0x1F3FF;
}

/* Whether a cluster is an emoji unless it is asked to be text, or is asked to be an emoji. */
bool dmd_is_emoji(const dmd_characters *text, uint32_t start, uint32_t end);

/* Whether a character is meant to light any pixel. */
bool dmd_is_visible(const dmd_characters *text, uint32_t index);

/* Whether it is a space at which a line may end. */
bool dmd_is_space(const dmd_characters *text, uint32_t index);

/* Plain characters to draw in the place of one that no font has. */
typedef struct {
    uint32_t codes[4];
    uint32_t length;
} dmd_stand_in;

/* stand_ins.c: returns how many there are, best first. */
size_t dmd_find_stand_ins(const dmd_characters *text, uint32_t index,
                          dmd_stand_in out[DMD_MAX_STAND_INS]);

#endif
