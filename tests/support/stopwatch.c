/* Repeats a call in rounds of about a millisecond. */
#include "support/stopwatch.h"

#include <time.h>

#define ROUNDS 40
#define ROUND_S 0.001

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double bench_wall_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double bench_microseconds(void (*run)(void *job), void *job) {
    double best_s = 1;
    int repeats = 1;
    for (int round = 0; round < ROUNDS; round++) {
        double start_s = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        for (int i = 0; i < repeats; i++) {
            run(job);
        }
        double each_s = (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start_s) / repeats;
        best_s = each_s < best_s ? each_s : best_s;
        repeats = 1 + (int)(ROUND_S / (best_s + 1e-9));
    }
    return best_s * 1e6;
}
