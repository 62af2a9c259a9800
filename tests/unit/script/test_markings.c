/* `chip` and `row_chip`. The expected protocols are those that open drivers use for each part. */
#include "base/embedded.h"
#include "script/markings.h"
#include "support/panel_rig.h"
#include "support/script.h"

#include <string.h>

static const char *with(const char *key, const char *marking) {
    return dmd_arena_printf(test_context()->arena, "{base: hub75-64x32, %s: %s}", key, marking);
}

static dmd_drive drive_of(const char *yaml) {
    return test_wall(yaml, (dmd_wall_spec){0})->drive;
}

static void each_row_chip_chooses_its_scheme(void) {
    static const char *const markings[][7] = {
        [DMD_ADDRESS_BINARY] = {"74HC138D", "RUC7258E", "SM5166PF", "ICN2012", "ICN2013",
                                "DP32019B"},
        [DMD_ADDRESS_DIRECT] = {"4953"},
        [DMD_ADDRESS_SHIFT_AC] = {"RT5957"},
        [DMD_ADDRESS_SHIFT_ABC] = {"SM5368PF", "TC7558", "RUL5158", "RU5958", "ICND2018",
                                   "DP32020A"},
        [DMD_ADDRESS_SM5266] = {"SM5266P", "sm5266ph"},
    };
    for (size_t scheme = 0; scheme < DMD_COUNT(markings); scheme++) {
        for (const char *const *marking = markings[scheme]; *marking != NULL; marking++) {
            dmd_arena *arena = test_context()->arena;
            const char *form = "{base: p10, %s: %s}";
            CHECK_EQUAL(
                drive_of(dmd_arena_printf(arena, form, "row_chip", *marking)).address_scheme,
                scheme);
            CHECK_EQUAL(
                drive_of(dmd_arena_printf(arena, form, "addressing", *marking)).address_scheme,
                scheme);
        }
    }
}

static void plain_chips_change_nothing(void) {
    static const char *const markings[] = {"ICN2037BP", "SM16208SJ", "sm16206s",
                                           "DP5125D",   "DP5135",    "DP5020B",
                                           "FM6047",    "FM6124DJ",  "MBI5124GP-B"};
    const dmd_drive plain = drive_of("hub75-64x32");
    for (size_t i = 0; i < DMD_COUNT(markings); i++) {
        const dmd_drive drive = drive_of(with("chip", markings[i]));
        CHECK_EQUAL(memcmp(&drive, &plain, offsetof(dmd_drive, spwm) + sizeof plain.spwm), 0);
    }
}

static void the_icn2038s_gets_its_two_words(void) {
    const dmd_setup_word words[] = {{0x07E0, 63, 11, 0}, {0x0040, 63, 12, 0}};
    const dmd_drive drive = drive_of(with("chip", "ICN2038S"));
    CHECK_EQUAL(drive.setup_count, 2);
    CHECK_EQUAL(memcmp(drive.setup, words, sizeof words), 0);
}

static void a_marking_replaces_that_of_the_base_and_keeps_its_setup(void) {
    test_write_text("first.yaml", "base: hub75-64x32\nchip: fm6127\naddressing: shift-ab\n"
                                  "setup: [{word: 5, latch: 2}]\n");
    dmd_drive drive = drive_of("{base: first.yaml, chip: fm6124, row_chip: rt5957}");
    CHECK_EQUAL(drive.setup_count, 1);
    CHECK_EQUAL(drive.setup[0].word, 5);
    CHECK_EQUAL(drive.address_scheme, DMD_ADDRESS_SHIFT_AC);
    test_write_text("second.yaml", "base: hub75-64x32\nrow_chip: sm5368\n");
    CHECK_EQUAL(drive_of("{base: second.yaml, addressing: binary}").address_scheme,
                DMD_ADDRESS_BINARY);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    drive = drive_of("{base: first.yaml, addressing: shift-ac, row_chip: dp32020a}");
    CHECK_EQUAL(drive.setup_count, 4);
    CHECK_EQUAL(drive.address_scheme, DMD_ADDRESS_SHIFT_AC);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 1);
}

static void every_column_chip_has_its_file_and_makes_a_whole_profile(void) {
    for (const dmd_marking *marking = dmd_markings; marking->name != NULL; marking++) {
        CU_ASSERT(dmd_marking_find(marking->name) == marking);
        if (marking->kind == DMD_CHIP_PLAIN || marking->kind == DMD_CHIP_SPWM) {
            const dmd_embedded_file *file = dmd_embedded_chips;
            while (file->name != NULL && strcmp(file->name, marking->description) != 0) {
                file++;
            }
            CU_ASSERT(file->name != NULL);
            CU_ASSERT(test_profile(with("chip", marking->name)) != NULL);
        }
    }
}

static void other_markings_are_refused_with_the_cause(void) {
    static const char *const faults[][3] = {
        {"chip", "fm6125", "the marking 'fm6125' is unknown"},
        {"chip", "fm61240", "is unknown"},
        {"chip", "fm6126", "is unknown"},
        {"chip", "icn2038", "is unknown"},
        {"chip", "sm16380sc", "is unknown"},
        {"chip", "plains", "is unknown"},
        {"chip", "DP3364S", "whose protocol is unknown"},
        {"chip", "sm5368", "give it as 'row_chip'"},
        {"chip", "[fm6124]", "must be a marking"},
        {"row_chip", "fm6124", "give it as 'chip'"},
        {"row_chip", "sm5366", "is unknown"},
        {"addressing", "sm5366", "is unknown"},
    };
    for (size_t i = 0; i < DMD_COUNT(faults); i++) {
        CU_ASSERT(test_profile(with(faults[i][0], faults[i][1])) == NULL);
        CU_ASSERT(test_reported(faults[i][2]));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(each_row_chip_chooses_its_scheme),
        TEST_CASE(plain_chips_change_nothing),
        TEST_CASE(the_icn2038s_gets_its_two_words),
        TEST_CASE(a_marking_replaces_that_of_the_base_and_keeps_its_setup),
        TEST_CASE(every_column_chip_has_its_file_and_makes_a_whole_profile),
        TEST_CASE(other_markings_are_refused_with_the_cause),
    };
    return test_run("markings", cases, DMD_COUNT(cases));
}
