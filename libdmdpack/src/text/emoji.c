/* A colour glyph at the height of a line: in colour, or as a shape for a panel that lacks them. */
#include "base/numbers.h"
#include "text/library.h"

#include <stdlib.h>
#include <string.h>

/* FreeType's order, with the colours premultiplied; then one of our own. */
enum {
    BLUE,
    GREEN,
    RED,
    ALPHA,
    DETAIL,
    CHANNELS
};
#define BGRA_BYTES 4

/* Fainter than this is a shadow or a glow, and would only make the rest smaller. */
#define MIN_ALPHA 32
/* The main colour is found among this many levels of each channel. */
#define LEVELS 4
/* From here on a colour is no mere shade of the main one; see `distance`. */
#define DETAIL_DISTANCE 88
/* Less than half, so that an eye that lies across two pixels still shows. */
#define MIN_DETAIL_PERCENT 38
/* For pure colours: the most saturation of a grey, how far from the weakest channel to the
 * strongest the third must be to count, and the least value of a detail that stays lit. */
#define MAX_GREY_PERCENT 30
#define MIN_HUE_PERCENT 56
#define MIN_BRIGHT 150

typedef struct {
    const FT_Bitmap *bitmap;
    dmd_box ink;
    uint8_t main_color[BGRA_BYTES];
} picture;

typedef struct {
    uint8_t channels[CHANNELS];
} pixel;

static const uint8_t *source_at(const picture *source, int32_t x, int32_t y) {
    return source->bitmap->buffer + (ptrdiff_t)y * source->bitmap->pitch +
           (ptrdiff_t)x * BGRA_BYTES;
}

/* Lightness counts most, as it does to the eye. */
static int32_t distance(const uint8_t *a, const uint8_t *b) {
    int32_t red = a[RED] - b[RED];
    int32_t green = a[GREEN] - b[GREEN];
    int32_t blue = a[BLUE] - b[BLUE];
    int32_t lightness = (3 * red + 6 * green + blue) / 10;
    return abs(lightness) + (abs(red - green) + abs(blue - green) / 2) / 4;
}

/* The ink's box, and the colour that has most of the picture near it. */
static void survey(picture *source) {
    uint64_t sums[LEVELS * LEVELS * LEVELS][BGRA_BYTES] = {0}; /* ALPHA counts the pixels */
    for (int32_t y = 0; y < (int32_t)source->bitmap->rows; y++) {
        for (int32_t x = 0; x < (int32_t)source->bitmap->width; x++) {
            const uint8_t *color = source_at(source, x, y);
            if (color[ALPHA] >= MIN_ALPHA) {
                source->ink = dmd_box_union(source->ink, (dmd_box){x, y, 1, 1});
            }
            size_t bin = 0;
            for (int i = BLUE; i <= RED; i++) {
                bin = bin * LEVELS + color[i] * LEVELS / 256U;
            }
            for (int i = BLUE; i <= ALPHA && color[ALPHA] > DMD_OPAQUE / 2; i++) {
                sums[bin][i] += i == ALPHA ? 1 : color[i];
            }
        }
    }
    uint8_t means[DMD_COUNT(sums)][BGRA_BYTES] = {0};
    for (size_t bin = 0; bin < DMD_COUNT(sums); bin++) {
        for (int i = BLUE; i <= RED && sums[bin][ALPHA] > 0; i++) {
            means[bin][i] = (uint8_t)(sums[bin][i] / sums[bin][ALPHA]);
        }
    }
    uint64_t best = 0;
    for (size_t bin = 0; bin < DMD_COUNT(sums); bin++) {
        uint64_t score = 0;
        for (size_t other = 0; other < DMD_COUNT(sums) && sums[bin][ALPHA] > 0; other++) {
            int32_t nearness = DETAIL_DISTANCE - distance(means[bin], means[other]);
            score += sums[other][ALPHA] * (uint64_t)dmd_max(nearness, 0);
        }
        if (score > best) {
            best = score;
            memcpy(source->main_color, means[bin], BGRA_BYTES);
        }
    }
}

/* How much of source pixel `from` lies in pixel `to`, when `source_size` become `size`. */
static uint64_t overlap(int32_t from, int32_t source_size, int32_t to, int32_t size) {
    return (uint64_t)(dmd_min((from + 1) * size, (to + 1) * source_size) -
                      dmd_max(from * size, to * source_size));
}

/* Stored values are averaged, not light, in which a face's dark lines would all but vanish. */
static pixel average(const picture *source, dmd_box size, int32_t x, int32_t y) {
    dmd_box ink = source->ink;
    uint64_t sums[CHANNELS] = {0};
    for (int32_t row = y * ink.height / size.height; row * size.height < (y + 1) * ink.height;
         row++) {
        for (int32_t column = x * ink.width / size.width; column * size.width < (x + 1) * ink.width;
             column++) {
            const uint8_t *color = source_at(source, ink.x + column, ink.y + row);
            uint64_t weight = overlap(column, ink.width, x, size.width) *
                              overlap(row, ink.height, y, size.height);
            for (int i = BLUE; i <= ALPHA; i++) {
                sums[i] += weight * color[i];
            }
            bool detail = color[ALPHA] == DMD_OPAQUE &&
                          distance(color, source->main_color) >= DETAIL_DISTANCE;
            sums[DETAIL] += detail ? weight * DMD_OPAQUE : 0;
        }
    }
    pixel result;
    uint64_t area = (uint64_t)ink.width * (uint64_t)ink.height;
    for (int i = 0; i < CHANNELS; i++) {
        result.channels[i] = (uint8_t)((sums[i] + area / 2) / area);
    }
    return result;
}

