/* From a reading, through the plans for its slots and their patches, to slots. */
#include "live/slots.h"

#include "pack/meter.h"
#include "render/gradient.h"

/* Works through a field's plans, layout by layout. */
typedef struct {
    dmd_patch_painter *painter;
    const dmd_reading *reading;
    dmd_arrangement *arrangement;
    size_t next_plan, layout;
    dmd_field_slots *out;
} slot_maker;

/* Drops the plans that have no ink. */
static bool paint_plans(const slot_maker *self, const dmd_field_style *style, size_t count) {
    dmd_arrangement *arrangement = self->arrangement;
    arrangement->plans.count = 0;
    for (size_t i = 0; i < count; i++) {
        dmd_slot_plan plan = arrangement->plans.items[i];
        plan.patches = dmd_paint_slot(self->painter, style, arrangement, &plan);
        if (!plan.patches) {
            return false;
        }
        if (plan.patches->ink.width > 0) {
            arrangement->plans.items[arrangement->plans.count++] = plan;
            self->out->ink = dmd_box_union(self->out->ink, plan.patches->ink);
        }
    }
    return true;
}

/* A slot from `first` on that carries on unchanged into this case stays one, or it would roll. */
static void add_slot(const slot_maker *self, const dmd_slot_plan *plan, dmd_arena *arena,
                     dmd_pending_slots *slots, size_t first) {
    const dmd_part *part = &plan->part;
    for (size_t i = first; i < slots->count; i++) {
        dmd_slot *slot = &slots->items[i].slot;
        if (slots->items[i].set == plan->patches && slot->source == part->source &&
            slot->divisor == part->divisor && slot->modulus == part->modulus &&
            (int64_t)slot->high + 1 == part->low) {
            slot->high = part->high;
            return;
        }
    }
    const dmd_slot slot = {.source = part->source,
                           .flags = plan->patches->steps > 0 ? DMD_SLOT_LEAVES : 0,
                           .steps = plan->patches->steps,
                           .step_ms = plan->patches->step_ms,
                           .argument = self->reading->argument,
                           .low = part->low,
                           .high = part->high,
                           .divisor = part->divisor,
                           .modulus = part->modulus};
    DMD_ARRAY_ADD_IN(slots, arena, (dmd_pending_slot){slot, plan->patches});
}

/* What the slots of a source from `first` on cost in its fullest case, and how many of them can
 * move in the case that has the most digits. */
typedef struct {
    uint32_t patches, patch_bytes, moving;
} source_cost;

static void add_source_cost(dmd_pending_slots slots, size_t first, unsigned source,
                            source_cost *total) {
    source_cost max = {0};
    for (size_t i = first; i < slots.count; i++) {
        const dmd_slot *at = &slots.items[i].slot;
        source_cost cost = {0};
        for (size_t k = first; at->source == source && k < slots.count; k++) {
            const dmd_slot *other = &slots.items[k].slot;
            if (other->source == source && other->low <= at->low && at->low <= other->high) {
                cost.patches++;
                cost.patch_bytes += slots.items[k].set->tiles[0].stride;
                cost.moving += other->steps > 0;
            }
        }
        dmd_raise_peak(&max.patches, cost.patches);
        dmd_raise_peak(&max.patch_bytes, cost.patch_bytes);
        dmd_raise_peak(&max.moving, cost.moving);
    }
    total->patches += max.patches;
    total->patch_bytes += max.patch_bytes;
    total->moving += max.moving;
}

static void add_layout(slot_maker *self, dmd_arena *arena, dmd_pending_slots *slots) {
    const dmd_slot_plan *plans = self->arrangement->plans.items;
    size_t first = slots->count;
    for (; self->next_plan < self->arrangement->plans.count &&
           plans[self->next_plan].layout == self->layout;
         self->next_plan++) {
        add_slot(self, &plans[self->next_plan], arena, slots, first);
    }
    self->layout++;
    source_cost cost = {0};
    for (unsigned source = 0; source < DMD_FIRST_CYCLIC_SOURCE; source++) {
        add_source_cost(*slots, first, source, &cost);
    }
    /* At worst, each source's fullest case arrives while its case with the most digits leaves. */
    dmd_raise_peak(&self->out->max_patches, cost.patches + cost.moving);
    dmd_raise_peak(&self->out->cost.patches, cost.patches);
    dmd_raise_peak(&self->out->cost.patch_bytes, cost.patch_bytes);
}

