/* The menu that the compiler puts in a pack, worked by keys through the player core. */
#include "support/playing.h"

#include "pack/facts.h"

#include <string.h>

#define PRESS_MS 300U
#define TIMED                                                                                      \
    "alarms: [{time: '7:00'}]\nprograms: [{name: Day, pages: [{text: a}]},"                        \
    " {name: Eve, when: manual, pages: [{text: b}]}]\n"

/* `keys` has a letter for each press: m, u or d. */
static dmd_simulator *after(dmd_pack_set packs, const char *keys) {
    dmd_simulation_options board = test_at("2026-05-03T17:48:00Z");
    uint32_t count = (uint32_t)strlen(keys);
    dmd_key_press *presses = dmd_arena_alloc(test_context()->arena, count, sizeof *presses);
    REQUIRE(presses);
    for (uint32_t i = 0; i < count; i++) {
        presses[i].at_ms = i * PRESS_MS;
        presses[i].keys = keys[i] == 'm'   ? DMD_KEY_MENU
                          : keys[i] == 'u' ? DMD_KEY_UP
                                           : DMD_KEY_DOWN;
    }
    board.presses = presses;
    board.press_count = count;
    return test_play(packs, board, count * PRESS_MS * 30 / 1000);
}

static dmd_pack_facts facts_of(const char *display, const char *rest) {
    dmd_pack_set packs = test_packs(display, rest);
    dmd_pack_facts facts;
    REQUIRE(dmd_pack_set_facts(test_context(), &packs, &facts));
    return facts;
}

static void each_item_shows_its_heading_and_its_setting_on_32x8(void) {
    static const struct {
        const char *keys, *heading, *value;
    } rows[] = {
        {"m", "PRG", "AUTO"},         {"mu", "PRG", "Day"},         {"mmd", "BRI", "100"},
        {"mmuu", "BRI", "10"},        {"mmmu", "SPD", "25"},        {"mmmmu", "PAGE", "1"},
        {"mmmmm", "ALM", "ON"},       {"mmmmmu", "ALM", "OFF"},     {"mmmmmmu", "YEAR", "27"},
        {"mmmmmmm", "MON", "05"},     {"mmmmmmmmd", "DAY", "02"},   {"mmmmmmmmm", "HOUR", "17"},
        {"mmmmmmmmmmu", "MIN", "49"}, {"mmmmmmmmmmm", "RST", "NO"}, {"mmmmmmmmmmmu", "RST", "YES"},
    };
    const char *display = "display: {panel: max7219-fc16, grid: 4x1}\n";
    dmd_pack_set packs = test_packs(display, TIMED);
    for (size_t i = 0; i < DMD_COUNT(rows); i++) {
        const char *page = TEST_TEXT("menu: false\npages: [{font: tiny, zones: [{box: [0, 0, 32, "
                                     "8], text: '%s', align: left},"
                                     " {box: [0, 0, 32, 8], text: '%s', align: right}]}]",
                                     rows[i].heading, rows[i].value);
        CU_ASSERT(test_same_picture(after(packs, rows[i].keys),
                                    after(test_packs(display, page), ""), 1, rows[i].keys));
    }
    CHECK_EQUAL(dmd_simulator_state(after(packs, "mmmmmmmmmmmm")).program, 0);
}

static void it_has_only_the_items_that_the_sign_can_use(void) {
    const char *display = "display: {panel: matrix-16x16}\n";
    CHECK_EQUAL(facts_of(display, "pages: [{text: a}]").entry_count, 1 + 5);
    CHECK_EQUAL(facts_of(display, TIMED).entry_count, 2 + 12);
    CHECK_EQUAL(facts_of(display, TIMED "menu: false").entry_count, 2);
}

static void it_is_small_and_counts_in_no_figure(void) {
    static const struct {
        const char *display;
        uint32_t most_bytes;
    } rows[] = {{"display: {panel: p10}\n", 5000}, {"display: {panel: dmg1083}\n", 40000}};
    for (size_t i = 0; i < DMD_COUNT(rows); i++) {
        dmd_pack_facts with = facts_of(rows[i].display, "pages: [{text: .}]");
        dmd_pack_facts without = facts_of(rows[i].display, "pages: [{text: .}]\nmenu: false");
        CU_ASSERT(with.entry_count > 1 && with.stored_frames == 1 && with.page_count == 1);
        with.figures.max_patches = 0;
        CU_ASSERT(memcmp(&with.figures, &without.figures, sizeof with.figures) == 0);
        CU_ASSERT(test_packs(rows[i].display, "pages: [{text: .}]").packs[0]->size <
                  rows[i].most_bytes);
    }
}

static void it_never_makes_a_sign_fail(void) {
    const char *small = "display: {panel: max7219-fc16}\n";
    CHECK_EQUAL(facts_of(small, "pages: [{text: a}]").entry_count, 1);
    CU_ASSERT(facts_of("display: {panel: p10}\n", "pages: [{text: a, duration: 24h}]").entry_count >
              1);
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    CHECK_EQUAL(facts_of(small, "pages: [{text: a}]\nmenu: true").entry_count, 1);
    CU_ASSERT(test_reported("sign.yaml:3:7: warning: the menu is left out"));
}

static void its_words_may_be_the_scripts_own(void) {
    const char *display = "display: {panel: p10, grid: 2x1}\n";
    dmd_pack_set packs = test_packs(
        display,
        "pages: [{text: a}]\nmenu: {font: small, words: {brightness: Stärke, auto: Selbst}}");
    dmd_pack_set still =
        test_packs(display, "pages: [{font: small, zones: [{box: [0, 0, 64, 8], text: Stärke},"
                            " {box: [0, 8, 64, 8], text: Selbst}]}]");
    CU_ASSERT(test_same_picture(after(packs, "m"), after(still, ""), 1, "the first item"));
}

static void each_part_of_the_date_and_time_has_a_word_of_its_own(void) {
    static const struct {
        const char *keys, *heading, *value;
    } rows[] = {
        {"mmmmm", "Jahr", "26"},      {"mmmmmm", "Monat", "05"},     {"mmmmmmm", "Tag", "03"},
        {"mmmmmmmm", "Stunde", "17"}, {"mmmmmmmmm", "Minute", "48"},
    };
    const char *display = "display: {panel: p10, grid: 2x1}\n";
    dmd_pack_set packs =
        test_packs(display, "pages: [{clock: '%H'}]\nmenu: {font: small, words: "
                            "{year: Jahr, month: Monat, day: Tag, hour: Stunde, minute: Minute}}");
    for (size_t i = 0; i < DMD_COUNT(rows); i++) {
        const char *page = TEST_TEXT("pages: [{font: small, zones: [{box: [0, 0, 64, 8], text: %s},"
                                     " {box: [0, 8, 43, 8], text: %s, align: right}]}]",
                                     rows[i].heading, rows[i].value);
        CU_ASSERT(test_same_picture(after(packs, rows[i].keys),
                                    after(test_packs(display, page), ""), 1, rows[i].heading));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(each_item_shows_its_heading_and_its_setting_on_32x8),
        TEST_CASE(it_has_only_the_items_that_the_sign_can_use),
        TEST_CASE(it_is_small_and_counts_in_no_figure),
        TEST_CASE(it_never_makes_a_sign_fail),
        TEST_CASE(its_words_may_be_the_scripts_own),
        TEST_CASE(each_part_of_the_date_and_time_has_a_word_of_its_own),
    };
    return test_run("the menu", cases, DMD_COUNT(cases));
}
