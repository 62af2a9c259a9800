/* Pages and zones: defaults, inheritance, content and the rules between keys. */
#include "support/script.h"

static void a_page_of_text_alone_has_every_default(void) {
    const dmd_sign *sign = test_good_script(TEST_PAGES "  - text: OPEN\n");
    CHECK_EQUAL(sign->fps, 30);
    CU_ASSERT_STRING_EQUAL(sign->timezone, "UTC");
    CHECK_EQUAL(sign->display.brightness.level, 255);
    CU_ASSERT(sign->menu.enabled);
    REQUIRE(sign->program_count == 1 && sign->programs[0].page_count == 1);
    CU_ASSERT_STRING_EQUAL(sign->programs[0].name, "");
    const dmd_page *page = sign->programs[0].pages;
    CU_ASSERT(page->content == &dmd_text_content);
    CHECK_EQUAL(page->box.width, 32);
    CHECK_EQUAL(page->box.height, 16);
    CU_ASSERT_STRING_EQUAL(page->spans[0].text, "OPEN");
    CHECK_EQUAL(page->spans[0].place.line, 3);
    CHECK_EQUAL(page->spans[0].place.column, 11);
    CHECK_EQUAL(test_rgb(page->spans[0].color), 0xFFFFFF);
    CU_ASSERT_PTR_NULL(page->spans[0].font.named);
    CU_ASSERT(page->look.wrap && page->look.kerning && page->look.scale == 1);
    CU_ASSERT(!page->broken && !page->background.given && !page->look.outline.given);
    CHECK_EQUAL(page->duration_ms, 0);
    CU_ASSERT_PTR_NULL(page->duration_place.source);
    CHECK_EQUAL(page->enter.duration_ms, 0);
    CHECK_EQUAL(page->border.style, DMD_BORDER_NONE);
}

static void spans_start_from_the_look_of_their_page_wherever_its_keys_are(void) {
    const dmd_page *page = test_good_pages("  - text: ['<b> ', {text: B, color: red, font: tiny}]\n"
                                           "    color: lime\n"
                                           "    font: bold\n");
    REQUIRE(page->span_count == 2);
    CU_ASSERT_STRING_EQUAL(page->spans[0].text, "<b> ");
    CHECK_EQUAL(test_rgb(page->spans[0].color), 0x00FF00);
    CU_ASSERT_STRING_EQUAL(page->spans[0].font.named->name, "bold");
    CHECK_EQUAL(test_rgb(page->spans[1].color), 0xFF0000);
    CU_ASSERT_STRING_EQUAL(page->spans[1].font.named->spec.file, "tiny");
}

static void a_block_of_text_has_no_empty_last_line(void) {
    CU_ASSERT_STRING_EQUAL(test_good_pages("  - text: |\n      A\n      B\n")->spans[0].text,
                           "A\nB");
}

static void zones_inherit_the_look_but_not_the_timing(void) {
    const dmd_page *page = test_good_pages(
        "  - color: red\n"
        "    zones:\n"
        "      - {box: [0, 0, 8, 16], text: A}\n"
        "      - {box: [8, 0, 24, 16], pages: [{text: B}, {clock: '%H', duration: 1s}]}\n"
        "defaults: {duration: 5s, enter: fade, invert: true, background: navy, scroll: up}\n");
    CU_ASSERT(page->invert && page->duration_ms == 5000 && page->look.scroll == DMD_SCROLL_NONE);
    REQUIRE(page->content == &dmd_zones_content && page->child_count == 2);
    const dmd_page *zone = &page->children[0];
    CHECK_EQUAL(test_rgb(zone->spans[0].color), 0xFF0000);
    CHECK_EQUAL(zone->look.scroll, DMD_SCROLL_UP);
    CU_ASSERT(!zone->invert && !zone->background.given && zone->duration_ms == 0);
    CHECK_EQUAL(zone->enter.kind, DMD_EFFECT_NONE);
    REQUIRE(page->children[1].content == &dmd_pages_content && page->children[1].child_count == 2);
    const dmd_page *inner = page->children[1].children;
    CU_ASSERT(inner[0].box.x == 0 && inner[0].box.width == 24 && !inner[0].invert);
    CU_ASSERT(inner[0].duration_ms == 5000 && inner[0].enter.kind == DMD_EFFECT_FADE);
    CU_ASSERT(inner[1].duration_ms == 1000 && inner[1].look.scroll == DMD_SCROLL_NONE);
}

