/* Prepares what a layer shows: text, a picture, a video or a QR code. */
#include "render/layer.h"

#include "base/numbers.h"
#include "media/qr.h"

#include <stdlib.h>

/* In a whole sign: 16 MiB. */
#define MAX_TEXT_PIXELS_AHEAD ((size_t)2 * 1024 * 1024)

static bool is_sideways(dmd_scroll scroll) {
    return scroll == DMD_SCROLL_LEFT || scroll == DMD_SCROLL_RIGHT;
}

static bool is_vertical(dmd_scroll scroll) {
    return scroll == DMD_SCROLL_UP || scroll == DMD_SCROLL_DOWN;
}

static void finish(dmd_staging *staging, dmd_layer *layer, dmd_buffer *layers) {
    dmd_layer_time(staging, layer);
    dmd_buffer_append(layers, layer, sizeof *layer);
}

dmd_text_style dmd_scene_text_style(const dmd_scene *scene, const dmd_page *page, int32_t width,
                                    int32_t height) {
    const dmd_look *look = &page->look;
    return (dmd_text_style){
        .width = width,
        .height = height,
        .no_wrap = !look->wrap,
        .no_kerning = !look->kerning,
        .align = look->align,
        .valign = look->valign,
        .letter_spacing = look->letter_spacing,
        .line_spacing = look->line_spacing,
        .scale = look->scale,
        .outlined = look->outline.given,
        .outline = dmd_curve_color(scene->tone.curve, look->outline.color),
        .mono = scene->tone.bits == 1,
        .overflow = look->overflow,
    };
}

static bool convert_spans(const dmd_scene *scene, const dmd_page *page, dmd_text_span *spans) {
    for (size_t i = 0; i < page->span_count; i++) {
        const dmd_span *span = &page->spans[i];
        spans[i] = (dmd_text_span){span->text, NULL,
                                   dmd_curve_color(scene->tone.curve, span->color), span->place};
        if (!dmd_scene_font(scene, span->font, &spans[i].font)) {
            return false;
        }
    }
    return true;
}

/* Settles `scroll: auto` too. */
static bool lay_out(dmd_staging *staging, const dmd_layer *layer, dmd_scroll *scroll,
                    dmd_text *text) {
    const dmd_scene *scene = staging->scene;
    const dmd_page *page = layer->page;
    dmd_text_span *spans = calloc(page->span_count, sizeof *spans);
    if (!spans) {
        return dmd_out_of_memory(staging->context->diag);
    }
    dmd_text_style style =
        dmd_scene_text_style(scene, page, layer->inner.width, layer->inner.height);
    bool ready = convert_spans(scene, page, spans);
    if (ready && *scroll == DMD_SCROLL_AUTO) {
        *scroll = DMD_SCROLL_NONE;
        if (!dmd_text_fits(scene->fonts, spans, page->span_count, &style)) {
            *scroll = dmd_text_right_to_left(spans, page->span_count) ? DMD_SCROLL_RIGHT
                                                                      : DMD_SCROLL_LEFT;
        }
    }
    style.endless_x = is_sideways(*scroll);
    style.endless_y = is_vertical(*scroll);
    ready = ready && dmd_text_layout(scene->fonts, staging->context->arena, spans, page->span_count,
                                     &style, text);
    free(spans);
    return ready;
}

/* Text that scrolls is drawn once and then copied, while there is room for that. Dithered text
 * always is, so that it takes its pattern along instead of shimmering. */
static void draw_text_ahead(dmd_staging *staging, dmd_layer *layer, bool scrolls) {
    dmd_dither method = layer->page->look.dither;
    size_t pixels = (size_t)layer->content_box.width * (size_t)layer->content_box.height;
    bool worth_it = scrolls && staging->text_pixels + pixels <= MAX_TEXT_PIXELS_AHEAD;
    staging->text_pixels += worth_it ? pixels : 0;
    if (pixels > 0 && (worth_it || method != DMD_DITHER_NONE) &&
        !(dmd_text_canvas(layer->text, staging->context->arena, &layer->picture) &&
          dmd_dither_apply(&layer->picture, &staging->scene->tone, method))) {
        dmd_out_of_memory(staging->context->diag);
    }
}

