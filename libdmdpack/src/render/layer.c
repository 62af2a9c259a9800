/* Turns the tree of pages and zones into a tree of layers. */
#include "render/layer.h"

/* An effect works with three canvases that have alpha: the layer, its neighbour and the mix. */
#define EFFECT_PLANES 12U

/* What a layer takes from those that it lies in. */
typedef struct ancestry {
    int32_t x, y; /* of the parent on the canvas */
    bool inverted;
    const dmd_effect *effect; /* the nearest `enter` or `exit` that applies, or NULL */
    dmd_color behind;
    bool over_zones; /* an earlier zone may hide `behind` */
} ancestry;

static void prepare(dmd_staging *staging, const dmd_page *page, ancestry above, dmd_buffer *layers);

static ancestry descend(ancestry above, const dmd_page *page) {
    above.x += page->box.x;
    above.y += page->box.y;
    above.inverted ^= page->invert;
    if (page->background.given || page->invert) {
        above.behind = page->background.color;
        above.over_zones = false;
    }
    if (page->enter.kind != DMD_EFFECT_NONE || page->exit.kind != DMD_EFFECT_NONE) {
        above.effect = page->enter.kind != DMD_EFFECT_NONE ? &page->enter : &page->exit;
    }
    return above;
}

static void paint(dmd_staging *staging, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    const dmd_tone *tone = &staging->scene->tone;
    layer->opaque = page->background.given || page->invert;
    layer->background = dmd_curve_color(tone->curve, page->background.color);
    layer->border = dmd_curve_color(tone->curve, page->border.color.color);
    staging->inverts |= page->invert;
    if (page->background.given && page->look.dither != DMD_DITHER_NONE &&
        dmd_canvas_new(staging->context->arena, page->box.width, page->box.height, false,
                       &layer->backdrop)) {
        dmd_canvas_fill(&layer->backdrop, layer->background);
        if (!dmd_dither_apply(&layer->backdrop, tone, page->look.dither)) {
            dmd_out_of_memory(staging->context->diag);
        }
    }
}

static bool is_live(dmd_content content) {
    return content == DMD_CONTENT_CLOCK || content == DMD_CONTENT_COUNTDOWN ||
           content == DMD_CONTENT_TEMPERATURE || content == DMD_CONTENT_VALUE;
}

/* A border lies over pictures and zones, which have sizes of their own, and round the rest. */
static bool make_room_for_border(dmd_staging *staging, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    bool inset = page->content == DMD_CONTENT_TEXT || page->content == DMD_CONTENT_QR ||
                 is_live(page->content);
    int32_t width = inset && page->border.style != DMD_BORDER_NONE ? page->border.width : 0;
    layer->inner =
        (dmd_box){width, width, page->box.width - 2 * width, page->box.height - 2 * width};
    if (layer->inner.width > 0 && layer->inner.height > 0) {
        return true;
    }
    dmd_error(staging->context->diag, page->border.place,
              "a border of %d pixels leaves no room in a box of %dx%d", width, page->box.width,
              page->box.height);
    dmd_hint(staging->context->diag, "use a narrower border or a larger box");
    return false;
}

static void add_field(dmd_staging *staging, dmd_layer *layer, ancestry self) {
    dmd_diag *diag = staging->context->diag;
    const dmd_page *page = layer->page;
    size_t index = staging->fields.size / sizeof(dmd_scene_field);
    if (index - staging->first_field >= DMD_MAX_PAGE_FIELDS || index > UINT16_MAX) {
        dmd_error(diag, page->content_place,
                  "this is past the limit of %d live fields on a page, or %d in a sign",
                  DMD_MAX_PAGE_FIELDS, UINT16_MAX + 1);
        return;
    }
    if (self.effect) {
        dmd_warning(diag, self.effect->place,
                    "a live field cannot take part in an effect: the one on line %u is hidden "
                    "while this runs",
                    page->content_place.line);
        dmd_hint(diag,
                 "give the effect to the other zones alone, or use 'none' on the field's page");
    }
    dmd_box box = {self.x + layer->inner.x, self.y + layer->inner.y, layer->inner.width,
                   layer->inner.height};
    dmd_scene_field field = {page, box, staging->scene_page, self.inverted};
    dmd_buffer_append(&staging->fields, &field, sizeof field);
    layer->field = (int32_t)(index - staging->first_field);
}

