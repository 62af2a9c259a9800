/* Warns of content that would be drawn and yet not be seen, because the display has no way to tell
 * its colour from the one behind it. */
#include "render/gradient.h"
#include "render/layer.h"

#include <string.h>

static const char *what_it_shows(const dmd_scene *scene) {
    if (scene->tone.one_color) {
        return "on a one-colour panel only a colour's brightest channel counts";
    }
    const bool *lacks = scene->tone.lacks_led;
    return !lacks[DMD_RED] && !lacks[DMD_GREEN] && !lacks[DMD_BLUE]
               ? "colours that are close fall on one level"
               : "the panel has LEDs for only two of red, green and blue";
}

static void check_ink(dmd_scene_builder *builder, const char *what, dmd_place where, dmd_ground ink,
                      dmd_ground ground) {
    dmd_diag *diag = builder->context->diag;
    if (!dmd_ground_hides(builder->scene, ground, ink)) {
        return;
    }
    /* A table's rows would each say the same. */
    dmd_place place = {where.source, where.line, where.column, NULL};
    if (ground.gradient || ink.gradient) {
        dmd_warning(diag, place,
                    "this %s cannot be seen where the display shows it just as it does the "
                    "background",
                    what);
    } else {
        dmd_warning(diag, place,
                    "this %s cannot be seen: the display shows #%02x%02x%02x just as it does the "
                    "background, #%02x%02x%02x",
                    what, ink.color.red, ink.color.green, ink.color.blue, ground.color.red,
                    ground.color.green, ground.color.blue);
    }
    dmd_hint(diag, "change 'color' or 'background'; %s", what_it_shows(builder->scene));
}

static void check_text(dmd_scene_builder *builder, const dmd_page *page, dmd_ground ground) {
    for (const dmd_span *span = page->spans; span < page->spans + page->span_count; span++) {
        if (span->text[strspn(span->text, " \t\n")] &&
            dmd_span_takes_color(span, &builder->scene->tone)) {
            check_ink(builder, "text", span->place, (dmd_ground){span->color, span->gradient},
                      ground);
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

static void warn_of_one_tone(dmd_diag *diag, const dmd_page *page, dmd_place place) {
    dmd_warning(diag, place,
                "this picture shows no shapes: all of it comes out as one tone on this display");
    if (page->look.threshold.given) {
        dmd_hint(diag, "try another 'threshold', or take it out to have one chosen");
    } else if (page->look.dither != DMD_DITHER_NONE) {
        dmd_hint(diag, "take out 'dither', so that its colours can be told apart");
    } else {
        dmd_hint(diag, "use a picture with more contrast, or 'background' for a plain colour");
    }
}

static void check_clip(dmd_diag *diag, const dmd_page *page, const dmd_clip *clip, dmd_place place,
                       dmd_color behind) {
    if (clip->one_tone) {
        warn_of_one_tone(diag, page, place);
    } else if (clip->frame_count == 1 && (behind.red | behind.green | behind.blue) == 0 &&
               is_black_cut_out(&clip->still)) {
        dmd_warning(diag, place,
                    "this picture cannot be seen: all of it is black or clear, on black");
        dmd_hint(diag, "add 'background: white', and 'invert: true' to light the black parts");
    }
}

void dmd_check_contrast(dmd_scene_builder *builder, const dmd_layer *layer) {
    dmd_color behind = layer->ground.color;
    dmd_diag *diag = builder->context->diag;
    const dmd_page *page = layer->page;
    const dmd_look *look = &page->look;
    bool plain = look->dither == DMD_DITHER_NONE && !look->outline.given;
    if (layer->field != DMD_NO_FIELD && plain) {
        check_ink(builder, "live field", page->content_place,
                  (dmd_ground){look->color, look->gradient}, layer->ground);
    } else if (layer->text && plain) {
        check_text(builder, page, layer->ground);
    } else if (layer->clip) {
        check_clip(diag, page, layer->clip, page->content_place, behind);
    }
    for (size_t i = 0; i < layer->span_image_count && !look->outline.given; i++) {
        check_clip(diag, page, layer->span_images[i].clip, layer->span_images[i].place, behind);
    }
}
