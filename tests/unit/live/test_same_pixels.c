/* A live field, played through the core, against a static page of what the C library says that it
 * should read. */
#include "support/playing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define READINGS 8
#define FIRST_TIME_S 946684800U
#define CENTURY_S 3155000000U

#define FONTS                                                                                      \
    "menu: false\nfonts: {mono: {file: DejaVuSansMono.ttf, size: 13},"                             \
    " sans: {file: DejaVuSans.ttf, size: 12}, cells: {file: cells.bdf}}\n"

typedef struct {
    const char *display;
    const char *page; /* with %s for the content */
} setting;

static const setting settings[] = {
    {"{panel: p10, grid: 5x1}", "{%s, font: bold}"},
    {"{panel: p10, grid: 4x1}", "{%s, font: mono, align: right, valign: top, invert: true}"},
    {"{panel: p10, grid: 4x3}", "{%s, font: small, scale: 2, background: red, color: black}"},
    {"{panel: p10, grid: 4x1}", "{zones: [{image: noise.png, box: [0, 0, 128, 16]},"
                                " {%s, font: small, outline: black, box: [9, 2, 110, 12]}]}"},
    {"{panel: max7219-fc16, grid: 16x1}", "{%s, font: tiny, align: left, letter_spacing: 1}"},
    {"{panel: hub75-64x32, grid: 2x1}",
     "{%s, font: mono, color: amber, background: '#204', border: true}"},
    {"{panel: hub75-32x16, grid: 4x1}", "{zones: [{image: noise.png, box: [0, 0, 128, 16]},"
                                        " {%s, font: mono, color: cyan, box: [3, 0, 120, 16]}]}"},
    {"{panel: hub75-32x16, grid: 1x8, rotate: 90}",
     "{invert: true, background: teal, zones: [{%s, font: mono, align: left, box: [2, 9, 125, "
     "20]}]}"},
    {"{panel: p10, grid: 6x2}", "{%s, size: 16, scale: 2, overflow: clip}"},
    {"{panel: p10, grid: 1x8}",
     "{%s, font: mono, size: 9, vertical: true, align: right, padding: 2}"},
    {"{panel: dmg1083, grid: 2x1}", "{%s, font: mono, color: lime}"},
};

/* Every glyph has ink in the first and last column of its cell. */
static void write_cell_font(void) {
    dmd_buffer font = {0};
    dmd_buffer_printf(&font, "STARTFONT 2.1\nFONT cells\nSIZE 7 75 75\nFONTBOUNDINGBOX 4 7 0 0\n"
                             "STARTPROPERTIES 4\nFONT_ASCENT 7\nFONT_DESCENT 0\nCHARSET_REGISTRY "
                             "\"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 95\n");
    for (unsigned code = ' '; code <= '~'; code++) {
        unsigned solid = code == ' ' ? 0 : 15;
        dmd_buffer_printf(&font,
                          "STARTCHAR c%u\nENCODING %u\nSWIDTH 600 0\nDWIDTH 5 0\n"
                          "BBX 4 7 0 0\nBITMAP\n%X0\n00\n%X0\n00\n%X0\n00\n%X0\nENDCHAR\n",
                          code, code, solid, code >> 4 & solid, code & solid, solid);
    }
    dmd_buffer_printf(&font, "ENDFONT\n");
    test_write("cells.bdf", font.bytes, font.size);
    dmd_buffer_free(&font);
}

static dmd_pack_set build(const setting *how, const char *const *contents, size_t count) {
    dmd_buffer pages = {0};
    dmd_buffer_printf(&pages, FONTS "fps: 1\ndefaults: {duration: 1s}\npages:\n");
    const char *gap = strstr(how->page, "%s");
    for (size_t i = 0; i < count; i++) {
        dmd_buffer_printf(&pages, "- %.*s%s%s\n", (int)(gap - how->page), how->page, contents[i],
                          gap + 2);
    }
    return test_packs(TEST_TEXT("display: %s\n", how->display),
                      dmd_buffer_give(&pages, test_context()->arena));
}

typedef struct {
    dmd_simulation_options boards[READINGS];
    dmd_named_value values[READINGS];
    const char *texts[READINGS];
} readings;

