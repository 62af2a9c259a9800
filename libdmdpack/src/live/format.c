/* Splits a format into its literal text and its conversions. */
#include "live/format.h"

#include <string.h>

void dmd_format_start(dmd_format_parser *parser, uint8_t source, int32_t low, int32_t high,
                      int32_t dashes) {
    dmd_reading *reading = parser->reading;
    dmd_reading_add_dashes(reading, dashes);
    parser->whole = (dmd_part){DMD_PART_TEXT, source, low, high, 1, 1, NULL};
    parser->converted = true;
    if (reading->source != DMD_SOURCE_ZERO) {
        return;
    }
    /* The first conversion of a clock: the text before it moves with it. */
    reading->source = source;
    reading->low = low;
    reading->high = high;
    for (size_t i = 0; i < reading->parts.count; i++) {
        dmd_part *part = &reading->parts.items[i];
        *part = (dmd_part){part->kind, source, low, high, 1, 1, part->text};
    }
}

/* It moves with the conversion before it. */
static void add_literal(dmd_format_parser *parser, const char *text, size_t length) {
    const char *copy = dmd_arena_text(parser->reading->arena, text, length);
    dmd_part part = parser->whole;
    part.text = copy ? copy : "";
    const dmd_page *page = parser->request->page;
    bool blinks = page->look.blink_colon && (page->content->uses & DMD_USES_COLON);
    if (*text == ':' && blinks && part.source != DMD_SOURCE_ZERO) {
        part = (dmd_part){DMD_PART_BLINK, DMD_SOURCE_HALF_SECONDS, 0, DMD_LAST_HALF, 1, 1, ":"};
    }
    dmd_reading_add(parser->reading, part);
    dmd_buffer_append(&parser->reading->placeholder, text, length);
}

static bool refuse(const dmd_format_parser *parser, const char *what, const char *start,
                   const char *end) {
    dmd_diag *diag = parser->request->context->diag;
    dmd_error(diag, parser->format->place, "%s conversion '%.*s' in a %s", what, (int)(end - start),
              start, parser->request->page->content->type.name);
    if (end[-1] == '^') {
        dmd_hint(diag, "for capitals, give the names, as in short_weekdays: [MON, TUE, WED, THU, "
                       "FRI, SAT, SUN]");
    } else {
        dmd_hint(diag, "%s; write %%%% for a per cent sign", parser->hint);
    }
    return false;
}

static uint8_t cyclic_source_for(dmd_reading *reading, const dmd_number *number) {
    size_t place = 0;
    while (reading->cyclic[place].radix != 0 && reading->cyclic[place].unit != number->unit) {
        place++;
    }
    reading->cyclic[place] = (dmd_cyclic_source){number->source, number->unit, number->radix};
    return (uint8_t)(DMD_FIRST_CYCLIC_SOURCE + place);
}

/* A number of two digits that wraps round. */
static void add_cyclic_number(dmd_reading *reading, const dmd_number *number) {
    dmd_part units = {DMD_PART_DIGIT, number->source, number->low, number->high,
                      number->unit,   DMD_DECIMAL,    "0123456789"};
    if (number->least == 1) {
        units.source = cyclic_source_for(reading, number);
        units.low = 0;
        units.high = (int32_t)number->radix - 1;
    }
    dmd_part tens = units;
    tens.low = number->least == 1 ? DMD_DECIMAL : units.low;
    if (number->radix % DMD_DECIMAL == 0) {
        tens.divisor *= DMD_DECIMAL;
        tens.modulus = number->radix / DMD_DECIMAL;
    } else {
        /* The hours of a day in a count of many days: 24 is no multiple of ten. */
        tens.modulus = units.modulus = number->radix;
        tens.text = "000000000011111111112222";
        units.text = "012345678901234567890123";
    }
    if (number->spaces) {
        dmd_reading_add_text(reading, units.source, 0, DMD_DECIMAL - 1, " ");
    }
    dmd_reading_add(reading, tens);
    dmd_reading_add(reading, units);
}

void dmd_format_add_number(dmd_format_parser *parser, dmd_number number, int padding) {
    number.source = parser->whole.source;
    number.low = parser->whole.low;
    number.high = parser->whole.high;
    number.least = padding == '0' ? number.least : 1;
    number.spaces = padding == '_';
    if (number.radix > 0) {
        add_cyclic_number(parser->reading, &number);
    } else {
        dmd_reading_add_number(parser->reading, number);
    }
}

static bool parse(dmd_format_parser *parser, const char *text) {
    bool good = true;
    while (*text) {
        const char *start = text;
        if (*text != '%') {
            size_t length = strcspn(text, "%: \n");
            text += length > 0 ? length : 1;
            add_literal(parser, start, (size_t)(text - start));
            continue;
        }
        int flag = 0;
        char letter = dmd_format_scan_code(&text, &flag);
        if (letter == '%') {
            add_literal(parser, "%", 1);
        } else if (dmd_format_shorthand(letter) && strchr(parser->shorthands, letter)) {
            parse(parser, dmd_format_shorthand(letter));
        } else if (!letter || !parser->convert(parser, letter, flag)) {
            good = refuse(parser, letter ? "unknown" : "unfinished", start, text);
        }
    }
    return good;
}

unsigned dmd_format_unused(const dmd_format *format) {
    /* One from a table differs from row to row. */
    unsigned unused = format->place.context ? 0 : DMD_USES_CODES & ~dmd_format_uses(format->text);
    return strchr(format->text, ':') ? unused & ~(unsigned)DMD_USES_COLON : unused;
}

bool dmd_format_parse(dmd_format_parser *parser) {
    const dmd_reading *reading = parser->reading;
    parser->whole =
        (dmd_part){DMD_PART_TEXT, reading->source, reading->low, reading->high, 1, 1, NULL};
    if (!parse(parser, parser->format->text)) {
        return false;
    }
    if (!parser->converted) {
        dmd_error(parser->request->context->diag, parser->format->place,
                  "the format '%s' has no conversion, so it would never change",
                  parser->format->text);
        dmd_hint(parser->request->context->diag, "write such as \"%%H:%%M\", or use 'text'");
    }
    return parser->converted;
}
