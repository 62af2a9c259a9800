/* How long layers last, and how fast they scroll. */
#include "render/layer.h"

#include "base/limits.h"

#include <math.h>
#include <stdlib.h>

#define DEFAULT_DURATION_MS 3000U
/* Longer than any sign may be, yet short enough that two such lengths add up in 32 bits. */
#define TOO_LONG_TICKS (2U * DMD_MAX_SIGN_SECONDS * DMD_MAX_FPS)
/* Lets 3 * (1 / 3.0) count as a whole pixel. */
#define ROUNDING_SLACK 1e-7
/* A speed typed to three figures, such as 8.57 for 60 / 7, counts as the even one. */
#define EVEN_TOLERANCE 0.002

static uint32_t bounded(double ticks) {
    return ticks < TOO_LONG_TICKS ? (uint32_t)ticks : TOO_LONG_TICKS;
}

/* The nearest whole number of ticks, but at least one for any time above 0. */
static uint32_t ticks_of(uint32_t fps, uint32_t ms) {
    uint32_t ticks = bounded(round((double)ms * fps / 1000));
    return ticks == 0 && ms > 0 ? 1 : ticks;
}

/* A scroll is smooth when each step takes as many frames, and goes as many pixels, as the last. */
static double pixels_per_tick(dmd_scene_builder *builder, const dmd_look *look) {
    double fps = builder->scene->fps;
    if (look->speed <= 0) {
        return 1;
    }
    bool slow = look->speed < fps;
    double ratio = slow ? fps / look->speed : look->speed / fps;
    if (fabs(ratio - round(ratio)) <= EVEN_TOLERANCE * ratio) {
        return slow ? 1 / round(ratio) : round(ratio);
    }
    dmd_diag *diag = builder->context->diag;
    dmd_warning(diag, look->speed_place,
                "a speed of %g at %g fps moves in uneven steps, and will judder", look->speed, fps);
    dmd_hint(diag, "use %.4g or %.4g, or change fps", slow ? fps / ceil(ratio) : fps * floor(ratio),
             slow ? fps / floor(ratio) : fps * ceil(ratio));
    return look->speed / fps;
}

void dmd_motion_prepare(dmd_scene_builder *builder, dmd_layer *layer, dmd_scroll scroll,
                        int32_t period) {
    dmd_motion *motion = &layer->motion;
    motion->step_x = (scroll == DMD_SCROLL_RIGHT) - (scroll == DMD_SCROLL_LEFT);
    motion->step_y = (scroll == DMD_SCROLL_DOWN) - (scroll == DMD_SCROLL_UP);
    if (scroll == DMD_SCROLL_NONE) {
        return;
    }
    int32_t room = motion->step_x ? layer->inner.width : layer->inner.height;
    int32_t length = motion->step_x ? layer->content_box.width : layer->content_box.height;
    bool backwards = motion->step_x + motion->step_y < 0;
    motion->pixels_per_tick = pixels_per_tick(builder, &layer->page->look);
    motion->loop = layer->page->look.loop && period > 0;
    if (motion->loop) {
        /* Text that moves right is read from its right end, so that end shows first. */
        motion->start = layer->text && motion->step_x > 0 ? room - length : 0;
        motion->travel = period;
    } else {
        motion->start = backwards ? room : -length;
        motion->travel = (int64_t)room + length;
    }
}

static int64_t whole_pixels(double pixels_per_tick, uint32_t tick) {
    return (int64_t)floor(pixels_per_tick * tick + ROUNDING_SLACK);
}

static uint32_t ticks_to_move(const dmd_motion *motion, int64_t pixels) {
    return bounded(ceil((double)pixels / motion->pixels_per_tick - ROUNDING_SLACK));
}

uint32_t dmd_motion_pass_ticks(const dmd_motion *motion) {
    return ticks_to_move(motion, motion->travel);
}