static void compare(const setting *how, const char *field, const readings *all) {
    write_cell_font();
    test_write_noise("noise.png", 128, 16, 5);
    const char *contents[READINGS];
    for (size_t i = 0; i < READINGS; i++) {
        contents[i] = TEST_TEXT("text: \"%s\"", all->texts[i]);
    }
    dmd_pack_set live = build(how, &field, 1);
    dmd_simulator *still =
        test_play(build(how, contents, READINGS), (dmd_simulation_options){0}, 0);
    for (uint32_t i = 0; i < READINGS; i++) {
        REQUIRE(dmd_simulator_go_to(still, i));
        REQUIRE(test_same_picture(test_play(live, all->boards[i], 0), still, live.count,
                                  TEST_TEXT("%s as '%s' in %s", field, all->texts[i], how->page)));
    }
}

static void compare_clock(const setting *how, const char *format, uint32_t seed) {
    readings all = {0};
    for (size_t i = 0; i < READINGS; i++) {
        time_t utc_s = FIRST_TIME_S + dmd_hash32(test_random(&seed)) % CENTURY_S;
        char text[80];
        struct tm parts;
        REQUIRE(strftime(text, sizeof text, format, gmtime_r(&utc_s, &parts)) > 0);
        all.boards[i] = (dmd_simulation_options){.has_time = true, .utc_s = (uint32_t)utc_s};
        all.texts[i] = TEST_TEXT("%s", text);
    }
    compare(how, TEST_TEXT("clock: \"%s\"", format), &all);
}

/* In this font every reading is as wide as any other, and so has the same gradient. */
static void a_clock_matches_with_gradients(void) {
    static const setting painted[] = {
        {"{panel: hub75-32x16, grid: 2x1}", "{%s, font: cells, color: rainbow, background: "
                                            "{gradient: [navy, maroon], direction: down}}"},
        {"{panel: p10-bicolor}",
         "{%s, font: cells, color: {gradient: [red, blue, lime], direction: up-left}}"},
    };
    for (uint32_t i = 0; i < DMD_COUNT(painted); i++) {
        compare_clock(&painted[i], "%H:%M", i);
    }
}

static void a_bar_uncovers_its_gradient(void) {
    const char *display = "display: {panel: hub75-32x16}\nmenu: false\n";
    dmd_pack_set bar =
        test_packs(display, "pages: [{bar: {name: n, initial: 75}, color: rainbow}]");
    dmd_pack_set still = test_packs(
        display,
        "pages: [{background: rainbow, zones: [{box: [24, 0, 8, 16], background: black}]}]");
    CU_ASSERT(test_same_picture(test_play(bar, (dmd_simulation_options){0}, 0),
                                test_play(still, (dmd_simulation_options){0}, 0), 1, "a bar"));
}

static void clocks_match_in_every_setting(void) {
    static const char *const formats[] = {"%H:%M", "%T",  "%-I:%M %p", "%l.%M%P", "%A",
                                          "%B",    "%-d", "%F",        "%D",      "[%j] 9%%"};
    for (uint32_t i = 0; i < 3 * DMD_COUNT(settings); i++) {
        compare_clock(&settings[i / 3], formats[i % DMD_COUNT(formats)], i + 1);
    }
}

static void every_conversion_matches_strftime(void) {
    static const setting plain = {"{panel: p10, grid: 4x1}", "{%s, font: cells}"};
    static const char *const formats[] = {"%a %d %b %Y", "%r",      "%k %R",    "%I%p %u%w",
                                          "%e/%m/%y",    "%h %_m|", "%-H:%M",   "%-j",
                                          "%0e.%m.",     "%-m",     "%a %H:%M", "%x %X"};
    for (uint32_t i = 0; i < DMD_COUNT(formats); i++) {
        /* A leading space would be outside the ink, which is what is centred. */
        compare_clock(&plain, TEST_TEXT("%s%s", strstr(formats[i], "%e") ? "*" : "", formats[i]),
                      i + 99);
    }
}

static void lines_that_mix_sources_match_in_every_setting(void) {
    static const char *const formats[] = {"%a %-d %b",   "%A %R",       "%-d.%-m.%Y", "%b %e %l%P",
                                          "%-H:%-M:%-S", "%_M/%-y/%_S", "%-j %a"};
    for (uint32_t i = 0; i < DMD_COUNT(settings); i++) {
        compare_clock(&settings[i], formats[i % DMD_COUNT(formats)], i + 1);
    }
    compare_clock(&(setting){"{panel: p10, grid: 4x1}", "{%s, font: cells}"}, "%c", 2);
    compare_clock(&(setting){"{panel: p10, grid: 3x2}", "{%s, font: mono}"}, "%A %-d %B", 1);
}

static void names_match_in_a_proportional_font(void) {
    static const setting sans = {"{panel: hub75-64x32, grid: 2x1}", "{%s, font: sans}"};
    compare_clock(&sans, "It is %A!", 3);
    compare_clock(&sans, "%-I:%M %p", 4);
    compare_clock(&sans, "%a %-d %b", 5);
}

