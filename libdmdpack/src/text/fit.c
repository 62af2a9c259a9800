/* Making a text fit its box: which built-in `auto` means, the gap inside a border, and overflow. */
#include "base/numbers.h"
#include "text/layout_state.h"

#include <string.h>

/* The pixels to keep clear inside a border, best first. */
static const struct { int32_t x, y; } gaps[] = {{1, 1}, {0, 1}, {1, 0}, {0, 0}};

static dmd_text_fit try_capitals(dmd_layout_state *state, bool short_capitals) {
    state->short_capitals = short_capitals;
    if (!dmd_choose_faces(state)) {
        return DMD_LAYOUT_FAILED;
    }
    if (state->missing_count > 0) {
        return DMD_LACKS_GLYPHS;
    }
    dmd_text_size size = dmd_wrap_lines(state, DMD_WRAP_TRIAL);
    return dmd_text_size_fits(&size, state) ? DMD_FITS : DMD_TOO_LARGE;
}

static bool may_have_short_capitals(const dmd_layout_state *state) {
    for (uint32_t i = 0; i < state->text.count; i++) {
        if (state->text.codes[i] > INT8_MAX && state->choices[i].face->file->short_capitals) {
            return true;
        }
    }
    return false;
}

static dmd_text_fit try_fonts(dmd_layout_state *state) {
    dmd_text_fit result = try_capitals(state, state->style.short_capitals);
    return result == DMD_TOO_LARGE && may_have_short_capitals(state) ? try_capitals(state, true)
                                                                     : result;
}

/* `name` is the built-in for the spans that have no font. */
static dmd_text_fit try_builtin(dmd_layout_state *state, const char *name) {
    for (size_t i = 0; i < state->text.span_count; i++) {
        const dmd_font *font = state->given_fonts[i];
        state->span_fonts[i] = font ? font : dmd_font_builtin(state->fonts, name);
        if (!state->span_fonts[i]) {
            return DMD_LAYOUT_FAILED;
        }
    }
    return try_fonts(state);
}

static bool has_auto(const dmd_layout_state *state) {
    for (size_t i = 0; i < state->text.span_count; i++) {
        if (!state->given_fonts[i]) {
            return true;
        }
    }
    return false;
}

/* When no built-in fits, the one that comes nearest is left in place: the smallest of those that
 * lack the fewest glyphs. */
dmd_text_fit dmd_try_given_fonts(dmd_layout_state *state) {
    const char *nearest = NULL;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; dmd_font_builtin_name(i); i++) {
        dmd_text_fit result = try_builtin(state, dmd_font_builtin_name(i));
        if (result == DMD_FITS || result == DMD_LAYOUT_FAILED || !has_auto(state)) {
            return result;
        }
        if (state->missing_count <= fewest) {
            fewest = state->missing_count;
            nearest = dmd_font_builtin_name(i);
        }
    }
    return try_builtin(state, nearest);
}

static dmd_text_fit try_spans(dmd_layout_state *state) {
    return state->largest_size > 0 ? dmd_try_sizes(state) : dmd_try_given_fonts(state);
}

/* A built-in that has the characters themselves comes before a larger one that needs stand-ins. */
dmd_text_fit dmd_choose_fonts(dmd_layout_state *state) {
    dmd_text_fit result = try_spans(state);
    if (result == DMD_LACKS_GLYPHS && !state->stand_ins) {
        state->stand_ins = true;
        result = try_spans(state);
    }
    return result;
}

/* `auto` is the largest built-in that has the characters, until the scale is down to 1. */
static dmd_text_fit shrink_scale(dmd_layout_state *state) {
    dmd_text_fit result = DMD_TOO_LARGE;
    if (state->style.scale > 1) {
        const dmd_text_style style = state->style;
        state->style.endless_x = state->style.endless_y = true;
        result = dmd_choose_fonts(state);
        state->style = style;
        result = result == DMD_FITS ? try_fonts(state) : result;
    }
    while (result == DMD_TOO_LARGE && state->style.scale > 1) {
        state->style.scale--;
        result = try_fonts(state);
    }
    return result == DMD_TOO_LARGE ? dmd_choose_fonts(state) : result;
}

