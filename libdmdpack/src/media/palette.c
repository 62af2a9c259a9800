/* Picks the commonest shades in turn, and then joins those that have no edge between them. */
#include "media/palette.h"

#include <string.h>

/* The rest of the palette is kept for strokes, which are too thin to have a flat part. */
#define MAX_FLAT_COLORS 24
/* How many shades are tried as the next colour. */
#define CANDIDATES 16U
#define MIN_TOLERANCE 4
#define TOLERANCES_IN_RANGE 12
/* A colour needs this many shades, and one in this many of all of them. */
#define MIN_SUPPORT 3U
#define RAREST 1000U
/* In a picture with fewer, every pixel is meant. */
#define FEW_SHADES 64U
/* This many flat colours are the bands of a gradient, which compression makes into steps. */
#define MANY_COLORS 7
/* A photo has this many colours, and either a part this large of its edges inside an ink, or
 * neighbours that mostly differ by this part of its range. */
#define PHOTO_COLORS 10
#define STRAY_PART 4
#define GRAIN_PART 40

typedef int32_t link_table[DMD_MAX_COLORS][DMD_MAX_COLORS];

static bool is_on_grid(const dmd_shade_pair *pair) {
    return pair->kind == DMD_PAIR_NEIGHBORS || pair->kind == DMD_PAIR_RIM;
}

/* The tolerance is a part of the picture's range, so that a pale logo is judged as a strong one,
 * but more than its noise: the difference that three in four neighbours have. */
static void measure(const dmd_survey *survey, dmd_palette *palette) {
    size_t differences[DMD_FULL_SHADE + 1] = {0};
    size_t neighbors = 0;
    for (const dmd_shade_pair *pair = survey->pairs; pair < survey->pairs + survey->count; pair++) {
        int32_t distance = dmd_shade_distance(pair->a, pair->b);
        palette->range = dmd_max(palette->range, distance);
        palette->range = dmd_max(palette->range, dmd_shade_distance(pair->a, survey->pairs->a));
        differences[distance] += is_on_grid(pair);
        neighbors += is_on_grid(pair);
    }
    int32_t noise = 0;
    for (size_t below = differences[0]; 4 * below < neighbors; below += differences[noise]) {
        noise++;
    }
    palette->tolerance = dmd_max(dmd_max(palette->range / TOLERANCES_IN_RANGE, MIN_TOLERANCE),
                                 dmd_min(2 * noise, palette->range / 3));
}

static int nearest_color(const dmd_palette *palette, dmd_shade shade) {
    int nearest = 0;
    int32_t least = INT32_MAX;
    for (int color = 0; color < palette->count; color++) {
        int32_t distance = dmd_shade_distance(shade, palette->colors[color]);
        if (distance < least) {
            least = distance;
            nearest = color;
        }
    }
    return nearest;
}

int dmd_palette_ink(const dmd_palette *palette, dmd_shade shade) {
    return palette->inks[nearest_color(palette, shade)];
}

/* Sets the share that brings `blend` nearest to `shade`, and returns the distance that is left. */
static int32_t fit_blend(const dmd_palette *palette, dmd_shade shade, dmd_blend *blend) {
    const uint8_t *from = palette->colors[blend->from].channels;
    const uint8_t *to = palette->colors[blend->to].channels;
    int32_t along = 0;
    int32_t length = 1;
    for (int i = 0; i < DMD_SHADE_CHANNELS; i++) {
        along += (shade.channels[i] - from[i]) * (to[i] - from[i]);
        length += (to[i] - from[i]) * (to[i] - from[i]);
    }
    blend->share =
        (uint8_t)dmd_clamp((along * DMD_FULL_SHADE + length / 2) / length, 0, DMD_FULL_SHADE);
    dmd_shade mix;
    for (int i = 0; i < DMD_SHADE_CHANNELS; i++) {
        mix.channels[i] = (uint8_t)(from[i] + (to[i] - from[i]) * blend->share / DMD_FULL_SHADE);
    }
    return dmd_shade_distance(shade, mix);
}

bool dmd_palette_is_tint(const dmd_palette *palette, int color, int other) {
    dmd_blend blend = {(uint8_t)palette->background, (uint8_t)other, 0};
    return fit_blend(palette, palette->colors[color], &blend) <= palette->tolerance;
}

/* Two bits for each channel: whether `color` is at least `reach` above `shade`, or below it. Two
 * colours that share a bit have no mix within that reach. */
static uint8_t far_sides(dmd_shade color, dmd_shade shade, int32_t reach) {
    uint32_t sides = 0;
    for (int i = 0; i < DMD_SHADE_CHANNELS; i++) {
        int32_t difference = color.channels[i] - shade.channels[i];
        sides = sides << 2 | (difference >= reach ? 2U : 0U) | (difference <= -reach ? 1U : 0U);
    }
    return (uint8_t)sides;
}

