/* What live fields do besides matching text: dashes, movement, sharing, and errors. */
#include "support/playing.h"

#include "board/summary.h"

#include <string.h>

#define P10 "display: {panel: p10, grid: 2x1}\nmenu: false\n"
#define COLOR "display: {panel: hub75-64x32}\nmenu: false\n"

static const dmd_simulation_options unset = {0};

static dmd_simulator *play(const char *display, const char *page, dmd_simulation_options board,
                           uint32_t tick) {
    return test_play(test_packs(display, TEST_TEXT("pages: [{%s}]", page)), board, tick);
}

static bool reads(const char *field, dmd_simulation_options board, const char *text) {
    return test_same_picture(play(P10, TEST_TEXT("%s, font: small", field), board, 0),
                             play(P10, TEST_TEXT("text: \"%s\", font: small", text), unset, 0), 1,
                             field);
}

static dmd_simulation_options with_value(const char *typed) {
    dmd_named_value *value = dmd_arena_alloc(test_context()->arena, 1, sizeof *value);
    REQUIRE(value && dmd_value_parse(test_context()->arena, typed, value));
    return (dmd_simulation_options){.values = value, .value_count = 1};
}

static dmd_summary summary_of(const char *display, const char *rest) {
    dmd_pack_set packs = test_packs(display, rest);
    dmd_summary summary;
    REQUIRE(dmd_summary_read(test_context(), &packs, &summary));
    return summary;
}

/* The light of the pixels in columns `left` up to `right`. */
static uint64_t light_in(dmd_simulator *simulator, int32_t left, int32_t right) {
    const dmd_layout *layout = dmd_simulator_layout(simulator, 0);
    const dmd_light *lights = dmd_simulator_light(simulator);
    uint64_t total = 0;
    for (int32_t at = 0; at < (int32_t)(layout->width * layout->height); at++) {
        int32_t x = at % (int32_t)layout->width;
        total += x >= left && x < right ? lights[at].channels[DMD_RED] : 0;
    }
    return total;
}

static void what_is_unknown_or_too_large_shows_as_dashes(void) {
    CU_ASSERT(reads("clock: '%a %H:%M'", unset, "--- --:--"));
    CU_ASSERT(reads("countdown: 2030-01-01", unset, "--d --:--:--"));
    CU_ASSERT(reads("temperature: {decimals: 1}", unset, "--.-°C"));
    CU_ASSERT(reads("value: n", with_value("n=1000"), "---"));
    CU_ASSERT(reads("value: n", with_value("n=-100"), "---"));
    CU_ASSERT(reads("value: n", with_value("n=-99"), "-99"));
}

static void a_typed_value_is_scaled_to_the_decimals_of_its_field(void) {
    const char *field = "value: {name: price, digits: 4, decimals: 2, initial: 1.25}";
    CU_ASSERT(reads(field, unset, "1.25"));
    CU_ASSERT(reads(field, with_value("price=4"), "4.00"));
    CU_ASSERT(reads(field, with_value("price=4.5"), "4.50"));
    CU_ASSERT(reads(field, with_value("price=4,500"), "4.50"));
    CU_ASSERT(reads(field, with_value("price=40"), "40.00"));
    static const char *const bad[] = {"n",   "=1",      "n=",    "n=-",
                                      "n=.", "n=1.2.3", "n=1e3", "n=2147483648"};
    for (size_t i = 0; i < DMD_COUNT(bad); i++) {
        CU_ASSERT_FALSE(dmd_value_parse(test_context()->arena, bad[i], &(dmd_named_value){0}));
    }
}

static void names_come_from_the_script_and_lines_keep_their_own_centres(void) {
    CU_ASSERT(reads("clock: \"%-H:%M\\n%A\", weekdays: [Mo, Di, Mittwoch, Do, Fr, Sa, Sönntag]",
                    test_at("2026-05-03T07:08:00Z"), "7:08\\nSönntag"));
}