static bool is_inside(const pixel *pixels, dmd_box size, int32_t x, int32_t y) {
    return x >= 0 && y >= 0 && x < size.width && y < size.height &&
           pixels[y * size.width + x].channels[ALPHA] * 100 >= DMD_OPAQUE * MIN_DETAIL_PERCENT;
}

/* A shape is the silhouette with its details cut out. Its rim stays, to keep it in one piece. */
static bool is_lit(const pixel *pixels, dmd_box size, int32_t x, int32_t y) {
    bool rim = !is_inside(pixels, size, x - 1, y) || !is_inside(pixels, size, x + 1, y) ||
               !is_inside(pixels, size, x, y - 1) || !is_inside(pixels, size, x, y + 1);
    bool detail =
        pixels[y * size.width + x].channels[DETAIL] * 100 >= DMD_OPAQUE * MIN_DETAIL_PERCENT;
    return is_inside(pixels, size, x, y) && (rim || !detail);
}

static int32_t brightest(const uint8_t *color) {
    return dmd_max(color[RED], dmd_max(color[GREEN], color[BLUE]));
}

static dmd_light true_light(dmd_curve curve, const uint8_t *color) {
    dmd_light light = {{0}};
    for (int i = 0; i < DMD_COLOR_CHANNELS && color[ALPHA] > 0; i++) {
        light.channels[i] =
            dmd_curve_to_light(curve, (double)dmd_min(color[RED - i], color[ALPHA]) / color[ALPHA]);
    }
    return light;
}

/* The nearest of the seven colours whose LEDs are each on or off. Greys are white. */
static dmd_light pure_light(const uint8_t *color) {
    int32_t high = brightest(color);
    int32_t low = dmd_min(color[RED], dmd_min(color[GREEN], color[BLUE]));
    bool grey = (high - low) * 100 <= high * MAX_GREY_PERCENT;
    dmd_light light;
    for (int i = 0; i < DMD_COLOR_CHANNELS; i++) {
        bool on = grey || (color[RED - i] - low) * 100 >= (high - low) * MIN_HUE_PERCENT;
        light.channels[i] = on ? DMD_FULL_LIGHT : 0;
    }
    return light;
}

static void paint(const dmd_face *face, const picture *source, const pixel *pixels, dmd_box size,
                  uint8_t *alpha, dmd_light *colors) {
    dmd_light main_light = pure_light(source->main_color);
    for (int32_t i = 0; i < size.width * size.height; i++) {
        const uint8_t *color = pixels[i].channels;
        bool lit = is_lit(pixels, size, i % size.width, i / size.width);
        alpha[i] = lit ? DMD_OPAQUE : 0;
        if (face->key.emoji == DMD_EMOJI_COLOR) {
            alpha[i] = color[ALPHA];
            colors[i] = true_light(face->key.curve, color);
        } else if (face->key.emoji == DMD_EMOJI_BRIGHT) {
            /* A bright detail of another hue need not be cut out to show. */
            colors[i] = pure_light(color);
            if (brightest(color) >= MIN_BRIGHT &&
                memcmp(&colors[i], &main_light, sizeof main_light) != 0) {
                alpha[i] = DMD_OPAQUE;
            }
        }
    }
}

static int32_t scaled(int32_t length, int32_t numerator, int32_t denominator) {
    return dmd_max((length * numerator + denominator / 2) / denominator, 1);
}

bool dmd_emoji_make(dmd_face *face, const FT_Bitmap *bitmap, int32_t em, dmd_glyph *glyph) {
    picture source = {.bitmap = bitmap};
    survey(&source);
    if (source.ink.width == 0) {
        return true;
    }
    int32_t height = face->key.size;
    int32_t source_height = dmd_max(dmd_max(em, source.ink.height), source.ink.width / 2);
    dmd_box size = {0, 0, scaled(source.ink.width, height, source_height),
                    scaled(source.ink.height, height, source_height)};
    size_t count = (size_t)size.width * (size_t)size.height;
    bool colored = face->key.emoji != DMD_EMOJI_SHAPE;
    dmd_arena *arena = face->fonts->context->arena;
    uint8_t *alpha = dmd_arena_alloc(arena, count, 1);
    dmd_light *colors = dmd_arena_alloc(arena, colored ? count : 0, sizeof *colors);
    pixel *pixels = alpha && colors ? calloc(count, sizeof *pixels) : NULL;
    if (!pixels) {
        return false;
    }
    for (int32_t i = 0; i < size.width * size.height; i++) {
        pixels[i] = average(&source, size, i % size.width, i / size.width);
    }
    paint(face, &source, pixels, size, alpha, colors);
    free(pixels);
    face->fonts->glyph_bytes += count * (1 + (colored ? sizeof *colors : 0));
    size.y = (height - size.height) / 2 - face->ascent;
    *glyph = (dmd_glyph){.ink = size,
                         .advance = size.width + scaled(height, 1, DMD_DEFAULT_FONT_SIZE),
                         .alpha = alpha,
                         .colors = colored ? colors : NULL};
    return true;
}
