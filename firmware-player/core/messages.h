/* A message is a line of text that is set while the sign runs. The MESG section has all that it
 * takes to draw one: glyphs, the boxes that show it, and where each LED's bits are in a wire frame.
 * A player holds the section in RAM and uses it in place, so structures are aligned to 4 bytes and
 * have no padding. Offsets count from the header. docs/format.md specifies it. */
#ifndef DMD_CORE_MESSAGES_H
#define DMD_CORE_MESSAGES_H

#include "feature.h"
#include "serial.h"

enum {
    DMD_MAX_MESSAGES = 32,
    DMD_MAX_MESSAGE_BYTES = 255,
    DMD_MAX_KEPT_MESSAGE_BYTES = 243,
    DMD_MESSAGE_POOL_BYTES = 3072, /* for all of a sign's texts, each after a byte for its length */
    DMD_MESSAGES_PREFIX_BYTES = 8, /* before the header: the size of the rest, and its CRC */
    DMD_MESSAGE_CHANNELS = 3,
    DMD_BRIGHTEST_CHANNEL = 3, /* for an LED: it shows whichever channel is brightest */
};

/* With the room to work in. It is more than an RP2040 has. */
#define DMD_MAX_MESSAGES_RAM_BYTES (UINT32_C(256) * 1024)

typedef struct {
    uint32_t offset;
    uint32_t count;
} dmd_messages_table;

typedef struct {
    dmd_messages_table messages; /* of dmd_message_entry */
    dmd_messages_table fonts;    /* of dmd_messages_table, each of dmd_message_glyph */
    dmd_messages_table boxes;    /* of dmd_message_box */
    /* The area is the part of this tile that has boxes on it. */
    uint32_t led_rows; /* a dmd_led_row for each of its rows, and each LED of a pixel */
    uint16_t x;        /* in the picture; a player has no use for these two */
    uint16_t y;
    uint16_t width;
    uint16_t height;
    int32_t bit_step; /* in the frame, from one bit of an LED's level to the next higher */
    uint16_t balance[DMD_MESSAGE_CHANNELS]; /* for each LED: its share of the light, to 65,535 */
    uint16_t threshold;                     /* with one bit: the least light that lights an LED */
    uint8_t channels[DMD_MESSAGE_CHANNELS]; /* for each LED */
    uint8_t leds;
    uint8_t bits;
    uint8_t lit_low; /* 1: levels are stored inverted */
    uint16_t reserved;
} dmd_messages_header;

/* The lowest bit of the LED at x is bit `first` + columns[x] of the frame, counted from the top bit
 * of its first byte. Rows share their columns wherever the wiring repeats. */
typedef struct {
    uint32_t first;
    uint32_t columns;
} dmd_led_row;

/* In a table of columns: it leads outside any frame. */
#define DMD_NO_LED UINT32_C(0x80000000)

enum {
    DMD_MESSAGE_KEEP = 1,
};

/* `name` and `initial` lead to a byte for the length, and then UTF-8. */
typedef struct {
    uint32_t name_crc;
    uint32_t name;
    uint32_t initial;
    uint32_t flags;
} dmd_message_entry;

typedef enum {
    DMD_PIXELS_BITS = 0,  /* opaque or clear, from the top bit; each row is whole bytes */
    DMD_PIXELS_ALPHA = 1, /* a byte each */
    DMD_PIXELS_COLOR = 2, /* red, green and blue times alpha, and alpha: u16 each */
} dmd_pixel_format;

enum {
    DMD_GLYPH_SPACE = 1,    /* it is left off the end of a line that stands still */
    DMD_GLYPH_JOINS = 2,    /* it starts a ligature */
    DMD_GLYPH_OUTLINED = 4, /* its outline's pixels follow its own, one larger all round */
};

/* The code of a ligature has its two or three ASCII letters in its low bytes, the last lowest. */
#define DMD_LIGATURE UINT32_C(0x80000000)

/* A font's glyphs are in rising order of code. The first is the stand-in. */
typedef struct {
    uint32_t code;
    uint32_t pixels;
    int16_t advance;
    int16_t left; /* of its ink, from the pen */
    int16_t top;  /* from the baseline, downwards */
    uint16_t width;
    uint16_t height;
    int16_t ascent; /* of the line, in the face that it comes from */
    int16_t descent;
    uint8_t format; /* a dmd_pixel_format */
    uint8_t flags;
} dmd_message_glyph;

typedef enum {
    DMD_ALIGN_CENTER = 0,
    DMD_ALIGN_START = 1,
    DMD_ALIGN_END = 2,
} dmd_box_align;

