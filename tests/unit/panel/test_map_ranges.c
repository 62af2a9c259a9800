/* A map's `blocks` and `unused`, against stages that were worked out from docs/panels.md. */
#include "base/numbers.h"
#include "script/profile.h"
#include "support/model_panel.h"
#include "support/panel_rig.h"
#include "support/unit.h"

#define WIDTH 8

static const char *row_of_8(const char *lists) {
    return dmd_arena_printf(test_context()->arena, "{size: 8x1, map: {clock: x1:8, %s}}", lists);
}

static void check_stages(const char *lists, uint32_t outputs, const uint16_t stages[WIDTH]) {
    const dmd_profile *profile = test_profile(row_of_8(lists));
    for (int pass = 0; pass < 2; pass++) {
        REQUIRE(profile != NULL);
        CHECK_EQUAL(profile->stages, outputs);
        for (int32_t x = 0; x < WIDTH; x++) {
            CHECK_EQUAL(dmd_profile_cell(profile, x, 0, 0).stage, stages[x]);
        }
        dmd_buffer text = {0};
        dmd_profile_print(profile, &text);
        profile = test_profile(dmd_buffer_give(&text, test_context()->arena));
    }
}

static void the_lists_move_each_clock_and_are_printed_as_read(void) {
    check_stages("blocks: [4-5, 3-0, 7, 6]", 8, (const uint16_t[]){5, 4, 3, 2, 0, 1, 7, 6});
    check_stages("blocks: [1-3, 0]", 8, (const uint16_t[]){3, 0, 1, 2, 7, 4, 5, 6});
    check_stages("unused: [11, 0-1, 5]", 12, (const uint16_t[]){2, 3, 4, 6, 7, 8, 9, 10});
    check_stages("blocks: 7-0, unused: 1", 9, (const uint16_t[]){8, 7, 6, 5, 4, 3, 2, 0});
    check_stages("blocks: [], unused: []", 8, (const uint16_t[]){0, 1, 2, 3, 4, 5, 6, 7});
}

/* The far panel takes the first 12 clocks, and hangs on the left. */
static void the_next_panel_starts_after_the_unused_outputs_in_a_preview_too(void) {
    const dmd_wall *wall = test_builtin_wall(row_of_8("unused: [0-1, 5, 11]"), 2, 1);
    CHECK_EQUAL(wall->drive.clocks, 24);
    test_model_panel model = test_model_of(wall, 0);
    test_model_set_bit(&model, 0, 5, 0, true);
    test_model_set_bit(&model, 0, 12 + 6, 0, true);
    const uint8_t *picture = test_model_show(&model);
    for (size_t x = 0; x < 2 * (size_t)WIDTH; x++) {
        CHECK_EQUAL(picture[x * DMD_COLOR_CHANNELS] != 0, x == WIDTH + 3);
    }
}

static void a_bad_list_is_explained(void) {
    static const char *const cases[][2] = {
        {"blocks: [0-4]", "'blocks' lists 5 clocks, but the map has 8"},
        {"blocks: [0-3, 3-6]", "'blocks' has 3 twice"},
        {"blocks: [1-8]", "'blocks' has 8, but its numbers run from 0 to 7"},
        {"unused: [9]", "'unused' has 9, but its numbers run from 0 to 8"},
        {"unused: [0-65535]", "more than 65536 outputs"},
        {"unused: [3-]", "a range such as 16-31"},
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        CU_ASSERT_PTR_NULL(test_profile(row_of_8(cases[i][0])));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(the_lists_move_each_clock_and_are_printed_as_read),
        TEST_CASE(the_next_panel_starts_after_the_unused_outputs_in_a_preview_too),
        TEST_CASE(a_bad_list_is_explained),
    };
    return test_run("map ranges", cases, DMD_COUNT(cases));
}
