/* Laying out a text: which built-in `auto` means, and what happens when the text does not fit. */
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/setter.h"

#include <stdlib.h>

/* How much of a word that is too wide its error quotes. */
#define MAX_QUOTED_CHARACTERS 24U

typedef enum {
    FITS,
    TOO_LARGE,
    LACKS_GLYPHS,
    FAILED, /* and reported */
} outcome;

/* `diag` is NULL to report nothing. */
static bool check_limits(dmd_diag *diag, const dmd_text_span *spans, size_t span_count,
                         const dmd_text_style *style) {
    const struct {
        const char *name;
        long long value, most;
    } limits[] = {
        {"length in characters", (long long)dmd_passage_length(spans, span_count),
         DMD_MAX_TEXT_CHARACTERS},
        {"scale", style->scale, DMD_MAX_FONT_SCALE},
        {"letter spacing", style->letter_spacing, DMD_MAX_TEXT_SPACING},
        {"line spacing", style->line_spacing, DMD_MAX_TEXT_SPACING},
    };
    for (size_t i = 0; i < DMD_COUNT(limits); i++) {
        if (llabs(limits[i].value) > limits[i].most) {
            return diag &&
                   dmd_error(diag, spans[0].place, "the text's %s is %lld, and the limit is %lld",
                             limits[i].name, limits[i].value, limits[i].most);
        }
    }
    return true;
}

/* End it with close_setter, whatever this returns. */
static bool open_setter(dmd_setter *setter, dmd_fonts *fonts, const dmd_text_span *spans,
                        size_t span_count, const dmd_text_style *style) {
    static const dmd_text_span nothing = {.text = ""};
    *setter = (dmd_setter){.fonts = fonts, .style = *style};
    setter->style.scale = dmd_max(style->scale, 1);
    if (span_count == 0) {
        spans = &nothing;
        span_count = 1;
    }
    if (!check_limits(fonts->context->diag, spans, span_count, style)) {
        return false;
    }
    dmd_arena *scratch = setter->scratch = dmd_arena_new();
    if (!scratch || !dmd_passage_read(scratch, spans, span_count, &setter->passage)) {
        dmd_out_of_memory(fonts->context->diag);
        return false;
    }
    size_t count = setter->passage.count;
    setter->span_fonts = dmd_arena_alloc(scratch, span_count, sizeof(void *));
    setter->choices = dmd_arena_alloc(scratch, count, sizeof *setter->choices);
    setter->line_levels = dmd_arena_alloc(scratch, count, sizeof *setter->line_levels);
    setter->line_order = dmd_arena_alloc(scratch, count, sizeof *setter->line_order);
    setter->advances = dmd_arena_alloc(scratch, count, sizeof *setter->advances);
    return !dmd_arena_exhausted(scratch) || dmd_out_of_memory(fonts->context->diag);
}

static void close_setter(dmd_setter *setter) {
    dmd_buffer_free(&setter->glyphs);
    dmd_buffer_free(&setter->lines);
    dmd_arena_free(setter->scratch);
}

static outcome try_fonts(dmd_setter *setter) {
    if (!dmd_choose_faces(setter)) {
        return FAILED;
    }
    if (setter->missing_count > 0) {
        return LACKS_GLYPHS;
    }
    dmd_stack stack = dmd_wrap_lines(setter, DMD_WRAP_TRIAL);
    return dmd_stack_fits(&stack, &setter->style) ? FITS : TOO_LARGE;
}

/* `name` is the built-in for the spans that have no font. */
static outcome try_builtin(dmd_setter *setter, const char *name) {
    for (size_t i = 0; i < setter->passage.span_count; i++) {
        const dmd_font *font = setter->passage.spans[i].font;
        setter->span_fonts[i] = font ? font : dmd_font_builtin(setter->fonts, name);
        if (!setter->span_fonts[i]) {
            return FAILED;
        }
    }
    return try_fonts(setter);
}

static bool has_auto(const dmd_passage *passage) {
    for (size_t i = 0; i < passage->span_count; i++) {
        if (!passage->spans[i].font) {
            return true;
        }
    }
    return false;
}

/* When no built-in fits, the one that comes nearest is left in place: the smallest of those that
 * lack the fewest glyphs. */
static outcome choose_fonts(dmd_setter *setter) {
    const char *nearest = NULL;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; dmd_font_builtin_name(i); i++) {
        outcome result = try_builtin(setter, dmd_font_builtin_name(i));
        if (result == FITS || result == FAILED || !has_auto(&setter->passage)) {
            return result;
        }
        if (setter->missing_count <= fewest) {
            fewest = setter->missing_count;
            nearest = dmd_font_builtin_name(i);
        }
    }
    return try_builtin(setter, nearest);
}

