/* Gives a layer its colours: those of its background and border, and the gradients of its text. */
#include "base/utf8.h"
#include "render/gradient.h"
#include "render/layer.h"

#include <string.h>

/* `is_ink` for what is to be seen against the layer's ground. NULL when memory runs out. */
static const dmd_ramp *add_ramp(dmd_scene_builder *builder, dmd_layer *layer,
                                const dmd_gradient *gradient, dmd_box box, bool is_ink,
                                dmd_dither dither) {
    dmd_arena *arena = builder->context->arena;
    const dmd_ground *ground = is_ink && dither == DMD_DITHER_NONE ? &layer->ground : NULL;
    dmd_layer_ramp *own = dmd_arena_alloc(arena, 1, sizeof *own);
    if (!own || !dmd_ramp_make(builder->scene, arena, gradient, box, ground, &own->ramp)) {
        return NULL;
    }
    dmd_check_gradient(builder->scene, builder->context->diag, gradient, ground, dither);
    if (gradient->speed != 0) {
        own->next = layer->moving_ramps;
        layer->moving_ramps = own;
    }
    return &own->ramp;
}

static void paint_background(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    const dmd_gradient *gradient = page->background.gradient;
    dmd_box box = {0, 0, page->box.width, page->box.height};
    layer->background = dmd_curve_color(builder->scene->tone.curve, page->background.color);
    if (gradient) {
        layer->background_ramp = add_ramp(builder, layer, gradient, box, false, page->look.dither);
    }
    if (page->background.given && page->look.dither != DMD_DITHER_NONE &&
        !(gradient && gradient->speed != 0) &&
        dmd_canvas_new(builder->context->arena, box.width, box.height, false, &layer->backdrop)) {
        dmd_canvas_fill(&layer->backdrop, layer->background);
        if (layer->background_ramp) {
            dmd_ramp_fill(layer->background_ramp, 0, &layer->backdrop);
        }
        if (!dmd_dither_apply(&layer->backdrop, &builder->scene->tone, page->look.dither)) {
            dmd_out_of_memory(builder->context->diag);
        }
    }
}

/* Besides text, only a live field that is all patches takes a gradient, and patches cannot flow. */
static void check_content_gradient(dmd_scene_builder *builder, const dmd_layer *layer) {
    dmd_diag *diag = builder->context->diag;
    const dmd_page *page = layer->page;
    const dmd_gradient *gradient = page->look.gradient;
    if (!gradient || page->span_count > 0 || !(page->content->uses & DMD_USES_COLOR)) {
        return;
    }
    dmd_place place = page->content_place;
    place.context = NULL;
    if (!page->content->make_reading || page->content->prepare) {
        dmd_error(diag, place, "this needs a plain colour, and has the gradient on line %u",
                  gradient->place.line);
        dmd_hint(diag, "give it a 'color' of its own, such as white");
    } else if (gradient->speed != 0) {
        dmd_error(diag, place, "a live field cannot have the moving gradient on line %u",
                  gradient->place.line);
        dmd_hint(diag, "give it a 'color' of its own, which may be a gradient with no 'speed'; its "
                       "'background' may move");
    } else {
        dmd_check_gradient(builder->scene, diag, gradient,
                           page->look.dither == DMD_DITHER_NONE ? &layer->ground : NULL,
                           page->look.dither);
    }
}

void dmd_paint_layer(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    const dmd_optional_color *border = &page->border.color;
    builder->inverts |= page->invert;
    paint_background(builder, layer);
    layer->border = dmd_curve_color(builder->scene->tone.curve, border->color);
    if (border->gradient && page->border.style != DMD_BORDER_NONE) {
        layer->border_ramp =
            add_ramp(builder, layer, border->gradient,
                     (dmd_box){0, 0, page->box.width, page->box.height}, true, DMD_DITHER_NONE);
    }
    check_content_gradient(builder, layer);
}

static uint32_t count_characters(const char *text) {
    uint32_t count = 0;
    for (const char *end = text + strlen(text); text < end; count++) {
        dmd_utf8_next(&text, end);
    }
    return count;
}

/* Round the clusters from `*next` on that come before the character `end`, which it moves past. */
static dmd_box take_clusters(const dmd_text_block *block, size_t *next, uint32_t end) {
    dmd_box box = {0};
    for (; *next < block->cluster_count && block->clusters[*next].character < end; ++*next) {
        box = dmd_box_union(box, block->clusters[*next].box);
    }
    return dmd_box_intersect(box, block->box);
}

/* Scrolling text would show little of a gradient that was as long as itself, so it passes through
 * one that is as long as its box. */
static dmd_box whole_text_box(const dmd_layer *layer, dmd_scroll scroll) {
    dmd_box box = layer->text->box;
    box.width = dmd_scroll_is_sideways(scroll) ? layer->inner.width : box.width;
    box.height = dmd_scroll_is_vertical(scroll) ? layer->inner.height : box.height;
    return box;
}

void dmd_paint_text(dmd_scene_builder *builder, dmd_layer *layer, dmd_scroll scroll,
                    dmd_span_cursor *cursor) {
    const dmd_page *page = layer->page;
    dmd_arena *arena = builder->context->arena;
    DMD_ARRAY(dmd_painted_run) runs = {0};
    const dmd_ramp *whole = NULL;
    for (size_t next = 0; next < layer->text->cluster_count && cursor->span < page->span_count;) {
        const dmd_span *span = &page->spans[cursor->span];
        cursor->end = cursor->end > cursor->first ? cursor->end
                                                  : cursor->first + count_characters(span->text);
        dmd_box box = take_clusters(layer->text, &next, cursor->end);
        dmd_painted_run run = {cursor->first, cursor->end, NULL, false};
        if (span->gradient && box.width > 0 && dmd_span_takes_color(span, &builder->scene->tone)) {
            bool inherited = span->gradient == page->look.gradient;
            run.ramp = inherited && whole
                           ? whole
                           : add_ramp(builder, layer, span->gradient,
                                      inherited ? whole_text_box(layer, scroll) : box, true,
                                      page->look.dither);
            whole = inherited ? run.ramp : whole;
            run.fixed = inherited && scroll != DMD_SCROLL_NONE && run.ramp &&
                        (dmd_scroll_is_sideways(scroll) ? run.ramp->step_x : run.ramp->step_y) != 0;
        }
        if (run.ramp) {
            layer->repaints |= run.fixed || span->gradient->speed != 0;
            DMD_ARRAY_ADD_IN(&runs, arena, run);
        }
        /* A span may go on into the next boxful. */
        if (next < layer->text->cluster_count) {
            *cursor = (dmd_span_cursor){cursor->span + 1, cursor->end, cursor->end};
        }
    }
    dmd_text_block *painted =
        runs.count > 0 ? dmd_arena_copy(arena, layer->text, 1, sizeof *painted) : NULL;
    if (painted) {
        painted->paint = (dmd_text_paint){.runs = runs.items, .run_count = runs.count};
        layer->text = painted;
    }
}
