/* The fonts of spans that have a `size`. Those with the largest are searched for together, and so
 * share one built-in; each of the others is settled first, by itself. */
#include "base/numbers.h"
#include "text/layout_state.h"

typedef struct {
    dmd_layout_state *state;
    const dmd_text_span *span;
    const dmd_font **font;
} lone_span;

/* Only the glyphs count here: the text as a whole must fit. */
static dmd_text_fit try_alone(dmd_size_step step, void *user) {
    const lone_span *lone = user;
    dmd_layout_state *state = lone->state;
    dmd_text_span span = *lone->span;
    span.size = 0;
    span.font = *lone->font = dmd_font_at_step(state->fonts, lone->span->font, step);
    if (!span.font || !step.builtin) {
        return span.font ? DMD_FITS : DMD_LAYOUT_FAILED;
    }
    dmd_text_style style = state->style;
    style.endless_x = style.endless_y = true;
    return dmd_text_trial(state->fonts, &span, 1, &style, !state->stand_ins);
}

static bool settle_smaller_spans(dmd_layout_state *state) {
    for (size_t i = 0; i < state->text.span_count; i++) {
        const dmd_text_span *span = &state->text.spans[i];
        lone_span lone = {state, span, &state->settled_fonts[i]};
        const dmd_size_request request = {
            .size = span->size, .built_in = !span->font, .trial = try_alone, .user = &lone};
        state->settled_fonts[i] = span->font;
        if (span->size > 0 && span->size < state->largest_size &&
            dmd_size_search(&request) == DMD_LAYOUT_FAILED) {
            return false;
        }
    }
    return true;
}

static bool follows_step(const dmd_layout_state *state, const dmd_text_span *span, int32_t size) {
    return span->size == state->largest_size || (state->shrinking && span->size > size);
}

static dmd_text_fit try_step(dmd_size_step step, void *user) {
    dmd_layout_state *state = user;
    for (size_t i = 0; i < state->text.span_count; i++) {
        const dmd_text_span *span = &state->text.spans[i];
        state->given_fonts[i] = state->settled_fonts[i];
        if (follows_step(state, span, step.size) &&
            !(state->given_fonts[i] = dmd_font_at_step(state->fonts, span->font, step))) {
            return DMD_LAYOUT_FAILED;
        }
    }
    return dmd_try_given_fonts(state);
}

/* Where nothing fits, a named font is left at its smallest, and any other span as `auto`. */
static dmd_text_fit try_smallest(dmd_layout_state *state) {
    for (size_t i = 0; i < state->text.span_count; i++) {
        const dmd_text_span *span = &state->text.spans[i];
        state->given_fonts[i] = state->settled_fonts[i];
        if (follows_step(state, span, 0)) {
            const dmd_size_step least = {.size = dmd_min(span->size, DMD_MIN_SHRUNK_SIZE)};
            state->given_fonts[i] =
                span->font ? dmd_font_at_step(state->fonts, span->font, least) : NULL;
            if (span->font && !state->given_fonts[i]) {
                return DMD_LAYOUT_FAILED;
            }
        }
    }
    return dmd_try_given_fonts(state);
}

dmd_text_fit dmd_try_sizes(dmd_layout_state *state) {
    dmd_size_request request = {.size = state->largest_size,
                                .or_less = state->shrinking,
                                .height = state->room.height / state->style.scale,
                                .trial = try_step,
                                .user = state};
    for (size_t i = 0; i < state->text.span_count; i++) {
        const dmd_text_span *span = &state->text.spans[i];
        request.built_in |= !span->font && follows_step(state, span, 0);
    }
    if (!settle_smaller_spans(state)) {
        return DMD_LAYOUT_FAILED;
    }
    bool fills = request.size == DMD_SIZE_FILL;
    state->whole_words = fills;
    dmd_text_fit result = dmd_size_search(&request);
    state->whole_words = false;
    if (fills && result == DMD_TOO_LARGE) {
        result = dmd_size_search(&request);
    }
    bool ended = result == DMD_FITS || result == DMD_LAYOUT_FAILED || !(fills || request.or_less);
    return ended ? result : try_smallest(state);
}
