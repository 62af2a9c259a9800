/* From a reading, through its marks and their patches, to slots. */
#include "live/slots.h"

#include "live/solid.h"

/* A mark that carries on unchanged from the case before stays one slot, or it would roll there. */
static void add_slot(dmd_buffer *slots, const dmd_mark *mark, uint32_t argument,
                     const dmd_patch_set *set) {
    dmd_open_slot *known = (void *)slots->bytes;
    for (size_t i = 0; i < slots->size / sizeof *known; i++) {
        dmd_slot *slot = &known[i].slot;
        if (known[i].set == set && slot->source == mark->source && slot->divisor == mark->divisor &&
            slot->modulus == mark->modulus && (int64_t)slot->high + 1 == mark->low) {
            slot->high = mark->high;
            return;
        }
    }
    const dmd_open_slot fresh = {{.source = mark->source,
                                  .flags = set->steps > 0 ? DMD_SLOT_LEAVES : 0,
                                  .steps = set->steps,
                                  .step_ms = set->step_ms,
                                  .argument = argument,
                                  .low = mark->low,
                                  .high = mark->high,
                                  .divisor = mark->divisor,
                                  .modulus = mark->modulus},
                                 set};
    dmd_buffer_append(slots, &fresh, sizeof fresh);
}

/* What shows together with the slot `at`, and how much of that can move. */
static dmd_field_cost weigh_case(const dmd_field_slots *field, const dmd_slot *at,
                                 uint32_t *moving) {
    dmd_field_cost cost = {0};
    for (const dmd_open_slot *own = field->slots; own < field->slots + field->slot_count; own++) {
        if (own->slot.source == at->source && own->slot.low <= at->low &&
            at->low <= own->slot.high) {
            cost.patches++;
            cost.patch_bytes += own->set->tiles[0].stride;
            *moving += own->slot.steps > 0;
        }
    }
    return cost;
}

static void raise_to(uint32_t *most, uint32_t value) {
    *most = value > *most ? value : *most;
}

/* At worst, each source's fullest case arrives while its case with the most digits leaves. */
static void weigh(dmd_field_slots *field) {
    for (unsigned source = 0; source <= DMD_SOURCE_DAY_OF_YEAR; source++) {
        dmd_field_cost most = {0};
        uint32_t most_moving = 0;
        for (size_t i = 0; i < field->slot_count; i++) {
            if (field->slots[i].slot.source == source) {
                uint32_t moving = 0;
                dmd_field_cost cost = weigh_case(field, &field->slots[i].slot, &moving);
                raise_to(&most.patches, cost.patches);
                raise_to(&most.patch_bytes, cost.patch_bytes);
                raise_to(&most_moving, moving);
            }
        }
        field->cost.patches += most.patches;
        field->cost.patch_bytes += most.patch_bytes;
        field->most_patches += most.patches + most_moving;
    }
}

/* Fills `marks` with dmd_pressed_mark. */
static bool press_marks(dmd_press *press, dmd_arena *arena, const dmd_surface *surface,
                        const dmd_arrangement *arrangement, dmd_buffer *marks, dmd_box *ink) {
    marks->size = 0;
    for (size_t i = 0; i < arrangement->mark_count; i++) {
        const dmd_mark *mark = &arrangement->marks[i];
        const dmd_pressed_mark pressed = {*mark,
                                          dmd_press_mark(press, arena, surface, arrangement, mark)};
        if (!pressed.set) {
            return false;
        }
        if (pressed.set->ink.width > 0) {
            dmd_buffer_append(marks, &pressed, sizeof pressed);
            *ink = dmd_box_union(*ink, pressed.set->ink);
        }
    }
    return true;
}

static dmd_field_slots slots_in(const dmd_buffer *slots) {
    return (dmd_field_slots){.slots = (const void *)slots->bytes,
                             .slot_count = slots->size / sizeof(dmd_open_slot)};
}

/* Those that have ink on a tile. */
static dmd_buffer close_slots(const dmd_field_slots *field, size_t tile) {
    dmd_buffer block = {0};
    for (size_t i = 0; field && i < field->slot_count; i++) {
        dmd_slot slot = field->slots[i].slot;
        const dmd_patch_set *set = field->slots[i].set;
        slot.patches = set->tiles[tile].offset;
        slot.stride = slot.flags & DMD_SLOT_BRANCH ? 0 : set->tiles[tile].stride;
        if (set->tiles[tile].stride > 0) {
            dmd_buffer_append(&block, &slot, sizeof slot);
        }
    }
    return block;
}

static uint32_t store_block(dmd_buffer *block, dmd_buffer *section) {
    uint32_t offset = dmd_block_add(section, block->bytes, block->size);
    section->failed |= block->failed;
    dmd_buffer_free(block);
    return offset;
}

