/* Aligning lines in their box, and keeping their glyphs and clusters as a block. */
#include "base/limits.h"
#include "base/numbers.h"
#include "text/setter.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    dmd_buffer glyphs;
    dmd_buffer clusters;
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

static void add_line(dmd_setter *setter, const dmd_line *line, int32_t pen_x, int32_t baseline,
                     block_parts *parts) {
    dmd_shape_line(setter, line->start, line->end, line->hyphenated);
    dmd_placed_glyph *glyphs = (void *)setter->glyphs.bytes;
    size_t count = setter->glyphs.size / sizeof *glyphs;
    if (count == 0) {
        return;
    }
    qsort(glyphs, count, sizeof *glyphs, in_reading_order);
    for (size_t i = 0; i < count;) {
        dmd_text_cluster cluster = {
            .pen_x = pen_x + glyphs[i].pen_x,
            .baseline = baseline,
            .advance = setter->advances[glyphs[i].character],
            .character = glyphs[i].character,
        };
        for (; i < count && glyphs[i].character == cluster.character; i++) {
            glyphs[i].box.x += pen_x;
            glyphs[i].box.y += baseline;
            cluster.box = dmd_box_union(cluster.box, glyphs[i].box);
        }
        cluster.box = dmd_outlined_box(cluster.box, setter->style.outlined);
        parts->ink = dmd_box_union(parts->ink, cluster.box);
        dmd_buffer_append(&parts->clusters, &cluster, sizeof cluster);
    }
    dmd_buffer_append(&parts->glyphs, glyphs, count * sizeof *glyphs);
}

static const void *keep(dmd_arena *arena, const void *bytes, size_t size) {
    void *copy = dmd_arena_alloc(arena, size, 1);
    return copy && size > 0 ? memcpy(copy, bytes, size) : copy;
}

static bool finish(dmd_setter *setter, dmd_arena *arena, block_parts *parts, dmd_text_block *out) {
    out->glyphs = keep(arena, parts->glyphs.bytes, parts->glyphs.size);
    out->glyph_count = parts->glyphs.size / sizeof *out->glyphs;
    out->clusters = keep(arena, parts->clusters.bytes, parts->clusters.size);
    out->cluster_count = parts->clusters.size / sizeof *out->clusters;
    if (setter->style.outlined) {
        out->outline = keep(arena, &setter->style.outline, sizeof *out->outline);
    }
    bool kept = out->glyphs && out->clusters && setter->style.outlined == (out->outline != NULL) &&
                !parts->glyphs.failed && !parts->clusters.failed && !setter->glyphs.failed &&
                !setter->lines.failed && !setter->failed;
    dmd_buffer_free(&parts->glyphs);
    dmd_buffer_free(&parts->clusters);
    return kept || dmd_out_of_memory(setter->fonts->context->diag);
}

static int32_t aligned(dmd_text_align align, int32_t spare) {
    return align == DMD_TEXT_START ? 0 : align == DMD_TEXT_END ? spare : spare / 2;
}

static int32_t line_pen(const dmd_setter *setter, const dmd_line *line, int32_t width) {
    dmd_text_align align = setter->style.align;
    int32_t spare = width - (line->right - line->left);
    if (spare < 0 && align == DMD_TEXT_CENTER) {
        /* A clipped line keeps its beginning. */
        bool backwards = FRIBIDI_IS_RTL(setter->passage.characters[line->start].paragraph);
        align = backwards ? DMD_TEXT_END : DMD_TEXT_START;
    }
    if (align == DMD_TEXT_START) {
        /* From the pen and not the ink where there is room, so that columns line up. */
        return dmd_clamp(line->left, 0, dmd_max(spare, 0)) - line->left;
    }
    return aligned(align, spare) - line->left;
}

/* Line boxes are aligned, so that baselines stay put from page to page; then the text moves by the
 * least that brings its ink inside. */
static int32_t stack_top(const dmd_stack *stack, const dmd_text_style *style) {
    int32_t spare = style->height - stack->ink.height;
    if (spare < 0) {
        bool keep_first = style->valign == DMD_TEXT_CENTER && stack->count > 1;
        return aligned(keep_first ? DMD_TEXT_START : style->valign, spare) - stack->ink.y;
    }
    int32_t top = aligned(style->valign, style->height - stack->height);
    return dmd_clamp(top + stack->ink.y, 0, spare) - stack->ink.y;
}

static bool check_area(const dmd_setter *setter, dmd_box box) {
    const int64_t most = (int64_t)DMD_MAX_IMAGE_PIXELS;
    if ((int64_t)dmd_max(box.width, 1) * dmd_max(box.height, 1) <= most) {
        return true;
    }
    dmd_diag *diag = setter->fonts->context->diag;
    dmd_error(diag, setter->passage.spans[0].place,
              "the text is %dx%d pixels, which is more than the limit of %lld in all", box.width,
              box.height, (long long)most);
    dmd_hint(diag, "divide it among several pages");
    return false;
}

bool dmd_block_align(dmd_setter *setter, dmd_arena *arena, const dmd_line *lines, size_t count,
                     dmd_text_block *out) {
    const dmd_text_style *style = &setter->style;
    *out = (dmd_text_block){0};
    dmd_stack whole = {0};
    for (size_t i = 0; i < count; i++) {
        dmd_stack_add(&whole, &lines[i], style);
        out->period_x = dmd_max(out->period_x, dmd_max(lines[i].advance, whole.widest));
    }
    dmd_box rows = dmd_box_union(whole.ink, (dmd_box){0, 0, 1, whole.height});
    out->period_y = dmd_max(whole.height + style->line_spacing, dmd_max(whole.ink.height, 1));
    int32_t margin = style->outlined;
    int32_t left = style->endless_x ? margin : 0;
    int32_t top = style->endless_y ? margin - rows.y : stack_top(&whole, style);
    int32_t width = style->endless_x ? whole.widest : style->width;
    dmd_box room = {0, 0, width + 2 * left,
                    style->endless_y ? rows.height + 2 * margin : style->height};
    dmd_box area = {0, 0, room.width, dmd_min(room.height, rows.height + 2 * margin)};
    if (!check_area(setter, area)) {
        return false;
    }
    block_parts parts = {0};
    dmd_stack stack = {0};
    for (size_t i = 0; i < count; i++) {
        dmd_stack_add(&stack, &lines[i], style);
        add_line(setter, &lines[i], left + line_pen(setter, &lines[i], width), top + stack.baseline,
                 &parts);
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
    return finish(setter, arena, &parts, out);
}

bool dmd_block_place(dmd_setter *setter, dmd_arena *arena, const dmd_line *line, int32_t pen_x,
                     int32_t baseline, dmd_text_block *out) {
    block_parts parts = {0};
    add_line(setter, line, pen_x, baseline, &parts);
    dmd_box room = {0, 0, setter->style.width, setter->style.height};
    *out = (dmd_text_block){
        .box = dmd_box_intersect(parts.ink, room),
        .period_x = line->advance,
        .period_y = line->ascent + line->descent + setter->style.line_spacing,
    };
    return finish(setter, arena, &parts, out);
}
