/* The simulator plays built signs through the player core. */
#include "build/build.h"
#include "simulate/simulator.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

/* 2026-03-02T09:00:00Z, a Monday. */
#define MONDAY_NINE_S 1772442000U

#define HUB75 "display: {panel: hub75-32x16}\n"

/* One tick each of red, green and blue. */
#define COLORS                                                                                     \
    "fps: 10\npages:\n"                                                                            \
    "  - {background: '#ff0000', duration: 100ms}\n"                                               \
    "  - {background: '#00ff00', duration: 100ms}\n"                                               \
    "  - {background: '#0000ff', duration: 100ms}\n"

static const dmd_simulation_options no_options;

static dmd_pack_set build(const char *script) {
    test_write_text("sign.yaml", script);
    dmd_build_options options = {.target = DMD_BUILD_CARD, .folder = "card", .jobs = 1};
    dmd_pack_set packs;
    REQUIRE(dmd_build_script(test_context(), "sign.yaml", &options, &packs) || test_reported("?"));
    return packs;
}

static dmd_simulator *play(const char *script, const dmd_simulation_options *options) {
    dmd_pack_set packs = build(script);
    dmd_simulator *simulator = dmd_simulator_open(test_context(), &packs, options);
    REQUIRE(simulator != NULL);
    return simulator;
}

