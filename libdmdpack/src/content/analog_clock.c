/* `clock: {face: analog}`. The dial is a picture in the frame, and each hand is a figure with sixty
 * glyphs. Hands stop short of the dial's marks, so their soft edges lie on the background alone. */
#include "base/numbers.h"
#include "content/clock.h"
#include "render/layer.h"

#include <stdlib.h>

enum {
    PIXEL = 256,    /* lengths are in these parts of a pixel */
    UNIT = 1 << 14, /* the length of a direction */
    POSITIONS = 60, /* round the dial */
    QUARTER = POSITIONS / 4,
    HOUR = POSITIONS / 12,
    MIN_SIDE = 11,
    /* The sides from which there is room for more. */
    QUARTER_STROKES_FROM = 23, /* in place of dots */
    HOUR_STROKES_FROM = 47,
    MINUTE_DOTS_FROM = 55,
    MINUTE_STROKES_FROM = 191,
    SECONDS_FROM = 23,
    SECONDS_IN_ONE_COLOR_FROM = 47,
};

/* A figure's measures. A stroke runs out from the centre, and may narrow on the way. */
enum {
    START,
    END,
    WIDTH,
    END_WIDTH,
    HUB,  /* the radius of a disc at the centre; 0 for none */
    HARD, /* each pixel is lit or not */
};

typedef struct {
    dmd_box box;    /* in the page's room. Its side is odd, so that a pixel is at the centre */
    int32_t radius; /* to the outer edge */
    int32_t mark;   /* the length of the longest marks */
    bool hard;
} dial;

static dial dial_of(const dmd_scene *scene, const dmd_page *page) {
    dmd_box room = dmd_page_room(page);
    int32_t side = (dmd_min(room.width, room.height) - 1) | 1;
    return (dial){{(room.width - side) * dmd_halves_before(page->look.align) / 2,
                   (room.height - side) * dmd_halves_before(page->look.valign) / 2, side, side},
                  side * PIXEL / 2,
                  (side < QUARTER_STROKES_FROM ? 1 : (side + 4) / 12) * PIXEL,
                  scene->tone.bits <= DMD_COARSE_BITS};
}

/* Of each 6 degrees, in UNITs. */
static int32_t sine(uint32_t position) {
    static const int32_t sines[QUARTER + 1] = {0,     1713,  3406,  5063,  6664,  8192,
                                               9630,  10963, 12176, 13255, 14189, 14968,
                                               15582, 16026, 16294, 16384};
    uint32_t in_half = position % (2 * QUARTER);
    int32_t size = sines[in_half <= QUARTER ? in_half : 2 * QUARTER - in_half];
    return position % POSITIONS < 2 * QUARTER ? size : -size;
}

/* The share of a pixel that lies between two edges, up to PIXEL. */
static int32_t share_between(int32_t centre, int32_t low, int32_t high) {
    return dmd_max(dmd_min(centre + PIXEL / 2, high) - dmd_max(centre - PIXEL / 2, low), 0);
}

/* `x` and `y` are from the centre. */
static uint16_t cover_stroke(const int32_t *stroke, uint32_t position, int32_t x, int32_t y) {
    int32_t right = sine(position);
    int32_t up = sine(position + QUARTER);
    int32_t along = (x * right - y * up) / (UNIT / PIXEL);
    int32_t aside = (x * up + y * right) / (UNIT / PIXEL);
    int64_t come = dmd_clamp(along, stroke[START], stroke[END]) - stroke[START];
    int32_t width = stroke[WIDTH] + (int32_t)((stroke[END_WIDTH] - stroke[WIDTH]) * come /
                                              (stroke[END] - stroke[START]));
    if (stroke[HARD]) {
        /* A thin line has one pixel in each row or column that it crosses. */
        width = width < PIXEL * 3 / 2 ? dmd_max(abs(right), abs(up)) / (UNIT / PIXEL) + 1 : width;
        bool lit = along >= stroke[START] && along <= stroke[END] && 2 * aside >= -width &&
                   2 * aside < width;
        return lit ? DMD_FULL_LIGHT : 0;
    }
    int32_t area = share_between(along, stroke[START], stroke[END]) *
                   share_between(aside, -width / 2, width / 2);
    return (uint16_t)dmd_min(area, DMD_FULL_LIGHT);
}