uint32_t dmd_slots_store(const dmd_field_slots *field, size_t tile, dmd_buffer *section) {
    dmd_buffer block = close_slots(field, tile);
    return store_block(&block, section);
}

/* Works through a field's marks, layout by layout. */
typedef struct {
    dmd_press *press;
    const dmd_reading *reading;
    const dmd_arrangement *arrangement;
    const dmd_pressed_mark *mark, *end;
    size_t layout;
    dmd_field_slots *out;
} gatherer;

static void add_layout(gatherer *self, dmd_buffer *slots) {
    dmd_buffer own = {0};
    for (; self->mark != self->end && self->mark->mark.layout == self->layout; self->mark++) {
        add_slot(&own, &self->mark->mark, self->reading->argument, self->mark->set);
    }
    self->layout++;
    dmd_field_slots weighed = slots_in(&own);
    weigh(&weighed);
    raise_to(&self->out->most_patches, weighed.most_patches);
    raise_to(&self->out->cost.patches, weighed.cost.patches);
    raise_to(&self->out->cost.patch_bytes, weighed.cost.patch_bytes);
    dmd_buffer_append(slots, own.bytes, own.size);
    slots->failed |= own.failed;
    dmd_buffer_free(&own);
}

static dmd_slot branch_for(const dmd_reading *reading, const dmd_case *which) {
    dmd_slot slot = {.source = which->source,
                     .flags = DMD_SLOT_BRANCH,
                     .argument = reading->argument,
                     .low = which->low,
                     .high = which->high,
                     .divisor = 1,
                     .modulus = 1};
    if (which->source >= DMD_FIRST_WHEEL) {
        const dmd_wheel *wheel = &reading->wheels[which->source - DMD_FIRST_WHEEL];
        slot.source = wheel->source;
        slot.first_glyph = (uint8_t)which->low;
        slot.last_glyph = (uint8_t)which->high;
        slot.low = 0;
        slot.high = INT32_MAX;
        slot.divisor = wheel->unit;
        slot.modulus = wheel->radix;
    }
    return slot;
}

/* Stores the slots that a branch leads to. A tile on which they have no ink gets no such branch. */
static const dmd_patch_set *store_branch(const dmd_press *press, const dmd_buffer *slots) {
    const dmd_field_slots field = slots_in(slots);
    dmd_patch_set *set = dmd_press_new_set(press);
    for (size_t tile = 0; set && tile < press->wall->tile_count; tile++) {
        dmd_buffer block = close_slots(&field, tile);
        if (block.size > 0 || block.failed) {
            set->tiles[tile].stride = (uint32_t)block.size;
            set->tiles[tile].offset = store_block(&block, &press->sections[tile].bytes);
        }
    }
    return set;
}

static void add_branches(gatherer *self, size_t fork, dmd_buffer *slots) {
    const dmd_fork *own = &self->arrangement->forks[fork];
    for (const dmd_case *which = own->cases; which < own->cases + own->count; which++) {
        dmd_buffer further = {0};
        if (fork + 1 < self->arrangement->fork_count) {
            add_branches(self, fork + 1, &further);
        } else {
            add_layout(self, &further);
        }
        const dmd_open_slot branch = {branch_for(self->reading, which),
                                      store_branch(self->press, &further)};
        dmd_buffer_append(slots, &branch, branch.set ? sizeof branch : 0);
        slots->failed |= further.failed;
        dmd_buffer_free(&further);
    }
}

void dmd_slots_make(dmd_press *press, const dmd_reading *reading, dmd_surface surface,
                    dmd_arrangement *arrangement, dmd_field_slots *out) {
    dmd_arena *arena = reading->arena;
    dmd_buffer marks = {0};
    arrangement->in_pairs = surface.in_pairs;
    if (!dmd_arrange(press->diag, press->scene->fonts, reading, arrangement)) {
        return;
    }
    surface.opaque &= arrangement->fork_count == 0;
    if (press_marks(press, arena, &surface, arrangement, &marks, &out->ink) && surface.opaque) {
        out->cost.solid = dmd_solid_complete(press, arena, &surface, out->ink, &marks);
        surface.opaque = false;
        if (!out->cost.solid) {
            press_marks(press, arena, &surface, arrangement, &marks, &out->ink);
        }
    }
    dmd_buffer slots = {.failed = marks.failed};
    const dmd_pressed_mark *first = (const void *)marks.bytes;
    gatherer self = {
        press, reading, arrangement, first, first ? first + marks.size / sizeof *first : NULL,
        0,     out};
    if (arrangement->fork_count > 0) {
        add_branches(&self, 0, &slots);
    }
    add_layout(&self, &slots);
    dmd_buffer_free(&marks);
    size_t count = slots.size / sizeof(dmd_open_slot);
    out->slots = dmd_buffer_give(&slots, press->made.arena);
    out->slot_count = out->slots ? count : 0;
}