static void the_large_fonts_and_segments_match(void) {
    compare_clock(&(setting){"{panel: p10, grid: 2x2}", "{%s, font: huge-narrow}"}, "%H:%M", 1);
    compare_clock(&(setting){"{panel: p10, grid: 3x2}", "{%s, font: large}"}, "%a", 2);
    compare_clock(&(setting){"{panel: hub75-64x32, grid: 2x1}", "{%s, font: segment, size: 29}"},
                  "%T", 3);
}

static void a_reading_wraps_as_text_does(void) {
    compare_clock(&(setting){"{panel: matrix-16x16}", "{%s, font: small}"}, "%H %M", 5);
}

static void compare_value(const setting *how, int digits, int decimals, bool zeros, uint32_t seed) {
    readings all = {0};
    for (size_t i = 0; i < READINGS; i++) {
        int length = 1 + (int)(i / 2) % digits;
        bool negative = i % 2 == 1 && length < digits;
        int32_t number =
            (int32_t)(dmd_hash32(test_random(&seed)) % (uint32_t)lround(pow(10, length)));
        number = negative ? -number : number;
        all.values[i] = (dmd_named_value){"n", number, decimals};
        all.boards[i] = (dmd_simulation_options){.values = &all.values[i], .value_count = 1};
        all.texts[i] = TEST_TEXT("%0*.*f", zeros ? digits + (decimals > 0) : 1, decimals,
                                 number / pow(10, decimals));
    }
    compare(how,
            TEST_TEXT("value: {name: n, digits: %d, decimals: %d, leading_zeros: %s}", digits,
                      decimals, zeros ? "true" : "false"),
            &all);
}

static void values_match_printf(void) {
    for (uint32_t i = 0; i < DMD_COUNT(settings); i++) {
        compare_value(&settings[i], 4, (int)i % 3, i % 4 == 3, i + 1);
    }
}

static void a_price_matches_with_its_prefix_suffix_and_comma(void) {
    static const int32_t cents[READINGS] = {0, 5, 179, 1000, 9999, -1, -250, -999};
    readings all = {0};
    for (size_t i = 0; i < READINGS; i++) {
        all.values[i] = (dmd_named_value){"n", cents[i], 2};
        all.boards[i] = (dmd_simulation_options){.values = &all.values[i], .value_count = 1};
        all.texts[i] = TEST_TEXT("€%s%d,%02d /kg", cents[i] < 0 ? "-" : "", abs(cents[i]) / 100,
                                 abs(cents[i]) % 100);
    }
    const char *keys =
        "name: n, digits: 4, decimals: 2, prefix: €, suffix: ' /kg', decimal_mark: ','";
    for (size_t i = 0; i < DMD_COUNT(settings); i++) {
        compare(&settings[i], TEST_TEXT("value: {%s}", keys), &all);
    }
    all.texts[5] = all.texts[6] = all.texts[7] = "€--,-- /kg";
    compare(&settings[0], TEST_TEXT("value: {%s, signed: false}", keys), &all);
}

static void temperatures_match_printf(void) {
    static const int16_t centidegrees[READINGS] = {-4000, -975, -75, 0, 925, 2175, 3800, 8500};
    for (int form = 0; form < 4; form++) {
        readings all = {0};
        int decimals = form % 2;
        bool fahrenheit = form >= 2;
        for (size_t i = 0; i < READINGS; i++) {
            double scale = pow(10, decimals);
            double hundredths = fahrenheit ? centidegrees[i] * 9 / 5.0 + 3200 : centidegrees[i];
            all.boards[i] =
                (dmd_simulation_options){.has_temperature = true, .centidegrees = centidegrees[i]};
            all.texts[i] = TEST_TEXT("%.*f°%c", decimals, round(hundredths * scale / 100) / scale,
                                     "CF"[fahrenheit]);
        }
        compare(&settings[form],
                TEST_TEXT("temperature: {unit: %c, decimals: %d}", "CF"[fahrenheit], decimals),
                &all);
    }
}

static void a_font_with_no_degree_sign_leaves_it_out_with_a_warning(void) {
    static const setting cells = {"{panel: p10}", "{%s, font: cells}"};
    readings all = {0};
    for (size_t i = 0; i < READINGS; i++) {
        all.boards[i] =
            (dmd_simulation_options){.has_temperature = true, .centidegrees = (int16_t)(i * 500)};
        all.texts[i] = TEST_TEXT("%zuC", i * 5);
    }
    compare(&cells, "temperature: C", &all);
    CU_ASSERT(test_reported("warning: the font has no degree sign"));
}

