/* Lights each pixel of the source, shrinks that to coverage, and snaps the coverage to on or off.
 */
#include "media/reduce.h"

#include "media/strokes.h"

#include <string.h>

/* After this many frames, only every so many is watched. */
#define FIRST_FRAMES 48U
#define FRAME_STRIDE 7U
/* Strokes are lost when this many pixels of them are, and one part in this many of all edges. */
#define MIN_LOST_PX 4U
#define LOST_PART 20U
/* A photo is blank with less than one part in this many unlike the rest. */
#define BLANK_PART 50U
#define NO_INK (-1)

/* Video has hundreds of thousands of shades, and finding a blend tries every pair of colours. */
#define CACHE_BITS 19
#define CACHED_BLENDS (1U << CACHE_BITS)
/* 2^32 over the golden ratio: the top bits of a product with it are a hash. */
#define GOLDEN 0x9E3779B1U

typedef struct {
    uint32_t shade;
    dmd_blend blend;
    bool known;
} cached_blend;

struct dmd_reducer {
    dmd_tone tone;
    dmd_fit_plan plan;
    dmd_behind behind;
    dmd_survey *survey;
    dmd_canvas mask;     /* the source's lit parts, with a plane only for each LED */
    dmd_canvas coverage; /* the same, fitted */
    dmd_canvas shown;    /* what each LED gives out */

    uint64_t frames;
    uint64_t pixels[1U << DMD_COLOR_CHANNELS]; /* that light each set of LEDs */
    dmd_stroke_count plain, mirrored;

    bool decided;
    bool mirrors;
    dmd_palette palette;
    dmd_leds leds[DMD_MAX_COLORS];
    cached_blend blends[CACHED_BLENDS];
    dmd_shade *row_shades; /* scratch */
    uint8_t *inks;         /* under the middle of each fitted pixel of the frame in hand */
};

dmd_reducer *dmd_reducer_new(dmd_arena *arena, const dmd_tone *tone, const dmd_fit_plan *plan,
                             dmd_behind behind) {
    dmd_reducer *reducer = dmd_arena_alloc(arena, 1, sizeof *reducer);
    if (!reducer) {
        return NULL;
    }
    reducer->tone = *tone;
    reducer->plan = *plan;
    reducer->behind = behind;
    reducer->survey = dmd_survey_new(arena, tone->curve, plan);
    dmd_canvas *mask = &reducer->mask;
    mask->width = mask->stride = (int32_t)plan->x.source;
    mask->height = (int32_t)plan->y.source;
    for (int led = 0; led < DMD_COLOR_CHANNELS; led++) {
        if (dmd_tone_has_led(tone, led)) {
            mask->planes[led] =
                dmd_arena_alloc(arena, (size_t)(plan->x.source * plan->y.source), sizeof(uint16_t));
        }
    }
    int32_t width = (int32_t)plan->x.kept;
    int32_t height = (int32_t)plan->y.kept;
    reducer->row_shades = dmd_arena_alloc(arena, (size_t)mask->width, sizeof(dmd_shade));
    reducer->inks = dmd_arena_alloc(arena, (size_t)width, (size_t)height);
    bool ready = dmd_canvas_new(arena, width, height, false, &reducer->coverage) &&
                 dmd_canvas_new(arena, width, height, false, &reducer->shown);
    return ready && !dmd_arena_exhausted(arena) ? reducer : NULL;
}

static void put_light(const dmd_canvas *canvas, int32_t x, int32_t y, dmd_light light) {
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        if (canvas->planes[channel]) {
            dmd_canvas_row(canvas, channel, y)[x] = light.channels[channel];
        }
    }
}

static dmd_light light_of_leds(dmd_leds leds) {
    dmd_light light;
    for (int led = 0; led < DMD_COLOR_CHANNELS; led++) {
        light.channels[led] = (leds >> led & 1) != 0 ? DMD_FULL_LIGHT : 0;
    }
    return light;
}

static dmd_leds leds_at(const dmd_reducer *reducer, const dmd_canvas *canvas, int32_t x,
                        int32_t y) {
    dmd_light light = dmd_light_over(canvas, x, y, reducer->behind.light);
    return dmd_leds_from(&reducer->tone, light, reducer->tone.threshold);
}

static uint32_t key_of(dmd_shade shade) {
    uint32_t key;
    memcpy(&key, shade.channels, sizeof key);
    return key;
}

