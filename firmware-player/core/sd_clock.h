/* Chooses the card's clock rate, as a number of steps below the board's fastest. Misreads that come
 * close together cost a step. After a clean run the faster step is tried again, so that a burst of
 * noise does not slow a sign for good; each trial that fails makes the next wait longer. */
#ifndef DMD_CORE_SD_CLOCK_H
#define DMD_CORE_SD_CLOCK_H

#include "config.h"

#include <stdbool.h>

enum {
    DMD_SD_CLOCK_STEPS = DMD_SMALL ? 3 : 7,
    DMD_SD_SLOWEST_STEP = DMD_SD_CLOCK_STEPS - 1, /* 100 to 400 kHz, at which a card starts */
    DMD_SD_MISREADS_PER_STEP = 3,
};

/* Zero it to begin. */
typedef struct {
    uint8_t step;
    uint8_t misreads;
    uint8_t failed_trials;
    bool on_trial;
    uint32_t clean_sectors; /* since the last misread or change of step */
} dmd_sd_clock;

/* For any failed read, which may yet prove to be damage and no misread. */
void dmd_sd_clock_end_trial(dmd_sd_clock *clock);
void dmd_sd_clock_count_misread(dmd_sd_clock *clock);

/* The step for a read that starts now. */
uint8_t dmd_sd_clock_choose(dmd_sd_clock *clock);

#endif