static void a_countdown_to_a_local_time_goes_by_the_zone(void) {
    const char *script = "timezone: America/New_York\npages: [{font: small, countdown: "
                         "{to: 2026-11-01 12:00, format: '%H:%M'}}]";
    CU_ASSERT(
        test_same_picture(test_play(test_packs(P10, script), test_at("2026-10-31T16:00:00Z"), 0),
                          play(P10, "text: '25:00', font: small", unset, 0), 1, script));
}

static void auto_is_the_largest_font_that_holds_the_widest_reading(void) {
    dmd_simulation_options may = test_at("2026-05-03T07:08:00Z");
    CU_ASSERT(test_same_picture(play(P10, "clock: '%H:%M'", may, 0),
                                play(P10, "text: '07:08', font: bold", unset, 0), 1, "the time"));
    CU_ASSERT(test_same_picture(play(P10, "clock: '%B'", may, 0),
                                play(P10, "text: May, font: small", unset, 0), 1, "the month"));
}

static void a_blinking_colon_is_dark_in_the_second_half_of_each_second(void) {
    dmd_simulator *clock =
        play(P10, "clock: '%H:%M', blink_colon: true", test_at("2026-05-03T07:08:00Z"), 0);
    const uint64_t digits = light_in(clock, 0, 30) + light_in(clock, 34, 64);
    for (uint32_t tick = 0; tick < 60; tick++) {
        REQUIRE(dmd_simulator_go_to(clock, tick));
        CHECK_EQUAL(light_in(clock, 30, 34) > 0, tick % 30 < 15);
        CHECK_EQUAL(light_in(clock, 0, 30) + light_in(clock, 34, 64), digits);
    }
}

static void a_countdown_blinks_in_step_with_a_clock(void) {
    dmd_simulation_options board = test_at("2026-05-03T07:08:30Z");
    dmd_simulator *clock = play(P10, "clock: '%R', blink_colon: true, font: small", board, 0);
    dmd_simulator *count =
        play(P10, "countdown: {from: 2026-05-03, format: '%R'}, blink_colon: true, font: small",
             board, 0);
    for (uint32_t tick = 0; tick < 60; tick++) {
        REQUIRE(test_same_picture(count, clock, 1, "the countdown"));
        REQUIRE(dmd_simulator_step(clock) && dmd_simulator_step(count));
    }
    CU_ASSERT(
        reads("countdown: {from: 1980-01-01, format: '%M:%S'}, blink_colon: true", board, "--:--"));
}

static void a_field_after_one_that_branches_shows_too(void) {
    const char *page =
        "zones: [{box: [0, 0, 64, 8], font: tiny, %s}, {box: [0, 8, 64, 8], font: tiny, %s}]";
    CU_ASSERT(test_same_picture(
        play(P10, TEST_TEXT(page, "clock: '%A %-d'", "clock: '%B %-H'"),
             test_at("2028-02-29T07:00:00Z"), 0),
        play(P10, TEST_TEXT(page, "text: Tuesday 29", "text: February 7"), unset, 0), 1, page));
}

/* At 11:00 a 12-hour clock's first digit stays, and its last changes. */
static void only_digits_that_change_roll_or_fade_and_they_come_to_rest(void) {
    static const char *const changes[] = {"roll", "fade"};
    for (size_t i = 0; i < 4; i++) {
        const char *display = i < 2 ? P10 : COLOR;
        dmd_simulator *clock = play(
            display, TEST_TEXT("clock: '%%I:%%M', font: bold, digit_change: %s", changes[i % 2]),
            test_at("2026-05-03T10:59:59Z"), 29);
        const uint64_t first_digit = light_in(clock, 0, 23);
        uint32_t pictures = 0;
        for (uint32_t tick = 30; tick < 45; tick++) {
            uint32_t before = dmd_simulator_state(clock).changes;
            REQUIRE(dmd_simulator_step(clock));
            pictures += dmd_simulator_state(clock).changes != before;
            CHECK_EQUAL(light_in(clock, 0, 23), first_digit);
        }
        CU_ASSERT(first_digit > 0 && pictures >= 6);
        CU_ASSERT(test_same_picture(clock, play(display, "text: '11:00', font: bold", unset, 0), 1,
                                    changes[i % 2]));
    }
}

