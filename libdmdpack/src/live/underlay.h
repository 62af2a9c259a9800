/* The underlay of a live field is what its page shows beneath it. A patch replaces whole pixels, so
 * the compiler has to blend the soft edge of a letter with that, where it can be known. */
#ifndef DMD_LIVE_UNDERLAY_H
#define DMD_LIVE_UNDERLAY_H

#include "render/scene.h"

/* A page or zone, with the way back up to its top-level page. */
typedef struct dmd_ancestry {
    const dmd_page *page;
    const struct dmd_ancestry *parent;
    int32_t x, y; /* of its box on the canvas */
} dmd_ancestry;

dmd_ancestry dmd_ancestry_of(const dmd_ancestry *parent, const dmd_page *page);

typedef enum {
    DMD_UNDERLAY_PLAIN,   /* one colour */
    DMD_UNDERLAY_PICTURE, /* something that stands still */
    DMD_UNDERLAY_UNKNOWN, /* it may move, so a pixel of the field is either opaque or clear */
} dmd_underlay_kind;

/* As it is before any `invert`. */
typedef struct {
    dmd_underlay_kind kind;
    dmd_light color;
    dmd_canvas picture; /* the size of the field's box */
    uint32_t inverts;   /* how many apply to the field and the underlay together */
    bool still;         /* nothing moves anywhere on the page */
} dmd_underlay;

/* `canvas`, of the scene's size, and `scratch` are for dmd_scene_draw. A picture points into the
 * canvas. */
dmd_underlay dmd_underlay_find(const dmd_scene *scene, size_t field, const dmd_ancestry *ancestry,
                               const dmd_canvas *canvas, uint16_t *scratch);

/* A later zone that would hide some of `ink`, a box on the canvas; or NULL. */
const dmd_page *dmd_zone_over_field(const dmd_ancestry *ancestry, dmd_box ink);

#endif
