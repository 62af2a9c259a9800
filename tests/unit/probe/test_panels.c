/* The probe recovers built-in panels, and says what it cannot. */
#include "base/embedded.h"
#include "support/workbench.h"

#include <stdio.h>
#include <string.h>

#define MAX_ANSWERS 40U

static const char *recover(const char *panel, const char *connector, dmd_probe_label label) {
    const test_workbench *bench = test_workbench_new(panel, connector, label);
    dmd_interview interview;
    bool found = test_workbench_run(bench, NULL, &interview) == DMD_TURN_DONE &&
                 test_workbench_matches(bench, &interview);
    if (!found) {
        printf("not found: %s\n", panel);
    }
    REQUIRE(found);
    CU_ASSERT(label.walk || interview.answer_count <= MAX_ANSWERS);
    return test_workbench_result(bench, &interview);
}

static void recovers_all_22_outdoor_patterns(void) {
    size_t count = 0;
    for (const dmd_embedded_file *file = dmd_embedded_panels; file->name != NULL; file++) {
        if (strstr(file->name, "hub75-outdoor-") != NULL) {
            recover(file->name, "hub75", (dmd_probe_label){0});
            count++;
        }
    }
    CHECK_EQUAL(count, 22);
}

static void writes_the_notation_that_a_person_would(void) {
    const char *p10 = recover("p10", "hub12", (dmd_probe_label){0});
    CU_ASSERT(strstr(p10, "  addr: y1:4\n  clock: x8:4 -y4:4 x1:8\ninput: right\n") != NULL);
    const char *r16c8 = recover("dmd-r16c8", "hub12", (dmd_probe_label){0});
    CU_ASSERT(strstr(r16c8, "  addr: -y1:4\n  clock: -x8:4 y4:4 x1:8\ninput: left\n") != NULL);
    const char *swapped =
        recover("{base: hub75-64x32, colors: [B, G, R]}", "hub75", (dmd_probe_label){0});
    CU_ASSERT(strstr(swapped, "colors: [B, G, R]\n") != NULL);
    CU_ASSERT(strstr(swapped, "  lane: y16:2 c1:3\n  addr: y1:16\n  clock: x1:64\n") != NULL);
}

static void recovers_other_connectors_and_polarities(void) {
    recover("p10-bicolor", "hub12", (dmd_probe_label){0});
    recover("{base: p10, lit: 1}", "hub12", (dmd_probe_label){0});
    recover("{base: p10, map: {addr: y1:1, clock: x8:4 -y1:16 x1:8}}", "hub12",
            (dmd_probe_label){0});
    recover("hub08-64x16", "hub08", (dmd_probe_label){0});
    recover("{base: hub08-64x16, size: 64x32, lines: [R1, R2], map: {lane: y16:2}}", "hub08",
            (dmd_probe_label){0});
    recover("{base: hub75-32x16, lit: 0}", "hub75", (dmd_probe_label){0});
    recover("hub75-128x64", "hub75", (dmd_probe_label){0});
}

static dmd_turn_kind outcome(const char *panel, dmd_probe_label label) {
    dmd_interview interview;
    return test_workbench_run(test_workbench_new(panel, "hub75", label), NULL, &interview);
}

static void a_dark_panel_is_reported_and_its_option_cures_it(void) {
    const char *enable = "{base: hub75-32x16, enable: high}";
    CHECK_EQUAL(outcome(enable, (dmd_probe_label){0}), DMD_TURN_DARK);
    recover(enable, "hub75", (dmd_probe_label){.enable = "high"});
    const char *chip = "{base: hub75-32x16, chip: fm6126a}";
    CHECK_EQUAL(outcome(chip, (dmd_probe_label){0}), DMD_TURN_DARK);
    recover(chip, "hub75", (dmd_probe_label){.chip = dmd_marking_find("FM6126A")});
}

static void another_address_scheme_needs_its_option(void) {
    const char *panel = "{base: hub75-outdoor-z-stripe, addressing: direct}";
    recover(panel, "hub75", (dmd_probe_label){.addressing = "direct"});
    CHECK_EQUAL(outcome(panel, (dmd_probe_label){0}), DMD_TURN_BLIND);
}

static void too_low_a_scan_gives_no_profile(void) {
    CHECK_EQUAL(outcome("hub75-32x32", (dmd_probe_label){.addresses = 8}), DMD_TURN_BLIND);
}

static void too_high_a_scan_gives_no_profile(void) {
    CHECK_EQUAL(outcome("hub75-outdoor-stripe", (dmd_probe_label){.addresses = 16}),
                DMD_TURN_BLIND);
}

