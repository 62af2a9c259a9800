/* Reads lengths in pixels or per cent, and turns them into pixels. */
#include "script/length.h"

#include "base/limits.h"
#include "script/values.h"

#include <math.h>
#include <string.h>

#define LENGTH_PATTERN DMD_NUMBER_PATTERN "\\s*(%|px)?|0x[0-9a-f]+"

/* A type's `min` is the fewest pixels that it takes. */
static bool parse_length(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"px", 1}, {NULL, 0}};
    const int32_t max = (int32_t)DMD_MAX_WALL_SIDE;
    dmd_length length = {0};
    double number = 0;
    if (strchr(text, '%') && dmd_parse_percent(text, &number)) {
        length.share = (int32_t)round(number * DMD_WHOLE_SHARE);
    } else if (dmd_parse_quantity(text, units, &number) && number == floor(number) &&
               fabs(number) <= max) {
        length.pixels = (int32_t)number;
    } else if (!dmd_parse_integer(text, -max, max, &length.pixels)) {
        return false;
    }
    if (length.pixels + length.share < type->min) {
        return false;
    }
    *(dmd_length *)out = length;
    return true;
}

const dmd_type dmd_length_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "whole pixels from 1 to 16384, or per cent, such as 25%",
    .size = sizeof(dmd_length),
    .min = 1,
    .pattern = LENGTH_PATTERN,
    .numeric = true,
    .parse = parse_length,
};

const dmd_type dmd_distance_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "whole pixels from 0 to 16384, or per cent, such as 10%",
    .size = sizeof(dmd_length),
    .pattern = LENGTH_PATTERN,
    .numeric = true,
    .parse = parse_length,
};

const dmd_type dmd_position_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a whole number of pixels up to 16384, or per cent, such as 50%",
    .size = sizeof(dmd_length),
    .min = -(int32_t)DMD_MAX_WALL_SIDE,
    .pattern = LENGTH_PATTERN,
    .numeric = true,
    .parse = parse_length,
};

int32_t dmd_length_pixels(dmd_length length, int32_t whole) {
    int64_t scaled = (int64_t)length.share * whole + DMD_WHOLE_SHARE / 2;
    return length.pixels + (int32_t)(scaled / DMD_WHOLE_SHARE);
}
