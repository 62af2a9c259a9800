/* Files' identities, sizes and times, folded into one number. */
#include "preview/watch.h"

#include <libdeflate.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

/* The kernel stamps files from a clock that lags by up to one of its ticks. */
#define STAMP_LAG_S 0.01

uint32_t dmd_inputs_stamp(const dmd_context *context) {
    uint32_t stamp = 0;
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        struct stat status = {0};
        stat(input->path, &status);
        const int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                                 status.st_ctim.tv_nsec};
        stamp = libdeflate_crc32(stamp, facts, sizeof facts);
    }
    return stamp;
}

static double seconds_after(struct timespec time, struct timespec start) {
    return (double)(time.tv_sec - start.tv_sec) + (double)(time.tv_nsec - start.tv_nsec) / 1e9;
}

bool dmd_inputs_saved_since(const dmd_context *context, struct timespec since) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        struct stat status;
        if (stat(input->path, &status) == 0 &&
            seconds_after(status.st_ctim, since) > -STAMP_LAG_S &&
            seconds_after(now, status.st_ctim) >= 0) {
            return true;
        }
    }
    return false;
}
