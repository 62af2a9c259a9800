/* Chains with blocks out of order or outputs with no LED, and a third set of lines. */
#include "base/numbers.h"
#include "support/workbench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ANSWERS 40U
#define LATE_STEP 200U
#define QUARTER_SCAN "base: hub75-outdoor-p10-half-scan, map: {"
#define PLAIN_40X20                                                                                \
    "base: hub75-32x16, size: 40x20, map: {lane: y10:2 c1:3, addr: y1:10, clock: x1:40"

static const test_workbench *bench_for(const char *keys, uint32_t clocks) {
    const char *panel = dmd_arena_printf(test_context()->arena, "{%s}}", keys);
    return test_workbench_new(panel, "hub75", (dmd_probe_label){.clocks = clocks});
}

/* The profile must have the line `expected`. Returns how many answers it took. */
static size_t recover(const test_workbench *bench, const test_slip *slips, const char *expected) {
    dmd_interview interview;
    REQUIRE(test_workbench_run(bench, slips, &interview) == DMD_TURN_DONE);
    const char *profile = test_workbench_result(bench, &interview);
    if (!test_workbench_matches(bench, &interview) || strstr(profile, expected) == NULL) {
        printf("expected %s in:\n%s", expected, profile);
        CU_FAIL("a wrong profile");
    }
    return interview.answer_count;
}

static void check_list(const char *keys, const char *list) {
    const char *all = dmd_arena_printf(test_context()->arena, "%s%s", keys, list);
    CU_ASSERT(recover(bench_for(all, 0), NULL, list) <= MAX_ANSWERS);
}

static void blocks_in_any_order_give_a_short_list(void) {
    check_list(QUARTER_SCAN, "blocks: [0-63, 80-95, 64-79, 96-127]");
    check_list("base: hub75-outdoor-z-stripe, map: {", "blocks: [48-63, 0-15, 40-47, 16-39]");
    check_list("base: hub75-32x16, map: {", "blocks: [1, 4, 0, 2, 5, 7, 3, 6]");
}

static void a_block_may_run_backwards(void) {
    const test_workbench *bench =
        bench_for("base: hub75-outdoor-stripe, map: {blocks: [0-15, 31-16, 32-63]", 0);
    CU_ASSERT(recover(bench, NULL, "blocks:") <= MAX_ANSWERS);
}

static void outputs_with_no_led_are_found_wherever_they_are(void) {
    check_list(PLAIN_40X20 ", ", "unused: [40-47]");
    check_list(PLAIN_40X20 ", ", "unused: [2-9]");
    check_list(PLAIN_40X20 ", ", "unused: [0-3, 21-24]");
    check_list("base: hub75-32x16, size: 60x16, map: {clock: x1:60, ", "unused: [0, 16, 32, 48]");
    check_list(
        "base: hub75-32x16, size: 44x8, map: {lane: y4:2 c1:3, addr: y1:2, clock: -y2:2 x1:44, ",
        "unused: [19-22, 67-70]");
}

static void spare_outputs_at_the_far_end_are_warned_of_or_given(void) {
    recover(bench_for(PLAIN_40X20 ", unused: [0-7]", 48), NULL, "unused: [0-7]");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    recover(bench_for(PLAIN_40X20, 0), NULL, "clock: x1:40\ninput");
    CU_ASSERT(test_reported("40 clocks, which is no whole number of chips"));
    CU_ASSERT(test_reported("--clocks 48"));
}

static void three_sets_of_lines_are_told_from_one_and_two(void) {
    static const char *const maps[] = {
        "lines: [R1, G1, B1, R2, G2, B2, R3, G3, B3], map: {lane: y8:3 c1:3, clock: x1:32",
        "map: {lane: x16:2 c1:3, clock: y8:3 x1:16",
        "lines: [R1, G1, B1], map: {lane: c1:3, clock: y8:3 x1:32",
    };
    for (size_t i = 0; i < DMD_COUNT(maps); i++) {
        const char *keys =
            dmd_arena_printf(test_context()->arena, "base: hub75-32x16, size: 32x24, %s", maps[i]);
        CU_ASSERT(recover(bench_for(keys, 0), NULL, "addr: y1:8\n") <= MAX_ANSWERS);
    }
}