uint32_t dmd_slots_store(dmd_pending_slots slots, size_t tile, dmd_buffer *section) {
    uint32_t offset = dmd_block_open(section);
    for (size_t i = 0; i < slots.count; i++) {
        dmd_slot slot = slots.items[i].slot;
        const dmd_patch_set *set = slots.items[i].set;
        slot.patches = set->tiles[tile].offset;
        slot.stride = slot.flags & DMD_SLOT_BRANCH ? 0 : set->tiles[tile].stride;
        dmd_buffer_append(section, &slot, set->tiles[tile].stride > 0 ? sizeof slot : 0);
    }
    return dmd_block_close(section, offset);
}

static dmd_slot branch_for(const dmd_reading *reading, const dmd_case *which) {
    dmd_slot slot = {.source = which->source,
                     .flags = DMD_SLOT_BRANCH,
                     .argument = reading->argument,
                     .low = which->low,
                     .high = which->high,
                     .divisor = 1,
                     .modulus = 1};
    if (which->source >= DMD_FIRST_CYCLIC_SOURCE) {
        const dmd_cyclic_source *cyclic = &reading->cyclic[which->source - DMD_FIRST_CYCLIC_SOURCE];
        slot.source = cyclic->source;
        slot.first_glyph = (uint8_t)which->low;
        slot.last_glyph = (uint8_t)which->high;
        slot.low = 0;
        slot.high = INT32_MAX;
        slot.divisor = cyclic->unit;
        slot.modulus = cyclic->radix;
    }
    return slot;
}

const dmd_patch_set *dmd_branch_store(const dmd_patch_painter *painter, dmd_pending_slots slots) {
    dmd_patch_set *set = dmd_patch_set_new(painter);
    for (size_t tile = 0; set && tile < painter->wall->tile_count; tile++) {
        for (size_t i = 0; i < slots.count; i++) {
            set->tiles[tile].stride |= slots.items[i].set->tiles[tile].stride;
        }
        if (set->tiles[tile].stride > 0) {
            set->tiles[tile].offset = dmd_slots_store(slots, tile, &painter->sections[tile].bytes);
        }
    }
    return set;
}

static void add_branches(slot_maker *self, size_t level, dmd_arena *arena,
                         dmd_pending_slots *slots) {
    const dmd_branch_level *own = &self->arrangement->levels[level];
    for (const dmd_case *which = own->cases; which < own->cases + own->count; which++) {
        dmd_pending_slots further = {0};
        if (level + 1 < self->arrangement->level_count) {
            add_branches(self, level + 1, self->painter->field_arena, &further);
        } else {
            add_layout(self, self->painter->field_arena, &further);
        }
        const dmd_patch_set *set = dmd_branch_store(self->painter, further);
        if (set) {
            DMD_ARRAY_ADD_IN(slots, arena,
                             (dmd_pending_slot){branch_for(self->reading, which), set});
        }
    }
}

/* A gradient lies over all that the field can show, so a digit's colour depends on its place alone.
 */
static bool lay_gradient(const dmd_patch_painter *painter, const dmd_field_style *style,
                         dmd_arrangement *arrangement) {
    dmd_ramp *ramp = dmd_arena_alloc(painter->field_arena, 1, sizeof *ramp);
    arrangement->paint = (dmd_painted_run){.end = UINT32_MAX, .ramp = ramp};
    return ramp &&
           dmd_ramp_make(painter->scene, painter->field_arena, style->gradient, arrangement->ink,
                         style->dither == DMD_DITHER_NONE ? &style->ground : NULL, ramp);
}

void dmd_slots_make(dmd_patch_painter *painter, const dmd_reading *reading, dmd_field_style style,
                    dmd_arrangement *arrangement, dmd_field_slots *out) {
    if (reading->figures.count > 0) {
        dmd_slots_draw(painter, reading, style, arrangement->span.place, out);
        return;
    }
    slot_maker self = {painter, reading, arrangement, .out = out};
    arrangement->in_pairs = style.in_pairs;
    if (!dmd_arrange(painter->diag, painter->scene->fonts, reading, arrangement) ||
        (style.gradient && !lay_gradient(painter, &style, arrangement))) {
        return;
    }
    style.opaque &= arrangement->level_count == 0;
    if (paint_plans(&self, &style, arrangement->plans.count) && style.opaque) {
        size_t count = arrangement->plans.count;
        out->cost.solid = dmd_paint_solid(painter, &style, out->ink, arrangement);
        style.opaque = false;
        if (!out->cost.solid) {
            paint_plans(&self, &style, count);
        }
    }
    if (arrangement->level_count > 0) {
        add_branches(&self, 0, painter->arena, &out->slots);
    }
    add_layout(&self, painter->arena, &out->slots);
}
