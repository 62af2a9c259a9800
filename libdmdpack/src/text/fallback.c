/* Choosing a face for each cluster from a font and its fallbacks. */
#include "base/numbers.h"
#include "text/layout_state.h"

#include <hb-ot.h>
#include <string.h>

/* On each side of a letter: longer than the name of any icon in a font of ligatures. */
#define MAX_LIGATURE_CONTEXT 48U
#define MIN_SPACER_SPACES 3

/* The emoji of a font stand on the line as its letters do, and are drawn at their final size. */
static dmd_face *emoji_face(dmd_layout_state *state, const dmd_font *font,
                            const dmd_font_part *part, dmd_face_key key, dmd_place place,
                            int32_t *scale) {
    int32_t size = part->size * *scale;
    *scale = (size + DMD_MAX_FONT_SIZE - 1) / DMD_MAX_FONT_SIZE;
    const dmd_font_part *letters = font->parts;
    while (letters < font->parts + font->part_count && letters->file->emoji) {
        letters++;
    }
    const dmd_face *line = NULL;
    if (letters < font->parts + font->part_count) {
        key.size = letters->size;
        line = dmd_face_get(state->fonts, letters->file, key, place);
    }
    key.size = size / *scale;
    key.emoji = state->style.emoji;
    key.curve = state->style.curve;
    int32_t height = line ? line->ascent + line->descent : 0;
    key.descent = height > 0 ? (key.size * line->descent + height / 2) / height : key.size / 8;
    return dmd_face_get(state->fonts, part->file, key, place);
}

/* Its face is NULL after an error. */
static dmd_face_choice choice_of(dmd_layout_state *state, uint32_t index, size_t part_index) {
    uint32_t span = state->text.info[index].span;
    const dmd_font *font = state->span_fonts[span];
    const dmd_font_part *part = &font->parts[part_index];
    dmd_place place = state->text.spans[span].place;
    dmd_face_key key = {.size = part->size,
                        .mono = state->style.mono,
                        .short_capitals = state->short_capitals && part->file->short_capitals};
    dmd_face_choice choice = {.scale = part->scale * state->style.scale};
    choice.face = part->file->emoji ? emoji_face(state, font, part, key, place, &choice.scale)
                                    : dmd_face_get(state->fonts, part->file, key, place);
    choice.tabular =
        choice.face && dmd_is_digit(state->text.codes[index]) && choice.face->digits.width > 0;
    return choice;
}

static const hb_glyph_info_t *shape(dmd_layout_state *state, dmd_face *face, uint32_t start,
                                    uint32_t end, unsigned *count) {
    dmd_shape_run(state, face, &(dmd_line){.start = start, .end = end}, start, end);
    return hb_buffer_get_glyph_infos(state->fonts->buffer, count);
}

/* Icon fonts have blank letters, and draw the words that those spell. */
static bool is_in_ligature(dmd_layout_state *state, dmd_face *face, uint32_t index) {
    const dmd_characters *text = &state->text;
    uint32_t start = index;
    uint32_t end = index + 1;
    while (start > 0 && index - start < MAX_LIGATURE_CONTEXT && dmd_is_visible(text, start - 1)) {
        start--;
    }
    while (end < text->count && end - index < MAX_LIGATURE_CONTEXT && dmd_is_visible(text, end)) {
        end++;
    }
    unsigned count = 0;
    const hb_glyph_info_t *glyphs = shape(state, face, start, end, &count);
    const hb_glyph_info_t *own = NULL;
    for (const hb_glyph_info_t *glyph = glyphs; glyph < glyphs + count; glyph++) {
        if (glyph->cluster <= index - start && (!own || glyph->cluster > own->cluster)) {
            own = glyph;
        }
    }
    return own && own->codepoint != 0 && !dmd_face_glyph(face, own->codepoint)->blank;
}

/* Segment fonts, such as DSEG, keep a digit with every segment off at one of these marks. No font
 * would make the mark itself so wide. */
static bool is_spacer(dmd_face *face, uint32_t code, uint32_t glyph) {
    uint32_t space = dmd_font_file_glyph(face->file, ' ');
    return (code == '!' || code == ':' || code == ';') && space != 0 &&
           dmd_face_glyph(face, glyph)->advance >=
               MIN_SPACER_SPACES * dmd_face_glyph(face, space)->advance;
}

/* Alone, a skin tone or half a flag is drawn as a swatch or a box. */
static bool is_emoji_part(const dmd_characters *text, uint32_t index) {
    uint32_t code = text->codes[index];
    return dmd_is_regional_indicator(code)
               ? dmd_cluster_end(text, index) > index + 1 ||
                     text->info[index].break_before == DMD_BREAK_NEVER
               : dmd_is_skin_tone(code) && text->info[index].break_before == DMD_BREAK_NEVER;
}

static bool is_loose_emoji_part(const dmd_layout_state *state, const dmd_face *face, uint32_t glyph,
                                uint32_t start, uint32_t end) {
    for (uint32_t i = start; i < end; i++) {
        if (is_emoji_part(&state->text, i) &&
            glyph == dmd_font_file_glyph(face->file, state->text.codes[i])) {
            return true;
        }
    }
    return false;
}

