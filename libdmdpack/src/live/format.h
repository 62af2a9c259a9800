/* A format is text with strftime's conversions in it, such as "%H:%M". This reads the text, and
 * leaves it to the kind of field to say what each conversion stands for. */
#ifndef DMD_LIVE_FORMAT_H
#define DMD_LIVE_FORMAT_H

#include "live/reading.h"
#include "script/date_codes.h"

enum {
    DMD_HOUR_HALVES = 2 * DMD_HOUR_S,
    DMD_LAST_HALF = 24 * DMD_HOUR_HALVES - 1, /* of DMD_SOURCE_HALF_SECONDS */
};

typedef struct {
    const char *text;
    dmd_place place;
} dmd_format;

/* Start with all down to `convert`. */
typedef struct dmd_format_parser {
    const dmd_field_request *request;
    const dmd_format *format;
    dmd_reading *reading;
    const char *shorthands; /* the letters that it takes of those that stand for several */
    const char *hint;       /* which conversions it takes */
    const void *user;
    /* `flag` is '-' for no padding, '_' for spaces, '0' for zeros, or 0. It calls
     * dmd_format_start, and then adds parts. False for a letter that it does not know. */
    bool (*convert)(struct dmd_format_parser *parser, char letter, int flag);

    dmd_part whole; /* text that is there for all of the last conversion's source */
    bool converted;
} dmd_format_parser;

/* Adds the parts of the whole format to the reading. False after an error. */
bool dmd_format_parse(dmd_format_parser *parser);

/* Starts a conversion that shows `source`, from `low` to `high`, or else this many dashes. */
void dmd_format_start(dmd_format_parser *parser, uint8_t source, int32_t low, int32_t high,
                      int32_t dashes);

/* Adds a number of the source in hand, from its unit, radix and digits. `padding` is a flag; with
 * zeros it shows `least` digits. */
void dmd_format_add_number(dmd_format_parser *parser, dmd_number number, int padding);

/* The DMD_USES_ flags that a format gives no use for. */
unsigned dmd_format_unused(const dmd_format *format);

#endif
