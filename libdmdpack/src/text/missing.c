/* Naming the characters that no font has, and finding installed fonts that would draw them. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/layout_state.h"

#include <string.h>

/* More would bury the hint; they are nearly always all of one script. */
#define MAX_NAMED_CODES 40
/* A hint takes trial layouts, and a table may have thousands of rows with one fault. */
#define MAX_TRIED_HINTS 100

/* The usual fonts of Linux, macOS and Windows that fill gaps, best first. */
static const struct {
    const char *file;
    bool smooth; /* it suits only an outline font */
} common_fonts[] = {
    {"NotoColorEmoji.ttf", false},
    {"Apple Color Emoji.ttc", false},
    {"seguiemj.ttf", false},
    {"DejaVuSans.ttf", true},
    {"NotoSansCJK-Regular.ttc", true},
    {"unifont.otf", false},
    {"unifont.ttf", false},
    {"unifont_upper.otf", false},
    {"unifont_upper.ttf", false},
    {"Arial Unicode.ttf", false},
    {"msyh.ttc", false},
};

static void name_code(dmd_buffer *list, const dmd_characters *text, uint32_t index) {
    uint32_t code = text->codes[index];
    dmd_buffer_printf(list, "%sU+%04X", list->size > 0 ? ", " : "", code);
    /* HarfBuzz numbers the controls, formats and unassigned codes below the letters. */
    if (text->info[index].category >= HB_UNICODE_GENERAL_CATEGORY_LOWERCASE_LETTER &&
        text->info[index].break_before != DMD_BREAK_NEVER) {
        char bytes[DMD_UTF8_MAX_BYTES];
        int length = (int)dmd_utf8_encode(code, bytes);
        dmd_buffer_printf(list, " (%.*s)", length, bytes);
    }
}

static bool has_placeholder(const dmd_layout_state *state, const dmd_font_file *file,
                            uint32_t start, uint32_t end) {
    for (uint32_t i = start; i < end; i++) {
        if (state->choices[i].missing && dmd_font_file_glyph(file, state->text.codes[i]) != 0) {
            return true;
        }
    }
    return false;
}

/* Also says why, where a font seems to have the character. */
static const char *list_missing(const dmd_layout_state *state, uint32_t start, uint32_t end) {
    const dmd_font *font = state->span_fonts[state->text.info[start].span];
    dmd_buffer list = {0};
    hb_set_t *named = hb_set_create();
    size_t count = 0;
    for (uint32_t i = start; i < end; i++) {
        uint32_t code = state->text.codes[i];
        if (state->choices[i].missing && !hb_set_has(named, code)) {
            hb_set_add(named, code);
            if (++count <= MAX_NAMED_CODES) {
                name_code(&list, &state->text, i);
            }
        }
    }
    hb_set_destroy(named);
    if (count > MAX_NAMED_CODES) {
        dmd_buffer_printf(&list, " and %zu more", count - MAX_NAMED_CODES);
    }
    for (size_t part = 0; count > 0 && part < font->part_count; part++) {
        const dmd_font_file *file = font->parts[part].file;
        if (file->limitation || has_placeholder(state, file, start, end)) {
            dmd_buffer_printf(&list, "; '%s' %s", file->name,
                              file->limitation ? file->limitation : "has only a blank placeholder");
        }
    }
    return dmd_buffer_give(&list, state->scratch);
}

/* `base` followed by whichever of the common fonts are installed, and a built-in that is no larger.
 */
static const dmd_font *with_common_fonts(dmd_layout_state *state, const dmd_font *base) {
    const dmd_font_part *main = &base->parts[0];
    bool smooth = FT_IS_SCALABLE(main->file->freetype) && main->file->sharp_size == 0;
    const char *names[DMD_AUTO_FONTS + DMD_COUNT(common_fonts)];
    size_t count = 0;
    bool may_lack_more =
        !smooth && (main->file->path || main->file->segments || main->size > DMD_DEFAULT_FONT_SIZE);
    for (size_t i = 0; may_lack_more && i < DMD_AUTO_FONTS; i++) {
        const dmd_font *builtin = dmd_font_builtin(state->fonts, dmd_font_builtin_name(i));
        if (builtin && builtin->parts[0].size <= dmd_max(main->size, DMD_DEFAULT_FONT_SIZE / 2)) {
            names[count++] = dmd_font_builtin_name(i);
        }
    }
    for (size_t i = 0; i < DMD_COUNT(common_fonts); i++) {
        if ((smooth || !common_fonts[i].smooth) &&
            dmd_font_is_installed(state->fonts, common_fonts[i].file)) {
            names[count++] = common_fonts[i].file;
        }
    }
    return dmd_font_extend(state->fonts, state->scratch, base, names, count);
}

static void write_name(dmd_buffer *yaml, const char *name) {
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-./";
    if (name[strspn(name, plain)] == '\0') {
        dmd_buffer_printf(yaml, "%s", name);
    } else {
        dmd_buffer_json_string(yaml, name);
    }
}

static void write_keys(dmd_buffer *yaml, const dmd_font_part *part) {
    const struct {
        const char *key;
        int32_t value, usual;
    } keys[] = {
        {"size", part->file->path || part->file->segments ? part->size : 0, 0},
        {"scale", part->scale, 1},
        {"weight", part->file->weight, 0},
        {"index", part->file->index, 0},
    };
    dmd_buffer_printf(yaml, "file: ");
    write_name(yaml, part->name);
    for (size_t i = 0; i < DMD_COUNT(keys); i++) {
        if (keys[i].value != keys[i].usual) {
            dmd_buffer_printf(yaml, ", %s: %d", keys[i].key, keys[i].value);
        }
    }
}