static void a_preview_starts_with_its_digits_at_rest(void) {
    CU_ASSERT(reads("clock: '%R', digit_change: roll", test_at("2026-05-03T10:00:00Z"), "10:00"));
}

static void a_clock_on_every_row_of_a_table_is_stored_once(void) {
    dmd_buffer table = {0};
    dmd_buffer_printf(&table, "n\n");
    for (int row = 0; row < 1000; row++) {
        dmd_buffer_printf(&table, "%d\n", row);
    }
    test_write("rows.csv", table.bytes, table.size);
    dmd_buffer_free(&table);
    const char *script = "pages: [{each: rows.csv, zones: [{box: [0, 0, 32, 16], text: '{n}'},"
                         " {box: [32, 0, 32, 16], %s}]}]";
    uint64_t without = summary_of(P10, TEST_TEXT(script, "text: ' '")).bytes;
    dmd_pack_set packs = test_packs(P10, TEST_TEXT(script, "clock: '%R'"));
    CU_ASSERT(packs.packs[0]->size < without + (uint64_t)1000 * DMD_FIELD_ENTRY_BYTES + 4096);
    CU_ASSERT(test_same_picture(
        test_play(packs, test_at("2026-05-03T07:00:00Z"), 999 * 90),
        test_play(test_packs(P10, TEST_TEXT(script, "text: '07:49'")), unset, 999 * 90), 1,
        script));
}

static void over_animation_an_uno_gets_digits_in_pairs(void) {
    dmd_summary summary = summary_of(P10, "pages: [{border: marching, clock: '%T', font: small}]");
    CHECK_EQUAL(summary.facts.figures.max_patches, 4);
    CHECK_EQUAL(summary.facts.figures.peak_patches_per_s,
                4 * summary.facts.figures.peak_frames_per_s);
    CU_ASSERT(test_verdict("uno", summary).plays);
}

static void too_many_patches_rule_out_the_uno(void) {
    const char *pages = "pages: [{clock: '%F %T', digit_change: roll}]";
    CU_ASSERT_FALSE(test_verdict("uno", summary_of(P10, pages)).plays);
    CU_ASSERT_FALSE(test_builds("display: {panel: p10, grid: 2x1, player: uno}\n", pages));
    CU_ASSERT(test_reported("patches, and it has RAM for 16"));
}

/* The frame on the card is spoiled once it shows, so drawing it again would fail. */
static void a_single_buffer_changes_a_field_without_drawing_the_page_again(void) {
    const char *display = "display: {panel: p10, grid: 5x2}\nmenu: false\n";
    dmd_pack_set packs =
        test_packs(display, "pages: [{value: n, invert: true, font: bold, duration: 1h}]");
    fake_board board = {.single_buffer = true};
    spec_pack card;
    test_start_board(&board, &card, packs);
    fake_board_run(&board, 100);
    const dmd_section *frames = dmd_pack_find(packs.packs[0], DMD_SECTION_FRAMES);
    REQUIRE(frames);
    card.file.bytes[frames->offset + DMD_RECORD_BYTES] ^= 1;
    static const int32_t numbers[] = {888, 1, -47, 5000, 20};
    for (size_t i = 0; i < DMD_COUNT(numbers); i++) {
        dmd_name_entry entry = dmd_value_entry(&(dmd_named_value){"n", numbers[i], 0}, 0);
        REQUIRE(dmd_player_set_value(&board.player, entry.name_crc, entry.number));
        fake_board_run(&board, 20);
        const char *text = numbers[i] > 999 ? "---" : TEST_TEXT("%d", numbers[i]);
        dmd_simulator *still =
            play(display, TEST_TEXT("text: '%s', invert: true, font: bold", text), unset, 0);
        CU_ASSERT(memcmp(board.shown, dmd_simulator_wire(still, 0), board.frame_bytes) == 0);
    }
    fake_board_free(&board);
}

