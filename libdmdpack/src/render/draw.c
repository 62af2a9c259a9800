/* Draws layers: background, content, border, negative, and the effect round them all. */
#include "render/layer.h"

#include "base/numbers.h"
#include "render/transition.h"

#include <math.h>

/* A marching border is dashes of this many of its widths, with gaps of the same. */
#define DASH_WIDTHS 2

typedef struct {
    const dmd_scene *scene;
    uint16_t *scratch; /* what is still free of it */
    bool *failed;
} draw_state;

/* A layer with its neighbours in a series, which may be NULL. */
typedef struct {
    const dmd_layer *own, *before, *after;
} neighbors;

/* The clusters of a text that show, in reading order. */
typedef struct {
    size_t first, end;
} letters;

static const letters all_letters = {0, SIZE_MAX};

static void draw_layer(draw_state state, const neighbors *layers, uint32_t tick,
                       const dmd_canvas *target);

static void draw_letters(const dmd_text_block *text, letters shown, const dmd_canvas *target,
                         int32_t x, int32_t y) {
    if (shown.first == 0) {
        dmd_text_draw(text, shown.end, target, x, y);
        return;
    }
    for (size_t i = shown.first; i < text->cluster_count; i++) {
        dmd_box box = text->clusters[i].box;
        box = dmd_box_intersect((dmd_box){0, 0, target->width, target->height},
                                (dmd_box){box.x + x, box.y + y, box.width, box.height});
        if (box.width > 0) {
            dmd_canvas part = dmd_canvas_view(target, box);
            dmd_text_block moved = *text;
            moved.paint.x = box.x;
            moved.paint.y = box.y;
            dmd_text_draw(&moved, SIZE_MAX, &part, x - box.x, y - box.y);
        }
    }
}

static dmd_canvas take_canvas(draw_state *state, const dmd_canvas *like) {
    dmd_canvas canvas = {.width = like->width, .height = like->height, .stride = like->width};
    for (int plane = 0; plane <= DMD_ALPHA; plane++) {
        canvas.planes[plane] = state->scratch;
        state->scratch += (size_t)like->width * (size_t)like->height;
    }
    dmd_canvas_clear(&canvas);
    return canvas;
}

/* Text whose colours change is dithered afresh, with a pattern that stays where it is. */
static void draw_text(draw_state state, const dmd_layer *layer, uint32_t tick, letters shown,
                      dmd_box box, const dmd_canvas *target) {
    dmd_dither dither = layer->repaints ? layer->page->look.dither : DMD_DITHER_NONE;
    dmd_text_block text = *layer->text;
    text.paint.tick = tick;
    text.paint.ticks = layer->span_ticks;
    dmd_canvas canvas = dither == DMD_DITHER_NONE ? *target : take_canvas(&state, target);
    draw_letters(&text, shown, &canvas, box.x - text.box.x, box.y - text.box.y);
    if (dither != DMD_DITHER_NONE) {
        *state.failed |= !dmd_dither_apply(&canvas, &state.scene->tone, dither);
        dmd_canvas_draw(target, &canvas, 0, 0);
    }
}

/* The animations in a text whose `content_box` is now at `box`. */
static void draw_span_images(draw_state state, const dmd_layer *layer, uint32_t tick, letters shown,
                             dmd_box box, const dmd_canvas *target) {
    dmd_box view = dmd_box_intersect(box, (dmd_box){0, 0, target->width, target->height});
    for (size_t i = 0; layer->text && i < layer->span_image_count; i++) {
        const dmd_span_image *image = &layer->span_images[i];
        int32_t x = box.x - layer->text->box.x + image->box.x;
        int32_t y = box.y - layer->text->box.y + image->box.y;
        dmd_box outlined = {x - 1, y - 1, image->box.width + 2, image->box.height + 2};
        if (image->clip->frame_count == 1 || image->cluster < shown.first ||
            image->cluster >= shown.end || dmd_box_intersect(outlined, view).width == 0) {
            continue;
        }
        dmd_canvas frame;
        if (!dmd_clip_frame(image->clip, dmd_clip_frame_at(image->clip, tick), state.scratch,
                            &frame)) {
            *state.failed = true;
            return;
        }
        dmd_canvas part = dmd_canvas_view(target, view);
        dmd_text_draw_frame(layer->text, &frame, &part, x - view.x, y - view.y);
    }
}

