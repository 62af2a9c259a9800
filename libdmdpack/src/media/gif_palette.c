/* With too many colours for an exact palette, the pixels start in one group. The group that is
 * widest in any channel is cut at the middle of that range, until there is one for each entry. */
#include "media/gif_palette.h"

#include "base/canvas.h"
#include "base/numbers.h"

#include <stdlib.h>

#define COLOR_SLOTS 1024U

typedef struct {
    uint8_t channels[DMD_COLOR_CHANNELS];
    uint32_t position; /* of the pixel */
} palette_pixel;

typedef struct {
    palette_pixel *first, *end;
    int channel; /* the widest */
    int32_t low, high;
} color_group;

static color_group group_of(palette_pixel *first, palette_pixel *end) {
    color_group group = {.first = first, .end = end};
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        int32_t low = UINT8_MAX;
        int32_t high = 0;
        for (const palette_pixel *pixel = first; pixel < end; pixel++) {
            low = dmd_min(low, pixel->channels[channel]);
            high = dmd_max(high, pixel->channels[channel]);
        }
        if (high - low > group.high - group.low) {
            group = (color_group){first, end, channel, low, high};
        }
    }
    return group;
}

/* Leaves the lower half in `group`, and returns the upper. */
static color_group split(color_group *group) {
    palette_pixel *upper = group->first;
    for (palette_pixel *pixel = group->first; pixel < group->end; pixel++) {
        if (pixel->channels[group->channel] <= (group->low + group->high) / 2) {
            palette_pixel lower = *pixel;
            *pixel = *upper;
            *upper++ = lower;
        }
    }
    palette_pixel *end = group->end;
    *group = group_of(group->first, upper);
    return group_of(upper, end);
}

static uint8_t mean_of(const color_group *group, int channel) {
    uint64_t count = (uint64_t)(group->end - group->first);
    uint64_t sum = count / 2;
    for (const palette_pixel *pixel = group->first; pixel < group->end; pixel++) {
        sum += pixel->channels[channel];
    }
    return (uint8_t)(sum / count);
}

static int approximate(const dmd_color *colors, size_t count, dmd_color *palette,
                       uint8_t *indexes) {
    palette_pixel *pixels = calloc(count, sizeof *pixels);
    if (!pixels) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (palette_pixel){{colors[i].red, colors[i].green, colors[i].blue}, (uint32_t)i};
    }
    color_group groups[DMD_GIF_COLORS] = {group_of(pixels, pixels + count)};
    for (int made = 1; made < DMD_GIF_COLORS; made++) {
        color_group *widest = groups;
        for (color_group *group = groups; group < groups + made; group++) {
            if (group->high - group->low > widest->high - widest->low) {
                widest = group;
            }
        }
        groups[made] = split(widest);
    }
    for (int i = 0; i < DMD_GIF_COLORS; i++) {
        const color_group *group = &groups[i];
        palette[i] = (dmd_color){mean_of(group, DMD_RED), mean_of(group, DMD_GREEN),
                                 mean_of(group, DMD_BLUE)};
        for (const palette_pixel *pixel = group->first; pixel < group->end; pixel++) {
            indexes[pixel->position] = (uint8_t)i;
        }
    }
    free(pixels);
    return DMD_GIF_COLORS;
}

int dmd_gif_palette_make(const dmd_color *pixels, size_t count, dmd_color *palette,
                         uint8_t *indexes) {
    uint32_t keys[COLOR_SLOTS] = {0};
    uint8_t entries[COLOR_SLOTS] = {0};
    int used = 0;
    for (size_t i = 0; i < count; i++) {
        dmd_color color = pixels[i];
        uint32_t key =
            1U << 24 | (uint32_t)color.red << 16 | (uint32_t)color.green << 8 | color.blue;
        uint32_t slot = dmd_hash32(key) % COLOR_SLOTS;
        while (keys[slot] != 0 && keys[slot] != key) {
            slot = (slot + 1) % COLOR_SLOTS;
        }
        if (keys[slot] == 0) {
            if (used == DMD_GIF_COLORS) {
                return approximate(pixels, count, palette, indexes);
            }
            keys[slot] = key;
            entries[slot] = (uint8_t)used;
            palette[used++] = color;
        }
        indexes[i] = entries[slot];
    }
    return used;
}