dmd_blend dmd_palette_blend(const dmd_palette *palette, dmd_shade shade) {
    uint8_t nearest = (uint8_t)nearest_color(palette, shade);
    dmd_blend best = {nearest, nearest, 0};
    int32_t least = dmd_shade_distance(shade, palette->colors[nearest]);
    if (least <= palette->tolerance) {
        return best;
    }
    uint8_t sides[DMD_MAX_COLORS];
    for (uint8_t from = 0; from < palette->count; from++) {
        sides[from] = far_sides(palette->colors[from], shade, least);
        for (uint8_t to = 0; to < from; to++) {
            if ((sides[from] & sides[to]) != 0 ||
                palette->borders[palette->inks[from]][palette->inks[to]] == 0) {
                continue;
            }
            dmd_blend blend = {from, to, 0};
            int32_t distance = fit_blend(palette, shade, &blend);
            if (distance < least) {
                least = distance;
                best = blend;
            }
        }
    }
    return best;
}

/* Returns how many of the shades are within `radius` of `center`, which becomes their mean. */
static size_t gather(const dmd_shade *shades, size_t count, int32_t radius, dmd_shade *center) {
    size_t sums[DMD_SHADE_CHANNELS] = {0};
    size_t near = 0;
    for (size_t i = 0; i < count; i++) {
        if (dmd_shade_distance(shades[i], *center) <= radius) {
            near++;
            for (int channel = 0; channel < DMD_SHADE_CHANNELS; channel++) {
                sums[channel] += shades[i].channels[channel];
            }
        }
    }
    for (int channel = 0; near > 0 && channel < DMD_SHADE_CHANNELS; channel++) {
        center->channels[channel] = (uint8_t)((sums[channel] + near / 2) / near);
    }
    return near;
}

/* Drops the shades that `color` accounts for, and returns how many are left. The edge of a stroke
 * is less sure than a flat part: JPEG rings there, and a thin one is mixed with what lies round it.
 */
static size_t drop_near(const dmd_palette *palette, int color, bool strokes, dmd_shade *shades,
                        size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t distance = dmd_shade_distance(shades[i], palette->colors[color]);
        for (int other = 0; strokes && other < color; other++) {
            distance =
                dmd_min(distance, fit_blend(palette, shades[i],
                                            &(dmd_blend){(uint8_t)color, (uint8_t)other, 0}));
        }
        if (distance > (strokes ? 3 : 1) * palette->tolerance) {
            shades[kept++] = shades[i];
        }
    }
    return kept;
}

static void add_colors(dmd_palette *palette, bool strokes, dmd_shade *shades, size_t count) {
    size_t support =
        count < FEW_SHADES ? 1 : MIN_SUPPORT + count / RAREST * (strokes ? MIN_SUPPORT : 1);
    for (int color = 0; color < palette->count; color++) {
        count = drop_near(palette, color, strokes, shades, count);
    }
    while (count > 0 && palette->count < (strokes ? DMD_MAX_COLORS : MAX_FLAT_COLORS)) {
        size_t most = 0;
        for (uint32_t i = 0; i < CANDIDATES && 2 * most < count; i++) {
            dmd_shade center = shades[dmd_hash32(i) % count];
            size_t near = gather(shades, count, palette->tolerance / (strokes ? 1 : 2), &center);
            if (near > most) {
                most = near;
                palette->colors[palette->count] = center;
            }
        }
        if (most < support && palette->count > 0) {
            return;
        }
        count = drop_near(palette, palette->count++, strokes, shades, count);
    }
}

static bool is_flat(const dmd_palette *palette, const dmd_shade_pair *pair) {
    return is_on_grid(pair) && dmd_shade_distance(pair->a, pair->b) <= palette->tolerance;
}

static bool find_colors(const dmd_survey *survey, dmd_palette *palette) {
    dmd_shade *shades = calloc(2 * survey->count, sizeof *shades);
    if (!shades) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++) {
        if (is_flat(palette, &survey->pairs[i])) {
            shades[count++] = survey->pairs[i].a;
        }
    }
    add_colors(palette, false, shades, count);
    palette->softness = palette->tolerance * (palette->count >= MANY_COLORS ? 2 : 1);
    count = 0;
    for (size_t i = 0; i < survey->count; i++) {
        if (dmd_palette_is_edge(palette, &survey->pairs[i])) {
            shades[count++] = survey->pairs[i].a;
            shades[count++] = survey->pairs[i].b;
        }
    }
    add_colors(palette, true, shades, count);
    free(shades);
    return true;
}