/* The step that is asked at each turn. */
static size_t list_steps(const test_workbench *bench, size_t steps[MAX_ANSWERS]) {
    dmd_interview interview;
    REQUIRE(dmd_interview_start(test_context(), &bench->series, &interview));
    size_t count = 0;
    for (dmd_turn turn; (turn = dmd_interview_next(&interview)).kind == DMD_TURN_ASK; count++) {
        REQUIRE(count < MAX_ANSWERS);
        steps[count] = turn.step;
        dmd_interview_answer(&interview, turn.step, test_workbench_look(bench, turn.step));
    }
    return count;
}

/* One column out, or nothing seen, is just what a gap somewhere else would show. */
static void slip_everywhere(const char *keys, const char *list) {
    const test_workbench *bench =
        bench_for(dmd_arena_printf(test_context()->arena, "%s%s", keys, list), 0);
    size_t steps[MAX_ANSWERS];
    size_t count = list_steps(bench, steps);
    for (size_t at = 0; at < count; at++) {
        char *rest = NULL;
        long column = strtol(test_workbench_look(bench, steps[at]), &rest, 10);
        char wrong[][TEST_SIGHT_BYTES] = {"none", "some", "3 3 blue"};
        if (column != 0) {
            snprintf(wrong[1], TEST_SIGHT_BYTES, "%ld%s", column + 1, rest);
            snprintf(wrong[2], TEST_SIGHT_BYTES, "%ld%s", column - 1, rest);
        }
        for (size_t i = 0; i < DMD_COUNT(wrong); i++) {
            recover(bench, (const test_slip[]){{at, wrong[i]}, {0}}, list);
        }
    }
}

static void any_one_answer_may_be_wrong(void) {
    slip_everywhere(QUARTER_SCAN, "blocks: [0-63, 80-95, 64-79, 96-127]");
    slip_everywhere("base: hub75-32x16, size: 30x16, map: {clock: x1:30, ", "unused: [9, 20]");
}

/* Further gaps would explain it, but this chain is longer than the steps that could prove them. */
static void a_miscount_on_a_long_chain_is_asked_again(void) {
    const char *list = "unused: [48-51, 60-63, 160-163, 172-175]";
    const test_workbench *bench =
        bench_for(dmd_arena_printf(test_context()->arena,
                                   "base: hub75-32x16, size: 104x8, map: {lane: y4:2 c1:3, addr: "
                                   "y1:2, clock: -y2:2 x1:104, %s",
                                   list),
                  0);
    size_t steps[MAX_ANSWERS];
    size_t count = list_steps(bench, steps);
    REQUIRE(count > 0);
    size_t at = count - 1;
    while (at > 0 && steps[at] < LATE_STEP) {
        at--;
    }
    for (int32_t error = -1; error <= 1; error += 2) {
        char *rest = NULL;
        long column = strtol(test_workbench_look(bench, steps[at]), &rest, 10);
        const char *wrong = dmd_arena_printf(test_context()->arena, "%ld%s", column + error, rest);
        recover(bench, (const test_slip[]){{at, wrong}, {0}}, list);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(blocks_in_any_order_give_a_short_list),
        TEST_CASE(a_block_may_run_backwards),
        TEST_CASE(outputs_with_no_led_are_found_wherever_they_are),
        TEST_CASE(spare_outputs_at_the_far_end_are_warned_of_or_given),
        TEST_CASE(three_sets_of_lines_are_told_from_one_and_two),
        TEST_CASE(any_one_answer_may_be_wrong),
        TEST_CASE(a_miscount_on_a_long_chain_is_asked_again),
    };
    return test_run("probe chains", cases, DMD_COUNT(cases));
}
