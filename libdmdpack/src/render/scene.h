/* A scene: a sign with its text laid out, its pictures decoded and its timing worked out. Drawing a
 * tick needs no state from any other, so threads share a scene and take ticks in any order. Ticks
 * are numbered through the whole sign, one program after another. */
#ifndef DMD_RENDER_SCENE_H
#define DMD_RENDER_SCENE_H

#include "script/sign.h"

/* A top-level page, or one boxful of it under `overflow: pages`. */
typedef struct {
    uint32_t start_tick, ticks;
    uint32_t first_field; /* its live fields are the scene's from this one on */
    uint16_t gain; /* its light is scaled by this / DMD_FULL_LIGHT; the caller may lower it */
    uint32_t program;
    const struct dmd_layer *layer;
} dmd_scene_page;

typedef struct {
    uint32_t start_tick, ticks;
    size_t first_page, page_count;
} dmd_scene_program;

/* What lies under something: the colour, or where there is one, the gradient. */
typedef struct {
    dmd_color color;
    const dmd_gradient *gradient;
} dmd_ground;

/* A clock, countdown, temperature or value. The scene draws only its background and border. */
typedef struct {
    const dmd_page *page;
    dmd_box box;                             /* on the canvas, inside any border */
    size_t scene_page;                       /* the index of the page that it is on */
    const struct dmd_message_field *message; /* NULL for any other field */
    dmd_ground ground;
} dmd_scene_field;

typedef struct {
    const dmd_sign *sign; /* with its tables turned into pages of zones */
    int32_t width, height;
    uint32_t fps;
    dmd_tone tone;
    uint16_t lights[UINT8_MAX + 1]; /* for each level of a stored colour */
    uint32_t ticks;
    dmd_scene_program *programs; /* one for each of the sign's */
    dmd_scene_page *pages;
    size_t page_count;
    const dmd_scene_field *fields;
    size_t field_count;
    dmd_fonts *fonts;
    const dmd_font **named_fonts; /* for each of the sign's fonts; NULL where it is not open */
    const uint16_t *negatives;    /* the inverse of each light; NULL if nothing is inverted */
    size_t scratch_samples;       /* that a thread needs for drawing */
    struct dmd_scene_builder *builder;
} dmd_scene;

/* Reports all the errors that it can, also for a sign that has some already. The scene lives in the
 * context's arena. NULL if there were any errors, now or before. */
dmd_scene *dmd_scene_new(dmd_context *context, const dmd_sign *sign);

/* Adds the programs that `longer` has after those of the scene's sign, which it is otherwise a copy
 * of. They have only text and live fields, and do not count towards the limit on a sign's length.
 */
bool dmd_scene_extend(dmd_scene *scene, const dmd_sign *longer);

/* The page of the script that one of the scene's shows. */
const dmd_page *dmd_scene_source(const dmd_scene *scene, size_t page);

/* The font for a dmd_text_span: NULL for `auto`. False if it is one that could not be opened. */
bool dmd_scene_font(const dmd_scene *scene, dmd_font_choice choice, const dmd_font **font);

/* Puts the font that `step` makes of it in place of a choice that has a size, or names no font. */
void dmd_scene_settle_font(const dmd_scene *scene, dmd_size_step step, dmd_font_choice *choice);

/* The style in which a page's text is set in a box of this size. */
dmd_text_style dmd_scene_text_style(const dmd_scene *scene, const dmd_page *page, int32_t width,
                                    int32_t height);

/* What `invert` makes of a colour, and of a whole canvas. */
dmd_light dmd_scene_negative(const dmd_scene *scene, dmd_light light);
void dmd_scene_invert(const dmd_scene *scene, const dmd_canvas *canvas);

/* A field comes into view at `first`, and then for `shown` of every `period` ticks. */
typedef struct {
    uint32_t first, shown, period;
} dmd_field_ticks;

dmd_field_ticks dmd_scene_field_ticks(const dmd_scene *scene, size_t field);

/* What is known of a tick without drawing it. */
typedef struct {
    uint32_t tick;
    uint32_t hold_ticks; /* the picture is sure to stay as it is for this long; at least 1 */
    size_t page;
    uint16_t field_mask; /* bit i: live field pages[page].first_field + i shows */
    bool rest;           /* nothing on the page moves, and no effect is running */
} dmd_frame_info;

dmd_frame_info dmd_scene_at(const dmd_scene *scene, uint32_t tick);

/* Lists up to `most` frames from `*tick` on, each where the last one's hold ends, and moves
 * `*tick` past them. Returns how many; 0 at the end of the sign. */
size_t dmd_scene_list_frames(const dmd_scene *scene, uint32_t *tick, dmd_frame_info *out,
                             size_t most);

/* Draws a frame on an opaque canvas of the scene's size. With `alone`, effects run over darkness
 * in place of the neighbouring page. False if a video's scratch file cannot be read. */
bool dmd_scene_draw(const dmd_scene *scene, const dmd_frame_info *info, bool alone,
                    uint16_t *scratch, const dmd_canvas *canvas);

#endif
