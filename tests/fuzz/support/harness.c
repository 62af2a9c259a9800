/* Runs one input. Limits are in CPU time, since libFuzzer's own are in wall time and so give false
 * hangs on a busy machine. */
#include "fuzz/support/harness.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* With sanitizers and coverage, the code runs about 20 times slower than in a release. */
#define HANG_CPU_SECONDS 10

static bool in_target;

bool fuzz_in_target(void) {
    return in_target;
}

void fuzz_fail(const char *condition, const char *file, unsigned line) {
    fprintf(stderr, "%s:%u: ERROR: this does not hold: %s\n", file, line, condition);
    abort();
}

void *fuzz_alloc(dmd_context *context, size_t size) {
    void *memory = dmd_arena_alloc(context->arena, size, 1);
    FUZZ_REQUIRE(memory != NULL);
    return memory;
}

uint32_t fuzz_take(dmd_bytes *input, size_t size) {
    uint32_t number = 0;
    for (size_t i = 0; i < size && input->size > 0; i++, input->size--) {
        number |= (uint32_t)*input->bytes++ << 8 * i;
    }
    return number;
}

static void report_hang(int number) {
    static const char message[] = "ERROR: this input takes too long\n";
    (void)number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    abort();
}

/* `ulimit -t` has run out. SIGUSR1 asks libFuzzer to print its figures and exit with success. */
static void stop_fuzzing(int number) {
    (void)number;
    raise(SIGUSR1);
}

static void limit_cpu_time(time_t seconds) {
    static bool installed;
    if (!installed) {
        signal(SIGPROF, report_hang);
        signal(SIGXCPU, stop_fuzzing);
        installed = true;
    }
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

static void check_diagnostics(const dmd_diag *diag) {
    for (size_t i = 0; i < dmdpack_diagnostics_count(diag); i++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(diag, i);
        FUZZ_REQUIRE(strlen(item->message) > 0);
        FUZZ_REQUIRE(item->line == 0 || strlen(item->file) > 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    dmd_context context;
    FUZZ_REQUIRE(dmd_context_open(&context));
    limit_cpu_time(HANG_CPU_SECONDS);
    in_target = true;
    fuzz_one(&context, bytes, size);
    in_target = false;
    FUZZ_REQUIRE(!dmd_arena_exhausted(context.arena));
    check_diagnostics(context.diag);
    dmd_context_close(context);
    limit_cpu_time(0);
    return 0;
}
