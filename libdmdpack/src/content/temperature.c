/* `temperature`: a live field that shows what the clock chip measures. */
#include "live/reading.h"

/* The clock chip measures from -40 to 85 degrees Celsius, which is up to 185 Fahrenheit. */
#define WHOLE_DIGITS 2
#define MAX_FAHRENHEIT 199
#define CENTIDEGREES 100

typedef struct {
    int fahrenheit;
    int32_t decimals;
} settings;

static const dmd_word unit_words[] = {
    {"C", false, NULL},
    {"F", true, NULL},
    {"°C", false, NULL},
    {"°F", true, NULL},
    {"celsius", false, NULL},
    {"fahrenheit", true, NULL},
    {0},
};

static const dmd_key temperature_keys[] = {
    {"unit", DMD_WORDS(unit_words), DMD_AT(settings, fahrenheit), .fallback = "C",
     .help = "The scale to show it in."},
    {"decimals", DMD_INTEGER(0, 1), DMD_AT(settings, decimals), .fallback = "0",
     .help = "Digits after the point."},
    {0},
};

/* Fonts for ASCII alone are common, and "21C" still reads well, so that is no error. */
static bool has_degree_sign(const dmd_field_request *request, dmd_arena *arena) {
    const dmd_text_span span = {.text = "°", .font = request->font};
    const dmd_text_style style = {.width = 1, .height = 1, .overflow = DMD_TEXT_CLIP};
    dmd_text text;
    if (!span.font || dmd_text_try(request->fonts, arena, &span, &style, &text)) {
        return true;
    }
    dmd_warning(request->context->diag, request->page->content_place,
                "the font has no degree sign (U+00B0), so the temperature is shown without one");
    dmd_hint(request->context->diag, "give the font a 'fallback', such as small");
    return false;
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    static const char *const units[2][2] = {{"C", "F"}, {"°C", "°F"}};
    const settings *own = request->page->settings;
    int32_t scale = (int32_t)dmd_power_of_ten(own->decimals);
    out->source = own->fahrenheit ? DMD_SOURCE_FAHRENHEIT : DMD_SOURCE_CELSIUS;
    out->argument = (uint32_t)(CENTIDEGREES / scale);
    out->low = 1 - (int32_t)dmd_power_of_ten(WHOLE_DIGITS) * scale;
    out->high = own->fahrenheit ? (MAX_FAHRENHEIT + 1) * scale - 1 : -out->low;
    dmd_reading_add_decimal(out, WHOLE_DIGITS + own->fahrenheit + own->decimals, own->decimals + 1,
                            own->decimals, WHOLE_DIGITS);
    const char *unit = units[has_degree_sign(request, out->arena)][own->fahrenheit];
    dmd_reading_add_text(out, out->source, out->low, out->high, unit);
    dmd_buffer_printf(&out->placeholder, "%s", unit);
    return true;
}

const dmd_content dmd_temperature_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "temperature",
             .help = "What the sensor in the DS3231 clock chip measures.",
             .size = sizeof(settings),
             .keys = temperature_keys,
             .shorthand = "unit",
             .read = dmd_read_new},
    .uses = DMD_USES_LETTERS | DMD_USES_DIGITS,
    .inside_border = true,
    .make_reading = make_reading,
};
