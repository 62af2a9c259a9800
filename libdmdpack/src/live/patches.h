/* The player has no fonts. It draws a digit by copying a *patch*: the bits of the wire frame that
 * the digit changes. The painter draws every glyph of a slot in its place on the wall, packs that
 * as a frame is packed, and stores the patches in the section of each tile that they touch. */
#ifndef DMD_LIVE_PATCHES_H
#define DMD_LIVE_PATCHES_H

#include "base/hash_table.h"
#include "live/arrange.h"
#include "live/section.h"
#include "live/underlay.h"
#include "panel/packer.h"

/* Whoever owns the two arenas reports when one is exhausted. */
typedef struct {
    dmd_diag *diag;
    const dmd_scene *scene;
    const dmd_wall *wall;
    const dmd_packer *const *packers;
    dmd_live_section *sections; /* for each tile, like the packers */
    dmd_arena *field_arena;     /* lasts while one field is compiled */
    /* The rest is set by dmd_patch_painter_open. */
    dmd_arena *arena;
    dmd_hash_table painted;
    dmd_canvas canvas;
    void *scratch;
    uint8_t *frame, *mask;
} dmd_patch_painter;

bool dmd_patch_painter_open(dmd_patch_painter *painter, dmd_arena *arena);

/* All about a field that decides its pixels, besides its text. */
typedef struct {
    dmd_box box;
    dmd_underlay underlay;
    dmd_digit_change change;
    dmd_dither dither;
    const dmd_gradient *gradient; /* a still one, or NULL */
    dmd_ground ground;
    bool opaque;   /* each glyph of a slot puts the underlay back where the others have ink */
    bool in_pairs; /* two digits share a slot */
} dmd_field_style;

/* Adds the style to a key for a hash table. */
void dmd_field_style_key(const dmd_field_style *style, dmd_buffer *key);

/* The patches of a slot's glyphs. */
typedef struct dmd_patch_set {
    dmd_box ink; /* on the canvas */
    const uint8_t
        *coverage; /* in an opaque style: for each pixel of `ink`, whether it is written */
    uint32_t glyph_count;
    uint8_t steps, step_ms;
    struct {
        uint32_t offset;
        uint32_t stride; /* 0 where the tile has none of it */
    } tiles[];
} dmd_patch_set;

/* An empty one. NULL when memory runs out. */
dmd_patch_set *dmd_patch_set_new(const dmd_patch_painter *painter);

/* Equal plans get the same set. NULL after an error. */
const dmd_patch_set *dmd_paint_slot(dmd_patch_painter *painter, const dmd_field_style *style,
                                    const dmd_arrangement *arrangement, const dmd_slot_plan *plan);

/* Glyphs that are not text. */
typedef struct {
    dmd_box cell; /* in the field's box */
    uint32_t count;
    /* For each pixel of the cell, whether it is written; NULL for those that a glyph has ink on. */
    const uint8_t *coverage;
    /* Sets every pixel of a canvas of the cell's size. With NULL, they all stay clear. */
    void (*draw)(const void *user, uint32_t glyph, const dmd_canvas *canvas);
    const void *user;
    dmd_place place;
} dmd_drawn_glyphs;

/* NULL after an error. */
const dmd_patch_set *dmd_paint_drawn(const dmd_patch_painter *painter, const dmd_field_style *style,
                                     const dmd_drawn_glyphs *glyphs);

/* Makes a field solid, as DMD_RECORD_SOLID_FIELDS has it: whatever it says, it writes each of the
 * same pixels exactly once. Its plans are painted in an opaque style, with ink only inside `ink`.
 * This adds a plan for each case that wipes what the others may have left. False if the field
 * cannot be solid: it has several sources, or slots that share a pixel. */
bool dmd_paint_solid(const dmd_patch_painter *painter, const dmd_field_style *style, dmd_box ink,
                     dmd_arrangement *arrangement);

#endif
