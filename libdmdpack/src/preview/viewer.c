/* Draws LEDs in a few fixed shades, which keeps a GIF of them small and its colours exact. */
#include "preview/viewer.h"

#include "base/canvas.h"
#include "base/limits.h"
#include "base/numbers.h"

#include <math.h>
#include <string.h>

/* The automatic scale aims at a picture with sides of about this many pixels at most. */
#define WANTED_SIDE 900
#define MIN_SCALE 4
#define MAX_SCALE 14
#define MAX_PICTURE_PIXELS (64U * DMD_MIB)

/* An LED's radius, as a part of the distance between two. */
#define LED_RADIUS 0.43

/* The rings of an LED's square from its middle out: how much of its colour each has, in 256ths, and
 * the grey that each has when it is dark. */
static const struct {
    unsigned glow;
    uint8_t dark;
} rings[] = {{256, 34}, {160, 24}, {44, 10}};

static const uint8_t *make_shades(dmd_arena *arena, int32_t scale) {
    uint8_t *shades = dmd_arena_alloc(arena, (size_t)scale, (size_t)scale);
    for (int32_t i = 0; shades && i < scale * scale; i++) {
        int32_t row = i / scale;
        double beyond =
            hypot(i % scale + 0.5 - scale / 2.0, row + 0.5 - scale / 2.0) - LED_RADIUS * scale;
        shades[i] = (uint8_t)((beyond > -0.4) + (beyond > 0.3));
    }
    return shades;
}

static const uint8_t *make_srgb(dmd_arena *arena) {
    uint8_t *srgb = dmd_arena_alloc(arena, DMD_FULL_LIGHT + 1, 1);
    for (unsigned sample = 1; srgb && sample <= UINT8_MAX; sample++) {
        uint16_t from =
            dmd_curve_to_light((dmd_curve){DMD_CURVE_SRGB, 0}, (sample - 0.5) / UINT8_MAX);
        memset(srgb + from, (int)sample, DMD_FULL_LIGHT + 1 - from);
    }
    return srgb;
}

static bool fits(const dmd_viewer *viewer, int32_t scale) {
    return dmd_max(viewer->width, viewer->height) * scale <= UINT16_MAX &&
           (int64_t)viewer->width * viewer->height * scale * scale <= (int64_t)MAX_PICTURE_PIXELS;
}

bool dmd_viewer_new(dmd_context *context, dmd_simulator *simulator, int32_t scale,
                    dmd_viewer *out) {
    const dmd_layout *layout = dmd_simulator_layout(simulator, 0);
    *out = (dmd_viewer){
        .simulator = simulator, .width = layout->width, .height = layout->height, .scale = scale};
    if (scale == 0) {
        out->scale =
            dmd_clamp(WANTED_SIDE / dmd_max(out->width, out->height), MIN_SCALE, MAX_SCALE);
        while (out->scale > 1 && !fits(out, out->scale)) {
            out->scale--;
        }
    }
    if (!fits(out, out->scale)) {
        return dmd_error(context->diag, (dmd_place){0},
                         "at a scale of %d the picture would be too large", scale);
    }
    size_t leds = (size_t)out->width * (size_t)out->height;
    out->colors = dmd_arena_alloc(context->arena, leds, DMD_COLOR_CHANNELS);
    out->pixels = dmd_arena_alloc(context->arena, leds * (size_t)(out->scale * out->scale),
                                  DMD_COLOR_CHANNELS);
    out->srgb = make_srgb(context->arena);
    out->shades = make_shades(context->arena, out->scale);
    return out->colors && out->pixels && out->srgb && out->shades;
}

const uint8_t *dmd_viewer_colors(const dmd_viewer *viewer) {
    const dmd_layout *layout = dmd_simulator_layout(viewer->simulator, 0);
    const dmd_light *lights = dmd_simulator_light(viewer->simulator);
    uint32_t brightness = dmd_simulator_state(viewer->simulator).brightness;
    dmd_light tint = dmd_curve_color((dmd_curve){DMD_CURVE_SRGB, 0}, layout->led_color);
    uint8_t *color = viewer->colors;
    for (int32_t i = 0; i < viewer->width * viewer->height; i++) {
        for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            uint32_t light = layout->color_count == 1
                                 ? dmd_light_scale(lights[i].channels[layout->channels[0]],
                                                   tint.channels[channel])
                                 : lights[i].channels[channel];
            *color++ = viewer->srgb[light * brightness / DMD_FULL_BRIGHTNESS];
        }
    }
    return viewer->colors;
}

static void draw_led(const dmd_viewer *viewer, const uint8_t *color, bool fitted, uint8_t *corner) {
    uint8_t tones[DMD_COUNT(rings)][DMD_COLOR_CHANNELS];
    int32_t brightest = dmd_max(color[DMD_RED], dmd_max(color[DMD_GREEN], color[DMD_BLUE]));
    for (size_t ring = 0; ring < DMD_COUNT(rings); ring++) {
        unsigned dark =
            fitted ? rings[ring].dark * (unsigned)(UINT8_MAX - brightest) / UINT8_MAX : 0;
        for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            tones[ring][channel] = (uint8_t)(dark + color[channel] * rings[ring].glow / 256);
        }
    }
    size_t scale = (size_t)viewer->scale;
    for (size_t y = 0; y < scale; y++) {
        uint8_t *pixel = corner + y * scale * (size_t)viewer->width * DMD_COLOR_CHANNELS;
        for (size_t x = 0; x < scale; x++, pixel += DMD_COLOR_CHANNELS) {
            memcpy(pixel, tones[viewer->shades[y * scale + x]], DMD_COLOR_CHANNELS);
        }
    }
}

const uint8_t *dmd_viewer_leds(const dmd_viewer *viewer) {
    const uint8_t *color = dmd_viewer_colors(viewer);
    const uint8_t *fitted = dmd_simulator_fitted(viewer->simulator);
    size_t scale = (size_t)viewer->scale;
    size_t width = (size_t)viewer->width;
    for (size_t y = 0; y < (size_t)viewer->height; y++) {
        for (size_t x = 0; x < width; x++, color += DMD_COLOR_CHANNELS) {
            draw_led(viewer, color, *fitted++ != 0,
                     viewer->pixels + (y * scale * width + x) * scale * DMD_COLOR_CHANNELS);
        }
    }
    return viewer->pixels;
}

const uint8_t *dmd_viewer_plain(const dmd_viewer *viewer) {
    const uint8_t *plain = dmd_simulator_plain(viewer->simulator);
    size_t scale = (size_t)viewer->scale;
    size_t width = (size_t)viewer->width;
    uint8_t *pixel = viewer->pixels;
    for (size_t y = 0; scale > 1 && y < (size_t)viewer->height * scale; y++) {
        for (size_t x = 0; x < width * scale; x++, pixel += DMD_COLOR_CHANNELS) {
            memcpy(pixel, plain + (y / scale * width + x / scale) * DMD_COLOR_CHANNELS,
                   DMD_COLOR_CHANNELS);
        }
    }
    return scale > 1 ? viewer->pixels : plain;
}