static void countdowns_match_arithmetic(void) {
    static const uint32_t spans_s[READINGS] = {0,      59,     3661,     86399,
                                               864000, 950399, 31536123, 99999999};
    const uint32_t moment_s = test_utc("2030-01-01T00:00:00Z");
    readings down = {0};
    readings up = {0};
    readings bare = {0};
    for (size_t i = 0; i < READINGS; i++) {
        uint32_t s = spans_s[i];
        down.boards[i] = (dmd_simulation_options){.has_time = true, .utc_s = moment_s - s};
        down.texts[i] =
            TEST_TEXT("%ud %02u:%02u:%02u", s / 86400, s / 3600 % 24, s / 60 % 60, s % 60);
        bare.boards[i] = down.boards[i];
        bare.texts[i] = TEST_TEXT("%ud %uh %um:%2u", s / 86400, s / 3600 % 24, s / 60 % 60, s % 60);
        up.boards[i] = (dmd_simulation_options){.has_time = true, .utc_s = moment_s + s};
        up.texts[i] = TEST_TEXT("%02u:%02u", s / 3600, s / 60 % 60);
    }
    down.boards[0].utc_s += 500;
    up.boards[0].utc_s -= 500;
    for (size_t i = 0; i < 3; i++) {
        compare(&settings[2 * i], "countdown: 2030-01-01T00:00:00Z", &down);
        compare(&settings[2 * i + 1], "countdown: {from: 2030-01-01T00:00:00Z, format: '%R'}", &up);
        compare(
            &settings[i],
            "blink_colon: true, countdown: {to: 2030-01-01T00:00:00Z, format: '%dd %-Hh %-Mm:%_S'}",
            &bare);
    }
}

static void a_clock_over_a_scroll_matches_in_every_frame(void) {
    static const char *const page =
        "menu: false\npages: [{zones: [{text: Passing by, scroll: left, box: [0, 0, 64, 16]},"
        " {%s, font: small, outline: black, box: [0, 0, 64, 16], duration: 1s}]}]";
    const char *display = "display: {panel: p10, grid: 2x1}\n";
    dmd_simulator *live = test_play(test_packs(display, TEST_TEXT(page, "clock: '%H:%M'")),
                                    test_at("2026-01-01T19:47:00Z"), 0);
    dmd_simulator *still = test_play(test_packs(display, TEST_TEXT(page, "text: '19:47'")),
                                     (dmd_simulation_options){0}, 0);
    for (int tick = 0; tick < 120; tick++) {
        REQUIRE(test_same_picture(live, still, 1, "the clock"));
        REQUIRE(dmd_simulator_step(live) && dmd_simulator_step(still));
    }
}

static void soft_edges_match_over_a_picture_that_is_inverted_once_or_twice(void) {
    for (int twice = 0; twice <= 1; twice++) {
        const char *page =
            TEST_TEXT("{invert: true, zones: [{invert: %s, box: [0, 0, 128, 16], zones: ["
                      "{image: noise.png, box: [0, 0, 128, 16]}, "
                      "{%%s, font: mono, color: cyan, box: [3, 0, 120, 16]}]}]}",
                      twice ? "true" : "false");
        compare_clock(&(setting){"{panel: hub75-32x16, grid: 4x1}", page}, "%H:%M", 7);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_clock_matches_with_gradients),
        TEST_CASE(a_bar_uncovers_its_gradient),
        TEST_CASE(clocks_match_in_every_setting),
        TEST_CASE(every_conversion_matches_strftime),
        TEST_CASE(lines_that_mix_sources_match_in_every_setting),
        TEST_CASE(names_match_in_a_proportional_font),
        TEST_CASE(the_large_fonts_and_segments_match),
        TEST_CASE(a_reading_wraps_as_text_does),
        TEST_CASE(values_match_printf),
        TEST_CASE(a_price_matches_with_its_prefix_suffix_and_comma),
        TEST_CASE(temperatures_match_printf),
        TEST_CASE(a_font_with_no_degree_sign_leaves_it_out_with_a_warning),
        TEST_CASE(countdowns_match_arithmetic),
        TEST_CASE(a_clock_over_a_scroll_matches_in_every_frame),
        TEST_CASE(soft_edges_match_over_a_picture_that_is_inverted_once_or_twice),
    };
    return test_run("live fields against text", cases, DMD_COUNT(cases));
}
