/* A reading: what a live field says, as a row of parts that each follow one of the player's
 * sources. It knows nothing of fonts or pixels. */
#ifndef DMD_LIVE_READING_H
#define DMD_LIVE_READING_H

#include "base/buffer.h"
#include "core/live.h"
#include "script/page.h"

#define DMD_DECIMAL 10

/* A number that comes round again and again as its source grows, as the minutes do: it is
 * (v / unit) mod radix. Parts whose presence depends on one give it as their source. */
typedef struct {
    uint8_t source;
    uint32_t unit, radix;
} dmd_wheel;

enum {
    DMD_FIRST_WHEEL = DMD_SOURCE_DAY_OF_YEAR + 1,
    DMD_MOST_WHEELS = 3, /* a clock's minute, second and year, or all but a countdown's days */
    DMD_SOURCE_COUNT = DMD_FIRST_WHEEL + DMD_MOST_WHEELS,
};

typedef enum {
    DMD_PART_TEXT,
    DMD_PART_DIGIT,
    DMD_PART_BLINK, /* text that shows while its source is even */
} dmd_part_kind;

/* It is there while low <= v <= high, and otherwise takes no room. */
typedef struct {
    dmd_part_kind kind;
    uint8_t source; /* a dmd_slot_source, or DMD_FIRST_WHEEL and a place in the reading's wheels */
    int32_t low, high;
    uint32_t divisor, modulus; /* a digit is text[(|v| / divisor) mod modulus] */
    const char *text;
} dmd_part;

/* Start from {.arena, .source, .argument, .low, .high}; the parts are added in reading order. */
typedef struct {
    dmd_arena *arena;
    dmd_buffer parts; /* of dmd_part */
    dmd_buffer blank; /* the text that shows while `source` is outside low to high */
    uint8_t source;
    uint32_t argument; /* of every source */
    int32_t low, high;
    /* Longer numbers are shown as far as they fit: readings from `optional_from` up need not, and
     * those above `wanted_high` have no say in the font. Both are 0 where all must fit. */
    int32_t optional_from, wanted_high;
    dmd_wheel wheels[DMD_MOST_WHEELS];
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

void dmd_reading_free(dmd_reading *reading);

static inline const dmd_part *dmd_reading_parts(const dmd_reading *reading, size_t *count) {
    *count = reading->parts.size / sizeof(dmd_part);
    return (const dmd_part *)(const void *)reading->parts.bytes;
}

void dmd_reading_add(dmd_reading *reading, dmd_part part);

/* Text that is there while `source` is from low to high. */
void dmd_reading_add_text(dmd_reading *reading, uint8_t source, int32_t low, int32_t high,
                          const char *text);
void dmd_reading_add_number(dmd_reading *reading, dmd_number number);

/* Adds to the blank text. */
void dmd_reading_add_dashes(dmd_reading *reading, int32_t dashes);

/* What a reading needs besides its page. */
typedef struct {
    uint32_t argument; /* a countdown's moment in UTC, or a value's place in the table */
    bool has_degree_sign;
} dmd_reading_facts;

/* The reading of a clock, countdown, temperature or value. False after an error in its format.
 * Free it whatever this returns. */
bool dmd_reading_make(dmd_diag *diag, dmd_arena *arena, const dmd_page *page,
                      dmd_reading_facts facts, dmd_reading *out);

/* The part of that for clocks and countdowns, whose `out` is started. */
bool dmd_reading_from_format(dmd_diag *diag, const dmd_page *page, dmd_reading *out);

#endif
