/* A page or zone of a checked sign. Defaults are applied, a zone has what it inherits from its
 * page, tables are expanded and files are found. A `place` is {0} for a key that was not given. */
#ifndef DMD_SCRIPT_PAGE_H
#define DMD_SCRIPT_PAGE_H

#include "core/calendar.h"
#include "media/dither.h"
#include "media/icon.h"
#include "media/reduce.h"
#include "script/content.h"
#include "script/effects.h"
#include "script/gradient.h"
#include "script/length.h"
#include "script/when.h"
#include "text/layout.h"

/* A font that the script names: a key of `fonts`, or a built-in that it may use. */
typedef struct {
    const char *name;
    bool built_in;
    dmd_font_spec spec; /* `file` is as typed: dmd_font_open looks for it */
    bool broken;        /* its errors are reported, and so are the pages that use it `broken` */
} dmd_named_font;

typedef struct {
    const dmd_named_font *named; /* one of the sign's `fonts`; NULL for `auto` */
    dmd_place place;
    int32_t size; /* in pixels, or DMD_SIZE_FILL; 0 for the font's own */
    dmd_place size_place;
    /* What was chosen for several texts at once, in place of `named` and `size`; else NULL. */
    const dmd_font *settled;
} dmd_font_choice;

typedef struct {
    const char *text; /* UTF-8; lines end in LF, and there is no LF at the end of the last span */
    dmd_color color;
    const dmd_gradient *gradient; /* in place of `color`; or NULL */
    dmd_font_choice font;
    dmd_place place;
    dmd_place color_place; /* of a colour that is its own, and not inherited */
    /* With either of these, `text` is DMD_PICTURE_TEXT. */
    const dmd_icon *icon;
    const char *image; /* a file that exists */
    bool fills;        /* its icon is as large as the box allows, whatever the font */
} dmd_span;

/* Whether its `color` shows. An icon keeps any colours that it has, unless the span has its own. */
static inline bool dmd_span_takes_color(const dmd_span *span, const dmd_tone *tone) {
    return span->icon ? span->color_place.source || !dmd_icon_has_colors(span->icon, tone)
                      : !span->image;
}

typedef struct {
    bool given;
    dmd_color color;              /* black unless given */
    const dmd_gradient *gradient; /* in place of `color`; or NULL */
} dmd_optional_color;

typedef enum {
    DMD_SCROLL_NONE,
    DMD_SCROLL_LEFT,
    DMD_SCROLL_RIGHT,
    DMD_SCROLL_UP,
    DMD_SCROLL_DOWN,
    DMD_SCROLL_AUTO,
} dmd_scroll;

static inline bool dmd_scroll_is_sideways(dmd_scroll scroll) {
    return scroll == DMD_SCROLL_LEFT || scroll == DMD_SCROLL_RIGHT;
}

static inline bool dmd_scroll_is_vertical(dmd_scroll scroll) {
    return scroll == DMD_SCROLL_UP || scroll == DMD_SCROLL_DOWN;
}

typedef enum {
    DMD_BORDER_NONE,
    DMD_BORDER_STILL,
    DMD_BORDER_MARCHING,
} dmd_border_style;

typedef struct {
    dmd_border_style style;
    dmd_optional_color color; /* `color.color` is the page's colour unless given */
    int32_t width;            /* in pixels, from 1 */
    double speed;             /* pixels a second, clockwise; below 0 anticlockwise */
    dmd_place place;
} dmd_border;

typedef enum {
    DMD_DIGITS_SWITCH,
    DMD_DIGITS_ROLL,
    DMD_DIGITS_FADE,
} dmd_digit_change;

/* What a clock prints for %A, %a, %B, %b and %p. English unless the script says otherwise; where
 * it gives the long names alone, they serve as the short ones too. */
typedef struct {
    const char *const *weekdays; /* DMD_WEEKDAYS of them, Monday first */
    const char *const *short_weekdays;
    const char *const *months; /* DMD_YEAR_MONTHS */
    const char *const *short_months;
    const char *const *am_pm; /* 2 */
} dmd_calendar_names;

typedef struct {
    int64_t seconds; /* since 1970-01-01 00:00 */
    uint16_t ms;
    bool utc; /* false: on the wall clock of the sign's time zone */
    dmd_place place;
} dmd_moment;

typedef struct {
    dmd_length top, right, bottom, left;
} dmd_padding;

/* What zones, and their pages, inherit. */
typedef struct {
    dmd_font_choice font;
    dmd_color color;
    const dmd_gradient *gradient; /* in place of `color`; or NULL */
    dmd_text_align align, valign;
    dmd_place align_place;
    dmd_scroll scroll; /* DMD_SCROLL_NONE unless the content can scroll */
    dmd_place scroll_place;
    double speed; /* pixels a second; 0 for one a frame */
    dmd_place speed_place;
    bool loop;
    dmd_text_overflow overflow;
    dmd_fit fit;
    dmd_dither dither;
    dmd_threshold threshold;
    int32_t letter_spacing, line_spacing;
    int32_t scale; /* of text, from 1 */
    bool kerning, wrap, vertical;
    dmd_optional_color outline;
    bool blink_colon;
    dmd_digit_change digit_change;
    dmd_calendar_names names;
} dmd_look;

typedef struct dmd_page {
    dmd_place place; /* for a row of a table, every place in the page has a `context` */
    /* Its own errors are reported: do not load or draw its content. Its zones and pages, which have
     * flags of their own, may still be looked at if `box` is not empty. */
    bool broken;
    /* From the top left corner of its parent's room, inside which it lies. A page fills that. */
    dmd_box box;
    dmd_padding padding;
    dmd_place padding_place;
    dmd_length length; /* what a zone asks of its stack or row */
    dmd_length gap;    /* between the zones of a stack or a row */
    dmd_place gap_place;

    const char *table; /* the file that it is a row of, as typed; or NULL */

    const dmd_content *content;
    unsigned uses;           /* DMD_USES_ flags: what it and all in it have a use for */
    dmd_place content_place; /* of the content key's value; else the page's */
    const dmd_span *spans;   /* text: at least one, each with its colour and font */
    size_t span_count;
    const char *path;     /* image, video: a file that exists */
    uint32_t start_ms;    /* video */
    const void *settings; /* what any other kind read from its key; only its own file knows them */
    const struct dmd_page *children; /* the zones, or a zone's pages: at least one */
    size_t child_count;

    dmd_when when;
    /* Of a program's page, once live/variants.h has seen it: 0 if it always shows, and else a
     * number that it shares with the pages that show just when it does; and a digest of its
     * conditions. */
    uint32_t variant, when_digest;

    dmd_look look;
    dmd_place color_place;         /* of its own `color`, or that of `defaults` */
    dmd_optional_color background; /* a zone without one shows what is under it */
    bool invert;
    uint32_t blink_ms; /* the period, on and off together; 0 for none */
    dmd_place blink_place;
    dmd_border border;
    dmd_effect enter, exit;
    uint32_t duration_ms; /* 0 for automatic */
    dmd_place duration_place;
} dmd_page;

bool dmd_page_is_padded(const dmd_page *page);

/* The part of its own box that padding and a border leave for a page's content. A side is 0 or less
 * where they leave none. */
dmd_box dmd_page_room(const dmd_page *page);

/* A negative fills its box too. */
static inline bool dmd_page_has_background(const dmd_page *page) {
    return page->background.given || page->invert;
}

#endif
