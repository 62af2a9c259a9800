/* Vertical text: each cluster is a line of its own, and each paragraph is a column. */
#include "base/numbers.h"
#include "text/layout_state.h"

/* The gap between two columns is this part of a line's height. */
#define COLUMN_GAP_DIVISOR 4

int32_t dmd_column_gap(const dmd_line *line) {
    return dmd_max((line->ascent + line->descent) / COLUMN_GAP_DIVISOR, 1);
}

dmd_line dmd_take_letter(dmd_layout_state *state, uint32_t *start, uint32_t stop) {
    dmd_line line = dmd_shape_line(state, *start, *start, false);
    /* What is invisible, such as a soft hyphen, takes no line. */
    while (*start < stop && line.ink.width == 0 && line.advance == 0) {
        uint32_t first = *start;
        *start = dmd_cluster_end(&state->text, first);
        line = dmd_shape_line(state, first, *start, false);
    }
    if (line.ink.width == 0) {
        /* A space is half a letter, as it is across. */
        line.ascent = line.advance > 0 ? (line.ascent + line.descent + 1) / 2 : 0;
        line.descent = line.left = line.right = 0;
    }
    return line;
}

int32_t dmd_column_width(const dmd_line *lines, size_t count) {
    int32_t width = 0;
    for (size_t i = 0; i < count && (i == 0 || !lines[i].starts_column); i++) {
        width = dmd_max(width, lines[i].right - lines[i].left);
    }
    return width;
}
