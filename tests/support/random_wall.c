/* Random valid profiles and walls. */
#include "support/plain_packer.h"

#include "base/numbers.h"

#include "panel/drivers.h"

#include <string.h>

#define MAX_CHAIN 5

static uint32_t pick(uint32_t *state, uint32_t count) {
    return dmd_hash32((*state)++) % count;
}

static bool has_room(const dmd_map_number *number, const dmd_digit *digit, uint32_t most) {
    return dmd_map_number_range(number) * digit->radix <= most;
}

static void insert_digit(uint32_t *state, dmd_map_number *number, dmd_digit digit) {
    /* Real panels mostly end their clock with the first digit of x, which makes long runs. */
    uint32_t at = pick(state, 3) > 0 ? 0 : pick(state, number->count + 1);
    memmove(&number->digits[at + 1], &number->digits[at], (number->count - at) * sizeof digit);
    number->digits[at] = digit;
    number->count++;
}

static void deal_digit(uint32_t *state, dmd_profile *profile, dmd_digit digit) {
    bool max7219 = profile->drive.driver == DMD_DRIVER_MAX7219;
    uint32_t choice = pick(state, digit.axis == DMD_AXIS_X ? 12 : 3);
    dmd_map_number *number = &profile->stage;
    if (choice <= (digit.axis == DMD_AXIS_COLOR) &&
        has_room(&profile->lane, &digit, max7219 ? 1 : DMD_MAX_LANES)) {
        number = &profile->lane;
    } else if (choice == 1 && has_room(&profile->address, &digit, max7219 ? 8 : 32)) {
        number = &profile->address;
    }
    digit.down = pick(state, 3) == 0;
    insert_digit(state, number, digit);
}

/* Splits each axis into digits, and deals them out. A digit flips only by a later axis, which keeps
 * the map one-to-one. */
static void make_numbers(uint32_t *state, dmd_profile *profile) {
    static const uint16_t radices[] = {2, 2, 3, 4, 4, 5, 8};
    uint16_t sides[2] = {1, 1};
    for (uint8_t axis = 0; axis < 2; axis++) {
        for (uint32_t left = 1 + pick(state, 2); left > 0; left--) {
            dmd_digit digit = {.axis = axis, .step = sides[axis]};
            digit.radix = radices[pick(state, DMD_COUNT(radices))];
            if (axis == DMD_AXIS_X && digit.step == 1 && pick(state, 3) == 0) {
                digit.radix = 32;
            }
            if (pick(state, 4) == 0) {
                digit.flip_axis = axis + 1;
                digit.flip_step = (uint16_t)(1 + pick(state, 3));
            }
            sides[axis] = (uint16_t)(sides[axis] * digit.radix);
            deal_digit(state, profile, digit);
        }
    }
    deal_digit(
        state, profile,
        (dmd_digit){.axis = DMD_AXIS_COLOR, .step = 1, .radix = (uint16_t)profile->color_count});
    profile->grid_width = sides[0];
    profile->grid_height = sides[1];
}

/* Leaves outputs unused until the stages fill whole chips. */
static void fill_chips(dmd_profile *profile, uint32_t chip_stages) {
    dmd_digit unused = {.axis = DMD_AXIS_X, .step = DMD_MAX_PANEL_SIDE, .radix = 1};
    while (dmd_map_number_range(&profile->stage) * unused.radix % chip_stages != 0) {
        unused.radix *= 2;
    }
    memmove(&profile->stage.digits[1], profile->stage.digits, profile->stage.count * sizeof unused);
    profile->stage.digits[0] = unused;
    profile->stage.count++;
}

/* Turns a checked profile's map into a table, with the pixels shuffled and a few LEDs missing. */
static bool make_table(uint32_t *state, dmd_arena *arena, dmd_profile *profile) {
    uint32_t width = (uint32_t)profile->width;
    uint32_t count = width * (uint32_t)profile->height * profile->color_count;
    dmd_table_entry *table = dmd_arena_alloc(arena, count, sizeof *table);
    for (uint32_t i = 0; table != NULL && i < count; i++) {
        uint32_t pixel = i / profile->color_count;
        uint32_t c = i % profile->color_count;
        dmd_cell cell =
            dmd_profile_cell(profile, (int32_t)(pixel % width), (int32_t)(pixel / width), c);
        dmd_table_entry *other = &table[pick(state, i + 1)];
        table[i] = *other;
        *other = (dmd_table_entry){.lane = cell.lane, .address = cell.address, .stage = cell.stage};
    }
    for (uint32_t i = 0; table != NULL && i < count; i++) {
        table[i].coordinates[DMD_AXIS_X] = i / profile->color_count % width;
        table[i].coordinates[DMD_AXIS_Y] = i / profile->color_count / width;
        table[i].coordinates[DMD_AXIS_COLOR] = i % profile->color_count;
    }
    profile->table = table;
    profile->table_count = count - count / 8;
    return table != NULL;
}

