/* Every key of a page against every kind of content, from the table of keys: either it changes the
 * pack, or the build says something about it, and never both. */
#include "media/gif_write.h"
#include "script/language.h"
#include "support/playing.h"
#include "support/script.h"

#include <stdio.h>
#include <string.h>

#define DISPLAY                                                                                    \
    "display: {panel: hub75-32x32, grid: 2x1, bits: 2}\nfps: 4\nmenu: false\nfonts: {sans: "       \
    "{file: DejaVuSans.ttf, size: 10}}\n"
#define LETTERS "font: sans, overflow: clip, color: 999"

/* Content that every key which it can use makes a difference to, with the `defaults` for that. */
static const struct {
    const char *key, *value, *defaults;
} contents[] = {
    {"text", "AVA AVA AVA AV", LETTERS},
    {"icon", "arrow-up", "color: 999"},
    {"image", "moving.gif", "color: 999"},
    {"video", "moving.gif", "color: 999"},
    {"qr", "Hi", "color: 999"},
    {"clock", "'AV%H:%M %a%b%p'", LETTERS},
    {"countdown", "{to: 2030-01-01, format: 'AVA AVA %H:%M'}", LETTERS},
    {"timer", "{name: t, from: 1m, format: 'AVA AVA %M:%S'}", LETTERS},
    {"temperature", "{decimals: 1}", LETTERS},
    {"value", "{name: n, digits: 4, decimals: 1}", LETTERS},
    {"bar", "{name: n, initial: 50}", "color: 999"},
    {"table", "{file: t.csv, columns: [{text: '{a}', width: 30}, {text: '1', width: 14}], rows: 1}",
     LETTERS},
    {"message", "{name: n, initial: AVA AVA AVA AV}", LETTERS},
    {"zones", "[{box: [0, 0, 100%, 100%], image: moving.gif}]", "color: 999"},
    {"stack", "[{image: moving.gif}, {image: moving.gif}]", "color: 999"},
    {"row", "[{image: moving.gif}, {image: moving.gif}]", "color: 999"},
    {"pages", "[{text: AVA AVA AVA AV}]", LETTERS},
    {"box", NULL, "color: 999"},
};

/* A value for each key that is not its default. */
static const char *const values[][2] = {
    {"start", "500ms"},
    {"when", "{input: 1}"},
    {"duration", "2s"},
    {"font", "tiny"},
    {"size", "7"},
    {"vertical", "true"},
    {"color", "red"},
    {"background", "navy"},
    {"align", "left"},
    {"valign", "top"},
    {"padding", "{left: 6}"},
    {"gap", "4"},
    {"scroll", "up"},
    {"speed", "8"},
    {"loop", "true"},
    {"overflow", "shrink"},
    {"wrap", "false"},
    {"letter_spacing", "2"},
    {"line_spacing", "2"},
    {"kerning", "false"},
    {"scale", "2"},
    {"outline", "blue"},
    {"fit", "stretch"},
    {"dither", "ordered"},
    {"threshold", "200"},
    {"invert", "true"},
    {"blink", "true"},
    {"border", "true"},
    {"enter", "wipe"},
    {"exit", "wipe"},
    {"blink_colon", "true"},
    {"digit_change", "roll"},
    {"weekdays", "[a, b, c, d, e, f, g]"},
    {"short_weekdays", "[a, b, c, d, e, f, g]"},
    {"months", "[a, b, c, d, e, f, g, h, i, j, k, l]"},
    {"short_months", "[a, b, c, d, e, f, g, h, i, j, k, l]"},
    {"am_pm", "[a, b]"},
};

/* Four frames of noise, smaller than the box. */
static void write_animation(void) {
    enum {
        WIDTH = 12,
        HEIGHT = 10,
        FRAMES = 4,
        FRAME_MS = 250
    };
    uint8_t rgb[WIDTH * HEIGHT * DMD_COLOR_CHANNELS];
    uint32_t seed = 1;
    dmd_gif_writer *gif = dmd_gif_begin(test_context(), "moving.gif", WIDTH, HEIGHT);
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        for (size_t i = 0; i < sizeof rgb; i++) {
            rgb[i] = (uint8_t)test_random(&seed);
        }
        REQUIRE(gif && dmd_gif_add(gif, rgb, frame * FRAME_MS));
    }
    REQUIRE(dmd_gif_finish(gif, (uint64_t)FRAMES * FRAME_MS));
}

