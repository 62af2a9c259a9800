/* Colours blend as they are stored, as in a browser or a picture editor, and then become light. */
#include "render/gradient.h"

#include "base/numbers.h"

#include <stdlib.h>

#define DITHERED_BITS 8

typedef struct {
    dmd_color colors[DMD_MAX_GRADIENT_COLORS];
    int32_t count;
} stops;

/* A rainbow on a two-colour panel is made of the colours that it has: such as red, yellow, green.
 */
static stops stops_of(const dmd_tone *tone, const dmd_gradient *gradient) {
    stops all = {0};
    for (size_t i = 0; i < gradient->count; i++) {
        dmd_color color = gradient->colors[i];
        bool lacks = (color.red == UINT8_MAX && tone->lacks_led[DMD_RED]) ||
                     (color.green == UINT8_MAX && tone->lacks_led[DMD_GREEN]) ||
                     (color.blue == UINT8_MAX && tone->lacks_led[DMD_BLUE]);
        if (!gradient->rainbow || tone->one_color || !lacks) {
            all.colors[all.count++] = color;
        }
    }
    return all;
}

static uint8_t mix(uint8_t from, uint8_t to, int32_t part, int32_t whole) {
    return (uint8_t)((from * (whole - part) + to * part + whole / 2) / whole);
}

static dmd_light light_of(const dmd_scene *scene, dmd_color color) {
    return (dmd_light){
        {scene->lights[color.red], scene->lights[color.green], scene->lights[color.blue]}};
}

/* The colours take `length` pixels, and the way from the last back to the first the rest. */
static dmd_color color_at(const stops *all, int32_t at, int32_t length, int32_t period) {
    int32_t last = length - 1;
    int32_t whole = at < last ? last : period - last;
    int32_t stop = at < last ? at * (all->count - 1) / last : all->count - 1;
    int32_t part = at < last ? at * (all->count - 1) % last : at - last;
    dmd_color from = all->colors[stop];
    dmd_color to = all->colors[at < last ? stop + 1 : 0];
    return (dmd_color){mix(from.red, to.red, part, whole), mix(from.green, to.green, part, whole),
                       mix(from.blue, to.blue, part, whole)};
}

static stops stops_under(const dmd_tone *tone, dmd_ground ground) {
    return ground.gradient ? stops_of(tone, ground.gradient) : (stops){{ground.color}, 1};
}

static bool hides(const dmd_scene *scene, const stops *ground, dmd_light light) {
    int32_t matches = 0;
    for (int32_t i = 0; i < ground->count; i++) {
        matches += dmd_tone_alike(&scene->tone, light, light_of(scene, ground->colors[i]));
    }
    return matches >= (dmd_tone_is_limited(&scene->tone) ? 1 : ground->count);
}

bool dmd_ground_hides(const dmd_scene *scene, dmd_ground ground, dmd_ground ink) {
    const stops under = stops_under(&scene->tone, ground);
    const stops own = stops_under(&scene->tone, ink);
    bool hidden = true;
    for (int32_t i = 0; hidden && i < own.count; i++) {
        hidden = hides(scene, &under, light_of(scene, own.colors[i]));
    }
    return hidden;
}

/* Each light that would vanish takes the last one before it that does not, if there is one. */
static void keep_visible(const dmd_scene *scene, dmd_ground ground, dmd_light *lights,
                         int32_t count) {
    const stops under = stops_under(&scene->tone, ground);
    int32_t visible = 0;
    while (visible < count && hides(scene, &under, lights[visible])) {
        visible++;
    }
    for (int32_t i = 0; visible < count && i < count; i++) {
        visible = hides(scene, &under, lights[i]) ? visible : i;
        lights[i] = lights[visible];
    }
}

bool dmd_ramp_make(const dmd_scene *scene, dmd_arena *arena, const dmd_gradient *gradient,
                   dmd_box box, const dmd_ground *ground, dmd_ramp *out) {
    const stops all = stops_of(&scene->tone, gradient);
    const dmd_step way = dmd_direction_steps[gradient->direction];
    int32_t length = dmd_max(abs(way.x) * (box.width - 1) + abs(way.y) * (box.height - 1) + 1, 1);
    int32_t closing = gradient->speed == 0 ? 0 : (length - 1) / dmd_max(all.count - 1, 1);
    int32_t period = length + dmd_max(closing - 1, 0);
    dmd_light *lights = dmd_arena_alloc(arena, (size_t)period, sizeof *lights);
    if (!lights) {
        return false;
    }
    for (int32_t i = 0; i < period; i++) {
        lights[i] = light_of(scene, color_at(&all, i, length, period));
    }
    if (ground && dmd_tone_is_limited(&scene->tone)) {
        keep_visible(scene, *ground, lights, period);
    }
    *out = (dmd_ramp){lights,
                      period,
                      way.x,
                      way.y,
                      .start = way.x * (way.x < 0 ? box.x + box.width - 1 : box.x) +
                               way.y * (way.y < 0 ? box.y + box.height - 1 : box.y),
                      .pixels_per_tick = gradient->speed / scene->fps};
    return true;
}

void dmd_check_gradient(const dmd_scene *scene, dmd_diag *diag, const dmd_gradient *gradient,
                        const dmd_ground *ground, dmd_dither dither) {
    const stops all = stops_of(&scene->tone, gradient);
    dmd_light lights[DMD_MAX_GRADIENT_COLORS];
    for (int32_t i = 0; i < all.count; i++) {
        lights[i] = light_of(scene, all.colors[i]);
    }
    if (ground && dmd_tone_is_limited(&scene->tone)) {
        keep_visible(scene, *ground, lights, all.count);
    }
    /* Dithering shows what lies between the levels. */
    dmd_tone tone = scene->tone;
    tone.bits = dither == DMD_DITHER_NONE ? tone.bits : DITHERED_BITS;
    for (int32_t i = 1; i < all.count; i++) {
        if (!dmd_tone_alike(&tone, lights[i], lights[0])) {
            return;
        }
    }
    dmd_place place = gradient->place;
    place.context = NULL;
    dmd_warning(diag, place, "this display shows all of the %s as one colour",
                gradient->rainbow ? "rainbow" : "gradient");
    dmd_hint(
        diag,
        "use a plain colour, or shades with 'dither: ordered', as in {gradient: [white, gray]}");
}
