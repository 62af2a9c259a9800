/* The press: it paints the glyphs of a mark and stores them as patches in each tile's section. */
#ifndef DMD_LIVE_PATCHES_H
#define DMD_LIVE_PATCHES_H

#include "live/arrange.h"
#include "live/ground.h"
#include "live/memo.h"
#include "live/section.h"
#include "panel/packer.h"

typedef struct {
    dmd_diag *diag;
    const dmd_scene *scene;
    const dmd_wall *wall;
    const dmd_packer *const *packers;
    dmd_live_section *sections; /* for each tile, like the packers */
    /* The rest is set by dmd_press_open. */
    dmd_memo made;
    dmd_canvas canvas;
    void *scratch;
    uint8_t *frame, *mask;
} dmd_press;

bool dmd_press_open(dmd_press *press, dmd_arena *arena);

/* All about a field that decides its pixels, besides its text. */
typedef struct {
    dmd_box box;
    dmd_ground ground;
    dmd_digit_change change;
    dmd_dither dither;
    bool opaque;   /* each glyph of a mark puts the ground back where the others have ink */
    bool in_pairs; /* two digits make one mark */
} dmd_surface;

void dmd_surface_key(const dmd_surface *surface, dmd_buffer *key);

/* The patches of a mark's glyphs. */
typedef struct {
    dmd_box ink;          /* on the canvas */
    const uint8_t *reach; /* on an opaque surface: for each pixel of `ink`, whether it is written */
    uint32_t glyph_count;
    uint8_t steps, step_ms;
    struct {
        uint32_t offset;
        uint32_t stride; /* 0 where the tile has none of it */
    } tiles[];
} dmd_patch_set;

/* An empty one. NULL after an error. */
dmd_patch_set *dmd_press_new_set(const dmd_press *press);

/* Equal marks get the same set. `arena` is for what is not kept. NULL after an error. */
const dmd_patch_set *dmd_press_mark(dmd_press *press, dmd_arena *arena, const dmd_surface *surface,
                                    const dmd_arrangement *arrangement, const dmd_mark *mark);

/* One patch that puts the ground back on those pixels of `box` where `reach` is not 0. */
const dmd_patch_set *dmd_press_ground(dmd_press *press, dmd_arena *arena,
                                      const dmd_surface *surface, dmd_box box,
                                      const uint8_t *reach);

#endif
