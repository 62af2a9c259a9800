/* `image` and `video`: a file's frames, fitted to the box. */
#include "render/layer.h"
#include "script/language.h"

static bool read_file(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return dmd_read_path(reader, key, node, key->name, out);
}

static void prepare_clip(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    dmd_scroll scroll = page->look.scroll;
    dmd_clip_request request = {
        .path = page->path,
        .place = page->content_place,
        .is_video = page->content == &dmd_video_content,
        .fit = {page->look.fit,
                {layer->inner.width, dmd_halves_before(page->look.align),
                 dmd_scroll_is_sideways(scroll) || scroll == DMD_SCROLL_AUTO},
                {layer->inner.height, dmd_halves_before(page->look.valign),
                 dmd_scroll_is_vertical(scroll)}},
        .dither = page->look.dither,
        .threshold = page->look.threshold,
        .behind = layer->behind,
        .start_ms = page->start_ms,
        .duration_ms = page->duration_ms,
    };
    layer->clip = dmd_clip_load(builder->clips, &request);
    if (!layer->clip) {
        return;
    }
    dmd_box box = layer->clip->box;
    if (scroll == DMD_SCROLL_AUTO) {
        scroll = box.width > layer->inner.width ? DMD_SCROLL_LEFT : DMD_SCROLL_NONE;
    }
    layer->content_box = box;
    dmd_motion_prepare(builder, layer, scroll,
                       dmd_scroll_is_sideways(scroll) ? box.width : box.height);
    dmd_layer_add(builder, layer);
}

static unsigned unused(const dmd_page *page) {
    return page->look.threshold.given ? DMD_USES_DITHER : 0;
}

#define USES                                                                                       \
    (DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_DITHER | DMD_USES_PICTURE | DMD_USES_THRESHOLD)

const dmd_content dmd_image_content = {
    .type = {.kind = DMD_TYPE_TEXT, .expected = "a file", .read = read_file},
    .uses = USES | DMD_USES_SCROLL,
    .unused = unused,
    .opaque = true,
    .prepare = prepare_clip,
};

const dmd_content dmd_video_content = {
    .type = {.kind = DMD_TYPE_TEXT, .expected = "a file", .read = read_file},
    .uses = USES | DMD_USES_START,
    .unused = unused,
    .opaque = true,
    .prepare = prepare_clip,
};
