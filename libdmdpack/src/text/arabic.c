/* Presentation forms from FriBidi, and the lam-alef ligature. */
#include "text/arabic.h"

#include "base/numbers.h"

#include <string.h>

#define INITIAL_LAM 0xFEDFU
#define MEDIAL_LAM 0xFEE0U

/* After a medial lam the ligature is the next code. FriBidi's own misses a lam that has a vowel. */
static const struct {
    uint32_t final_alef, ligature;
} lam_alefs[] = {{0xFE82, 0xFEF5}, {0xFE84, 0xFEF7}, {0xFE88, 0xFEF9}, {0xFE8E, 0xFEFB}};

uint32_t dmd_arabic_isolated(uint32_t code) {
    FriBidiChar form = code;
    FriBidiCharType type = fribidi_get_bidi_type(code);
    if (type == FRIBIDI_TYPE_AL) {
        FriBidiLevel level = 1;
        FriBidiArabicProp joining = fribidi_get_joining_type(code);
        fribidi_join_arabic(&type, 1, &level, &joining);
        fribidi_shape_arabic(FRIBIDI_FLAG_SHAPE_ARAB_PRES, &level, 1, &joining, &form);
    }
    return form;
}

bool dmd_arabic_find_forms(dmd_arena *arena, dmd_characters *text) {
    uint32_t first = 0;
    while (first < text->count && text->types[first] != FRIBIDI_TYPE_AL) {
        first++;
    }
    text->forms = text->codes;
    if (first == text->count) {
        return true;
    }
    FriBidiStrIndex length = (FriBidiStrIndex)text->count;
    FriBidiArabicProp *joining = dmd_arena_alloc(arena, text->count, sizeof *joining);
    uint32_t *forms = dmd_arena_alloc(arena, text->count, sizeof *forms);
    if (!joining || !forms) {
        return false;
    }
    memcpy(forms, text->codes, text->count * sizeof *forms);
    fribidi_get_joining_types(forms, length, joining);
    fribidi_join_arabic(text->types, length, text->levels, joining);
    fribidi_shape_arabic(FRIBIDI_FLAG_SHAPE_ARAB_PRES, text->levels, length, joining, forms);
    for (uint32_t i = 0; i < text->count; i++) {
        if (text->types[i] != FRIBIDI_TYPE_AL || FRIBIDI_JOIN_SHAPE(joining[i]) == 0) {
            forms[i] = text->codes[i];
        }
    }
    text->forms = forms;
    return true;
}

/* 0 when the two make none. */
static uint32_t ligature_of(uint32_t lam, uint32_t alef) {
    for (size_t i = 0; i < DMD_COUNT(lam_alefs) && (lam == INITIAL_LAM || lam == MEDIAL_LAM); i++) {
        if (alef == lam_alefs[i].final_alef) {
            return lam_alefs[i].ligature + (lam == MEDIAL_LAM);
        }
    }
    return 0;
}

void dmd_arabic_use_forms(const dmd_characters *text, uint32_t start, const dmd_font_file *file,
                          hb_buffer_t *buffer) {
    unsigned count = 0;
    hb_glyph_info_t *items = hb_buffer_get_glyph_infos(buffer, &count);
    unsigned letter = 0;
    for (unsigned i = 0; i < count; i++) {
        uint32_t index = start + items[i].cluster;
        if (text->types[index] == FRIBIDI_TYPE_AL) {
            items[i].codepoint = text->forms[index];
        }
        uint32_t ligature = ligature_of(items[letter].codepoint, items[i].codepoint);
        if (ligature != 0 && dmd_font_file_glyph(file, ligature) != 0) {
            items[letter].codepoint = ligature;
            /* It is invisible, and keeps the alef's marks in the ligature's cluster. */
            items[i].codepoint = DMD_ZERO_WIDTH_JOINER;
        }
        letter = text->info[index].break_before == DMD_BREAK_NEVER ? letter : i;
    }
    /* With no script, HarfBuzz leaves the forms alone. */
    hb_buffer_set_script(buffer, HB_SCRIPT_COMMON);
}