static void a_page_replaces_a_default_effect_or_border_as_a_whole(void) {
    const dmd_page *pages =
        test_good_pages("  - {}\n"
                        "  - {enter: Iris, border: true, color: red}\n"
                        "  - {enter: none, border: false, exit: slide Up Left}\n"
                        "defaults:\n"
                        "  enter: {direction: up, effect: wipe, duration: 2s, seed: 7}\n"
                        "  border: {style: marching, width: 2, color: blue, speed: -5}\n");
    CU_ASSERT(pages[0].enter.kind == DMD_EFFECT_WIPE &&
              pages[0].enter.direction == DMD_DIRECTION_UP);
    CU_ASSERT(pages[0].enter.duration_ms == 2000 && pages[0].enter.seed == 7);
    CU_ASSERT(pages[0].border.style == DMD_BORDER_MARCHING && pages[0].border.speed == -5);
    CHECK_EQUAL(test_rgb(pages[0].border.color.color), 0x0000FF);
    CU_ASSERT(pages[1].enter.direction == DMD_DIRECTION_OPEN && pages[1].enter.duration_ms == 500);
    CU_ASSERT(pages[1].border.style == DMD_BORDER_STILL && pages[1].border.width == 1);
    CHECK_EQUAL(test_rgb(pages[1].border.color.color), 0xFF0000);
    CU_ASSERT(pages[2].enter.duration_ms == 0 && pages[2].border.style == DMD_BORDER_NONE);
    CHECK_EQUAL(pages[2].exit.direction, DMD_DIRECTION_UP_LEFT);
}

static void every_effect_in_the_table_can_be_named_and_there_are_fifty(void) {
    int count = 0;
    for (int kind = DMD_EFFECT_NONE + 1; kind < DMD_EFFECT_COUNT; kind++) {
        const dmd_effect_family *family = &dmd_effect_families[kind];
        uint32_t directions = family->directions ? family->directions : 1U << DMD_DIRECTION_NONE;
        CU_ASSERT(directions >> family->default_direction & 1U);
        for (int way = 0; way < DMD_DIRECTION_COUNT; way++) {
            if (directions >> way & 1U) {
                const dmd_page *page =
                    test_good_pages(dmd_arena_printf(test_context()->arena, "  - exit: %s %s",
                                                     family->name, dmd_directions[way].name));
                CU_ASSERT((int)page->exit.kind == kind && (int)page->exit.direction == way);
                count++;
            }
        }
    }
    CU_ASSERT(count >= 50);
}

static void fonts_have_sizes_and_fallbacks_and_may_hide_a_built_in(void) {
    const dmd_page *page =
        test_good_pages("  - {text: A, font: SMALL}\n"
                        "fonts:\n"
                        "  wide: {file: wide.bdf, scale: 2}\n"
                        "  small: {file: a.ttf, size: 14px, fallback: [b.otf, wide]}\n");
    const dmd_font_spec *spec = &page->look.font.named->spec;
    CU_ASSERT_STRING_EQUAL(spec->file, "a.ttf");
    CU_ASSERT(spec->size == 14 && spec->size_place.line == 6);
    REQUIRE(spec->fallback_count == 2);
    CU_ASSERT_STRING_EQUAL(spec->fallbacks[0].file, "b.otf");
    CU_ASSERT_STRING_EQUAL(spec->fallbacks[1].file, "wide.bdf");
    CHECK_EQUAL(spec->fallbacks[1].scale, 2);
}

static void paths_may_have_backslashes_and_the_wrong_case(void) {
    test_write_text("art/Logo.png", "");
    const dmd_page *pages = test_good_pages("  - image: art\\Logo.png\n"
                                            "  - {video: ART/logo.PNG, start: '1:05'}\n");
    CU_ASSERT_STRING_EQUAL(pages[0].path, "art/Logo.png");
    CU_ASSERT_STRING_EQUAL(pages[1].path, "art/Logo.png");
    CHECK_EQUAL(pages[1].start_ms, 65000);
    CU_ASSERT(test_reported("sign.yaml:4:13: warning: 'ART/logo.PNG' differs in letter case"));
}

static void reading_goes_on_after_errors_and_marks_only_the_bad_pages(void) {
    const dmd_sign *sign =
        test_script("display: {panel: p10, brightness: lots, playr: uno}\npages:\n"
                    "  - {text: A, colr: red}\n"
                    "  - {text: B}\n"
                    "  - zones: [{box: [0, 0, 4, 4], image: no.png}, {box: [4, 0, 4, 4]}]\n");
    CHECK_EQUAL(dmd_error_count(test_context()->diag), 4);
    REQUIRE(sign && sign->display.wall && sign->programs[0].page_count == 3);
    const dmd_page *pages = sign->programs[0].pages;
    CU_ASSERT(pages[0].broken && !pages[1].broken && !pages[2].broken);
    CU_ASSERT(pages[2].children[0].broken && !pages[2].children[1].broken);
}

