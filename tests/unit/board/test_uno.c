/* The Uno's verdict on a pack. tests/emulation/uno/limits.test.js checks it against the board. */
#include "board/limits.h"

#include "support/sign.h"
#include "support/unit.h"

#include <string.h>

static dmd_drive drive;

static dmd_demand p10_wall(uint32_t panels) {
    drive = (dmd_drive){.driver = DMD_DRIVER_SHIFT_REGISTER,
                        .lanes = 1,
                        .field_bits = 1,
                        .planes = 1,
                        .addresses = 4,
                        .clocks = 128 * panels,
                        .row_bytes = 16 * panels,
                        .frame_bytes = 64 * panels,
                        .max_clock_khz = 4000,
                        .refresh_hz = 200,
                        .min_refresh_hz = 60,
                        .max_refresh_hz = 600};
    return (dmd_demand){.drive = &drive,
                        .panels = panels,
                        .tile_count = 1,
                        .figures.peak_frames_per_s = 30,
                        .figures.peak_bytes_per_s = 30 * (drive.frame_bytes + DMD_RECORD_BYTES)};
}

static dmd_verdict verdict_on(const dmd_demand *demand) {
    return dmd_board_judge(test_board("uno"), *demand);
}

static bool says(dmd_demand demand, bool plays, const char *text) {
    dmd_verdict verdict = verdict_on(&demand);
    return verdict.plays == plays && strstr(verdict.remark, text);
}

static void eight_panels_give_up_nothing_and_nine_their_second_buffer(void) {
    dmd_demand eight = p10_wall(8);
    dmd_verdict verdict = verdict_on(&eight);
    CU_ASSERT(verdict.plays);
    CU_ASSERT_STRING_EQUAL(verdict.remark, "");
    CU_ASSERT(says(p10_wall(9), true, "single buffer"));
    CU_ASSERT(says(p10_wall(16), true, "Hz in place of 200"));
}

static void a_wall_too_big_is_told_the_largest_that_fits(void) {
    CU_ASSERT(says(p10_wall(17), false, "fits is 16 panels, or 8 with double buffering"));
    CU_ASSERT(says(p10_wall(1025), false, "fits is 16 panels")); /* 64 bytes past 16 bits */
    dmd_demand slow = p10_wall(8);
    drive.max_clock_khz = 250; /* 0.51 ms for each panel's row, in half of 4.1 ms */
    CU_ASSERT(says(slow, false, "fits is 3 panels"));
}

static void a_panel_beyond_its_pins_is_refused(void) {
    dmd_demand demand = p10_wall(1);
    drive.lanes = 2;
    CU_ASSERT(says(demand, false, "one data line"));
    demand = p10_wall(1);
    drive.planes = 5;
    CU_ASSERT(says(demand, false, "4 bits"));
    drive.addresses = 32;
    CU_ASSERT(says(demand, false, "16 binary row addresses"));
    drive.driver = DMD_DRIVER_MBI5153;
    CU_ASSERT(says(demand, false, "MBI5153"));
}

static void live_fields_count_against_its_ram_and_its_pace(void) {
    dmd_demand demand = p10_wall(8);
    demand.figures.max_patches = 16;
    demand.figures.peak_patches_per_s = 30 * 16;
    CU_ASSERT(says(demand, false, "the sign needs 30"));
    demand.figures.max_patches = 17;
    CU_ASSERT(says(demand, false, "17 patches"));
    demand = p10_wall(8);
    demand.figures.value_count = 9;
    CU_ASSERT(says(demand, false, "9 values"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(eight_panels_give_up_nothing_and_nine_their_second_buffer),
        TEST_CASE(a_wall_too_big_is_told_the_largest_that_fits),
        TEST_CASE(a_panel_beyond_its_pins_is_refused),
        TEST_CASE(live_fields_count_against_its_ram_and_its_pace),
    };
    return test_run("board_uno", cases, DMD_COUNT(cases));
}
