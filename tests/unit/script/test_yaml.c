/* YAML as people type it: what it must not guess, what it would lose, and its limits. */
#include "base/buffer.h"
#include "base/limits.h"
#include "support/script.h"

#include <string.h>

static const char *text_of(const char *typed) {
    return test_good_pages(dmd_arena_printf(test_context()->arena, "  - text: %s\n", typed))
        ->spans[0]
        .text;
}

static void text_is_never_taken_for_another_type(void) {
    static const char *const texts[] = {"NO", "007",  "1e3",  "2.50",       "12:30", "null",
                                        "~",  "true", "0x1F", "2026-01-02", "A#1"};
    for (size_t i = 0; i < DMD_COUNT(texts); i++) {
        CU_ASSERT_STRING_EQUAL(text_of(texts[i]), texts[i]);
        CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    }
    CU_ASSERT_STRING_EQUAL(text_of("''"), "");
}

static void colours_that_look_like_numbers_are_colours(void) {
    const dmd_page *pages = test_good_pages("  - color: 000066\n  - color: 274e97\n");
    CHECK_EQUAL(test_rgb(pages[0].look.color), 0x000066);
    CHECK_EQUAL(test_rgb(pages[1].look.color), 0x274E97);
}

static void text_lost_to_a_comment_or_an_anchor_is_a_warning(void) {
    CU_ASSERT_STRING_EQUAL(text_of("Tablé #4"), "Tablé");
    CU_ASSERT(test_reported("sign.yaml:3:11: warning: ' #4' became a comment"));
    CU_ASSERT_STRING_EQUAL(text_of("&more inside"), "inside");
    CU_ASSERT(test_reported("warning: '&more' became a YAML anchor"));
    CU_ASSERT_STRING_EQUAL(text_of("Table  # a remark"), "Table");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    CU_ASSERT_STRING_EQUAL(text_of("'Table #4' #remark"), "Table #4");
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
}

static void slips_of_syntax_say_what_to_do(void) {
    static const test_refusal cases[] = {
        {"  - color: #ff0000", "3:11: error: 'color' has no value, because '#' starts a "
                               "comment\nput it in quotes: color: \"#ff0000\""},
        {"  - {color: #ff0000}\n  - {}", "3:13: error: '#' starts a comment"},
        {"  - text: Open: 9-5", "3:15: error: a colon and a space in a value start a second "
                                "key\nput the whole value in quotes"},
        {"\t- text: A", "3:1: error: this line is indented with a tab\nuse spaces"},
        {"  - text: A\n\tcolor: red", "4:1: error: this line is indented with a tab"},
        {"\u00A0\u00A0- text: A", "3:1: error: this line is indented with no-break spaces"},
        {"  - text: A\n      color: red", "4:12: error: this line does not fit"},
        {"  - text: A\n   color: red", "4:4: error: this line does not fit"},
        {"  - text: A\n    color red\n", "4:5: error: this line is not 'key: value'"},
        {"  - text: A\n    color:\u00A0red\n", "4:11: error: there is a no-break space"},
        {"  - text: A\n```\n", "4:1: error: this line is Markdown"},
        {"  - text:A", "with a space after each colon"},
        {"  - {text:A}", "put a space after the colon"},
        {"  - {text: Hello, world}", "a comma ends a value"},
        {"  - text:", "'text' has no value"},
        {"  - clock: %H:%M", "3:12: error: a value that starts with '%' needs quotes"},
        {"  - text: *SALE*", "starts with '*' or '&' needs quotes"},
        {"  - text: *SALE", "no '&SALE' comes before it"},
        {"  - text: !Sale today", "'!' starts a YAML tag"},
        {"  - text: >> EXIT", "starts with '>' or '|' needs quotes"},
        {"  - text: - A -", "starts with '- ' needs quotes"},
        {"  - text: {name}", "starts with a bracket needs quotes"},
        {"  - text: 'It's open'", "the value goes on after its closing quote"},
        {"  - text: \"OPEN\n  - text: B\n", "3:11: error: this quote is never closed"},
        {"  - text: [A, B\n", "3:11: error: this '[' is not closed"},
        {"  - image: \"art\\logo.png\"", "use single quotes"},
        {"  - text: \"A\\0B\"", "a zero character"},
        {"  - text: é\033", "3:12: error: there is a control character here, U+001B"},
        {"  - text: A\n    TEXT: B",
         "4:5: error: the key 'TEXT' is repeated; it is also on line 3"},
        {"  - {color: red, colour: red}", "the key 'colour' is repeated"},
        {"  - {[a]: b}", "a key must be a plain name"},
        {"  - {<<: red}", "'<<' can merge only mappings"},
        {"  - {}\n---\npages: []", "a second YAML document"},
    };
    test_refusals(TEST_PAGES, cases, DMD_COUNT(cases));
}

static void a_file_that_is_no_script_says_so(void) {
    static const test_refusal cases[] = {
        {"", "sign.yaml:1:1: error: the file is empty"},
        {"# nothing\n---\n", "the file is empty"},
        {"- text: A", "such as 'display' and 'pages'"},
        {"pages: [{}]", "the sign needs the key 'display'"},
        {"display: {panel: p10}", "the sign needs either 'pages' or 'programs'"},
        {TEST_PAGES "  - {}\nprograms: [{pages: [{}]}]", "not both"},
    };
    test_refusals("", cases, DMD_COUNT(cases));
}

static void own_keys_win_over_merged_ones_and_then_the_first_merged(void) {
    const dmd_page *pages = test_good_pages("  - &a {color: red, scale: 2}\n"
                                            "  - &b {color: blue, scale: 3, text: &t Hi}\n"
                                            "  - {Colour: lime, <<: [*a, *b]}\n"
                                            "  - {qr: *t}\n"
                                            "---\n");
    CHECK_EQUAL(test_rgb(pages[2].look.color), 0x00FF00);
    CHECK_EQUAL(pages[2].look.scale, 2);
    CU_ASSERT_STRING_EQUAL(pages[2].spans[0].text, "Hi");
    CU_ASSERT_STRING_EQUAL(pages[3].settings, "Hi");
}

