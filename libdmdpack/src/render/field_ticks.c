/* When a live field comes into view, from the layers that lead down to it. */
#include "render/layer.h"

static bool find_field(const dmd_layer *layer, int32_t field, dmd_field_ticks *ticks) {
    for (size_t i = 0; i < layer->child_count; i++) {
        const dmd_layer *child = &layer->children[i];
        const dmd_layer *last = &layer->children[layer->child_count - 1];
        dmd_field_ticks own = *ticks;
        if (layer->page->content->in_series && layer->child_count > 1) {
            own = (dmd_field_ticks){ticks->first + child->start_tick, child->ticks,
                                    last->start_tick + last->ticks};
        }
        if (find_field(child, field, &own)) {
            *ticks = own;
            return true;
        }
    }
    return layer->field == field;
}

dmd_field_ticks dmd_scene_field_ticks(const dmd_scene *scene, size_t field) {
    const dmd_scene_page *page = &scene->pages[scene->fields[field].scene_page];
    dmd_field_ticks ticks = {page->start_tick, page->ticks, scene->programs[page->program].ticks};
    find_field(page->layer, (int32_t)(field - page->first_field), &ticks);
    return ticks;
}