/* Shades that differ only in their colours' last bits share a line of the processor's cache. */
static cached_blend *cache_place(dmd_reducer *reducer, dmd_shade shade) {
    uint32_t key = key_of(shade);
    uint32_t fine = (key & 1) | (key >> 7 & 2) | (key >> 14 & 4);
    return &reducer->blends[((key & ~0x010101U) * GOLDEN >> (32 - CACHE_BITS)) ^ fine];
}

static inline dmd_blend blend_of(dmd_reducer *reducer, dmd_shade shade) {
    cached_blend *cached = cache_place(reducer, shade);
    if (!cached->known || cached->shade != key_of(shade)) {
        *cached = (cached_blend){key_of(shade), dmd_palette_blend(&reducer->palette, shade), true};
    }
    return cached->blend;
}

static void mask_row_by_inks(dmd_reducer *reducer, const dmd_canvas *frame, int32_t y) {
    const int32_t width = frame->width;
    dmd_shade *shades = reducer->row_shades;
    dmd_shades_of_row(reducer->survey, frame, y, shades);
    for (int led = 0; led < DMD_COLOR_CHANNELS; led++) {
        if (!reducer->mask.planes[led]) {
            continue;
        }
        uint16_t *row = dmd_canvas_row(&reducer->mask, led, y);
        for (int32_t x = 0; x < width; x++) {
            dmd_blend blend = blend_of(reducer, shades[x]);
            uint32_t from = (uint32_t)reducer->leds[blend.from] >> led & 1U;
            uint32_t to = (uint32_t)reducer->leds[blend.to] >> led & 1U;
            uint32_t value = from * (DMD_FULL_SHADE - blend.share) + to * blend.share;
            row[x] = (uint16_t)(value * (DMD_FULL_LIGHT / DMD_FULL_SHADE));
        }
    }
}

static bool repeats(const dmd_canvas *frame, int32_t x, int32_t y) {
    for (int plane = 0; plane <= DMD_ALPHA && frame->planes[plane]; plane++) {
        const uint16_t *row = dmd_canvas_row(frame, plane, y);
        if (row[x] != row[x - 1]) {
            return false;
        }
    }
    return true;
}

static void mask_row_by_threshold(const dmd_reducer *reducer, const dmd_canvas *frame, int32_t y) {
    dmd_light light = {{0}};
    for (int32_t x = 0; x < frame->width; x++) {
        if (x == 0 || !repeats(frame, x, y)) {
            light = light_of_leds(leds_at(reducer, frame, x, y));
        }
        put_light(&reducer->mask, x, y, light);
    }
}

static bool find_coverage(dmd_reducer *reducer, const dmd_canvas *frame) {
    for (int32_t y = 0; y < frame->height; y++) {
        if (reducer->decided) {
            mask_row_by_inks(reducer, frame, y);
        } else {
            mask_row_by_threshold(reducer, frame, y);
        }
    }
    return dmd_fit_apply(&reducer->plan, &reducer->mask, &reducer->coverage);
}

/* Light is averaged, so a fifth of a pixel of white lights it, and a black stroke has to cover four
 * fifths. The mirror gives black that advantage: it shows the picture as its negative is shown. */
static void show_mirrored(const dmd_reducer *reducer) {
    const dmd_canvas *coverage = &reducer->coverage;
    uint16_t least = (uint16_t)(DMD_FULL_LIGHT - reducer->tone.threshold + 1);
    for (int32_t y = 0; y < coverage->height; y++) {
        for (int32_t x = 0; x < coverage->width; x++) {
            dmd_light light = dmd_light_over(coverage, x, y, (dmd_light){{0}});
            put_light(&reducer->shown, x, y,
                      light_of_leds(dmd_leds_from(&reducer->tone, light, least)));
        }
    }
}

static void count_strokes(const dmd_reducer *reducer, dmd_stroke_count *count) {
    for (int led = 0; led < DMD_COLOR_CHANNELS; led++) {
        if (dmd_tone_has_led(&reducer->tone, led)) {
            dmd_strokes_count(&reducer->coverage, &reducer->shown, led, count);
        }
    }
}