/* The flashes are counted from the true panel as the card plays. */
static void the_card_flashes_the_number_of_each_step_in_turn(void) {
    const test_workbench *bench = test_workbench_new("dmd-r16c8", "hub12", (dmd_probe_label){0});
    dmd_simulator *board =
        dmd_simulator_open(test_context(), &bench->card, &(dmd_simulation_options){0});
    REQUIRE(board != NULL);
    char before[TEST_SIGHT_BYTES] = "";
    size_t ticks = 0;
    size_t number = 0;
    size_t last = DMD_PROBE_AREA_STEPS;
    for (uint32_t left = dmd_simulator_state(board).loop_ticks + 1; left > 0; left--, ticks++) {
        char now[TEST_SIGHT_BYTES];
        test_workbench_view(bench, &dmd_simulator_layout(board, 0)->drive,
                            dmd_simulator_wire(board, 0), now);
        bool changed = strcmp(now, before) != 0;
        size_t fps = dmd_simulator_state(board).fps;
        if (changed && strcmp(before, "some") == 0 && ticks < TEST_HOLD_S * fps) {
            number += ticks > fps ? 10 : 1;
        } else if (changed && strchr(now, ' ') != NULL) {
            CHECK_EQUAL(number, ++last);
            CU_ASSERT_STRING_EQUAL(now, test_workbench_look(bench, last - 1));
        }
        ticks = changed ? 0 : ticks;
        number = ticks + 1 == TEST_HOLD_S * fps ? 0 : number;
        memcpy(before, now, sizeof now);
        REQUIRE(dmd_simulator_step(board));
    }
    CHECK_EQUAL(last, bench->series.step_count);
}

static void the_up_key_counts_through_the_steps_and_holds_one(void) {
    const test_workbench *bench = test_workbench_new("p10", "hub12", (dmd_probe_label){0});
    dmd_key_press presses[7];
    for (uint32_t i = 0; i < DMD_COUNT(presses); i++) {
        presses[i] = (dmd_key_press){.at_ms = 500 * (i + 1), .keys = DMD_KEY_UP};
    }
    const dmd_simulation_options options = {.presses = presses, .press_count = DMD_COUNT(presses)};
    dmd_simulator *board = dmd_simulator_open(test_context(), &bench->card, &options);
    REQUIRE(board != NULL && dmd_simulator_go_to(board, 1000));
    CHECK_EQUAL(dmd_simulator_state(board).program + 1, DMD_COUNT(presses));
}

/* 8x5, with its columns in an order that no digits give, and its rows in the order of `rows`. */
static const char *irregular_panel(const int rows[5]) {
    static const int columns[] = {3, 0, 7, 1, 2, 6, 4, 5};
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "{base: p10, size: 8x5, map: {table: [");
    for (int i = 0; i < 40; i++) {
        dmd_buffer_printf(&text, "[%d, %d, 0, %d, %d], ", columns[i % 8], rows[i / 8], i / 8,
                          i % 8);
    }
    dmd_buffer_printf(&text, "]}}");
    return dmd_buffer_give(&text, test_context()->arena);
}

static const int rows_in_order[] = {0, 1, 2, 3, 4};
static const int rows_shuffled[] = {2, 0, 1, 4, 3};

static void a_walk_gives_a_table_only_where_no_notation_fits(void) {
    const dmd_probe_label walk = {.walk = true};
    CU_ASSERT(strstr(recover(irregular_panel(rows_shuffled), "hub12", walk), "table:") != NULL);
    CU_ASSERT(strstr(recover(irregular_panel(rows_in_order), "hub12", walk), "blocks:") != NULL);
    CU_ASSERT(strstr(recover("hub75-outdoor-z-stripe", "hub75", walk), "clock: x8:4 y4:2 x1:8\n") !=
              NULL);
    recover("hub75-outdoor-p10-quarter-scan", "hub75", walk);
    dmd_interview interview;
    const test_workbench *bench =
        test_workbench_new(irregular_panel(rows_shuffled), "hub12", (dmd_probe_label){0});
    CHECK_EQUAL(test_workbench_run(bench, NULL, &interview), DMD_TURN_NO_FIT);
}

static void a_walk_notices_any_wrong_answer(void) {
    const test_workbench *bench = test_workbench_new(irregular_panel(rows_shuffled), "hub12",
                                                     (dmd_probe_label){.walk = true});
    static const char *const slips[] = {"1 1", "4 2", "8 4", "none"};
    for (size_t i = 0; i < bench->series.step_count * DMD_COUNT(slips); i++) {
        dmd_interview interview;
        const test_slip slip[] = {{i / DMD_COUNT(slips), slips[i % DMD_COUNT(slips)]}, {0}};
        REQUIRE(test_workbench_run(bench, slip, &interview) == DMD_TURN_DONE);
        CU_ASSERT(test_workbench_matches(bench, &interview));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(recovers_all_22_outdoor_patterns),
        TEST_CASE(writes_the_notation_that_a_person_would),
        TEST_CASE(recovers_other_connectors_and_polarities),
        TEST_CASE(a_dark_panel_is_reported_and_its_option_cures_it),
        TEST_CASE(another_address_scheme_needs_its_option),
        TEST_CASE(too_low_a_scan_gives_no_profile),
        TEST_CASE(too_high_a_scan_gives_no_profile),
        TEST_CASE(the_card_flashes_the_number_of_each_step_in_turn),
        TEST_CASE(the_up_key_counts_through_the_steps_and_holds_one),
        TEST_CASE(a_walk_gives_a_table_only_where_no_notation_fits),
        TEST_CASE(a_walk_notices_any_wrong_answer),
    };
    return test_run("probe panels", cases, DMD_COUNT(cases));
}
