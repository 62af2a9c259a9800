/* `qr`: a QR code, as large as the box allows. Its settings are its text. */
#include "media/qr.h"

#include "base/numbers.h"
#include "render/layer.h"

static bool read_qr(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind == DMD_NODE_SCALAR && node->text[0] == '\0') {
        dmd_error(reader->context->diag, node->place, "the QR code has nothing in it");
        dmd_hint(reader->context->diag, "give it a web address or some text");
        return false;
    }
    return dmd_read_plainly(reader, key, node, out);
}

static uint32_t total_light(dmd_light light) {
    return (uint32_t)light.channels[DMD_RED] + light.channels[DMD_GREEN] + light.channels[DMD_BLUE];
}

/* Many scanners cannot read a negative, so the quiet zone takes the brighter of the two colours. */
static void prepare_qr(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    dmd_box inner = layer->inner;
    dmd_light color = dmd_curve_color(builder->scene->tone.curve, page->look.color);
    bool is_ink = total_light(color) < total_light(layer->background);
    if (dmd_qr_draw(builder->context, page->content_place, page->settings,
                    dmd_min(inner.width, inner.height), is_ink ? layer->background : color,
                    is_ink ? color : layer->background, &layer->picture)) {
        int32_t side = layer->picture.width;
        layer->content_box =
            (dmd_box){(inner.width - side) * dmd_halves_before(page->look.align) / 2,
                      (inner.height - side) * dmd_halves_before(page->look.valign) / 2, side, side};
        dmd_layer_add(builder, layer);
    }
}

const dmd_content dmd_qr_content = {
    .type = {.kind = DMD_TYPE_TEXT, .read = read_qr},
    .uses = DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_COLOR,
    .inside_border = true,
    .opaque = true,
    .prepare = prepare_qr,
};
