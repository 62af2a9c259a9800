/* Unicode dots and half blocks, with the 24-bit colour sequences of ISO 8613-6. */
#include "preview/text_art.h"

#include "base/canvas.h"
#include "base/numbers.h"

#include <math.h>

#define NO_COLOR UINT32_MAX
#define DARK_LED 0x262626U
#define BLACK 0U
/* Without colour, a pixel counts as lit from this value in any channel: a tenth of full light. */
#define LIT_SAMPLE 88U

enum {
    FOREGROUND,
    BACKGROUND,
};

typedef struct {
    dmd_buffer *out;
    const dmd_text_screen *screen;
    const uint8_t *colors;
    int32_t width, height;
    int32_t shrink; /* LEDs across and down in one pixel */
    uint32_t pens[2];
    int32_t lines;
} typist;

static int32_t divide_up(int32_t amount, int32_t by) {
    return (amount + by - 1) / by;
}

/* As 0xRRGGBB. Squares stand in for light, so that thin bright strokes survive shrinking. */
static uint32_t color_at(const typist *art, int32_t x, int32_t y) {
    dmd_box box =
        dmd_box_intersect((dmd_box){0, 0, art->width, art->height},
                          (dmd_box){x * art->shrink, y * art->shrink, art->shrink, art->shrink});
    uint32_t color = BLACK;
    for (int channel = 0; box.width > 0 && channel < DMD_COLOR_CHANNELS; channel++) {
        double sum = 0;
        for (int32_t i = 0; i < box.width * box.height; i++) {
            size_t pixel = (size_t)(box.y + i / box.width) * (size_t)art->width +
                           (size_t)(box.x + i % box.width);
            double sample = art->colors[pixel * DMD_COLOR_CHANNELS + (size_t)channel];
            sum += sample * sample;
        }
        color = color << 8 | (uint32_t)lround(sqrt(sum / (box.width * box.height)));
    }
    return color;
}

static bool is_lit(uint32_t color) {
    return color >> 16 >= LIT_SAMPLE || (color >> 8 & 0xFF) >= LIT_SAMPLE ||
           (color & 0xFF) >= LIT_SAMPLE;
}

static void set_pen(typist *art, int pen, uint32_t color) {
    if (art->screen->color && art->pens[pen] != color) {
        dmd_buffer_printf(art->out, "\033[%d;2;%u;%u;%um", pen == FOREGROUND ? 38 : 48, color >> 16,
                          color >> 8 & 0xFF, color & 0xFF);
        art->pens[pen] = color;
    }
}

static void end_line(typist *art) {
    dmd_buffer_printf(art->out, "%s%s", art->screen->color ? "\033[0m" : "", art->screen->line_end);
    art->pens[FOREGROUND] = NO_COLOR;
    art->pens[BACKGROUND] = NO_COLOR;
    art->lines++;
}

static void type_dots(typist *art) {
    for (int32_t y = 0; y < art->height; y++) {
        set_pen(art, BACKGROUND, BLACK);
        for (int32_t x = 0; x < art->width; x++) {
            uint32_t color = color_at(art, x, y);
            set_pen(art, FOREGROUND, color == BLACK ? DARK_LED : color);
            dmd_buffer_printf(art->out, "%s ", art->screen->color || is_lit(color) ? "●" : "·");
        }
        end_line(art);
    }
}

static void type_band(typist *art, int32_t left, int32_t right) {
    static const char *const blocks[] = {" ", "▀", "▄", "█"};
    for (int32_t y = 0; y * art->shrink < art->height; y += 2) {
        for (int32_t x = left; x < right; x++) {
            uint32_t upper = color_at(art, x, y);
            uint32_t lower = color_at(art, x, y + 1);
            set_pen(art, FOREGROUND, upper);
            set_pen(art, BACKGROUND, lower);
            dmd_buffer_printf(art->out, "%s",
                              blocks[art->screen->color ? 1 : is_lit(upper) + 2 * is_lit(lower)]);
        }
        end_line(art);
    }
}

int32_t dmd_text_art(dmd_buffer *out, const uint8_t *colors, int32_t width, int32_t height,
                     const dmd_text_screen *screen) {
    typist art = {out, screen, colors, width, height, 1, {NO_COLOR, NO_COLOR}, 0};
    if (2 * width <= screen->columns && height <= screen->rows) {
        type_dots(&art);
        return art.lines;
    }
    int32_t bands = divide_up(width, screen->columns);
    while (bands * (divide_up(height, 2 * art.shrink) + 1) - 1 > screen->rows) {
        art.shrink++;
        bands = divide_up(width, screen->columns * art.shrink);
    }
    int32_t across = divide_up(width, art.shrink);
    int32_t band_width = divide_up(across, bands);
    for (int32_t left = 0; left < across; left += band_width) {
        if (left > 0) {
            end_line(&art);
        }
        type_band(&art, left, dmd_min(left + band_width, across));
    }
    return art.lines;
}
