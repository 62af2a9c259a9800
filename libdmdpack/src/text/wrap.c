/* Dividing a passage into lines, each as long as will fit, and judging whether they fit the box. */
#include "base/numbers.h"
#include "text/setter.h"

/* How many characters are shaped at first to find a line's end; doubled until they overflow. */
#define FIRST_REACH 48U

static bool line_fits(const dmd_setter *setter, const dmd_line *line) {
    return line->right - line->left <= setter->style.width;
}

static uint32_t without_last_spaces(const dmd_passage *passage, uint32_t start, uint32_t end) {
    while (end > start &&
           (dmd_is_space(passage, end - 1) || passage->codes[end - 1] == DMD_ZERO_WIDTH_SPACE)) {
        end--;
    }
    return end;
}

/* The line from `start` when the next one starts at `next`, in a paragraph that stops at `stop`. */
static dmd_line line_up_to(dmd_setter *setter, uint32_t start, uint32_t next, uint32_t stop) {
    bool hyphenated = next < stop && setter->passage.codes[next - 1] == DMD_SOFT_HYPHEN;
    return dmd_shape_line(setter, start, without_last_spaces(&setter->passage, start, next),
                          hyphenated);
}

/* From the advances just shaped: the furthest place at which the next line could start. */
static uint32_t furthest_break(const dmd_setter *setter, const dmd_line *shaped, uint32_t stop) {
    uint32_t at = shaped->start;
    for (int64_t pen = -shaped->left; at < shaped->end && pen <= setter->style.width; at++) {
        pen += setter->advances[at];
    }
    while (at < stop && dmd_is_space(&setter->passage, at)) {
        at++;
    }
    return at < stop ? at : stop - 1;
}

/* Returns where the next line starts. */
static uint32_t take_line(dmd_setter *setter, uint32_t start, uint32_t stop, dmd_break worst,
                          dmd_line *line) {
    const dmd_passage *passage = &setter->passage;
    for (uint32_t reach = FIRST_REACH;; reach *= 2) {
        uint32_t end = stop - start > reach ? dmd_cluster_end(passage, start + reach - 1) : stop;
        *line = dmd_shape_line(setter, start, end, false);
        if (!line_fits(setter, line)) {
            break;
        }
        if (end == stop) {
            return stop;
        }
    }
    uint32_t furthest = furthest_break(setter, line, stop);
    for (dmd_break kind = DMD_BREAK_FREE; kind >= worst; kind--) {
        for (uint32_t next = furthest; next > start; next--) {
            if (passage->characters[next].break_before != kind || dmd_is_space(passage, next)) {
                continue;
            }
            *line = line_up_to(setter, start, next, stop);
            if (line->end > start && line_fits(setter, line)) {
                return next;
            }
        }
    }
    uint32_t next = start + 1;
    while (next < stop && passage->characters[next].break_before < worst) {
        next++;
    }
    *line = line_up_to(setter, start, next, stop);
    return next;
}

void dmd_stack_add(dmd_stack *stack, const dmd_line *line, const dmd_text_style *style) {
    int64_t baseline = line->ascent;
    if (stack->count > 0) {
        /* However tight the spacing, a line stays below the one before it. */
        baseline += (int64_t)stack->height + style->line_spacing;
        baseline = baseline > stack->baseline ? baseline : stack->baseline + 1;
    }
    stack->count++;
    stack->baseline = dmd_not_far(baseline);
    stack->height = stack->baseline + line->descent;
    stack->widest = dmd_max(stack->widest, line->right - line->left);
    dmd_box rows = {0, stack->baseline + line->ink.y, line->ink.width > 0, line->ink.height};
    stack->ink = dmd_box_union(stack->ink, rows);
}

bool dmd_stack_fits(const dmd_stack *stack, const dmd_text_style *style) {
    return (style->endless_x || stack->widest <= style->width) &&
           (style->endless_y || stack->ink.height <= style->height);
}

dmd_stack dmd_wrap_lines(dmd_setter *setter, dmd_wrap how) {
    const dmd_passage *passage = &setter->passage;
    const dmd_text_style *style = &setter->style;
    dmd_break worst = how == DMD_WRAP_CUT_WORDS ? DMD_BREAK_FORCED : DMD_BREAK_RELUCTANT;
    dmd_stack stack = {0};
    setter->lines.size = 0;
    for (uint32_t start = 0, end = 0; start <= passage->count; start = ++end) {
        while (end < passage->count && passage->codes[end] != '\n') {
            end++;
        }
        /* In a sideways scroll, last spaces are how people ask for a gap before the repeat. */
        uint32_t stop = style->endless_x ? end : without_last_spaces(passage, start, end);
        do {
            dmd_line line;
            if (style->endless_x || style->no_wrap || start == stop) {
                line = dmd_shape_line(setter, start, stop, false);
                start = stop;
            } else {
                start = take_line(setter, start, stop, worst, &line);
            }
            dmd_buffer_append(&setter->lines, &line, sizeof line);
            dmd_stack_add(&stack, &line, style);
            if (how == DMD_WRAP_TRIAL && !dmd_stack_fits(&stack, style)) {
                return stack;
            }
        } while (start < stop);
    }
    return stack;
}
