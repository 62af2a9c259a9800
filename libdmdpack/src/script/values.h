/* The scalars of scripts and profiles, as people type them. */
#ifndef DMD_SCRIPT_VALUES_H
#define DMD_SCRIPT_VALUES_H

#include "base/curve.h"
#include "script/keys.h"

typedef struct {
    int32_t width, height;
} dmd_extent;

typedef struct {
    const char *name; /* in lower case; "" for a bare number; NULL ends a table */
    double factor;
} dmd_unit;

/* For schema patterns: what dmd_scan_number reads. */
#define DMD_NUMBER_PATTERN "[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)"

/* Moves `*text` past any spaces, no-break ones too. */
void dmd_skip_spaces(const char **text);

/* Reads a decimal number, with a point or a comma, and the spaces round it; moves `*text` on. It
 * refuses such as 1,500, which is one and a half to some and fifteen hundred to others. */
bool dmd_scan_number(const char **text, double *out);

/* A number and one of `units`, such as "1,5 A": their product. */
bool dmd_parse_quantity(const char *text, const dmd_unit *units, double *out);

/* Decimal, or hexadecimal after 0x. Zeros in front do not make it octal. */
bool dmd_parse_integer(const char *text, int32_t low, int32_t high, int32_t *out);

/* Reads 1 to `max_digits` digits, and returns how many there were. */
int dmd_scan_digits(const char **text, int max_digits, int32_t *out);

/* Up to DMD_MAX_SIGN_SECONDS. */
bool dmd_parse_duration(const char *text, uint32_t *ms);
#define DMD_DURATION_PATTERN                                                                       \
    "[0-9.,]+\\s*|([0-9.,]+\\s*[a-z]+\\s*)+|[0-9]+(:[0-9][0-9]){1,2}([.,][0-9]*)?"

/* The start of a type that stores a uint32_t of ms, from `min`, or the value of one of its words.
 */
#define DMD_DURATION_FIELDS                                                                        \
    .kind = DMD_TYPE_PARSED, .size = sizeof(uint32_t), .pattern = DMD_DURATION_PATTERN,            \
    .numeric = true, .read = dmd_read_duration
bool dmd_read_duration(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* From 0 to 1. */
bool dmd_parse_percent(const char *text, double *out);
#define DMD_PERCENT_PATTERN DMD_NUMBER_PATTERN "\\s*%?"

extern const dmd_type dmd_extent_type;   /* dmd_extent: 2x1, 2 x 1, 2×1; each side from 1 */
extern const dmd_type dmd_color_type;    /* dmd_color */
extern const dmd_type dmd_duration_type; /* uint32_t ms, above 0: 3s, 500ms, 1m30s, 1,5 s, 3 */
extern const dmd_type dmd_offset_type;   /* uint32_t ms: a duration, or 0 */
extern const dmd_type dmd_current_type;  /* double mA, above 0: 4A, 500mA; a bare number is A */
extern const dmd_type dmd_percent_type;  /* double from 0 to 1: 80%, 80 */
extern const dmd_type dmd_hertz_type;    /* int32_t Hz, above 0: 200, 200Hz, 1.92kHz, 25MHz */

#endif