static void adopt(dmd_staging *staging, dmd_layer *parent, dmd_buffer *children) {
    size_t count = children->size / sizeof(dmd_layer);
    parent->children = dmd_buffer_give(children, staging->context->arena);
    parent->child_count = parent->children ? count : 0;
}

/* The boxfuls of a zone's text take turns in its box, under a layer that draws nothing itself. */
static void add_zone(dmd_staging *staging, const dmd_page *zone, ancestry above,
                     dmd_buffer *zones) {
    static const dmd_page plain = {.content = DMD_CONTENT_PAGES};
    dmd_buffer boxfuls = {0};
    prepare(staging, zone, above, &boxfuls);
    if (boxfuls.size <= sizeof(dmd_layer) && !boxfuls.failed) {
        dmd_buffer_append(zones, boxfuls.bytes, boxfuls.size);
        dmd_buffer_free(&boxfuls);
        return;
    }
    dmd_layer series = {.page = &plain, .box = zone->box, .field = DMD_NO_FIELD, .in_series = true};
    series.inner = (dmd_box){0, 0, zone->box.width, zone->box.height};
    adopt(staging, &series, &boxfuls);
    for (size_t i = 0; i < series.child_count; i++) {
        series.children[i].box = series.inner;
    }
    dmd_layer_time(staging, &series);
    dmd_buffer_append(zones, &series, sizeof series);
}

static void add_children(dmd_staging *staging, dmd_layer *layer, ancestry self) {
    const dmd_page *page = layer->page;
    dmd_buffer children = {0};
    dmd_box taken = {0};
    layer->in_series = page->content == DMD_CONTENT_PAGES;
    for (size_t i = 0; i < page->child_count; i++) {
        if (layer->in_series) {
            prepare(staging, &page->children[i], self, &children);
        } else {
            ancestry above = self;
            above.over_zones |= dmd_box_intersect(taken, page->children[i].box).width > 0;
            taken = dmd_box_union(taken, page->children[i].box);
            add_zone(staging, &page->children[i], above, &children);
        }
    }
    adopt(staging, layer, &children);
}

static void prepare(dmd_staging *staging, const dmd_page *page, ancestry above,
                    dmd_buffer *layers) {
    ancestry self = descend(above, page);
    dmd_layer layer = {.page = page, .box = page->box, .field = DMD_NO_FIELD};
    if (page->box.width <= 0 || page->box.height <= 0 || !make_room_for_border(staging, &layer)) {
        return;
    }
    if (page->child_count > 0) {
        add_children(staging, &layer, self);
    }
    if (page->broken) {
        return;
    }
    paint(staging, &layer);
    if (is_live(page->content)) {
        add_field(staging, &layer, self);
    }
    size_t first = layers->size / sizeof layer;
    dmd_content_prepare(staging, layer, layers);
    if (layers->size / sizeof layer > first && !self.over_zones) {
        dmd_check_contrast(staging, (const dmd_layer *)(void *)layers->bytes + first, self.behind);
    }
}

void dmd_layer_prepare(dmd_staging *staging, const dmd_page *page, dmd_buffer *layers) {
    prepare(staging, page, (ancestry){0}, layers);
}

size_t dmd_series_scratch(const dmd_layer *layers, size_t count) {
    size_t for_effect = 0;
    size_t for_content = 0;
    for (const dmd_layer *layer = layers; layer < layers + count; layer++) {
        size_t pixels = (size_t)layer->box.width * (size_t)layer->box.height;
        size_t effect = layer->enter_ticks || layer->exit_ticks ? pixels * EFFECT_PLANES : 0;
        size_t content = layer->clip ? dmd_clip_scratch_samples(layer->clip) : 0;
        if (layer->child_count > 0) {
            content = dmd_series_scratch(layer->children, layer->child_count);
        }
        for_effect = effect > for_effect ? effect : for_effect;
        for_content = content > for_content ? content : for_content;
    }
    return for_effect + for_content;
}
