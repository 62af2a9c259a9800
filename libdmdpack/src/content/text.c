/* `text`: spans that are laid out in the box, which may scroll or take several boxfuls. */
#include "content/span_picture.h"
#include "script/language.h"

#include <stdlib.h>
#include <string.h>

/* In a whole sign: 16 MiB. */
#define MAX_TEXT_PIXELS_AHEAD ((size_t)2 * 1024 * 1024)

static bool read_image(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return dmd_read_path(reader, key, node, key->name, out);
}

static const dmd_type image_type = {
    .kind = DMD_TYPE_TEXT, .expected = "a file", .read = read_image};

static bool read_color(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_span *span = out;
    return dmd_read_paint(reader, key, node, &span->color, &span->gradient);
}

static const dmd_type color_type = {.kind = DMD_TYPE_EITHER,
                                    .forms = (const dmd_type *const[]){DMD_PAINT_FORMS, NULL},
                                    .read = read_color};

static const dmd_key span_keys[] = {
    {"text", &dmd_shown_text_type, DMD_AT(dmd_span, text), DMD_PLACE_AT(dmd_span, place),
     .help = "Its characters, with any spaces that separate it from the next span."},
    {"icon", &dmd_icon_type, DMD_AT(dmd_span, icon), DMD_PLACE_AT(dmd_span, place),
     .help = "In place of text: a built-in icon, at the height of the font."},
    {"image", &image_type, DMD_AT(dmd_span, image), DMD_PLACE_AT(dmd_span, place),
     .help = "In place of text: a picture, at the height of the font. It may be animated."},
    {"color", &color_type, DMD_PLACE_AT(dmd_span, color_place), .needs = DMD_USES_COLOR,
     .help = "In place of the page's colour, or of an icon's own colours."},
    {"font", &dmd_font_choice_type, DMD_AT(dmd_span, font), .help = "In place of the page's font."},
    {"size", &dmd_text_size_type, DMD_AT(dmd_span, font.size),
     DMD_PLACE_AT(dmd_span, font.size_place),
     .help = "In place of the page's size. All spans with `fill` grow together."},
    {0},
};

static const dmd_type span_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "span",
    .help =
        "A run of text with its own colour, font or size, an icon or a picture. Spans follow one "
        "another on one baseline, "
        "and no character in them is markup.",
    .expected = "text",
    .keys = span_keys,
    .one_of = {"text", "icon", "image"},
    .shorthand = "text",
};

/* A block scalar ends with a line break that nobody means as an empty line. */
static bool trim_last_line(dmd_arena *arena, dmd_span *span) {
    size_t length = strlen(span->text);
    while (length > 0 && span->text[length - 1] == '\n') {
        length--;
    }
    const char *text = span->text[length] ? dmd_arena_text(arena, span->text, length) : span->text;
    span->text = text ? text : "";
    return text != NULL;
}

static bool read_span(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                      dmd_span *span) {
    bool good = dmd_read(reader, key, node, span);
    if (span->icon || span->image) {
        span->text = DMD_PICTURE_TEXT;
    }
    if (span->image) {
        dmd_warn_of_unused_keys(reader->context->diag, &span_type, node, ~(unsigned)DMD_USES_COLOR);
    }
    return good;
}

static bool read_text(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_page *page = out;
    bool listed = node->kind == DMD_NODE_LIST;
    size_t count = listed ? node->count : 1;
    if (count == 0 || dmd_node_braced_name(node)) {
        dmd_error(reader->context->diag, node->place,
                  "text that starts with a bracket needs quotes");
        dmd_hint(reader->context->diag, "put it in quotes; a {column} also needs 'each'");
        return false;
    }
    if (listed && node->plain && count == 1 && node->items[0]->kind == DMD_NODE_SCALAR &&
        node->items[0]->plain) {
        dmd_warning(reader->context->diag, node->place,
                    "these brackets make a list, and will not show");
        dmd_hint(reader->context->diag, "to show them, put the whole value in quotes");
    }
    dmd_span *spans = dmd_arena_alloc(reader->context->arena, count, sizeof *spans);
    if (!spans) {
        return false;
    }
    const dmd_key span_key = {.name = key->name, .type = &span_type};
    bool good = true;
    for (size_t i = 0; i < count; i++) {
        spans[i] = (dmd_span){.text = "",
                              .color = page->look.color,
                              .gradient = page->look.gradient,
                              .font = page->look.font,
                              .place = node->place};
        good = read_span(reader, &span_key, listed ? node->items[i] : node, &spans[i]) && good;
        good = good && !(spans[i].font.named && spans[i].font.named->broken);
        spans[i].place.context = page->place.context;
    }
    page->spans = spans;
    page->span_count = count;
    return trim_last_line(reader->context->arena, &spans[count - 1]) && good;
}

static bool convert_spans(dmd_scene_builder *builder, const dmd_layer *layer,
                          dmd_text_span *spans) {
    const dmd_scene *scene = builder->scene;
    const dmd_page *page = layer->page;
    for (size_t i = 0; i < page->span_count; i++) {
        const dmd_span *span = &page->spans[i];
        spans[i] = (dmd_text_span){.text = span->text,
                                   .color = dmd_curve_color(scene->tone.curve, span->color),
                                   .place = span->place,
                                   .size = span->font.size};
        if (!dmd_scene_font(scene, span->font, &spans[i].font) ||
            !dmd_span_picture(builder, layer, span, &spans[i].picture)) {
            return false;
        }
    }
    return true;
}

