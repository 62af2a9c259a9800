/* Places a message's glyphs in its box, by the rules by which the compiler places a line of text:
 * those of its text/block.c, and for a scroll those of render/timing.c. */
#include "message_line.h"

#if !DMD_SMALL

/* From where the pen starts, on the baseline. */
typedef struct {
    int32_t left, right; /* of the ink, and of any spaces at the ends */
    int32_t top, bottom; /* of the ink; equal if there is none */
    int32_t advance;
    int32_t ascent, descent;
} measures;

static int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static int32_t most(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static measures measure(const dmd_message_line *line, uint32_t count) {
    measures size = {.left = INT32_MAX, .right = INT32_MIN, .top = INT16_MAX, .bottom = INT16_MIN};
    for (uint32_t i = 0; i < count; i++) {
        const dmd_message_glyph *glyph = &line->font[line->glyphs[i]];
        if (glyph->width > 0) {
            size.left = least(size.left, size.advance + glyph->left);
            size.right = most(size.right, size.advance + glyph->left + glyph->width);
            size.top = least(size.top, glyph->top);
            size.bottom = most(size.bottom, glyph->top + glyph->height);
        }
        size.advance += glyph->advance;
        size.ascent = most(size.ascent, glyph->ascent);
        size.descent = most(size.descent, glyph->descent);
    }
    if (size.left == INT32_MAX) {
        return (measures){0};
    }
    if (line->font[line->glyphs[0]].width == 0) {
        size.left = least(size.left, 0);
    }
    if (line->font[line->glyphs[count - 1]].width == 0) {
        size.right = most(size.right, size.advance);
    }
    return size;
}

static int32_t aligned(uint8_t align, int32_t spare) {
    return align == DMD_ALIGN_START ? 0 : align == DMD_ALIGN_END ? spare : spare / 2;
}

static int32_t gap_for(const dmd_message_box *box, int32_t spare) {
    return (box->flags & DMD_BOX_KEEPS_GAP) && spare >= 2 ? 1 : 0;
}

static int32_t find_baseline(const dmd_message_box *box, const measures *size, bool clipped) {
    int32_t spare = box->height - (size->bottom - size->top);
    if (spare < 0) {
        return aligned(box->valign, spare) - size->top;
    }
    int32_t gap = clipped ? 0 : gap_for(box, spare);
    int32_t line_top = aligned(box->valign, box->height - size->ascent - size->descent);
    return least(most(line_top + size->ascent + size->top, gap), spare - gap) - size->top;
}

static int32_t find_pen(const dmd_message_box *box, const measures *size) {
    int32_t spare = box->width - (size->right - size->left);
    int32_t gap = size->bottom - size->top > box->height ? 0 : gap_for(box, spare);
    spare -= 2 * gap;
    if (box->align == DMD_ALIGN_START || (box->align == DMD_ALIGN_CENTER && spare < 0)) {
        return gap + least(most(size->left, 0), most(spare, 0)) - size->left;
    }
    return gap + aligned(box->align, spare) - size->left;
}

/* Lists the glyphs that are in view when the pen starts at `pen`. An outline reaches one further.
 */
static void add_glyphs(dmd_message_line *line, int32_t pen) {
    const uint32_t max_count = dmd_max_placed_glyphs(line->section);
    for (uint32_t i = 0; i < line->glyph_count && line->placed_count < max_count; i++) {
        const dmd_message_glyph *glyph = &line->font[line->glyphs[i]];
        int32_t x = pen + glyph->left;
        if (glyph->width > 0 && x + glyph->width >= line->left && x <= line->right) {
            line->placed[line->placed_count++] =
                (dmd_line_glyph){line->glyphs[i], (int16_t)(x - line->left)};
        }
        pen += glyph->advance;
    }
}

/* A scroll starts when its text is set, and again whenever its box comes back into view. One that
 * is too long for that goes on from where it was. */
static uint32_t scrolled_ticks(const dmd_message_box *box, const dmd_line_time *now,
                               uint64_t pass_ticks) {
    uint32_t in_view_ticks = (now->tick - box->first_tick) % box->period_ticks;
    uint32_t period = box->period_ticks < now->loop_ticks ? box->period_ticks : now->loop_ticks;
    if (box->shown_ticks >= period || now->age_ticks < in_view_ticks) {
        return now->age_ticks;
    }
    uint32_t earlier_views = (now->age_ticks - in_view_ticks) / period;
    return in_view_ticks + (pass_ticks > box->shown_ticks ? earlier_views * box->shown_ticks : 0);
}

static void clip(dmd_message_line *line, int32_t inset) {
    line->left = most(line->box->x + inset, 0);
    line->right = least(line->box->x + line->box->width - inset, line->section->width);
}

static void place_scrolling(dmd_message_line *line, const measures *size,
                            const dmd_line_time *now) {
    const dmd_message_box *box = line->box;
    const bool loops = box->flags & DMD_BOX_LOOPS;
    const bool rightwards = box->flags & DMD_BOX_RIGHTWARDS;
    const int32_t inset = (box->flags & DMD_BOX_BORDERED) && box->width > 2 ? 1 : 0;
    const int32_t margin = (box->flags & DMD_BOX_OUTLINED) ? 1 : 0;
    const int32_t room = box->width - 2 * inset;
    const int32_t length = size->right - size->left + 2 * margin;
    const int32_t travel = loops ? most(size->advance, size->right - size->left) : room + length;
    uint64_t pass_ticks = DMD_DIVIDE_UP((uint64_t)travel * box->scroll_ticks, box->scroll_pixels);
    uint64_t ticks = scrolled_ticks(box, now, pass_ticks);
    ticks = loops ? ticks : ticks % pass_ticks;
    int32_t moved = (int32_t)(ticks * box->scroll_pixels / box->scroll_ticks % (uint32_t)travel);
    int32_t at = rightwards ? moved - length + (loops ? room : 0) : (loops ? 0 : room) - moved;
    int32_t end = at + 1;
    if (loops) {
        at = at % travel - 2 * travel;
        end = room;
    }
    clip(line, inset);
    for (; at < end; at += travel) {
        add_glyphs(line, box->x + inset + at + margin - size->left);
    }
}

void dmd_line_place(dmd_message_line *line, const dmd_line_time *now) {
    const dmd_message_box *box = line->box;
    uint32_t count = line->glyph_count;
    while (count > 0 && (line->font[line->glyphs[count - 1]].flags & DMD_GLYPH_SPACE)) {
        count--;
    }
    measures size = measure(line, count);
    if (size.top == size.bottom) {
        return;
    }
    bool too_wide = size.right - size.left > box->width;
    line->scrolls = box->flags & (too_wide ? DMD_BOX_SCROLLS : DMD_BOX_ALWAYS_SCROLLS);
    if (line->scrolls) {
        size = count < line->glyph_count ? measure(line, line->glyph_count) : size;
        place_scrolling(line, &size, now);
    } else {
        clip(line, 0);
        add_glyphs(line, box->x + find_pen(box, &size));
    }
    line->baseline = box->y + find_baseline(box, &size, too_wide && !line->scrolls);
}

#endif