static void an_unknown_default_font_is_one_error_and_spoils_its_pages(void) {
    const dmd_sign *sign =
        test_script(TEST_PAGES "  - text: A\n  - text: B\ndefaults: {font: blod}\n");
    CHECK_EQUAL(dmd_error_count(test_context()->diag), 1);
    CU_ASSERT(test_reported("unknown font 'blod'\ndid you mean 'bold'?"));
    CU_ASSERT(sign->programs[0].pages[1].broken);
}

static void faults_in_pages_are_named_at_their_places(void) {
    static const test_refusal cases[] = {
        {"  - txet: A", "3:5: error: unknown key 'txet'\ndid you mean 'text'?"},
        {"  - grid: 2x1", "'grid' belongs with the display keys"},
        {"  - box: [0, 0, 1, 1]", "'box' belongs with the zone keys"},
        {"  - Hello", "write 'text: '"},
        {"  - {text: A, qr: B}",
         "3:19: error: a page shows one thing, but this has 'text' and 'qr'"},
        {"  - color: gren", "not 'gren'\ndid you mean 'green'?"},
        {"  - align: middle", "'align' must be center, left or right, not 'middle'"},
        {"  - font: Arial.ttf", "add a file with fonts:"},
        {"  - enter: wpie left", "unknown effect 'wpie left'\ndid you mean 'wipe'?"},
        {"  - enter: iris left", "'iris' has no direction 'left'\nit takes open, close"},
        {"  - exit: {effect: fade, direction: up}",
         "3:37: error: the effect 'fade' has no direction"},
        {"  - exit: {duration: 1s}", "the effect needs the key 'effect'"},
        {"  - image: cup.png", "3:12: error: cannot find the image 'cup.png'"},
        {"  - image: \"art\\new.png\"", "use single quotes"},
        {"  - {clock: '%H', scroll: left}", "'clock' cannot scroll"},
        {"  - {text: A, start: 1s}", "'start' is for a video"},
        {"  - qr: ''", "the QR code has nothing in it"},
        {"  - speed: 0", "'speed' must be pixels a second"},
        {"  - zones: []", "not an empty list"},
        {"  - zones: [{text: A}]", "the zone needs the key 'box'"},
        {"  - zones: [{box: [0, 0, 8]}]", "'box' must be [x, y, width, height], not a list of 3"},
        {"  - zones: [{box: [0, 0, 0, 8]}]", "must be at least 1"},
        {"  - zones: [{box: [-1, 0, 8, 8]}]", "goes off the display"},
        {"  - zones: [{box: [25, 0, 8, 8]}]",
         "3:19: error: the zone [25, 0, 8, 8] goes off the display, which is 32x16"},
        {"  - zones: [{box: [8, 8, 8, 8], zones: [{box: [0, 1, 8, 8]}]}]",
         "goes off its parent zone, which is 8x8"},
        {"  text: A", "start each item on a line of its own"},
    };
    test_refusals(TEST_PAGES, cases, DMD_COUNT(cases));
}

static void a_refusal_names_the_key_as_typed_and_its_range(void) {
    static const test_refusal cases[] = {
        {"  - {text: A, border: wobble}", "'border' must be still, marching"},
        {"  - {text: A}\nalarms: 3", "'alarms' must be a list of 0 to 32 items"},
    };
    test_refusals(TEST_PAGES, cases, DMD_COUNT(cases));
}

static void brackets_round_one_text_are_a_slip_unless_it_is_quoted(void) {
    test_good_pages("  - text: [Hi]");
    CU_ASSERT(test_reported("these brackets make a list"));
    test_good_pages("  - text: ['Hi']");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_page_of_text_alone_has_every_default),
        TEST_CASE(spans_start_from_the_look_of_their_page_wherever_its_keys_are),
        TEST_CASE(a_block_of_text_has_no_empty_last_line),
        TEST_CASE(zones_inherit_the_look_but_not_the_timing),
        TEST_CASE(a_page_replaces_a_default_effect_or_border_as_a_whole),
        TEST_CASE(every_effect_in_the_table_can_be_named_and_there_are_fifty),
        TEST_CASE(fonts_have_sizes_and_fallbacks_and_may_hide_a_built_in),
        TEST_CASE(paths_may_have_backslashes_and_the_wrong_case),
        TEST_CASE(reading_goes_on_after_errors_and_marks_only_the_bad_pages),
        TEST_CASE(an_unknown_default_font_is_one_error_and_spoils_its_pages),
        TEST_CASE(faults_in_pages_are_named_at_their_places),
        TEST_CASE(a_refusal_names_the_key_as_typed_and_its_range),
        TEST_CASE(brackets_round_one_text_are_a_slip_unless_it_is_quoted),
    };
    return test_run("pages", cases, DMD_COUNT(cases));
}
