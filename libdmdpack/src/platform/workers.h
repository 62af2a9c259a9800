/* Work that is done on all cores and handed in one task at a time, in order. */
#ifndef DMD_PLATFORM_WORKERS_H
#define DMD_PLATFORM_WORKERS_H

#include <stdbool.h>
#include <stddef.h>

#define DMD_MAX_WORKERS 256U

/* Each function gets `shared`, and the state of the worker that calls it. A worker holds one task
 * at a time, which bounds memory. */
typedef struct {
    void *shared;
    bool (*take)(void *shared, void *worker);    /* one at a time; false when no work is left */
    void (*work)(void *shared, void *worker);    /* all at once */
    bool (*hand_in)(void *shared, void *worker); /* one at a time, as taken; false stops all */
} dmd_work;

/* How many processors are online; at least 1. */
size_t dmd_core_count(void);

/* `workers` is an array of `count` states. The caller is the first worker, so the work gets done
 * even if no thread can be started. False if a hand-in was. */
bool dmd_work_run(const dmd_work *work, void *workers, size_t worker_bytes, size_t count);

#endif
