/* Judges and chooses by the picture's edges, each weighed by its contrast. */
#include "media/inks.h"

/* Two levels that are this far apart in stored values are told apart at a glance. */
#define PLAIN_CONTRAST 48
/* A shape is lost with one part in this many of its border. */
#define LOST_PART 4
/* Between two shapes, less than this part of the picture's range is only shading. */
#define SHADING_PART 4
/* A shape among others has this many pixels of border, and one part in this many of all edges. */
#define MIN_BORDER_PX 4
#define MIN_BORDER_PART 100
/* An ink leaves the LEDs that suit it only to show this part of its border more. */
#define WORTHWHILE_PART 8
/* A step of a fade has less than one part in this many of the background's border. */
#define FADE_PART 4
#define ALL_LEDS 7U
#define FAINT_STROKES DMD_MAX_COLORS
/* Faint strokes count when they are one part in this many of all edges. */
#define FAINT_PART 5

/* The edges round one ink: how many, and their contrast as it is shown or lost. */
typedef struct {
    int64_t count, shown, lost;
} border;

dmd_leds dmd_leds_from(const dmd_tone *tone, dmd_light light, uint16_t threshold) {
    uint32_t leds = 0;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        if (dmd_tone_has_led(tone, channel) &&
            dmd_tone_led_light(tone, light, channel) >= threshold) {
            leds |= 1U << channel;
        }
    }
    return (dmd_leds)leds;
}

static dmd_light light_of(const dmd_artwork *art, dmd_shade shade) {
    uint32_t clear = DMD_FULL_SHADE - shade.channels[DMD_ALPHA];
    dmd_light light;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        uint32_t through = art->behind.light.channels[channel] * clear / DMD_FULL_SHADE;
        uint32_t sum = art->survey->lights[shade.channels[channel]] + through;
        light.channels[channel] = (uint16_t)dmd_min((int32_t)sum, DMD_FULL_LIGHT);
    }
    return light;
}

static dmd_leds nearest_leds(const dmd_artwork *art, int color) {
    return dmd_leds_from(art->tone, light_of(art, art->palette->colors[color]),
                         art->tone->threshold);
}

static bool is_clear(const dmd_artwork *art, dmd_shade shade) {
    return shade.channels[DMD_ALPHA] <= art->palette->tolerance / 2;
}

static bool edge_shows(const dmd_artwork *art, const dmd_shade_pair *edge) {
    if (art->behind.unknown && (is_clear(art, edge->a) || is_clear(art, edge->b))) {
        return true;
    }
    dmd_light a = dmd_tone_shown(art->tone, light_of(art, edge->a));
    dmd_light b = dmd_tone_shown(art->tone, light_of(art, edge->b));
    const uint8_t *values = art->survey->values;
    int32_t contrast = 0;
    for (int i = 0; i < DMD_COLOR_CHANNELS; i++) {
        contrast = dmd_max(contrast, abs(values[a.channels[i]] - values[b.channels[i]]));
    }
    return contrast >= dmd_min(PLAIN_CONTRAST, dmd_shade_distance(edge->a, edge->b) / 2);
}

/* Returns the number of edges. The entry after the inks is for strokes that are so thin or faint
 * that they are nearer to what lies round them than to any other ink. */
static int64_t measure_borders(const dmd_artwork *art, border *borders) {
    const dmd_palette *palette = art->palette;
    const dmd_survey *survey = art->survey;
    int64_t edges = 0;
    for (const dmd_shade_pair *pair = survey->pairs; pair < survey->pairs + survey->count; pair++) {
        if (!dmd_palette_is_edge(palette, pair)) {
            continue;
        }
        int sides[] = {dmd_palette_ink(palette, pair->a), dmd_palette_ink(palette, pair->b)};
        int32_t contrast = dmd_shade_distance(pair->a, pair->b);
        bool inner = sides[0] != palette->background && sides[1] != palette->background;
        if ((inner || sides[0] == sides[1]) && contrast * SHADING_PART < palette->range) {
            continue;
        }
        sides[1] = sides[0] == sides[1] ? FAINT_STROKES : sides[1];
        bool shows = edge_shows(art, pair);
        edges++;
        for (size_t i = 0; i < DMD_COUNT(sides); i++) {
            borders[sides[i]].count++;
            borders[sides[i]].shown += shows ? contrast : 0;
            borders[sides[i]].lost += shows ? 0 : contrast;
        }
    }
    return edges;
}

static bool is_shape(const dmd_survey *survey, int64_t length, int64_t edges) {
    uint64_t lines = (uint64_t)length * survey->seen / survey->count;
    bool long_enough = lines >= (uint64_t)MIN_BORDER_PX * (uint64_t)survey->lines_per_px;
    return length == edges || (long_enough && length * MIN_BORDER_PART >= edges);
}

/* Whether an ink is only a passing step in the fade of another that shows. */
static bool is_fading(const dmd_artwork *art, const border *borders, int ink) {
    for (int other = 0; art->survey->frames > 1 && other < art->palette->count; other++) {
        if (other != art->palette->background && borders[other].shown > borders[other].lost &&
            borders[ink].count * FADE_PART < borders[art->palette->background].count &&
            dmd_palette_is_tint(art->palette, ink, other)) {
            return true;
        }
    }
    return false;
}

