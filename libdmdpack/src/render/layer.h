/* A layer: one page or zone, ready to draw. Private to render/ and content/. */
#ifndef DMD_RENDER_LAYER_H
#define DMD_RENDER_LAYER_H

#include "base/array.h"
#include "base/hash_table.h"
#include "media/clip.h"
#include "render/scene.h"

#define DMD_FOREVER UINT32_MAX
#define DMD_NO_FIELD (-1)

typedef struct {
    int32_t step_x, step_y; /* the direction: one is 1 or -1 while it scrolls */
    double pixels_per_tick;
    bool loop;
    int64_t start;  /* where the content is at tick 0, along the direction's axis */
    int64_t travel; /* the pixels moved in one pass, or in one period of a loop */
} dmd_motion;

/* An image in a line of text. The text holds a still one's pixels, and leaves room for the rest. */
typedef struct {
    const dmd_clip *clip;
    dmd_box box; /* as the text's clusters are placed */
    size_t cluster;
    dmd_place place;
} dmd_span_image;

typedef struct dmd_layer_ramp {
    dmd_ramp ramp;
    const struct dmd_layer_ramp *next;
} dmd_layer_ramp;

typedef struct dmd_layer {
    const dmd_page *page;
    const dmd_scene_page *scene_page; /* of a top-level page; else NULL */
    dmd_box box;                      /* in its parent */
    dmd_box inner;                    /* the part of its own box that the content may use */

    uint32_t ticks;      /* its own length */
    uint32_t span_ticks; /* how long it shows: a zone may outlast its own length */
    uint32_t start_tick; /* in its parent's series, or else in the scene */
    uint32_t enter_ticks, exit_ticks, blink_ticks;
    bool moves; /* whether anything in it changes, its own effects aside */

    dmd_light background, border;
    const dmd_ramp *background_ramp, *border_ramp; /* in place of those; or NULL */
    const dmd_layer_ramp *moving_ramps;            /* a list, of those two and of its text's */
    bool repaints;       /* its text's colours change as it shows, so it has no `picture` */
    dmd_ground ground;   /* as the script has `behind` */
    dmd_behind behind;   /* its own background, or else the nearest round it */
    dmd_canvas backdrop; /* the background when dithered; else of width 0 */

    /* The content is one of these four, or children, or nothing. */
    const dmd_text_block *text;
    const dmd_clip *clip;
    dmd_canvas picture;  /* of width 0 when there is none */
    int32_t field;       /* its bit in a field mask, or DMD_NO_FIELD */
    dmd_box content_box; /* in `inner` */
    dmd_motion motion;
    uint32_t player_ticks; /* of one pass of a scroll that the player draws; 0 for none */
    const dmd_span_image *span_images; /* in `text` */
    size_t span_image_count;

    struct dmd_layer *children;
    size_t child_count;
} dmd_layer;

typedef DMD_ARRAY(dmd_layer) dmd_layers;

/* What preparing the layers of one scene shares. */
typedef struct dmd_scene_builder {
    dmd_context *context;
    dmd_scene *scene;
    dmd_clips *clips;
    dmd_layers layers;    /* of the top-level pages */
    dmd_layers *siblings; /* where the layer in hand goes */
    DMD_ARRAY(dmd_scene_program) programs;
    DMD_ARRAY(dmd_scene_page) pages;
    DMD_ARRAY(dmd_scene_field) fields;
    uint32_t first_field; /* of the top-level page in hand */
    size_t text_pixels;   /* of scrolling text that is drawn ahead */
    bool inverts;
    dmd_hash_table span_pixels; /* of the icons and images in text */
} dmd_scene_builder;

/* Adds the layers that a top-level page makes: one, or several under `overflow: pages`. */
void dmd_layer_prepare(dmd_scene_builder *builder, const dmd_page *page);

/* How many halves of the spare room go before content that is aligned so. */
static inline int32_t dmd_halves_before(dmd_text_align align) {
    return align == DMD_TEXT_START ? 0 : align == DMD_TEXT_CENTER ? 1 : 2;
}

/* Warns if a layer's text or picture cannot be told from its `ground`. */
void dmd_check_contrast(dmd_scene_builder *builder, const dmd_layer *layer);

/* Fills in the colours of the background and the border, for a layer that has its `ground`. */
void dmd_paint_layer(dmd_scene_builder *builder, dmd_layer *layer);

/* How far the boxfuls of a text have come through its spans. Start from {0}. */
typedef struct {
    size_t span;
    uint32_t first, end; /* its characters */
} dmd_span_cursor;

/* Lays any gradients over the layer's `text`. */
void dmd_paint_text(dmd_scene_builder *builder, dmd_layer *layer, dmd_scroll scroll,
                    dmd_span_cursor *cursor);

/* The samples of scratch that drawing one of a series of layers can need. */
size_t dmd_series_scratch(const dmd_layer *layers, size_t count);

/* ---- Timing ---- */

/* Sets up the scroll of content whose copies in a loop are `period` pixels apart. */
void dmd_motion_prepare(dmd_scene_builder *builder, dmd_layer *layer, dmd_scroll scroll,
                        int32_t period);

/* Works out the timing of a layer whose content and children are there, and adds it. */
void dmd_layer_add(dmd_scene_builder *builder, dmd_layer *layer);

/* Sets how long a layer and all that is in it show, and reports what has too little time. */
void dmd_layer_span(dmd_scene_builder *builder, dmd_layer *layer, uint32_t span_ticks);

/* Of one pass, or one period of a loop; 0 for what stands still. */
uint32_t dmd_motion_pass_ticks(const dmd_motion *motion);

/* How far content has scrolled in its pass or period. */
int64_t dmd_motion_at(const dmd_motion *motion, uint32_t tick);

/* How many pixels a marching border has moved. */
int64_t dmd_border_shift(const dmd_layer *layer, uint32_t fps, uint32_t tick);

static inline bool dmd_layer_blinked_off(const dmd_layer *layer, uint32_t tick) {
    return layer->blink_ticks > 0 && tick % layer->blink_ticks >= (layer->blink_ticks + 1) / 2;
}

static inline bool dmd_layer_in_effect(const dmd_layer *layer, uint32_t tick) {
    return tick < layer->enter_ticks || tick >= layer->span_ticks - layer->exit_ticks;
}

/* The child of a series that shows at `*tick`, which becomes that child's own tick. */
size_t dmd_series_at(const dmd_layer *series, uint32_t *tick);

#endif