static void faults_are_reported_at_their_places(void) {
    static const struct {
        const char *page, *report;
    } faults[] = {
        {"clock: '%H:%Q'", ":3:17: error: unknown conversion '%Q' in a clock"},
        {"clock: '%é 100%'", "unfinished conversion '%'"},
        {"clock: '%Z', colr: red}, {clock: '%z'", "unknown conversion '%z'"},
        {"clock: '%^a'", "for capitals, give the names"},
        {"clock: noon", "has no conversion"},
        {"clock: '%a %b %-d %-j %l %-M %-S', overflow: clip",
         "too many parts that change their width"},
        {"countdown: {to: 2030-01-01, format: '%B'}", "unknown conversion '%B' in a countdown"},
        {"countdown: {from: 1950-01-01}", "cannot be before 1970"},
        {"clock: '%B', font: bold", "a reading such as 'September' does not fit"},
        {"clock: '%R', scroll: left", "'clock' cannot scroll"},
        {"clock: '%a', weekdays: [a, b, 白, d, e, f, g]", "U+767D"},
        {"zones: [{box: [0, 0, 64, 16], clock: '%R'}, {box: [20, 0, 4, 16], background: red}]",
         "would cover this live field"},
        {"value: {name: n, initial: 1}}, {value: {name: n, initial: 2}", "another 'initial'"},
    };
    for (size_t i = 0; i < DMD_COUNT(faults); i++) {
        dmdpack_diagnostics_free(test_context()->diag);
        test_context()->diag = dmdpack_diagnostics_new();
        CU_ASSERT_FALSE(test_builds(P10, TEST_TEXT("pages: [{%s}]", faults[i].page)));
        CU_ASSERT(test_reported(faults[i].report));
    }
}

static void a_later_zone_may_share_the_box_where_it_misses_the_ink(void) {
    CU_ASSERT(test_builds(P10, "pages: [{zones: [{box: [0, 0, 64, 16], clock: '%R'},"
                               " {box: [0, 0, 8, 16], background: red}]}]"));
}

static void an_accented_capital_fits_five_rows_as_it_does_in_text(void) {
    const char *page = "zones: [{box: [0, 0, 64, 5], %s}]";
    CU_ASSERT(test_same_picture(
        play(P10, TEST_TEXT(page, "clock: '%H É'"), test_at("2028-02-29T17:00:00Z"), 0),
        play(P10, TEST_TEXT(page, "text: 17 É"), unset, 0), 1, page));
}

static void a_count_too_long_for_its_box_is_warned_of_and_shows_dashes(void) {
    const char *tiny = "display: {panel: matrix-16x16}\nmenu: false\n";
    CU_ASSERT(test_same_picture(play(tiny, "countdown: {to: 2030-01-01, format: '%d'}, font: bold",
                                     test_at("2029-01-01T00:00:00Z"), 0),
                                play(tiny, "text: '--', font: bold", unset, 0), 1, "365 days"));
    CU_ASSERT(test_reported("warning: a reading as long as '000' does not fit"));
}

static bool takes(dmd_pack_set packs, const char *typed) {
    dmd_simulation_options board = with_value(typed);
    return dmd_simulator_open(test_context(), &packs, &board) != NULL;
}

static void each_way_for_a_value_to_be_wrong_has_its_own_message(void) {
    dmd_pack_set packs =
        test_packs(P10, "pages: [{value: n}, {value: {name: fuel, digits: 3, decimals: 1}}]");
    CU_ASSERT(takes(packs, "fuel=99.9") && takes(packs, "fuel=-9.9") && takes(packs, "n=999"));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    CU_ASSERT(!takes(packs, "fule=1.5") && test_reported("the sign has no value 'fule'\n"));
    CU_ASSERT(!takes(packs, "fuel=1.55") &&
              test_reported("'fuel' has 'decimals: 1', but the number has 2"));
    CU_ASSERT(takes(packs, "fuel=100") &&
              test_reported("warning: the number for 'fuel' has more digits"));
    CU_ASSERT(takes(packs, "n=-100") &&
              test_reported("warning: the number for 'n' has more digits"));
}