static bool shrink_once(dmd_setter *setter) {
    if (setter->style.scale > 1) {
        setter->style.scale--;
        return true;
    }
    bool changed = false;
    for (size_t i = 0; i < setter->passage.span_count; i++) {
        const dmd_font *smaller = dmd_font_smaller(setter->fonts, setter->span_fonts[i]);
        if (smaller) {
            setter->span_fonts[i] = smaller;
            changed = true;
        }
    }
    return changed;
}

/* A smaller built-in may lack a glyph; the error is then the one about size, so `steps` is how far
 * to go the second time. */
static outcome shrink(dmd_setter *setter, size_t steps) {
    int32_t scale = setter->style.scale;
    outcome result = TOO_LARGE;
    size_t taken = 0;
    for (; result == TOO_LARGE && taken < steps; taken++) {
        bool scaled = setter->style.scale > 1;
        if (!shrink_once(setter)) {
            break;
        }
        result = scaled ? choose_fonts(setter) : try_fonts(setter);
    }
    if (result != LACKS_GLYPHS) {
        return result;
    }
    setter->style.scale = scale;
    return choose_fonts(setter) == FAILED ? FAILED : shrink(setter, taken - 1);
}

static bool every_line_fits(const dmd_setter *setter) {
    size_t count = 0;
    const dmd_line *lines = dmd_setter_lines(setter, &count);
    for (size_t i = 0; i < count; i++) {
        dmd_stack alone = {0};
        dmd_stack_add(&alone, &lines[i], &setter->style);
        if (!dmd_stack_fits(&alone, &setter->style)) {
            return false;
        }
    }
    return true;
}

/* Once there must be several pages, `auto` is the font that reads best while keeping words whole.
 */
static outcome wrap_for_pages(dmd_setter *setter) {
    if (has_auto(&setter->passage)) {
        if (try_builtin(setter, "small") == TOO_LARGE) {
            dmd_wrap_lines(setter, DMD_WRAP_WHOLE);
            if (every_line_fits(setter)) {
                return FITS;
            }
        }
        if (choose_fonts(setter) == FAILED) {
            return FAILED;
        }
    }
    dmd_wrap_lines(setter, DMD_WRAP_CUT_WORDS);
    return every_line_fits(setter) ? FITS : TOO_LARGE;
}

static void quote_line(const dmd_passage *passage, const dmd_line *line, dmd_buffer *quote) {
    for (uint32_t i = line->start; i < line->end; i++) {
        if (i - line->start == MAX_QUOTED_CHARACTERS) {
            dmd_buffer_printf(quote, "...");
            break;
        }
        char bytes[DMD_UTF8_MAX_BYTES];
        dmd_buffer_append(quote, bytes, dmd_utf8_encode(passage->codes[i], bytes));
    }
}

static const char *ways_out(const dmd_text_style *style) {
    if (style->endless_x) {
        return "use a smaller font, fewer lines or a taller box, or set 'overflow' to shrink or "
               "clip";
    }
    if (style->overflow != DMD_TEXT_ERROR) {
        return "use a smaller font or a larger box, 'scroll: left', or 'overflow: clip'";
    }
    return "shorten it, use a smaller font or a larger box, add 'scroll: left', or set 'overflow' "
           "to shrink, pages or clip";
}

static bool report_too_large(dmd_setter *setter) {
    const dmd_text_style *style = &setter->style;
    bool paged = style->overflow == DMD_TEXT_PAGES;
    dmd_stack stack = dmd_wrap_lines(setter, paged ? DMD_WRAP_CUT_WORDS : DMD_WRAP_WHOLE);
    size_t count = 0;
    const dmd_line *lines = dmd_setter_lines(setter, &count);
    dmd_buffer detail = {0};
    const dmd_font_part *part = &setter->span_fonts[0]->parts[0];
    dmd_buffer_printf(&detail, "'%s'", part->file->name);
    if (part->file->path) {
        dmd_buffer_printf(&detail, " at size %d", part->size);
    }
    for (size_t i = 0; i < count && !style->endless_x; i++) {
        if (lines[i].right - lines[i].left == stack.widest && stack.widest > style->width) {
            dmd_buffer_printf(&detail, ", where '");
            quote_line(&setter->passage, &lines[i], &detail);
            dmd_buffer_printf(&detail, "' is too wide");
            break;
        }
    }
    dmd_diag *diag = setter->fonts->context->diag;
    dmd_error(diag, setter->passage.spans[0].place,
              "the text does not fit its box of %dx%d pixels: it needs %dx%d on %zu line%s in the "
              "font %s",
              style->width, style->height, stack.widest, stack.ink.height, count,
              count == 1 ? "" : "s", dmd_buffer_text(&detail));
    dmd_hint(diag, "%s", ways_out(style));
    dmd_buffer_free(&detail);
    return false;
}

