/* Hints that offer YAML: what each really says is pasted into a script, which must then build with
 * nothing more to report. */
#include "script/language.h"
#include "support/playing.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

#define DISPLAY "display: {panel: p10, grid: 3x2}\nfps: 5\nmenu: false\n"
#define PAGE DISPLAY "pages:\n  - "
#define COLOR_PAGE "display: {panel: hub75-32x16}\nmenu: false\npages:\n  - "
#define WIDE_PANEL "display: {panel: dmg1083}\nmenu: false\npages: [{duration: 100ms}]\n"
#define TWO_PROGRAMS DISPLAY "programs:\n  - {name: a, pages: [{}]}\n  - {name: b, pages: [{}]"

typedef struct {
    const char *script;
    const char *from,
        *to; /* the YAML starts with the one, and ends before the other or with the hint */
    const char *before, *after; /* the script to paste it into */
} hint_case;

static const hint_case cases[] = {
    {PAGE "Hello", "text: ", "'", PAGE, "Hello"},
    {PAGE "text: Open: 9-5", "text: \"", NULL, PAGE, ""},
    {PAGE "text: *new*", "text: \"", NULL, PAGE, ""},
    {PAGE "clock: %H:%M", "clock: ", NULL, PAGE, ""},
    {PAGE "{text: A, color: #ff0000}\n  - text: B", "color: ", NULL, PAGE "{text: A, ", "}"},
    {PAGE "text: A\n    color: #f80  # the brand's", "color: ", NULL, PAGE "text: A\n    ", ""},
    {PAGE "text: #1 \"best\" \\o/", "text: ", NULL, PAGE, ""},
    {PAGE "text: A\\nB", "text: ", ";", PAGE, ""},
    {PAGE "{<<: red}", "<<", ",", PAGE "&name {text: A}\n  - {", "}"},
    {PAGE "clock: '%^a'", "short_weekdays", NULL, PAGE "{clock: '%a', ", "}"},
    {PAGE "{text: A, font: title}", "fonts: {", NULL, PAGE "{text: A, font: title}\n", ""},
    {PAGE "{}\nfonts: title", "title: {", ", not", PAGE "{text: A, font: title}\nfonts:\n  ", ""},
    {PAGE "{text: A, font: a}\nfonts: {a: DejaVuSans.ttf}", "size: ", "'",
     PAGE "{text: A, font: a}\nfonts: {a: {file: DejaVuSans.ttf, ", "}}"},
    {PAGE "{}\nfonts: {a: {file: small, size: 16}}", "scale: ", "'",
     PAGE "{text: A, font: a}\nfonts: {a: {file: small, ", "}}"},
    {PAGE "{each: cyrillic.csv, text: '{item}'}", "encoding: ", "'",
     PAGE "{each: cyrillic.csv, text: '{item}'}\n", ""},
    {PAGE "{text: A, speed: 5}", "scroll: ", "'", PAGE "{text: A, speed: 5, ", "}"},
    {PAGE "{border: {speed: 5}}", "style: ", "'", PAGE "{border: {speed: 5, ", "}}"},
    {PAGE "{text: A, bold: true}", "font: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, font_size: 32}", "size: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, size: 5}", "size: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, size: 8, font: bold}", "font: auto", "'", PAGE "{text: A, size: 8, ", "}"},
    {PAGE "{text: A, size: 64}", "size: fill", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, size: 64}", "overflow: ", "'", PAGE "{text: A, size: 64, ", "}"},
    {PAGE "{text: ABCDEFGHI, vertical: true}", "scroll: ", "'",
     PAGE "{text: ABCDEFGHI, vertical: true, ", "}"},
    {PAGE "{text: A, font: a}\nfonts: {a: DejaVuSans.ttf}", "size: fill", "'",
     DISPLAY "fonts: {a: DejaVuSans.ttf}\npages: [{text: A, font: a, ", "}]"},
    {PAGE "{text: A, direction: vertical}", "scroll: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, direction: vertical}", "vertical: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, effect: wipe}", "enter: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{text: A, time: 5}", "duration: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "{csv: menu.csv}", "table: {", NULL, PAGE, ""},
    {PAGE "table: {file: menu.csv, columns: [{title: A}]}", "header: ", "'",
     PAGE "table: {file: menu.csv, ", "}"},
    {PAGE "{duration: 1s, stack: [{height: 8, table: long.csv}]}", "duration: ", "'",
     PAGE "{stack: [{height: 8, table: long.csv}], ", "}"},
    {COLOR_PAGE "color: [red, blue]", "{gradient", ", and", COLOR_PAGE "{text: A, color: ", "}"},
    {PAGE "{text: A, color: rainbow}", "{gradient", NULL,
     PAGE "{text: A, dither: ordered, color: ", "}"},
    {PAGE "{picture: logo.png}", "image: ", "'", PAGE, ""},
    {PAGE "{text: A, x: 5}", "zones: ", NULL, PAGE, ""},
    {PAGE "{text: A, width: 5}", "row: ", NULL, PAGE, ""},
    {PAGE "{text: A, height: 5}", "stack: ", NULL, PAGE, ""},
    {PAGE "{text: A, margin: 5}", "padding: ", "'", PAGE "{text: A, ", "}"},
    {PAGE "stack: [{height: 1%}]", "height: ", "'", PAGE "stack: [{", "}]"},
    {PAGE "zones: [{box: [0, 0, 10, 8], font: small, countdown: {to: 2030-01-01, format: '%d'}}]",
     "overflow: ", "'",
     PAGE "zones: [{box: [0, 0, 10, 8], font: small, countdown: {to: 2030-01-01, format: '%d'}, ",
     "}]"},
    {PAGE "{}\nfonts: {a: {file: unifont.otf, size: 12}}", "size: ", "'",
     PAGE "{text: A, font: a}\nfonts: {a: {file: unifont.otf, ", "}}"},
    {COLOR_PAGE "image: black.png", "background: ", "'", COLOR_PAGE "{image: black.png, ", "}"},
    {COLOR_PAGE "image: black.png", "invert: ", "'",
     COLOR_PAGE "{image: black.png, background: white, ", "}"},
    {TWO_PROGRAMS "}", "when: m", "'", TWO_PROGRAMS ", ", "}"},
    {PAGE "{}\nalarms: [{time: 7am, program: b}]", "when: ", "'", TWO_PROGRAMS ", ",
     "}\nalarms: [{time: 7am, program: b}]"},
    {WIDE_PANEL "alarms: [{time: 7am}]", "sound: ", "'", WIDE_PANEL "alarms: [{time: 7am, ", "}]"},
};

static bool builds(const char *script) {
    dmdpack_diagnostics_free(test_context()->diag);
    test_context()->diag = dmdpack_diagnostics_new();
    REQUIRE(test_context()->diag);
    return test_builds(script, "\n");
}

static const char *offered(const hint_case *own) {
    const dmd_diag *diag = test_context()->diag;
    for (size_t i = 0; i < dmdpack_diagnostics_count(diag); i++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(diag, i);
        const char *start = item->hint ? strstr(item->hint, own->from) : NULL;
        start = start ? start : strstr(item->message, own->from);
        const char *end = start && own->to ? strstr(start, own->to) : NULL;
        if (start) {
            return TEST_TEXT("%.*s", end ? (int)(end - start) : (int)strlen(start), start);
        }
    }
    printf("\n%s", own->script);
    test_reported(own->from);
    return NULL;
}

static void what_a_hint_offers_builds_when_it_is_pasted(void) {
    test_write_text("menu.csv", "item,price\nTea,2\n");
    test_write_text("long.csv", "item\nTea\nCake\n");
    test_write_text("cyrillic.csv", "item\n\xD7\xE0\xE9\n");
    test_write_art("logo.png", "#./.#");
    png_image black = {
        .version = PNG_IMAGE_VERSION, .width = 2, .height = 1, .format = PNG_FORMAT_GA};
    REQUIRE(png_image_write_to_file(&black, "black.png", 0, (uint8_t[]){0, 255, 0, 0}, 0, NULL));
    for (const hint_case *own = cases; own < cases + DMD_COUNT(cases); own++) {
        builds(own->script);
        const char *yaml = offered(own);
        const char *pasted = TEST_TEXT("%s%s%s", own->before, yaml ? yaml : "", own->after);
        bool clean = yaml && builds(pasted) && dmdpack_diagnostics_count(test_context()->diag) == 0;
        if (yaml && !clean) {
            printf("\n%s", pasted);
            test_reported("(nothing was expected)");
        }
        CU_ASSERT(clean);
    }
}

static void a_key_with_several_homes_is_sent_to_all_of_them(void) {
    CU_ASSERT_FALSE(builds(PAGE "{clock: '%H', format: '%M'}"));
    CU_ASSERT(test_reported("'format' belongs with the clock or countdown or timer keys"));
}

static void no_guess_is_a_real_key(void) {
    dmd_type_set all = {0};
    dmd_type_collect(&dmd_sign_type, &all);
    for (size_t i = 0; i < all.count; i++) {
        for (const dmd_word *guess = all.types[i]->guesses; guess && guess->name; guess++) {
            CU_ASSERT_PTR_NULL(dmd_type_key(all.types[i], guess->name));
        }
    }
}

int main(void) {
    static const test_case tests[] = {
        TEST_CASE(what_a_hint_offers_builds_when_it_is_pasted),
        TEST_CASE(a_key_with_several_homes_is_sent_to_all_of_them),
        TEST_CASE(no_guess_is_a_real_key),
    };
    return test_run("hints", tests, DMD_COUNT(tests));
}
