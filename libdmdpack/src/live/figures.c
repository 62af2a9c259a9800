/* From the figures of a reading, through their patches, to slots. */
#include "base/numbers.h"
#include "live/slots.h"
#include "pack/meter.h"
#include "render/gradient.h"

typedef struct {
    dmd_patch_painter *painter;
    const dmd_reading *reading;
    const dmd_field_style *style;
    dmd_place place;
    dmd_box ink;
    dmd_ramp ramp; /* over the field's box, if it has a gradient */
} figure_maker;

typedef struct {
    const dmd_figure *figure;
    dmd_light light;
    const dmd_ramp *ramp;
} colored_figure;

void dmd_figure_key(const dmd_figure *figure, dmd_buffer *key) {
    const int64_t numbers[] = {figure->low, figure->high, figure->divisor, figure->modulus,
                               (int64_t)figure->member_count};
    dmd_hash_key_add_numbers(key, numbers, DMD_COUNT(numbers));
    dmd_buffer_append(key, &figure->box, sizeof figure->box);
    dmd_buffer_append(key, &figure->hole, sizeof figure->hole);
    dmd_buffer_append(key, &figure->color, sizeof figure->color);
    dmd_buffer_append(key, (const void *)&figure->cover, sizeof figure->cover);
    dmd_buffer_append(key, figure->measures, sizeof figure->measures);
}

static void draw_figure(const void *user, uint32_t glyph, const dmd_canvas *canvas) {
    const colored_figure *own = user;
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int32_t x = 0; x < canvas->width; x++) {
            uint16_t alpha = own->figure->cover(own->figure, glyph, x, y);
            dmd_light light =
                own->ramp->period == 0
                    ? own->light
                    : dmd_ramp_light(own->ramp, 0, own->figure->box.x + x, own->figure->box.y + y);
            dmd_canvas_row(canvas, DMD_ALPHA, y)[x] = alpha;
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                dmd_canvas_row(canvas, plane, y)[x] = dmd_light_scale(light.channels[plane], alpha);
            }
        }
    }
}

static const uint8_t *box_without_hole(const dmd_figure *figure, dmd_arena *arena) {
    const dmd_box box = figure->box;
    uint8_t *pixels = dmd_arena_alloc(arena, (size_t)box.width, (size_t)box.height);
    for (int32_t at = 0; pixels && at < box.width * box.height; at++) {
        const dmd_box pixel = {box.x + at % box.width, box.y + at / box.width, 1, 1};
        pixels[at] = dmd_box_intersect(pixel, figure->hole).width == 0;
    }
    return pixels;
}

static const dmd_patch_set *paint_figure(figure_maker *self, const dmd_figure *figure) {
    dmd_patch_painter *painter = self->painter;
    const colored_figure own = {figure, dmd_curve_color(painter->scene->tone.curve, figure->color),
                                &self->ramp};
    const dmd_drawn_glyphs glyphs = {
        .cell = figure->box,
        .count = figure->modulus,
        .coverage = self->style->opaque ? box_without_hole(figure, painter->field_arena) : NULL,
        .draw = draw_figure,
        .user = &own,
        .place = self->place};
    const dmd_patch_set *set = dmd_paint_drawn(painter, self->style, &glyphs);
    self->ink = set ? dmd_box_union(self->ink, set->ink) : self->ink;
    return set;
}

/* The most that shows at once. That is at the start of some slot's range. */
static dmd_field_cost fullest(dmd_pending_slots slots, const dmd_field_cost *costs) {
    dmd_field_cost max = {0};
    for (size_t i = 0; i < slots.count; i++) {
        dmd_field_cost sum = {0};
        for (size_t k = 0; k < slots.count; k++) {
            const dmd_slot *other = &slots.items[k].slot;
            if (other->low <= slots.items[i].slot.low && slots.items[i].slot.low <= other->high) {
                sum.patches += costs[k].patches;
                sum.patch_bytes += costs[k].patch_bytes;
            }
        }
        dmd_raise_peak(&max.patches, sum.patches);
        dmd_raise_peak(&max.patch_bytes, sum.patch_bytes);
    }
    return max;
}

/* False after an error. */
static bool add_figures(figure_maker *self, const dmd_figure *figures, size_t count,
                        dmd_pending_slots *slots, dmd_field_cost *cost) {
    dmd_patch_painter *painter = self->painter;
    dmd_field_cost *costs = dmd_arena_alloc(painter->field_arena, count, sizeof *costs);
    for (size_t i = 0; costs && i < count; i += 1 + figures[i].member_count) {
        const dmd_figure *figure = &figures[i];
        dmd_field_cost *own = &costs[slots->count];
        dmd_pending_slots members = {0};
        dmd_pending_slot next = {{.source = self->reading->source,
                                  .argument = self->reading->argument,
                                  .low = figure->low,
                                  .high = figure->high,
                                  .divisor = figure->divisor,
                                  .modulus = figure->modulus},
                                 NULL};
        if (figure->member_count == 0) {
            next.set = paint_figure(self, figure);
            own->patch_bytes = next.set ? next.set->tiles[0].stride : 0;
            own->patches = 1;
        } else if (add_figures(self, figure + 1, figure->member_count, &members, own)) {
            next.slot.flags = DMD_SLOT_BRANCH;
            next.set = dmd_branch_store(painter, members);
        }
        if (!next.set) {
            return false;
        }
        DMD_ARRAY_ADD_IN(slots, painter->arena, next);
    }
    *cost = costs ? fullest(*slots, costs) : *cost;
    return costs != NULL;
}

void dmd_slots_draw(dmd_patch_painter *painter, const dmd_reading *reading, dmd_field_style style,
                    dmd_place place, dmd_field_slots *out) {
    style.opaque &= reading->solid;
    figure_maker self = {painter, reading, &style, .place = place};
    const dmd_box box = {0, 0, style.box.width, style.box.height};
    if (style.gradient && !dmd_ramp_make(painter->scene, painter->field_arena, style.gradient, box,
                                         &style.ground, &self.ramp)) {
        return;
    }
    add_figures(&self, reading->figures.items, reading->figures.count, &out->slots, &out->cost);
    out->cost.solid = style.opaque;
    out->max_patches = out->cost.patches;
    out->ink = self.ink;
}