static void a_name_matches_in_either_normal_form(void) {
    static const char *const forms[][2] = {{"No\u00EB", "Noe\u0308"},
                                           {"Vi\u1EC7t", "Vie\u0323\u0302t"},
                                           {"\uD55C", "\u1112\u1161\u11AB"}};
    for (size_t i = 0; i < 2 * DMD_COUNT(forms); i++) {
        const char *own = forms[i / 2][i % 2];
        const char *typed = forms[i / 2][!(i % 2)];
        CU_ASSERT(reads(TEST_TEXT("value: %s", own), with_value(TEST_TEXT("%s=12", typed)), "12"));
        dmd_summary summary = summary_of(
            P10,
            TEST_TEXT("programs: [{name: %s, pages: [{}]}]\nalarms: [{time: 7am, program: %s}]",
                      own, typed));
        CU_ASSERT(dmd_program_find(test_context()->diag, "", &summary.facts, typed, &(size_t){0}));
    }
}

static const char *in_snug_box(const char *keys) {
    return TEST_TEXT("zones: [{box: [0, 0, 22, 16], font: small, %s}]", keys);
}

static void a_value_keeps_no_room_for_a_minus_that_its_digits_do_not_count(void) {
    const char *field = "value: {name: n, digits: 4, decimals: 3}";
    CU_ASSERT_FALSE(
        test_builds(P10, TEST_TEXT("pages: [{%s}]", in_snug_box("text: '-8.888', wrap: false"))));
    dmdpack_diagnostics_free(test_context()->diag);
    test_context()->diag = dmdpack_diagnostics_new();
    CU_ASSERT(test_same_picture(
        play(P10, in_snug_box(TEST_TEXT("%s, wrap: false", field)), with_value("n=8.888"), 0),
        play(P10, in_snug_box("text: '8.888'"), unset, 0), 1, field));
    CU_ASSERT(reads(field, with_value("n=-0.5"), "-.---"));
    CU_ASSERT(reads("value: {name: n, digits: 3, decimals: 2, initial: -0.5}", unset, "-0.50"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(what_is_unknown_or_too_large_shows_as_dashes),
        TEST_CASE(a_typed_value_is_scaled_to_the_decimals_of_its_field),
        TEST_CASE(names_come_from_the_script_and_lines_keep_their_own_centres),
        TEST_CASE(a_countdown_to_a_local_time_goes_by_the_zone),
        TEST_CASE(auto_is_the_largest_font_that_holds_the_widest_reading),
        TEST_CASE(a_blinking_colon_is_dark_in_the_second_half_of_each_second),
        TEST_CASE(a_countdown_blinks_in_step_with_a_clock),
        TEST_CASE(a_field_after_one_that_branches_shows_too),
        TEST_CASE(only_digits_that_change_roll_or_fade_and_they_come_to_rest),
        TEST_CASE(a_preview_starts_with_its_digits_at_rest),
        TEST_CASE(a_clock_on_every_row_of_a_table_is_stored_once),
        TEST_CASE(over_animation_an_uno_gets_digits_in_pairs),
        TEST_CASE(too_many_patches_rule_out_the_uno),
        TEST_CASE(a_single_buffer_changes_a_field_without_drawing_the_page_again),
        TEST_CASE(faults_are_reported_at_their_places),
        TEST_CASE(a_later_zone_may_share_the_box_where_it_misses_the_ink),
        TEST_CASE(an_accented_capital_fits_five_rows_as_it_does_in_text),
        TEST_CASE(a_count_too_long_for_its_box_is_warned_of_and_shows_dashes),
        TEST_CASE(each_way_for_a_value_to_be_wrong_has_its_own_message),
        TEST_CASE(a_name_matches_in_either_normal_form),
        TEST_CASE(a_value_keeps_no_room_for_a_minus_that_its_digits_do_not_count),
    };
    return test_run("live fields", cases, DMD_COUNT(cases));
}
