/* What every unit test shares: a CUnit runner, a scratch folder, and a fresh context. */
#ifndef TEST_SUPPORT_UNIT_H
#define TEST_SUPPORT_UNIT_H

#include "base/context.h"
#include "base/numbers.h"

#include <CUnit/CUnit.h>

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;

#define TEST_CASE(function)                                                                        \
    { #function, function }

/* The whole of a test's main. Each case runs in an empty current folder of its own. */
int test_run(const char *suite, const test_case *cases, size_t count);

/* New for each case, and freed after it. */
dmd_context *test_context(void);

/* Whether a diagnostic of test_context() has `text` in "file:line:column: severity: message\nhint".
 * When none does, they are all printed. */
bool test_reported(const char *text);

/* Writes a file in the current folder, making folders as needed. */
void test_write(const char *path, const void *bytes, size_t size);
void test_write_text(const char *path, const char *text);

void test_remove_tree(const char *path);

/* The path of a file under ../shared. Without that folder, the whole program exits as skipped, so
 * cases that call this go in a file of their own. */
const char *test_shared_path(const char *name);

/* The next number of a repeatable series. */
uint32_t test_random(uint32_t *state);

/* Ends the case unless `condition` holds. Unlike CUnit's own, analysers know that it does. */
#define REQUIRE(condition)                                                                         \
    ((condition)                                                                                   \
         ? (void)CU_assertImplementation(CU_TRUE, __LINE__, #condition, __FILE__, "", CU_FALSE)    \
         : test_stop(#condition, __FILE__, __LINE__))
_Noreturn void test_stop(const char *condition, const char *file, unsigned line);

/* Compares two integers, and prints both when they differ. */
#define CHECK_EQUAL(actual, expected)                                                              \
    test_equal((long long)(actual), (long long)(expected), #actual, __FILE__, __LINE__)
void test_equal(long long actual, long long expected, const char *what, const char *file,
                unsigned line);

/* Compares two strings, and prints both when they differ. */
#define CHECK_TEXT(actual, expected) test_same_text(actual, expected, __FILE__, __LINE__)
void test_same_text(const char *actual, const char *expected, const char *file, unsigned line);

#endif
