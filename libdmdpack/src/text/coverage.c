/* Choosing a face for each cluster from a font and its fallbacks, and naming what none can draw. */
#include "base/utf8.h"
#include "text/setter.h"

/* More would bury the hint; they are nearly always all of one script. */
#define MAX_NAMED_CODES 40

/* Shaping has the last word: it composes and decomposes, stands one space in for another, and drops
 * the characters that are meant to be invisible. */
static bool face_draws(dmd_setter *setter, dmd_face *face, uint32_t start, uint32_t end) {
    const uint32_t *codes =
        face->file->joins_arabic ? setter->passage.codes : setter->passage.forms;
    if (codes[start] == DMD_SOFT_HYPHEN || codes[start] == '\n') {
        return codes[start] == '\n' || dmd_font_file_glyph(face->file, '-') != 0;
    }
    if (end == start + 1 && dmd_font_file_glyph(face->file, codes[start]) != 0) {
        return true;
    }
    dmd_shape_run(setter, face, &(dmd_line){.start = start, .end = end}, start, end);
    unsigned count = 0;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(setter->fonts->buffer, &count);
    for (unsigned i = 0; i < count; i++) {
        if (glyphs[i].codepoint == 0) {
            return false;
        }
    }
    return true;
}

static bool choose_face(dmd_setter *setter, uint32_t start, uint32_t end) {
    uint32_t span = setter->passage.characters[start].span;
    const dmd_font *font = setter->span_fonts[span];
    dmd_face_choice choice = {.missing = true};
    for (size_t i = 0; i < font->part_count && choice.missing; i++) {
        dmd_face *face = dmd_face_get(setter->fonts, &font->parts[i], setter->style.mono,
                                      setter->passage.spans[span].place);
        if (!face) {
            return false;
        }
        bool draws = face_draws(setter, face, start, end);
        if (draws || i == 0) {
            choice = (dmd_face_choice){face, font->parts[i].scale * setter->style.scale, !draws,
                                       dmd_is_digit(setter->passage.codes[start]) &&
                                           face->digits.width > 0};
        }
    }
    choice.missing = choice.missing && setter->passage.codes[start] != DMD_SOFT_HYPHEN;
    for (uint32_t i = start; i < end; i++) {
        setter->choices[i] = choice;
    }
    return true;
}

bool dmd_choose_faces(dmd_setter *setter) {
    setter->missing_count = 0;
    for (uint32_t start = 0, end = 0; start < setter->passage.count; start = end) {
        end = dmd_cluster_end(&setter->passage, start);
        if (!choose_face(setter, start, end)) {
            return false;
        }
        /* When no one face has a whole cluster, its parts may still be found apart. */
        bool apart = setter->choices[start].missing && end > start + 1;
        for (uint32_t i = start; i < end; i++) {
            if (apart && !choose_face(setter, i, i + 1)) {
                return false;
            }
            setter->missing_count += setter->choices[i].missing;
        }
    }
    return true;
}

static void name_code(dmd_buffer *list, const dmd_passage *passage, uint32_t index) {
    uint32_t code = passage->codes[index];
    dmd_buffer_printf(list, "%sU+%04X", list->size > 0 ? ", " : "", code);
    /* HarfBuzz numbers the controls, formats and unassigned codes below the letters. */
    if (passage->characters[index].category >= HB_UNICODE_GENERAL_CATEGORY_LOWERCASE_LETTER &&
        passage->characters[index].break_before != DMD_BREAK_NEVER) {
        char bytes[DMD_UTF8_MAX_BYTES];
        int length = (int)dmd_utf8_encode(code, bytes);
        dmd_buffer_printf(list, " (%.*s)", length, bytes);
    }
}

static void list_missing(const dmd_setter *setter, uint32_t start, uint32_t end, dmd_buffer *list) {
    hb_set_t *named = hb_set_create();
    size_t count = 0;
    for (uint32_t i = start; i < end; i++) {
        if (setter->choices[i].missing && !hb_set_has(named, setter->passage.codes[i])) {
            hb_set_add(named, setter->passage.codes[i]);
            if (++count <= MAX_NAMED_CODES) {
                name_code(list, &setter->passage, i);
            }
        }
    }
    if (count > MAX_NAMED_CODES) {
        dmd_buffer_printf(list, " and %zu more", count - MAX_NAMED_CODES);
    }
    hb_set_destroy(named);
}

static void report_missing(const dmd_setter *setter, uint32_t span, const char *list) {
    dmd_diag *diag = setter->fonts->context->diag;
    const dmd_font *font = setter->span_fonts[span];
    const char *name = font->parts[0].file->name;
    dmd_place place = setter->passage.spans[span].place;
    if (font->part_count > 1) {
        dmd_error(diag, place, "the font '%s' and its fallbacks have no glyph for %s", name, list);
        dmd_hint(diag, "add a font that has them to its 'fallback' list");
        return;
    }
    if (setter->passage.spans[span].font) {
        dmd_error(diag, place, "the font '%s' has no glyph for %s", name, list);
    } else {
        dmd_error(diag, place, "the built-in fonts have no glyph for %s", list);
    }
    dmd_hint(diag,
             "use a font with a 'fallback' that has them, such as 'fonts: {main: {file: %s, "
             "fallback: [unifont.otf]}}' with 'font: main'",
             name);
}

bool dmd_check_glyphs(const dmd_setter *setter) {
    const dmd_passage *passage = &setter->passage;
    for (uint32_t start = 0, end = 0; start < passage->count; start = end) {
        uint32_t span = passage->characters[start].span;
        for (; end < passage->count && passage->characters[end].span == span; end++) {
            const dmd_face *face = setter->choices[end].face;
            if (face->fault) {
                return dmd_error(setter->fonts->context->diag, passage->spans[span].place,
                                 "the font '%s' %s", face->file->name, face->fault);
            }
        }
        dmd_buffer list = {0};
        if (setter->missing_count > 0) {
            list_missing(setter, start, end, &list);
        }
        if (list.size > 0) {
            report_missing(setter, span, dmd_buffer_text(&list));
        }
        dmd_buffer_free(&list);
    }
    return setter->missing_count == 0;
}
