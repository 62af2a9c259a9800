/* Timing for the benchmarks. */
#ifndef TEST_SUPPORT_STOPWATCH_H
#define TEST_SUPPORT_STOPWATCH_H

/* The processor time of one call, in microseconds: the best of many rounds, since other work on the
 * machine only ever adds time. */
double bench_microseconds(void (*run)(void *job), void *job);

double bench_wall_seconds(void);

#endif
