/* Takes CUnit's place, so that the unit tests' board serves here and any check of its is a find. */
#include "fuzz/support/harness.h"

#include "support/unit.h"

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): CUnit's are Hungarian. */
CU_BOOL CU_assertImplementation(CU_BOOL holds, unsigned line, const char *condition,
                                const char *file, const char *function, CU_BOOL fatal) {
    (void)function;
    (void)fatal;
    if (!holds) {
        fuzz_fail(condition, file, line);
    }
    return CU_TRUE;
}

void test_stop(const char *condition, const char *file, unsigned line) {
    fuzz_fail(condition, file, line);
}
