/* Reads, prints and evaluates the numbers of the map notation. */
#include "panel/map.h"

#include <ctype.h>
#include <string.h>

static const char axis_letters[] = "xyc";
static const char blanks[] = " \t\n";

static bool take(const char **text, char wanted) {
    if (**text != wanted) {
        return false;
    }
    ++*text;
    return true;
}

static bool take_axis(const char **text, uint8_t *axis) {
    for (uint8_t i = 0; i < DMD_AXES; i++) {
        if (tolower((unsigned char)**text) == axis_letters[i]) {
            ++*text;
            *axis = i;
            return true;
        }
    }
    return false;
}

static bool take_count(const char **text, uint16_t *count) {
    uint32_t value = 0;
    while (isdigit((unsigned char)**text) && value <= UINT16_MAX) {
        value = value * 10 + (uint32_t)(*(*text)++ - '0');
    }
    *count = (uint16_t)value;
    return value >= 1 && value <= UINT16_MAX;
}

static bool parse_digit(const char *text, const char *end, dmd_digit *digit) {
    digit->down = take(&text, '-');
    if (!take_axis(&text, &digit->axis) || !take_count(&text, &digit->step) || !take(&text, ':') ||
        !take_count(&text, &digit->radix)) {
        return false;
    }
    if (take(&text, '^') &&
        (!take_axis(&text, &digit->flip_axis) || !take_count(&text, &digit->flip_step))) {
        return false;
    }
    return text == end;
}

bool dmd_map_number_parse(const char *text, dmd_place place, dmd_diag *diag, dmd_map_number *out) {
    *out = (dmd_map_number){.place = place};
    for (text += strspn(text, blanks); *text != '\0'; text += strspn(text, blanks)) {
        size_t length = strcspn(text, blanks);
        if (out->count == DMD_MAX_DIGITS) {
            return dmd_error(diag, place, "a number of the map has at most %d digits",
                             DMD_MAX_DIGITS);
        }
        if (!parse_digit(text, text + length, &out->digits[out->count++])) {
            dmd_error(diag, place, "'%.*s' is not a digit of a map", (int)length, text);
            dmd_hint(diag,
                     "write an axis (x, y or c), a step and a radix, each from 1 to %d, as in "
                     "x8:4, -y4:4 or x1:8^y4",
                     UINT16_MAX);
            return false;
        }
        text += length;
    }
    return true;
}

void dmd_map_number_print(const dmd_map_number *number, dmd_buffer *out) {
    for (uint32_t i = 0; i < number->count; i++) {
        const dmd_digit *digit = &number->digits[i];
        dmd_buffer_printf(out, "%s%s%c%u:%u", i > 0 ? " " : "", digit->down ? "-" : "",
                          axis_letters[digit->axis], digit->step, digit->radix);
        if (digit->flip_step != 0) {
            dmd_buffer_printf(out, "^%c%u", axis_letters[digit->flip_axis], digit->flip_step);
        }
    }
}

uint32_t dmd_map_number_range(const dmd_map_number *number) {
    uint64_t range = 1;
    for (uint32_t i = 0; i < number->count; i++) {
        range *= number->digits[i].radix;
        if (range > UINT32_MAX) {
            return UINT32_MAX;
        }
    }
    return (uint32_t)range;
}

uint32_t dmd_map_number_value(const dmd_map_number *number, const uint32_t coordinates[DMD_AXES]) {
    uint32_t value = 0;
    for (uint32_t i = 0; i < number->count; i++) {
        const dmd_digit *digit = &number->digits[i];
        uint32_t place = coordinates[digit->axis] / digit->step % digit->radix;
        bool flipped =
            digit->flip_step != 0 && coordinates[digit->flip_axis] / digit->flip_step % 2 == 1;
        value = value * digit->radix + (digit->down != flipped ? digit->radix - 1U - place : place);
    }
    return value;
}
