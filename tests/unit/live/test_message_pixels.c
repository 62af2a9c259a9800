/* A message, drawn by the player core, against a page of the same text that the compiler drew. They
 * share no layout or drawing code, and must put the same bytes on the wires. */
#include "support/playing.h"

#include <string.h>

#define FONTS                                                                                      \
    "menu: false\ndefaults: {kerning: false, wrap: false}\n"                                       \
    "fonts: {sans: {file: DejaVuSans.ttf, size: 12}, italic: {file: DejaVuSerif-Italic.ttf,"       \
    " size: 13}, mono: {file: DejaVuSansMono.ttf, size: 11},"                                      \
    " mixed: {file: small, fallback: [DejaVuSans.ttf, NotoColorEmoji.ttf]}}\n"

typedef struct {
    const char *display;
    const char *page; /* with %s for the content */
} setting;

static const char *const latin_texts[] = {
    "Leeds", "11:47 Åre", " jiffy ffl ", "._", "The 10:15 to Málaga is late; WAIT by door 4. ",
    NULL,
};

/* Each text is a program, so that it starts at tick 0. */
static void compare(const setting *how, const char *keys, const char *const *texts) {
    static const uint32_t ticks[] = {0, 1, 23, 150, 301, 1000};
    const char *display = TEST_TEXT("display: %s\n", how->display);
    const char *gap = strstr(how->page, "%s");
    const int before = (int)(gap - how->page);
    test_write_noise("noise.png", 64, 16, 5);
    const char *programs = FONTS "programs:\n";
    for (size_t i = 0; texts[i]; i++) {
        const char *scroll = strstr(how->page, "scroll") ? "" : ", scroll: auto";
        programs = TEST_TEXT("%s- {name: p%zu, when: manual, pages: [%.*stext: \"%s\"%s%s]}\n",
                             programs, i, before, how->page, texts[i], scroll, gap + 2);
    }
    dmd_pack_set built = test_packs(display, programs);
    dmd_pack_set live = test_packs(display, TEST_TEXT(FONTS "pages: [%.*smessage: {name: m%s}%s]",
                                                      before, how->page, keys, gap + 2));
    for (uint16_t i = 0; texts[i]; i++) {
        const dmd_named_text message = {.name = "m", .text = texts[i]};
        dmd_simulator *actual =
            test_play(live, (dmd_simulation_options){.messages = &message, .message_count = 1}, 0);
        dmd_simulator *expected =
            test_play(built, (dmd_simulation_options){.has_program = true, .program = i}, 0);
        for (size_t k = 0; k < DMD_COUNT(ticks); k++) {
            REQUIRE(dmd_simulator_go_to(actual, ticks[k]) &&
                    dmd_simulator_go_to(expected, ticks[k]));
            REQUIRE(test_same_picture(actual, expected, live.count,
                                      TEST_TEXT("'%s' at tick %u in %s on %s", texts[i], ticks[k],
                                                how->page, how->display)));
        }
    }
}

static void compare_all(const setting *settings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        compare(&settings[i], "", latin_texts);
    }
}

#define MONO "{panel: p10, grid: 2x1}"
#define COLOR "{panel: hub75-32x16, grid: 2x1}"
#define TALL "{panel: hub75-64x32}"

static void bitmap_fonts_match_in_every_alignment(void) {
    static const char *const fonts[] = {"tiny", "small", "medium", "bold"};
    static const char *const aligns[] = {"left", "center", "right"};
    static const char *const valigns[] = {"top", "middle", "bottom"};
    for (size_t i = 0; i < DMD_COUNT(fonts) * DMD_COUNT(aligns); i++) {
        const setting how = {"{panel: p10, grid: 2x2}",
                             TEST_TEXT("{%%s, font: %s, align: %s, valign: %s, border: %s}",
                                       fonts[i % 4], aligns[i % 3], valigns[i / 4],
                                       i % 5 < 2 ? "true" : "false")};
        compare(&how, "", latin_texts);
    }
}

static void styles_match(void) {
    static const setting settings[] = {
        {MONO, "{%s, font: small, invert: true, letter_spacing: 2}"},
        {MONO, "{%s, font: tiny, scale: 2, letter_spacing: -1, align: left}"},
        {MONO, "{%s, font: sans, align: right}"},
        {MONO, "{zones: [{image: noise.png, box: [0, 0, 64, 16]},"
               " {%s, font: small, outline: black, box: [5, 2, 50, 12]}]}"},
        {TALL, "{%s, font: small, color: amber, background: navy, outline: red, padding: 3}"},
        {TALL, "{%s, font: bold, color: orange, background: teal, invert: true}"},
        {TALL, "{%s, font: italic, size: 20}"},
        {TALL, "{%s, font: large}"},
    };
    compare_all(settings, DMD_COUNT(settings));
}