static uint16_t cover_disc(int32_t radius, bool hard, int32_t x, int32_t y) {
    int64_t squared = ((int64_t)x * x + (int64_t)y * y) * PIXEL * PIXEL;
    /* Near the edge, this is the distance from it. */
    int64_t inside = ((int64_t)radius * radius - squared) / (2 * (int64_t)radius);
    if (hard || llabs(inside) >= PIXEL / 2) {
        return inside > 0 ? DMD_FULL_LIGHT : 0;
    }
    return (uint16_t)((inside + PIXEL / 2) * PIXEL);
}

static uint16_t cover_hub(const dmd_figure *hand, uint32_t glyph, int32_t x, int32_t y) {
    (void)glyph;
    int32_t centre = hand->box.width / 2;
    int32_t radius = hand->measures[HUB];
    return radius > 0 ? cover_disc(radius, hand->measures[HARD], x - centre, y - centre) : 0;
}

static uint16_t cover_hand(const dmd_figure *hand, uint32_t position, int32_t x, int32_t y) {
    int32_t centre = hand->box.width / 2;
    return (uint16_t)dmd_max(cover_stroke(hand->measures, position, x - centre, y - centre),
                             cover_hub(hand, 0, x, y));
}

static int32_t rounded(int32_t direction, int32_t pixels) {
    return (direction * pixels + (direction < 0 ? -UNIT : UNIT) / 2) / UNIT;
}

typedef struct {
    int32_t length, width; /* a length of 0 is a dot: the nearest pixel, which is sharper */
    uint16_t strength;
} mark;

static mark mark_at(const dial *face, uint32_t position) {
    int32_t side = face->box.width;
    if (position % QUARTER == 0) {
        return (mark){side < QUARTER_STROKES_FROM ? 0 : face->mark, ((side / 24) | 1) * PIXEL,
                      DMD_FULL_LIGHT};
    }
    if (position % HOUR == 0 && side >= HOUR_STROKES_FROM) {
        return (mark){face->mark * 3 / 4, side * PIXEL / 36, DMD_FULL_LIGHT};
    }
    return (mark){side < MINUTE_STROKES_FROM ? 0 : face->mark / 4,
                  dmd_max(side * PIXEL / 128, PIXEL),
                  face->hard             ? DMD_FULL_LIGHT
                  : position % HOUR == 0 ? DMD_FULL_LIGHT / 2
                                         : DMD_FULL_LIGHT / 4};
}

static void draw_mark(const dial *face, uint32_t position, const dmd_canvas *picture) {
    int32_t side = face->box.width;
    int32_t centre = side / 2;
    int32_t tip_x = centre + rounded(sine(position), centre);
    int32_t tip_y = centre - rounded(sine(position + QUARTER), centre);
    const mark own = mark_at(face, position);
    if (own.length == 0) {
        dmd_canvas_row(picture, DMD_ALPHA, tip_y)[tip_x] = own.strength;
        return;
    }
    const int32_t stroke[] = {face->radius - own.length, face->radius, own.width,
                              own.width, [HARD] = face->hard};
    int32_t reach = (own.length + own.width) / PIXEL + 1;
    for (int32_t y = dmd_max(tip_y - reach, 0); y < dmd_min(tip_y + reach + 1, side); y++) {
        uint16_t *row = dmd_canvas_row(picture, DMD_ALPHA, y);
        for (int32_t x = dmd_max(tip_x - reach, 0); x < dmd_min(tip_x + reach + 1, side); x++) {
            row[x] |= dmd_light_scale(cover_stroke(stroke, position, x - centre, y - centre),
                                      own.strength);
        }
    }
}