static void the_loosest_spellings_are_read_without_a_word(void) {
    CU_ASSERT_PTR_NOT_NULL(
        dmd_sign_load(test_context(), TEST_SOURCE_DIR "/tests/schema/loose.yaml"));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void check_refused(dmd_buffer *script, const char *report) {
    CU_ASSERT_PTR_NULL(test_script(dmd_buffer_text(script)));
    CU_ASSERT(test_reported(report));
    dmd_buffer_free(script);
}

static void aliases_that_multiply_are_refused(void) {
    dmd_buffer script = {0};
    dmd_buffer_printf(&script, "- &a0 [x]\n");
    for (int i = 0; i < 40; i++) {
        dmd_buffer_printf(&script, "- &a%d [*a%d, *a%d]\n", i + 1, i, i);
    }
    check_refused(&script, "the limit of 2000000 values");
    dmd_buffer_printf(&script, "&a [*a]");
    check_refused(&script, "is inside the value that it names");
}

static void deep_nesting_is_refused_with_or_without_aliases(void) {
    dmd_buffer script = {0};
    memset(dmd_buffer_extend(&script, 100000), '[', 100000);
    check_refused(&script, "1:65: error: the nesting passes the limit of 64");
    dmd_buffer_printf(&script, "- &a0 [x]\n");
    for (int i = 0; i < 100; i++) {
        dmd_buffer_printf(&script, "- &a%d [*a%d]\n", i + 1, i);
    }
    check_refused(&script, "the nesting passes the limit of 64");
}

static void huge_files_and_mappings_are_refused(void) {
    const size_t size = DMD_MAX_SCRIPT_BYTES + 1;
    dmd_buffer script = {0};
    memset(dmd_buffer_extend(&script, size), '#', size);
    check_refused(&script, "the limit of 16 MiB");
    for (unsigned i = 0; i < DMD_MAX_FILE_NODES; i++) {
        dmd_buffer_append(&script, "-\n", 2);
    }
    check_refused(&script, "the file passes the limit of 750000 values");
    for (unsigned i = 0; i <= DMD_MAX_MAPPING_KEYS; i++) {
        dmd_buffer_printf(&script, "k%u: v\n", i);
    }
    check_refused(&script, "257:1: error: the mapping passes the limit of 256 keys");
}

static void a_pair_of_surrogates_is_one_character_in_double_quotes_alone(void) {
    const dmd_page *pages =
        test_good_pages("  - text: \"a\\ud83d\\ude00\\uD834\\uDD1E\\u00e9\\\\\\ud83d\\ude00\"\n"
                        "  - qr: '\\ud83d\\ude00'\n"
                        "  - qr: \"\\\\ud83d\\\\ude00\"\n");
    CHECK_TEXT(pages[0].spans[0].text, "a\U0001F600\U0001D11Eé\\\U0001F600");
    CHECK_TEXT(pages[1].settings, "\\ud83d\\ude00");
    CHECK_TEXT(pages[2].settings, "\\ud83d\\ude00");
    static const test_refusal cases[] = {
        {"  - {text: \"\\ud83d\\ude00\", colr: red}", "3:28: error: unknown key 'colr'"},
        {"  - text: \"\\ud83d!\"", "only half of one"},
        {"  - text: \"\\ude00\\ud83d\"", "only half of one"},
    };
    test_refusals(TEST_PAGES, cases, DMD_COUNT(cases));
}

static void a_space_that_only_looks_like_one_is_named_wherever_it_breaks_a_script(void) {
    static const char script[] = "display:\n  panel: p10\n  grid: 2x1\nfps: 10\npages:\n"
                                 "  - text: A\n    color: red\n  - {text: B, align: left}\n"
                                 "  - countdown:\n      to: 2030-01-01\n";
    static const char *const spaces[][2] = {{"\u00A0", "no-break space"},
                                            {"\u3000", "full-width space"}};
    for (size_t i = 0; i < DMD_COUNT(spaces); i++) {
        for (const char *at = strchr(script, ' '); at; at = strchr(at + 1, ' ')) {
            test_script(dmd_arena_printf(test_context()->arena, "%.*s%s%s", (int)(at - script),
                                         script, spaces[i][0], at + 1));
            CU_ASSERT(test_reported(spaces[i][1]));
        }
    }
    test_script(TEST_PAGES "  - {text: A, color: red\u200B}");
    CU_ASSERT(test_reported("it has a zero-width space in it"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(text_is_never_taken_for_another_type),
        TEST_CASE(colours_that_look_like_numbers_are_colours),
        TEST_CASE(text_lost_to_a_comment_or_an_anchor_is_a_warning),
        TEST_CASE(slips_of_syntax_say_what_to_do),
        TEST_CASE(a_file_that_is_no_script_says_so),
        TEST_CASE(own_keys_win_over_merged_ones_and_then_the_first_merged),
        TEST_CASE(the_loosest_spellings_are_read_without_a_word),
        TEST_CASE(aliases_that_multiply_are_refused),
        TEST_CASE(deep_nesting_is_refused_with_or_without_aliases),
        TEST_CASE(huge_files_and_mappings_are_refused),
        TEST_CASE(a_pair_of_surrogates_is_one_character_in_double_quotes_alone),
        TEST_CASE(a_space_that_only_looks_like_one_is_named_wherever_it_breaks_a_script),
    };
    return test_run("yaml", cases, DMD_COUNT(cases));
}
