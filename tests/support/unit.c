/* The CUnit runner and its fixtures. */
#include "support/unit.h"

#include "base/output.h"

#include <CUnit/Basic.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SKIPPED_STATUS 77
#define OPEN_FOLDERS 16

static dmd_context context;
static char scratch[512];

static void set_up(void) {
    const char *base = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/dmdpack-test-XXXXXX", base ? base : "/tmp");
    if (!dmd_context_open(&context) || !mkdtemp(scratch) || chdir(scratch) != 0) {
        abort();
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void test_remove_tree(const char *path) {
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static void tear_down(void) {
    dmd_context_close(context);
    test_remove_tree(scratch);
}

int test_run(const char *suite, const test_case *cases, size_t count) {
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return 1;
    }
    CU_pSuite added = CU_add_suite_with_setup_and_teardown(suite, NULL, NULL, set_up, tear_down);
    for (size_t i = 0; i < count; i++) {
        CU_add_test(added, cases[i].name, cases[i].run);
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_tests_run() == count;
    CU_cleanup_registry();
    return passed ? 0 : 1;
}

dmd_context *test_context(void) {
    return &context;
}

static const char *describe(size_t index) {
    const dmdpack_diagnostic *item = dmdpack_diagnostics_get(context.diag, index);
    return dmd_arena_printf(context.arena, "%s:%u:%u: %s: %s\n%s", item->file, item->line,
                            item->column, item->severity == DMDPACK_ERROR ? "error" : "warning",
                            item->message, item->hint);
}

bool test_reported(const char *text) {
    size_t count = dmdpack_diagnostics_count(context.diag);
    for (size_t i = 0; i < count; i++) {
        if (strstr(describe(i), text)) {
            return true;
        }
    }
    printf("\nno diagnostic has \"%s\"; there are %zu:\n", text, count);
    for (size_t i = 0; i < count; i++) {
        puts(describe(i));
    }
    return false;
}

void test_write(const char *path, const void *bytes, size_t size) {
    REQUIRE(dmd_output_save(path, bytes, size, context.diag));
}

void test_write_text(const char *path, const char *text) {
    test_write(path, text, strlen(text));
}

const char *test_shared_path(const char *name) {
    if (access(TEST_SOURCE_DIR "/../shared", F_OK) != 0) {
        puts("skipped: there is no ../shared beside the checkout");
        tear_down();
        exit(SKIPPED_STATUS);
    }
    return dmd_arena_printf(context.arena, "%s/../shared/%s", TEST_SOURCE_DIR, name);
}

uint32_t test_random(uint32_t *state) {
    *state += 0x9E3779B9U;
    return dmd_hash32(*state);
}

void test_stop(const char *condition, const char *file, unsigned line) {
    CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
    abort();
}

void test_equal(long long actual, long long expected, const char *what, const char *file,
                unsigned line) {
    char text[256] = "";
    if (actual != expected) {
        snprintf(text, sizeof text, "%s is %lld, not %lld", what, actual, expected);
    }
    CU_assertImplementation(actual == expected, line, text, file, "", CU_FALSE);
}

void test_same_text(const char *actual, const char *expected, const char *file, unsigned line) {
    const char *message =
        dmd_arena_printf(test_context()->arena, "got\n%s\nand not\n%s", actual, expected);
    CU_assertImplementation(strcmp(actual, expected) == 0, line, message, file, "", CU_FALSE);
}