static bool make_profile(uint32_t *state, dmd_context *context, dmd_profile *profile) {
    static const uint8_t drivers[] = {DMD_DRIVER_SHIFT_REGISTER, DMD_DRIVER_SHIFT_REGISTER,
                                      DMD_DRIVER_SHIFT_REGISTER, DMD_DRIVER_MBI5153,
                                      DMD_DRIVER_MBI5153,        DMD_DRIVER_MAX7219,
                                      DMD_DRIVER_SPWM,           DMD_DRIVER_SPWM};
    static const char *const line_names[DMD_MAX_LANES] = {"A", "B", "C", "D", "E", "F", "G", "H",
                                                          "I", "J", "K", "L", "M", "N", "O", "P"};
    *profile = (dmd_profile){.name = "random", .description = "", .source = "", .led_ua = 1000};
    memcpy((void *)profile->line_names, (const void *)line_names, sizeof line_names);
    dmd_drive *drive = &profile->drive;
    drive->driver = drivers[pick(state, DMD_COUNT(drivers))];
    bool shifted = drive->driver == DMD_DRIVER_SHIFT_REGISTER;
    bool max7219 = drive->driver == DMD_DRIVER_MAX7219;
    profile->color_count = 1 + pick(state, 3);
    uint32_t first = pick(state, 3);
    uint32_t step = 1 + pick(state, 2);
    for (uint32_t c = 0; c < profile->color_count; c++) {
        profile->colors[c] = (uint8_t)((first + c * step) % 3);
    }
    make_numbers(state, profile);
    fill_chips(profile, shifted ? 1 : max7219 ? 8 : 16);
    uint32_t lanes = dmd_map_number_range(&profile->lane);
    lanes += max7219 || pick(state, 4) > 0 ? 0 : pick(state, DMD_MAX_LANES + 1 - lanes);
    drive->lanes = (uint8_t)lanes;
    if (drive->driver == DMD_DRIVER_SPWM && lanes > DMD_SPWM_MAX_LANES) {
        drive->driver = DMD_DRIVER_MBI5153;
    }
    profile->no_output = drive->driver == DMD_DRIVER_MBI5153;
    drive->flags = !shifted || pick(state, 2) ? DMD_DRIVE_LIT_HIGH : 0;
    drive->max_clock_khz = drive->gclk_khz = 4000;
    drive->refresh_hz = drive->min_refresh_hz = drive->max_refresh_hz = 100;
    profile->offset_x = pick(state, 5) == 0;
    profile->offset_y = pick(state, 5) == 0;
    profile->width = profile->grid_width - profile->offset_x;
    profile->height = profile->grid_height - profile->offset_y;
    profile->input = pick(state, 2) ? DMD_INPUT_LEFT : DMD_INPUT_RIGHT;
    uint32_t most_bits = shifted ? DMD_MAX_PLANES : DMD_MAX_GREY_BITS;
    if (drive->driver == DMD_DRIVER_SPWM) {
        most_bits = test_choose_spwm_chip(context, pick(state, UINT16_MAX), profile);
    }
    const uint32_t depths[] = {1, 8, most_bits, 1 + pick(state, most_bits)};
    profile->bits = max7219 ? 1 : depths[pick(state, DMD_COUNT(depths))];
    if (!dmd_profile_check(context, profile)) {
        return false;
    }
    return !shifted || pick(state, 8) > 0 ||
           (make_table(state, context->arena, profile) && dmd_profile_check(context, profile));
}

/* Panels at any turn in a line of squares, with gaps, taken from a random one onwards. Every
 * second one has its own order of colours. */
static void make_chain(uint32_t *state, const dmd_profile *profile, dmd_placement *chain,
                       uint32_t count) {
    int32_t side = dmd_max(profile->width, profile->height) + (int32_t)pick(state, 2);
    uint32_t first = pick(state, count);
    for (uint32_t i = 0; i < count; i++) {
        int32_t square = (int32_t)((first + i) % count);
        chain[i] = (dmd_placement){
            .x = square * side, .y = square * (int32_t)pick(state, 2), .turns = pick(state, 4)};
        chain[i].color_count = i % 2 * profile->color_count;
        for (uint32_t c = 0; c < profile->color_count; c++) {
            chain[i].colors[c] = profile->colors[(c + i) % profile->color_count];
        }
    }
}

const dmd_wall *test_random_wall(dmd_context *context, uint32_t seed) {
    uint32_t state = dmd_hash32(seed + 1);
    dmd_profile *profile = dmd_arena_alloc(context->arena, 1, sizeof *profile);
    dmd_placement *chain = dmd_arena_alloc(context->arena, MAX_CHAIN, sizeof *chain);
    if (profile == NULL || chain == NULL || !make_profile(&state, context, profile)) {
        return NULL;
    }
    dmd_wall_spec spec = {.profile = profile};
    spec.columns = 1 + pick(&state, 3);
    spec.rows = 1 + pick(&state, 2);
    spec.wiring = pick(&state, 2) ? DMD_WIRING_SERPENTINE : DMD_WIRING_ROWS;
    spec.start = pick(&state, 2) ? DMD_START_TOP : DMD_START_BOTTOM;
    spec.turns = pick(&state, 2) ? 0 : pick(&state, 4);
    spec.curve.kind = (dmd_curve_kind)pick(&state, DMD_CURVE_POWER);
    spec.has_balance = pick(&state, 3) == 0;
    for (size_t i = 0; i < DMD_COLOR_CHANNELS; i++) {
        spec.balance.channels[i] = (uint16_t)(pick(&state, 3) ? pick(&state, 65536) : 65535);
    }
    if (pick(&state, 4) == 0) {
        spec.chain = chain;
        spec.chain_count = 1 + pick(&state, MAX_CHAIN);
        make_chain(&state, profile, chain, (uint32_t)spec.chain_count);
    }
    return dmd_wall_new(context, &spec);
}
