/* The drawing of each family of effects. Most give every pixel an onset, between 0 and 1, at which
 * it changes over; the rest move pixels. */
#include "render/transition.h"

#include "base/numbers.h"
#include "media/dither.h"

#include <math.h>
#include <stdlib.h>

#define BLIND_PIXELS 8
#define CHECKER_PIXELS 4
/* The size of a letter, for typing out what is not text. */
#define CELL_WIDTH 6
#define CELL_HEIGHT 8
/* Of a snowfall's time: one flake's fall, and how much flakes of one row differ. */
#define SNOW_FALL 0.3
#define SNOW_SCATTER 0.25

static dmd_step step_of(const dmd_transition *t) {
    return dmd_direction_steps[t->effect->direction];
}

/* How many pixels x, y is from the edge or corner where the direction starts. */
static int32_t along(const dmd_transition *t, int32_t x, int32_t y) {
    dmd_step way = step_of(t);
    return (way.x < 0 ? t->own.width - 1 - x : way.x * x) +
           (way.y < 0 ? t->own.height - 1 - y : way.y * y);
}

static int32_t length_of(const dmd_transition *t) {
    dmd_step way = step_of(t);
    return abs(way.x) * (t->own.width - 1) + abs(way.y) * (t->own.height - 1) + 1;
}

static double chance(const dmd_transition *t, int32_t x, int32_t y) {
    uint32_t row = dmd_hash32(dmd_hash32((uint32_t)t->effect->seed) + (uint32_t)y);
    return dmd_hash32(row + (uint32_t)x) / ((double)UINT32_MAX + 1);
}

static double off_center(int32_t position, int32_t size) {
    return position + 0.5 - size / 2.0;
}

/* For a shape that opens from the middle, where `distance` is 0, or closes on it. */
static double from_middle(const dmd_transition *t, double distance) {
    dmd_direction way = t->effect->direction;
    return way == DMD_DIRECTION_CLOSE || way == DMD_DIRECTION_CLOSE_VERTICAL ? 1 - distance
                                                                             : distance;
}

static double wipe_onset(const dmd_transition *t, int32_t x, int32_t y) {
    return (along(t, x, y) + 0.5) / length_of(t);
}

static double curtain_onset(const dmd_transition *t, int32_t x, int32_t y) {
    dmd_direction way = t->effect->direction;
    bool vertical = way == DMD_DIRECTION_OPEN_VERTICAL || way == DMD_DIRECTION_CLOSE_VERTICAL;
    int32_t size = vertical ? t->own.height : t->own.width;
    return from_middle(t, 2 * fabs(off_center(vertical ? y : x, size)) / size);
}

static double blinds_onset(const dmd_transition *t, int32_t x, int32_t y) {
    int32_t slat = dmd_clamp(length_of(t) / 4, 2, BLIND_PIXELS);
    return (along(t, x, y) % slat + 0.5) / slat;
}

static double checker_onset(const dmd_transition *t, int32_t x, int32_t y) {
    int32_t square = dmd_max(CHECKER_PIXELS, dmd_min(t->own.width, t->own.height) / 8);
    int32_t lane = (step_of(t).x ? y : x) / square;
    return ((along(t, x, y) + lane * square) % (2 * square) + 0.5) / (2 * square);
}

static double dither_onset(const dmd_transition *t, int32_t x, int32_t y) {
    (void)t;
    return (double)dmd_ordered_threshold(x, y) / DMD_FULL_LIGHT;
}

static double iris_onset(const dmd_transition *t, int32_t x, int32_t y) {
    double radius = hypot(off_center(x, t->own.width), off_center(y, t->own.height));
    return from_middle(t, 2 * radius / hypot(t->own.width, t->own.height));
}

static double diamond_onset(const dmd_transition *t, int32_t x, int32_t y) {
    double distance = fabs(off_center(x, t->own.width)) + fabs(off_center(y, t->own.height));
    return from_middle(t, 2 * distance / (t->own.width + t->own.height));
}

static double box_onset(const dmd_transition *t, int32_t x, int32_t y) {
    return from_middle(t, 2 * fmax(fabs(off_center(x, t->own.width)) / t->own.width,
                                   fabs(off_center(y, t->own.height)) / t->own.height));
}

static double cell_onset(const dmd_transition *t, int32_t x, int32_t y) {
    int32_t columns = DMD_DIVIDE_UP(t->own.width, CELL_WIDTH);
    int32_t rows = DMD_DIVIDE_UP(t->own.height, CELL_HEIGHT);
    int32_t cell = y / CELL_HEIGHT * columns + along(t, x, y) / CELL_WIDTH;
    return (cell + 0.5) / (rows * columns);
}

