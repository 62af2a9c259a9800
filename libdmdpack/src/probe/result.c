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
    dmd_ranges blocks = interview->fit.blocks;
    size_t clock = shape->stages - 1;
    if (blocks.count > 0 && !interview->series->label.walk) {
        clock =
            shape->stages - (size_t)dmd_ranges_length(blocks) + blocks.items[blocks.count - 1].last;
    }
    dmd_seen_led last = dmd_sight_led(shape, interview->fit.leds[clock]);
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
    profile->blocks = fit->blocks;
    profile->address_offset = fit->address_offset;
    profile->input = input_side(interview);
    profile->drive.lanes = (uint8_t)shape->lanes;
    profile->drive.flags ^= interview->negative ? DMD_DRIVE_LIT_HIGH : 0;
}

uint32_t dmd_probe_seen_clocks(const dmd_interview *interview) {
    return interview->shape.stages + (uint32_t)dmd_ranges_length(interview->fit.unused);
}

/* Outputs past the farthest LED cannot be seen on one panel, but the next in a chain needs them. A
 * panel that leaves others unused, or whose chips take words, is taken to end with a whole chip. */
static uint32_t assume_clocks(const dmd_interview *interview) {
    dmd_diag *diag = interview->context->diag;
    uint32_t seen = dmd_probe_seen_clocks(interview);
    uint32_t chip = interview->series->label.connector->chip_outputs;
    uint32_t whole = (seen + chip - 1) / chip * chip;
    bool rounds_up =
        interview->fit.unused.count > 0 || dmd_probe_is_spwm(&interview->series->label);
    if (whole != seen) {
        dmd_warning(diag, (dmd_place){0},
                    "the LEDs take %u clocks, which is no whole number of chips of %u outputs; the "
                    "profile assumes %u spare outputs at the far end",
                    seen, chip, rounds_up ? whole - seen : 0);
        dmd_hint(diag,
                 "one panel works either way. If a second in the chain is shifted, count the "
                 "outputs of one data line's chips, and probe again with them: --clocks %u",
                 rounds_up ? seen : whole);
    }
    return rounds_up ? whole : seen;
}

/* The spare outputs at the far end come first, and move the others along. */
static bool set_unused(const dmd_interview *interview, uint32_t clocks, dmd_profile *profile) {
    dmd_context *context = interview->context;
    uint32_t seen = dmd_probe_seen_clocks(interview);
    if (clocks < seen) {
        return dmd_error(context->diag, (dmd_place){0},
                         "--clocks is %u, but the panel's LEDs take %u", clocks, seen);
    }
    dmd_ranges found = interview->fit.unused;
    uint16_t spare = (uint16_t)(clocks - seen);
    dmd_range *ranges = dmd_arena_alloc(context->arena, found.count + 1, sizeof *ranges);
    profile->unused = (dmd_ranges){.items = ranges};
    if (ranges != NULL && spare > 0) {
        ranges[profile->unused.count++] = (dmd_range){0, (uint16_t)(spare - 1)};
    }
    for (size_t i = 0; ranges != NULL && i < found.count; i++) {
        ranges[profile->unused.count++] = (dmd_range){(uint16_t)(found.items[i].first + spare),
                                                      (uint16_t)(found.items[i].last + spare)};
    }
    return ranges != NULL;
}

bool dmd_probe_result(const dmd_interview *interview, const dmd_profile *raw, uint32_t clocks,
                      dmd_buffer *out) {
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
    clocks = clocks != 0 ? clocks : assume_clocks(interview);
    if (!profile.description || !set_unused(interview, clocks, &profile) ||
        (interview->fit.only_table && !make_table(interview, &profile))) {
        return false;
    }
    if (dmd_probe_is_spwm(label)) {
        dmd_profile_print_wiring(&profile, out);
        dmd_buffer_printf(out, "chip: %s\naddressing: %s\n", label->chip->name,
                          dmd_addressing_name((dmd_address_scheme)raw->drive.address_scheme));
    } else {
        dmd_profile_print(&profile, out);
    }
    return true;
}
