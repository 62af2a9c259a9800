/* The packer: a canvas of the whole sign to the wire frame of one tile.
 *
 * An LED's light is its channel (the brightest channel on a one-colour panel) times the white
 * balance. Its level is the nearest of 2^bits; at 1 bit it is lit from dmd_curve_threshold up. */
#ifndef DMD_PANEL_PACKER_H
#define DMD_PANEL_PACKER_H

#include "panel/wall.h"

/* Never changes once made, so threads share it. */
typedef struct dmd_packer dmd_packer;

/* The instructions that a packer uses. All give the same bytes. */
typedef enum {
    DMD_PATH_FASTEST, /* the best that this processor has */
    DMD_PATH_PORTABLE,
    DMD_PATH_SSE2,
    DMD_PATH_AVX2,
    DMD_PATH_NEON,
    DMD_PATH_WASM,
    DMD_PATH_COUNT,
} dmd_packer_path;

/* Lives in `arena`, and needs `wall` as long. NULL when memory runs out. */
const dmd_packer *dmd_packer_new(dmd_arena *arena, const dmd_wall *wall, size_t tile);

/* The same on a path of your choice; also NULL if this processor lacks it. */
const dmd_packer *dmd_packer_new_on(dmd_arena *arena, const dmd_wall *wall, size_t tile,
                                    dmd_packer_path path);

/* Each thread needs this much scratch memory, aligned as malloc gives it. Its contents do not
 * matter, and the size is the same for every tile of a wall. */
size_t dmd_packer_scratch_bytes(const dmd_packer *packer);

/* Writes all wall->drive.frame_bytes of `frame`. The canvas has the wall's width and height and
 * any stride; its alpha is ignored. */
void dmd_packer_pack(const dmd_packer *packer, const dmd_canvas *canvas, void *scratch,
                     uint8_t *frame);

/* Writes a frame's worth of `mask`: 1 in every bit that carries the level of a pixel whose alpha in
 * `pixels` is not 0 (or, with no alpha, that is not black), whatever the polarity and balance. */
void dmd_packer_mask(const dmd_packer *packer, const dmd_canvas *pixels, void *scratch,
                     uint8_t *mask);

/* The mean current of the whole wall's LEDs in mA while it shows `canvas` at full brightness, from
 * the levels that would be packed. 0 if the profile has no figures. Thread-safe. */
uint32_t dmd_wall_led_ma(const dmd_wall *wall, const dmd_canvas *canvas);

/* What the wall draws besides, even when dark. */
uint32_t dmd_wall_idle_ma(const dmd_wall *wall);

#endif
