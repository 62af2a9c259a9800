/* Reading, refusing and printing panel profiles. */
#include "base/embedded.h"
#include "script/profile.h"
#include "support/panel_rig.h"
#include "support/script.h"

#include <string.h>

static void check_survives_printing(const char *yaml) {
    const dmd_wall *wall = test_wall(yaml, (dmd_wall_spec){0});
    dmd_buffer text = {0};
    dmd_profile_print(wall->profile, &text);
    const dmd_wall *copy = test_wall(dmd_buffer_text(&text), (dmd_wall_spec){0});
    dmd_buffer_free(&text);
    dmd_buffer sections[2] = {{0}};
    dmd_wall_section(wall, 0, &sections[0]);
    dmd_wall_section(copy, 0, &sections[1]);
    CU_ASSERT(sections[0].size == sections[1].size &&
              memcmp(sections[0].bytes, sections[1].bytes, sections[0].size) == 0);
    dmd_buffer_free(&sections[0]);
    dmd_buffer_free(&sections[1]);
    CHECK_EQUAL(
        memcmp(&copy->drive, &wall->drive, offsetof(dmd_drive, spwm) + sizeof wall->drive.spwm), 0);
    CHECK_EQUAL(copy->profile->input, wall->profile->input);
    CHECK_EQUAL(copy->profile->evidence, wall->profile->evidence);
    CHECK_EQUAL(copy->profile->idle_ma, wall->profile->idle_ma);
    CU_ASSERT_DOUBLE_EQUAL(copy->profile->led_ua, wall->profile->led_ua, 1e-6);
    CU_ASSERT_STRING_EQUAL(copy->profile->description, wall->profile->description);
}