enum {
    DMD_BOX_SCROLLS = 1,        /* when the text does not fit */
    DMD_BOX_ALWAYS_SCROLLS = 2, /* and when it does */
    DMD_BOX_RIGHTWARDS = 4,
    DMD_BOX_LOOPS = 8,
    DMD_BOX_KEEPS_GAP = 16, /* of a pixel from its edges, wherever the text leaves room */
    DMD_BOX_OUTLINED = 32,
    DMD_BOX_HARD_EDGES = 64, /* what lies under it is not known */
    DMD_BOX_BORDERED = 128,  /* a scroll goes out of sight a pixel early */
};

/* Colours are linear light, to 65,535. */
typedef struct {
    uint16_t field; /* it shows over the records that show this live field */
    uint16_t font;
    uint8_t message;
    uint8_t flags;
    uint8_t align; /* a dmd_box_align, like the next */
    uint8_t valign;
    int32_t x; /* in the area, which it may overhang */
    int32_t y;
    uint16_t width;
    uint16_t height;
    uint16_t color[DMD_MESSAGE_CHANNELS];
    uint16_t outline[DMD_MESSAGE_CHANNELS];
    uint16_t background[DMD_MESSAGE_CHANNELS];
    uint16_t reserved;
    uint32_t picture;       /* in place of `background`: each row's offset, to its colours; or 0 */
    uint32_t scroll_pixels; /* it scrolls this far in each */
    uint32_t scroll_ticks;
    uint32_t first_tick; /* it comes into view then, for `shown_ticks` of every `period_ticks` */
    uint32_t shown_ticks;
    uint32_t period_ticks;
} dmd_message_box;

_Static_assert(sizeof(dmd_messages_header) == 56 && sizeof(dmd_message_glyph) == 24 &&
                   sizeof(dmd_message_box) == 64,
               "stored structures have no padding");

static inline const void *dmd_messages_at(const dmd_messages_header *section, uint32_t offset) {
    return (const uint8_t *)section + offset;
}

static inline const dmd_message_entry *dmd_messages_entry(const dmd_messages_header *section,
                                                          size_t index) {
    return (const dmd_message_entry *)dmd_messages_at(section, section->messages.offset) + index;
}

static inline const dmd_message_box *dmd_messages_box(const dmd_messages_header *section,
                                                      size_t index) {
    return (const dmd_message_box *)dmd_messages_at(section, section->boxes.offset) + index;
}

static inline const dmd_messages_table *dmd_messages_font(const dmd_messages_header *section,
                                                          size_t index) {
    return (const dmd_messages_table *)dmd_messages_at(section, section->fonts.offset) + index;
}

/* The longest text of one of a sign's `count` messages. */
static inline uint32_t dmd_message_max_bytes(uint32_t count, bool kept) {
    uint32_t share = DMD_MESSAGE_POOL_BYTES / (count > 0 ? count : 1) - 1;
    uint32_t most = kept ? DMD_MAX_KEPT_MESSAGE_BYTES : DMD_MAX_MESSAGE_BYTES;
    return share < most ? share : most;
}

static inline uint32_t dmd_messages_max_bytes(const dmd_messages_header *section, size_t index) {
    return dmd_message_max_bytes(section->messages.count,
                                 dmd_messages_entry(section, index)->flags & DMD_MESSAGE_KEEP);
}

static inline uint32_t dmd_pixel_row_bytes(uint8_t format, uint32_t width) {
    if (format == DMD_PIXELS_BITS) {
        return (width + 7) / 8;
    }
    return format == DMD_PIXELS_ALPHA ? width : width * (DMD_MESSAGE_CHANNELS + 1) * 2;
}

static inline uint8_t dmd_outline_format(const dmd_message_glyph *glyph) {
    return glyph->format == DMD_PIXELS_BITS ? DMD_PIXELS_BITS : DMD_PIXELS_ALPHA;
}

/* Whether `size` bytes hold a section in which nothing leads outside them. All that follows needs
 * one that has passed. */
bool dmd_messages_check(const dmd_messages_header *section, uint32_t size);

/* The RAM that a player needs for a section of `size` bytes, with its room to work in. */
uint32_t dmd_messages_ram_bytes(const dmd_messages_header *section, uint32_t size);

/* The index of a message, or -1. */
int dmd_messages_find(const dmd_messages_header *section, uint32_t name_crc);

/* What setting a message to `text` gives. `detail` is as dmd_player_set_message has it. */
dmd_result dmd_messages_judge(const dmd_messages_header *section, size_t index, const uint8_t *text,
                              size_t bytes, uint32_t *detail);

#endif
