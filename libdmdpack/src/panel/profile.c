/* Checks a profile, and turns its map into a table of cells. */
#include "panel/profile.h"

#include "base/numbers.h"
#include "core/drive.h"
#include "panel/drivers.h"

#include <stdio.h>
#include <stdlib.h>

#define LED_NAME_BYTES 48

typedef struct {
    dmd_profile *profile;
    dmd_diag *diag;
    dmd_cell *cells;
    const uint16_t *stages; /* for each clock of the map */
    uint32_t *owners; /* for each lane, address and stage: its LED's index in `cells`, plus 1 */
} wiring;

static bool check_size(const dmd_profile *profile, dmd_diag *diag) {
    if (profile->grid_width > DMD_MAX_PANEL_SIDE || profile->grid_height > DMD_MAX_PANEL_SIDE ||
        profile->grid_width * profile->grid_height > DMD_MAX_PANEL_PIXELS) {
        dmd_error(diag, profile->place,
                  "a panel of %dx%d is past the limit of %d pixels a side and %d in all",
                  profile->grid_width, profile->grid_height, DMD_MAX_PANEL_SIDE,
                  DMD_MAX_PANEL_PIXELS);
        dmd_hint(diag, "describe one panel here, and join several with 'grid' in 'display'");
        return false;
    }
    if (profile->width > profile->grid_width - profile->offset_x ||
        profile->height > profile->grid_height - profile->offset_y) {
        dmd_error(diag, profile->place,
                  "%dx%d pixels at offset %d,%d do not fit the electrical size of %dx%d",
                  profile->width, profile->height, profile->offset_x, profile->offset_y,
                  profile->grid_width, profile->grid_height);
        dmd_hint(diag, "set 'electrical_size' to the grid that the map counts on");
        return false;
    }
    return true;
}

static bool check_ranges(const dmd_profile *profile, const uint32_t ranges[3],
                         const dmd_place places[3], dmd_diag *diag) {
    static const char *const keys[] = {"lane", "addr", "clock"};
    const dmd_drive *drive = &profile->drive;
    bool shifted = drive->address_scheme >= DMD_ADDRESS_SHIFT_AB &&
                   drive->address_scheme <= DMD_ADDRESS_SHIFT_ABC;
    const uint32_t limits[] = {drive->lanes, shifted ? DMD_MAX_ADDRESSES : DMD_MAX_BINARY_ADDRESSES,
                               DMD_MAX_STAGES};
    bool fit = true;
    for (size_t i = 0; i < DMD_COUNT(keys); i++) {
        if (ranges[i] > limits[i]) {
            fit = dmd_error(diag, places[i], "'%s' needs %u values, but %s %u", keys[i], ranges[i],
                            i == 0 ? "'lines' has only" : "the limit is", limits[i]);
            if (i == 1 && !shifted && dmd_family_takes(dmd_family_of(drive), "addressing")) {
                dmd_hint(diag,
                         "up to %d rows can be shifted: give 'row_chip', or an 'addressing' "
                         "such as shift-abc",
                         DMD_MAX_ADDRESSES);
            }
        }
    }
    return fit;
}

/* A table lists only LEDs, so outputs after its last are known only from `electrical_size`. Rows
 * that the grid adds count if the addresses share them evenly; if not, they are further addresses.
 */
static uint32_t stages_of_grid(const dmd_profile *profile, uint32_t lanes, uint32_t addresses) {
    if (profile->grid_width == profile->width && profile->grid_height == profile->height) {
        return 0;
    }
    uint64_t chains = (uint64_t)lanes * addresses;
    uint64_t rows = (uint64_t)profile->grid_height * profile->color_count;
    if (rows % chains != 0) {
        rows = (uint64_t)profile->height * profile->color_count;
    }
    return (uint32_t)dmd_min_u64(DMD_DIVIDE_UP(rows * (uint64_t)profile->grid_width, chains),
                                 UINT32_MAX);
}