bool dmd_reducer_watch(dmd_reducer *reducer, const dmd_canvas *frame, const dmd_canvas *fitted) {
    if (reducer->frames++ >= FIRST_FRAMES && reducer->frames % FRAME_STRIDE != 0) {
        return true;
    }
    const dmd_fit_plan *plan = &reducer->plan;
    dmd_survey_add(reducer->survey, plan, frame);
    for (int32_t y = 0; y < fitted->height; y++) {
        for (int32_t x = 0; x < fitted->width; x++) {
            dmd_light light = dmd_light_over(fitted, x, y, reducer->behind.light);
            put_light(&reducer->shown, x, y, dmd_tone_shown(&reducer->tone, light));
            reducer->pixels[leds_at(reducer, fitted, x, y)]++;
        }
    }
    bool shrinks = plan->x.scaled < plan->x.source || plan->y.scaled < plan->y.source;
    if (!shrinks || reducer->tone.bits > DMD_COARSE_BITS) {
        return true;
    }
    if (!find_coverage(reducer, frame)) {
        return false;
    }
    count_strokes(reducer, &reducer->plain);
    show_mirrored(reducer);
    count_strokes(reducer, &reducer->mirrored);
    return true;
}

static bool loses_strokes(dmd_stroke_count count) {
    return count.lost >= MIN_LOST_PX && count.lost * LOST_PART >= count.edges;
}

static bool is_blank(const dmd_reducer *reducer) {
    uint64_t all = 0;
    uint64_t most = 0;
    for (size_t i = 0; i < DMD_COUNT(reducer->pixels); i++) {
        all += reducer->pixels[i];
        most = reducer->pixels[i] > most ? reducer->pixels[i] : most;
    }
    return (all - most) * BLANK_PART < all;
}

bool dmd_reducer_decide(dmd_reducer *reducer, bool *redraw) {
    dmd_palette *palette = &reducer->palette;
    if (!dmd_palette_find(reducer->survey, palette)) {
        return false;
    }
    dmd_artwork art = {reducer->survey, palette, &reducer->tone, reducer->behind};
    bool one_bit = reducer->tone.bits == 1;
    if (palette->is_photo) {
        *redraw = one_bit && palette->count > 1 && is_blank(reducer);
        dmd_inks_split(&art, reducer->leds);
    } else if (dmd_inks_are_lost(&art)) {
        *redraw = true;
        dmd_inks_separate(&art, reducer->leds);
    } else {
        *redraw = loses_strokes(reducer->plain);
        reducer->mirrors = one_bit && !loses_strokes(reducer->mirrored);
        if (one_bit) {
            dmd_inks_keep(&art, reducer->leds);
        } else {
            dmd_inks_separate(&art, reducer->leds);
        }
    }
    reducer->decided = true;
    return true;
}

static int32_t center_of(const dmd_fit_span *span, int32_t index) {
    return (int32_t)((2 * (span->skipped + index) + 1) * span->source / (2 * span->scaled));
}

static void find_inks(dmd_reducer *reducer, const dmd_canvas *frame) {
    uint8_t *ink = reducer->inks;
    for (int32_t y = 0; y < reducer->shown.height; y++) {
        for (int32_t x = 0; x < reducer->shown.width; x++) {
            dmd_blend blend = blend_of(reducer, dmd_shade_at(reducer->survey, frame,
                                                             center_of(&reducer->plan.x, x),
                                                             center_of(&reducer->plan.y, y)));
            *ink++ =
                (uint8_t)
                    reducer->palette.inks[2 * blend.share > DMD_FULL_SHADE ? blend.to : blend.from];
        }
    }
}

static int ink_at(const dmd_reducer *reducer, int32_t x, int32_t y) {
    bool inside = x >= 0 && y >= 0 && x < reducer->shown.width && y < reducer->shown.height;
    return inside ? reducer->inks[(ptrdiff_t)y * reducer->shown.width + x] : NO_INK;
}

/* Whether a pixel lies where its ink meets another that has the same LEDs, with room on both sides
 * for a line between them. The line is taken from the commoner ink, but never from the background.
 */
