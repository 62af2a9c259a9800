/* What every fuzz target shares. A target defines fuzz_one; the harness gives each input a fresh
 * context and a limit on CPU time, and checks the diagnostics that it leaves. */
#ifndef FUZZ_SUPPORT_HARNESS_H
#define FUZZ_SUPPORT_HARNESS_H

#include "base/file.h"
#include "base/numbers.h"

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size);

/* libFuzzer's entry point. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Whether fuzz_one is running, as against libFuzzer's own work. */
bool fuzz_in_target(void);

/* Ends the program, which makes the input a find, unless `condition` holds. */
#define FUZZ_REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, unsigned line);

/* Requires that a step which failed has said why. Returns `succeeded`. */
static inline bool fuzz_explained(const dmd_context *context, bool succeeded) {
    FUZZ_REQUIRE(succeeded || dmd_error_count(context->diag) > 0);
    return succeeded;
}

/* Zeroed memory in the context's arena; never NULL. */
void *fuzz_alloc(dmd_context *context, size_t size);

/* Takes a little-endian number of up to 4 bytes off the front of `input`; zeros once it is empty.
 */
uint32_t fuzz_take(dmd_bytes *input, size_t size);

#endif