/* Like a clock's hand, from twelve. */
static double sweep_onset(const dmd_transition *t, int32_t x, int32_t y) {
    double turn =
        0.5 + atan2(-off_center(x, t->own.width), off_center(y, t->own.height)) / (2 * M_PI);
    return t->effect->direction == DMD_DIRECTION_CLOCKWISE ? turn : 1 - turn;
}

static void copy_pixel(const dmd_canvas *to, int32_t x, int32_t y, const dmd_canvas *from,
                       int32_t from_x, int32_t from_y) {
    for (int plane = 0; plane <= DMD_ALPHA; plane++) {
        dmd_canvas_row(to, plane, y)[x] = dmd_canvas_row(from, plane, from_y)[from_x];
    }
}

static bool is_lit(const dmd_canvas *canvas, int32_t x, int32_t y) {
    return dmd_canvas_row(canvas, DMD_RED, y)[x] || dmd_canvas_row(canvas, DMD_GREEN, y)[x] ||
           dmd_canvas_row(canvas, DMD_BLUE, y)[x];
}

typedef double (*onset_function)(const dmd_transition *t, int32_t x, int32_t y);

static void reveal(const dmd_transition *t, onset_function onset) {
    for (int32_t y = 0; y < t->own.height; y++) {
        for (int32_t x = 0; x < t->own.width; x++) {
            bool changed = t->progress >= 1 || onset(t, x, y) < t->progress;
            copy_pixel(&t->mix, x, y, changed != t->leaving ? &t->own : &t->other, x, y);
        }
    }
}

/* Where the page is, on its way from outside to its place or from there to outside. */
static dmd_step offset_of(const dmd_transition *t) {
    dmd_step way = step_of(t);
    int32_t x = (int32_t)lround(t->progress * t->own.width) - (t->leaving ? 0 : t->own.width);
    int32_t y = (int32_t)lround(t->progress * t->own.height) - (t->leaving ? 0 : t->own.height);
    return (dmd_step){way.x * x, way.y * y};
}

static void slide(const dmd_transition *t) {
    dmd_step offset = offset_of(t);
    for (int32_t y = 0; y < t->own.height; y++) {
        for (int32_t x = 0; x < t->own.width; x++) {
            dmd_step from = {x - offset.x, y - offset.y};
            if (from.x >= 0 && from.x < t->own.width && from.y >= 0 && from.y < t->own.height) {
                copy_pixel(&t->mix, x, y, &t->own, from.x, from.y);
            } else {
                copy_pixel(&t->mix, x, y, &t->other, x, y);
            }
        }
    }
}

static void push(const dmd_transition *t) {
    dmd_step offset = offset_of(t);
    dmd_step way = step_of(t);
    int32_t ahead = t->leaving ? -1 : 1;
    dmd_canvas_clear(&t->mix);
    dmd_canvas_draw(&t->mix, &t->other, offset.x + ahead * way.x * t->own.width,
                    offset.y + ahead * way.y * t->own.height);
    dmd_canvas_draw(&t->mix, &t->own, offset.x, offset.y);
}

static void fade(const dmd_transition *t) {
    if (t->coarse) {
        reveal(t, dither_onset);
        return;
    }
    /* Out of darkness the eye follows about the square root of the light. Between two pictures the
     * shares stay linear, so that what they have in common holds steady. */
    double share = t->leaving ? 1 - t->progress : t->progress;
    uint16_t own = (uint16_t)lround((t->has_other ? share : share * share) * DMD_FULL_LIGHT);
    for (int plane = 0; plane <= DMD_ALPHA; plane++) {
        for (int32_t y = 0; y < t->own.height; y++) {
            uint16_t *mix = dmd_canvas_row(&t->mix, plane, y);
            const uint16_t *a = dmd_canvas_row(&t->own, plane, y);
            const uint16_t *b = dmd_canvas_row(&t->other, plane, y);
            for (int32_t x = 0; x < t->own.width; x++) {
                mix[x] =
                    (uint16_t)(dmd_light_scale(a[x], own) + dmd_light_scale(b[x], (uint16_t)~own));
            }
        }
    }
}

/* The pixel that is `distance` further along the direction than x, y. */
static dmd_step moved(const dmd_transition *t, int32_t x, int32_t y, int32_t distance) {
    dmd_step way = step_of(t);
    return (dmd_step){x + way.x * distance, y + way.y * distance};
}