/* 0xRRGGBB. */
static uint32_t pixel_at(dmd_simulator *simulator, size_t pixel) {
    const uint8_t *rgb = dmd_simulator_plain(simulator) + pixel * 3;
    return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

static uint32_t color_at(dmd_simulator *simulator, uint32_t tick) {
    REQUIRE(dmd_simulator_go_to(simulator, tick));
    return pixel_at(simulator, 0);
}

static void any_tick_is_reached_in_any_order(void) {
    dmd_simulator *simulator = play(HUB75 COLORS, &no_options);
    CHECK_EQUAL(pixel_at(simulator, 0), 0xFF0000);
    CHECK_EQUAL(color_at(simulator, 2), 0x0000FF);
    CHECK_EQUAL(color_at(simulator, 1), 0x00FF00);
    CHECK_EQUAL(color_at(simulator, 3), 0xFF0000);
    CHECK_EQUAL(color_at(simulator, 4000000001U), 0x0000FF);
}

static void a_jump_shows_what_stepping_does(void) {
    const char *script = "display: {panel: p10}\npages: [{text: Fresh bread, scroll: left}]\n";
    dmd_simulator *stepped = play(script, &no_options);
    dmd_simulator *jumped = play(script, &no_options);
    uint32_t first_changes = dmd_simulator_state(stepped).changes;
    for (uint32_t tick = 1; tick < 400; tick++) {
        REQUIRE(dmd_simulator_step(stepped) && dmd_simulator_go_to(jumped, 0) &&
                dmd_simulator_go_to(jumped, tick));
        dmd_simulation_state state = dmd_simulator_state(stepped);
        CHECK_EQUAL(state.program_tick, tick % state.loop_ticks);
        CHECK_EQUAL(memcmp(dmd_simulator_wire(stepped, 0), dmd_simulator_wire(jumped, 0), 64), 0);
    }
    CU_ASSERT(dmd_simulator_state(stepped).changes - first_changes > 300);
}

static void a_one_colour_panel_lights_its_own_channel(void) {
    dmd_simulator *simulator =
        play("display: {panel: p10}\npages: [{background: blue}]\n", &no_options);
    CHECK_EQUAL(pixel_at(simulator, 100), 0xFF0000);
    CHECK_EQUAL(dmd_simulator_fitted(simulator)[100], 1);
}

static void brightness_is_kept_apart_from_the_picture(void) {
    dmd_simulator *simulator =
        play("display: {panel: hub75-32x16, brightness: 20%}\n" COLORS, &no_options);
    CHECK_EQUAL(dmd_simulator_state(simulator).brightness, 51);
    CHECK_EQUAL(dmd_simulator_light(simulator)[0].channels[0], DMD_FULL_LIGHT);
}

static void the_tiles_of_a_wall_make_one_picture(void) {
    dmd_simulator *simulator = play("display: {panel: dmg1083, grid: 2x1}\npages:\n  - zones:\n"
                                    "    - {box: [0, 0, 100, 78], background: '#102030'}\n"
                                    "    - {box: [100, 0, 56, 78], background: '#fa8072'}\n",
                                    &no_options);
    CHECK_EQUAL(pixel_at(simulator, 0), 0x102030);
    CHECK_EQUAL(pixel_at(simulator, 99), 0x102030);
    CHECK_EQUAL(pixel_at(simulator, 100), 0xFA8072);
    CHECK_EQUAL(pixel_at(simulator, 156 * 78 - 1), 0xFA8072);
}

static void damage_frame(const dmd_pack_file *pack, uint32_t record) {
    dmd_bytes index;
    REQUIRE(dmd_pack_load(test_context(), pack, DMD_SECTION_INDEX, 0, &index));
    uint32_t offset = dmd_get_u32(index.bytes + record * DMD_INDEX_BYTES + DMD_INDEX_AT_OFFSET);
    FILE *file = fopen(pack->path, "r+b");
    REQUIRE(file != NULL);
    fseek(file, (long)offset + DMD_RECORD_BYTES + 1, SEEK_SET);
    fputc(0x5A, file);
    fclose(file);
}

static void a_damaged_frame_costs_only_itself(void) {
    static const uint32_t colors[] = {0xFF0000, 0x00FF00, 0x0000FF};
    for (uint32_t bad = 0; bad < 2; bad++) {
        dmd_pack_set packs = build(HUB75 COLORS);
        damage_frame(packs.packs[0], bad);
        dmd_simulator *simulator = dmd_simulator_open(test_context(), &packs, &no_options);
        REQUIRE(simulator != NULL);
        for (uint32_t tick = 0; tick < 3; tick++) {
            uint32_t held = tick == 0 ? 0 : colors[tick - 1];
            CHECK_EQUAL(color_at(simulator, tick), tick == bad ? held : colors[tick]);
            CHECK_EQUAL(dmd_simulator_state(simulator).damaged, tick == bad);
        }
    }
}

static void a_program_or_value_that_the_sign_lacks_is_an_error(void) {
    dmd_pack_set packs = build(HUB75 COLORS);
    dmd_named_value value = {"queue", 7, 0};
    dmd_simulation_options options = {
        .has_program = true, .program = 1, .values = &value, .value_count = 1};
    CU_ASSERT_PTR_NULL(dmd_simulator_open(test_context(), &packs, &options));
    CU_ASSERT(test_reported("no program number 2"));
    CU_ASSERT(test_reported("no value 'queue'"));
}

#define PROGRAMS                                                                                   \
    HUB75 "fps: 10\nprograms:\n"                                                                   \
          "  - {name: bell, when: {input: 2}, pages: [{background: '#0000ff'}]}\n"                 \
          "  - name: open\n    when: {time: 09:00-17:00}\n    pages:\n"                            \
          "      - {background: '#00ff00', duration: 100ms}\n"                                     \
          "      - {background: '#ff0000', duration: 600ms}\n"

static void a_program_starts_from_its_first_tick_when_its_time_comes(void) {
    dmd_simulation_options options = {.has_time = true, .utc_s = MONDAY_NINE_S - 100};
    dmd_simulator *simulator = play(PROGRAMS, &options);
    CHECK_EQUAL(color_at(simulator, 999), 0);
    CU_ASSERT_FALSE(dmd_simulator_state(simulator).playing);
    CHECK_EQUAL(color_at(simulator, 1007), 0x00FF00);
    CHECK_EQUAL(color_at(simulator, 1008), 0xFF0000);
    CHECK_EQUAL(color_at(simulator, 1000 + 8 * 36000), 0);
    CHECK_EQUAL(dmd_wire_field(&dmd_simulator_layout(simulator, 0)->drive,
                               dmd_simulator_wire(simulator, 0), 0, 0, 0),
                0);
}

static void inputs_keys_and_the_option_choose_a_program(void) {
    CHECK_EQUAL(color_at(play(PROGRAMS, &(dmd_simulation_options){.inputs = 2}), 0), 0x0000FF);
    dmd_simulation_options chosen = {.has_program = true, .program = 1};
    CHECK_EQUAL(color_at(play(PROGRAMS, &chosen), 0), 0x00FF00);
    dmd_key_press press = {.at_ms = 1000, .keys = DMD_KEY_UP};
    dmd_simulation_options keyed = {.presses = &press, .press_count = 1};
    dmd_simulator *simulator = play(PROGRAMS, &keyed);
    CHECK_EQUAL(color_at(simulator, 500), 0x0000FF);
    CHECK_EQUAL(color_at(simulator, 9), 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(any_tick_is_reached_in_any_order),
        TEST_CASE(a_jump_shows_what_stepping_does),
        TEST_CASE(a_one_colour_panel_lights_its_own_channel),
        TEST_CASE(brightness_is_kept_apart_from_the_picture),
        TEST_CASE(the_tiles_of_a_wall_make_one_picture),
        TEST_CASE(a_damaged_frame_costs_only_itself),
        TEST_CASE(a_program_or_value_that_the_sign_lacks_is_an_error),
        TEST_CASE(a_program_starts_from_its_first_tick_when_its_time_comes),
        TEST_CASE(inputs_keys_and_the_option_choose_a_program),
    };
    return test_run("simulator", cases, DMD_COUNT(cases));
}
