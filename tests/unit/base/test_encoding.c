/* Text files in the encodings that editors use. */
#include "base/encoding.h"
#include "support/unit.h"

#include <string.h>

#define DECODE(literal) dmd_source_decode(test_context(), "f", literal, sizeof(literal) - 1)

static bool is(const dmd_source *source, const char *text) {
    return source && source->size == strlen(text) && strcmp(source->text, text) == 0;
}

static void unicode_is_read_with_or_without_a_mark(void) {
    CU_ASSERT(is(DECODE("\xEF\xBB\xBFx€"), "x€"));
    CU_ASSERT(is(DECODE("\xFF\xFEx\0\xAC\x20\x34\xD8\x1E\xDD"), "x€\U0001D11E"));
    CU_ASSERT(is(DECODE("\xFE\xFF\0x\x20\xAC"), "x€"));
    CU_ASSERT(is(DECODE("x\0\xAC\x20"), "x€"));
    CU_ASSERT(is(DECODE("\0x\x20\xAC"), "x€"));
    CU_ASSERT(is(DECODE("\xFF\xFE\0\0x\0\0\0"), "x"));
    CU_ASSERT(is(DECODE("\uFFFD"), "\uFFFD"));
    CU_ASSERT(is(DECODE(""), ""));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void every_line_end_becomes_lf(void) {
    CU_ASSERT(is(DECODE("a\r\nb\rc\n\r\n\x1A"), "a\nb\nc\n\n"));
}

static void windows_1252_is_read_with_a_warning(void) {
    CU_ASSERT(is(DECODE("a\r\nCaf\xE9 \x80 \x84Gru\xDF\x93"), "a\nCafé € „Gruß“"));
    CU_ASSERT(test_reported(
        "f:2:4: warning: the file is not UTF-8, so it is read as Windows-1252, where this is 'é'"));
}

static void damaged_text_and_other_files_are_refused(void) {
    CU_ASSERT_PTR_NULL(DECODE("é\né\xE9"));
    CU_ASSERT(test_reported("f:2:2: error: the text is not valid UTF-8 here"));
    CU_ASSERT_PTR_NULL(DECODE("\xFF\xFEx\0\x34\xD8x\0"));
    CU_ASSERT(test_reported("f:1:2: error: the text is not valid UTF-16 here"));
    CU_ASSERT_PTR_NULL(DECODE("\xFF\xFEx\0y\0z"));
    CU_ASSERT(test_reported("f:1:3: error: the text is not valid UTF-16 here"));
    CU_ASSERT_PTR_NULL(DECODE("abc\x81"));
    CU_ASSERT(test_reported("f:1:4: error: the text is not valid UTF-8 or Windows-1252"));
    CU_ASSERT_PTR_NULL(DECODE("PK\3\4\x14\0\0\0\0\0"));
    CU_ASSERT(test_reported(
        "this is not a text file\nsave a script as plain text, and a spreadsheet as CSV"));
}

static void another_alphabet_is_not_taken_for_windows_1252(void) {
    static const char *const foreign[] = {
        "item;price\n\xD7\xE0\xE9;50\nLatte;9",              /* Чай, in Windows-1251 */
        "\xFE\xC1\xCA",                                      /* the same in KOI8-R */
        "\xCA\xE1\xF6\xDD\xF2 1",                            /* Καφές */
        "\xF9\xEC\xE5\xED",                                  /* שלום */
        "\x83\x70\x83\x93",                                  /* パン */
        "\xBF\xA7\xB7\xC8\xC3\xE6\xB0\xFC",                  /* 咖啡面包 */
        "\xC4\xBF\xC7\xC7 \xBB\xA7\xBB\xA7\xBB\xA7\xC2\xF7", /* 커피 빵빵빵차 */
        "tea\n\xB2\xE8,3",                                   /* 茶, in GBK */
        "\xBB\xA7\xB1\xE8\xB9\xE4",                          /* 빵김밥 */
        "Mas\xB3o;5\nCzere\x9Cnie;9", /* Masło and Czereśnie, in Windows-1250 */
        "\x9Cnie\xBFka M\xB9ka",      /* śnieżka Mąka */
    };
    static const char *const western[] = {
        "\xFE\xFD\xF0ing",
        "A\xE7\xE3o, \xE9 s\xF3",
        "\xAB\xA0\xC9t\xE9\xA0\xBB",
        "5\xA0\x80\x85 \x95\x95\x95",
        "\x83 2,50",
        "9 m\xB3h, 2 cm\xB3, \xBFqu\xE9?",
        "2\xD7\xA3\x35",
        "\xFE\xFA \xAB\xE0\xBB \xD8\xBD\"",
        "K\xE4\xE4nn\xF6s \xBD\xD7\xBE",
    };
    for (size_t i = 0; i < DMD_COUNT(foreign); i++) {
        CU_ASSERT_PTR_NULL(
            dmd_table_decode(test_context(), "f", foreign[i], strlen(foreign[i]), 0));
    }
    CU_ASSERT(
        test_reported("f:2:1: error: the file is not UTF-8, and its letters are not Western"));
    CU_ASSERT(test_reported("such as 'encoding: windows-1251'"));
    for (size_t i = 0; i < DMD_COUNT(western); i++) {
        CU_ASSERT_PTR_NOT_NULL(
            dmd_table_decode(test_context(), "f", western[i], strlen(western[i]), 0));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(unicode_is_read_with_or_without_a_mark),
        TEST_CASE(every_line_end_becomes_lf),
        TEST_CASE(windows_1252_is_read_with_a_warning),
        TEST_CASE(damaged_text_and_other_files_are_refused),
        TEST_CASE(another_alphabet_is_not_taken_for_windows_1252),
    };
    return test_run("encoding", cases, DMD_COUNT(cases));
}
