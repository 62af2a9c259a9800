/* Laying out a text: from its spans to blocks, or to an error that says why it does not fit. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/layout_state.h"

/* How much of a word that is too wide its error quotes. */
#define MAX_QUOTED_CHARACTERS 24U

bool dmd_layout_open(dmd_layout_state *state, dmd_fonts *fonts, const dmd_text_span *spans,
                     size_t span_count, const dmd_text_style *style) {
    static const dmd_text_span nothing = {.text = ""};
    *state = (dmd_layout_state){
        .fonts = fonts, .style = *style, .room = {0, 0, style->width, style->height}};
    state->style.scale = dmd_max(style->scale, 1);
    if (style->vertical) {
        state->style.line_spacing += style->letter_spacing;
        state->style.letter_spacing = 0;
    }
    if (span_count == 0) {
        spans = &nothing;
        span_count = 1;
    }
    size_t length = dmd_count_characters(spans, span_count);
    if (length > DMD_MAX_TEXT_CHARACTERS) {
        return dmd_error(fonts->context->diag, spans[0].place,
                         "the text's length in characters is %zu, and the limit is %u", length,
                         DMD_MAX_TEXT_CHARACTERS);
    }
    dmd_arena *scratch = state->scratch = dmd_arena_new();
    if (!scratch || !dmd_characters_decode(scratch, spans, span_count, &state->text)) {
        dmd_out_of_memory(fonts->context->diag);
        return false;
    }
    if (style->vertical) {
        state->text.forms = state->text.codes; /* Arabic letters stand alone */
    }
    size_t count = state->text.count;
    state->settled_fonts = dmd_arena_alloc(scratch, span_count, sizeof(void *));
    state->given_fonts = dmd_arena_alloc(scratch, span_count, sizeof(void *));
    for (size_t i = 0; state->given_fonts && i < span_count; i++) {
        state->given_fonts[i] = spans[i].font;
        state->largest_size = dmd_max(state->largest_size, spans[i].size);
    }
    state->span_fonts = dmd_arena_alloc(scratch, span_count, sizeof(void *));
    state->choices = dmd_arena_alloc(scratch, count, sizeof *state->choices);
    state->line_levels = dmd_arena_alloc(scratch, count, sizeof *state->line_levels);
    state->line_order = dmd_arena_alloc(scratch, count, sizeof *state->line_order);
    state->advances = dmd_arena_alloc(scratch, count, sizeof *state->advances);
    return !dmd_arena_exhausted(scratch) || dmd_out_of_memory(fonts->context->diag);
}

void dmd_layout_close(dmd_layout_state *state) {
    DMD_ARRAY_FREE(&state->glyphs);
    DMD_ARRAY_FREE(&state->lines);
    dmd_arena_free(state->scratch);
}

static void quote_line(const dmd_characters *text, const dmd_line *line, dmd_buffer *quote) {
    for (uint32_t i = line->start; i < line->end; i++) {
        if (i - line->start == MAX_QUOTED_CHARACTERS) {
            dmd_buffer_printf(quote, "...");
            break;
        }
        if (dmd_picture_at(text, i)) {
            dmd_buffer_printf(quote, "[picture]");
            continue;
        }
        char bytes[DMD_UTF8_MAX_BYTES];
        dmd_buffer_append(quote, bytes, dmd_utf8_encode(text->codes[i], bytes));
    }
}