static void grow(const dmd_transition *t) {
    int32_t length = length_of(t);
    int32_t edge = (int32_t)lround(t->progress * length);
    int32_t start = t->leaving ? edge : 0;
    int32_t size = t->leaving ? length - edge : edge;
    for (int32_t y = 0; y < t->own.height; y++) {
        for (int32_t x = 0; x < t->own.width; x++) {
            int32_t at = along(t, x, y);
            if (at >= start && at < start + size) {
                dmd_step from = moved(t, x, y, (2 * (at - start) + 1) * length / (2 * size) - at);
                copy_pixel(&t->mix, x, y, &t->own, from.x, from.y);
            } else {
                copy_pixel(&t->mix, x, y, &t->other, x, y);
            }
        }
    }
}

/* A wipe whose edge sends a beam from each lit pixel across the part that the page does not fill.
 */
static void laser(const dmd_transition *t) {
    reveal(t, wipe_onset);
    int32_t edge = (int32_t)ceil(t->progress * length_of(t) - 0.5) - !t->leaving;
    for (int32_t y = 0; edge >= 0 && edge < length_of(t) && y < t->own.height; y++) {
        for (int32_t x = 0; x < t->own.width; x++) {
            int32_t distance = edge - along(t, x, y);
            dmd_step from = moved(t, x, y, distance);
            if ((distance > 0) == t->leaving && is_lit(&t->own, from.x, from.y)) {
                copy_pixel(&t->mix, x, y, &t->own, from.x, from.y);
            }
        }
    }
}

/* When a flake starts to fall. The far rows go first, so a page piles up, or crumbles from below.
 */
static double flake_start(const dmd_transition *t, int32_t x, int32_t y) {
    return (1 - wipe_onset(t, x, y)) * (1 - SNOW_FALL - SNOW_SCATTER) +
           chance(t, x, y) * SNOW_SCATTER;
}

static double flake_onset(const dmd_transition *t, int32_t x, int32_t y) {
    return flake_start(t, x, y) + (t->leaving ? 0 : SNOW_FALL);
}

static void snow(const dmd_transition *t) {
    reveal(t, flake_onset);
    for (int32_t y = 0; y < t->own.height; y++) {
        for (int32_t x = 0; x < t->own.width; x++) {
            double fallen = (t->progress - flake_start(t, x, y)) / SNOW_FALL;
            if (fallen <= 0 || fallen >= 1 || !is_lit(&t->own, x, y)) {
                continue;
            }
            int32_t at = along(t, x, y);
            double distance = t->leaving ? fallen * (length_of(t) - at) : (fallen - 1) * (at + 1);
            dmd_step to = moved(t, x, y, (int32_t)distance);
            copy_pixel(&t->mix, to.x, to.y, &t->own, x, y);
        }
    }
}

/* A family has one of the two. */
static const struct {
    onset_function onset;
    void (*draw)(const dmd_transition *t);
} families[DMD_EFFECT_COUNT] = {
    [DMD_EFFECT_SLIDE] = {.draw = slide},
    [DMD_EFFECT_PUSH] = {.draw = push},
    [DMD_EFFECT_WIPE] = {.onset = wipe_onset},
    [DMD_EFFECT_CURTAIN] = {.onset = curtain_onset},
    [DMD_EFFECT_BLINDS] = {.onset = blinds_onset},
    [DMD_EFFECT_CHECKER] = {.onset = checker_onset},
    [DMD_EFFECT_DISSOLVE] = {.onset = chance},
    [DMD_EFFECT_FADE] = {.draw = fade},
    [DMD_EFFECT_IRIS] = {.onset = iris_onset},
    [DMD_EFFECT_DIAMOND] = {.onset = diamond_onset},
    [DMD_EFFECT_BOX] = {.onset = box_onset},
    [DMD_EFFECT_GROW] = {.draw = grow},
    [DMD_EFFECT_TYPEWRITER] = {.onset = cell_onset},
    [DMD_EFFECT_LASER] = {.draw = laser},
    [DMD_EFFECT_SNOW] = {.draw = snow},
    [DMD_EFFECT_SWEEP] = {.onset = sweep_onset},
};

void dmd_transition_draw(const dmd_transition *transition) {
    dmd_effect_kind kind = transition->effect->kind;
    if (families[kind].onset) {
        reveal(transition, families[kind].onset);
    } else {
        families[kind].draw(transition);
    }
}
