/* Properties of the packer on random profiles and walls, against the plain packer. */
#include "panel/light.h"
#include "support/panel_rig.h"
#include "support/plain_packer.h"

#include <string.h>

#define SEEDS 300
#define LIGHTS 65536U

static void every_path_gives_the_plain_packers_bytes(void) {
    CHECK_EQUAL(test_count_packer_faults(DMD_PATH_PORTABLE, SEEDS), 0);
    for (int path = DMD_PATH_PORTABLE + 1; path < DMD_PATH_COUNT; path++) {
        CU_ASSERT(test_count_packer_faults((dmd_packer_path)path, SEEDS) <= 0);
    }
}

static void random_walls_cover_every_driver_and_field_size(void) {
    uint32_t field_sizes[DMD_DRIVER_SPWM + 1] = {0};
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        const dmd_wall *wall = test_random_wall(test_context(), seed);
        REQUIRE(wall != NULL);
        field_sizes[wall->drive.driver] |= 1U << wall->drive.field_bits;
    }
    const uint32_t all = 1U << 1 | 1U << 2 | 1U << 4 | 1U << 8 | 1U << 12 | 1U << 16;
    CHECK_EQUAL(field_sizes[DMD_DRIVER_SHIFT_REGISTER], all);
    CHECK_EQUAL(field_sizes[DMD_DRIVER_MBI5153], all);
    CHECK_EQUAL(field_sizes[DMD_DRIVER_MAX7219], 1U << 1);
    CHECK_EQUAL(field_sizes[DMD_DRIVER_SPWM], 1U << 6 | 1U << 12);
}

static void every_light_gets_the_nearest_level_at_every_depth(void) {
    for (int path = DMD_PATH_PORTABLE; path < DMD_PATH_COUNT; path++) {
        const dmd_kernels *kernels = dmd_kernels_for((dmd_packer_path)path);
        uint32_t wrong = 0;
        for (uint32_t bits = 2; kernels != NULL && bits <= DMD_MAX_GREY_BITS; bits++) {
            for (uint32_t i = 0; i < LIGHTS; i++) {
                uint16_t light = (uint16_t)i;
                wrong += kernels->sum_levels(&light, 1, (dmd_levels){bits, 0}) !=
                         (uint32_t)(light * ((1U << bits) - 1.0) / DMD_FULL_LIGHT + 0.5);
            }
        }
        CHECK_EQUAL(wrong, 0);
    }
}

static void the_current_follows_the_levels_that_are_packed(void) {
    for (uint32_t seed = 0; seed < SEEDS / 3; seed++) {
        const dmd_wall *wall = test_random_wall(test_context(), seed);
        REQUIRE(wall != NULL);
        if (wall->profile->table_count > 0) {
            continue;
        }
        test_rig rig = test_rig_on(wall);
        test_fill_noise(&rig.canvas, seed);
        uint64_t levels = 0;
        for (size_t tile = 0; tile < wall->tile_count; tile++) {
            levels += test_pack_plainly(wall, tile, &rig.canvas, rig.frame);
        }
        /* A random wall's LEDs take 1 mA at full level. */
        uint64_t top = (1U << wall->bits) - 1;
        CHECK_EQUAL(dmd_wall_led_ma(wall, &rig.canvas), (levels + top / 2) / top);
    }
}

static void a_mask_has_the_bits_that_differ_between_dark_and_full(void) {
    for (uint32_t seed = 0; seed < SEEDS / 3; seed++) {
        const dmd_wall *wall = test_random_wall(test_context(), seed);
        REQUIRE(wall != NULL);
        dmd_wall unbalanced = *wall;
        unbalanced.balance = (dmd_light){{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}};
        test_rig dark = test_rig_on(&unbalanced);
        test_rig lit = test_rig_on(&unbalanced);
        test_rig masked = test_rig_on(wall);
        REQUIRE(dmd_canvas_new(test_context()->arena, wall->width, wall->height, seed % 2 == 1,
                               &masked.canvas));
        uint32_t state = seed + 1;
        for (int32_t i = 0; i < wall->width * wall->height; i++) {
            uint16_t chosen = test_random(&state) % 3 == 0;
            masked.canvas.planes[seed % 2 == 1 ? DMD_ALPHA : i % 3][i] = chosen;
            for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
                lit.canvas.planes[channel][i] = (uint16_t)(chosen * DMD_FULL_LIGHT);
            }
        }
        test_pack_plainly(&unbalanced, 0, &dark.canvas, dark.frame);
        test_pack_plainly(&unbalanced, 0, &lit.canvas, lit.frame);
        for (size_t i = 0; i < wall->drive.frame_bytes; i++) {
            lit.frame[i] ^= dark.frame[i];
        }
        dmd_packer_mask(masked.packer, &masked.canvas, masked.scratch, masked.frame);
        CHECK_EQUAL(memcmp(masked.frame, lit.frame, wall->drive.frame_bytes), 0);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_path_gives_the_plain_packers_bytes),
        TEST_CASE(random_walls_cover_every_driver_and_field_size),
        TEST_CASE(every_light_gets_the_nearest_level_at_every_depth),
        TEST_CASE(the_current_follows_the_levels_that_are_packed),
        TEST_CASE(a_mask_has_the_bits_that_differ_between_dark_and_full),
    };
    return test_run("paths", cases, DMD_COUNT(cases));
}
