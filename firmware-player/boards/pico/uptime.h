/* Milliseconds, sleep and the watchdog. */
#ifndef DMD_PICO_UPTIME_H
#define DMD_PICO_UPTIME_H

#include "core/board.h"

void dmd_uptime_init(void);
uint32_t dmd_uptime_ms(void *context);
void dmd_uptime_feed_watchdog(void *context);

void dmd_uptime_describe(dmd_board_report *report);

/* The next start then counts as one from power-up. */
void dmd_uptime_forget_resets(void);

/* Until an interrupt, or until the count of milliseconds has moved on from `since_ms`. */
void dmd_uptime_sleep(uint32_t since_ms);

/* Resets the chip at once: the end of every fault and failed assertion. */
_Noreturn void dmd_pico_restart(void);

#endif