static void every_built_in_is_complete_and_survives_printing(void) {
    for (const dmd_embedded_file *file = dmd_embedded_panels; file->name != NULL; file++) {
        check_survives_printing(file->name);
        const dmd_profile *profile = test_profile(file->name);
        REQUIRE(profile != NULL);
        CU_ASSERT(profile->description[0] != '\0' && profile->source[0] != '\0');
        CU_ASSERT(profile->led_ua > 0);
    }
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

static void unusual_profiles_survive_printing(void) {
    check_survives_printing("{base: hub75-32x16, chip: fm6127, addressing: sm5266, colors: [B, G, "
                            "R], description: \"a: \\\"b\\\" \\e[0m #c\\nd\", setup: [{word: 1, "
                            "latch: 2, lines: B2, joined: true}, {word: 3, latch: 2, lines: R1}]}");
    check_survives_printing("{size: 2x1, lines: ['*'], map: {table: [[1, 0, 0, 2, 300]]}}");
    check_survives_printing("{base: hub75-64x32, chip: dp3246, clock_edge: falling}");
    check_survives_printing("{size: 1x1, map: {}}");
    check_survives_printing("{base: p10, slow: true, min_enable: 300ns}");
}

static void bases_are_found_beside_the_file_that_names_them(void) {
    test_write_text("parts/inverted.yaml", "base: p10\nlit: 1\nmap: {addr: '-y1:4'}\n");
    test_write_text("parts/mine.yaml", "base: inverted.yaml\nColours: green\n");
    const dmd_profile *profile = test_profile("parts/mine.yaml");
    REQUIRE(profile != NULL);
    CU_ASSERT_STRING_EQUAL(profile->name, "mine");
    CHECK_EQUAL(profile->drive.flags, DMD_DRIVE_LIT_HIGH | DMD_DRIVE_ENABLE_HIGH);
    CHECK_EQUAL(profile->tint.green, 255);
    CHECK_EQUAL(dmd_profile_cell(profile, 0, 0, 0).address, 3);
    CHECK_EQUAL(dmd_profile_cell(profile, 0, 0, 0).stage, 24);
    CHECK_EQUAL(profile->evidence, DMD_EVIDENCE_ASSUMED);
}

static void each_address_scheme_has_its_number_in_the_format(void) {
    static const char *const names[] = {"binary",   "direct",    "shift-ab",
                                        "shift-ac", "shift-abc", "sm5266"};
    for (size_t i = 0; i < DMD_COUNT(names); i++) {
        char *yaml =
            dmd_arena_printf(test_context()->arena, "{base: p10, addressing: %s}", names[i]);
        CHECK_EQUAL(test_wall(yaml, (dmd_wall_spec){0})->drive.address_scheme, i);
    }
}

static dmd_drive drive_of(const char *yaml) {
    return test_wall(yaml, (dmd_wall_spec){0})->drive;
}

static void the_usual_least_enable_pulse_is_stored_as_0(void) {
    CHECK_EQUAL(drive_of("p10").min_enable_ns, 0);
    CHECK_EQUAL(drive_of("{base: p10, min_enable: 70ns}").min_enable_ns, 0);
    CHECK_EQUAL(drive_of("{base: p10, min_enable: 0ns}").min_enable_ns, 1);
    CHECK_EQUAL(drive_of("{base: p10, min_enable: 10us}").min_enable_ns, 10000);
    CHECK_EQUAL(drive_of("dmg1083").gclk_high_ns, 300);
}

static void slow_eases_each_timing_and_tightens_none(void) {
    dmd_drive drive = drive_of("{base: hub75-64x32, slow: true}");
    CHECK_EQUAL(drive.max_clock_khz, 4000);
    CHECK_EQUAL(drive.dead_time_ns, 3000);
    CHECK_EQUAL(drive.refresh_hz, 120);
    drive = drive_of("{base: p10, slow: true, dead_time: 5us, refresh: 80Hz}");
    CHECK_EQUAL(drive.max_clock_khz, 1000);
    CHECK_EQUAL(drive.dead_time_ns, 5000);
    CHECK_EQUAL(drive.refresh_hz, 80);
    CHECK_EQUAL(drive_of("{base: p10, slow: true, min_refresh: 150Hz}").refresh_hz, 150);
    CHECK_EQUAL(drive_of("{base: max7219-fc16, slow: true}").max_clock_khz, 2500);
    CHECK_EQUAL(drive_of("{base: dmg1083, slow: true}").gclk_khz, 2000);
}

static const char *const faults[][2] = {
    {"p11", "did you mean 'p10'"},
    {"absent.yaml", "absent.yaml"},
    {"circle.yaml", "the bases go round in a circle"},
    {"{base: [p10]}", "'base' must be the name or path"},
    {"{base: p10, enabel: low}", "did you mean 'enable'"},
    {"{size: 8x8}", "needs the key 'map'"},
    {"base: p10\nmap: {clock: 'x8:4 x1:8'}",
     "panel.yaml:2:6: error: the map is not one-to-one: pixels 0,0 and 0,4 are both on line R"},
    {"base: p10\nsize: 64x16",
     "panel.yaml:1:1: error: the map is not one-to-one: pixels 0,0 and 32,0"},
    {"{base: p10, colors: [R, G]}", "pixels 0,0 (red) and 0,0 (green)"},
    {"{base: p10, map: {addr: 'z1:4'}}", "'z1:4' is not a digit"},
    {"{base: p10, map: {addr: 'y0:4'}}", "'y0:4' is not a digit"},
    {"{base: p10, map: {addr: 'y1:4^'}}", "'y1:4^' is not a digit"},
    {"{base: p10, map: {addr: 'y1:65540'}}", "'y1:65540' is not a digit"},
    {"{base: p10, map: {addr: 'y1:64'}}", "'addr' needs 64 values, but the limit is 32"},
    {"{base: p10, map: {addr: 'y1:33'}}", "up to 64 rows can be shifted"},
    {"{base: p10, row_chip: sm5266, map: {addr: 'y1:40'}}", "needs 40 values, but the limit is 32"},
    {"{base: p10, row_chip: sm5368, map: {addr: 'y1:65'}}", "needs 65 values, but the limit is 64"},
    {"{size: 3x1, map: {clock: 'x1:3'}, latch_clocks: 3}", "a row has only 3 clocks"},
    {"{base: max7219-fc16, latch_clocks: 3}", "is only for the driver shift-register"},
    {"{base: p10, map: {lane: 'y8:2'}}", "'lane' needs 2 values, but 'lines' has only 1"},
    {"{base: p10, map: {clock: 'x1:65535 x1:65535 y1:9'}}", "but the limit is 65536"},
    {"{base: p10, size: 2000x1}", "a panel of 2000x1 is past the limit"},
    {"{base: p10, offset: [1, 0]}", "do not fit the electrical size of 32x16"},
    {"{base: p10, colors: [R, R]}", "'colors' has R twice"},
    {"{base: p10, lines: [R, r]}", "'lines' has r twice"},
    {"{base: p10, lines: [\"R\\n\"]}", "must be one word"},
    {"{base: p10, bits: 12}", "shows at most 11"},
    {"{base: p10, refresh: 1kHz}", "'refresh' is 1000 Hz"},
    {"{base: p10, max_clock: 100MHz}", "a rate from 1kHz to 65MHz"},
    {"{base: p10, dead_time: 5}", "such as 500ns"},
    {"{base: p10, min_enable: 11us}", "the limit is 10 us"},
    {"{base: dmg1083, min_enable: 1us}", "'min_enable' is only for the driver shift-register"},
    {"{base: p10, idle_current: 5A}", "must be more than 'idle_current'"},
    {"{base: p10, gclk: 2MHz}", "'gclk' is only for the driver mbi5153"},
    {"{base: p10, setup: [{word: 1, latch: 2, lines: G}]}", "is for line G"},
    {"{base: p10, setup: [{word: 1, latch: 200}]}", "a row has only 128"},
    {"{base: p10, setup: [{word: 1, latch: 2, joined: yes}]}", "no next one to be joined to"},
    {"{base: hub75-64x32, addressing: direct}", "the map has 16 addresses"},
    {"{base: dmg1083, registers: {cfg1: 0xCF4F}}", "try cfg1: 0xD34F"},
    {"{base: dmg1083, registers: {cfg1: 0xD3CF}}", "shows at most 13"},
    {"{base: dmg1083, registers: {cfg2: [0x4601, 0, 0]}}", "bits 0x0400 of cfg2"},
    {"{base: dmg1083, registers: {cfg2: [1, 2]}}", "one each for red, green and blue"},
    {"{base: dmg1083, lit: 0}", "'lit' must be 1 for the MBI5153"},
    {"{base: max7219-fc16, map: {clock: 'x1:9'}}", "each MAX7219 chip takes 8"},
    {"{base: max7219-fc16, bits: 2}", "MAX7219 panel shows at most 1"},
    {"{size: 2x1, map: {table: [[0, 0, 0, 0, 1], [1, 0, 0, 0, 1]]}}", "pixels 0,0 and 1,0"},
    {"{size: 2x1, map: {table: [[0, 0, 0, 0, 1], [0, 0, 0, 0, 2]]}}", "0,0 is in the table twice"},
    {"{size: 2x1, map: {table: [[2, 0, 0, 0, 1]]}}", "pixel 2,0 is off the 2x1 panel"},
    {"{size: 2x1, map: {table: [[0, 0, 1, 0, 0, 1]]}}", "c is 1"},
    {"{size: 2x1, map: {table: [[0, 0]]}}", "[x, y, lane, addr, clock]"},
    {"{size: 2x1, map: {addr: 'x1:2', table: [[0, 0, 0, 0, 0]]}}", "not both"},
};

static void bad_profiles_are_refused_with_the_cause(void) {
    test_write_text("circle.yaml", "base: circle.yaml\n");
    for (size_t i = 0; i < DMD_COUNT(faults); i++) {
        CU_ASSERT_PTR_NULL(test_profile(faults[i][0]));
        CU_ASSERT(test_reported(faults[i][1]));
    }
}

static void the_name_of_a_family_leads_to_its_members(void) {
    test_script("display: {panel: MAX7219}\npages: [{}]");
    CU_ASSERT(test_reported("max7219-fc16, max7219-generic, max7219-icstation, max7219-parola;"));
    test_script("display: {panel: hub75}\npages: [{}]");
    CU_ASSERT(test_reported("hub75-64x32, ") && test_reported(" or another;"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_built_in_is_complete_and_survives_printing),
        TEST_CASE(unusual_profiles_survive_printing),
        TEST_CASE(bases_are_found_beside_the_file_that_names_them),
        TEST_CASE(each_address_scheme_has_its_number_in_the_format),
        TEST_CASE(the_usual_least_enable_pulse_is_stored_as_0),
        TEST_CASE(slow_eases_each_timing_and_tightens_none),
        TEST_CASE(bad_profiles_are_refused_with_the_cause),
        TEST_CASE(the_name_of_a_family_leads_to_its_members),
    };
    return test_run("profile", cases, DMD_COUNT(cases));
}
