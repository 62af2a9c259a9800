/* What a tick shows and how long that stays, found without drawing. A still page of any length
 * costs one frame because of this. */
#include "render/layer.h"

#include "base/numbers.h"

/* Looking further ahead for a slow scroll's next step would cost more than drawing again. */
#define MAX_LOOK_AHEAD_TICKS 256U

/* The last of the layers that starts no later than `*tick`, which becomes that layer's own tick. */
static size_t layer_at(const dmd_layer *layers, size_t count, uint32_t *tick) {
    size_t low = 0;
    size_t high = count - 1;
    while (low < high) {
        size_t middle = high - (high - low) / 2;
        if (layers[middle].start_tick <= *tick) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    *tick -= layers[low].start_tick;
    return low;
}

size_t dmd_series_at(const dmd_layer *series, uint32_t *tick) {
    const dmd_layer *last = &series->children[series->child_count - 1];
    *tick %= last->start_tick + last->ticks;
    return layer_at(series->children, series->child_count, tick);
}

static bool looks_the_same(const dmd_layer *layer, uint32_t fps, uint32_t a, uint32_t b) {
    for (size_t i = 0; i < layer->span_image_count; i++) {
        const dmd_clip *clip = layer->span_images[i].clip;
        if (dmd_clip_frame_at(clip, a) != dmd_clip_frame_at(clip, b)) {
            return false;
        }
    }
    for (const dmd_layer_ramp *own = layer->moving_ramps; own; own = own->next) {
        if (dmd_ramp_shift(&own->ramp, a, layer->span_ticks) !=
            dmd_ramp_shift(&own->ramp, b, layer->span_ticks)) {
            return false;
        }
    }
    const dmd_motion *motion = &layer->motion;
    return (motion->travel == 0 || dmd_motion_at(motion, a) == dmd_motion_at(motion, b)) &&
           (!layer->clip ||
            dmd_clip_frame_at(layer->clip, a) == dmd_clip_frame_at(layer->clip, b)) &&
           dmd_layer_blinked_off(layer, a) == dmd_layer_blinked_off(layer, b) &&
           dmd_border_shift(layer, fps, a) == dmd_border_shift(layer, fps, b);
}

static void examine(const dmd_layer *layer, uint32_t fps, uint32_t tick, dmd_frame_info *info) {
    if (tick >= layer->span_ticks) {
        return;
    }
    if (dmd_layer_in_effect(layer, tick)) {
        info->hold_ticks = 1;
        return;
    }
    info->hold_ticks =
        (uint32_t)dmd_min_u64(info->hold_ticks, layer->span_ticks - layer->exit_ticks - tick);
    if (layer->moves) {
        uint32_t same = 1;
        while (same < info->hold_ticks && same < MAX_LOOK_AHEAD_TICKS &&
               looks_the_same(layer, fps, tick, tick + same)) {
            same++;
        }
        info->hold_ticks = same;
    }
    if (dmd_layer_blinked_off(layer, tick)) {
        return;
    }
    if (layer->field != DMD_NO_FIELD) {
        info->field_mask |= (uint16_t)(1U << layer->field);
    }
    if (layer->page->content->in_series) {
        size_t index = dmd_series_at(layer, &tick);
        examine(&layer->children[index], fps, tick, info);
        return;
    }
    for (size_t i = 0; i < layer->child_count; i++) {
        examine(&layer->children[i], fps, tick, info);
    }
}

const dmd_page *dmd_scene_source(const dmd_scene *scene, size_t page) {
    return scene->pages[page].layer->page;
}

dmd_frame_info dmd_scene_at(const dmd_scene *scene, uint32_t tick) {
    uint32_t own_tick = tick;
    size_t page = layer_at(scene->pages->layer, scene->page_count, &own_tick);
    const dmd_layer *layer = scene->pages[page].layer;
    dmd_frame_info info = {.tick = tick,
                           .hold_ticks = DMD_FOREVER,
                           .page = page,
                           .rest = !layer->moves && !dmd_layer_in_effect(layer, own_tick)};
    examine(layer, scene->fps, own_tick, &info);
    return info;
}

size_t dmd_scene_list_frames(const dmd_scene *scene, uint32_t *tick, dmd_frame_info *out,
                             size_t most) {
    size_t count = 0;
    for (; count < most && *tick < scene->ticks; count++) {
        out[count] = dmd_scene_at(scene, *tick);
        *tick += out[count].hold_ticks;
    }
    return count;
}
