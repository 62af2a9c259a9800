/* Finding, reading and replacing files. */
#include "base/file.h"
#include "base/limits.h"
#include "base/output.h"
#include "support/unit.h"

#include <sys/stat.h>
#include <unistd.h>

static const dmd_source script = {"shop/sign.yaml", "image: x\n", 9};
static const dmd_place place = {&script, 1, 8, NULL};

static const char *contents_of(const char *path) {
    dmd_bytes file = {0};
    REQUIRE(dmd_file_read(test_context(), test_context()->arena, place, path, 100, &file));
    return (const char *)file.bytes;
}

static void backslashes_and_letter_case_are_forgiven(void) {
    test_write_text("shop/Art/cup.png", "x");
    const char *path = dmd_file_find(test_context(), place, "art\\CUP.png", "image");
    REQUIRE(path);
    CU_ASSERT_STRING_EQUAL(path, "shop/Art/cup.png");
    CU_ASSERT(test_reported("shop/sign.yaml:1:8: warning: 'art\\CUP.png' differs in letter case"));
}

static void a_file_is_found_in_either_normal_form(void) {
    test_write_text("shop/caf\u00E9.png", "x");
    test_write_text("shop/the\u0301.png", "x");
    CU_ASSERT_PTR_NOT_NULL(dmd_file_find(test_context(), place, "cafe\u0301.png", "image"));
    CU_ASSERT_PTR_NOT_NULL(dmd_file_find(test_context(), place, "th\u00E9.png", "image"));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
}

static void a_missing_file_suggests_its_neighbour(void) {
    test_write_text("shop/cup.png", "x");
    CU_ASSERT_PTR_NULL(dmd_file_find(test_context(), place, "cpu.png", "image"));
    CU_ASSERT(test_reported("error: cannot find the image 'cpu.png'\ndid you mean 'cup.png'?"));
}

static void a_file_past_its_limit_is_refused(void) {
    test_write_text("big", "");
    REQUIRE(truncate("big", DMD_MIB + 1) == 0);
    dmd_bytes file = {0};
    CU_ASSERT(!dmd_file_read(test_context(), test_context()->arena, place, "big", DMD_MIB, &file));
    CU_ASSERT(test_reported("larger than the limit of 1 MiB"));
}

static void a_pipe_that_a_script_names_is_refused_and_not_waited_for(void) {
    REQUIRE(mkfifo("menu.csv", 0600) == 0);
    dmd_bytes file = {0};
    CU_ASSERT(!dmd_file_read(test_context(), test_context()->arena, place, "menu.csv", 100, &file));
    CU_ASSERT(test_reported("'menu.csv' is a pipe or a device"));
}

static void an_output_that_is_not_committed_leaves_the_old_file(void) {
    test_write_text("card/SIGN.DMD", "old");
    dmd_context context;
    REQUIRE(dmd_context_open(&context));
    dmd_output *output = dmd_output_open(&context, "card/SIGN.DMD");
    REQUIRE(output && dmd_output_write_at(output, 0, "new", 3));
    dmd_context_close(context);
    CU_ASSERT_STRING_EQUAL(contents_of("card/SIGN.DMD"), "old");
    CU_ASSERT(access("card/SIGN.DMD.part", F_OK) != 0);
}

static void what_a_killed_writer_left_is_replaced(void) {
    test_write_text("out.part", "left over");
    test_write_text("out", "new");
    CU_ASSERT_STRING_EQUAL(contents_of("out"), "new");
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(backslashes_and_letter_case_are_forgiven),
        TEST_CASE(a_file_is_found_in_either_normal_form),
        TEST_CASE(a_missing_file_suggests_its_neighbour),
        TEST_CASE(a_file_past_its_limit_is_refused),
        TEST_CASE(a_pipe_that_a_script_names_is_refused_and_not_waited_for),
        TEST_CASE(an_output_that_is_not_committed_leaves_the_old_file),
        TEST_CASE(what_a_killed_writer_left_is_replaced),
    };
    return test_run("file", cases, DMD_COUNT(cases));
}