int64_t dmd_motion_at(const dmd_motion *motion, uint32_t tick) {
    if (motion->loop) {
        return whole_pixels(motion->pixels_per_tick, tick) % motion->travel;
    }
    uint32_t pass_ticks = dmd_motion_pass_ticks(motion);
    return whole_pixels(motion->pixels_per_tick, pass_ticks > 0 ? tick % pass_ticks : 0);
}

int64_t dmd_border_shift(const dmd_layer *layer, uint32_t fps, uint32_t tick) {
    const dmd_border *border = &layer->page->border;
    if (border->style != DMD_BORDER_MARCHING) {
        return 0;
    }
    int64_t pixels = whole_pixels(fabs(border->speed) / fps, tick);
    return border->speed < 0 ? -pixels : pixels;
}

/* The whole rounds of the layer's slowest gradient that come nearest to `ticks`. */
static uint32_t whole_rounds(const dmd_layer *layer, uint32_t ticks) {
    double longest = 1;
    for (const dmd_layer_ramp *own = layer->moving_ramps; own; own = own->next) {
        longest = fmax(longest, own->ramp.period / fabs(own->ramp.pixels_per_tick));
    }
    return bounded(round(fmax(round(ticks / longest), 1) * longest));
}

static uint32_t natural_ticks(const dmd_scene_builder *builder, dmd_layer *layer) {
    uint32_t ticks = layer->player_ticks;
    for (dmd_layer *child = layer->children; child && child < layer->children + layer->child_count;
         child++) {
        child->start_tick = layer->page->content->in_series ? ticks : 0;
        uint32_t end = bounded((double)child->start_tick + child->ticks);
        ticks = end > ticks ? end : ticks;
    }
    if (layer->motion.travel > 0) {
        ticks = ticks_to_move(&layer->motion, layer->motion.travel);
    } else if (layer->clip) {
        ticks = layer->clip->ticks;
    }
    uint32_t still = ticks_of(builder->scene->fps, DEFAULT_DURATION_MS);
    if (ticks > 0) {
        return ticks == still && layer->child_count > 0 ? whole_rounds(layer, ticks) : ticks;
    }
    /* Words take time to read, however short an animation among them is. */
    ticks = whole_rounds(layer, still);
    for (size_t i = 0; i < layer->span_image_count; i++) {
        uint32_t loop = layer->span_images[i].clip->ticks;
        ticks = loop > ticks ? loop : ticks;
    }
    return ticks;
}

static bool moves(const dmd_layer *layer) {
    bool moving = layer->motion.travel > 0 || (layer->clip && layer->clip->frame_count > 1) ||
                  layer->blink_ticks > 0 || layer->moving_ramps ||
                  layer->page->border.style == DMD_BORDER_MARCHING ||
                  (layer->page->content->in_series && layer->child_count > 1);
    for (size_t i = 0; i < layer->span_image_count; i++) {
        moving |= layer->span_images[i].clip->frame_count > 1;
    }
    for (size_t i = 0; i < layer->child_count; i++) {
        const dmd_layer *child = &layer->children[i];
        moving |= child->moves || child->enter_ticks > 0 || child->exit_ticks > 0;
    }
    return moving;
}

void dmd_layer_add(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    uint32_t fps = builder->scene->fps;
    layer->enter_ticks = ticks_of(fps, page->enter.duration_ms);
    layer->exit_ticks = ticks_of(fps, page->exit.duration_ms);
    layer->blink_ticks = ticks_of(fps, page->blink_ms);
    if (layer->blink_ticks == 1) {
        dmd_error(builder->context->diag, page->blink_place,
                  "a blink of %u ms is less than two frames at %u fps", page->blink_ms, fps);
        dmd_hint(builder->context->diag, "use a longer period, such as 500ms");
    }
    layer->moves = moves(layer);
    layer->ticks = natural_ticks(builder, layer);
    if (page->duration_ms > 0) {
        layer->ticks = ticks_of(fps, page->duration_ms);
    } else if (layer->ticks < layer->enter_ticks + layer->exit_ticks) {
        layer->ticks = bounded(layer->enter_ticks + layer->exit_ticks);
    }
    DMD_ARRAY_ADD_IN(builder->siblings, builder->context->arena, *layer);
}

