/* Turns numbers into the parts of a reading: a sign, digits that come and go, and a point. */
#include "live/reading.h"

#include "base/numbers.h"

int64_t dmd_power_of_ten(int32_t exponent) {
    int64_t power = 1;
    for (; exponent > 0; exponent--) {
        power *= DMD_DECIMAL;
    }
    return power;
}

void dmd_reading_add(dmd_reading *reading, dmd_part part) {
    if (part.low <= part.high) {
        DMD_ARRAY_ADD_IN(&reading->parts, reading->arena, part);
    }
}

void dmd_reading_add_text(dmd_reading *reading, uint8_t source, int32_t low, int32_t high,
                          const char *text) {
    dmd_reading_add(reading, (dmd_part){DMD_PART_TEXT, source, low, high, 1, 1, text});
}

void dmd_reading_add_dashes(dmd_reading *reading, int32_t dashes) {
    for (; dashes > 0; dashes--) {
        dmd_buffer_printf(&reading->placeholder, "-");
    }
}

static const char *decimal_mark(const dmd_reading *reading) {
    return reading->decimal_mark ? reading->decimal_mark : ".";
}

static void add_digit(dmd_reading *reading, const dmd_number *number, int32_t place) {
    int64_t weight = dmd_power_of_ten(place);
    int64_t divisor = weight * number->unit;
    if (divisor > INT32_MAX) {
        return;
    }
    int64_t largest = number->radix > 0 ? (number->radix - 1) / weight
                                        : dmd_max(number->high, -number->low) / divisor;
    dmd_part digit = {.kind = DMD_PART_DIGIT,
                      .source = number->source,
                      .low = number->low,
                      .high = number->high,
                      .divisor = (uint32_t)divisor,
                      .modulus = largest < DMD_DECIMAL ? (uint32_t)largest + 1 : DMD_DECIMAL,
                      .text = "0123456789"};
    if (place < number->least) {
        /* The minus sign takes the place of the first of a row of leading zeros. */
        if (place == number->digits - 1 && place > number->decimals) {
            digit.low = dmd_max(digit.low, 0);
        }
        dmd_reading_add(reading, digit);
        return;
    }
    dmd_part negative = digit;
    negative.high = (int32_t)-divisor;
    dmd_reading_add(reading, negative);
    if (number->spaces) {
        dmd_reading_add_text(reading, number->source, number->low, (int32_t)divisor - 1, " ");
    }
    digit.low = dmd_max(digit.low, (int32_t)divisor);
    dmd_reading_add(reading, digit);
}

void dmd_reading_add_number(dmd_reading *reading, dmd_number number) {
    dmd_reading_add_text(reading, number.source, number.low, -1, "-");
    for (int32_t place = number.digits - 1; place >= 0; place--) {
        add_digit(reading, &number, place);
        if (place > 0 && place == number.decimals) {
            dmd_reading_add_text(reading, number.source, number.low, number.high,
                                 decimal_mark(reading));
        }
    }
}

void dmd_reading_add_decimal(dmd_reading *reading, int32_t digits, int32_t least, int32_t decimals,
                             int32_t whole_dashes) {
    dmd_reading_add_dashes(reading, whole_dashes);
    if (decimals > 0) {
        dmd_buffer_printf(&reading->placeholder, "%s", decimal_mark(reading));
        dmd_reading_add_dashes(reading, decimals);
    }
    dmd_reading_add_number(reading, (dmd_number){reading->source, reading->low, reading->high, 1, 0,
                                                 digits, least, decimals, false});
}