/* Draws the content's one copy, or in a loop each copy that is in view. */
static void draw_content(draw_state state, const dmd_layer *layer, uint32_t tick, letters shown,
                         const dmd_canvas *target) {
    const dmd_motion *motion = &layer->motion;
    dmd_box box = layer->content_box;
    dmd_canvas picture = layer->picture;
    if (layer->clip && !dmd_clip_frame(layer->clip, dmd_clip_frame_at(layer->clip, tick),
                                       state.scratch, &picture)) {
        *state.failed = true;
        return;
    }
    int32_t *position = motion->step_y ? &box.y : &box.x;
    int64_t at = *position;
    int64_t end = at + 1;
    if (motion->travel > 0) {
        at = motion->start + (motion->step_x + motion->step_y) * dmd_motion_at(motion, tick);
        end = at + 1;
    }
    if (motion->loop) {
        at = at % motion->travel - 2 * motion->travel;
        end = motion->step_y ? target->height : target->width;
    }
    for (; at < end; at += motion->loop ? motion->travel : 1) {
        *position = (int32_t)at;
        if (layer->text && (picture.width == 0 || shown.first > 0 || shown.end < SIZE_MAX)) {
            draw_text(state, layer, tick, shown, box, target);
        } else {
            dmd_canvas_draw(target, &picture, box.x, box.y);
        }
        draw_span_images(state, layer, tick, shown, box, target);
    }
}

/* A page that may be passed over must not show in the effect of one that is not. */
static const dmd_layer *if_sure_to_show(const dmd_layer *other, const dmd_layer *own) {
    return other->page->variant == 0 || other->page->variant == own->page->variant ? other : NULL;
}

/* A series of one has no neighbours: a page that wiped over itself would seem to do nothing. In
 * the `first_round`, nothing has shown before the first page. */
static neighbors neighbors_of(const dmd_layer *layers, size_t count, size_t index,
                              bool first_round) {
    bool opens = first_round && index == 0 && !layers->page->enter.seamless;
    const dmd_layer *own = &layers[index];
    return (neighbors){
        own,
        count > 1 && !opens ? if_sure_to_show(&layers[(index + count - 1) % count], own) : NULL,
        count > 1 ? if_sure_to_show(&layers[(index + 1) % count], own) : NULL};
}

static void draw_children(draw_state state, const dmd_layer *layer, uint32_t tick,
                          const dmd_canvas *target) {
    if (layer->page->content->in_series) {
        const dmd_layer *last = &layer->children[layer->child_count - 1];
        bool first_round = tick < last->start_tick + last->ticks;
        size_t index = dmd_series_at(layer, &tick);
        neighbors current = neighbors_of(layer->children, layer->child_count, index, first_round);
        draw_layer(state, &current, tick, target);
        return;
    }
    for (size_t i = 0; i < layer->child_count; i++) {
        neighbors zone = {.own = &layer->children[i]};
        dmd_canvas part = dmd_canvas_view(target, layer->children[i].box);
        draw_layer(state, &zone, tick, &part);
    }
}

/* How far clockwise from the top left corner a pixel of the border is. */
static int32_t round_the_border(const dmd_canvas *canvas, int32_t width, int32_t x, int32_t y) {
    int32_t across = canvas->width - width;
    int32_t down = canvas->height - width;
    if (y < width && x < across) {
        return x;
    }
    if (x >= across && y < down) {
        return across + y;
    }
    if (y >= down && x >= width) {
        return across + down + canvas->width - 1 - x;
    }
    return 2 * across + down + canvas->height - 1 - y;
}

