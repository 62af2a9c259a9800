/* Shapes one character as a line of its own, and draws it. */
#include "text/lone_glyph.h"

#include "base/numbers.h"
#include "text/layout_state.h"

#include <hb-ot.h>

enum {
    FIRST_VARIATION_SELECTOR = 0xFE00,
    LAST_VARIATION_SELECTOR = 0xFE0F,
};

/* Their letters keep one form, and follow one another from left to right. */
static const hb_script_t plain_scripts[] = {
    HB_SCRIPT_COMMON,   HB_SCRIPT_LATIN,    HB_SCRIPT_GREEK,    HB_SCRIPT_CYRILLIC,
    HB_SCRIPT_ARMENIAN, HB_SCRIPT_GEORGIAN, HB_SCRIPT_HAN,      HB_SCRIPT_HIRAGANA,
    HB_SCRIPT_KATAKANA, HB_SCRIPT_HANGUL,   HB_SCRIPT_BOPOMOFO, HB_SCRIPT_ETHIOPIC,
    HB_SCRIPT_CHEROKEE, HB_SCRIPT_YI,       HB_SCRIPT_TIFINAGH, HB_SCRIPT_CANADIAN_SYLLABICS,
};

bool dmd_needs_shaping(uint32_t code) {
    hb_unicode_funcs_t *unicode = hb_unicode_funcs_get_default();
    switch (hb_unicode_general_category(unicode, code)) {
    case HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK:
        return code < FIRST_VARIATION_SELECTOR || code > LAST_VARIATION_SELECTOR;
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_LETTER:
        for (size_t i = 0; i < DMD_COUNT(plain_scripts); i++) {
            if (hb_unicode_script(unicode, code) == plain_scripts[i]) {
                return false;
            }
        }
        return true;
    default:
        return false;
    }
}

static dmd_lone_result shape_and_draw(dmd_layout_state *state, dmd_arena *arena,
                                      dmd_lone_glyph *out) {
    if (!dmd_choose_faces(state)) {
        return DMD_LONE_FAILED;
    }
    if (state->missing_count > 0) {
        return DMD_LONE_MISSING;
    }
    dmd_line line = dmd_shape_line(state, 0, state->text.count, false);
    if (state->text.count > 1 && state->glyphs.count != 1) {
        return DMD_LONE_MISSING;
    }
    if (!dmd_check_glyphs(state)) {
        return DMD_LONE_FAILED;
    }
    hb_face_t *tables = state->choices->face->file->tables;
    *out = (dmd_lone_glyph){line.ink,
                            line.advance,
                            line.ascent,
                            line.descent,
                            dmd_is_space(&state->text, 0),
                            .may_join = tables && hb_ot_layout_has_substitution(tables)};
    const dmd_text_block block = {
        .box = line.ink, .glyphs = state->glyphs.items, .glyph_count = state->glyphs.count};
    if (state->glyphs.failed || state->out_of_memory ||
        (line.ink.width > 0 && !dmd_text_canvas(&block, arena, &out->pixels))) {
        dmd_out_of_memory(state->fonts->context->diag);
        return DMD_LONE_FAILED;
    }
    return DMD_LONE_FOUND;
}

dmd_lone_result dmd_lone_glyph_make(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                                    const dmd_text_style *style, bool substitutes,
                                    dmd_lone_glyph *out) {
    const dmd_text_span black = {.text = span->text, .font = span->font, .place = span->place};
    dmd_layout_state state;
    dmd_lone_result result = DMD_LONE_FAILED;
    if (dmd_layout_open(&state, fonts, &black, 1, style)) {
        state.span_fonts[0] = span->font;
        state.stand_ins = substitutes;
        state.short_capitals = style->short_capitals;
        result = shape_and_draw(&state, arena, out);
    }
    dmd_layout_close(&state);
    return result;
}