static void soft_edges_match_where_they_overlap_too(void) {
    static const setting settings[] = {
        {COLOR, "{%s, font: sans}"},
        {COLOR, "{%s, font: mono, color: amber, background: '#204', border: true, align: left}"},
        {TALL, "{%s, font: italic, color: '#5cf', background: '#620', letter_spacing: -2}"},
        {TALL, "{%s, font: italic, color: yellow, outline: blue, background: maroon, valign: top}"},
        {COLOR, "{%s, font: sans, background: {gradient: [navy, maroon]}}"},
        {COLOR, "{zones: [{image: noise.png, box: [0, 0, 64, 16]},"
                " {%s, font: sans, color: cyan, box: [3, 0, 60, 16]}]}"},
    };
    compare_all(settings, DMD_COUNT(settings));
}

static void scrolls_match(void) {
    static const setting settings[] = {
        {MONO, "{%s, font: small, scroll: left, speed: 10}"},
        {MONO, "{%s, font: small, scroll: right, speed: 60, border: true}"},
        {MONO, "{%s, font: small, scroll: left, loop: true}"},
        {COLOR, "{%s, font: mono, scroll: right, loop: true, outline: red}"},
        {MONO, "{%s, font: bold, scroll: none, overflow: clip}"},
    };
    compare_all(settings, DMD_COUNT(settings));
}

static void every_driver_family_and_way_of_hanging_matches(void) {
    static const char chain[] = "{panel: hub75-32x16, bits: 4, chain: [{at: [0, 0], rotate: 90}, "
                                "{at: [40, 8], rotate: 180}, {at: [16, 0], rotate: 270}]}";
    static const char *const displays[] = {
        "{panel: max7219-fc16, grid: 8x2, wiring: serpentine}",
        "{panel: max7219-generic, grid: 2x6, rotate: 270}",
        "{panel: bicolor-40x16}",
        "{panel: hub08-64x16, rotate: 180}",
        "{panel: p10-bicolor, grid: 2x2, wiring: serpentine}",
        "{panel: hub75-32x16, grid: 1x4, rotate: 90, bits: 5, white_balance: [100%, 80%, 60%]}",
        "{panel: hub75-outdoor-spiral, grid: 2x1, bits: 1}",
        "{panel: hub75-outdoor-p4-80x40, bits: 11}",
        chain,
        "{panel: dmg1083, grid: 2x1}",
    };
    static const char *const texts[] = {"Väg 12", "Sheffield and all stations to Hull", NULL};
    for (size_t i = 0; i < DMD_COUNT(displays); i++) {
        compare(&(setting){displays[i], "{%s, font: sans, color: '#fb6', background: '#003'}"}, "",
                texts);
    }
}

static void listed_characters_match_from_fallbacks_and_in_colour(void) {
    static const char *const texts[] = {"Київ →", "🚌 42", "Ελλάδα 🍋 ∑ Київ 🚌 до 9", NULL};
    compare(&(setting){COLOR, "{%s, font: mixed, color: lime, background: '#311'}"},
            ", characters: 'А..яїΑ..ωά0..9→∑🚌🍋'", texts);
}

static void the_font_is_the_one_that_the_initial_text_would_get(void) {
    static const setting settings[] = {
        {MONO, "{%s}"}, {TALL, "{%s, size: fill, outline: red}"}, {TALL, "{%s, size: 16}"}};
    static const char *const texts[][2] = {{"Spa"}, {"Wapping"}, {"Epping Forest"}};
    for (size_t i = 0; i < DMD_COUNT(settings) * DMD_COUNT(texts); i++) {
        compare(&settings[i / 3], TEST_TEXT(", initial: %s", texts[i % 3][0]), texts[i % 3]);
    }
    compare(&(setting){TALL, "{%s, font: segment, size: fill}"},
            ", initial: '12', characters: '0..9'", (const char *[]){"12", "80", NULL});
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(bitmap_fonts_match_in_every_alignment),
        TEST_CASE(styles_match),
        TEST_CASE(soft_edges_match_where_they_overlap_too),
        TEST_CASE(scrolls_match),
        TEST_CASE(the_font_is_the_one_that_the_initial_text_would_get),
        TEST_CASE(every_driver_family_and_way_of_hanging_matches),
        TEST_CASE(listed_characters_match_from_fallbacks_and_in_colour),
    };
    return test_run("message pixels", cases, DMD_COUNT(cases));
}