static void draw_border(const dmd_layer *layer, uint32_t fps, uint32_t tick,
                        const dmd_canvas *target) {
    const dmd_ramp *ramp = layer->border_ramp;
    int32_t ramp_shift = ramp ? dmd_ramp_shift(ramp, tick, layer->span_ticks) : 0;
    int64_t shift = dmd_border_shift(layer, fps, tick);
    const dmd_border *border = &layer->page->border;
    int64_t dash = (int64_t)DASH_WIDTHS * dmd_max(border->width, 1);
    for (int32_t y = 0; y < target->height; y++) {
        for (int32_t x = 0; x < target->width; x++) {
            if (x == border->width && y >= border->width && y < target->height - border->width) {
                x = dmd_max(x, target->width - border->width);
            }
            int64_t phase =
                (round_the_border(target, border->width, x, y) - shift % (2 * dash) + 2 * dash) %
                (2 * dash);
            if (border->style == DMD_BORDER_STILL || phase < dash) {
                dmd_canvas pixel = dmd_canvas_view(target, (dmd_box){x, y, 1, 1});
                dmd_canvas_fill(&pixel,
                                ramp ? dmd_ramp_light(ramp, ramp_shift, x, y) : layer->border);
            }
        }
    }
}

dmd_light dmd_scene_negative(const dmd_scene *scene, dmd_light light) {
    int32_t brightest = dmd_max(light.channels[DMD_RED],
                                dmd_max(light.channels[DMD_GREEN], light.channels[DMD_BLUE]));
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        light.channels[plane] =
            scene->negatives[scene->tone.one_color ? brightest : light.channels[plane]];
    }
    return light;
}

void dmd_scene_invert(const dmd_scene *scene, const dmd_canvas *canvas) {
    for (int32_t y = 0; y < canvas->height; y++) {
        uint16_t *red = dmd_canvas_row(canvas, DMD_RED, y);
        uint16_t *green = dmd_canvas_row(canvas, DMD_GREEN, y);
        uint16_t *blue = dmd_canvas_row(canvas, DMD_BLUE, y);
        for (int32_t x = 0; x < canvas->width; x++) {
            dmd_light light = dmd_scene_negative(scene, (dmd_light){{red[x], green[x], blue[x]}});
            red[x] = light.channels[DMD_RED];
            green[x] = light.channels[DMD_GREEN];
            blue[x] = light.channels[DMD_BLUE];
        }
    }
}

static void dim(const dmd_canvas *canvas, uint16_t gain) {
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        for (int32_t y = 0; y < canvas->height; y++) {
            uint16_t *row = dmd_canvas_row(canvas, plane, y);
            for (int32_t x = 0; x < canvas->width; x++) {
                row[x] = dmd_light_scale(row[x], gain);
            }
        }
    }
}

static void draw_without_effect(draw_state state, const dmd_layer *layer, uint32_t tick,
                                letters shown, const dmd_canvas *target) {
    if (layer->backdrop.width > 0) {
        dmd_canvas_draw(target, &layer->backdrop, 0, 0);
    } else if (layer->background_ramp) {
        const dmd_ramp *ramp = layer->background_ramp;
        dmd_ramp_fill(ramp, dmd_ramp_shift(ramp, tick, layer->span_ticks), target);
        *state.failed |= !dmd_dither_apply(target, &state.scene->tone, layer->page->look.dither);
    } else if (dmd_page_has_background(layer->page)) {
        dmd_canvas_fill(target, layer->background);
    }
    dmd_canvas inner = dmd_canvas_view(target, layer->inner);
    if (!dmd_layer_blinked_off(layer, tick)) {
        if (layer->child_count > 0) {
            draw_children(state, layer, tick, &inner);
        } else if (layer->content_box.width > 0) {
            draw_content(state, layer, tick, shown, &inner);
        }
    }
    if (layer->page->border.style != DMD_BORDER_NONE) {
        draw_border(layer, state.scene->fps, tick, target);
    }
    if (layer->page->invert) {
        dmd_scene_invert(state.scene, target);
    }
    if (layer->scene_page && layer->scene_page->gain < DMD_FULL_LIGHT) {
        dim(target, layer->scene_page->gain);
    }
}

