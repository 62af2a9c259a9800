/* Steps the card's clock down after misreads, and up again after a clean run. */
#include "sd_clock.h"

enum {
    /* About a second of a busy sign. Misreads further apart cost less than a slower clock would. */
    CLEAN_RUN_SECTORS = DMD_SMALL ? 64 : 1024,
    LAST_FAST_STEP = 2,    /* each after it halves the clock or more, and so the clean run too */
    MAX_FAILED_TRIALS = 6, /* each makes the wait four times as long */
};

static void step_down(dmd_sd_clock *clock) {
    clock->misreads = 0;
    clock->clean_sectors = 0;
    if (clock->step < DMD_SD_SLOWEST_STEP) {
        clock->step++;
    }
}

void dmd_sd_clock_end_trial(dmd_sd_clock *clock) {
    if (clock->on_trial) {
        clock->on_trial = false;
        step_down(clock);
        if (clock->failed_trials < MAX_FAILED_TRIALS) {
            clock->failed_trials++;
        }
    }
}

void dmd_sd_clock_count_misread(dmd_sd_clock *clock) {
    clock->clean_sectors = 0;
    if (++clock->misreads == DMD_SD_MISREADS_PER_STEP) {
        step_down(clock);
        clock->failed_trials = 0; /* those were of another step */
    }
}

static uint32_t clean_run_sectors(uint8_t step) {
    bool slow = !DMD_SMALL && step > LAST_FAST_STEP;
    return (uint32_t)CLEAN_RUN_SECTORS >> (slow ? step - LAST_FAST_STEP : 0);
}

uint8_t dmd_sd_clock_choose(dmd_sd_clock *clock) {
    uint32_t run_sectors = clean_run_sectors(clock->step);
    if (clock->clean_sectors >= run_sectors) {
        clock->misreads = 0;
        if (clock->on_trial) {
            clock->on_trial = false;
            clock->failed_trials = 0;
        }
        uint32_t wait_sectors = run_sectors << (uint8_t)(2 * clock->failed_trials);
        if (clock->step > 0 && clock->clean_sectors >= wait_sectors) {
            clock->step--;
            clock->on_trial = true;
            clock->clean_sectors = 0;
        }
    }
    return clock->step;
}
