/* The conversions that countdowns and timers share. */
#include "live/time_span.h"

#include "base/numbers.h"
#include "script/calendar.h"
#include "script/values.h"

#include <string.h>

#define MAX_FIRST_DIGITS 4 /* of a time with colons */

typedef struct {
    const char *letters; /* its conversion, and any shorthands that start with that */
    char padding;
    int32_t seconds;
    uint32_t radix;
} unit;

static const unit units[] = {
    {"d", '-', DMD_SECONDS_PER_DAY, 0},
    {"HRT", '0', DMD_HOUR_S, 24},
    {"M", '0', DMD_MINUTE_S, 60},
    {"S", '0', 1, 60},
};

typedef struct {
    int32_t seconds, digits;
} leading_unit;

int32_t dmd_time_span_unit(const dmd_format *format) {
    size_t i = 0;
    while (i + 1 < DMD_COUNT(units) && !dmd_format_has(format->text, units[i].letters)) {
        i++;
    }
    return units[i].seconds;
}

static bool convert(dmd_format_parser *parser, char letter, int flag) {
    const dmd_reading *reading = parser->reading;
    const leading_unit *leading = parser->user;
    for (const unit *own = units; own < units + DMD_COUNT(units); own++) {
        if (own->letters[0] == letter) {
            dmd_number number = {
                .unit = (uint32_t)own->seconds, .radix = own->radix, .digits = 2, .least = 2};
            int padding = flag ? flag : own->padding;
            dmd_format_start(parser, reading->source, reading->low, reading->high, number.digits);
            if (own->seconds == leading->seconds) {
                number.radix = 0;
                number.digits = leading->digits;
                padding = padding == '_' ? '-' : padding;
            }
            dmd_format_add_number(parser, number, padding);
            return true;
        }
    }
    return false;
}

bool dmd_time_span_add(const dmd_field_request *request, const dmd_format *format, int32_t digits,
                       dmd_reading *out) {
    const leading_unit leading = {dmd_time_span_unit(format), digits};
    int64_t limit = leading.seconds * dmd_power_of_ten(digits);
    out->high = (int32_t)(limit < INT32_MAX ? limit : INT32_MAX) - 1;
    dmd_format_parser parser = {request,
                                format,
                                out,
                                .shorthands = "RTn",
                                .hint = "use %d, %H, %M, %S, %R or %T",
                                .user = &leading,
                                .convert = convert};
    return dmd_format_parse(&parser);
}

bool dmd_time_span_parse(const char *text, int32_t *seconds) {
    if (!strchr(text, ':')) {
        uint32_t ms = 0;
        bool valid = dmd_parse_duration(text, &ms);
        *seconds = (int32_t)(ms / DMD_SECOND_MS);
        return valid && ms % DMD_SECOND_MS == 0;
    }
    *seconds = 0;
    for (int part = 0; part < 3; part++) {
        size_t digits = strspn(text, "0123456789");
        if (part == 0 ? digits == 0 || digits > MAX_FIRST_DIGITS : digits != 2 || *text > '5') {
            return false;
        }
        int32_t number = 0;
        for (; digits > 0; digits--) {
            number = number * DMD_DECIMAL + (*text++ - '0');
        }
        *seconds = *seconds * DMD_MINUTE_S + number;
        if (*text != ':') {
            return *text == '\0';
        }
        text++;
    }
    return false;
}
