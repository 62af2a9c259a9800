/* The plain equivalents of typographic characters, for fonts that lack them. Nothing here may
 * change what a text says: 10² is not 102, nor 1½ 11/2. */
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/characters.h"

#include <string.h>

#define FIRST_FULL_WIDTH 0xFF01U
#define LAST_FULL_WIDTH 0xFF5EU
#define FIRST_STYLED_LETTER 0x1D400U
#define LAST_STYLED_LETTER 0x1D6A3U
#define FIRST_STYLED_DIGIT 0x1D7CEU
#define LAST_STYLED_DIGIT 0x1D7FFU
#define FIRST_SUBSCRIPT 0x2080U
#define LETTERS 26U

/* Each of `forms` can be `plain`. Where a character is in several rows, the first is the best. */
static const struct {
    const char *forms, *plain;
} equivalents[] = {
    {"ʼ", "’"},          {"ʻ", "‘"},
    {"‘’‚‛′ʹʻʼʽ´", "'"}, {"“”„‟″«»〝〞", "\""},
    {"‹", "<"},          {"›", ">"},
    {"―", "—"},          {"—", "―"},
    {"−‒", "–"},         {"‐‑‒–—―−⁃﹘﹣", "-"},
    {"−", "－"},         {"…", "..."},
    {"‥", ".."},         {"․。", "."},
    {"、", ","},         {"•∙‧⋅・", "·"},
    {"·", "・"},         {"•", "*"},
    {"∗⁎", "*"},         {"×✕", "x"},
    {"⁄∕", "/"},         {"∶", ":"},
    {"∣¦", "|"},         {"〜", "～"},
    {"～", "〜"},        {"〜∼˜", "~"},
    {"‼", "!!"},         {"⁇", "??"},
    {"⁈", "?!"},         {"⁉", "!?"},
    {"ﬀ", "ff"},         {"ﬁ", "fi"},
    {"ﬂ", "fl"},         {"ﬃ", "ffi"},
    {"ﬄ", "ffl"},        {"ﬅﬆ", "st"},
    {"Ĳ", "IJ"},         {"ĳ", "ij"},
    {"ℓ", "l"},          {"™", "TM"},
    {"©", "(C)"},        {"®", "(R)"},
    {"№", "No"},         {"℃", "°C"},
    {"℉", "°F"},         {"˚", "°"},
    {"µ", "μ"},          {"μ", "µ"},
    {"≤", "<="},         {"≥", ">="},
    {"±", "+/-"},        {"￥", "¥"},
    {"¥", "￥"},         {"￡", "£"},
    {"£", "￡"},         {"￦", "₩"},
    {"Ș", "Ş"},          {"ș", "ş"},
    {"Ț", "Ţ"},          {"ț", "ţ"},
};

/* These would read as part of a number before them. After a digit, only `separator` keeps them
 * apart. */
static const struct {
    const char *form, *plain, *separator;
} numerals[] = {
    {"½", "1/2", " "}, {"⅓", "1/3", " "}, {"⅔", "2/3", " "}, {"¼", "1/4", " "},
    {"¾", "3/4", " "}, {"⅛", "1/8", " "}, {"⅜", "3/8", " "}, {"⅝", "5/8", " "},
    {"⅞", "7/8", " "}, {"¹", "1", "^"},   {"²", "2", "^"},   {"³", "3", "^"},
};

static void add_text(dmd_stand_in *stand_in, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        stand_in->codes[stand_in->length++] = dmd_utf8_next(&text, end);
    }
}

/* For the characters that have their equivalent by a rule; or 0. */
static uint32_t by_rule(uint32_t code, bool after_digit) {
    if (code >= FIRST_FULL_WIDTH && code <= LAST_FULL_WIDTH) {
        return code - FIRST_FULL_WIDTH + '!';
    }
    if (code >= '!' && code <= '~') {
        return code - '!' + FIRST_FULL_WIDTH; /* all that a JIS X 0208 font has of ASCII */
    }
    if (code >= FIRST_STYLED_LETTER && code <= LAST_STYLED_LETTER) {
        uint32_t letter = (code - FIRST_STYLED_LETTER) % (2 * LETTERS);
        return letter < LETTERS ? 'A' + letter : 'a' + letter - LETTERS;
    }
    if (code >= FIRST_STYLED_DIGIT && code <= LAST_STYLED_DIGIT) {
        return '0' + (code - FIRST_STYLED_DIGIT) % 10;
    }
    if (code >= FIRST_SUBSCRIPT && code < FIRST_SUBSCRIPT + 10 && !after_digit) {
        return '0' + code - FIRST_SUBSCRIPT;
    }
    if (dmd_is_regional_indicator(code)) {
        return 'A' + code - DMD_FIRST_REGIONAL_INDICATOR;
    }
    return 0;
}

size_t dmd_find_stand_ins(const dmd_characters *text, uint32_t index,
                          dmd_stand_in out[DMD_MAX_STAND_INS]) {
    uint32_t code = text->codes[index];
    memset(out, 0, DMD_MAX_STAND_INS * sizeof *out);
    if (text->info[index].break_before == DMD_BREAK_NEVER &&
        (dmd_is_skin_tone(code) || code == DMD_KEYCAP)) {
        out->codes[out->length++] = DMD_ZERO_WIDTH_SPACE;
        return 1;
    }
    bool after_digit = index > 0 && dmd_is_digit(text->codes[index - 1]);
    bool before_digit = index + 1 < text->count && dmd_is_digit(text->codes[index + 1]);
    char form[DMD_UTF8_MAX_BYTES + 1] = "";
    dmd_utf8_encode(code, form);
    size_t count = 0;
    for (size_t i = 0; i < DMD_COUNT(equivalents) && count + 1 < DMD_MAX_STAND_INS; i++) {
        if (strstr(equivalents[i].forms, form)) {
            add_text(&out[count++], equivalents[i].plain);
        }
    }
    for (size_t i = 0; i < DMD_COUNT(numerals) && !before_digit; i++) {
        if (strcmp(numerals[i].form, form) == 0) {
            add_text(&out[count], after_digit ? numerals[i].separator : "");
            add_text(&out[count++], numerals[i].plain);
        }
    }
    uint32_t plain = by_rule(code, after_digit);
    if (plain != 0) {
        out[count++] = (dmd_stand_in){{plain}, 1};
    }
    return count;
}
