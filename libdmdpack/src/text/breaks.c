/* Classes of characters, where clusters start, and where a line may: the parts of Unicode's annexes
 * 29 and 14 that signs meet, with the Japanese and Chinese rules on what may start or end a line
 * (kinsoku). */
#include "base/numbers.h"
#include "text/characters.h"

#define ZERO_WIDTH_NON_JOINER 0x200CU
#define TEXT_SELECTOR 0xFE0EU
#define EMOJI_SELECTOR 0xFE0FU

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

/* The blocks of emoji, which Unicode goes on filling. */
static const code_range pictographs[] = {{0x1F000, 0x1FAFF}};

/* The symbols below those blocks that are emoji with no selector (Emoji_Presentation). */
static const code_range early_emoji[] = {
    {0x231A, 0x231B}, {0x23E9, 0x23EC}, {0x23F0, 0x23F0}, {0x23F3, 0x23F3}, {0x25FD, 0x25FE},
    {0x2614, 0x2615}, {0x2648, 0x2653}, {0x267F, 0x267F}, {0x2693, 0x2693}, {0x26A1, 0x26A1},
    {0x26AA, 0x26AB}, {0x26BD, 0x26BE}, {0x26C4, 0x26C5}, {0x26CE, 0x26CE}, {0x26D4, 0x26D4},
    {0x26EA, 0x26EA}, {0x26F2, 0x26F3}, {0x26F5, 0x26F5}, {0x26FA, 0x26FA}, {0x26FD, 0x26FD},
    {0x2705, 0x2705}, {0x270A, 0x270B}, {0x2728, 0x2728}, {0x274C, 0x274C}, {0x274E, 0x274E},
    {0x2753, 0x2755}, {0x2757, 0x2757}, {0x2795, 0x2797}, {0x27B0, 0x27B0}, {0x27BF, 0x27BF},
    {0x2B1B, 0x2B1C}, {0x2B50, 0x2B50}, {0x2B55, 0x2B55}};

/* Letters and symbols that are blank by design: Hangul fillers, empty Braille, and an object's
 * place. */
static const code_range blanks[] = {
    {0x115F, 0x1160}, {0x2800, 0x2800}, {0x3164, 0x3164}, {0xFFA0, 0xFFA0}, {0xFFFC, 0xFFFC}};

static bool in_ranges(uint32_t code, const code_range *ranges, size_t count) {
    for (size_t i = 0; i < count && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

bool dmd_is_space(const dmd_characters *text, uint32_t index) {
    return text->info[index].category == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR &&
           !IN_RANGES(text->codes[index], glue);
}

bool dmd_is_emoji(const dmd_characters *text, uint32_t start, uint32_t end) {
    for (uint32_t i = start + 1; i < end; i++) {
        uint32_t code = text->codes[i];
        if (code == TEXT_SELECTOR || code == EMOJI_SELECTOR || code == DMD_KEYCAP ||
            dmd_is_skin_tone(code)) {
            return code != TEXT_SELECTOR;
        }
    }
    return IN_RANGES(text->codes[start], pictographs) || IN_RANGES(text->codes[start], early_emoji);
}

bool dmd_is_visible(const dmd_characters *text, uint32_t index) {
    switch (text->info[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_CONTROL:
    case HB_UNICODE_GENERAL_CATEGORY_FORMAT:
    case HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR:
        return false;
    default:
        return !IN_RANGES(text->codes[index], blanks);
    }
}

static bool continues_cluster(const dmd_characters *text, uint32_t index) {
    uint32_t code = text->codes[index];
    uint32_t previous = text->codes[index - 1];
    if (code == '\n' || previous == '\n' || dmd_picture_at(text, index) ||
        dmd_picture_at(text, index - 1)) {
        return false;
    }
    if (dmd_is_regional_indicator(code) && dmd_is_regional_indicator(previous)) {
        return text->info[index - 1].break_before != DMD_BREAK_NEVER;
    }
    switch (text->info[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK:
        return true;
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_SYMBOL:
    case HB_UNICODE_GENERAL_CATEGORY_MATH_SYMBOL:
    case HB_UNICODE_GENERAL_CATEGORY_UNASSIGNED: /* an emoji that is newer than HarfBuzz */
        return previous == DMD_ZERO_WIDTH_JOINER;
    default:
        return IN_RANGES(code, extenders);
    }
}

static bool may_start_line(const dmd_characters *text, uint32_t index) {
    switch (text->info[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_CLOSE_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_FINAL_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_DASH_PUNCTUATION:
        return false;
    default:
        return !IN_RANGES(text->codes[index], non_starters);
    }
}

static bool may_end_line(const dmd_characters *text, uint32_t index) {
    switch (text->info[index].category) {
    case HB_UNICODE_GENERAL_CATEGORY_OPEN_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_INITIAL_PUNCTUATION:
    case HB_UNICODE_GENERAL_CATEGORY_CURRENCY_SYMBOL:
        return false;
    default:
        return !IN_RANGES(text->codes[index], leading_vowels);
    }
}

static bool is_gap(const dmd_characters *text, uint32_t index) {
    return index >= text->count || text->codes[index] == '\n' || dmd_is_space(text, index);
}

/* Between the clusters that start at `before` and at `index`. */
static dmd_break break_between(const dmd_characters *text, uint32_t before, uint32_t index) {
    uint32_t previous = text->codes[before];
    uint32_t code = text->codes[index];
    if (is_gap(text, index) || IN_RANGES(code, glue) || IN_RANGES(previous, glue)) {
        return DMD_BREAK_IN_WORD;
    }
    if (is_gap(text, before)) {
        bool trails = IN_RANGES(code, spaced_punctuation) && is_gap(text, index + 1);
        return trails ? DMD_BREAK_DISCOURAGED : DMD_BREAK_ALLOWED;
    }
    if (previous == DMD_ZERO_WIDTH_SPACE || previous == DMD_SOFT_HYPHEN) {
        return DMD_BREAK_ALLOWED;
    }
    if (!may_start_line(text, index) || !may_end_line(text, before)) {
        return DMD_BREAK_IN_WORD;
    }
    /* A hyphen that starts a word is a minus sign. */
    if (IN_RANGES(previous, hyphens) && before > 0 && !is_gap(text, before - 1)) {
        return dmd_is_digit(code) ? DMD_BREAK_DISCOURAGED : DMD_BREAK_ALLOWED;
    }
    if (IN_RANGES(previous, ideographic) || IN_RANGES(code, ideographic)) {
        return DMD_BREAK_ALLOWED;
    }
    bool emoji = IN_RANGES(previous, pictographs) || IN_RANGES(code, pictographs) ||
                 dmd_picture_at(text, before) || dmd_picture_at(text, index);
    return emoji || IN_RANGES(code, unspaced) ? DMD_BREAK_DISCOURAGED : DMD_BREAK_IN_WORD;
}

bool dmd_is_hyphen(uint32_t code) {
    return code == DMD_SOFT_HYPHEN || IN_RANGES(code, hyphens);
}

void dmd_find_breaks(dmd_characters *text) {
    uint32_t before = 0;
    for (uint32_t i = 0; i < text->count; i++) {
        if (i > 0 && continues_cluster(text, i)) {
            text->info[i].break_before = DMD_BREAK_NEVER;
            continue;
        }
        text->info[i].break_before = i == 0 ? DMD_BREAK_ALLOWED : break_between(text, before, i);
        before = i;
    }
}
