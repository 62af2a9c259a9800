/* Any picture survives the packer and the models on any wall, and no wall section does harm. */
#include "support/model_panel.h"
#include "support/panel_rig.h"
#include "support/plain_packer.h"
#include "support/unit.h"

#include <string.h>

enum {
    WALLS = 300,
};

/* Gives each LED a level that its panel can show exactly, and leaves all else black. */
static void draw_levels(const dmd_wall *wall, const test_model_panel *model,
                        const dmd_canvas *canvas, uint32_t seed) {
    for (size_t i = 0; i < model->layout->led_count; i++) {
        dmd_led led = model->layout->leds[i];
        uint32_t full = (1U << wall->bits) - 1;
        uint32_t level = test_random(&seed) % (full + 1);
        canvas->planes[led.channel][led.pixel] =
            (uint16_t)((level * DMD_FULL_LIGHT + full / 2) / full);
    }
}

static size_t count_wrong_samples(const dmd_wall *wall, uint32_t seed) {
    dmd_arena *arena = test_context()->arena;
    size_t tile = seed % wall->tile_count;
    test_model_panel model = test_model_of(wall, tile);
    const dmd_packer *packer = dmd_packer_new(arena, wall, tile);
    dmd_canvas canvas;
    REQUIRE(packer != NULL && dmd_canvas_new(arena, wall->width, wall->height, false, &canvas));
    REQUIRE(model.layout->led_count > 0);
    draw_levels(wall, &model, &canvas, seed + 1);
    void *scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(packer), 1);
    dmd_packer_pack(packer, &canvas, scratch, model.frame);
    test_model_show(&model);
    size_t wrong = 0;
    for (size_t at = 0; at < model.picture->pixel_count * 3; at++) {
        wrong += model.picture->light[at / 3].channels[at % 3] != canvas.planes[at % 3][at / 3];
    }
    return wrong;
}

static void any_picture_survives_any_wall_and_address_scheme(void) {
    for (uint32_t seed = 0; seed < WALLS; seed++) {
        const dmd_wall *random = test_random_wall(test_context(), seed);
        REQUIRE(random != NULL);
        dmd_wall wall = *random;
        wall.balance = (dmd_light){{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}};
        uint8_t scheme = (uint8_t)(seed % (DMD_ADDRESS_SM5266 + 1));
        if (scheme != DMD_ADDRESS_DIRECT || wall.drive.addresses <= 5) {
            wall.drive.address_scheme = scheme;
        }
        CHECK_EQUAL(count_wrong_samples(&wall, seed), 0);
    }
}

static void a_picture_survives_long_scans_counted_latches_and_a_falling_clock(void) {
    static const char *const panels[] = {
        "{size: 9x33, bits: 2, map: {addr: 'y1:33', clock: 'x1:9'}, addressing: shift-ab}",
        "{size: 9x64, bits: 2, map: {addr: 'y1:64', clock: 'x1:9'}, addressing: shift-ab}",
        "{size: 9x64, bits: 2, map: {addr: 'y1:64', clock: 'x1:9'}, row_chip: rt5957}",
        "{size: 9x64, bits: 2, map: {addr: 'y1:64', clock: 'x1:9'}, row_chip: sm5368}",
        "{base: hub75-32x16, chip: dp3246, row_chip: sm5368}",
        "{base: hub75-32x16, chip: icn2038s, latch_clocks: 3, clock_edge: falling}",
    };
    for (uint32_t i = 0; i < DMD_COUNT(panels); i++) {
        CHECK_EQUAL(count_wrong_samples(test_wall(panels[i], (dmd_wall_spec){.columns = 2}), i), 0);
    }
}

static const dmd_layout *decode(const dmd_wall *wall, dmd_bytes section) {
    return dmd_layout_decode(test_context()->arena, &wall->drive, (uint16_t)wall->width,
                             (uint16_t)wall->height, section);
}

static void the_names_and_the_panels_are_given(void) {
    const dmd_wall *wall = test_builtin_wall("p10-bicolor", 2, 1);
    const dmd_layout *layout = decode(wall, test_wall_section(wall, 0));
    REQUIRE(layout != NULL);
    CU_ASSERT_STRING_EQUAL(layout->profile_name, "p10-bicolor");
    CU_ASSERT_STRING_EQUAL(layout->lane_names[1], "G");
    CHECK_EQUAL(layout->panel_count, 2);
    CHECK_EQUAL(layout->panels[0].x, 32);
    CHECK_EQUAL(layout->led_count, 64 * 16 * 2);
}

static void a_name_cannot_steer_a_terminal(void) {
    const dmd_wall *wall = test_builtin_wall("matrix-16x16", 1, 1);
    dmd_bytes section = test_wall_section(wall, 0);
    static const uint8_t controls[] = {0x1B, '[', 0xC2, 0x9B, 0};
    memcpy((uint8_t *)section.bytes + 2, controls, sizeof controls);
    const dmd_layout *layout = decode(wall, section);
    REQUIRE(layout != NULL);
    CU_ASSERT_STRING_EQUAL(layout->profile_name, "?[???x-16x16");
}

static void a_section_that_is_cut_short_is_refused(void) {
    const dmd_wall *wall = test_builtin_wall("p10", 2, 1);
    dmd_bytes section = test_wall_section(wall, 0);
    for (size_t size = 0; size < section.size; size++) {
        CU_ASSERT_PTR_NULL(decode(wall, (dmd_bytes){section.bytes, size}));
    }
}

static void no_flipped_bit_puts_an_led_out_of_bounds(void) {
    const dmd_wall *wall = test_builtin_wall("p10", 2, 1);
    dmd_bytes section = test_wall_section(wall, 0);
    uint8_t *bytes = (uint8_t *)section.bytes;
    size_t strays = 0;
    for (size_t bit = 0; bit < section.size * 8; bit++) {
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        const dmd_layout *layout = decode(wall, section);
        for (size_t i = 0; layout != NULL && i < layout->led_count; i++) {
            dmd_led led = layout->leds[i];
            strays += led.pixel >= 64 * 16 || led.stage >= 256 || led.lane > 0 || led.address > 3 ||
                      led.channel > 2;
        }
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    CHECK_EQUAL(strays, 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(any_picture_survives_any_wall_and_address_scheme),
        TEST_CASE(a_picture_survives_long_scans_counted_latches_and_a_falling_clock),
        TEST_CASE(the_names_and_the_panels_are_given),
        TEST_CASE(a_name_cannot_steer_a_terminal),
        TEST_CASE(a_section_that_is_cut_short_is_refused),
        TEST_CASE(no_flipped_bit_puts_an_led_out_of_bounds),
    };
    return test_run("layout", cases, DMD_COUNT(cases));
}