/* The scale goes down only when no size is small enough. */
static dmd_text_fit shrink_size(dmd_layout_state *state) {
    dmd_text_fit result = dmd_choose_fonts(state);
    if (result != DMD_TOO_LARGE) {
        return result;
    }
    state->shrinking = true;
    result = dmd_choose_fonts(state);
    while (result == DMD_TOO_LARGE && state->style.scale > 1) {
        state->style.scale--;
        result = dmd_choose_fonts(state);
    }
    state->shrinking = false;
    return result;
}

/* A smaller built-in may lack a glyph. The step is then taken back, and the error is about size. */
static dmd_text_fit shrink(dmd_layout_state *state) {
    size_t bytes = state->text.span_count * sizeof(void *);
    const dmd_font **larger = dmd_arena_alloc(state->scratch, bytes, 1);
    dmd_text_fit result = state->largest_size > 0 ? shrink_size(state) : shrink_scale(state);
    while (result == DMD_TOO_LARGE && larger) {
        memcpy(larger, state->span_fonts, bytes);
        for (size_t i = 0; i < state->text.span_count; i++) {
            state->span_fonts[i] = dmd_font_smaller(state->fonts, larger[i]);
        }
        if (memcmp(larger, state->span_fonts, bytes) == 0) {
            break;
        }
        result = try_fonts(state);
        if (result == DMD_LACKS_GLYPHS) {
            memcpy(state->span_fonts, larger, bytes);
            return try_fonts(state);
        }
    }
    return result;
}

static bool every_line_fits(const dmd_layout_state *state) {
    for (size_t i = 0; i < state->lines.count; i++) {
        dmd_text_size alone = {0};
        dmd_text_size_add(&alone, &state->lines.items[i], &state->style);
        if (!dmd_text_size_fits(&alone, state)) {
            return false;
        }
    }
    return true;
}

/* Once there must be several pages, `auto` is the font that reads best while keeping words whole.
 */
static dmd_text_fit wrap_for_pages(dmd_layout_state *state) {
    if (has_auto(state)) {
        if (try_builtin(state, "small") == DMD_TOO_LARGE) {
            dmd_wrap_lines(state, DMD_WRAP_WHOLE);
            if (every_line_fits(state)) {
                return DMD_FITS;
            }
        }
        if (dmd_choose_fonts(state) == DMD_LAYOUT_FAILED) {
            return DMD_LAYOUT_FAILED;
        }
    }
    dmd_wrap_lines(state, DMD_WRAP_CUT_WORDS);
    return every_line_fits(state) ? DMD_FITS : DMD_TOO_LARGE;
}

static dmd_text_fit fit_room(dmd_layout_state *state, dmd_text_overflow overflow) {
    if (overflow == DMD_TEXT_SHRINK) {
        return shrink(state);
    }
    dmd_text_fit result = dmd_choose_fonts(state);
    state->paged = result == DMD_TOO_LARGE && overflow == DMD_TEXT_PAGES;
    return state->paged ? wrap_for_pages(state) : result;
}

static dmd_text_fit fit_with_gap(dmd_layout_state *state) {
    const dmd_text_style asked = state->style;
    dmd_text_overflow overflow = asked.overflow;
    /* A gap is not worth a second page. */
    if (asked.bordered && overflow == DMD_TEXT_PAGES && dmd_choose_fonts(state) == DMD_FITS) {
        overflow = DMD_TEXT_ERROR;
    }
    dmd_text_fit result = DMD_TOO_LARGE;
    for (size_t i = asked.bordered ? 0 : DMD_COUNT(gaps) - 1;
         i < DMD_COUNT(gaps) && result == DMD_TOO_LARGE; i++) {
        int32_t x = asked.endless_x ? 0 : gaps[i].x;
        int32_t y = asked.endless_y ? 0 : gaps[i].y;
        state->room = (dmd_box){x, y, asked.width - 2 * x, asked.height - 2 * y};
        state->style.scale = asked.scale;
        result = fit_room(state, overflow);
    }
    return result;
}

dmd_text_fit dmd_fit_text(dmd_layout_state *state) {
    int32_t scale = state->style.scale;
    dmd_text_fit result = fit_with_gap(state);
    if (result == DMD_TOO_LARGE && state->style.overflow == DMD_TEXT_CLIP) {
        dmd_wrap_lines(state, DMD_WRAP_WHOLE);
        return DMD_FITS;
    }
    /* A smaller built-in may do with stand-ins. */
    if (result == DMD_TOO_LARGE && !state->stand_ins) {
        state->stand_ins = true;
        state->style.scale = scale;
        result = fit_with_gap(state);
    }
    return result;
}