static bool needs_line(const dmd_reducer *reducer, int32_t x, int32_t y) {
    static const int32_t steps[][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const dmd_palette *palette = &reducer->palette;
    int own = ink_at(reducer, x, y);
    if (palette->is_photo || palette->thin[own] || own == palette->background) {
        return false;
    }
    for (size_t i = 0; i < DMD_COUNT(steps); i++) {
        int32_t dx = steps[i][0];
        int32_t dy = steps[i][1];
        int other = ink_at(reducer, x + dx, y + dy);
        if (other != NO_INK && !palette->thin[other] &&
            (other > own || other == palette->background) &&
            reducer->leds[other] == reducer->leds[own] && palette->borders[own][other] > 0 &&
            dmd_shade_distance(palette->colors[own], palette->colors[other]) >
                2 * palette->tolerance &&
            ink_at(reducer, x - dx, y - dy) == own &&
            ink_at(reducer, x + 2 * dx, y + 2 * dy) == other) {
            return true;
        }
    }
    return false;
}

static void draw_lines(const dmd_reducer *reducer) {
    for (int32_t y = 0; y < reducer->shown.height; y++) {
        for (int32_t x = 0; x < reducer->shown.width; x++) {
            if (needs_line(reducer, x, y)) {
                bool lit = reducer->leds[ink_at(reducer, x, y)] != 0;
                put_light(&reducer->shown, x, y, light_of_leds(lit ? 0 : UINT8_MAX));
            }
        }
    }
}

/* A pixel that is mostly clear, and no different from what is behind it, is left clear. */
static void replace_pixel(const dmd_canvas *fitted, const dmd_tone *tone, dmd_light behind,
                          int32_t x, int32_t y, dmd_light leds) {
    if (tone->one_color) {
        leds.channels[DMD_GREEN] = leds.channels[DMD_BLUE] = leds.channels[DMD_RED];
    }
    if (fitted->planes[DMD_ALPHA]) {
        uint16_t *alpha = dmd_canvas_row(fitted, DMD_ALPHA, y) + x;
        bool clear =
            *alpha == 0 || (*alpha < DMD_FULL_LIGHT / 2 && dmd_tone_alike(tone, leds, behind));
        *alpha = clear ? 0 : DMD_FULL_LIGHT;
        leds = clear ? (dmd_light){{0}} : leds;
    }
    put_light(fitted, x, y, leds);
}

bool dmd_reducer_redraw(dmd_reducer *reducer, const dmd_fit_plan *plan, const dmd_canvas *frame,
                        const dmd_canvas *fitted) {
    if (frame->width != reducer->mask.width || frame->height != reducer->mask.height) {
        /* The file has been saved again since it was watched. */
        return dmd_fit_apply(plan, frame, fitted);
    }
    dmd_canvas alpha = *frame;
    alpha.planes[DMD_RED] = alpha.planes[DMD_GREEN] = alpha.planes[DMD_BLUE] = NULL;
    if (!dmd_fit_apply(plan, &alpha, fitted) || !find_coverage(reducer, frame)) {
        return false;
    }
    if (reducer->mirrors) {
        show_mirrored(reducer);
    } else if (reducer->tone.bits > DMD_COARSE_BITS) {
        dmd_canvas_draw(&reducer->shown, &reducer->coverage, 0, 0);
    } else {
        dmd_leds background = reducer->leds[reducer->palette.background];
        for (int led = 0; led < DMD_COLOR_CHANNELS; led++) {
            if (dmd_tone_has_led(&reducer->tone, led)) {
                dmd_strokes_snap(&reducer->coverage, led, background >> led & 1, &reducer->shown);
            }
        }
    }
    find_inks(reducer, frame);
    draw_lines(reducer);
    for (int32_t y = 0; y < fitted->height; y++) {
        for (int32_t x = 0; x < fitted->width; x++) {
            replace_pixel(fitted, &reducer->tone, reducer->behind.light, x, y,
                          dmd_light_over(&reducer->shown, x, y, (dmd_light){{0}}));
        }
    }
    return true;
}

void dmd_threshold_apply(const dmd_canvas *fitted, const dmd_tone *tone, dmd_light behind,
                         int32_t level) {
    uint16_t least = 0;
    if (level > 0) {
        least =
            (uint16_t)dmd_max(dmd_curve_to_light(tone->curve, (level - 0.5) / DMD_FULL_SHADE), 1);
    }
    for (int32_t y = 0; y < fitted->height; y++) {
        for (int32_t x = 0; x < fitted->width; x++) {
            dmd_leds leds = dmd_leds_from(tone, dmd_light_over(fitted, x, y, behind), least);
            replace_pixel(fitted, tone, behind, x, y, light_of_leds(leds));
        }
    }
}