typedef struct {
    bool built, reported; /* of `key` */
    uint32_t hash;
} outcome;

static outcome build(const char *script, const char *key) {
    dmd_context context;
    REQUIRE(dmd_context_open(&context));
    const dmd_sign *sign = dmd_sign_parse(&context, "sign.yaml", script, strlen(script));
    dmd_pack_set packs = {0};
    outcome result = {
        .built = sign &&
                 dmd_build(&context, sign,
                           &(dmd_build_options){.target = DMD_BUILD_SCRATCH, .jobs = 1}, &packs)};
    uint8_t *bytes = result.built ? dmd_arena_alloc(context.arena, packs.packs[0]->size, 1) : NULL;
    REQUIRE(!bytes || dmd_pack_read(packs.packs[0], 0, bytes, packs.packs[0]->size));
    for (size_t i = 0; bytes && i < packs.packs[0]->size; i++) {
        result.hash = dmd_hash32(result.hash + bytes[i] + 1);
    }
    for (size_t i = 0; i < dmdpack_diagnostics_count(context.diag); i++) {
        const char *message = dmdpack_diagnostics_get(context.diag, i)->message;
        result.reported |=
            strstr(message, key) && (!result.built || strstr(message, "has no effect"));
    }
    dmd_context_close(context);
    return result;
}

static const char *value_for(const char *key) {
    for (size_t i = 0; i < DMD_COUNT(values); i++) {
        if (strcmp(values[i][0], key) == 0) {
            return values[i][1];
        }
    }
    printf("\ngive '%s' a row in `values`\n", key);
    test_stop("a value", __FILE__, __LINE__);
}

static const dmd_type *zone_type(void) {
    return dmd_type_key(dmd_pages_type.item, "zones")->type->item;
}

static bool is_setting(const dmd_key *key) {
    return !key->content && !key->required && strcmp(key->name, "each") != 0 &&
           strcmp(key->name, "include") != 0;
}

/* Whether the pack can tell. Kerning needs a font with pairs for a number's signs, and a blink with
 * nothing to hide changes only the flag of a still page. The icon is as tall as its box. */
static bool can_be_judged(const char *key, size_t content) {
    const char *pair = TEST_TEXT("<%s %s>", key, contents[content].key);
    return !strstr("<kerning temperature><kerning value><kerning message><blink box><valign icon>",
                   pair);
}

/* Tries the keys whose names are in `only`, or all but `overflow`, with more `defaults`. */
static void try_keys(size_t content, const char *with, const char *only) {
    const char *own = contents[content].value
                          ? TEST_TEXT(", %s: %s", contents[content].key, contents[content].value)
                          : "";
    const char *start = TEST_TEXT(
        DISPLAY "defaults: {fit: none, %s%s}\npages:\n  - zones:\n      - {box: [0, 0, 64, 32]%s",
        contents[content].defaults, with, own);
    outcome plain = build(TEST_TEXT("%s}\n", start), "");
    REQUIRE(plain.built);
    for (const dmd_type *type = zone_type(); type; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            bool wanted =
                only ? strstr(only, key->name) != NULL : strcmp(key->name, "overflow") != 0;
            if (!wanted || !is_setting(key) || !can_be_judged(key->name, content)) {
                continue;
            }
            outcome keyed = build(
                TEST_TEXT("%s, %s: %s}\n", start, key->name, value_for(key->name)), key->name);
            bool changed = keyed.built && keyed.hash != plain.hash;
            if (changed == keyed.reported) {
                printf("\n'%s' on '%s'%s: %s", key->name, contents[content].key, with,
                       changed       ? "a false warning"
                       : keyed.built ? "ignored"
                                     : "fails");
                CU_FAIL("a key is ignored in silence, or warned of though it works");
            }
        }
    }
}

