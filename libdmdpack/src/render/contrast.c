/* Warns of content that would be drawn and yet not be seen, because the display has no way to tell
 * its colour from the one behind it. */
#include "render/layer.h"

#include "base/numbers.h"

#include <string.h>

static uint32_t level_of(const dmd_tone *tone, int32_t light) {
    if (tone->bits == 1) {
        return light > 0 && light >= dmd_curve_threshold(tone->curve);
    }
    return ((uint32_t)light * ((1U << tone->bits) - 1) + DMD_FULL_LIGHT / 2) / DMD_FULL_LIGHT;
}

static int32_t brightest(dmd_light light) {
    return dmd_max(light.channels[DMD_RED],
                   dmd_max(light.channels[DMD_GREEN], light.channels[DMD_BLUE]));
}

static bool look_alike(const dmd_scene *scene, dmd_light a, dmd_light b) {
    const dmd_tone *tone = &scene->tone;
    if (tone->one_color) {
        return level_of(tone, brightest(a)) == level_of(tone, brightest(b));
    }
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        if (scene->has_leds[channel] &&
            level_of(tone, a.channels[channel]) != level_of(tone, b.channels[channel])) {
            return false;
        }
    }
    return true;
}

static const char *what_it_shows(const dmd_scene *scene) {
    if (scene->tone.one_color) {
        return "on a one-colour panel only a colour's brightest channel counts";
    }
    return scene->has_leds[DMD_RED] && scene->has_leds[DMD_GREEN] && scene->has_leds[DMD_BLUE]
               ? "colours that are close fall on one level"
               : "the panel has LEDs for only two of red, green and blue";
}

static void check_text(dmd_staging *staging, const dmd_page *page, dmd_color behind) {
    const dmd_scene *scene = staging->scene;
    dmd_light background = dmd_curve_color(scene->tone.curve, behind);
    for (const dmd_span *span = page->spans; span < page->spans + page->span_count; span++) {
        dmd_color ink = span->color;
        if (span->text[strspn(span->text, " \t\n")] &&
            look_alike(scene, dmd_curve_color(scene->tone.curve, ink), background)) {
            /* A table's rows would each say the same. */
            dmd_place place = {span->place.source, span->place.line, span->place.column, NULL};
            dmd_warning(staging->context->diag, place,
                        "this text cannot be seen: the display shows #%02x%02x%02x just as it "
                        "does the background, #%02x%02x%02x",
                        ink.red, ink.green, ink.blue, behind.red, behind.green, behind.blue);
            dmd_hint(staging->context->diag, "change 'color' or 'background'; %s",
                     what_it_shows(scene));
        }
    }
}

/* Whether it has a shape, all in black: a logo made for paper. */
static bool is_black_cut_out(const dmd_canvas *picture) {
    bool covers = false;
    for (int32_t y = 0; picture->planes[DMD_ALPHA] && y < picture->height; y++) {
        for (int32_t x = 0; x < picture->width; x++) {
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                if (dmd_canvas_row(picture, plane, y)[x] > 0) {
                    return false;
                }
            }
            covers |= dmd_canvas_row(picture, DMD_ALPHA, y)[x] > 0;
        }
    }
    return covers;
}

void dmd_check_contrast(dmd_staging *staging, const dmd_layer *layer, dmd_color behind) {
    const dmd_page *page = layer->page;
    if (layer->text && page->look.dither == DMD_DITHER_NONE && !page->look.outline.given) {
        check_text(staging, page, behind);
    } else if (layer->clip && layer->clip->frame_count == 1 &&
               (behind.red | behind.green | behind.blue) == 0 &&
               is_black_cut_out(&layer->clip->still)) {
        dmd_warning(staging->context->diag, page->content_place,
                    "this picture cannot be seen: all of it is black or clear, on black");
        dmd_hint(staging->context->diag,
                 "add 'background: white', and 'invert: true' to light the black parts");
    }
}
