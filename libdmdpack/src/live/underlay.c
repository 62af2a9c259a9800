/* Finds what lies under and over a live field, from the pages and zones round it. */
#include "live/underlay.h"

dmd_ancestry dmd_ancestry_of(const dmd_ancestry *parent, const dmd_page *page) {
    if (!parent) {
        return (dmd_ancestry){page, NULL, page->box.x, page->box.y};
    }
    dmd_box room = dmd_page_room(parent->page);
    return (dmd_ancestry){page, parent, parent->x + room.x + page->box.x,
                          parent->y + room.y + page->box.y};
}

static bool is_opaque(const dmd_page *page) {
    return dmd_page_has_background(page) || page->content->opaque;
}

static bool has_ink(const dmd_page *page) {
    return is_opaque(page) || page->content->prepare || page->border.style != DMD_BORDER_NONE;
}

/* The first of `page` and all in it that meets `box` and passes `test`; or NULL. */
static const dmd_page *find_over(const dmd_ancestry *parent, const dmd_page *page, dmd_box box,
                                 bool (*test)(const dmd_page *)) {
    dmd_ancestry ancestry = dmd_ancestry_of(parent, page);
    dmd_box own = {ancestry.x, ancestry.y, page->box.width, page->box.height};
    if (dmd_box_intersect(own, box).width == 0) {
        return NULL;
    }
    const dmd_page *found = test(page) ? page : NULL;
    for (size_t i = 0; !found && i < page->child_count; i++) {
        found = find_over(&ancestry, &page->children[i], box, test);
    }
    return found;
}

static bool is_zone(const dmd_ancestry *ancestry) {
    return ancestry->parent && !ancestry->parent->page->content->in_series;
}

const dmd_page *dmd_zone_over_field(const dmd_ancestry *ancestry, dmd_box ink) {
    const dmd_page *found = NULL;
    for (; !found && ancestry->parent; ancestry = ancestry->parent) {
        const dmd_page *parent = ancestry->parent->page;
        for (const dmd_page *later = ancestry->page + 1;
             is_zone(ancestry) && !found && later < parent->children + parent->child_count;
             later++) {
            found = find_over(ancestry->parent, later, ink, is_opaque);
        }
    }
    return found;
}

/* False if it is not all one colour. */
static bool find_color(const dmd_ancestry *ancestry, dmd_box box, dmd_color *color) {
    for (; ancestry; ancestry = ancestry->parent) {
        const dmd_page *page = ancestry->page;
        if (dmd_page_has_background(page)) {
            *color = page->background.color;
            return !page->background.gradient &&
                   (!page->background.given || page->look.dither == DMD_DITHER_NONE);
        }
        for (const dmd_page *earlier = is_zone(ancestry) ? ancestry->parent->page->children : page;
             earlier < page; earlier++) {
            if (find_over(ancestry->parent, earlier, box, has_ink)) {
                return false;
            }
        }
    }
    return true;
}

dmd_underlay dmd_underlay_find(const dmd_scene *scene, size_t field, const dmd_ancestry *ancestry,
                               const dmd_canvas *canvas, uint16_t *scratch) {
    const dmd_scene_field *own = &scene->fields[field];
    const dmd_scene_page *page = &scene->pages[own->scene_page];
    dmd_frame_info info = dmd_scene_at(scene, page->start_tick + page->ticks / 2);
    dmd_underlay underlay = {.kind = DMD_UNDERLAY_UNKNOWN, .still = info.rest};
    for (const dmd_ancestry *step = ancestry; step; step = step->parent) {
        underlay.inverts += step->page->invert;
    }
    dmd_color color = {0};
    if (find_color(ancestry, own->box, &color)) {
        underlay.kind = DMD_UNDERLAY_PLAIN;
        underlay.color = dmd_curve_color(scene->tone.curve, color);
        return underlay;
    }
    /* Text has no soft edges on a 1-bit panel. */
    if (scene->tone.bits > 1 && underlay.still &&
        dmd_scene_draw(scene, &info, true, scratch, canvas)) {
        underlay.kind = DMD_UNDERLAY_PICTURE;
        underlay.picture = dmd_canvas_view(canvas, own->box);
        if (underlay.inverts % 2 == 1) {
            dmd_scene_invert(scene, &underlay.picture);
        }
    }
    return underlay;
}
