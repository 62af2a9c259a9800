/* Turns the tree of pages and zones into a tree of layers. */
#include "render/layer.h"

/* An effect works with three canvases that have alpha: the layer, its neighbour and the mix. */
#define EFFECT_PLANES 12U
/* Comparing takes time by the square, so later zones are taken to overlap. */
#define MAX_ZONES_COMPARED 256U

/* What a layer takes from those that it lies in. */
typedef struct inherited {
    int32_t x, y;             /* of the parent's room on the canvas */
    const dmd_effect *effect; /* the nearest `enter` or `exit` that applies, or NULL */
    dmd_ground behind;
    bool over_zones; /* an earlier zone may hide `behind` */
} inherited;

static void prepare(dmd_scene_builder *builder, const dmd_page *page, inherited above);

static inherited descend(inherited above, const dmd_page *page) {
    above.x += page->box.x;
    above.y += page->box.y;
    if (dmd_page_has_background(page)) {
        above.behind = (dmd_ground){page->background.color, page->background.gradient};
        above.over_zones = false;
    }
    if (page->enter.kind != DMD_EFFECT_NONE || page->exit.kind != DMD_EFFECT_NONE) {
        above.effect = page->enter.kind != DMD_EFFECT_NONE ? &page->enter : &page->exit;
    }
    return above;
}

static bool make_room(dmd_scene_builder *builder, dmd_layer *layer) {
    dmd_diag *diag = builder->context->diag;
    const dmd_page *page = layer->page;
    dmd_box room = layer->inner = dmd_page_room(page);
    if (room.width > 0 && room.height > 0) {
        return true;
    }
    if (dmd_page_is_padded(page)) {
        bool across = room.width <= 0;
        dmd_error(diag, page->padding_place,
                  "the padding%s leaves no room in a box of %dx%d: it takes %d pixels of the %s",
                  page->border.style != DMD_BORDER_NONE ? ", with the border," : "",
                  page->box.width, page->box.height,
                  across ? page->box.width - room.width : page->box.height - room.height,
                  across ? "width" : "height");
        dmd_hint(diag, "use less padding or a larger box");
        return false;
    }
    dmd_error(diag, page->border.place, "a border of %d pixels leaves no room in a box of %dx%d",
              page->border.width, page->box.width, page->box.height);
    dmd_hint(diag, "use a narrower border or a larger box");
    return false;
}

