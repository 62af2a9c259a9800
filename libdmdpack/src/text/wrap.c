/* Dividing a text into lines, each as long as will fit, and judging whether they fit the box. */
#include "base/numbers.h"
#include "text/layout_state.h"

/* How many characters are shaped at first to find a line's end; doubled until they overflow. */
#define FIRST_LOOKAHEAD 48U

static bool line_fits(const dmd_layout_state *state, const dmd_line *line) {
    return line->right - line->left <= state->room.width;
}

static uint32_t without_last_spaces(const dmd_characters *text, uint32_t start, uint32_t end) {
    while (end > start &&
           (dmd_is_space(text, end - 1) || text->codes[end - 1] == DMD_ZERO_WIDTH_SPACE)) {
        end--;
    }
    return end;
}

/* The line from `start` when the next one starts at `next`, in a paragraph that stops at `stop`. */
static dmd_line line_up_to(dmd_layout_state *state, uint32_t start, uint32_t next, uint32_t stop) {
    bool hyphenated = next < stop && state->text.codes[next - 1] == DMD_SOFT_HYPHEN;
    return dmd_shape_line(state, start, without_last_spaces(&state->text, start, next), hyphenated);
}

/* From the advances just shaped: the furthest place at which the next line could start. */
static uint32_t furthest_break(const dmd_layout_state *state, const dmd_line *shaped,
                               uint32_t stop) {
    uint32_t at = shaped->start;
    for (int64_t pen = -shaped->left; at < shaped->end && pen <= state->room.width; at++) {
        pen += state->advances[at];
    }
    while (at < stop && dmd_is_space(&state->text, at)) {
        at++;
    }
    return at < stop ? at : stop - 1;
}

/* What kind of place `index` is for a new line, given `whole_words`. */
static dmd_break break_before(const dmd_layout_state *state, uint32_t index) {
    const dmd_characters *text = &state->text;
    dmd_break kind = text->info[index].break_before;
    bool in_word = kind == DMD_BREAK_DISCOURAGED ||
                   (kind == DMD_BREAK_ALLOWED && dmd_is_hyphen(text->codes[index - 1]));
    return state->whole_words && in_word ? DMD_BREAK_IN_WORD : kind;
}

/* Returns where the next line starts. */
static uint32_t take_line(dmd_layout_state *state, uint32_t start, uint32_t stop, dmd_break worst,
                          dmd_line *line) {
    const dmd_characters *text = &state->text;
    for (uint32_t lookahead = FIRST_LOOKAHEAD;; lookahead *= 2) {
        uint32_t end =
            stop - start > lookahead ? dmd_cluster_end(text, start + lookahead - 1) : stop;
        *line = dmd_shape_line(state, start, end, false);
        if (!line_fits(state, line)) {
            break;
        }
        if (end == stop) {
            return stop;
        }
    }
    uint32_t furthest = furthest_break(state, line, stop);
    for (dmd_break kind = DMD_BREAK_ALLOWED; kind >= worst; kind--) {
        for (uint32_t next = furthest; next > start; next--) {
            if (break_before(state, next) != kind || dmd_is_space(text, next)) {
                continue;
            }
            *line = line_up_to(state, start, next, stop);
            if (line->end > start && line_fits(state, line)) {
                return next;
            }
        }
    }
    uint32_t next = start + 1;
    while (next < stop && break_before(state, next) < worst) {
        next++;
    }
    *line = line_up_to(state, start, next, stop);
    return next;
}

void dmd_text_size_add(dmd_text_size *size, const dmd_line *line, const dmd_text_style *style) {
    int64_t baseline = line->ascent;
    if (size->count > 0 && line->starts_column) {
        size->column_x = dmd_clamp_position((int64_t)size->widest + dmd_column_gap(line));
    } else if (size->count > 0) {
        /* However tight the spacing, a line stays below the one before it. */
        baseline += (int64_t)size->bottom + style->line_spacing;
        baseline = baseline > size->baseline ? baseline : size->baseline + 1;
    }
    size->count++;
    size->baseline = dmd_clamp_position(baseline);
    size->bottom = size->baseline + line->descent;
    size->height = style->vertical ? dmd_max(size->height, size->bottom) : size->bottom;
    size->widest = dmd_max(size->widest, size->column_x + line->right - line->left);
    dmd_box rows = {0, size->baseline + line->ink.y, line->ink.width > 0, line->ink.height};
    size->ink = dmd_box_union(size->ink, rows);
}

bool dmd_text_size_fits(const dmd_text_size *size, const dmd_layout_state *state) {
    return (state->style.endless_x || size->widest <= state->room.width) &&
           (state->style.endless_y || size->ink.height <= state->room.height);
}

dmd_text_size dmd_wrap_lines(dmd_layout_state *state, dmd_wrap how) {
    const dmd_characters *text = &state->text;
    const dmd_text_style *style = &state->style;
    dmd_break worst = how == DMD_WRAP_CUT_WORDS ? DMD_BREAK_IN_WORD : DMD_BREAK_DISCOURAGED;
    dmd_text_size size = {0};
    state->lines.count = 0;
    for (uint32_t start = 0, end = 0; start <= text->count; start = ++end) {
        while (end < text->count && text->codes[end] != '\n') {
            end++;
        }
        /* In a scroll along the line, last spaces are how people ask for a gap before the repeat.
         */
        bool endless = style->vertical ? style->endless_y : style->endless_x;
        uint32_t stop = endless ? end : without_last_spaces(text, start, end);
        const uint32_t first = start;
        do {
            dmd_line line;
            if (style->vertical) {
                bool starts_column = start == first;
                line = dmd_take_letter(state, &start, stop);
                line.starts_column = starts_column;
            } else if (style->endless_x || style->no_wrap || start == stop) {
                line = dmd_shape_line(state, start, stop, false);
                start = stop;
            } else {
                start = take_line(state, start, stop, worst, &line);
            }
            DMD_ARRAY_ADD(&state->lines, line);
            dmd_text_size_add(&size, &line, style);
            if (how == DMD_WRAP_TRIAL && !dmd_text_size_fits(&size, state)) {
                return size;
            }
        } while (start < stop);
    }
    return size;
}