/* An effect with no duration of its own takes no longer than the page then shows whole. */
static void shorten_untimed_effects(dmd_layer *layer) {
    bool enter = layer->enter_ticks > 0 && !layer->page->enter.duration_place.source;
    bool exit = layer->exit_ticks > 0 && !layer->page->exit.duration_place.source;
    uint32_t timed = (enter ? 0 : layer->enter_ticks) + (exit ? 0 : layer->exit_ticks);
    uint32_t left = timed < layer->span_ticks ? layer->span_ticks - timed : 0;
    uint32_t share = left / (1U + enter + exit);
    share = share > 0 ? share : 1;
    if (enter && share < layer->enter_ticks) {
        layer->enter_ticks = share;
    }
    if (exit && share < layer->exit_ticks) {
        layer->exit_ticks = share;
    }
}

static void fit_effects(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    shorten_untimed_effects(layer);
    uint32_t wanted = layer->enter_ticks + layer->exit_ticks;
    double seconds = (double)wanted / builder->scene->fps;
    if (wanted <= layer->span_ticks) {
        return;
    }
    /* Two effects that fill a page exactly may each have been rounded up by half a tick. */
    if (wanted > layer->span_ticks + 1) {
        dmd_error(builder->context->diag, layer->exit_ticks ? page->exit.place : page->enter.place,
                  "the effects take %.3g s, but the page lasts only %.3g s", seconds,
                  (double)layer->span_ticks / builder->scene->fps);
        dmd_hint(builder->context->diag,
                 "give the page a longer duration, or the effect a shorter one");
    }
    layer->enter_ticks =
        layer->enter_ticks < layer->span_ticks ? layer->enter_ticks : layer->span_ticks;
    layer->exit_ticks = layer->span_ticks - layer->enter_ticks;
}

static void warn_of_unseen_text(dmd_scene_builder *builder, const dmd_layer *layer) {
    const dmd_motion *motion = &layer->motion;
    if (!layer->text || motion->travel == 0 || motion->loop) {
        return;
    }
    int32_t length = motion->step_x ? layer->content_box.width : layer->content_box.height;
    if (layer->span_ticks <= ticks_to_move(motion, length) &&
        layer->span_ticks < ticks_to_move(motion, motion->travel)) {
        double fps = builder->scene->fps;
        dmd_warning(builder->context->diag, layer->page->content_place,
                    "the page ends after %.3g s, before the end of this text has scrolled in",
                    layer->span_ticks / fps);
        dmd_hint(builder->context->diag, "leave 'duration' out, and it lasts one pass: %.3g s",
                 ticks_to_move(motion, motion->travel) / fps);
    }
}

static void warn_of_unseen_pages(dmd_scene_builder *builder, const dmd_layer *layer) {
    if (layer->page->content->plays_through && layer->child_count > 0 &&
        layer->span_ticks <= layer->children[layer->child_count - 1].start_tick) {
        double fps = builder->scene->fps;
        dmd_warning(builder->context->diag, layer->page->content_place,
                    "the page ends after %.3g s, before the last of these rows have shown",
                    layer->span_ticks / fps);
        dmd_hint(builder->context->diag,
                 "give the page 'duration: auto', and it lasts for them all: %g s; a 'duration' "
                 "beside 'table' is that of each boxful",
                 layer->ticks / fps);
    }
}

void dmd_layer_span(dmd_scene_builder *builder, dmd_layer *layer, uint32_t span_ticks) {
    layer->span_ticks = span_ticks;
    fit_effects(builder, layer);
    warn_of_unseen_text(builder, layer);
    warn_of_unseen_pages(builder, layer);
    for (size_t i = 0; i < layer->child_count; i++) {
        dmd_layer *child = &layer->children[i];
        bool leaves =
            child->page->duration_ms > 0 && child->exit_ticks > 0 && child->ticks < span_ticks;
        dmd_layer_span(builder, child,
                       layer->page->content->in_series || leaves ? child->ticks : span_ticks);
    }
}
