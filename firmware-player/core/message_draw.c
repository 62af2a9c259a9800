/* Draws a message into a wire frame, a row at a time. It blends in linear light with the
 * compiler's own arithmetic, so glyphs that overlap come out as they do in built text. */
#include "message_line.h"

#include <string.h>

#if !DMD_SMALL

enum {
    ALPHA = DMD_MESSAGE_CHANNELS,
    FULL_LIGHT = UINT16_MAX,
    HALF_LIGHT = FULL_LIGHT / 2 + 1,
    TOP_BIT = 0x80,
};

/* One row of the area. */
typedef struct {
    const dmd_message_line *line;
    int32_t y;
    const uint16_t *under; /* the colour beneath the line's `left` */
    size_t under_step;     /* samples to the next column's */
    int32_t first, end;    /* the columns that have ink, from the line's `left` */
} row_job;

static uint32_t scaled(uint32_t light, uint32_t share) {
    uint32_t product = light * share + HALF_LIGHT;
    return (product + (product >> 16)) >> 16;
}

/* Built text that stands still is blended straight onto what is under it. Text that scrolls is
 * drawn on its own first, which rounds in another order. */
DMD_NOINLINE static void blend(const row_job *row, int32_t x, const uint16_t *color, uint32_t share,
                               uint32_t alpha) {
    const dmd_message_line *line = row->line;
    uint16_t *samples = line->row[x].samples;
    const uint16_t *under = samples;
    if (samples[ALPHA] == 0 && !line->scrolls && !(line->box->flags & DMD_BOX_HARD_EDGES)) {
        under = row->under + (size_t)x * row->under_step;
        samples[ALPHA] = FULL_LIGHT;
    }
    for (size_t i = 0; i < DMD_MESSAGE_CHANNELS; i++) {
        samples[i] = (uint16_t)(scaled(color[i], share) + scaled(under[i], FULL_LIGHT - alpha));
    }
    samples[ALPHA] = (uint16_t)(alpha + scaled(samples[ALPHA], FULL_LIGHT - alpha));
}

DMD_NOINLINE static void add_bits(dmd_line_pixel *to, const uint8_t *bits, uint32_t at,
                                  uint32_t end, const uint16_t *color) {
    const uint32_t first_word = color[0] | (uint32_t)color[1] << 16;
    const uint32_t second_word = color[2] | (uint32_t)FULL_LIGHT << 16;
    for (; at < end; at++, to++) {
        if (bits[at / 8] << at % 8 & TOP_BIT) {
            to->words[0] = first_word;
            to->words[1] = second_word;
        }
    }
}

/* `margin` is 1 for the glyph's outline. */
static void add_glyph(row_job *row, const dmd_line_glyph *placed, int32_t margin) {
    const dmd_message_line *line = row->line;
    const dmd_message_glyph *glyph = &line->font[placed->glyph];
    int32_t y = row->y - line->baseline - glyph->top + margin;
    if (y < 0 || y >= glyph->height + 2 * margin ||
        (margin && !(glyph->flags & DMD_GLYPH_OUTLINED))) {
        return;
    }
    const uint16_t *color = margin ? line->box->outline : line->box->color;
    const int32_t width = glyph->width + 2 * margin;
    const int32_t left = placed->x - margin;
    const uint8_t format = margin ? dmd_outline_format(glyph) : glyph->format;
    uint32_t offset = glyph->pixels + (uint32_t)y * dmd_pixel_row_bytes(format, (uint32_t)width);
    offset += margin ? glyph->height * dmd_pixel_row_bytes(glyph->format, glyph->width) : 0;
    const void *pixels = dmd_messages_at(line->section, offset);
    const uint8_t *bytes = pixels;
    int32_t x = left > 0 ? left : 0;
    int32_t end = left + width < line->right - line->left ? left + width : line->right - line->left;
    if (x >= end) {
        return;
    }
    row->first = x < row->first ? x : row->first;
    row->end = end > row->end ? end : row->end;
    if (format == DMD_PIXELS_BITS) {
        add_bits(line->row + x, bytes, (uint32_t)(x - left), (uint32_t)(end - left), color);
        return;
    }
    for (; x < end; x++) {
        uint32_t at = (uint32_t)(x - left);
        if (format == DMD_PIXELS_ALPHA) {
            uint32_t alpha = bytes[at] * (uint32_t)(FULL_LIGHT / UINT8_MAX);
            if (alpha > 0) {
                blend(row, x, color, alpha, alpha);
            }
        } else {
            const uint16_t *own = ((const dmd_line_pixel *)pixels)[at].samples;
            if (own[ALPHA] > 0) {
                blend(row, x, own, FULL_LIGHT, own[ALPHA]);
            }
        }
    }
}