static bool is_blank(const dmd_line *line) {
    return line->ink.width == 0;
}

/* How many of `lines` make the next page, which neither starts nor ends with a blank one. */
static size_t page_length(const dmd_line *lines, size_t count, const dmd_text_style *style) {
    dmd_stack stack = {0};
    size_t length = 1;
    for (size_t i = 0; i < count; i++) {
        dmd_stack_add(&stack, &lines[i], style);
        if (!dmd_stack_fits(&stack, style)) {
            break;
        }
        length = is_blank(&lines[i]) ? length : i + 1;
    }
    return length;
}

static bool make_blocks(dmd_setter *setter, dmd_arena *arena, bool paged, dmd_text *out) {
    size_t count = 0;
    const dmd_line *lines = dmd_setter_lines(setter, &count);
    dmd_text_block *blocks = dmd_arena_alloc(arena, paged ? count : 1, sizeof *blocks);
    if (!blocks || setter->lines.failed) {
        return dmd_out_of_memory(setter->fonts->context->diag);
    }
    *out = (dmd_text){
        .blocks = blocks,
        .right_to_left = setter->passage.right_to_left,
        .font = setter->span_fonts[0],
        .scale = setter->style.scale,
    };
    for (size_t first = 0, length = 0; first < count; first += length) {
        length = paged ? page_length(lines + first, count - first, &setter->style) : count;
        if (paged && is_blank(&lines[first]) && (out->block_count > 0 || first + 1 < count)) {
            length = 1;
        } else if (!dmd_block_align(setter, arena, lines + first, length,
                                    &blocks[out->block_count++])) {
            return false;
        }
    }
    return true;
}

static bool lay_out(dmd_setter *setter, dmd_arena *arena, dmd_text *out) {
    outcome result = choose_fonts(setter);
    dmd_text_overflow overflow = result == TOO_LARGE ? setter->style.overflow : DMD_TEXT_ERROR;
    if (overflow == DMD_TEXT_SHRINK) {
        result = shrink(setter, SIZE_MAX);
    } else if (overflow == DMD_TEXT_PAGES) {
        result = wrap_for_pages(setter);
    } else if (overflow == DMD_TEXT_CLIP) {
        dmd_wrap_lines(setter, DMD_WRAP_WHOLE);
        result = FITS;
    }
    if (result == FAILED || !dmd_check_glyphs(setter)) {
        return false;
    }
    if (result == TOO_LARGE) {
        return report_too_large(setter);
    }
    return make_blocks(setter, arena, overflow == DMD_TEXT_PAGES, out);
}

bool dmd_text_layout(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *spans,
                     size_t span_count, const dmd_text_style *style, dmd_text *out) {
    dmd_setter setter;
    bool done =
        open_setter(&setter, fonts, spans, span_count, style) && lay_out(&setter, arena, out);
    close_setter(&setter);
    return done;
}

bool dmd_text_fits(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                   const dmd_text_style *style) {
    if (!check_limits(NULL, spans, span_count, style)) {
        return true;
    }
    dmd_setter setter;
    bool fits = !open_setter(&setter, fonts, spans, span_count, style) ||
                choose_fonts(&setter) != TOO_LARGE;
    close_setter(&setter);
    return fits;
}

bool dmd_text_try(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                  const dmd_text_style *style, dmd_text *out) {
    dmd_diag *heard = fonts->context->diag;
    dmd_diag *unheard = fonts->context->diag = dmdpack_diagnostics_new();
    bool done = unheard && dmd_text_layout(fonts, arena, span, 1, style, out);
    fonts->context->diag = heard;
    dmdpack_diagnostics_free(unheard);
    return done;
}

bool dmd_text_place(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                    const dmd_text_style *style, int32_t pen_x, int32_t baseline,
                    dmd_text_block *out) {
    dmd_setter setter;
    bool done = open_setter(&setter, fonts, span, 1, style);
    setter.style.endless_x = true;
    setter.style.endless_y = true;
    done = done && choose_fonts(&setter) != FAILED && dmd_check_glyphs(&setter);
    size_t count = 0;
    const dmd_line *lines = dmd_setter_lines(&setter, &count);
    done = done && (count > 0 ? dmd_block_place(&setter, arena, lines, pen_x, baseline, out)
                              : dmd_out_of_memory(fonts->context->diag));
    close_setter(&setter);
    return done;
}