/* Text is typed, or rubbed out, in its own reading order, or for `left` against it. */
static letters typed_letters(const dmd_text_block *text, const dmd_transition *transition) {
    size_t done = (size_t)ceil(transition->progress * (double)text->cluster_count);
    bool forwards = transition->effect->direction != DMD_DIRECTION_LEFT;
    size_t edge = forwards ? done : text->cluster_count - done;
    return forwards != transition->leaving ? (letters){0, edge} : (letters){edge, SIZE_MAX};
}

/* A page enters over the last picture of the one before, unless that has left by an effect of its
 * own. It leaves nothing behind, but `push` brings in the next page if that has no way of its own.
 */
static bool draw_neighbor(draw_state state, const neighbors *layers,
                          const dmd_transition *transition) {
    const dmd_layer *other = transition->leaving ? layers->after : layers->before;
    if (!other ||
        (transition->leaving ? other->enter_ticks > 0 || transition->effect->kind != DMD_EFFECT_PUSH
                             : other->exit_ticks > 0)) {
        return false;
    }
    draw_without_effect(state, other, transition->leaving ? 0 : other->span_ticks - 1, all_letters,
                        &transition->other);
    return true;
}

/* Outside an effect's `area`, the page shows as it is. */
static void mix_pages(const dmd_transition *whole) {
    dmd_box area = whole->effect->area;
    dmd_transition part = *whole;
    if (area.width > 0) {
        dmd_canvas_draw(&whole->mix, &whole->own, 0, 0);
        part.own = dmd_canvas_view(&whole->own, area);
        part.other = dmd_canvas_view(&whole->other, area);
        part.mix = dmd_canvas_view(&whole->mix, area);
    }
    dmd_transition_draw(&part);
}

static void draw_layer(draw_state state, const neighbors *layers, uint32_t tick,
                       const dmd_canvas *target) {
    const dmd_layer *layer = layers->own;
    if (tick >= layer->span_ticks) {
        return;
    }
    if (!dmd_layer_in_effect(layer, tick)) {
        draw_without_effect(state, layer, tick, all_letters, target);
        return;
    }
    dmd_transition transition = {.leaving = tick >= layer->enter_ticks,
                                 .coarse = state.scene->tone.bits <= DMD_COARSE_BITS};
    transition.effect = transition.leaving ? &layer->page->exit : &layer->page->enter;
    transition.progress = transition.leaving
                              ? 1 - (double)(layer->span_ticks - 1 - tick) / layer->exit_ticks
                              : (double)tick / layer->enter_ticks;
    if (layer->text && transition.effect->kind == DMD_EFFECT_TYPEWRITER) {
        draw_without_effect(state, layer, tick, typed_letters(layer->text, &transition), target);
        return;
    }
    transition.own = take_canvas(&state, target);
    transition.other = take_canvas(&state, target);
    transition.mix = take_canvas(&state, target);
    draw_without_effect(state, layer, tick, all_letters, &transition.own);
    transition.has_other = draw_neighbor(state, layers, &transition);
    mix_pages(&transition);
    dmd_canvas_draw(target, &transition.mix, 0, 0);
}

bool dmd_scene_draw(const dmd_scene *scene, const dmd_frame_info *info, bool alone,
                    uint16_t *scratch, const dmd_canvas *canvas) {
    const dmd_scene_page *page = &scene->pages[info->page];
    const dmd_scene_program *program = &scene->programs[page->program];
    const dmd_scene_page *first = &scene->pages[program->first_page];
    /* A pack holds one round, which also has to serve at power-on and on a change of program. */
    neighbors layers =
        alone ? (neighbors){.own = page->layer}
              : neighbors_of(first->layer, program->page_count, (size_t)(page - first), true);
    bool failed = false;
    dmd_canvas_clear(canvas);
    draw_layer((draw_state){scene, scratch, &failed}, &layers, info->tick - page->start_tick,
               canvas);
    return !failed;
}
