/* The steps from a message's text to its bits in a frame: message_text.c finds its glyphs,
 * message_layout.c places them, and message_draw.c draws them. */
#ifndef DMD_CORE_MESSAGE_LINE_H
#define DMD_CORE_MESSAGE_LINE_H

#include "messages.h"

/* Red, green and blue times alpha, and alpha. */
typedef union {
    uint16_t samples[DMD_MESSAGE_CHANNELS + 1];
    uint32_t words[2];
} dmd_line_pixel;

typedef struct {
    uint16_t glyph;
    int16_t x; /* of its ink, from the line's `left` */
} dmd_line_glyph;

/* A message in its box, at one tick. */
typedef struct {
    const dmd_messages_header *section;
    const dmd_message_box *box;
    const dmd_message_glyph *font;
    /* The room to work in, which follows the section in RAM. */
    dmd_line_pixel *row;    /* for the area's width; clear between rows */
    uint16_t *glyphs;       /* of the whole text */
    dmd_line_glyph *placed; /* those in view */
    uint32_t glyph_count;
    uint32_t placed_count;
    /* The rest is in the area's coordinates. */
    int32_t left; /* of the columns that may be drawn on */
    int32_t right;
    int32_t baseline;
    bool scrolls;
} dmd_message_line;

/* A text that loops can have a glyph in every column. */
static inline uint32_t dmd_max_placed_glyphs(const dmd_messages_header *section) {
    return section->width + (uint32_t)DMD_MAX_MESSAGE_BYTES;
}

/* Sets up a line for `text`, which starts with its length. `room` is aligned to 4 bytes. */
void dmd_line_shape(dmd_message_line *line, const dmd_messages_header *section,
                    const dmd_message_box *box, const uint8_t *text, void *room);

typedef struct {
    uint32_t tick;       /* as the pack stores it */
    uint32_t loop_ticks; /* of the program, less any pages that are passed over; at least 1 */
    uint32_t age_ticks;  /* since the text was set */
} dmd_line_time;

void dmd_line_place(dmd_message_line *line, const dmd_line_time *now);

void dmd_line_draw(const dmd_message_line *line, uint8_t *frame, size_t frame_bytes);

#endif
