/* A patch replaces whole pixels, so the soft edge of a letter is blended here, with its ground. */
#include "live/ground.h"

dmd_trail dmd_trail_into(const dmd_trail *parent, const dmd_page *page) {
    return (dmd_trail){page, parent, page->box.x + (parent ? parent->x : 0),
                       page->box.y + (parent ? parent->y : 0)};
}

static bool has_background(const dmd_page *page) {
    return page->background.given || page->invert;
}

static bool is_solid(const dmd_page *page) {
    return has_background(page) || page->content == DMD_CONTENT_IMAGE ||
           page->content == DMD_CONTENT_VIDEO || page->content == DMD_CONTENT_QR;
}

static bool has_ink(const dmd_page *page) {
    return is_solid(page) || page->content == DMD_CONTENT_TEXT ||
           page->border.style != DMD_BORDER_NONE;
}

/* The first of `page` and all in it that meets `box` and passes `test`; or NULL. */
static const dmd_page *find_over(const dmd_trail *parent, const dmd_page *page, dmd_box box,
                                 bool (*test)(const dmd_page *)) {
    dmd_trail trail = dmd_trail_into(parent, page);
    dmd_box own = {trail.x, trail.y, page->box.width, page->box.height};
    if (dmd_box_intersect(own, box).width == 0) {
        return NULL;
    }
    const dmd_page *found = test(page) ? page : NULL;
    for (size_t i = 0; !found && i < page->child_count; i++) {
        found = find_over(&trail, &page->children[i], box, test);
    }
    return found;
}

static bool is_zone(const dmd_trail *trail) {
    return trail->parent && trail->parent->page->content == DMD_CONTENT_ZONES;
}

const dmd_page *dmd_ground_cover(const dmd_trail *trail, dmd_box ink) {
    const dmd_page *found = NULL;
    for (; !found && trail->parent; trail = trail->parent) {
        const dmd_page *parent = trail->parent->page;
        for (const dmd_page *later = trail->page + 1;
             is_zone(trail) && !found && later < parent->children + parent->child_count; later++) {
            found = find_over(trail->parent, later, ink, is_solid);
        }
    }
    return found;
}

/* False if it is not all one colour. */
static bool find_color(const dmd_trail *trail, dmd_box box, dmd_color *color) {
    for (; trail; trail = trail->parent) {
        const dmd_page *page = trail->page;
        if (has_background(page)) {
            *color = page->background.color;
            return !page->background.given || page->look.dither == DMD_DITHER_NONE;
        }
        for (const dmd_page *earlier = is_zone(trail) ? trail->parent->page->children : page;
             earlier < page; earlier++) {
            if (find_over(trail->parent, earlier, box, has_ink)) {
                return false;
            }
        }
    }
    return true;
}

static void take_negative(const dmd_scene *scene, const dmd_canvas *canvas) {
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int32_t x = 0; x < canvas->width; x++) {
            dmd_canvas pixel = dmd_canvas_view(canvas, (dmd_box){x, y, 1, 1});
            dmd_light light = {
                {*pixel.planes[DMD_RED], *pixel.planes[DMD_GREEN], *pixel.planes[DMD_BLUE]}};
            dmd_canvas_fill(&pixel, dmd_scene_negative(scene, light));
        }
    }
}

dmd_ground dmd_ground_under(const dmd_scene *scene, size_t field, const dmd_trail *trail,
                            const dmd_canvas *canvas, uint16_t *scratch) {
    const dmd_scene_field *own = &scene->fields[field];
    const dmd_scene_page *page = &scene->pages[own->scene_page];
    dmd_scene_moment moment = dmd_scene_at(scene, page->start_tick + page->ticks / 2);
    dmd_ground ground = {.kind = DMD_GROUND_UNKNOWN, .still = moment.rest};
    for (const dmd_trail *step = trail; step; step = step->parent) {
        ground.inverts += step->page->invert;
    }
    dmd_color color = {0};
    if (find_color(trail, own->box, &color)) {
        ground.kind = DMD_GROUND_PLAIN;
        ground.color = dmd_curve_color(scene->tone.curve, color);
        return ground;
    }
    /* Text has no soft edges on a 1-bit panel. */
    if (scene->tone.bits > 1 && ground.still &&
        dmd_scene_draw(scene, &moment, true, scratch, canvas)) {
        ground.kind = DMD_GROUND_PICTURE;
        ground.picture = dmd_canvas_view(canvas, own->box);
        if (own->inverted) {
            take_negative(scene, &ground.picture);
        }
    }
    return ground;
}
