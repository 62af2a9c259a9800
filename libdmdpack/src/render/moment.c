/* What a tick shows and how long that stays, found without drawing. A still page of any length
 * costs one frame because of this. */
#include "render/layer.h"

/* Looking further ahead for a slow scroll's next step would cost more than drawing again. */
#define MAX_LOOK_AHEAD_TICKS 256U

size_t dmd_series_at(const dmd_layer *series, uint32_t *tick) {
    size_t low = 0;
    size_t high = series->child_count - 1;
    const dmd_layer *last = &series->children[high];
    *tick %= last->start_tick + last->ticks;
    while (low < high) {
        size_t middle = high - (high - low) / 2;
        if (series->children[middle].start_tick <= *tick) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    *tick -= series->children[low].start_tick;
    return low;
}

static void limit_hold(dmd_scene_moment *moment, uint32_t ticks) {
    if (ticks < moment->hold_ticks) {
        moment->hold_ticks = ticks;
    }
}

static bool looks_the_same(const dmd_layer *layer, uint32_t fps, uint32_t a, uint32_t b) {
    const dmd_motion *motion = &layer->motion;
    return (motion->travel == 0 || dmd_motion_at(motion, a) == dmd_motion_at(motion, b)) &&
           (!layer->clip ||
            dmd_clip_frame_at(layer->clip, a) == dmd_clip_frame_at(layer->clip, b)) &&
           dmd_layer_blinked_off(layer, a) == dmd_layer_blinked_off(layer, b) &&
           dmd_border_shift(layer, fps, a) == dmd_border_shift(layer, fps, b);
}

static void examine(const dmd_layer *layer, uint32_t fps, uint32_t tick, dmd_scene_moment *moment) {
    if (tick >= layer->span_ticks) {
        return;
    }
    if (dmd_layer_in_effect(layer, tick)) {
        moment->hold_ticks = 1;
        return;
    }
    limit_hold(moment, layer->span_ticks - layer->exit_ticks - tick);
    if (layer->moves) {
        uint32_t same = 1;
        while (same < moment->hold_ticks && same < MAX_LOOK_AHEAD_TICKS &&
               looks_the_same(layer, fps, tick, tick + same)) {
            same++;
        }
        limit_hold(moment, same);
    }
    if (dmd_layer_blinked_off(layer, tick)) {
        return;
    }
    if (layer->field != DMD_NO_FIELD) {
        moment->field_mask |= (uint16_t)(1U << layer->field);
    }
    if (layer->in_series) {
        size_t index = dmd_series_at(layer, &tick);
        examine(&layer->children[index], fps, tick, moment);
        return;
    }
    for (size_t i = 0; i < layer->child_count; i++) {
        examine(&layer->children[i], fps, tick, moment);
    }
}

dmd_scene_moment dmd_scene_at(const dmd_scene *scene, uint32_t tick) {
    size_t low = 0;
    size_t high = scene->page_count - 1;
    while (low < high) {
        size_t middle = high - (high - low) / 2;
        if (scene->pages[middle].start_tick <= tick) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    const dmd_layer *layer = scene->pages[low].layer;
    uint32_t own_tick = tick - scene->pages[low].start_tick;
    dmd_scene_moment moment = {.tick = tick,
                               .hold_ticks = DMD_FOREVER,
                               .page = low,
                               .rest = !layer->moves && !dmd_layer_in_effect(layer, own_tick)};
    examine(layer, scene->fps, own_tick, &moment);
    return moment;
}

size_t dmd_scene_moments(const dmd_scene *scene, uint32_t *tick, dmd_scene_moment *out,
                         size_t most) {
    size_t count = 0;
    for (; count < most && *tick < scene->ticks; count++) {
        out[count] = dmd_scene_at(scene, *tick);
        *tick += out[count].hold_ticks;
    }
    return count;
}