/* Finds how many addresses and stages the panel has, and the stage of each clock. */
static bool measure_map(dmd_context *context, dmd_profile *profile, const uint16_t **stages) {
    dmd_diag *diag = context->diag;
    uint32_t ranges[] = {dmd_map_number_range(&profile->lane),
                         dmd_map_number_range(&profile->address),
                         dmd_map_number_range(&profile->stage)};
    dmd_place places[] = {profile->lane.place, profile->address.place, profile->stage.place};
    for (size_t i = 0; i < profile->table_count; i++) {
        const dmd_table_entry *entry = &profile->table[i];
        const uint32_t values[] = {entry->lane, entry->address, entry->stage};
        for (size_t k = 0; k < DMD_COUNT(values); k++) {
            if (i == 0 || values[k] >= ranges[k]) {
                ranges[k] = values[k] + 1;
                places[k] = entry->place;
            }
        }
    }
    if (profile->table_count > 0) {
        ranges[2] = (uint32_t)dmd_max_u64(ranges[2], stages_of_grid(profile, ranges[0], ranges[1]));
    }
    if (!check_ranges(profile, ranges, places, diag)) {
        return false;
    }
    *stages = dmd_map_stages(context, ranges[2], profile->blocks, profile->unused);
    if (*stages == NULL) {
        return false;
    }
    ranges[2] += (uint32_t)dmd_ranges_length(profile->unused);
    profile->drive.addresses = (uint8_t)ranges[1];
    profile->stages = ranges[2];
    uint32_t outputs = profile->drive.lanes * ranges[1] * ranges[2];
    return outputs <= DMD_MAX_PANEL_OUTPUTS ||
           dmd_error(diag, places[2], "the map has %u outputs, and the limit is %u", outputs,
                     DMD_MAX_PANEL_OUTPUTS);
}

static void name_led(const dmd_profile *profile, size_t index, char name[LED_NAME_BYTES]) {
    static const char *const suffixes[] = {" (red)", " (green)", " (blue)"};
    int32_t pixel = (int32_t)(index / profile->color_count);
    snprintf(name, LED_NAME_BYTES, "%d,%d%s", pixel % profile->grid_width - profile->offset_x,
             pixel / profile->grid_width - profile->offset_y,
             profile->color_count > 1 ? suffixes[profile->colors[index % profile->color_count]]
                                      : "");
}

static bool report_collision(const wiring *state, size_t first, size_t second, dmd_place place) {
    char names[2][LED_NAME_BYTES];
    dmd_cell cell = state->cells[first];
    name_led(state->profile, first, names[0]);
    name_led(state->profile, second, names[1]);
    dmd_error(state->diag, place,
              "the map is not one-to-one: pixels %s and %s are both on line %s, address %u, "
              "clock %u",
              names[0], names[1], state->profile->line_names[cell.lane], cell.address, cell.stage);
    dmd_hint(state->diag, "%s",
             state->profile->table_count > 0
                 ? "give each LED an output of its own"
                 : "between them, the digits of 'lane', 'addr' and 'clock' must use all of x, y "
                   "and c");
    return false;
}

static bool connect_led(const wiring *state, const dmd_table_entry *led) {
    const dmd_profile *profile = state->profile;
    size_t pixel =
        (led->coordinates[DMD_AXIS_Y] + (size_t)profile->offset_y) * (size_t)profile->grid_width +
        led->coordinates[DMD_AXIS_X] + (size_t)profile->offset_x;
    size_t index = pixel * profile->color_count + led->coordinates[DMD_AXIS_COLOR];
    if (state->cells[index].lane != DMD_NO_LANE) {
        char name[LED_NAME_BYTES];
        name_led(profile, index, name);
        return dmd_error(state->diag, led->place, "pixel %s is in the table twice", name);
    }
    uint32_t address = (led->address + profile->address_offset) % profile->drive.addresses;
    uint16_t stage = state->stages[led->stage];
    uint32_t *owner =
        &state->owners[(led->lane * profile->drive.addresses + address) * profile->stages + stage];
    if (*owner != 0) {
        return report_collision(state, *owner - 1, index, led->place);
    }
    *owner = (uint32_t)index + 1;
    state->cells[index] = (dmd_cell){(uint8_t)led->lane, (uint8_t)address, stage};
    return true;
}