static void add_field(dmd_scene_builder *builder, dmd_layer *layer, inherited self) {
    dmd_diag *diag = builder->context->diag;
    const dmd_page *page = layer->page;
    size_t index = builder->fields.count;
    if (index - builder->first_field >= DMD_MAX_PAGE_FIELDS || index > UINT16_MAX) {
        dmd_error(diag, page->content_place,
                  "this is past the limit of %d live fields on a page, or %d in a sign",
                  DMD_MAX_PAGE_FIELDS, UINT16_MAX + 1);
        if (page->content_place.context) {
            dmd_hint(diag, "in a zone, all the rows count towards one page; a table that is a page "
                           "by itself has the limit for each boxful");
        }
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
    DMD_ARRAY_ADD_IN(
        &builder->fields, builder->context->arena,
        (dmd_scene_field){page, box, .scene_page = builder->pages.count, .ground = self.behind});
    layer->field = (int32_t)(index - builder->first_field);
}

/* The boxfuls of a zone's text take turns in its box, under a layer that draws nothing itself. */
static void add_zone(dmd_scene_builder *builder, const dmd_page *zone, inherited above) {
    static const dmd_page plain = {.content = &dmd_pages_content};
    dmd_layers *zones = builder->siblings;
    size_t first = zones->count;
    prepare(builder, zone, above);
    size_t count = zones->count - first;
    dmd_layer *boxfuls =
        count > 1 ? dmd_arena_alloc(builder->context->arena, count, sizeof *boxfuls) : NULL;
    if (!boxfuls) {
        return;
    }
    dmd_layer series = {.page = &plain,
                        .box = zone->box,
                        .inner = {0, 0, zone->box.width, zone->box.height},
                        .field = DMD_NO_FIELD,
                        .children = boxfuls,
                        .child_count = count};
    for (size_t i = 0; i < count; i++) {
        boxfuls[i] = zones->items[first + i];
        boxfuls[i].box = series.inner;
    }
    zones->count = first;
    dmd_layer_add(builder, &series);
}

static bool lies_over_earlier(const dmd_page *zones, size_t index) {
    bool overlaps = index > MAX_ZONES_COMPARED;
    for (size_t under = 0; under < index && !overlaps; under++) {
        overlaps = dmd_box_intersect(zones[under].box, zones[index].box).width > 0;
    }
    return overlaps;
}

static void add_children(dmd_scene_builder *builder, dmd_layer *layer, inherited self) {
    const dmd_page *page = layer->page;
    dmd_layers *outer = builder->siblings;
    dmd_layers children = {
        .items = dmd_arena_alloc(builder->context->arena, page->child_count, sizeof(dmd_layer))};
    children.capacity = children.items ? page->child_count : 0;
    builder->siblings = &children;
    self.x += layer->inner.x;
    self.y += layer->inner.y;
    for (size_t i = 0; i < page->child_count; i++) {
        if (page->content->in_series) {
            prepare(builder, &page->children[i], self);
        } else {
            inherited above = self;
            above.over_zones |= lies_over_earlier(page->children, i);
            add_zone(builder, &page->children[i], above);
        }
    }
    builder->siblings = outer;
    layer->children = children.items;
    layer->child_count = children.count;
}

static void prepare(dmd_scene_builder *builder, const dmd_page *page, inherited above) {
    inherited self = descend(above, page);
    dmd_layer layer = {.page = page, .box = page->box, .field = DMD_NO_FIELD};
    if (page->box.width <= 0 || page->box.height <= 0 || !make_room(builder, &layer)) {
        return;
    }
    if (page->child_count > 0) {
        add_children(builder, &layer, self);
    }
    if (page->broken) {
        return;
    }
    layer.ground = self.behind;
    dmd_paint_layer(builder, &layer);
    layer.behind = (dmd_behind){dmd_curve_color(builder->scene->tone.curve, self.behind.color),
                                self.over_zones || self.behind.gradient};
    if (page->content->make_reading || page->content->drawn_by_player) {
        add_field(builder, &layer, self);
    }
    size_t first = builder->siblings->count;
    if (page->content->prepare) {
        page->content->prepare(builder, &layer);
    } else {
        dmd_layer_add(builder, &layer);
    }
    if (builder->siblings->count > first && !self.over_zones) {
        dmd_check_contrast(builder, &builder->siblings->items[first]);
    }
}

void dmd_layer_prepare(dmd_scene_builder *builder, const dmd_page *page) {
    builder->siblings = &builder->layers;
    builder->first_field = (uint32_t)builder->fields.count;
    prepare(builder, page, (inherited){0});
}

size_t dmd_series_scratch(const dmd_layer *layers, size_t count) {
    size_t for_effect = 0;
    size_t for_content = 0;
    for (size_t i = 0; i < count; i++) {
        const dmd_layer *layer = &layers[i];
        size_t pixels = (size_t)layer->box.width * (size_t)layer->box.height;
        size_t effect = layer->enter_ticks || layer->exit_ticks ? pixels * EFFECT_PLANES : 0;
        size_t content = layer->clip ? dmd_clip_scratch_samples(layer->clip) : 0;
        for (size_t k = 0; k < layer->span_image_count; k++) {
            size_t frame = dmd_clip_scratch_samples(layer->span_images[k].clip);
            content = frame > content ? frame : content;
        }
        if (layer->repaints && layer->page->look.dither != DMD_DITHER_NONE) {
            content += pixels * (DMD_ALPHA + 1);
        }
        if (layer->child_count > 0) {
            content = dmd_series_scratch(layer->children, layer->child_count);
        }
        for_effect = effect > for_effect ? effect : for_effect;
        for_content = content > for_content ? content : for_content;
    }
    return for_effect + for_content;
}