DMD_NOINLINE static uint32_t level_of(const dmd_messages_header *section, size_t led,
                                      const uint16_t *samples, const uint16_t *under) {
    uint32_t channel = section->channels[led];
    uint32_t last = channel == DMD_BRIGHTEST_CHANNEL ? DMD_MESSAGE_CHANNELS - 1 : channel;
    uint32_t light = 0;
    for (channel = channel == last ? channel : 0; channel <= last; channel++) {
        uint32_t own = samples[channel] + scaled(under[channel], FULL_LIGHT - samples[ALPHA]);
        light = own > light ? own : light;
    }
    light = scaled(light < FULL_LIGHT ? light : FULL_LIGHT, section->balance[led]);
    uint32_t top = (1U << section->bits) - 1;
    uint32_t level = top == 1 ? light >= section->threshold : scaled(light, top);
    return section->lit_low ? top - level : level;
}

/* Every `phases`th bit of a level is the same bit of a byte, and `stride` bytes from the last. */
typedef struct {
    uint8_t *frame;
    uint32_t frame_bits;
    uint32_t phases;
    int32_t stride;
} frame_writer;

static frame_writer make_writer(const dmd_messages_header *section, uint8_t *frame,
                                size_t frame_bytes) {
    int32_t phases = 1;
    while (section->bit_step * phases % 8 != 0) {
        phases *= 2;
    }
    return (frame_writer){frame, (uint32_t)frame_bytes * 8, (uint32_t)phases,
                          section->bit_step * phases / 8};
}

/* `level` has a 1 above its top bit, which ends the loop. */
DMD_NOINLINE static void write_bits(const frame_writer *writer, uint32_t bit, uint32_t level) {
    const uint32_t mask = (uint32_t)TOP_BIT >> bit % 8;
    const uint32_t phases = writer->phases;
    const int32_t stride = writer->stride;
    for (uint8_t *byte = writer->frame + bit / 8;; byte += stride) {
        uint32_t set = *byte | mask;
        *byte = (uint8_t)(level & 1 ? set : set ^ mask);
        level >>= phases;
        if (level <= 1) {
            return;
        }
    }
}

DMD_NOINLINE static void write_leds(const row_job *row, size_t led, const frame_writer *writer) {
    const dmd_message_line *line = row->line;
    const dmd_messages_header *section = line->section;
    const dmd_led_row *leds = dmd_messages_at(section, section->led_rows);
    leds += (size_t)row->y * section->leds + led;
    const uint32_t *columns =
        (const uint32_t *)dmd_messages_at(section, leds->columns) + line->left;
    const uint32_t to_top_bit = (uint32_t)(section->bit_step * (section->bits - 1));
    const uint32_t least_alpha = (line->box->flags & DMD_BOX_HARD_EDGES) ? HALF_LIGHT : 1;
    const dmd_line_pixel *known = NULL; /* an opaque pixel that has `level` */
    uint32_t level = 0;
    for (int32_t x = row->first; x < row->end; x++) {
        const dmd_line_pixel *pixel = &line->row[x];
        if (pixel->samples[ALPHA] < least_alpha) {
            continue;
        }
        if (!known || known->words[0] != pixel->words[0] || known->words[1] != pixel->words[1]) {
            level =
                level_of(section, led, pixel->samples, row->under + (size_t)x * row->under_step);
            level |= 1U << section->bits;
            known = pixel->samples[ALPHA] == FULL_LIGHT ? pixel : NULL;
        }
        uint32_t bit = leds->first + columns[x];
        if (bit < writer->frame_bits && bit + to_top_bit < writer->frame_bits) {
            for (uint32_t phase = 0; phase < writer->phases && level >> phase > 1; phase++) {
                write_bits(writer, bit + phase * (uint32_t)section->bit_step, level >> phase);
            }
        }
    }
}

void dmd_line_draw(const dmd_message_line *line, uint8_t *frame, size_t frame_bytes) {
    const dmd_messages_header *section = line->section;
    const dmd_message_box *box = line->box;
    if (line->placed_count == 0 || line->left >= line->right) {
        return;
    }
    const frame_writer writer = make_writer(section, frame, frame_bytes);
    for (int32_t y = box->y > 0 ? box->y : 0; y < box->y + box->height && y < section->height;
         y++) {
        row_job row = {line, y, box->background, 0, .first = INT32_MAX, .end = 0};
        if (box->picture != 0) {
            const uint32_t *rows = dmd_messages_at(section, box->picture);
            row.under_step = DMD_MESSAGE_CHANNELS;
            row.under = dmd_messages_at(section, rows[y - box->y]);
            row.under += (size_t)(line->left - box->x) * row.under_step;
        }
        /* All outlines go first, or each would bite into the letter before it. */
        for (int32_t margin = (box->flags & DMD_BOX_OUTLINED) ? 1 : 0; margin >= 0; margin--) {
            for (size_t i = 0; i < line->placed_count; i++) {
                add_glyph(&row, &line->placed[i], margin);
            }
        }
        if (row.first < row.end) {
            for (size_t led = 0; led < section->leds; led++) {
                write_leds(&row, led, &writer);
            }
            memset(&line->row[row.first], 0, (size_t)(row.end - row.first) * sizeof *line->row);
        }
    }
}

#endif
