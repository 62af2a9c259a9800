/* Showing the built-in icons to someone who is choosing one: as text, and as a sheet of LEDs. */
#include "api/call.h"
#include "base/numbers.h"
#include "content/span_picture.h"
#include "dmdpack/catalog.h"
#include "media/png_write.h"

#include <string.h>

#define LARGE DMDPACK_ICON_SIZE
#define SMALL DMD_MIN_ICON_SIZE
/* In the sheet's pixels. An LED leaves the last row and column of its pitch dark. */
#define LED_PITCH 4
#define MARGIN 16
#define LABEL_HEIGHT 20
#define LABEL_SCALE 2
#define PAIR_WIDTH ((LARGE + 1 + SMALL + 1) * LED_PITCH)
#define CELL_WIDTH (2 * PAIR_WIDTH + MARGIN)
#define CELL_HEIGHT (LARGE * LED_PITCH + LABEL_HEIGHT + MARGIN / 2)
#define COLUMNS 6

static const dmd_tone full_color = {.bits = 8};
static const dmd_light white = {{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}};
static const dmd_light amber = {{DMD_FULL_LIGHT, 26000, 0}};
static const dmd_light grey = {{30000, 30000, 30000}};
static const dmd_light unlit = {{400, 400, 400}};

typedef DMD_ARRAY(dmd_icon) icon_list;

/* Text is white beside the coloured forms, and the one-colour panel is amber. */
static void draw_leds(const dmd_icon *icon, int32_t size, bool colored, const dmd_canvas *sheet,
                      int32_t x, int32_t y) {
    uint8_t alpha[LARGE * LARGE];
    dmd_light colors[LARGE * LARGE];
    bool own = colored && dmd_icon_has_colors(icon, &full_color);
    dmd_icon_draw(icon, size, &full_color, alpha, own ? colors : NULL);
    for (int32_t i = 0; i < size * size; i++) {
        dmd_canvas led =
            dmd_canvas_view(sheet, (dmd_box){x + i % size * LED_PITCH, y + i / size * LED_PITCH,
                                             LED_PITCH - 1, LED_PITCH - 1});
        dmd_canvas_fill(&led, !alpha[i] ? unlit : own ? colors[i] : colored ? white : amber);
    }
}

static bool draw_cell(dmd_context *context, dmd_fonts *fonts, const dmd_icon *icon,
                      const dmd_canvas *sheet, int32_t x, int32_t y) {
    for (int32_t form = 0; form < 2; form++) {
        int32_t left = x + form * PAIR_WIDTH;
        draw_leds(icon, LARGE, form == 0, sheet, left, y);
        draw_leds(icon, SMALL, form == 0, sheet, left + (LARGE + 1) * LED_PITCH,
                  y + (LARGE - SMALL) * LED_PITCH);
    }
    char name[DMD_ICON_WORD_BYTES];
    dmd_icon_word(icon, 0, name);
    const dmd_text_span span = {name, dmd_font_builtin(fonts, "small"), .color = grey};
    const dmd_text_style style = {
        .width = CELL_WIDTH, .height = LABEL_HEIGHT, .align = DMD_TEXT_START, .scale = LABEL_SCALE};
    dmd_text label;
    if (!span.font || !dmd_text_layout(fonts, context->arena, &span, 1, &style, &label)) {
        return false;
    }
    dmd_text_draw(label.blocks, SIZE_MAX, sheet, x, y + LARGE * LED_PITCH);
    return true;
}

static bool save_sheet(dmd_context *context, const icon_list *icons, const char *path) {
    int32_t count = (int32_t)icons->count;
    dmd_fonts *fonts = dmd_fonts_new(context);
    dmd_canvas sheet;
    bool good = fonts && dmd_canvas_new(
                             context->arena, MARGIN + dmd_min(count, COLUMNS) * CELL_WIDTH,
                             MARGIN + (count + COLUMNS - 1) / COLUMNS * CELL_HEIGHT, false, &sheet);
    for (int32_t i = 0; good && i < count; i++) {
        good = draw_cell(context, fonts, &icons->items[i], &sheet,
                         MARGIN + i % COLUMNS * CELL_WIDTH, MARGIN + i / COLUMNS * CELL_HEIGHT);
    }
    return good && dmd_png_save_canvas(path, &sheet, context->diag);
}

static void print_row(const uint8_t *alpha, int32_t size, dmd_buffer *out) {
    for (int32_t x = 0; x < size; x++) {
        dmd_buffer_printf(out, "%s", alpha[x] ? "##" : " .");
    }
}

static void print_icon(const dmd_icon *icon, dmd_buffer *out) {
    uint8_t large[LARGE][LARGE];
    uint8_t small[SMALL][SMALL];
    dmd_icon_draw(icon, LARGE, &full_color, (uint8_t *)large, NULL);
    dmd_icon_draw(icon, SMALL, &full_color, (uint8_t *)small, NULL);
    dmd_buffer_printf(out, "%.*s (%s)\n", (int)strcspn(icon->words, " \r\n"), icon->words,
                      icon->group);
    for (int32_t y = 0; y < LARGE; y++) {
        print_row(large[y], LARGE, out);
        if (y < SMALL) {
            dmd_buffer_printf(out, "    ");
            print_row(small[y], SMALL, out);
        }
        dmd_buffer_printf(out, "\n");
    }
}

typedef struct {
    const char *name, *sheet;
} icon_request;

static bool describe_icons(dmd_context *context, const void *request, dmd_buffer *out) {
    const icon_request *asked = request;
    icon_list icons = {0};
    dmd_icon icon = {0};
    while (dmd_icon_next(&icon)) {
        if (!asked->name || dmd_name_is(asked->name, icon.group)) {
            DMD_ARRAY_ADD_IN(&icons, context->arena, icon);
        }
    }
    if (icons.count == 0 && asked->name) {
        if (!dmd_icon_find(context->diag, (dmd_place){0}, asked->name, &icon)) {
            return false;
        }
        DMD_ARRAY_ADD_IN(&icons, context->arena, icon);
    }
    for (size_t i = 0; i < icons.count && !asked->sheet; i++) {
        print_icon(&icons.items[i], out);
    }
    return !asked->sheet || save_sheet(context, &icons, asked->sheet);
}

char *dmdpack_icon_describe(const char *name, const char *sheet, dmdpack_diagnostics *diagnostics) {
    const icon_request asked = {name, sheet};
    return dmd_call_for_text(describe_icons, &asked, NULL, diagnostics);
}
