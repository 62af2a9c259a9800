/* Gives layout the sizes of icons and images, and then their pixels at the size that it chose. */
#include "content/span_picture.h"

#include "base/limits.h"
#include "base/numbers.h"

typedef struct {
    dmd_text_picture picture; /* first, since layout hands this back */
    dmd_scene_builder *builder;
    const dmd_span *span;
    dmd_clip_request request; /* these two are for an image alone */
    const dmd_clip *largest;  /* at the height of the box; it tells the file's own size */
} span_picture;

/* An icon or a clip at one size, which is drawn once however many spans show it. */
typedef struct {
    dmd_text_pixels pixels;
    uint8_t *alpha;
    dmd_light *colors;
    bool drawn;
} shared_pixels;

static shared_pixels *pixels_for(dmd_scene_builder *builder, const void *source, dmd_box size,
                                 bool colored) {
    dmd_arena *arena = builder->context->arena;
    const uintptr_t key[] = {(uintptr_t)source, (uintptr_t)size.height, colored};
    builder->span_pixels.arena = arena;
    void **cached = dmd_hash_table_at(&builder->span_pixels, key, sizeof key);
    if (cached && !*cached) {
        size_t count = (size_t)size.width * (size_t)size.height;
        shared_pixels made = {
            .alpha = dmd_arena_alloc(arena, count, 1),
            .colors = colored ? dmd_arena_alloc(arena, count, sizeof(dmd_light)) : NULL,
        };
        made.pixels = (dmd_text_pixels){made.alpha, made.colors};
        *cached = dmd_arena_exhausted(arena) ? NULL : dmd_arena_copy(arena, &made, 1, sizeof made);
    }
    if (!cached || !*cached) {
        dmd_out_of_memory(builder->context->diag);
        return NULL;
    }
    return *cached;
}

static dmd_box measure_icon(const dmd_text_picture *picture, dmd_box room) {
    (void)picture;
    int32_t side = dmd_icon_size_within(dmd_min(room.width, room.height));
    return (dmd_box){0, 0, side, side};
}

static const dmd_text_pixels *draw_icon(const dmd_text_picture *picture, dmd_box size) {
    const span_picture *self = (const span_picture *)picture;
    const dmd_icon *icon = self->span->icon;
    const dmd_tone *tone = &self->builder->scene->tone;
    shared_pixels *shared =
        pixels_for(self->builder, icon->words, size, !dmd_span_takes_color(self->span, tone));
    if (shared && !shared->drawn) {
        dmd_icon_draw(icon, size.height, tone, shared->alpha, shared->colors);
        shared->drawn = true;
    }
    return shared ? &shared->pixels : NULL;
}

static dmd_fit_box line_of(int32_t height) {
    return (dmd_fit_box){DMD_FIT_CONTAIN, {.size = (int32_t)DMD_MAX_WALL_SIDE}, {.size = height}};
}

static dmd_box measure_image(const dmd_text_picture *picture, dmd_box room) {
    const dmd_clip *largest = ((const span_picture *)picture)->largest;
    dmd_fit_box fit = line_of(room.height);
    dmd_fit_plan plan = dmd_fit_plan_for(&fit, largest->source_width, largest->source_height);
    return (dmd_box){0, 0, (int32_t)plan.x.kept, (int32_t)plan.y.kept};
}

static const dmd_clip *clip_at(const span_picture *self, dmd_box size) {
    if (size.width == self->largest->box.width && size.height == self->largest->box.height) {
        return self->largest;
    }
    dmd_clip_request request = self->request;
    request.fit = (dmd_fit_box){DMD_FIT_STRETCH, {.size = size.width}, {.size = size.height}};
    return dmd_clip_load(self->builder->clips, &request);
}

/* A glyph's colours are not premultiplied. */
static void copy_canvas(const dmd_canvas *canvas, const shared_pixels *to) {
    for (int32_t i = 0; i < canvas->width * canvas->height; i++) {
        uint32_t alpha = canvas->planes[DMD_ALPHA] ? canvas->planes[DMD_ALPHA][i] : DMD_FULL_LIGHT;
        to->alpha[i] = (uint8_t)dmd_light_scale(UINT8_MAX, (uint16_t)alpha);
        for (int plane = 0; plane < DMD_COLOR_CHANNELS && alpha > 0; plane++) {
            to->colors[i].channels[plane] = (uint16_t)dmd_min_u64(
                (uint64_t)canvas->planes[plane][i] * DMD_FULL_LIGHT / alpha, DMD_FULL_LIGHT);
        }
    }
}

/* An animation leaves its place clear, for the layer to draw each frame in. */
static const dmd_text_pixels *draw_image(const dmd_text_picture *picture, dmd_box size) {
    const span_picture *self = (const span_picture *)picture;
    const dmd_clip *clip = clip_at(self, size);
    shared_pixels *shared = clip ? pixels_for(self->builder, clip, size, true) : NULL;
    if (shared && !shared->drawn && clip->frame_count == 1) {
        copy_canvas(&clip->still, shared);
        shared->drawn = true;
    }
    return shared ? &shared->pixels : NULL;
}

bool dmd_span_picture(dmd_scene_builder *builder, const dmd_layer *layer, const dmd_span *span,
                      const dmd_text_picture **out) {
    *out = NULL;
    if (!span->icon && !span->image) {
        return true;
    }
    span_picture *self = dmd_arena_alloc(builder->context->arena, 1, sizeof *self);
    if (!self) {
        return dmd_out_of_memory(builder->context->diag);
    }
    *self = (span_picture){{measure_icon, draw_icon, span->fills}, builder, .span = span};
    *out = &self->picture;
    if (span->icon) {
        return true;
    }
    self->picture = (dmd_text_picture){.measure = measure_image, .draw = draw_image};
    self->request = (dmd_clip_request){
        .path = span->image,
        .place = span->place,
        .fit = line_of(dmd_max(layer->inner.height, 1)),
        .dither = layer->page->look.dither,
        .threshold = layer->page->look.threshold,
        .behind = layer->behind,
    };
    self->largest = dmd_clip_load(builder->clips, &self->request);
    return self->largest != NULL;
}

void dmd_find_span_images(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_text_block *text = layer->text;
    DMD_ARRAY(dmd_span_image) found = {0};
    for (size_t i = 0; i < text->cluster_count; i++) {
        const span_picture *self = (const span_picture *)text->clusters[i].picture;
        if (!self || !self->largest) {
            continue;
        }
        dmd_box box = text->clusters[i].box;
        int32_t margin = text->outlined;
        box = (dmd_box){box.x + margin, box.y + margin, box.width - 2 * margin,
                        box.height - 2 * margin};
        const dmd_clip *clip = clip_at(self, box);
        if (clip) {
            DMD_ARRAY_ADD(&found, (dmd_span_image){clip, box, i, self->span->place});
        }
    }
    if (!DMD_ARRAY_KEEP(&found, builder->context->arena)) {
        dmd_out_of_memory(builder->context->diag);
    }
    layer->span_images = found.items;
    layer->span_image_count = found.count;
}
