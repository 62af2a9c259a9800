/* Where clusters start, and where a line may: the parts of Unicode's annexes 29 and 14 that signs
 * meet, with the Japanese and Chinese rules on what may start or end a line (kinsoku). */
#include "base/numbers.h"
#include "text/passage.h"

#define ZERO_WIDTH_NON_JOINER 0x200CU

/* A table of these is in rising order. */
typedef struct {
    uint32_t first, last;
} code_range;

#define IN_RANGES(code, ranges) in_ranges(code, ranges, DMD_COUNT(ranges))

/* No-break spaces, the no-break hyphen, and word joiners. */
static const code_range glue[] = {{0xA0, 0xA0},     {0x2007, 0x2007}, {0x2011, 0x2011},
                                  {0x202F, 0x202F}, {0x2060, 0x2060}, {0xFEFF, 0xFEFF}};

static const code_range hyphens[] = {
    {'-', '-'}, {0x58A, 0x58A}, {0x5BE, 0x5BE}, {0x2010, 0x2010}, {0x2012, 0x2014}};

/* Beside marks: Thai and Lao AM, Hangul vowels and finals, the joiners, half-width voicing marks,
 * skin tones and emoji tags. */
static const code_range extenders[] = {
    {0xE33, 0xE33},    {0xEB3, 0xEB3},
    {0x1160, 0x11FF},  {ZERO_WIDTH_NON_JOINER, DMD_ZERO_WIDTH_JOINER},
    {0xFF9E, 0xFF9F},  {0x1F3FB, 0x1F3FF},
    {0xE0020, 0xE007F}};

/* Ideographs, kana, and their punctuation and full-width forms. */
static const code_range ideographic[] = {{0x2E80, 0x312F}, {0x3190, 0xA4CF}, {0xF900, 0xFAFF},
                                         {0xFE30, 0xFE4F}, {0xFF00, 0xFF9F}, {0x20000, 0x3FFFF}};

/* Thai, Lao, Myanmar and Khmer, whose words only a dictionary could find, and Korean. */
static const code_range unspaced[] = {
    {0xE00, 0xEFF}, {0x1000, 0x109F}, {0x1780, 0x17FF}, {0xAC00, 0xD7A3}};

/* Thai and Lao vowels that are written before their consonant. */
static const code_range leading_vowels[] = {{0xE40, 0xE44}, {0xEC0, 0xEC4}};

/* Beside punctuation: the degree sign, Thai and Lao trailing vowels, repeat and length marks, and
 * small kana. */
static const code_range non_starters[] = {
    {0xB0, 0xB0},     {0xE2F, 0xE32},   {0xE45, 0xE46},   {0xEB0, 0xEB2},   {0x2103, 0x2103},
    {0x3005, 0x3005}, {0x3041, 0x3041}, {0x3043, 0x3043}, {0x3045, 0x3045}, {0x3047, 0x3047},
    {0x3049, 0x3049}, {0x3063, 0x3063}, {0x3083, 0x3083}, {0x3085, 0x3085}, {0x3087, 0x3087},
    {0x308E, 0x308E}, {0x3095, 0x309E}, {0x30A1, 0x30A1}, {0x30A3, 0x30A3}, {0x30A5, 0x30A5},
    {0x30A7, 0x30A7}, {0x30A9, 0x30A9}, {0x30C3, 0x30C3}, {0x30E3, 0x30E3}, {0x30E5, 0x30E5},
    {0x30E7, 0x30E7}, {0x30EE, 0x30EE}, {0x30F5, 0x30F6}, {0x30FC, 0x30FE}, {0x31F0, 0x31FF},
    {0xFF5E, 0xFF5E}, {0xFF67, 0xFF70}};

/* French sets these off with a space, and they still belong to the word before. */
static const code_range spaced_punctuation[] = {{'!', '!'}, {':', ';'}, {'?', '?'}, {0xBB, 0xBB}};

static bool in_ranges(uint32_t code, const code_range *ranges, size_t count) {
    for (size_t i = 0; i < count && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

bool dmd_is_space(const dmd_passage *passage, uint32_t index) {
    return passage->characters[index].category == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR &&
           !IN_RANGES(passage->codes[index], glue);
}

static bool continues_cluster(const dmd_passage *passage, uint32_t index) {
    uint32_t code = passage->codes[index];
    uint32_t previous = passage->codes[index - 1];
    if (code == '\n' || previous == '\n') {
        return false;
    }
    switch (passage->characters[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK:
        return true;
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_SYMBOL:
        return previous == DMD_ZERO_WIDTH_JOINER;
    default:
        return IN_RANGES(code, extenders);
    }
}

static bool may_start_line(const dmd_passage *passage, uint32_t index) {
    switch (passage->characters[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_CLOSE_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_FINAL_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_DASH_PUNCTUATION:
        return false;
    default:
        return !IN_RANGES(passage->codes[index], non_starters);
    }
}

static bool may_end_line(const dmd_passage *passage, uint32_t index) {
    switch (passage->characters[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_OPEN_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_INITIAL_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_CURRENCY_SYMBOL:
        return false;
    default:
        return !IN_RANGES(passage->codes[index], leading_vowels);
    }
}

static bool is_gap(const dmd_passage *passage, uint32_t index) {
    return index >= passage->count || passage->codes[index] == '\n' || dmd_is_space(passage, index);
}

/* Between the clusters that start at `before` and at `index`. */
static dmd_break break_between(const dmd_passage *passage, uint32_t before, uint32_t index) {
    uint32_t previous = passage->codes[before];
    uint32_t code = passage->codes[index];
    if (is_gap(passage, index) || IN_RANGES(code, glue) || IN_RANGES(previous, glue)) {
        return DMD_BREAK_FORCED;
    }
    if (is_gap(passage, before)) {
        bool trails = IN_RANGES(code, spaced_punctuation) && is_gap(passage, index + 1);
        return trails ? DMD_BREAK_RELUCTANT : DMD_BREAK_FREE;
    }
    if (previous == DMD_ZERO_WIDTH_SPACE || previous == DMD_SOFT_HYPHEN) {
        return DMD_BREAK_FREE;
    }
    if (!may_start_line(passage, index) || !may_end_line(passage, before)) {
        return DMD_BREAK_FORCED;
    }
    /* A hyphen that starts a word is a minus sign. */
    if (IN_RANGES(previous, hyphens) && before > 0 && !is_gap(passage, before - 1)) {
        return dmd_is_digit(code) ? DMD_BREAK_RELUCTANT : DMD_BREAK_FREE;
    }
    if (IN_RANGES(previous, ideographic) || IN_RANGES(code, ideographic)) {
        return DMD_BREAK_FREE;
    }
    return IN_RANGES(code, unspaced) ? DMD_BREAK_RELUCTANT : DMD_BREAK_FORCED;
}

void dmd_mark_breaks(dmd_passage *passage) {
    uint32_t before = 0;
    for (uint32_t i = 0; i < passage->count; i++) {
        if (i > 0 && continues_cluster(passage, i)) {
            passage->characters[i].break_before = DMD_BREAK_NEVER;
            continue;
        }
        passage->characters[i].break_before =
            i == 0 ? DMD_BREAK_FREE : break_between(passage, before, i);
        before = i;
    }
}