bool dmd_inks_are_lost(const dmd_artwork *art) {
    const dmd_palette *palette = art->palette;
    border borders[FAINT_STROKES + 1] = {{0}};
    int64_t edges = measure_borders(art, borders);
    for (int ink = 0; ink < palette->count; ink++) {
        border own = borders[ink];
        /* An outline or a shadow may merge with one side: the shape shows by the other. */
        bool lost = palette->thin[ink] ? own.lost > 2 * own.shown
                                       : own.lost * LOST_PART > own.lost + own.shown;
        if (lost && ink != palette->background && is_shape(art->survey, own.count, edges) &&
            !is_fading(art, borders, ink)) {
            return true;
        }
    }
    border faint = borders[FAINT_STROKES];
    return faint.lost > faint.shown && faint.count * FAINT_PART > edges;
}

void dmd_inks_keep(const dmd_artwork *art, dmd_leds *leds) {
    for (int color = 0; color < art->palette->count; color++) {
        leds[color] = nearest_leds(art, color);
    }
}

/* The LEDs of a colour's hue at its brightest; all of them for black. */
static dmd_leds hue_leds(const dmd_artwork *art, int color) {
    dmd_light light = light_of(art, art->palette->colors[color]);
    int32_t brightest = 0;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        brightest = dmd_max(brightest, dmd_tone_led_light(art->tone, light, channel));
    }
    return dmd_leds_from(art->tone, light, (uint16_t)(brightest / 2));
}

static int64_t border_weight(const dmd_palette *palette, int a, int b) {
    int64_t contrast = 0;
    for (int i = 0; i < DMD_SHADE_CHANNELS; i++) {
        contrast += abs(palette->colors[a].channels[i] - palette->colors[b].channels[i]);
    }
    return contrast * palette->borders[a][b];
}

/* The weight of an ink's border with those in `settled` whose LEDs are not `own`. */
static int64_t shown_border(const dmd_palette *palette, int ink, uint32_t own, const bool *settled,
                            const dmd_leds *leds) {
    int64_t weight = 0;
    for (int other = 0; other < palette->count; other++) {
        weight += settled[other] && leds[other] != own ? border_weight(palette, ink, other) : 0;
    }
    return weight;
}

/* Tries its nearest levels, its hue, darkness, and then the rest. */
static dmd_leds choose_leds(const dmd_artwork *art, int ink, const bool *settled,
                            const dmd_leds *leds) {
    const dmd_palette *palette = art->palette;
    dmd_leds choices[] = {nearest_leds(art, ink), hue_leds(art, ink), 0, 1, 2, 3, 4, 5, 6, 7};
    dmd_leds present = dmd_leds_from(art->tone, (dmd_light){{0}}, 0);
    int64_t margin = shown_border(palette, ink, ALL_LEDS + 1, settled, leds) / WORTHWHILE_PART;
    dmd_leds best = choices[0];
    for (size_t i = 1; i < DMD_COUNT(choices); i++) {
        dmd_leds choice = choices[i] & present;
        if (shown_border(palette, ink, choice, settled, leds) >
            shown_border(palette, ink, best, settled, leds) + margin) {
            best = choice;
        }
    }
    return best;
}

/* A light background stays lit if there is dark ink on it, as black on white does. Else it goes
 * dark and the shapes are lit, which reads better and draws less current. */
static dmd_leds background_leds(const dmd_artwork *art) {
    const dmd_palette *palette = art->palette;
    border borders[FAINT_STROKES + 1] = {{0}};
    measure_borders(art, borders);
    int64_t dark = 0;
    for (int ink = 0; ink < palette->count; ink++) {
        dark += nearest_leds(art, ink) == 0 ? borders[ink].shown : 0;
    }
    border own = borders[palette->background];
    return dark * LOST_PART > own.shown + own.lost ? nearest_leds(art, palette->background) : 0;
}

/* Works inwards from the background, taking next the ink that most borders those before it. */
void dmd_inks_separate(const dmd_artwork *art, dmd_leds *leds) {
    const dmd_palette *palette = art->palette;
    bool settled[DMD_MAX_COLORS] = {false};
    leds[palette->background] = background_leds(art);
    settled[palette->background] = true;
    for (int color = 0; color < palette->count; color++) {
        if (is_clear(art, palette->colors[color])) {
            leds[palette->inks[color]] = nearest_leds(art, color);
            settled[palette->inks[color]] = true;
        }
    }
    for (int round = 0; round < palette->count; round++) {
        int next = -1;
        int64_t most = -1;
        for (int ink = 0; ink < palette->count; ink++) {
            int64_t weight = shown_border(palette, ink, ALL_LEDS + 1, settled, leds);
            if (!settled[ink] && weight > most) {
                most = weight;
                next = ink;
            }
        }
        if (next >= 0) {
            leds[next] = choose_leds(art, next, settled, leds);
            settled[next] = true;
        }
    }
    for (int color = 0; color < palette->count; color++) {
        leds[color] = leds[palette->inks[color]];
    }
}

/* With the weights of Rec. 601 in eighths, and an opaque shade above a clear one. */
static int32_t lightness(dmd_shade shade) {
    const uint8_t *channels = shade.channels;
    return 2 * channels[DMD_RED] + 5 * channels[DMD_GREEN] + channels[DMD_BLUE] +
           channels[DMD_ALPHA];
}

void dmd_inks_split(const dmd_artwork *art, dmd_leds *leds) {
    const dmd_survey *survey = art->survey;
    int64_t sum = 0;
    for (size_t i = 0; i < survey->count; i++) {
        sum += lightness(survey->pairs[i].a);
    }
    for (int color = 0; color < art->palette->count; color++) {
        bool light = lightness(art->palette->colors[color]) * (int64_t)survey->count > sum;
        leds[color] = light ? hue_leds(art, color) : 0;
    }
}
