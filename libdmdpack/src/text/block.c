/* Aligning lines in their box, and keeping their glyphs and clusters as a block. */
#include "base/limits.h"
#include "base/numbers.h"
#include "text/layout_state.h"

#include <stdlib.h>

typedef struct {
    DMD_ARRAY(dmd_placed_glyph) glyphs;
    DMD_ARRAY(dmd_text_cluster) clusters;
    dmd_box ink;
} block_parts;

static int in_reading_order(const void *first, const void *second) {
    const dmd_placed_glyph *a = first;
    const dmd_placed_glyph *b = second;
    if (a->character != b->character) {
        return a->character < b->character ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

static void add_line(dmd_layout_state *state, const dmd_line *line, int32_t pen_x, int32_t baseline,
                     block_parts *parts) {
    dmd_shape_line(state, line->start, line->end, line->hyphenated);
    dmd_placed_glyph *glyphs = state->glyphs.items;
    size_t count = state->glyphs.count;
    if (count == 0) {
        return;
    }
    qsort(glyphs, count, sizeof *glyphs, in_reading_order);
    for (size_t i = 0; i < count;) {
        dmd_text_cluster cluster = {
            .pen_x = pen_x + glyphs[i].pen_x,
            .baseline = baseline,
            .advance = state->advances[glyphs[i].character],
            .character = glyphs[i].character,
            .picture = dmd_picture_at(&state->text, glyphs[i].character),
        };
        for (; i < count && glyphs[i].character == cluster.character; i++) {
            glyphs[i].box.x += pen_x;
            glyphs[i].box.y += baseline;
            cluster.box = dmd_box_union(cluster.box, glyphs[i].box);
            DMD_ARRAY_ADD(&parts->glyphs, glyphs[i]);
        }
        cluster.box = dmd_outlined_box(cluster.box, state->style.outlined);
        parts->ink = dmd_box_union(parts->ink, cluster.box);
        DMD_ARRAY_ADD(&parts->clusters, cluster);
    }
}

static bool finish(dmd_layout_state *state, dmd_arena *arena, block_parts *parts,
                   dmd_text_block *out) {
    bool kept = DMD_ARRAY_KEEP(&parts->glyphs, arena);
    kept = DMD_ARRAY_KEEP(&parts->clusters, arena) && kept;
    out->glyphs = parts->glyphs.items;
    out->glyph_count = parts->glyphs.count;
    out->clusters = parts->clusters.items;
    out->cluster_count = parts->clusters.count;
    out->outlined = state->style.outlined;
    out->outline = state->style.outline;
    if (!kept || state->glyphs.failed || state->lines.failed || state->out_of_memory) {
        return dmd_out_of_memory(state->fonts->context->diag);
    }
    return dmd_draw_pictures(state, arena, parts->glyphs.items, parts->glyphs.count);
}

static int32_t aligned(dmd_text_align align, int32_t spare) {
    return align == DMD_TEXT_START ? 0 : align == DMD_TEXT_END ? spare : spare / 2;
}

static int32_t line_pen(const dmd_layout_state *state, const dmd_line *line, int32_t width) {
    dmd_text_align align = state->style.align;
    int32_t gap = state->room.x;
    int32_t spare = width - 2 * gap - (line->right - line->left);
    if (spare < 0 && align == DMD_TEXT_CENTER) {
        /* A clipped line keeps its beginning. */
        bool backwards = FRIBIDI_IS_RTL(state->text.info[line->start].paragraph);
        align = backwards ? DMD_TEXT_END : DMD_TEXT_START;
    }
    if (align == DMD_TEXT_START) {
        /* From the pen and not the ink where there is room, so that columns line up. */
        return gap + dmd_clamp(line->left, 0, dmd_max(spare, 0)) - line->left;
    }
    return gap + aligned(align, spare) - line->left;
}

/* The columns of vertical text are aligned as one, and each letter is centred in its own. */
static int32_t letter_pen(const dmd_layout_state *state, const dmd_line *line, dmd_box column,
                          int32_t spare) {
    int32_t gap = state->room.x;
    int32_t twice = aligned(state->style.align, 2 * (spare - 2 * gap)) + column.width -
                    (line->right - line->left);
    return gap + column.x + twice / 2 - line->left;
}

/* Line boxes are aligned, so that baselines stay put from page to page; then the text moves by the
 * least that brings its ink inside. */
static int32_t text_top(const dmd_text_size *size, const dmd_text_style *style, int32_t gap) {
    int32_t spare = style->height - size->ink.height;
    if (spare < 0) {
        bool keep_first = style->valign == DMD_TEXT_CENTER && size->count > 1;
        return aligned(keep_first ? DMD_TEXT_START : style->valign, spare) - size->ink.y;
    }
    int32_t top = aligned(style->valign, style->height - size->height);
    return dmd_clamp(top + size->ink.y, gap, spare - gap) - size->ink.y;
}

static bool check_area(const dmd_layout_state *state, dmd_box box) {
    const int64_t limit = (int64_t)DMD_MAX_IMAGE_PIXELS;
    if ((int64_t)dmd_max(box.width, 1) * dmd_max(box.height, 1) <= limit) {
        return true;
    }
    dmd_diag *diag = state->fonts->context->diag;
    dmd_error(diag, state->text.spans[0].place,
              "the text is %dx%d pixels, which is more than the limit of %lld in all", box.width,
              box.height, (long long)limit);
    dmd_hint(diag, "divide it among several pages");
    return false;
}

bool dmd_block_align(dmd_layout_state *state, dmd_arena *arena, const dmd_line *lines, size_t count,
                     dmd_text_block *out) {
    const dmd_text_style *style = &state->style;
    *out = (dmd_text_block){0};
    dmd_text_size whole = {0};
    for (size_t i = 0; i < count; i++) {
        dmd_text_size_add(&whole, &lines[i], style);
        out->period_x = dmd_max(out->period_x, dmd_max(lines[i].advance, whole.widest));
    }
    if (style->vertical && count > 0) {
        out->period_x = whole.widest + dmd_column_gap(lines);
    }
    dmd_box rows = dmd_box_union(whole.ink, (dmd_box){0, 0, 1, whole.height});
    out->period_y = dmd_max(whole.height + style->line_spacing, dmd_max(whole.ink.height, 1));
    int32_t margin = style->outlined;
    int32_t left = style->endless_x ? margin : 0;
    int32_t top = style->endless_y ? margin - rows.y : text_top(&whole, style, state->room.y);
    int32_t width = style->endless_x ? whole.widest : style->width;
    dmd_box room = {0, 0, width + 2 * left,
                    style->endless_y ? rows.height + 2 * margin : style->height};
    dmd_box area = {0, 0, room.width, dmd_min(room.height, rows.height + 2 * margin)};
    if (!check_area(state, area)) {
        return false;
    }
    block_parts parts = {0};
    dmd_text_size size = {0};
    dmd_box column = {0};
    for (size_t i = 0; i < count; i++) {
        dmd_text_size_add(&size, &lines[i], style);
        if (style->vertical && (i == 0 || lines[i].starts_column)) {
            column = (dmd_box){.x = size.column_x, .width = dmd_column_width(lines + i, count - i)};
        }
        int32_t pen_x = style->vertical ? letter_pen(state, &lines[i], column, width - whole.widest)
                                        : line_pen(state, &lines[i], width);
        add_line(state, &lines[i], left + pen_x, top + size.baseline, &parts);
    }
    out->box = dmd_box_intersect(parts.ink, room);
    if (style->endless_x) {
        out->box.x = 0;
        out->box.width = room.width;
    }
    if (style->endless_y) {
        out->box.y = 0;
        out->box.height = room.height;
    }
    return finish(state, arena, &parts, out);
}

bool dmd_block_place(dmd_layout_state *state, dmd_arena *arena, const dmd_line *line, int32_t pen_x,
                     int32_t baseline, dmd_text_block *out) {
    block_parts parts = {0};
    add_line(state, line, pen_x, baseline, &parts);
    dmd_box room = {0, 0, state->style.width, state->style.height};
    *out = (dmd_text_block){
        .box = dmd_box_intersect(parts.ink, room),
        .period_x = line->advance,
        .period_y = line->ascent + line->descent + state->style.line_spacing,
    };
    return finish(state, arena, &parts, out);
}
