/* Building readings, and those of temperatures and values. */
#include "live/reading.h"

#include "base/numbers.h"

/* The clock chip measures from -40 to 85 degrees Celsius, which is up to 185 Fahrenheit. */
#define TEMPERATURE_DIGITS 2
#define MOST_FAHRENHEIT 199
#define CENTIDEGREES 100

static int64_t power_of_ten(int32_t exponent) {
    int64_t power = 1;
    for (; exponent > 0; exponent--) {
        power *= DMD_DECIMAL;
    }
    return power;
}

void dmd_reading_free(dmd_reading *reading) {
    dmd_buffer_free(&reading->parts);
    dmd_buffer_free(&reading->blank);
}

void dmd_reading_add(dmd_reading *reading, dmd_part part) {
    if (part.low <= part.high) {
        dmd_buffer_append(&reading->parts, &part, sizeof part);
    }
}

void dmd_reading_add_text(dmd_reading *reading, uint8_t source, int32_t low, int32_t high,
                          const char *text) {
    dmd_reading_add(reading, (dmd_part){DMD_PART_TEXT, source, low, high, 1, 1, text});
}

void dmd_reading_add_dashes(dmd_reading *reading, int32_t dashes) {
    for (; dashes > 0; dashes--) {
        dmd_buffer_printf(&reading->blank, "-");
    }
}

static void add_digit(dmd_reading *reading, const dmd_number *number, int32_t place) {
    int64_t weight = power_of_ten(place);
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
            dmd_reading_add_text(reading, number.source, number.low, number.high, ".");
        }
    }
}

/* The whole of the reading's source, with `whole_dashes` before the point when that is unknown. */
static void add_decimal(dmd_reading *reading, int32_t digits, int32_t least, int32_t decimals,
                        int32_t whole_dashes) {
    dmd_reading_add_dashes(reading, whole_dashes);
    if (decimals > 0) {
        dmd_buffer_printf(&reading->blank, ".");
        dmd_reading_add_dashes(reading, decimals);
    }
    dmd_reading_add_number(reading, (dmd_number){reading->source, reading->low, reading->high, 1, 0,
                                                 digits, least, decimals, false});
}

static void read_temperature(const dmd_live_field *field, bool has_degree_sign, dmd_reading *out) {
    static const char *const units[2][2] = {{"C", "F"}, {"°C", "°F"}};
    bool fahrenheit = field->unit == DMD_FAHRENHEIT;
    int32_t scale = (int32_t)power_of_ten(field->decimals);
    out->source = fahrenheit ? DMD_SOURCE_FAHRENHEIT : DMD_SOURCE_CELSIUS;
    out->argument = (uint32_t)(CENTIDEGREES / scale);
    out->low = 1 - (int32_t)power_of_ten(TEMPERATURE_DIGITS) * scale;
    out->high = fahrenheit ? (MOST_FAHRENHEIT + 1) * scale - 1 : -out->low;
    add_decimal(out, TEMPERATURE_DIGITS + fahrenheit + field->decimals, field->decimals + 1,
                field->decimals, TEMPERATURE_DIGITS);
    const char *unit = units[has_degree_sign][fahrenheit];
    dmd_reading_add_text(out, out->source, out->low, out->high, unit);
    dmd_buffer_printf(&out->blank, "%s", unit);
}

static void read_value(const dmd_live_field *field, dmd_reading *out) {
    out->source = DMD_SOURCE_VALUE;
    out->low = 1 - (int32_t)power_of_ten(field->digits - 1);
    out->high = (int32_t)power_of_ten(field->digits) - 1;
    add_decimal(out, field->digits, field->leading_zeros ? field->digits : field->decimals + 1,
                field->decimals, field->digits - field->decimals);
}

bool dmd_reading_make(dmd_diag *diag, dmd_arena *arena, const dmd_page *page,
                      dmd_reading_facts facts, dmd_reading *out) {
    *out = (dmd_reading){.arena = arena, .argument = facts.argument};
    if (page->content == DMD_CONTENT_TEMPERATURE) {
        read_temperature(&page->field, facts.has_degree_sign, out);
    } else if (page->content == DMD_CONTENT_VALUE) {
        read_value(&page->field, out);
    } else if (!dmd_reading_from_format(diag, page, out)) {
        return false;
    }
    return !(out->parts.failed || out->blank.failed || dmd_arena_exhausted(arena)) ||
           dmd_out_of_memory(diag);
}