static bool connect_table(const wiring *state) {
    const dmd_profile *profile = state->profile;
    for (size_t i = 0; i < profile->table_count; i++) {
        const dmd_table_entry *led = &profile->table[i];
        const uint32_t *at = led->coordinates;
        if (at[DMD_AXIS_X] >= (uint32_t)profile->width ||
            at[DMD_AXIS_Y] >= (uint32_t)profile->height) {
            return dmd_error(state->diag, led->place, "pixel %u,%u is off the %dx%d panel",
                             at[DMD_AXIS_X], at[DMD_AXIS_Y], profile->width, profile->height);
        }
        if (at[DMD_AXIS_COLOR] >= profile->color_count) {
            return dmd_error(state->diag, led->place, "c is %u, but 'colors' has only %u",
                             at[DMD_AXIS_COLOR], profile->color_count);
        }
        if (!connect_led(state, led)) {
            return false;
        }
    }
    return true;
}

static bool connect_numbers(const wiring *state) {
    const dmd_profile *profile = state->profile;
    uint32_t width = (uint32_t)profile->width;
    for (uint32_t i = 0; i < width * (uint32_t)profile->height * profile->color_count; i++) {
        uint32_t pixel = i / profile->color_count;
        dmd_table_entry led = {
            .coordinates = {pixel % width, pixel / width, i % profile->color_count},
            .place = profile->map_place};
        const uint32_t on_grid[] = {led.coordinates[DMD_AXIS_X] + (uint32_t)profile->offset_x,
                                    led.coordinates[DMD_AXIS_Y] + (uint32_t)profile->offset_y,
                                    led.coordinates[DMD_AXIS_COLOR]};
        led.lane = dmd_map_number_value(&profile->lane, on_grid);
        led.address = dmd_map_number_value(&profile->address, on_grid);
        led.stage = dmd_map_number_value(&profile->stage, on_grid);
        if (!connect_led(state, &led)) {
            return false;
        }
    }
    return true;
}

static bool make_cells(dmd_context *context, dmd_profile *profile, const uint16_t *stages) {
    size_t count =
        (size_t)profile->grid_width * (size_t)profile->grid_height * profile->color_count;
    wiring state = {profile, context->diag, NULL, stages, NULL};
    state.cells = dmd_arena_alloc(context->arena, count, sizeof *state.cells);
    if (state.cells == NULL) {
        return false;
    }
    state.owners = calloc((size_t)profile->drive.lanes * profile->drive.addresses * profile->stages,
                          sizeof *state.owners);
    if (state.owners == NULL) {
        return dmd_out_of_memory(context->diag);
    }
    for (size_t i = 0; i < count; i++) {
        state.cells[i].lane = DMD_NO_LANE;
    }
    bool connected = profile->table_count > 0 ? connect_table(&state) : connect_numbers(&state);
    free(state.owners);
    profile->cells = state.cells;
    return connected;
}

bool dmd_profile_check(dmd_context *context, dmd_profile *profile) {
    dmd_diag *diag = context->diag;
    const dmd_family *family = dmd_family_of(&profile->drive);
    profile->drive.field_bits = dmd_drive_field_bits(profile->drive.lanes);
    if (profile->bits == 0) {
        profile->bits = family->makes_grey ? dmd_max_bits(profile) : 1;
    }
    bool bits_fit = dmd_check_bits(profile, profile->bits, profile->bits_place, diag);
    bool size_fits = check_size(profile, diag);
    const uint16_t *stages = NULL;
    bool map_fits = measure_map(context, profile, &stages);
    return size_fits && map_fits && make_cells(context, profile, stages) &&
           family->complete(profile, diag) && bits_fit;
}
