/* What lies under and over a live field, found from the pages and zones round it. */
#ifndef DMD_LIVE_GROUND_H
#define DMD_LIVE_GROUND_H

#include "render/scene.h"

/* A page or zone, with the way back up to its top-level page. */
typedef struct dmd_trail {
    const dmd_page *page;
    const struct dmd_trail *parent;
    int32_t x, y; /* of its box on the canvas */
} dmd_trail;

dmd_trail dmd_trail_into(const dmd_trail *parent, const dmd_page *page);

typedef enum {
    DMD_GROUND_PLAIN,   /* one colour */
    DMD_GROUND_PICTURE, /* something that stands still */
    DMD_GROUND_UNKNOWN, /* it may move, so a pixel of the field is either solid or clear */
} dmd_ground_kind;

/* As it is before any `invert`. */
typedef struct {
    dmd_ground_kind kind;
    dmd_light color;
    dmd_canvas picture; /* the size of the field's box */
    uint32_t inverts;   /* how many apply to the field and the ground together */
    bool still;         /* nothing moves anywhere on the page */
} dmd_ground;

/* `canvas`, of the scene's size, and `scratch` are for dmd_scene_draw. A picture points into the
 * canvas. */
dmd_ground dmd_ground_under(const dmd_scene *scene, size_t field, const dmd_trail *trail,
                            const dmd_canvas *canvas, uint16_t *scratch);

/* A later zone that would hide some of `ink`, a box on the canvas; or NULL. */
const dmd_page *dmd_ground_cover(const dmd_trail *trail, dmd_box ink);

#endif