/* Settles `scroll: auto` too. */
static bool lay_out(dmd_scene_builder *builder, const dmd_layer *layer, dmd_scroll *scroll,
                    dmd_text *text) {
    const dmd_scene *scene = builder->scene;
    const dmd_page *page = layer->page;
    dmd_text_span *spans = calloc(page->span_count, sizeof *spans);
    if (!spans) {
        return dmd_out_of_memory(builder->context->diag);
    }
    dmd_text_style style =
        dmd_scene_text_style(scene, page, layer->inner.width, layer->inner.height);
    bool ready = convert_spans(builder, layer, spans);
    if (ready && *scroll == DMD_SCROLL_AUTO) {
        *scroll = DMD_SCROLL_NONE;
        if (!dmd_text_fits(scene->fonts, spans, page->span_count, &style)) {
            bool backwards = dmd_text_right_to_left(spans, page->span_count);
            *scroll = style.vertical ? DMD_SCROLL_UP
                      : backwards    ? DMD_SCROLL_RIGHT
                                     : DMD_SCROLL_LEFT;
        }
    }
    style.endless_x = dmd_scroll_is_sideways(*scroll);
    style.endless_y = dmd_scroll_is_vertical(*scroll);
    ready = ready && dmd_text_layout(scene->fonts, builder->context->arena, spans, page->span_count,
                                     &style, text);
    free(spans);
    return ready;
}

/* Text that scrolls is drawn once and then copied, while there is room for that. Dithered text
 * always is, so that it takes its pattern along instead of shimmering. Neither can be where its
 * colours change. */
static void draw_text_ahead(dmd_scene_builder *builder, dmd_layer *layer, bool scrolls) {
    if (layer->repaints) {
        return;
    }
    dmd_dither method = layer->page->look.dither;
    size_t pixels = (size_t)layer->content_box.width * (size_t)layer->content_box.height;
    bool worth_it = scrolls && builder->text_pixels + pixels <= MAX_TEXT_PIXELS_AHEAD;
    builder->text_pixels += worth_it ? pixels : 0;
    if (pixels > 0 && (worth_it || method != DMD_DITHER_NONE) &&
        !(dmd_text_canvas(layer->text, builder->context->arena, &layer->picture) &&
          dmd_dither_apply(&layer->picture, &builder->scene->tone, method))) {
        dmd_out_of_memory(builder->context->diag);
    }
}

/* Layout keeps a gap across the scroll. Along it, the text goes out of sight a pixel early. */
static void keep_clear_of_border(dmd_layer *layer, dmd_scroll scroll) {
    bool sideways = dmd_scroll_is_sideways(scroll);
    int32_t *start = sideways ? &layer->inner.x : &layer->inner.y;
    int32_t *length = sideways ? &layer->inner.width : &layer->inner.height;
    if (layer->page->border.style != DMD_BORDER_NONE && scroll != DMD_SCROLL_NONE && *length > 2) {
        *start += 1;
        *length -= 2;
    }
}

static void prepare_text(dmd_scene_builder *builder, dmd_layer *empty) {
    dmd_scroll scroll = empty->page->look.scroll;
    dmd_text text = {0};
    if (!lay_out(builder, empty, &scroll, &text)) {
        return;
    }
    dmd_span_cursor cursor = {0};
    for (size_t i = 0; i < text.block_count; i++) {
        dmd_layer layer = *empty;
        keep_clear_of_border(&layer, scroll);
        layer.text = &text.blocks[i];
        layer.content_box = layer.text->box;
        dmd_find_span_images(builder, &layer);
        dmd_paint_text(builder, &layer, scroll, &cursor);
        draw_text_ahead(builder, &layer, scroll != DMD_SCROLL_NONE);
        dmd_motion_prepare(builder, &layer, scroll,
                           dmd_scroll_is_sideways(scroll) ? layer.text->period_x
                                                          : layer.text->period_y);
        dmd_layer_add(builder, &layer);
    }
}

static bool measure_text(dmd_scene_builder *builder, const dmd_page *page, int32_t width,
                         dmd_text_extent *out) {
    const dmd_layer layer = {.page = page, .inner = dmd_page_room(page)};
    const dmd_text_style style = dmd_scene_text_style(builder->scene, page, width, 0);
    dmd_text_span *spans = calloc(page->span_count, sizeof *spans);
    bool good = spans && convert_spans(builder, &layer, spans) &&
                dmd_text_measure(builder->scene->fonts, spans, page->span_count, &style, out);
    free(spans);
    return good;
}

static dmd_text_fit try_fit(dmd_scene_builder *builder, const dmd_page *page) {
    const dmd_layer layer = {.page = page, .inner = dmd_page_room(page)};
    dmd_text_style style =
        dmd_scene_text_style(builder->scene, page, layer.inner.width, layer.inner.height);
    style.width -= style.bordered && style.width > 2 ? 2 : 0;
    style.height -= style.bordered && style.height > 2 ? 2 : 0;
    dmd_text_span *spans = calloc(page->span_count, sizeof *spans);
    dmd_text_fit result = DMD_LAYOUT_FAILED;
    if (spans && convert_spans(builder, &layer, spans)) {
        result = dmd_text_trial(builder->scene->fonts, spans, page->span_count, &style, true);
    }
    free(spans);
    return result;
}

static unsigned unused(const dmd_page *page) {
    for (size_t i = 0; i < page->span_count; i++) {
        if (page->spans[i].image) {
            return 0;
        }
    }
    return DMD_USES_THRESHOLD;
}

const dmd_content dmd_text_content = {
    .type = {.kind = DMD_TYPE_LIST,
             .expected = "some text, or a list of spans",
             .min = 1,
             .item = &span_type,
             .lone = true,
             .read = read_text},
    .uses = DMD_USES_WORDS | DMD_USES_SCROLL | DMD_USES_THRESHOLD,
    .unused = unused,
    .inside_border = true,
    .prepare = prepare_text,
    .measure = measure_text,
    .try_fit = try_fit,
};
