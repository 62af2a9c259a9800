/* A reading is what a live field says, before any font is chosen. The player knows a few numbers
 * that change, such as the seconds until a moment: its *sources*. A reading is a row of *parts*,
 * each a digit or some fixed text that is there while one source is within a range. So "-5" and
 * "12" are one reading: a minus below 0, a digit of tens from 10 up, and a digit of units. */
#ifndef DMD_LIVE_READING_H
#define DMD_LIVE_READING_H

#include "base/array.h"
#include "base/buffer.h"
#include "live/figures.h"
#include "live/time_zone.h"
#include "render/scene.h"

#define DMD_DECIMAL 10

/* A number that comes round again and again as a source grows, as the minutes do: it is
 * (v / unit) mod radix. Parts whose presence depends on one give it as their source. */
typedef struct {
    uint8_t source;
    uint32_t unit, radix;
} dmd_cyclic_source;

enum {
    DMD_FIRST_CYCLIC_SOURCE = DMD_SOURCE_DAY_OF_YEAR + 1,
    DMD_MAX_CYCLIC_SOURCES =
        3, /* a clock's minute, second and year, or all but a countdown's days */
    DMD_SOURCE_COUNT = DMD_FIRST_CYCLIC_SOURCE + DMD_MAX_CYCLIC_SOURCES,
};

typedef enum {
    DMD_PART_TEXT,
    DMD_PART_DIGIT,
    DMD_PART_BLINK, /* text that shows while its source is even */
} dmd_part_kind;

/* It is there while low <= v <= high, and otherwise takes no room. */
typedef struct {
    dmd_part_kind kind;
    uint8_t source; /* a dmd_slot_source, or DMD_FIRST_CYCLIC_SOURCE and a place in `cyclic` */
    int32_t low, high;
    uint32_t divisor, modulus; /* a digit is text[(|v| / divisor) mod modulus] */
    const char *text;
} dmd_part;

/* A kind of field sets the source and its range, and adds the parts in reading order. */
typedef struct dmd_reading {
    dmd_arena *arena; /* lasts while the field is compiled */
    DMD_ARRAY(dmd_part) parts;
    dmd_buffer placeholder;   /* the text that shows while `source` is outside low to high */
    const char *decimal_mark; /* NULL for a point */
    uint8_t source;
    uint32_t argument; /* of every source */
    int32_t low, high;
    /* Longer numbers are shown as far as they fit: readings from `optional_from` up need not, and
     * those above `wanted_high` have no say in the font. Both are 0 where all must fit. */
    int32_t optional_from, wanted_high;
    dmd_cyclic_source cyclic[DMD_MAX_CYCLIC_SOURCES];
    /* In place of parts, in the order that they are drawn. They are solid if, for every v, those
     * that show have boxes less holes that make up one and the same area, with no pixel twice. */
    DMD_ARRAY(dmd_figure) figures;
    bool solid;
} dmd_reading;

/* A number that is (|v| / unit) mod radix, for v from low to high. */
typedef struct {
    uint8_t source;
    int32_t low, high;
    uint32_t unit;
    uint32_t radix;   /* 0 for none: then, and only then, leading zeros can be left out */
    int32_t digits;   /* the most that it has */
    int32_t least;    /* the fewest that it shows */
    int32_t decimals; /* of `digits`, after a point */
    bool spaces;      /* a space stands for each digit that is left out */
} dmd_number;

void dmd_reading_add(dmd_reading *reading, dmd_part part);

/* Text that is there while `source` is from low to high. */
void dmd_reading_add_text(dmd_reading *reading, uint8_t source, int32_t low, int32_t high,
                          const char *text);
void dmd_reading_add_number(dmd_reading *reading, dmd_number number);

/* Adds to the placeholder. */
void dmd_reading_add_dashes(dmd_reading *reading, int32_t dashes);

/* The whole of the reading's source as a number, with `whole_dashes` before the point while that is
 * unknown. */
void dmd_reading_add_decimal(dmd_reading *reading, int32_t digits, int32_t least, int32_t decimals,
                             int32_t whole_dashes);

int64_t dmd_power_of_ten(int32_t exponent);

typedef DMD_ARRAY(dmd_name_entry) dmd_name_table;

/* What a kind of live field makes its reading from. */
typedef struct dmd_field_request {
    dmd_context *context;
    const dmd_page *page;
    const dmd_time_zone *time_zone;
    dmd_name_table *values;                   /* of the sign, so far */
    struct dmd_sign_definitions *definitions; /* the same */
    const dmd_scene *scene; /* these three are NULL where a sign with errors is only checked */
    dmd_fonts *fonts;
    const dmd_font *font; /* NULL for `auto` */
} dmd_field_request;

#endif