static void every_key_changes_every_kind_of_content_or_is_reported(void) {
    write_animation();
    test_write_text("t.csv", "a\nAVA AVA AVA AV\n");
    size_t kinds = 1;
    for (const dmd_type *type = zone_type(); type; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            kinds += key->content != NULL;
        }
    }
    /* A new kind needs a row. The last is a zone with no content. */
    CHECK_EQUAL(DMD_COUNT(contents), kinds);
    for (size_t i = 0; i < DMD_COUNT(contents); i++) {
        try_keys(i, "", NULL);
        try_keys(i, ", scroll: left", "speed loop wrap");
        try_keys(i, ", scale: 4", "overflow");
    }
}

static void a_key_that_depends_on_another_is_reported_without_it(void) {
    static const char *const cases[][2] = {
        {"{clock: '%H %M', blink_colon: true}", "3:22: warning: 'blink_colon' has no effect here"},
        {"{countdown: {to: 2030-01-01, format: '%d'}, blink_colon: true}", "'blink_colon' has no"},
        {"{clock: '%A', digit_change: roll}", "'digit_change' has no"},
        {"{clock: '%B', weekdays: [a, b, c, d, e, f, g]}", "it is for a clock with %A or %a"},
        {"{clock: '%P', am_pm: [a, b]}", "'am_pm' has no"},
        {"{image: t.csv, threshold: 9, dither: ordered}", "'dither' has no"},
        {"{border: {speed: 5}}", "it is for a marching border"},
        {"{border: {color: red}, color: blue}", "'color' has no"},
        {"{enter: {effect: wipe, seed: 2}}", "'seed' has no"},
        {"{exit: {effect: wipe, seamless: true}}", "'seamless' has no"},
        {"{each: t.csv, text: '{way}', speed: 5}", "'speed' has no"},
    };
    test_write_text("t.csv", "way,n\nleft,1\n,2\nnone,3\n");
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        test_good_pages(TEST_TEXT("  - %s", cases[i][0]));
        CU_ASSERT(test_reported(cases[i][1]));
    }
}

static void keys_that_are_shared_or_that_serve_some_part_get_no_warning(void) {
    test_write_text("t.csv", "way,n\nleft,1\n,2\nnone,3\n");
    test_good_pages(
        "  - &a {text: A, scroll: left, speed: 5, scale: 2}\n"
        "  - {<<: &b {scale: 2, loop: true}, qr: A}\n"
        "  - {qr: A, scroll: none, scale: 1}\n"
        "  - {border: {style: marching, speed: 5}, color: red, background: 111, dither: ordered}\n"
        "  - {speed: 5, font: tiny, zones: [{box: [0, 0, 9, 9]}, {box: [0, 0, 9, 9], pages: "
        "[*a]}]}\n"
        "  - {each: t.csv, text: A, scroll: '{way}', speed: 5, wrap: false}\n"
        "  - {clock: '%c', blink_colon: true, enter: {effect: snow, seed: 1, seamless: true}}\n"
        "defaults: {fit: cover, digit_change: roll}\n");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void a_backslash_that_was_meant_as_an_escape_is_reported(void) {
    static const char *const cases[][2] = {
        {"text: A\\nB", "3:11: warning: '\\n' is not in double quotes"},
        {"text: [A, {text: 'B\\u20ac'}]", "'\\u' is not in double quotes"},
        {"clock: '%H\\n%M'", "'\\n' is not"},
        {"{each: t.csv, text: \"{a}\"}", "(t.csv row 2)\na cell has no escapes"},
    };
    test_write_text("t.csv", "a\nA\\nB\n");
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        test_good_pages(TEST_TEXT("  - %s", cases[i][0]));
        CU_ASSERT(test_reported(cases[i][1]));
    }
    test_good_pages("  - text: \"A\\\\nB\\nC\"\n  - text: A\\B \\up\n  - qr: A\\nB\n");
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_key_changes_every_kind_of_content_or_is_reported),
        TEST_CASE(a_key_that_depends_on_another_is_reported_without_it),
        TEST_CASE(keys_that_are_shared_or_that_serve_some_part_get_no_warning),
        TEST_CASE(a_backslash_that_was_meant_as_an_escape_is_reported),
    };
    return test_run("ignored keys", cases, DMD_COUNT(cases));
}