static void prepare_dial(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    const dial face = dial_of(builder->scene, page);
    int32_t side = face.box.width;
    if (side < MIN_SIDE) {
        dmd_error(builder->context->diag, page->content_place,
                  "an analog clock needs %dx%d pixels, and its box has %dx%d", MIN_SIDE, MIN_SIDE,
                  layer->inner.width, layer->inner.height);
        dmd_hint(builder->context->diag, "use a larger box, or 'face: digital'");
        return;
    }
    const dmd_canvas *picture = &layer->picture;
    if (!dmd_canvas_new(builder->context->arena, side, side, true, &layer->picture)) {
        return;
    }
    for (uint32_t position = 0; position < POSITIONS;
         position += side < MINUTE_DOTS_FROM ? HOUR : 1) {
        draw_mark(&face, position, picture);
    }
    dmd_light light = dmd_curve_color(builder->scene->tone.curve, page->look.color);
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        for (size_t at = 0; at < (size_t)side * (size_t)side; at++) {
            picture->planes[plane][at] =
                dmd_light_scale(light.channels[plane], picture->planes[DMD_ALPHA][at]);
        }
    }
    layer->content_box = face.box;
    dmd_layer_add(builder, layer);
}

static bool look_alike(const dmd_tone *tone, dmd_color a, dmd_color b) {
    return dmd_tone_alike(tone, dmd_curve_color(tone->curve, a), dmd_curve_color(tone->curve, b));
}

static dmd_color second_color(const dmd_page *page, const dmd_tone *tone) {
    static const dmd_color red = {UINT8_MAX, 0, 0};
    const dmd_clock_settings *clock = page->settings;
    if (clock->second_color_place.line != 0) {
        return clock->second_color;
    }
    bool shows = !tone->one_color && !look_alike(tone, red, page->background.color);
    return shows ? red : page->look.color;
}

static bool has_second_hand(const dmd_page *page, const dmd_tone *tone, int32_t side) {
    const dmd_clock_settings *clock = page->settings;
    if (clock->second_hand_place.line != 0) {
        return clock->second_hand;
    }
    bool alike = look_alike(tone, second_color(page, tone), page->look.color);
    return clock->second_color_place.line != 0 ||
           side >= (alike ? SECONDS_IN_ONE_COLOR_FROM : SECONDS_FROM);
}

/* `step` is the half seconds from one position to the next. */
static void add_hand(dmd_reading *out, const dial *face, uint32_t step, dmd_color color,
                     const int32_t stroke[HUB + 1]) {
    const dmd_figure hand = {0,
                             DMD_LAST_HALF,
                             step,
                             POSITIONS,
                             .box = face->box,
                             .color = color,
                             .cover = cover_hand,
                             .measures = {stroke[START], stroke[END], dmd_max(stroke[WIDTH], PIXEL),
                                          dmd_max(stroke[END_WIDTH], PIXEL), stroke[HUB],
                                          face->hard}};
    DMD_ARRAY_ADD_IN(&out->figures, out->arena, hand);
}

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const dmd_page *page = request->page;
    if (!request->scene) {
        return true;
    }
    const dmd_tone *tone = &request->scene->tone;
    const dial face = dial_of(request->scene, page);
    int32_t radius = face.radius;
    int32_t reach = radius - face.mark - PIXEL;
    int32_t hub_radius = radius / 9;
    out->source = DMD_SOURCE_HALF_SECONDS;
    add_hand(out, &face, DMD_HOUR_HALVES / HOUR, page->look.color,
             (int32_t[]){0, reach * 2 / 3, radius / 7, radius / 10, 0});
    add_hand(out, &face, 2 * DMD_MINUTE_S, page->look.color,
             (int32_t[]){0, reach, radius / 9, radius / 16, hub_radius});
    if (has_second_hand(page, tone, face.box.width)) {
        add_hand(out, &face, 2, second_color(page, tone),
                 (int32_t[]){-radius / 5, reach, radius / 40, radius / 40, radius / 20});
    }
    /* Until the time is known there is only the hub. */
    const dmd_figure hub = {DMD_UNKNOWN,
                            -1,
                            1,
                            1,
                            .box = face.box,
                            .color = page->look.color,
                            .cover = cover_hub,
                            .measures = {[HUB] = hub_radius, [HARD] = face.hard}};
    DMD_ARRAY_ADD_IN(&out->figures, out->arena, hub);
    return true;
}

const dmd_content dmd_analog_clock_content = {
    .uses = DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_COLOR,
    .inside_border = true,
    .lit_eighths = 1,
    .needs_time = true,
    .prepare = prepare_dial,
    .make_reading = make_reading,
};