static void prepare_text(dmd_staging *staging, const dmd_layer *empty, dmd_buffer *layers) {
    dmd_scroll scroll = empty->page->look.scroll;
    dmd_text text = {0};
    if (!lay_out(staging, empty, &scroll, &text)) {
        return;
    }
    for (size_t i = 0; i < text.block_count; i++) {
        dmd_layer layer = *empty;
        layer.text = &text.blocks[i];
        layer.content_box = layer.text->box;
        draw_text_ahead(staging, &layer, scroll != DMD_SCROLL_NONE);
        dmd_motion_prepare(staging, &layer, scroll,
                           is_sideways(scroll) ? layer.text->period_x : layer.text->period_y);
        finish(staging, &layer, layers);
    }
}

static int32_t halves_before(dmd_text_align align) {
    static const int32_t halves[] = {
        [DMD_TEXT_START] = 0, [DMD_TEXT_CENTER] = 1, [DMD_TEXT_END] = 2};
    return halves[align];
}

static void prepare_clip(dmd_staging *staging, dmd_layer *layer, dmd_buffer *layers) {
    const dmd_page *page = layer->page;
    dmd_scroll scroll = page->look.scroll;
    dmd_clip_request request = {
        .path = page->path,
        .place = page->content_place,
        .is_video = page->content == DMD_CONTENT_VIDEO,
        .fit = {page->look.fit,
                {layer->inner.width, halves_before(page->look.align),
                 is_sideways(scroll) || scroll == DMD_SCROLL_AUTO},
                {layer->inner.height, halves_before(page->look.valign), is_vertical(scroll)}},
        .dither = page->look.dither,
        .start_ms = page->start_ms,
        .duration_ms = page->duration_ms,
    };
    layer->clip = dmd_clip_load(staging->clips, &request);
    if (!layer->clip) {
        return;
    }
    dmd_box box = layer->clip->box;
    if (scroll == DMD_SCROLL_AUTO) {
        scroll = box.width > layer->inner.width ? DMD_SCROLL_LEFT : DMD_SCROLL_NONE;
    }
    layer->content_box = box;
    dmd_motion_prepare(staging, layer, scroll, is_sideways(scroll) ? box.width : box.height);
    finish(staging, layer, layers);
}

static uint32_t total_light(dmd_light light) {
    return (uint32_t)light.channels[DMD_RED] + light.channels[DMD_GREEN] + light.channels[DMD_BLUE];
}

/* Many scanners cannot read a negative, so the quiet zone takes the brighter of the two colours. */
static void prepare_qr(dmd_staging *staging, dmd_layer *layer, dmd_buffer *layers) {
    const dmd_page *page = layer->page;
    dmd_box inner = layer->inner;
    dmd_light color = dmd_curve_color(staging->scene->tone.curve, page->look.color);
    bool is_ink = total_light(color) < total_light(layer->background);
    if (dmd_qr_draw(staging->context, page->content_place, page->qr,
                    dmd_min(inner.width, inner.height), is_ink ? layer->background : color,
                    is_ink ? color : layer->background, &layer->picture)) {
        int32_t side = layer->picture.width;
        layer->content_box =
            (dmd_box){(inner.width - side) * halves_before(page->look.align) / 2,
                      (inner.height - side) * halves_before(page->look.valign) / 2, side, side};
        finish(staging, layer, layers);
    }
}

void dmd_content_prepare(dmd_staging *staging, dmd_layer layer, dmd_buffer *layers) {
    switch (layer.page->content) {
    case DMD_CONTENT_TEXT:
        prepare_text(staging, &layer, layers);
        break;
    case DMD_CONTENT_IMAGE:
    case DMD_CONTENT_VIDEO:
        prepare_clip(staging, &layer, layers);
        break;
    case DMD_CONTENT_QR:
        prepare_qr(staging, &layer, layers);
        break;
    default:
        finish(staging, &layer, layers);
        break;
    }
}
