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
    const dmd_open_slot fresh = {{mark->source, set->steps > 0 ? DMD_SLOT_LEAVES : 0, set->steps,
                                  set->step_ms, argument, mark->low, mark->high, mark->divisor,
                                  mark->modulus, 0, 0},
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

void dmd_slots_make(dmd_press *press, const dmd_reading *reading, dmd_surface surface,
                    dmd_arrangement *arrangement, dmd_field_slots *out) {
    dmd_arena *arena = reading->arena;
    dmd_buffer marks = {0};
    arrangement->in_pairs = surface.in_pairs;
    if (dmd_arrange(press->diag, press->scene->fonts, reading, arrangement) &&
        press_marks(press, arena, &surface, arrangement, &marks, &out->ink) && surface.opaque) {
        out->cost.solid = dmd_solid_complete(press, arena, &surface, out->ink, &marks);
        surface.opaque = false;
        if (!out->cost.solid) {
            press_marks(press, arena, &surface, arrangement, &marks, &out->ink);
        }
    }
    dmd_buffer slots = {.failed = marks.failed};
    const dmd_pressed_mark *pressed = (const void *)marks.bytes;
    for (size_t i = 0; i < marks.size / sizeof *pressed; i++) {
        add_slot(&slots, &pressed[i].mark, reading->argument, pressed[i].set);
    }
    dmd_buffer_free(&marks);
    size_t count = slots.size / sizeof(dmd_open_slot);
    out->slots = dmd_buffer_give(&slots, press->made.arena);
    out->slot_count = out->slots ? count : 0;
    weigh(out);
}

uint32_t dmd_slots_store(const dmd_field_slots *field, size_t tile, dmd_buffer *section) {
    dmd_buffer block = {0};
    for (size_t i = 0; field && i < field->slot_count; i++) {
        dmd_slot slot = field->slots[i].slot;
        slot.patches = field->slots[i].set->tiles[tile].offset;
        slot.stride = field->slots[i].set->tiles[tile].stride;
        if (slot.stride > 0) {
            dmd_buffer_append(&block, &slot, sizeof slot);
        }
    }
    uint32_t offset = dmd_block_add(section, block.bytes, block.size);
    section->failed |= block.failed;
    dmd_buffer_free(&block);
    return offset;
}
