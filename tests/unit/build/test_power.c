/* Estimates of current and `power_limit`, on a panel whose figures make the sums easy. */
#include "pack/facts.h"
#include "support/playing.h"

/* 100 LEDs of 10 mA each, and 100 mA besides. */
static const char *display_of(int bits, const char *display_keys) {
    return dmd_arena_printf(
        test_context()->arena,
        "display: {gamma: linear, %s panel: {driver: shift-register, size: 100x1, colors: [R], "
        "lines: [R], bits: %d,"
        " map: {addr: \"y1:1\", clock: \"x1:100\"}, full_current: 1100mA, idle_current: 100mA}}\n",
        display_keys, bits);
}

static dmd_pack_set built(int bits, const char *display_keys, const char *pages) {
    return test_packs(display_of(bits, display_keys), pages);
}

static dmd_figures figures_of(dmd_pack_set packs) {
    dmd_pack_facts facts;
    REQUIRE(dmd_pack_set_facts(test_context(), &packs, &facts));
    return facts.figures;
}

static dmd_simulator *playing(dmd_pack_set packs, uint32_t tick) {
    dmd_simulator *simulator =
        dmd_simulator_open(test_context(), &packs, &(dmd_simulation_options){0});
    REQUIRE(simulator && dmd_simulator_go_to(simulator, tick));
    return simulator;
}

static void the_estimate_follows_the_lit_leds_and_the_brightness(void) {
    const char *pages = "pages: [{background: white, duration: 1s}, {duration: 3s}]";
    CHECK_EQUAL(figures_of(built(8, "", pages)).peak_ma, 1100);
    CHECK_EQUAL(figures_of(built(8, "", pages)).mean_ma, 350);
    CHECK_EQUAL(figures_of(built(8, "brightness: 20%,", pages)).peak_ma, 300);
}

static void a_bar_counts_as_full(void) {
    CHECK_EQUAL(figures_of(built(8, "", "pages: [{bar: n}]")).peak_ma, 1100);
}

static void a_page_over_the_limit_is_dimmed_steadily_and_others_are_not(void) {
    dmd_pack_set packs =
        built(8, "power_limit: 600mA,",
              "pages:\n- {background: white, enter: {effect: wipe, direction: right}}\n"
              "- zones: [{box: [0, 0, 10, 1], background: white}]\n");
    for (uint32_t tick = 2; tick < 90; tick += 4) {
        CHECK_EQUAL(dmd_simulator_plain(playing(packs, tick))[0], 127);
    }
    CHECK_EQUAL(dmd_simulator_plain(playing(packs, 90))[0], 255);
    CHECK_EQUAL(dmd_simulator_state(playing(packs, 90)).brightness, 255);
    uint32_t peak_ma = figures_of(packs).peak_ma;
    CU_ASSERT(peak_ma <= 600 && peak_ma > 590);
}

static void a_one_bit_panel_keeps_its_pixels_and_has_its_brightness_capped(void) {
    dmd_pack_set packs = built(1, "power_limit: 300mA,", "pages: [{background: white}, {}]");
    CHECK_EQUAL(dmd_simulator_plain(playing(packs, 0))[0], 255);
    CHECK_EQUAL(dmd_simulator_state(playing(packs, 0)).brightness, 51);
    CHECK_EQUAL(dmd_simulator_state(playing(packs, 90)).brightness, 255);
    CHECK_EQUAL(figures_of(packs).peak_ma, 300);
}

/* 202 mA of 1,000 is level 51.51, and 2 mA is level 0.51. */
static void the_cap_is_rounded_down_and_never_to_darkness(void) {
    const char *white = "pages: [{background: white}]";
    CHECK_EQUAL(dmd_simulator_state(playing(built(1, "power_limit: 302mA,", white), 0)).brightness,
                51);
    CU_ASSERT_FALSE(test_builds(display_of(1, "power_limit: 102mA,"), white));
    CU_ASSERT(test_reported("this limit would leave page 1 dark"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(the_estimate_follows_the_lit_leds_and_the_brightness),
        TEST_CASE(a_bar_counts_as_full),
        TEST_CASE(a_page_over_the_limit_is_dimmed_steadily_and_others_are_not),
        TEST_CASE(a_one_bit_panel_keeps_its_pixels_and_has_its_brightness_capped),
        TEST_CASE(the_cap_is_rounded_down_and_never_to_darkness),
    };
    return test_run("power", cases, DMD_COUNT(cases));
}