/* The font of `trial`'s first span, without the parts from `kept` on that drew nothing. */
static void write_font(dmd_buffer *yaml, const dmd_layout_state *trial, size_t kept) {
    const dmd_font *font = trial->span_fonts[0];
    dmd_buffer_printf(yaml, "{");
    write_keys(yaml, &font->parts[0]);
    const char *separator = ", fallback: [";
    for (size_t part = 1; part < font->part_count; part++) {
        bool used = part < kept;
        for (uint32_t i = 0; i < trial->text.count && !used; i++) {
            used = trial->choices[i].face->file == font->parts[part].file;
        }
        if (!used) {
            continue;
        }
        dmd_buffer_printf(yaml, "%s%s", separator, part < kept ? "{" : "");
        if (part < kept) {
            write_keys(yaml, &font->parts[part]);
        } else {
            write_name(yaml, font->parts[part].name);
        }
        dmd_buffer_printf(yaml, "%s", part < kept ? "}" : "");
        separator = ", ";
    }
    dmd_buffer_printf(yaml, "]}");
}

/* Lays the span out in `base` with the common fonts, and if that works, writes the hint. */
static dmd_text_fit try_hint(dmd_layout_state *state, const dmd_text_span *original,
                             const dmd_font *base, const dmd_text_style *style, dmd_buffer *hint) {
    dmd_text_span span = *original;
    span.font = base ? with_common_fonts(state, base) : NULL;
    dmd_layout_state trial = {0};
    dmd_text_fit result = DMD_LAYOUT_FAILED;
    if (span.font && dmd_layout_open(&trial, state->fonts, &span, 1, style)) {
        result = dmd_choose_fonts(&trial);
    }
    if (result == DMD_FITS || (result == DMD_TOO_LARGE && hint->size == 0)) {
        hint->size = 0;
        dmd_buffer_printf(hint, "use a font with a 'fallback' that has them: 'fonts: {main: ");
        write_font(hint, &trial, base->part_count);
        dmd_buffer_printf(hint, "}' with 'font: main'%s",
                          result == DMD_FITS && style->endless_x != state->style.endless_x
                              ? " and 'scroll: left'"
                              : "");
    }
    dmd_layout_close(&trial);
    return result;
}

/* For `auto`, it is the largest built-in that fits, or else that fits as it scrolls. */
static void find_hint(dmd_layout_state *state, const dmd_text_span *span, dmd_buffer *hint) {
    dmd_text_style style = state->style;
    size_t turns = style.overflow == DMD_TEXT_ERROR && !style.endless_y ? 2 : 1;
    for (size_t turn = 0; turn < turns; turn++) {
        for (size_t i = 0; i < (span->font ? 1 : DMD_AUTO_FONTS); i++) {
            const dmd_font *base =
                span->font ? span->font : dmd_font_builtin(state->fonts, dmd_font_builtin_name(i));
            bool too_large =
                !span->font && base && span->size > 0 && base->parts->size > span->size;
            if (!too_large && try_hint(state, span, base, &style, hint) == DMD_FITS) {
                return;
            }
        }
        style.endless_x = true;
    }
}

/* Where no installed font will do. */
static const char *general_hint(const dmd_layout_state *state, uint32_t start, uint32_t end) {
    const dmd_characters *text = &state->text;
    for (uint32_t i = start; i < end; i++) {
        if (state->choices[i].missing && dmd_is_control(text->codes[i])) {
            return "take the control character out of the text";
        }
        if (state->choices[i].missing && dmd_is_emoji(text, i, dmd_cluster_end(text, i))) {
            return "give the font a 'fallback' that has them, such as NotoColorEmoji.ttf (Debian: "
                   "fonts-noto-color-emoji)";
        }
    }
    return "give the font a 'fallback' that has them; unifont.otf (Debian: fonts-unifont) has most "
           "writing systems";
}

/* For the characters of one span. */
static void report_missing(dmd_layout_state *state, uint32_t start, uint32_t end) {
    const char *list = list_missing(state, start, end);
    if (!list || !*list) {
        return;
    }
    dmd_diag *diag = state->fonts->context->diag;
    const dmd_text_span *span = &state->text.spans[state->text.info[start].span];
    dmd_buffer hint = {0};
    if (state->fonts->hint_count++ < MAX_TRIED_HINTS) {
        find_hint(state, span, &hint);
    }
    if (!span->font && span->size > 0 && span->size < DMD_DEFAULT_FONT_SIZE) {
        dmd_error(diag, span->place, "the built-in fonts up to size %d have no glyph for %s",
                  span->size, list);
    } else if (!span->font) {
        dmd_error(diag, span->place, "the built-in fonts have no glyph for %s", list);
    } else {
        dmd_error(diag, span->place, "the font '%s' %s no glyph for %s",
                  span->font->parts[0].file->name,
                  span->font->part_count > 1 ? "and its fallbacks have" : "has", list);
    }
    dmd_hint(diag, "%s", hint.size > 0 ? dmd_buffer_text(&hint) : general_hint(state, start, end));
    dmd_buffer_free(&hint);
}

bool dmd_check_glyphs(dmd_layout_state *state) {
    const dmd_characters *text = &state->text;
    for (uint32_t start = 0, end = 0; start < text->count; start = end) {
        uint32_t span = text->info[start].span;
        for (; end < text->count && text->info[end].span == span; end++) {
            const dmd_face *face = state->choices[end].face;
            if (face->error) {
                return dmd_error(state->fonts->context->diag, text->spans[span].place,
                                 "the font '%s' %s", face->file->name, face->error);
            }
        }
        if (state->missing_count > 0) {
            report_missing(state, start, end);
        }
    }
    return state->missing_count == 0;
}