/* Moves the links of the ink `from` to the ink `to`. */
static void move_links(link_table links, int from, int to) {
    for (int other = 0; other < DMD_MAX_COLORS; other++) {
        links[to][other] += links[from][other];
        links[from][other] = 0;
    }
    for (int other = 0; other < DMD_MAX_COLORS; other++) {
        links[other][to] += links[other][from];
        links[other][from] = 0;
    }
}

static void join(dmd_palette *palette, int from, int to) {
    move_links(palette->borders, from, to);
    palette->areas[to] += palette->areas[from];
    palette->areas[from] = 0;
    for (int color = 0; color < palette->count; color++) {
        palette->inks[color] = palette->inks[color] == from ? to : palette->inks[color];
    }
}

/* Joins the two inks whose smooth links most outnumber their edges. False if there are none. */
static bool join_smoothest(dmd_palette *palette, link_table smooth) {
    int32_t most = 0;
    int kept = 0;
    int joined = 0;
    for (int a = 0; a < palette->count; a++) {
        for (int b = a + 1; b < palette->count; b++) {
            if (smooth[a][b] - palette->borders[a][b] > most) {
                most = smooth[a][b] - palette->borders[a][b];
                kept = a;
                joined = b;
            }
        }
    }
    if (most == 0) {
        return false;
    }
    move_links(smooth, joined, kept);
    join(palette, joined, kept);
    return true;
}

/* Strong texture is small print rather than a dither. */
static bool is_smooth(const dmd_palette *palette, const dmd_shade_pair *pair) {
    return is_on_grid(pair) ? is_flat(palette, pair)
                            : 2 * dmd_shade_distance(pair->a, pair->b) < palette->range;
}

/* A faint pattern round the rim is all background, as is the chequer that stands for clear in a
 * screenshot. */
static void join_pattern(dmd_palette *palette, const int32_t *rims) {
    int background = palette->background;
    for (int ink = 0; ink < palette->count; ink++) {
        int32_t contrast = dmd_shade_distance(palette->colors[ink], palette->colors[background]);
        if (ink != background && palette->inks[ink] == ink && 2 * rims[ink] > rims[background] &&
            3 * contrast < palette->range) {
            join(palette, ink, background);
        }
    }
}

static void find_inks(const dmd_survey *survey, dmd_palette *palette) {
    link_table smooth = {{0}};
    int32_t rims[DMD_MAX_COLORS] = {0};
    for (const dmd_shade_pair *pair = survey->pairs; pair < survey->pairs + survey->count; pair++) {
        int a = nearest_color(palette, pair->a);
        int b = nearest_color(palette, pair->b);
        bool edge = dmd_palette_is_edge(palette, pair);
        if (edge && a != b) {
            palette->borders[a][b]++;
            palette->borders[b][a]++;
        } else if (is_smooth(palette, pair)) {
            smooth[a][b]++;
            smooth[b][a]++;
        }
        palette->areas[a] += is_flat(palette, pair);
        rims[a] += pair->kind == DMD_PAIR_RIM;
    }
    for (int color = 0; color < palette->count; color++) {
        palette->inks[color] = color;
    }
    while (join_smoothest(palette, smooth)) {
    }
    for (int color = 0; color < palette->count; color++) {
        int ink = palette->inks[color];
        rims[ink] += ink == color ? 0 : rims[color];
        palette->background = rims[ink] > rims[palette->background] ? ink : palette->background;
    }
    join_pattern(palette, rims);
}

static bool is_photo(const dmd_survey *survey, const dmd_palette *palette) {
    int64_t inside = 0;
    int64_t between = 0;
    int64_t grainy = 0; /* less those that are not */
    for (const dmd_shade_pair *pair = survey->pairs; pair < survey->pairs + survey->count; pair++) {
        int32_t contrast = dmd_shade_distance(pair->a, pair->b);
        if (is_on_grid(pair)) {
            grainy += contrast * GRAIN_PART > palette->range ? 1 : -1;
        } else if (dmd_palette_is_edge(palette, pair)) {
            bool same = dmd_palette_ink(palette, pair->a) == dmd_palette_ink(palette, pair->b);
            inside += same ? contrast : 0;
            between += same ? 0 : contrast;
        }
    }
    return between == 0 || (palette->count >= PHOTO_COLORS &&
                            (grainy > 0 || inside * STRAY_PART > inside + between));
}

bool dmd_palette_find(const dmd_survey *survey, dmd_palette *out) {
    memset(out, 0, sizeof *out);
    measure(survey, out);
    if (!find_colors(survey, out)) {
        return false;
    }
    find_inks(survey, out);
    for (int ink = 0; ink < out->count; ink++) {
        out->borders[ink][ink] = 0;
        int32_t border = 0;
        for (int other = 0; other < out->count; other++) {
            border += out->borders[ink][other];
        }
        out->thin[ink] = 2 * out->areas[ink] <= border * survey->lines_per_px;
    }
    out->is_photo = is_photo(survey, out);
    return true;
}
