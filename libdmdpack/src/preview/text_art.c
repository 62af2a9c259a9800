/* Unicode dots and half blocks, with the 24-bit colour sequences of ISO 8613-6. */
#include "preview/viewer.h"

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
} text_picture;

/* As 0xRRGGBB. Squares stand in for light, so that thin bright strokes survive shrinking. */
static uint32_t color_at(const text_picture *art, int32_t x, int32_t y) {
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

static void set_pen(text_picture *art, int pen, uint32_t color) {
    if (art->screen->color && art->pens[pen] != color) {
        dmd_buffer_printf(art->out, "\033[%d;2;%u;%u;%um", pen == FOREGROUND ? 38 : 48, color >> 16,
                          color >> 8 & 0xFF, color & 0xFF);
        art->pens[pen] = color;
    }
}

static void end_line(text_picture *art) {
    dmd_buffer_printf(art->out, "%s\n", art->screen->color ? "\033[0m" : "");
    art->pens[FOREGROUND] = NO_COLOR;
    art->pens[BACKGROUND] = NO_COLOR;
}

static void draw_dots(text_picture *art) {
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

static void draw_band(text_picture *art, int32_t left, int32_t right) {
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

void dmd_text_art(dmd_buffer *out, const uint8_t *colors, int32_t width, int32_t height,
                  const dmd_text_screen *screen) {
    text_picture art = {out, screen, colors, width, height, 1, {NO_COLOR, NO_COLOR}};
    if (2 * width <= screen->columns && height <= screen->rows) {
        draw_dots(&art);
        return;
    }
    int32_t across = width;
    int32_t bands = DMD_DIVIDE_UP(across, screen->columns);
    int32_t full_rows = DMD_DIVIDE_UP(height, 2);
    bool altered = bands > 1 || full_rows > screen->rows;
    /* Each band is followed by an empty line, or by the notice. */
    while (altered &&
           bands * (DMD_DIVIDE_UP(height, 2 * art.shrink) + 1) > dmd_max(screen->rows, 2)) {
        art.shrink++;
        across = DMD_DIVIDE_UP(width, art.shrink);
        bands = DMD_DIVIDE_UP(across, screen->columns);
    }
    int32_t band_width = DMD_DIVIDE_UP(across, bands);
    for (int32_t left = 0; left < across; left += band_width) {
        if (left > 0) {
            end_line(&art);
        }
        draw_band(&art, left, dmd_min(left + band_width, across));
    }
    if (art.shrink > 1) {
        dmd_buffer_printf(out, "scaled to 1/%d%s", art.shrink, bands > 1 ? " and " : "");
    }
    if (bands > 1) {
        dmd_buffer_printf(out, "cut into %d parts", bands);
    }
    if (altered) {
        dmd_buffer_printf(out, ": it needs %d columns and %d lines\n", width, full_rows);
    }
}
