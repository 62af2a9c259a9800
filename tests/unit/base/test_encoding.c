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

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(unicode_is_read_with_or_without_a_mark),
        TEST_CASE(every_line_end_becomes_lf),
        TEST_CASE(windows_1252_is_read_with_a_warning),
        TEST_CASE(damaged_text_and_other_files_are_refused),
    };
    return test_run("encoding", cases, DMD_COUNT(cases));
}