static const char *overflow_hint(const dmd_layout_state *state) {
    const dmd_text_style *style = &state->style;
    if (state->largest_size > 0 && state->largest_size != DMD_SIZE_FILL &&
        style->overflow == DMD_TEXT_ERROR) {
        return "'size: fill' takes the largest size that fits, and 'overflow: shrink' the largest "
               "up "
               "to this one";
    }
    if (style->vertical && !style->endless_x && !style->endless_y) {
        return "shorten it, use a smaller font or a larger box, or add 'scroll: up'";
    }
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

static bool report_too_large(dmd_layout_state *state) {
    const dmd_text_style *style = &state->style;
    bool paged = style->overflow == DMD_TEXT_PAGES;
    dmd_text_size size = dmd_wrap_lines(state, paged ? DMD_WRAP_CUT_WORDS : DMD_WRAP_WHOLE);
    const dmd_line *lines = state->lines.items;
    size_t count = state->lines.count;
    dmd_buffer detail = {0};
    const dmd_font_part *part = &state->span_fonts[0]->parts[0];
    dmd_buffer_printf(&detail, "'%s'", part->file->name);
    if (state->text.spans[0].size > 0 && (part->file->any_size || part->scale > 1)) {
        dmd_buffer_printf(&detail, " at size %d", dmd_drawn_size(part));
    } else if (part->file->path) {
        dmd_buffer_printf(&detail, " at size %d", part->size);
    }
    for (size_t i = 0; i < count && !style->endless_x; i++) {
        if (lines[i].right - lines[i].left == size.widest && size.widest > style->width) {
            dmd_buffer_printf(&detail, ", where '");
            quote_line(&state->text, &lines[i], &detail);
            dmd_buffer_printf(&detail, "' is too wide");
            break;
        }
    }
    dmd_diag *diag = state->fonts->context->diag;
    dmd_error(diag, state->text.spans[0].place,
              "the text does not fit its box of %dx%d pixels: it needs %dx%d on %zu line%s in the "
              "font %s",
              style->width, style->height, size.widest, size.ink.height, count,
              count == 1 ? "" : "s", dmd_buffer_text(&detail));
    dmd_hint(diag, "%s", overflow_hint(state));
    dmd_buffer_free(&detail);
    return false;
}

static bool is_blank(const dmd_line *line) {
    return line->ink.width == 0;
}

/* How many of `lines` make the next page, which neither starts nor ends with a blank one. */
static size_t page_length(const dmd_line *lines, size_t count, const dmd_layout_state *state) {
    dmd_text_size size = {0};
    size_t length = 1;
    for (size_t i = 0; i < count; i++) {
        dmd_text_size_add(&size, &lines[i], &state->style);
        if (!dmd_text_size_fits(&size, state)) {
            break;
        }
        length = is_blank(&lines[i]) ? length : i + 1;
    }
    return length;
}

static bool make_blocks(dmd_layout_state *state, dmd_arena *arena, dmd_text *out) {
    bool paged = state->paged;
    const dmd_line *lines = state->lines.items;
    size_t count = state->lines.count;
    dmd_text_block *blocks = dmd_arena_alloc(arena, paged ? count : 1, sizeof *blocks);
    if (!blocks || state->lines.failed) {
        return dmd_out_of_memory(state->fonts->context->diag);
    }
    *out = (dmd_text){
        .blocks = blocks,
        .right_to_left = state->text.right_to_left,
        .font = state->span_fonts[0],
        .scale = state->style.scale,
        .short_capitals = state->short_capitals,
    };
    for (size_t first = 0, length = 0; first < count; first += length) {
        length = paged ? page_length(lines + first, count - first, state) : count;
        if (paged && is_blank(&lines[first]) && (out->block_count > 0 || first + 1 < count)) {
            length = 1;
        } else if (!dmd_block_align(state, arena, lines + first, length,
                                    &blocks[out->block_count++])) {
            return false;
        }
    }
    return true;
}

static bool lay_out(dmd_layout_state *state, dmd_arena *arena, dmd_text *out) {
    dmd_text_fit result = dmd_fit_text(state);
    if (result == DMD_LAYOUT_FAILED || !dmd_check_glyphs(state)) {
        return false;
    }
    if (result == DMD_TOO_LARGE) {
        return report_too_large(state);
    }
    return make_blocks(state, arena, out);
}

bool dmd_text_layout(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *spans,
                     size_t span_count, const dmd_text_style *style, dmd_text *out) {
    dmd_layout_state state;
    bool done =
        dmd_layout_open(&state, fonts, spans, span_count, style) && lay_out(&state, arena, out);
    dmd_layout_close(&state);
    return done;
}

bool dmd_text_fits(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                   const dmd_text_style *style) {
    if (dmd_count_characters(spans, span_count) > DMD_MAX_TEXT_CHARACTERS) {
        return true;
    }
    dmd_layout_state state;
    bool fits = !dmd_layout_open(&state, fonts, spans, span_count, style) ||
                dmd_choose_fonts(&state) != DMD_TOO_LARGE;
    dmd_layout_close(&state);
    return fits;
}

dmd_text_fit dmd_text_trial(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                            const dmd_text_style *style, bool exact) {
    dmd_layout_state state;
    dmd_text_fit result = DMD_LAYOUT_FAILED;
    if (dmd_layout_open(&state, fonts, spans, span_count, style)) {
        state.stand_ins = !exact;
        state.whole_words = exact;
        result = state.largest_size > 0 ? dmd_try_sizes(&state) : dmd_try_given_fonts(&state);
    }
    dmd_layout_close(&state);
    return result;
}

bool dmd_text_try(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                  const dmd_text_style *style, dmd_text *out) {
    dmd_layout_state state;
    bool done = dmd_layout_open(&state, fonts, span, 1, style) &&
                dmd_fit_text(&state) == DMD_FITS && dmd_check_glyphs(&state) &&
                make_blocks(&state, arena, out);
    dmd_layout_close(&state);
    return done;
}

bool dmd_text_place(dmd_fonts *fonts, dmd_arena *arena, const dmd_text_span *span,
                    const dmd_text_style *style, int32_t pen_x, int32_t baseline,
                    dmd_text_block *out) {
    dmd_layout_state state;
    bool done = dmd_layout_open(&state, fonts, span, 1, style);
    state.style.vertical = false;
    state.style.endless_x = true;
    state.style.endless_y = true;
    done = done && dmd_choose_fonts(&state) != DMD_LAYOUT_FAILED && dmd_check_glyphs(&state);
    done = done && (state.lines.count > 0
                        ? dmd_block_place(&state, arena, state.lines.items, pen_x, baseline, out)
                        : dmd_out_of_memory(fonts->context->diag));
    dmd_layout_close(&state);
    return done;
}
