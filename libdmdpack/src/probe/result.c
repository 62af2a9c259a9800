/* Joins the map that was found to the timing and set-up that showed it. */
#include "probe/interview.h"

#include "script/profile.h"

#include <string.h>

static bool make_table(const dmd_interview *interview, dmd_profile *profile) {
    const dmd_probe_shape *shape = &interview->shape;
    size_t count = dmd_probe_output_count(shape);
    dmd_table_entry *table = dmd_arena_alloc(interview->context->arena, count, sizeof *table);
    for (size_t i = 0; table != NULL && i < count; i++) {
        dmd_seen_led led = dmd_sight_led(shape, interview->fit.leds[i]);
        dmd_cell cell = dmd_probe_output_at(shape, i);
        table[interview->fit.leds[i]] =
            (dmd_table_entry){.coordinates = {(uint32_t)led.x, (uint32_t)led.y, led.channel},
                              .lane = cell.lane,
                              .address = cell.address,
                              .stage = cell.stage};
    }
    profile->table = table;
    profile->table_count = count;
    return table != NULL;
}

/* The bit that is sent last stays in the chip nearest to the connector. */
static dmd_input_side input_side(const dmd_interview *interview) {
    const dmd_probe_shape *shape = &interview->shape;
    dmd_seen_led last = dmd_sight_led(shape, interview->fit.leds[shape->stages - 1]);
    return last.x >= shape->width / 2 ? DMD_INPUT_RIGHT : DMD_INPUT_LEFT;
}

static void set_wiring(const dmd_interview *interview, dmd_profile *profile) {
    const dmd_probe_shape *shape = &interview->shape;
    const dmd_map_fit *fit = &interview->fit;
    profile->width = profile->grid_width = shape->width;
    profile->height = profile->grid_height = shape->height;
    profile->color_count = shape->color_count;
    memcpy(profile->colors, fit->colors, sizeof profile->colors);
    profile->lane = fit->lane;
    profile->address = fit->address;
    profile->stage = fit->stage;
    profile->address_offset = fit->address_offset;
    profile->input = input_side(interview);
    profile->drive.lanes = (uint8_t)shape->lanes;
    profile->drive.flags ^= interview->negative ? DMD_DRIVE_LIT_HIGH : 0;
}

bool dmd_probe_result(const dmd_interview *interview, const dmd_profile *raw, dmd_buffer *out) {
    dmd_context *context = interview->context;
    const dmd_probe_label *label = &interview->series->label;
    const dmd_profile *usual = dmd_profile_load(context, (dmd_place){0}, label->connector->base);
    if (usual == NULL) {
        return false;
    }
    dmd_profile profile = *raw;
    set_wiring(interview, &profile);
    profile.name = "";
    profile.description =
        dmd_arena_printf(context->arena, "%dx%d %s panel with %u row addresses", label->width,
                         label->height, label->connector->name, label->addresses);
    profile.evidence = DMD_EVIDENCE_READ;
    profile.source = "answers to dmdpack probe";
    profile.bits = usual->bits;
    /* Another panel's currents would make power_limit a false comfort. */
    profile.led_ua = 0;
    profile.idle_ma = 0;
    if (!profile.description || (interview->fit.only_table && !make_table(interview, &profile))) {
        return false;
    }
    dmd_profile_print(&profile, out);
    return true;
}