/* Shaping has the last word: it composes and decomposes, stands one space in for another, and drops
 * the characters that are meant to be invisible. */
static bool face_draws(dmd_layout_state *state, dmd_face *face, uint32_t start, uint32_t end) {
    const uint32_t *codes = face->file->joins_arabic ? state->text.codes : state->text.forms;
    if (codes[start] == DMD_SOFT_HYPHEN || codes[start] == '\n') {
        return codes[start] == '\n' || dmd_font_file_glyph(face->file, '-') != 0;
    }
    bool visible = dmd_is_visible(&state->text, start);
    uint32_t alone = end == start + 1 ? dmd_font_file_glyph(face->file, codes[start]) : 0;
    if (alone != 0 &&
        (!visible || !dmd_face_glyph(face, alone)->blank || is_spacer(face, codes[start], alone))) {
        return !is_emoji_part(&state->text, start);
    }
    unsigned count = 0;
    unsigned blanks = 0;
    const hb_glyph_info_t *glyphs = shape(state, face, start, end, &count);
    for (unsigned i = 0; i < count; i++) {
        uint32_t glyph = glyphs[i].codepoint;
        if (glyph == 0 || is_loose_emoji_part(state, face, glyph, start, end)) {
            return false;
        }
        blanks += visible && dmd_face_glyph(face, glyph)->blank;
    }
    /* A font's own rules may put a blank glyph to use. */
    bool has_rules = hb_ot_layout_has_substitution(face->file->tables);
    return blanks == 0 || (has_rules && (blanks < count || is_in_ligature(state, face, start)));
}

static bool draws_stand_in(dmd_face *face, const dmd_stand_in *stand_in) {
    for (const uint32_t *code = stand_in->codes; code < stand_in->codes + stand_in->length;
         code++) {
        uint32_t glyph = dmd_font_file_glyph(face->file, *code);
        if (*code != DMD_ZERO_WIDTH_SPACE &&
            (glyph == 0 || (*code != ' ' && dmd_face_glyph(face, glyph)->blank))) {
            return false;
        }
    }
    return true;
}

/* An emoji font comes before the others for an emoji, and after them for the digits and the space
 * that it also has. Without colours, a glyph that was drawn for one bit is the better one. */
static bool is_preferred(const dmd_layout_state *state, const dmd_font_file *file, bool emoji) {
    if (emoji) {
        return file->emoji || state->style.emoji == DMD_EMOJI_SHAPE;
    }
    return !file->emoji || dmd_font_file_glyph(file, 'A') != 0;
}

/* Leaves the choices as they are if no face draws the characters, or the stand-in if there is one.
 * False after an error. */
static bool find_face(dmd_layout_state *state, uint32_t start, uint32_t end,
                      const dmd_stand_in *stand_in) {
    const dmd_font *font = state->span_fonts[state->text.info[start].span];
    bool emoji = font->part_count > 1 && !stand_in && dmd_is_emoji(&state->text, start, end);
    for (size_t turn = 0; turn < 2 * font->part_count; turn++) {
        size_t part = turn % font->part_count;
        if (is_preferred(state, font->parts[part].file, emoji) != (turn == part)) {
            continue;
        }
        dmd_face_choice choice = choice_of(state, start, part);
        if (!choice.face) {
            return false;
        }
        if (stand_in ? draws_stand_in(choice.face, stand_in)
                     : face_draws(state, choice.face, start, end)) {
            choice.stand_in = stand_in ? *stand_in : (dmd_stand_in){0};
            for (uint32_t i = start; i < end; i++) {
                state->choices[i] = choice;
            }
            break;
        }
    }
    return true;
}

/* For a character of a cluster that no one face has whole. */
static bool find_part(dmd_layout_state *state, uint32_t index, bool tried_alone) {
    dmd_face_choice *choice = &state->choices[index];
    bool good = tried_alone || find_face(state, index, index + 1, NULL);
    dmd_stand_in stand_ins[DMD_MAX_STAND_INS];
    size_t count =
        state->stand_ins && !choice->face ? dmd_find_stand_ins(&state->text, index, stand_ins) : 0;
    for (size_t i = 0; good && i < count && !choice->face; i++) {
        good = find_face(state, index, index + 1, &stand_ins[i]);
    }
    if (good && !choice->face) {
        *choice = choice_of(state, index, 0);
        bool space =
            state->text.info[index].category == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR;
        choice->missing = !space && state->text.codes[index] != DMD_SOFT_HYPHEN;
        state->missing_count += choice->missing;
    }
    return choice->face != NULL;
}

bool dmd_choose_faces(dmd_layout_state *state) {
    state->missing_count = 0;
    memset(state->choices, 0, state->text.count * sizeof *state->choices);
    for (uint32_t start = 0, end = 0; start < state->text.count; start = end) {
        end = dmd_cluster_end(&state->text, start);
        if (dmd_picture_at(&state->text, start)) {
            state->choices[start] = choice_of(state, start, 0); /* for its height */
        }
        if (!state->choices[start].face && !find_face(state, start, end, NULL)) {
            return false;
        }
        for (uint32_t i = start; i < end; i++) {
            if (!state->choices[i].face && !find_part(state, i, end == start + 1)) {
                return false;
            }
        }
    }
    return true;
}
