/* The size that a text asks for, found without keeping its glyphs. */
#include "base/numbers.h"
#include "text/layout_state.h"

bool dmd_text_measure(dmd_fonts *fonts, const dmd_text_span *spans, size_t span_count,
                      const dmd_text_style *style, dmd_text_extent *out) {
    if (dmd_count_characters(spans, span_count) > DMD_MAX_TEXT_CHARACTERS) {
        return false;
    }
    dmd_layout_state state;
    bool good = dmd_layout_open(&state, fonts, spans, span_count, style);
    state.style.endless_x = style->width == 0;
    state.style.endless_y = true;
    dmd_text_fit fit = good ? dmd_choose_fonts(&state) : DMD_LAYOUT_FAILED;
    good = fit == DMD_FITS || fit == DMD_TOO_LARGE;
    dmd_text_size size = {0};
    *out = (dmd_text_extent){0};
    for (size_t i = 0; good && i < state.lines.count; i++) {
        const dmd_line *line = &state.lines.items[i];
        dmd_text_size_add(&size, line, style);
        /* With room for the gap before its first letter, a line stays under the one above. */
        out->width = dmd_max(
            out->width, line->right - (style->width == 0 ? dmd_min(line->left, 0) : line->left));
        out->line_height = dmd_max(out->line_height, line->ascent + line->descent);
    }
    out->ink_height = size.ink.height;
    out->height = dmd_max(size.height, size.ink.height);
    dmd_layout_close(&state);
    return good;
}
